//! Rules out most patterns of a set in one pass, as RE2's filtered sets do.
//!
//! `(iPhone|iPad).*Safari` cannot match unless the input has `iPhone` or `iPad`, and also `Safari`. Those are its two
//! *clauses*. One scan finds the [`words`] of all the patterns' clauses, and sets a bit for each clause that it meets.
//! Only a pattern that has all its bits is then tried. [`tdfa_format::set`] has the tables and the layout of the bits.

pub mod shift_or;
pub mod words;

use core::ops::ControlFlow;
use tdfa_format::set::{OTHER_CLAUSES, SetPrefilterTables};
use words::{Listener, Occurrence};

pub type SetPrefilter<'t> = SetPrefilterTables<&'t [u8]>;

/// Tries a pattern, and returns how many of the first patterns still matter.
pub type Try<'t> = dyn FnMut(usize) -> usize + 't;

/// The scan stops to try patterns after this many bytes, and then each time that it has gone `GROWTH` times as far. So
/// an early answer spares the rest of a long input.
const FIRST_STRETCH: usize = 2048;
const GROWTH: usize = 4;
/// No longer input is searched for sets of bytes, which a pattern's own prefilter does faster.
const LONG: usize = 1024;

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

/// One pass over an input.
struct Pass<'p> {
    prefilter: &'p SetPrefilter<'p>,
    memory: &'p mut [u32],
    /// How many of the first patterns still matter.
    wanted: usize,
}

impl Pass<'_> {
    /// The bit which says that `pattern` has been tried.
    #[inline(always)]
    fn tried(&self, pattern: usize) -> usize {
        pattern.wrapping_add(self.prefilter.unconditional.len().wrapping_mul(8))
    }

    /// Tries the patterns that matter and whose clauses have been met since the last time.
    #[inline(always)]
    fn try_ready(&mut self, visit: &mut Try) {
        let count = self.prefilter.unconditional.len() / 4;
        let (clauses, mut index) = (self.prefilter.clauses.as_chunks().0.as_chunks::<OTHER_CLAUSES>().0, 0);
        while let Some((met, tried)) = self.memory.split_at_checked(count)
            && let Some((met, tried)) = met.get(index..).zip(tried.get(index..))
            && let Some((skipped, mut left)) =
                (0..).zip(met.iter().zip(tried).map(|(met, tried)| met & !tried)).find(|word| word.1 != 0)
        {
            index += skipped;
            while left != 0 {
                let pattern = index.wrapping_mul(32) | left.trailing_zeros() as usize;
                if pattern >= self.wanted {
                    return;
                }
                let is_met = |&mark: &[u8; 2]| has(self.memory, u16::from_le_bytes(mark).into());
                if clauses.get(pattern).is_none_or(|marks| marks.iter().all(is_met)) {
                    self.wanted = self.wanted.min(visit(pattern));
                    mark(self.memory, self.tried(pattern));
                }
                left &= left - 1;
            }
            index += 1;
        }
    }
}

impl Listener for Pass<'_> {
    /// A word that has been found once has nothing more to tell.
    #[inline(always)]
    fn wants(&self, word: usize) -> bool {
        !has(self.memory, self.prefilter.first_word.wrapping_add(word))
    }

    #[inline(always)]
    fn take(&mut self, occurrence: Occurrence) -> ControlFlow<()> {
        occurrence.marks().for_each(|bit| mark(self.memory, bit));
        mark(self.memory, self.prefilter.first_word.wrapping_add(occurrence.word));
        ControlFlow::Continue(())
    }
}

/// Has `visit` try each pattern that can match in `input` and still matters, once. `memory` must be zero.
pub fn select(prefilter: &SetPrefilter, input: &[u8], memory: &mut [u32], visit: &mut Try) {
    for (word, &bits) in memory.iter_mut().zip(prefilter.unconditional.as_chunks().0) {
        *word = u32::from_le_bytes(bits);
    }
    if let Some(sets) = prefilter.sets.as_chunks().0.first_chunk::<256>()
        && let Some(met) = memory.get_mut(prefilter.unconditional.len() / 2)
    {
        let of = |&byte: &u8| u32::from_le_bytes(sets[byte as usize]);
        *met = if input.len() < LONG { input.iter().map(of).fold(0, |met, sets| met | sets) } else { u32::MAX };
    }
    let (mut pass, mut at) = (Pass { prefilter, memory, wanted: prefilter.patterns }, 0usize);
    loop {
        let next = at.saturating_mul(GROWTH).max(FIRST_STRETCH).min(input.len());
        _ = words::scan(&prefilter.words, input, at..next, &mut pass);
        pass.try_ready(visit);
        if next == input.len() || (0..pass.wanted).all(|pattern| has(pass.memory, pass.tried(pattern))) {
            return;
        }
        at = next;
    }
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

/// The first match of a pattern that is just one word.
pub fn locate(prefilter: &SetPrefilter, input: &[u8], pattern: usize) -> Option<[usize; 2]> {
    let mut locator = Locator { mark: pattern, span: None };
    _ = words::scan(&prefilter.words, input, 0..input.len(), &mut locator);
    locator.span
}
