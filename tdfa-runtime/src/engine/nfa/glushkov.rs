//! A bit-parallel scan that tells the NFA where a match might be.
//!
//! Each bit is a *position*: a node that consumes a symbol. The scan ignores tags, precedence and
//! assertions, so it accepts more than the pattern does, never less. The NFA then runs only from
//! the last offset at which no position was active.
//!
//! ```text
//! rows of W 64-bit words:  first │ last │ chained │ branching │ one for each class │ one for each position
//! ```
//!
//! A *chained* position is followed by the next bit. A *branching* one is also followed by the
//! positions in its own row.

use super::Nfa;
use crate::machine::{Attempt, Machine, NoLog, Outcome};
use tdfa_format::nfa::{MAX_WORDS, row};

#[derive(Clone, Copy, Debug)]
pub struct Glushkov<'t> {
    pub nfa: Nfa<'t>,
    /// 1, 2 or [`MAX_WORDS`].
    pub words: usize,
    pub rows: &'t [u8],
}

enum Scan {
    /// A match may start at `start` or later, and end at `end`.
    Possible {
        start: usize,
        end: usize,
    },
    Idle(usize),
}

impl Glushkov<'_> {
    #[inline(always)]
    fn row<const W: usize>(&self, index: usize) -> Option<[u64; W]> {
        let words = self.rows.as_chunks::<8>().0.as_chunks::<W>().0.get(index)?;
        let mut row = [0; W];
        let mut word = 0;
        while word < W {
            row[word] = u64::from_le_bytes(words[word]);
            word += 1;
        }
        Some(row)
    }

    fn scan<const W: usize>(&self, input: &[u8], mut at: usize, idle_after: usize) -> Option<Scan> {
        let alphabet = &self.nfa.alphabet;
        let (first, last) = (self.row::<W>(row::FIRST)?, self.row::<W>(row::LAST)?);
        let (chained, branching) = (self.row::<W>(row::CHAINED)?, self.row::<W>(row::BRANCHING)?);
        let positions = row::CLASSES + alphabet.edge as usize + 1;
        let again = if self.nfa.searches { first } else { [0; W] };
        let (mut start, mut offered) = (at, first);
        loop {
            let (class, after) = alphabet.read(input, at)?;
            at = after;
            let members = self.row::<W>(row::CLASSES + class)?;
            let (mut following, mut carry, mut any, mut ending) = (again, 0, 0, 0);
            for word in 0..W {
                let active = offered[word] & members[word];
                any |= active;
                ending |= active & last[word];
                following[word] |= (active & chained[word]) << 1 | carry;
                carry = (active & chained[word]) >> 63;
                let mut branches = active & branching[word];
                while branches != 0 {
                    let row = self.row::<W>(positions + 64 * word + branches.trailing_zeros() as usize)?;
                    for (following, extra) in following.iter_mut().zip(row) {
                        *following |= extra;
                    }
                    branches &= branches - 1;
                }
            }
            if ending != 0 {
                return Some(Scan::Possible { start, end: at });
            }
            if (at > idle_after || !self.nfa.searches) && any == 0 {
                return self.nfa.searches.then_some(Scan::Idle(at));
            }
            start = if any == 0 { at } else { start };
            offered = following;
        }
    }

    /// As [`Machine::attempt`].
    pub fn attempt(
        &self,
        input: &[u8],
        mut attempt: Attempt,
        registers: &mut [usize],
        scratch: &mut [u32],
        _: NoLog,
    ) -> Outcome {
        loop {
            let scan = match self.words {
                1 => self.scan::<1>(input, attempt.at, attempt.idle_after),
                2 => self.scan::<2>(input, attempt.at, attempt.idle_after),
                _ => self.scan::<MAX_WORDS>(input, attempt.at, attempt.idle_after),
            };
            // The NFA goes idle only past `end`, so neither reads a byte twice.
            let candidate = match scan {
                None => return Outcome::NoMatch,
                Some(Scan::Idle(at)) => return Outcome::Idle(at),
                Some(Scan::Possible { start, end }) => Attempt { at: start, mode: 0, idle_after: end },
            };
            match self.nfa.attempt(input, candidate, registers, scratch, NoLog) {
                Outcome::Idle(at) if at <= attempt.idle_after => attempt.at = at,
                outcome => return outcome,
            }
        }
    }
}
