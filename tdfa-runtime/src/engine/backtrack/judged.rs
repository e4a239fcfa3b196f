//! The backtracker with assertion DFAs. It has the same methods, and only a crate that calls them compiles them.

use super::{Backtracker, Frame, PikeVm, passes::reached};
use crate::{
    around::assertion_dfa::AssertionDfas,
    filter::prefilter::Candidates,
    machine::{
        Attempt, Outcome, Reach, Surroundings,
        registers::{self, ORIGIN},
    },
};

#[derive(Clone, Copy, Debug)]
pub struct JudgedBacktracker<'t>(pub Backtracker<'t>, pub AssertionDfas<'t>);

impl JudgedBacktracker<'_> {
    #[inline(always)]
    pub fn may_start(&self, input: &[u8], at: usize) -> bool {
        self.0.may_start(input, at)
    }

    #[inline]
    pub fn search(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        memory: &mut [Frame],
        prefilter: Option<Candidates>,
        pike_vm: &mut PikeVm,
    ) -> Outcome {
        self.0.search_with((input, self.1), attempt, registers, memory, prefilter, pike_vm)
    }

    #[inline]
    pub fn simulate(&self, input: &[u8], attempt: Attempt, registers: &mut [usize], memory: &mut [u16]) -> Outcome {
        self.pike_vm_chunk(input, attempt, Surroundings::NONE, registers, memory).unwrap_or(Outcome::NoMatch)
    }

    #[inline]
    pub fn pike_vm_chunk(
        &self,
        input: &[u8],
        attempt: Attempt,
        around: Surroundings,
        registers: &mut [usize],
        memory: &mut [u16],
    ) -> Option<Outcome> {
        registers::set(registers, ORIGIN, attempt.at);
        self.passes(input, attempt, around, registers, memory, false)
    }

    #[inline]
    pub fn first_end(&self, input: &[u8], at: usize, registers: &mut [usize], memory: &mut [u16]) -> Option<usize> {
        reached(self.passes(input, Attempt::new(at, 0), Surroundings::NONE, registers, memory, true), registers).ok()
    }

    #[inline]
    pub fn reach(&self, input: &[u8], attempt: Attempt, registers: &mut [usize], memory: &mut [u16]) -> Reach {
        let anchored = Self(self.0.anchored(input, attempt.at)?, self.1);
        reached(anchored.passes(input, attempt, Surroundings::NONE, registers, memory, true), registers)
    }

    #[inline]
    fn passes(
        &self,
        input: &[u8],
        attempt: Attempt,
        around: Surroundings,
        registers: &mut [usize],
        memory: &mut [u16],
        first: bool,
    ) -> Option<Outcome> {
        self.0.passes_with((input, self.1), attempt, around, registers, memory, first)
    }
}
