//! What the generated definitions name: extras, an error, callbacks, conversions and a collection.

pub use crate::{FromBytes, runs::*};

use crate::model::fields::BAG;
use std::{fmt, marker::PhantomData, ops::Range};
use tdfa::{Collection, LexError, Lexer, Tokens, Verdict};

/// Extras that are neither `Copy` nor `Sync`.
#[derive(Clone, Default)]
pub struct Count(std::cell::Cell<usize>);

/// Extras, as far as they count.
pub trait Counter: Default {
    fn add(&mut self, _: usize) -> usize {
        0
    }
}

impl Counter for () {}

impl Counter for Count {
    fn add(&mut self, more: usize) -> usize {
        self.0.update(|count| count + more);
        self.0.get()
    }
}

/// An error that is shown as the one that it comes from.
pub struct Own(LexError);

impl From<LexError> for Own {
    fn from(error: LexError) -> Self {
        Self(error)
    }
}

impl fmt::Debug for Own {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

pub fn judge<'h, T: Lexer<'h>>(token: T, tokens: &mut Tokens<'h, T>) -> Verdict<T> {
    match (tokens.offset() as usize + tokens.span().end) % 3 {
        0 => Verdict::Skip,
        1 => Verdict::Reject("judged"),
        _ => Verdict::Emit(token),
    }
}

pub fn extend<'h, T: Lexer<'h>>(token: T, tokens: &mut Tokens<'h, T>) -> Verdict<T> {
    if tokens.bump(1) { Verdict::Emit(token) } else { Verdict::Reject("no room") }
}

pub fn count<'h, T: Lexer<'h, Extras: Counter>>(tokens: &mut Tokens<'h, T>) {
    tokens.extras.add(1);
}

/// The token's length and the count together.
pub fn measure<'h, T: Lexer<'h, Extras: Counter>>(tokens: &mut Tokens<'h, T>) -> usize {
    tokens.span().len() + tokens.extras.add(0)
}

/// For `on_error`.
pub fn counted<'h, T: Lexer<'h, Extras: Counter>, E: From<LexError>>(error: LexError, tokens: &mut Tokens<'h, T>) -> E {
    count(tokens);
    error.into()
}

pub fn even(number: usize) -> Option<usize> {
    number.is_multiple_of(2).then_some(number)
}

pub fn odd<E: From<LexError>>() -> E {
    LexError::Rejected("odd").into()
}

/// A search for any of its patterns would stop before the end of most that it takes when nested.
#[derive(Debug, Default, tdfa::Parse)]
pub enum Inner {
    #[default]
    #[tdfa("a")]
    A,
    #[tdfa("([^0-9]*?)([0-9]+?)")]
    Number(Range<usize>, u8),
    #[tdfa("[^ 0-9]+?")]
    Word,
}

pub fn short(part: impl AsRef<[u8]>) -> Option<usize> {
    Some(part.as_ref().len()).filter(|&length| length < 5)
}

/// A collection whose item is not its first argument.
pub struct Bag<Mark, T>(Vec<T>, PhantomData<Mark>);

impl<Mark, T> Default for Bag<Mark, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<Mark, T> Collection for Bag<Mark, T> {
    type Item = T;

    fn try_push(&mut self, item: T) -> Result<(), T> {
        if self.0.len() < BAG { self.0.try_push(item) } else { Err(item) }
    }
}

impl<Mark, T: fmt::Debug> fmt::Debug for Bag<Mark, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
