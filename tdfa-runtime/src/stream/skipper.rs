//! The filters of a stream, which pass over input while no match is under way.
//!
//! They cannot see the next chunk, so they leave to the automaton all that a match in it could start with.

use crate::engine::{
    machine::Cursor,
    search::{
        credit::{Credit, ENGINE_BYTES},
        prefilter::{Candidates, Prefilter},
        rival::Turns,
        sieve::Sieve,
    },
    utf8,
};

/// A shorter chunk is left to the automaton.
const WORTHWHILE: usize = 32;

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Skipper<'t> {
    /// The states in which no match is under way.
    pub idle: &'t [u32],
    pub prefilter: Option<Prefilter<'t>>,
    pub sieve: Sieve<'t>,
}

/// A skipper at work on one chunk.
#[doc(hidden)]
pub struct Passes<'s> {
    skipper: &'s Skipper<'s>,
    candidates: Option<Candidates<'s>>,
    turns: Turns,
    /// Of the prefilter and of the sieve.
    credits: [Credit; 2],
    /// The offset before which the sieve stands in for the prefilter.
    paused: usize,
}

impl Skipper<'_> {
    #[inline(always)]
    pub fn over(&self, chunk: &[u8]) -> Option<Passes<'_>> {
        (chunk.len() >= WORTHWHILE).then(|| Passes {
            skipper: self,
            candidates: self.prefilter.as_ref().map(Prefilter::candidates),
            turns: Turns::new(),
            credits: [self.prefilter.as_ref().map_or(0, |prefilter| prefilter.price), ENGINE_BYTES].map(Credit::new),
            paused: if self.prefilter.is_some() { 0 } else { usize::MAX },
        })
    }
}

impl Passes<'_> {
    /// Whether the run is idle, and no needle of a match from `at` on can start in the chunk before.
    #[inline(always)]
    pub(super) fn is_due(&self, cursor: Cursor, at: usize) -> bool {
        let behind = self.skipper.prefilter.as_ref().map_or(0, |prefilter| prefilter.behind);
        at >= behind.into() && self.skipper.idle.iter().any(|&state| state == cursor.state)
    }

    /// The part of `chunk` from `at` on that the automaton is to read next. It starts with a symbol, and is not empty.
    #[inline]
    pub(super) fn pass(&mut self, chunk: &[u8], at: usize, text: bool) -> (usize, usize) {
        let (start, end) = match self.candidates.filter(|_| at >= self.paused) {
            Some(candidates) => {
                let (start, end) = candidates.pass(chunk, at, &mut self.turns);
                let pause = self.credits[0].pause(start - at, 0);
                if self.skipper.sieve.exists() {
                    self.paused = end.saturating_add(pause);
                    (start, end)
                } else {
                    (start, end.saturating_add(pause))
                }
            }
            None => {
                let stretch = chunk.get(..self.paused).unwrap_or(chunk);
                let (start, end) = self.skipper.sieve.sift_open(stretch, at).unwrap_or((at, chunk.len()));
                (start, end.saturating_add(self.credits[1].pause(start - at, end.saturating_sub(start))))
            }
        };
        // The last character may be cut, so it is never passed.
        let known = chunk.get(at..=start.min(chunk.len().saturating_sub(1))).unwrap_or_default();
        let start = at + if text { utf8::last_start(known) } else { known.len().saturating_sub(1) };
        (start, end.max(start + 1))
    }
}
