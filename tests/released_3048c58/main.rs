//! Programs written against release 3048c58, with each of its public items and options.
//!
//! They stand for users' code, so they are never edited: a change that breaks one is wrong. Types are
//! spelled out where a user could have spelled them.

mod lexers;
mod options;
mod regexes;
mod streams;
mod values;

use std::{error::Error, fmt::Debug, iter::FusedIterator};

fn is_plain<T: Clone + Debug + Send + Sync>(_: &T) {}
fn is_value<T: Copy + Debug + Eq + Send + Sync>(_: T) {}
fn is_error<T: Error + Send + Sync + 'static>(_: &T) {}
fn is_iterator<T: FusedIterator + Clone + Debug + Send + Sync>(_: &T) {}
