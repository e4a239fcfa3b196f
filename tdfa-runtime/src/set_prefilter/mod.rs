//! Ruling out most patterns of a set in one pass, as RE2's filtered sets do.
//!
//! A pattern requires up to four *clauses*, each a choice of [`words`] of which every match has one. One
//! that has no word may require some byte of each of a few sets instead. What is found sets its *marks*,
//! which are bits of the memory:
//!
//! ```text
//! ┌───────────────────┬─────────────────┬──────────┬────────────┬────────────┐
//! │ first clause met, │ settled, for    │ 32 sets  │ each other │ each word, │
//! │ for each pattern  │ each pattern    │ of bytes │ clause     │ once spent │
//! └───────────────────┴─────────────────┴──────────┴────────────┴────────────┘
//! ```

mod pass;
pub mod shift_or;
pub mod words;

use core::ops::{ControlFlow, RangeInclusive};
pub use tdfa_format::set::{MAX_PATTERNS, NO_LEAD, OTHER_CLAUSES};
use words::{Listener, Occurrence, Words};

/// What came of trying or probing a pattern.
pub enum Verdict {
    /// It has its answer, and this many of the first patterns still matter.
    Settled(usize),
    /// No match starts before this offset.
    Idle(usize),
    /// It cannot be probed.
    Unknown,
}

/// Tries a pattern, or probes it for matches that start in a range.
pub type Try<'t> = dyn FnMut(usize, Option<RangeInclusive<usize>>) -> Verdict + 't;

#[derive(Clone, Copy, Debug)]
pub struct SetPrefilter<'t> {
    pub words: Words<'t>,
    pub patterns: usize,
    /// The first part of the memory as it starts: a bit for each pattern that has no clause.
    pub unconditional: &'t [u8],
    /// For each pattern, the marks of its other clauses in 16 bits, filled up with its first. May be empty.
    pub clauses: &'t [u8],
    /// For each pattern, in 16 bits: how far before a key of its first clause a match can start.
    pub leads: &'t [u8],
    /// For each byte, the sets that have it, in 32 bits. May be empty.
    pub sets: &'t [u8],
    /// The bit of the first word.
    pub first_word: usize,
}

/// Looks for the first word that has a `mark`.
struct Locator {
    mark: usize,
    span: Option<[usize; 2]>,
}

impl Listener for Locator {
    fn wants(&self, _: usize) -> bool {
        true
    }

    fn take(&mut self, occurrence: Occurrence) -> ControlFlow<()> {
        self.span = occurrence.marks().any(|mark| mark == self.mark).then_some(occurrence.span);
        if self.span.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl SetPrefilter<'_> {
    /// Settles each pattern that can match in `input` and still matters, once. `memory` must be zero.
    pub fn select(&self, input: &[u8], memory: &mut [u32], visit: &mut Try) {
        pass::run(self, input, memory, visit);
    }

    /// The first match of a pattern that is just one word.
    pub fn locate(&self, input: &[u8], pattern: usize) -> Option<[usize; 2]> {
        let mut locator = Locator { mark: pattern, span: None };
        _ = self.words.scan(input, 0..input.len(), &mut locator);
        locator.span
    }
}
