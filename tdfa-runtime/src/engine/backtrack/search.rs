//! Backtracking, in a fixed number of frames and with limited fuel.
//!
//! For `(ab|a)bc` on `abc`, both branches can start with the `a`, so the second is kept in a *frame*. The first takes
//! `ab` and fails at the `c`. The frame then brings back offset 0 and the second branch, which matches. Each such step
//! costs a unit of fuel.

use super::{
    Backtracker, NONE,
    instruction::{self, Choice, Instruction, MAX_SPAN},
};
use crate::{
    around::ask::{Answers, LookAround},
    machine::registers::{self, END, RESERVED},
};
pub use tdfa_format::backtrack::Frame;

/// Go on at the instruction.
const RESUME: usize = 0;
/// Put the position back into the register.
const RESTORE: usize = 1;
/// Give back symbols of the repeat, down to the offset in the last word.
pub(super) const GIVE_BACK: usize = 2;
/// Take more symbols of the repeat, up to the count in the last word.
pub(super) const TAKE_MORE: usize = 3;

/// A tentative attempt gives up after so many paths have failed, and one more for every few bytes that it has matched.
/// Once it has read all of the input there is likely to be no match, and a failure counts as several.
const PATIENCE: usize = 24;
const BYTES_FOR_A_FAILURE: usize = 4;
const LATE_FAILURE: usize = 16;

/// An assertion reads this much in about the time of a step.
const BYTES_IN_A_STEP: usize = 4;

/// The fuel or the frames have run out.
pub(super) struct Spent;

/// One search, over all its starts, which share the memo and the fuel.
pub(super) struct Search<'s, 't> {
    pub tables: &'s Backtracker<'t>,
    pub input: &'s [u8],
    pub memo: &'s mut [Frame],
    /// When there is no more room the oldest frames are `lost`, which matters only if all the others fail.
    pub frames: &'s mut [Frame],
    pub height: usize,
    pub lost: bool,
    /// The steps that are left. Below zero, more must be earned.
    pub fuel: isize,
    /// The furthest offset that has been read, or `usize::MAX` before the first attempt, and the furthest that has been
    /// paid for.
    pub reach: usize,
    pub paid: usize,
}

impl Search<'_, '_> {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn push(&mut self, kind: usize, index: usize, at: usize, word: usize) {
        let frame = [index << 2 | kind, at, word];
        match self.frames.get_mut(self.height) {
            Some(place) => (*place, self.height) = (frame, self.height + 1),
            None => self.push_over_oldest(frame),
        }
    }

    #[cold]
    #[inline(never)]
    fn push_over_oldest(&mut self, frame: Frame) {
        let (old, new) = self.frames.split_at_mut_checked(self.frames.len().div_ceil(2)).unwrap_or_default();
        old.iter_mut().zip(&*new).for_each(|(old, new)| *old = *new);
        (self.height, self.lost) = (new.len(), true);
        if let Some(place) = self.frames.get_mut(self.height) {
            (*place, self.height) = (frame, self.height + 1);
        }
    }

    /// Lets the `tags`, which are numbered from `first`, be put back.
    #[inline(never)]
    fn save(&mut self, first: usize, tags: &[usize]) {
        for (index, &value) in tags.iter().enumerate().filter(|entry| *entry.1 != usize::MAX) {
            self.push(RESTORE, first.wrapping_add(index), value, 0);
        }
    }

    /// Drops the paths at the instructions `from..to`, which are on top.
    fn cut(&mut self, from: usize, to: usize) {
        while let Some(&[word, ..]) = self.frames.get(self.height.wrapping_sub(1))
            && from < to
            && (word % 4 == RESTORE || (from..to).contains(&(word / 4)))
        {
            self.height -= 1;
        }
    }

    /// Pays for a step at `at`. Every jump and every path is one, so no loop goes unpaid.
    #[inline(always)]
    fn pay(&mut self, at: usize) -> Result<(), Spent> {
        self.fuel = self.fuel.wrapping_sub(1);
        if self.fuel < 0 { self.earn(at) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn earn(&mut self, at: usize) -> Result<(), Spent> {
        let reach = self.reach.max(at).max(self.paid);
        let earned = (reach - self.paid).saturating_mul(self.tables.fuel_per_byte as usize);
        (self.paid, self.fuel) = (reach, self.fuel.saturating_add_unsigned(earned));
        if self.fuel < 0 { Err(Spent) } else { Ok(()) }
    }

    /// Whether an assertion of look-around holds. What it reads is paid for at once: a debt is forgiven when the
    /// Pike VM takes over, so that must be from a start at which it reads the same, and remembers.
    #[inline(always)]
    fn ask(&mut self, look_around: impl LookAround, question: u16, at: usize) -> Result<bool, Spent> {
        let mut scene = look_around.scene(self.input, &[], &mut []);
        let holds = scene.holds(&self.tables.alphabet, question, at);
        self.fuel = self.fuel.wrapping_sub_unsigned(scene.read().saturating_sub(at) / BYTES_IN_A_STEP);
        self.reach = self.reach.max(scene.read().min(self.input.len()));
        self.pay(at).map(|()| holds)
    }

    /// Follows a path from the instruction `next` and `at`. Returns the instruction at which it
    /// fails or accepts, and the offset.
    #[inline(always)]
    fn follow<J: LookAround>(
        &mut self,
        look_around: J,
        mut next: usize,
        mut at: usize,
        tags: &mut [usize],
    ) -> Result<(usize, usize), Spent> {
        let (tables, input) = (self.tables, self.input);
        loop {
            let instruction = tables.instruction(next);
            next += 1;
            let mut jump = |search: &mut Self, target: u16, at: usize| {
                next = target as usize;
                search.pay(at).map(|()| Some(at))
            };
            let onward = match instruction {
                Instruction::Symbol { set, wide, jump: target } => match tables.symbol(set, wide, input, at) {
                    Some(after) if target != NONE => jump(self, target, after)?,
                    onward => onward,
                },
                Instruction::Literal { length, fold, bytes, jump: target } => {
                    match instruction::starts_with(input, at, length as usize, fold, bytes) {
                        true if target != NONE => jump(self, target, at + length as usize)?,
                        found => found.then(|| at + length as usize),
                    }
                }
                Instruction::Span { min, max, plain, stop } => {
                    let end = tables.skip_singly(plain, input, at, at.wrapping_add(max as usize));
                    if (end - at == max as usize && max != MAX_SPAN) || tables.admits(stop, input, end) {
                        next += 1;
                        (end - at >= min as usize).then_some(end)
                    } else {
                        Some(at)
                    }
                }
                Instruction::Greedy { elder, .. } if elder != NONE && self.has_failed_past(elder, at) => None,
                Instruction::Greedy { repeat, slot, .. } => {
                    tables.repeat(repeat).and_then(|record| match record.get().max {
                        0 => self.greedy::<false>(record, slot, next, at),
                        _ => self.greedy::<true>(record, slot, next, at),
                    })
                }
                Instruction::Lazy { repeat, slot } => tables.repeat(repeat).and_then(|record| match record.get().max {
                    0 => self.lazy::<false>(record, slot, next, at),
                    _ => self.lazy::<true>(record, slot, next, at),
                }),
                Instruction::Branch(Choice { preferred, .. }) if !tables.admits(preferred, input, at) => Some(at),
                Instruction::Branch(Choice { target, both, .. }) => {
                    let other = core::mem::replace(&mut next, target as usize);
                    if tables.admits(both, input, at) {
                        self.push(RESUME, other, at, 0);
                    }
                    self.pay(at).map(|()| Some(at))?
                }
                Instruction::Stay(Choice { target, preferred, .. }) if !tables.admits(preferred, input, at) => {
                    jump(self, target, at)?
                }
                Instruction::Stay(Choice { target, both, .. }) => {
                    if tables.admits(both, input, at) {
                        self.push(RESUME, target as usize, at, 0);
                    }
                    Some(at)
                }
                Instruction::Switch { row } => {
                    tables.switch(row, input, at).map_or(Ok(Some(at)), |target| jump(self, target, at))?
                }
                Instruction::Jump { target } => jump(self, target, at)?,
                Instruction::Look { look } if let Some(question) = J::Scene::question(look) => {
                    self.ask(look_around, question, at)?.then_some(at)
                }
                Instruction::Look { look } => tables.holds(look, input, at, &[]).then_some(at),
                Instruction::Tag { tag } => {
                    registers::set(tags, tag as usize, at);
                    Some(at)
                }
                Instruction::Once { register } if registers::get(tags, register as usize) == at => None,
                Instruction::Retag { tag: register } | Instruction::Once { register } => {
                    self.push(RESTORE, register as usize, registers::get(tags, register as usize), 0);
                    registers::set(tags, register as usize, at);
                    Some(at)
                }
                Instruction::Clear { from, to, undo } => {
                    let cleared = tags.get_mut(from as usize..to as usize).unwrap_or_default();
                    if undo {
                        self.save(from as usize, cleared);
                    }
                    cleared.fill(usize::MAX);
                    Some(at)
                }
                Instruction::Accept { .. } | Instruction::Fail => None,
            };
            let Some(onward) = onward else { return Ok((next - 1, at)) };
            at = onward;
        }
    }

    /// The instruction and offset of the next path in order of precedence.
    #[inline(always)]
    fn next_path(&mut self, tags: &mut [usize]) -> Option<(usize, usize)> {
        loop {
            let [kind, at, word] = *self.frames.get(self.height.wrapping_sub(1))?;
            self.height -= 1;
            let (tables, index) = (self.tables, kind / 4);
            let exit = match kind % 4 {
                RESUME => Some(at),
                RESTORE => {
                    registers::set(tags, index, at);
                    None
                }
                _ => match tables.instruction(index.wrapping_sub(1)) {
                    Instruction::Greedy { repeat, .. } => self.give_back(tables.repeat(repeat)?, index, word, at),
                    Instruction::Lazy { repeat, slot } => match tables.repeat(repeat)? {
                        record if record.get().max == 0 => self.take_more::<false, true>(record, slot, index, at, word),
                        record => self.take_more::<true, true>(record, slot, index, at, word),
                    },
                    _ => None,
                },
            };
            if let Some(exit) = exit {
                return Some((index, exit));
            }
        }
    }

    /// The rule that matches from `start`, whose first instruction is `entry`.
    #[inline(never)]
    pub(super) fn run(
        &mut self,
        look_around: impl LookAround,
        start: usize,
        entry: usize,
        is_tentative: bool,
        registers: &mut [usize],
    ) -> Result<Option<usize>, Spent> {
        let tables = self.tables;
        // A lexer goes on after a match, so its paths keep their tags apart from the answer's.
        let apart = RESERVED + if tables.longest { tables.tags.into() } else { 0 };
        let Some((answer, tags)) = registers.split_at_mut_checked(apart) else { return Ok(None) };
        let (mut path, mut matched, mut failures) = ((entry, start), None, 0);
        (self.height, self.lost) = (0, false);
        loop {
            self.pay(path.1)?;
            let (last, at) = self.follow(look_around, path.0, path.1, tags)?;
            if let Instruction::Accept { rule, from, to } = tables.instruction(last) {
                if matched.is_none() || at > registers::get(answer, END) {
                    matched = Some(rule as usize);
                    registers::set(answer, END, at);
                    if !tables.longest {
                        return Ok(matched);
                    }
                    answer.iter_mut().skip(RESERVED).zip(&*tags).for_each(|(answer, tag)| *answer = *tag);
                }
                self.cut(from as usize, to as usize);
            }
            self.reach = self.reach.max(at);
            let Some(next) = self.next_path(tags) else { return if self.lost { Err(Spent) } else { Ok(matched) } };
            path = next;
            if is_tentative {
                failures += if self.reach == self.input.len() { LATE_FAILURE } else { 1 };
                if failures > PATIENCE + at.saturating_sub(start) / BYTES_FOR_A_FAILURE {
                    return Err(Spent);
                }
            }
        }
    }
}
