//! The filters of a stream, which pass over input while no match is under way.
//!
//! They cannot see the next chunk, so they leave to the automaton all that a match in it could start with.

use crate::{
    filter::{
        approximate::ApproximateDfa,
        fuel::{ENGINE_BYTES, Fuel},
        prefilter::Prefilter,
        rival::Turns,
    },
    machine::{Cursor, utf8},
};

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Skipper<'t> {
    /// The states in which no match is under way.
    pub idle: &'t [u32],
    pub prefilter: Option<Prefilter<'t>>,
    pub approximate: ApproximateDfa<'t>,
}

/// A skipper at work on one chunk.
pub(super) struct Passes<'s> {
    skipper: &'s Skipper<'s>,
    turns: Turns,
    /// Of the prefilter and of the approximate DFA.
    fuels: [Fuel; 2],
    /// The offset before which the approximate DFA stands in for the prefilter.
    paused: usize,
}

impl Skipper<'_> {
    #[inline(always)]
    pub(super) fn passes(&self) -> Passes<'_> {
        let price = self.prefilter.as_ref().map(|prefilter| prefilter.price);
        let fuels = [Fuel::new(price.unwrap_or(0)), Fuel::new(ENGINE_BYTES)];
        Passes { skipper: self, turns: Turns::new(), fuels, paused: if price.is_some() { 0 } else { usize::MAX } }
    }

    /// The bytes at the start of a chunk at which a match may start whose needle is in the chunk before.
    #[inline(always)]
    pub(super) fn behind(&self) -> usize {
        self.prefilter.as_ref().map_or(0, |prefilter| prefilter.behind.into())
    }

    #[inline(always)]
    pub(super) fn is_idle(&self, cursor: Cursor) -> bool {
        match self.idle {
            [only] => *only == cursor.state,
            states => states.contains(&cursor.state),
        }
    }
}

impl Passes<'_> {
    /// The part of `chunk` from `at` on that the automaton is to read next. It starts with a symbol, is not empty, and may go past the end.
    #[inline(always)]
    pub(super) fn pass(&mut self, chunk: &[u8], at: usize, text: bool) -> (usize, usize) {
        let (start, end) = match self.skipper.prefilter.as_ref().filter(|_| at >= self.paused) {
            Some(prefilter) => {
                let (start, end) = prefilter.candidates().pass(chunk, at, &mut self.turns);
                let pause = self.fuels[0].pause(start - at, 0);
                if self.skipper.approximate.exists() {
                    self.paused = end.saturating_add(pause);
                    (start, end)
                } else {
                    (start, end.saturating_add(pause))
                }
            }
            None => {
                let stretch = chunk.get(..self.paused).unwrap_or(chunk);
                let (start, end) = self.skipper.approximate.scan_chunk(stretch, at).unwrap_or((at, chunk.len()));
                (start, end.saturating_add(self.fuels[1].pause(start - at, end.saturating_sub(start))))
            }
        };
        // The last character may be cut, so it is passed only if it is ASCII.
        let is_whole = chunk.get(start).or(chunk.last()).is_some_and(u8::is_ascii);
        let start = match chunk.get(at..=start.min(chunk.len().saturating_sub(1))) {
            Some(known) if text && !is_whole => at + utf8::last_start(known),
            _ => start,
        };
        (start, end.max(start + 1))
    }
}
