//! Deciding where an automaton need run at all.
//!
//! A search passes through some of these *filters*, in this order, on its way to the engine:
//!
//! | Filter | Rules out |
//! |---|---|
//! | [`bounds`] | Input that is too short or too long |
//! | [`tail`] | All but the end of the input, for a pattern that ends with `$` |
//! | [`prefilter`] | Input without a [`needle`], or without its [`rival`] |
//! | [`sieve`] | Input on which a small DFA that accepts too much does not |
//!
//! A filter only ever moves the start past offsets at which no match starts, and from there the
//! ordinary unanchored automaton decides. So it cannot change an answer. The automaton hands back
//! only when it is idle past what the filter has found, and no filter goes back over what the
//! automaton has read, so the search stays linear. Where what a filter finds is known to be the
//! match, it gives the *answer* itself.

pub mod bounds;
pub mod buckets;
pub mod credit;
pub mod earliest;
pub mod hashes;
pub mod literal;
pub mod needle;
pub mod prefilter;
pub mod probes;
pub mod rival;
pub mod run;
pub mod sieve;
pub mod tail;
pub mod whole;

use super::{
    machine::{Attempt, Outcome},
    registers::Group,
};

/// As a limit on a length, none at all. Inputs can be longer than any other value.
pub const UNBOUNDED: u32 = u32::MAX;

/// A length from a table. One that the target cannot count to is longer than all its inputs.
#[inline(always)]
fn length(bytes: u32) -> usize {
    usize::try_from(bytes).unwrap_or(usize::MAX)
}

/// What a filter calls: the engine, or the filters before it.
pub type Engine<'e> = dyn FnMut(&[u8], Attempt, &mut [usize]) -> Outcome + 'e;

/// Where group 0 is read from, if a filter may give the answer.
pub type Answer = Option<Group>;
