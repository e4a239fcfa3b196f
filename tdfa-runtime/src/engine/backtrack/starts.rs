//! The starts of a search: which are tried, and when the Pike VM takes them.

use super::{
    Backtracker,
    search::{Frame, Search, Spent},
};
use crate::{
    around::ask::LookAround,
    filter::{Engine, prefilter::Candidates},
    machine::{
        Attempt, Outcome,
        registers::{self, ORIGIN},
        utf8,
    },
};

/// [`Backtracker::simulate`] with its memory, which thus takes no stack until it is needed.
pub type PikeVm<'s> = Engine<'s>;

impl Search<'_, '_> {
    /// Tries the starts of `attempt` in turn.
    fn attempt(
        &mut self,
        assertion_dfas: impl LookAround,
        attempt: Attempt,
        registers: &mut [usize],
        pike_vm: &mut PikeVm,
    ) -> Outcome {
        let (tables, input, Attempt { mut at, mode, idle_after }) = (self.tables, self.input, attempt);
        let Some(entry) = tables.entries.get(mode) else { return Outcome::NoMatch };
        while at <= input.len() {
            if tables.searches {
                if at >= self.scanned && at <= idle_after {
                    let Some(stretch) = tables.approximate.scan(input, at, idle_after) else { return Outcome::NoMatch };
                    (at, self.scanned) = stretch;
                }
                let limit = self.scanned.min(idle_after.saturating_add(1)).min(input.len()).max(at);
                at = tables.skip(tables.idle, input, at, limit);
                if tables.alphabet.text {
                    at = utf8::next_boundary(input, at);
                }
                if at > idle_after {
                    return Outcome::Idle(at);
                }
                if at >= self.scanned {
                    continue;
                }
            }
            self.paid = self.paid.max(at.saturating_sub(tables.prepaid_bytes()));
            at = match self.run(assertion_dfas, at, entry as usize, registers) {
                Ok(Some(rule)) => return Outcome::Match(rule),
                Ok(None) if tables.searches => at + 1,
                Ok(None) => break,
                Err(Spent) if at == self.origin && tables.approximate.rejects(input, at) => break,
                // No path gets past the offset at which the Pike VM is idle, so nothing that the
                // memo or a register says of an unfinished one is ever read.
                Err(Spent) => {
                    self.fuel = self.fuel.max(0);
                    let idle_after = at.saturating_add(tables.fuel_per_byte as usize);
                    match pike_vm(input, Attempt { at, mode, idle_after }, registers) {
                        Outcome::Idle(idle) if idle > at => idle,
                        outcome => return outcome,
                    }
                }
            };
        }
        Outcome::NoMatch
    }
}

impl Backtracker<'_> {
    /// The bytes that are paid for before any is read, and the most that skipping input can put by.
    /// A pattern can take a step for each of its instructions without reading a byte.
    #[inline(always)]
    fn prepaid_bytes(&self) -> usize {
        4 + self.instructions().len() / 8
    }

    /// Whether the byte at `at` leaves a search any hope. Asking first spares filling its memory.
    #[inline(always)]
    pub fn may_start(&self, input: &[u8], at: usize) -> bool {
        self.searches || input.get(at).is_none_or(|&byte| !self.has(self.idle.set, byte))
    }

    /// Runs until it has the answer. `memory` is all zero.
    ///
    /// If `attempt` is a candidate of a `prefilter`, the later ones are taken here, since an attempt
    /// may read far past the next and only fuel that they share keeps that linear.
    #[inline(never)]
    pub fn search(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        memory: &mut [Frame],
        prefilter: Option<Candidates>,
        pike_vm: &mut PikeVm,
    ) -> Outcome {
        self.search_with((input, ()), attempt, registers, memory, prefilter, pike_vm)
    }

    #[inline(always)]
    pub(crate) fn search_with(
        &self,
        (input, assertion_dfas): (&[u8], impl LookAround),
        attempt: Attempt,
        registers: &mut [usize],
        memory: &mut [Frame],
        prefilter: Option<Candidates>,
        pike_vm: &mut PikeVm,
    ) -> Outcome {
        let Some((memo, frames)) = memory.split_at_mut_checked(self.slots) else { return Outcome::NoMatch };
        let fuel = self.prepaid_bytes().saturating_mul(self.fuel_per_byte as usize);
        let mut search = Search {
            tables: self,
            input,
            memo,
            frames,
            height: 0,
            lost: false,
            fuel: fuel.min(isize::MAX as usize) as isize,
            reach: attempt.at,
            paid: attempt.at,
            origin: attempt.at,
            // A record mostly matches at once, and then the approximate DFA would only read it twice.
            scanned: if self.approximate.exists() { attempt.at.saturating_add(1) } else { usize::MAX },
        };
        registers::set(registers, ORIGIN, attempt.at);
        let mut engine =
            |_: &[u8], attempt, registers: &mut [usize]| search.attempt(assertion_dfas, attempt, registers, pike_vm);
        match (engine(input, attempt, registers), prefilter) {
            (Outcome::Idle(at), Some(prefilter)) => prefilter.resume(input, at, registers, &mut engine),
            (outcome, _) => outcome,
        }
    }
}
