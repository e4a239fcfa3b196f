//! One pass of a set prefilter over an input.
//!
//! A pattern is tried once all its clauses are met, and then searches the whole input by itself. In a long
//! input that would be most of the time. So there a pattern is first *probed*: its DFA runs from just before
//! each word of its first clause until it is idle again. Probes that settle nothing are paid for from a
//! fuel that grows with the input, and a pattern that overdraws it is tried whole.

use super::{
    NO_LEAD, OTHER_CLAUSES, SetPrefilter, Try, Verdict,
    words::{Listener, Occurrence},
};
use core::ops::{ControlFlow, RangeInclusive};

/// The pass stops to try patterns after this many bytes, and then each time that it has gone `GROWTH`
/// times as far. So an early answer spares the rest.
const FIRST_STRETCH: usize = 2048;
const GROWTH: usize = 4;
/// No shorter input is probed. No longer one is searched for sets of bytes, which a pattern's own filter does faster.
const LONG: usize = 1024;
/// The fuel starts at this many bytes and gains one for `BYTES_FOR_FUEL` of input. A probe costs
/// those that it reads, and `PRICE`.
const FUEL: usize = 1024;
const BYTES_FOR_FUEL: usize = 4;
const PRICE: usize = 24;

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

struct Pass<'p, 't> {
    prefilter: &'p SetPrefilter<'p>,
    memory: &'p mut [u32],
    visit: &'p mut Try<'t>,
    /// How many of the first patterns still matter.
    wanted: usize,
    /// What probes have cost. None if there are to be none.
    spent: Option<usize>,
}

impl Pass<'_, '_> {
    #[inline(always)]
    fn settled(&self, pattern: usize) -> usize {
        pattern.wrapping_add(self.prefilter.unconditional.len().wrapping_mul(8))
    }

    #[inline(always)]
    fn ask(&mut self, pattern: usize, starts: Option<RangeInclusive<usize>>) -> Verdict {
        let verdict = (self.visit)(pattern, starts);
        if let Verdict::Settled(wanted) = verdict {
            self.wanted = self.wanted.min(wanted);
            mark(self.memory, self.settled(pattern));
        }
        verdict
    }

    /// Probes the pattern whose first clause has `bit`, if there is one. True if the next key is to be probed too.
    #[inline(never)]
    fn probe(&mut self, bit: usize, key: usize, spent: usize) -> bool {
        let lead = self.prefilter.leads.as_chunks().0.get(bit).map_or(NO_LEAD, |&lead| u16::from_le_bytes(lead));
        if lead == NO_LEAD || bit >= self.wanted || has(self.memory, bit) {
            return false;
        }
        // A match that starts earlier has an earlier key, and has been ruled out.
        let from = key.saturating_sub(lead.into());
        let Verdict::Idle(idle) = self.ask(bit, Some(from..=key)) else { return false };
        let spent = spent.saturating_add(idle.saturating_sub(from)).saturating_add(PRICE);
        let affordable = spent <= FUEL + key / BYTES_FOR_FUEL;
        self.spent = Some(spent).filter(|_| affordable).or(self.spent);
        affordable
    }

    /// Tries the patterns that matter and whose clauses have been met since the last time.
    #[inline(always)]
    fn try_ready(&mut self) {
        let count = self.prefilter.unconditional.len() / 4;
        let (clauses, mut index) = (self.prefilter.clauses.as_chunks().0.as_chunks::<OTHER_CLAUSES>().0, 0);
        while let Some((met, settled)) = self.memory.split_at_checked(count)
            && let Some((met, settled)) = met.get(index..).zip(settled.get(index..))
            && let Some((skipped, mut left)) =
                (0..).zip(met.iter().zip(settled).map(|(met, settled)| met & !settled)).find(|word| word.1 != 0)
        {
            index += skipped;
            while left != 0 {
                let pattern = index.wrapping_mul(32) | left.trailing_zeros() as usize;
                if pattern >= self.wanted {
                    return;
                }
                let is_met = |&mark: &[u8; 2]| has(self.memory, u16::from_le_bytes(mark).into());
                if clauses.get(pattern).is_none_or(|marks| marks.iter().all(is_met)) {
                    self.ask(pattern, None);
                }
                left &= left - 1;
            }
            index += 1;
        }
    }
}

impl Listener for Pass<'_, '_> {
    #[inline(always)]
    fn wants(&self, word: usize) -> bool {
        !has(self.memory, self.prefilter.first_word.wrapping_add(word))
    }

    #[inline(always)]
    fn take(&mut self, occurrence: Occurrence) -> ControlFlow<()> {
        let mut again = false;
        for bit in occurrence.marks() {
            if let Some(spent) = self.spent
                && self.probe(bit, occurrence.key, spent)
            {
                again = true;
            } else {
                mark(self.memory, bit);
            }
        }
        if !again {
            mark(self.memory, self.prefilter.first_word.wrapping_add(occurrence.word));
        }
        if self.wanted == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[inline(always)]
pub(super) fn run(prefilter: &SetPrefilter, input: &[u8], memory: &mut [u32], visit: &mut Try) {
    for (word, &bits) in memory.iter_mut().zip(prefilter.unconditional.as_chunks().0) {
        *word = u32::from_le_bytes(bits);
    }
    if let Some(sets) = prefilter.sets.as_chunks().0.first_chunk::<256>()
        && let Some(met) = memory.get_mut(prefilter.unconditional.len() / 2)
    {
        let of = |&byte: &u8| u32::from_le_bytes(sets[byte as usize]);
        *met = if input.len() < LONG { input.iter().map(of).fold(0, |met, sets| met | sets) } else { u32::MAX };
    }
    let spent = (input.len() >= LONG).then_some(0);
    let (mut pass, mut at) = (Pass { prefilter, memory, visit, wanted: prefilter.patterns, spent }, 0usize);
    loop {
        let next = at.saturating_mul(GROWTH).max(FIRST_STRETCH).min(input.len());
        _ = prefilter.words.scan(input, at..next, &mut pass);
        pass.try_ready();
        if next == input.len() || (0..pass.wanted).all(|pattern| has(pass.memory, pass.settled(pattern))) {
            return;
        }
        at = next;
    }
}
