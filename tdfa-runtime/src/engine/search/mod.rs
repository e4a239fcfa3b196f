//! Deciding where an automaton need run at all.
//!
//! Every match of a pattern with a prefilter is a *lead* followed by a *needle* and anything. The
//! search finds the first needle and walks back over all that could be a lead. No match starts
//! earlier, even one whose own needle comes later. From there the ordinary unanchored automaton
//! decides, so a prefilter cannot change an answer. It hands back only when it is idle past the
//! needle, and the walk never crosses what it has read, so the search stays linear.

pub mod needle;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use super::{
    machine::{Attempt, Outcome},
    registers::{self, END},
    utf8,
};
use needle::Needle;

/// As a limit on a length, none at all. Inputs can be longer than any other value.
pub const UNBOUNDED: u32 = u32::MAX;

/// A length from a table. One that the target cannot count to is longer than all its inputs.
#[inline(always)]
fn length(bytes: u32) -> usize {
    usize::try_from(bytes).unwrap_or(usize::MAX)
}

/// Bounds on the length of a match, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub text: bool,
    pub shortest: u32,
    /// For a pattern that must end where the input does, its longest match.
    pub from_end: Option<u32>,
}

impl Bounds {
    /// The first offset from `at` on at which a match can start.
    #[inline(always)]
    pub fn first_start(&self, input: &[u8], at: usize) -> Option<usize> {
        if input.len().checked_sub(at)? < length(self.shortest) {
            return None;
        }
        let Some(longest) = self.from_end else { return Some(at) };
        let start = input.len().saturating_sub(length(longest)).max(at);
        Some(if self.text { utf8::next_boundary(input, start) } else { start })
    }
}

/// One part of a lead: a set of bytes as 256 bits, and a 32-bit limit on their number or [`UNBOUNDED`].
pub const SEGMENT_BYTES: usize = 36;

#[derive(Clone, Copy, Debug)]
pub struct Prefilter<'t> {
    pub text: bool,
    pub needle: Needle<'t>,
    /// The parts of the lead, last first.
    pub lead: &'t [u8],
    /// Bytes that start wherever a true needle does. May be empty.
    pub literal: &'t [u8],
    /// Whether `literal` is the whole pattern.
    pub complete: bool,
}

/// A false candidate costs about as much as running the automaton over this many bytes.
const CANDIDATE_COST: usize = 24;
/// The savings that a prefilter starts with, and the most that it can put by.
const CREDIT: usize = 16 * CANDIDATE_COST;
/// How far the automaton runs alone once the credit is spent.
const PAUSE: usize = 4096;

/// An engine, as a prefilter calls it.
pub type Engine<'e> = dyn FnMut(&[u8], Attempt, &mut [usize]) -> Outcome + 'e;

impl Prefilter<'_> {
    /// The earliest offset, not before `floor`, from which a lead can reach `needle`.
    #[inline]
    fn walk_back(&self, input: &[u8], floor: usize, needle: usize) -> usize {
        let mut at = needle;
        for segment in self.lead.as_chunks::<SEGMENT_BYTES>().0 {
            let [.., a, b, c, d] = *segment;
            let limit = match u32::from_le_bytes([a, b, c, d]) {
                UNBOUNDED => floor,
                most => at.saturating_sub(length(most)).max(floor),
            };
            let before = input.get(limit..at).unwrap_or_default();
            let inside = |byte: &&u8| segment[**byte as usize / 8] >> (**byte % 8) & 1 != 0;
            at -= before.iter().rev().take_while(inside).count();
        }
        if self.text { utf8::next_boundary(input, at) } else { at }
    }

    /// Searches from `at`. The outcome is never idle.
    ///
    /// Most lines have no candidate, and those are done with before anything is set up.
    #[inline(always)]
    pub fn search(&self, input: &[u8], at: usize, registers: &mut [usize], engine: &mut Engine) -> Outcome {
        match self.needle.find(input, at) {
            Some(needle) => self.take_candidates(input, at, needle, registers, engine),
            None => Outcome::NoMatch,
        }
    }

    #[inline(never)]
    fn take_candidates(
        &self,
        input: &[u8],
        mut at: usize,
        first: usize,
        registers: &mut [usize],
        engine: &mut Engine,
    ) -> Outcome {
        let (mut from, mut credit, mut first) = (at, CREDIT, Some(first));
        loop {
            let Some(needle) = first.take().or_else(|| self.needle.find(input, from)) else {
                return Outcome::NoMatch;
            };
            credit = (credit + (needle - from)).min(CREDIT);
            let found =
                self.literal.is_empty() || input.get(needle..).is_some_and(|rest| rest.starts_with(self.literal));
            if found && self.complete {
                registers::set(registers, END, needle + self.literal.len());
                return Outcome::Match(0);
            }
            let idle_after = if let Some(left) = credit.checked_sub(CANDIDATE_COST) {
                credit = left;
                if !found {
                    from = needle + 1;
                    continue;
                }
                needle
            } else {
                credit = CREDIT / 2;
                needle.saturating_add(PAUSE)
            };
            let attempt = Attempt { at: self.walk_back(input, at, needle), mode: 0, idle_after };
            match engine(input, attempt, registers) {
                Outcome::Idle(idle) => (at, from) = (idle, idle),
                outcome => return outcome,
            }
            registers.fill(usize::MAX);
        }
    }
}
