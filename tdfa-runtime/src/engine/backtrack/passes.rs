//! Runs as many passes of the [simulation](super::pike_vm) as it takes to find all digits of the tags.

use super::{Backtracker, pike_vm::Pass, ring::Ring};
use crate::{
    around::ask::{Answers, LookAround},
    machine::{
        Attempt, Outcome, Reach, Surroundings,
        registers::{self, END, ORIGIN, RESERVED},
    },
};
use tdfa_format::backtrack::visited_words;

#[inline(always)]
pub(super) fn reached(outcome: Option<Outcome>, registers: &[usize]) -> Reach {
    let end = registers::get(registers, END);
    outcome.and_then(Outcome::rule).map(|_| end).ok_or(end)
}

impl Backtracker<'_> {
    /// As [`Machine::attempt`](crate::machine::Machine::attempt).
    #[inline(always)]
    pub fn simulate(&self, input: &[u8], attempt: Attempt, registers: &mut [usize], memory: &mut [u16]) -> Outcome {
        self.passes(input, attempt, Surroundings::NONE, registers, memory, false).unwrap_or(Outcome::NoMatch)
    }

    /// As [`Machine::attempt_chunk`](crate::machine::Machine::attempt_chunk).
    #[inline(always)]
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

    /// As [`Machine::first_end`](crate::machine::Machine::first_end).
    #[inline(always)]
    pub fn first_end(&self, input: &[u8], at: usize, registers: &mut [usize], memory: &mut [u16]) -> Option<usize> {
        reached(self.passes(input, Attempt::new(at, 0), Surroundings::NONE, registers, memory, true), registers).ok()
    }

    /// As [`Machine::reach`](crate::machine::Machine::reach), for the paths that start where `attempt` does.
    #[inline(always)]
    pub fn reach(&self, input: &[u8], attempt: Attempt, registers: &mut [usize], memory: &mut [u16]) -> Reach {
        let anchored = self.anchored(input, attempt.at)?;
        reached(anchored.passes(input, attempt, Surroundings::NONE, registers, memory, true), registers)
    }

    /// The same tables with no later starts, or else `at` if the byte there rules a match out.
    #[inline(always)]
    pub(super) fn anchored(&self, input: &[u8], at: usize) -> Result<Self, usize> {
        Some(Self { searches: false, ..*self }).filter(|anchored| anchored.may_start(input, at)).ok_or(at)
    }

    /// With `first`, it stops at the first match to end. With no match, it leaves in `END` where the last path failed,
    /// or how far look-around had to read to rule one out.
    #[inline(never)]
    fn passes(
        &self,
        input: &[u8],
        attempt: Attempt,
        around: Surroundings,
        registers: &mut [usize],
        memory: &mut [u16],
        first: bool,
    ) -> Option<Outcome> {
        self.passes_with((input, ()), attempt, around, registers, memory, first)
    }

    #[inline(always)]
    pub(crate) fn passes_with(
        &self,
        (input, assertion_dfas): (&[u8], impl LookAround),
        attempt: Attempt,
        around: Surroundings,
        registers: &mut [usize],
        memory: &mut [u16],
        first: bool,
    ) -> Option<Outcome> {
        let digits = (input.len().checked_sub(attempt.at)? + 1).ilog2() as usize / 16 + 1;
        let (visited, rest) = memory.split_at_mut_checked(visited_words(self.instructions().len()))?;
        let (runs, rest) = rest.split_at_mut_checked(assertion_dfas.words())?;
        let (stack, rows) = rest.split_at_mut_checked(self.depth.wrapping_mul(2))?;
        let tags = registers.get_mut(RESERVED..)?.get_mut(..self.tags)?;
        tags.fill(0);
        let total = tags.len() * digits;
        let (mut done, mut width) = (0, total.min(rows.len() / 3));
        let (rule, end) = loop {
            let (accepted, rest) = rows.split_at_mut_checked(width)?;
            let (working, words) = rest.split_at_mut_checked(width)?;
            let mut pass = Pass {
                tables: self,
                input,
                around,
                scene: assertion_dfas.scene(input, around.before, runs),
                hungry: false,
                origin: attempt.at,
                digits,
                done,
                visited,
                stack: stack.as_chunks_mut().0,
                height: 0,
                accepted,
                working,
                ring: Ring::new(words, width)?,
                matched: None,
                muted: 0..0,
            };
            let Some([last, stopped]) = pass.run(attempt, first) else {
                width = Some(width.div_ceil(4)).filter(|&narrower| narrower < width)?;
                continue;
            };
            if around.open && (pass.hungry || pass.scene.read() > input.len()) {
                return None;
            }
            let Some(matched) = pass.matched else {
                registers::set(registers, END, last.max(pass.scene.read().min(input.len())));
                let idle = self.searches && stopped < input.len();
                return Some(if idle { Outcome::Idle(stopped) } else { Outcome::NoMatch });
            };
            for (index, &digit) in (done..).zip(&*pass.accepted) {
                *tags.get_mut(index / digits)? |= (digit as usize).wrapping_shl(16 * (index % digits) as u32);
            }
            done += width;
            width = width.min(total - done);
            if width == 0 {
                break matched;
            }
        };
        tags.iter_mut()
            .for_each(|tag| *tag = tag.checked_sub(1).map_or(usize::MAX, |tag| attempt.at.wrapping_add(tag)));
        registers::set(registers, END, end);
        Some(Outcome::Match(rule))
    }
}
