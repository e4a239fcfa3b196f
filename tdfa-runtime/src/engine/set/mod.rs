//! Ruling out most patterns of a set in one pass, as RE2's filtered sets do.
//!
//! A pattern requires up to four *clauses*, each a choice of [`words`] of which every match has one. A
//! word that is found sets its *marks*, which are bits of the memory:
//!
//! ```text
//! ┌────────────────────────┬────────────────────┬───────────────────┬────────────┐
//! │ first clause, for each │ tried, for each    │ each other clause │ each word, │
//! │ pattern                │ pattern            │                   │ once found │
//! └────────────────────────┴────────────────────┴───────────────────┴────────────┘
//! ```
//!
//! A pattern is tried once all its clauses are met. It then searches the whole input by itself, so a
//! set takes at most the time of a loop over its patterns, and of this pass.

pub mod gates;
pub mod steps;
pub mod words;

use core::ops::ControlFlow;
use words::Words;

/// The most patterns in a set.
pub const MAX_PATTERNS: usize = 4096;
/// The clauses that a pattern can have besides its first.
pub const OTHER_CLAUSES: usize = 3;
/// The pass stops to try patterns after this many bytes, and then each time that it has gone `GROWTH`
/// times as far. So an early answer spares the rest.
const FIRST_STRETCH: usize = 2048;
const GROWTH: usize = 4;

/// Takes a pattern that may match, and returns how many of the first patterns still matter.
pub type Try<'t> = dyn FnMut(usize) -> usize + 't;

#[derive(Clone, Copy, Debug)]
pub struct Screen<'t> {
    pub words: Words<'t>,
    pub patterns: usize,
    /// The first part of the memory as it starts: a bit for each pattern that has no clause.
    pub unconditional: &'t [u8],
    /// For each pattern, the marks of its other clauses in 16 bits, filled up with its first. May be empty.
    pub clauses: &'t [u8],
    /// The bit of the first word.
    pub found: usize,
}

#[inline(always)]
fn has(memory: &[u32], bit: usize) -> bool {
    memory.get(bit / 32).is_some_and(|word| word >> (bit % 32) & 1 != 0)
}

#[inline(always)]
fn mark(memory: &mut [u32], bit: usize) {
    if let Some(word) = memory.get_mut(bit / 32) {
        *word |= 1 << (bit % 32);
    }
}

impl Screen<'_> {
    /// Tries each pattern that can match in `input` and still matters, once. `memory` must be zero.
    pub fn select(&self, input: &[u8], memory: &mut [u32], visit: &mut Try) {
        for (word, &bits) in memory.iter_mut().zip(self.unconditional.as_chunks().0) {
            *word = u32::from_le_bytes(bits);
        }
        let (mut at, mut wanted) = (0usize, self.patterns);
        loop {
            let next = at.saturating_mul(GROWTH).max(FIRST_STRETCH).min(input.len());
            self.words.scan(input, at..next, |candidate| {
                let found = self.found.wrapping_add(candidate.word);
                if !has(memory, found) && candidate.span(input).is_some() {
                    mark(memory, found);
                    candidate.marks().for_each(|bit| mark(memory, bit));
                }
                ControlFlow::Continue(())
            });
            wanted = self.try_ready(memory, wanted, visit);
            if next == input.len() || (0..wanted).all(|pattern| has(memory, self.tried(pattern))) {
                return;
            }
            at = next;
        }
    }

    #[inline(always)]
    fn tried(&self, pattern: usize) -> usize {
        pattern.wrapping_add(self.unconditional.len().wrapping_mul(8))
    }

    /// Tries the first `wanted` patterns whose clauses have been met since the last time.
    #[inline(always)]
    fn try_ready(&self, memory: &mut [u32], mut wanted: usize, visit: &mut Try) -> usize {
        let (count, clauses) =
            (self.unconditional.len() / 4, self.clauses.as_chunks().0.as_chunks::<OTHER_CLAUSES>().0);
        let mut index = 0;
        while let Some((met, tried)) = memory.get(..count).zip(memory.get(count..))
            && let Some(skipped) = met.iter().zip(tried).skip(index).position(|(met, tried)| met & !tried != 0)
        {
            index += skipped;
            let mut left = met.get(index).zip(tried.get(index)).map_or(0, |(met, tried)| met & !tried);
            while left != 0 {
                let pattern = index.wrapping_mul(32) | left.trailing_zeros() as usize;
                if pattern >= wanted {
                    return wanted;
                }
                let is_met = |&mark: &[u8; 2]| has(memory, u16::from_le_bytes(mark).into());
                if clauses.get(pattern).is_none_or(|marks| marks.iter().all(is_met)) {
                    mark(memory, self.tried(pattern));
                    wanted = wanted.min(visit(pattern));
                }
                left &= left - 1;
            }
            index += 1;
        }
        wanted
    }

    /// The first match of a pattern that is just one word.
    pub fn locate(&self, input: &[u8], pattern: usize) -> Option<[usize; 2]> {
        let mut span = None;
        self.words.scan(input, 0..input.len(), |candidate| {
            span = candidate.span(input).filter(|_| candidate.marks().any(|mark| mark == pattern));
            if span.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        span
    }
}
