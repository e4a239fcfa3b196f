//! The offsets at which the backtracker starts a path, and when it leaves them to the Pike VM.

use super::{
    Backtracker,
    search::{Frame, Search, Spent},
};
use crate::{
    around::ask::LookAround,
    engine::{Attempts, Drive},
    machine::{
        Attempt, Outcome,
        registers::{self, ORIGIN},
        utf8,
    },
    target::BARE_METAL,
};

impl Search<'_, '_> {
    /// Tries the starts of `attempt` in turn.
    fn attempt(
        &mut self,
        look_around: impl LookAround,
        attempt: Attempt,
        registers: &mut [usize],
        pike_vm: &mut Attempts,
    ) -> Outcome {
        let (tables, input, Attempt { mut at, mode, idle_after, is_tentative }) = (self.tables, self.input, attempt);
        let (is_tentative, entry) = (is_tentative && !BARE_METAL, tables.entries.get(mode).unwrap_or(0));
        if self.reach == usize::MAX {
            (self.reach, self.paid) = (at, at);
        }
        registers::set(registers, ORIGIN, at);
        while at <= input.len() {
            if tables.searches {
                at = tables.skip(tables.idle, input, at, idle_after.saturating_add(1).min(input.len()).max(at));
                if tables.alphabet.text {
                    at = utf8::next_boundary(input, at);
                }
                if at > idle_after {
                    return Outcome::Idle(at);
                }
            }
            self.paid = self.paid.max(at.saturating_sub(tables.prepaid_bytes()));
            at = match self.run(look_around, at, entry as usize, is_tentative, registers) {
                Ok(Some(rule)) => return Outcome::Match(rule),
                Ok(None) if tables.searches => at + 1,
                Ok(None) => break,
                Err(Spent) if is_tentative => return Outcome::Idle(at),
                // No path gets past the offset at which the Pike VM is idle, so nothing that the
                // memo or a register says of an unfinished one is ever read.
                Err(Spent) => {
                    self.fuel = self.fuel.max(0);
                    let idle_after = at.saturating_add(tables.fuel_per_byte as usize);
                    match pike_vm(input, Attempt { idle_after, ..Attempt::new(at, mode) }, registers) {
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
    /// A search starts with the fuel for this many bytes, since a pattern can take a step for each of its instructions
    /// without reading one. Input that a filter passes over earns no more than that.
    #[inline(always)]
    fn prepaid_bytes(&self) -> usize {
        4 + self.instructions().len() / 8
    }

    /// Whether a match is still possible, given the byte at `at`.
    #[inline(always)]
    pub(super) fn may_start(&self, input: &[u8], at: usize) -> bool {
        self.searches || input.get(at).is_none_or(|&byte| !self.has(self.idle.set, byte))
    }

    /// Sets up one search in `memory`, which is all zero, and lets `drive` make its attempts.
    #[inline(always)]
    pub(super) fn search(
        &self,
        look_around: impl LookAround,
        input: &[u8],
        memory: &mut [Frame],
        pike_vm: &mut Attempts,
        drive: &mut Drive,
    ) -> Outcome {
        let Some((memo, frames)) = memory.split_at_mut_checked(self.slots.into()) else { return Outcome::NoMatch };
        let fuel = self.prepaid_bytes().saturating_mul(self.fuel_per_byte as usize).min(isize::MAX as usize) as isize;
        let (reach, paid) = (usize::MAX, 0);
        let mut search = Search { tables: self, input, memo, frames, height: 0, lost: false, fuel, reach, paid };
        drive(&mut |_, attempt, registers| search.attempt(look_around, attempt, registers, pike_vm))
    }
}
