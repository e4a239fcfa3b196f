//! Deciding where an automaton need run at all.
//!
//! A search passes through some of these *filters*, in this order, on its way to the engine:
//!
//! | Filter | Rules out |
//! |---|---|
//! | [`bounds`] | Input that is too short or too long |
//! | [`reverse`] | All but the end of the input, for a pattern that ends with `$` |
//! | [`prefilter`] | Input without a [`needle`], or without its [`rival`] |
//! | [`approximate`] | Input on which a small DFA that accepts too much does not |
//!
//! A filter only ever moves the start past offsets at which no match starts, and from there the
//! ordinary unanchored automaton decides. So it cannot change an answer. The automaton hands back
//! only when it is idle past what the filter has found, and no filter goes back over what the
//! automaton has read, so the search stays linear. Where what a filter finds is known to be the
//! match, it gives the *answer* itself.

pub mod anchor;
pub mod approximate;
pub mod earliest;
pub mod exact;
pub mod fuel;
pub mod hashes;
pub mod literal;
pub mod needle;
pub mod prefilter;
pub mod probes;
pub mod reverse;
pub mod rival;
pub mod run;
pub mod teddy;

use crate::machine::{Attempt, Outcome};
use tdfa_format::filter::length;
pub use tdfa_format::{
    bounds,
    filter::{Answer, UNBOUNDED},
};

/// What a filter calls: the engine, or the filters before it.
pub type Engine<'e> = dyn FnMut(&[u8], Attempt, &mut [usize]) -> Outcome + 'e;

/// An engine that an expansion has written. As this type, it needs no table of methods of its own.
pub type Function = fn(&[u8], Attempt, &mut [usize]) -> Outcome;
