//! Runs the [Pike VM](super::pike_vm) as many times as it takes to find all the digits of the tags in the memory that
//! it has.

use super::{Backtracker, pike_vm::Pass, ring::Ring};
use crate::{
    around::ask::{Answers, LookAround},
    machine::{
        Attempt, Outcome, Surroundings,
        registers::{self, END, RESERVED},
    },
};
use tdfa_format::backtrack::visited_words;

impl Backtracker<'_> {
    /// With `first`, it stops at the first match to end. With no match, it leaves in `END` where the last path failed,
    /// or how far look-around had to read to rule one out. It gives nothing if what comes after an open input could
    /// change the outcome.
    #[inline(always)]
    pub(super) fn passes(
        &self,
        look_around: impl LookAround,
        (input, around): (&[u8], Surroundings),
        attempt: Attempt,
        (registers, memory): (&mut [usize], &mut [u16]),
        first: bool,
    ) -> Option<Outcome> {
        let digits = input.len().checked_sub(attempt.at)?.saturating_add(1).ilog2() as usize / 16 + 1;
        let (visited, rest) = memory.split_at_mut_checked(visited_words(self.instructions().len()))?;
        let (runs, rest) = rest.split_at_mut_checked(look_around.words())?;
        let (stack, rows) = rest.split_at_mut_checked((self.depth as usize).wrapping_mul(2))?;
        let tags = registers.get_mut(RESERVED..)?.get_mut(..self.tags.into())?;
        tags.fill(0);
        let total = tags.len() * digits;
        // The two rows of digits get at most half of the room, and the threads get the rest.
        let (mut done, mut width) = (0, total.min(rows.len() / 4));
        // Where the next digit goes. It is counted, since a division would link 400 bytes on a Cortex-M0.
        let (mut tag, mut place) = (0, 0);
        let (rule, end) = loop {
            let (accepted, rest) = rows.split_at_mut_checked(width)?;
            let (working, words) = rest.split_at_mut_checked(width)?;
            let mut pass = Pass {
                tables: self,
                input,
                around,
                scene: look_around.scene(input, around.before, runs),
                hungry: false,
                origin: attempt.at,
                digits,
                done,
                visited,
                stack: stack.as_chunks_mut().0,
                height: 0,
                accepted,
                working,
                ring: Ring::new(words, width),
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
            for &digit in &*pass.accepted {
                *tags.get_mut(tag)? |= (digit as usize).wrapping_shl(16 * place as u32);
                (tag, place) = if place + 1 < digits { (tag, place + 1) } else { (tag + 1, 0) };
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
