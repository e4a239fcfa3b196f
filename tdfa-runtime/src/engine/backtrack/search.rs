//! Backtracking, in a fixed number of frames and on credit.

use super::{
    Backtracker, NONE,
    instruction::{self, Choice, Instruction},
    repeat::Repeat,
};
use crate::engine::{
    machine::{Attempt, Outcome},
    registers::{self, END, ORIGIN, RESERVED},
    search::{Engine, Prefilter},
    utf8,
};

/// What to do when a path fails: an index times four plus a kind, a position, and one more word.
pub type Frame = [usize; 3];

/// Go on at the instruction.
const RESUME: usize = 0;
/// Put the position back into the register.
const RESTORE: usize = 1;
/// Give back symbols of the repeat, down to the offset in the last word.
const GIVE_BACK: usize = 2;
/// Take more symbols of the repeat, up to the count in the last word.
const TAKE_MORE: usize = 3;

/// [`Backtracker::simulate`] with its memory, which thus takes no stack until it is needed.
pub type Simulation<'s> = Engine<'s>;

/// The bytes that are paid for before any is read, and the most that skipping input can put by.
const ADVANCE: usize = 32;
/// Reading this many bytes of a repeat costs a step.
const BYTES_IN_A_STEP: usize = 16;
/// After this many failures, an anchored search asks the sieve whether it is worth going on.
const PATIENCE: usize = 12;

/// The credit or the frames have run out.
struct Spent;

/// The frames that are waiting. When there is no more room the oldest are dropped, which matters
/// only if all the others fail.
struct Stack<'m> {
    frames: &'m mut [Frame],
    height: usize,
    lost: bool,
}

impl Stack<'_> {
    #[inline(always)]
    fn push(&mut self, kind: usize, index: usize, at: usize, word: usize) {
        if self.height >= self.frames.len() {
            (self.height, self.lost) = (drop_oldest(self.frames), true);
        }
        if let Some(frame) = self.frames.get_mut(self.height) {
            *frame = [index << 2 | kind, at, word];
            self.height += 1;
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Frame> {
        let frame = *self.frames.get(self.height.wrapping_sub(1))?;
        self.height -= 1;
        Some(frame)
    }

    /// Drops the paths at the instructions `from..to`, which are on top.
    #[inline(always)]
    fn cut(&mut self, from: usize, to: usize) {
        while let Some(&[word, ..]) = self.frames.get(self.height.wrapping_sub(1))
            && from < to
            && (word % 4 == RESTORE || (from..to).contains(&(word / 4)))
        {
            self.height -= 1;
        }
    }
}

/// Returns how many frames are left.
#[cold]
fn drop_oldest(frames: &mut [Frame]) -> usize {
    let (old, new) = frames.split_at_mut(frames.len().div_ceil(2).min(frames.len()));
    old.iter_mut().zip(&*new).for_each(|(old, new)| *old = *new);
    new.len()
}

/// One search, over all its starts, which share the memo and the credit.
struct Search<'s, 't> {
    tables: &'s Backtracker<'t>,
    memo: &'s mut [Frame],
    frames: &'s mut [Frame],
    /// The steps that are left. Below zero, more must be earned.
    fuel: isize,
    /// The furthest offset that has been read, and the furthest that has been paid for.
    reach: usize,
    paid: usize,
    /// The sieve has let the starts before this offset through.
    sifted: usize,
}

impl Search<'_, '_> {
    /// The fuel after the input up to `at` has paid.
    #[cold]
    #[inline(never)]
    fn earn(&mut self, fuel: isize, at: usize) -> Result<isize, Spent> {
        let reach = self.reach.max(at).max(self.paid);
        let earned = (reach - self.paid).saturating_mul(self.tables.credit as usize);
        (self.paid, self.fuel) = (reach, fuel.saturating_add_unsigned(earned));
        if self.fuel < 0 { Err(Spent) } else { Ok(self.fuel) }
    }

    /// The rule that matches from `start`, whose first instruction is `entry`.
    fn run(
        &mut self,
        input: &[u8],
        start: usize,
        entry: usize,
        registers: &mut [usize],
    ) -> Result<Option<usize>, Spent> {
        let tables = self.tables;
        // A lexer goes on after a match, so its paths keep their tags apart from the answer's.
        let base = RESERVED + if tables.longest { tables.tags } else { 0 };
        let (memo, frames) = (core::mem::take(&mut self.memo), core::mem::take(&mut self.frames));
        let mut stack = Stack { frames, height: 0, lost: false };
        let (mut next, mut at, mut fuel, mut matched) = (entry, start, self.fuel, None);
        let mut patience = if tables.searches || !tables.sieve.exists() { usize::MAX } else { PATIENCE };

        // Charges for the bytes that a repeat has read from `at` up to `$end`.
        macro_rules! read {
            ($end:expr) => {{
                fuel = fuel.wrapping_sub(($end.wrapping_sub(at) / BYTES_IN_A_STEP) as isize);
                self.reach = self.reach.max($end);
            }};
        }
        // These two take a repeat to its next exit, and say whether there is one.
        macro_rules! give_back {
            ($repeat:expr, $from:expr, $to:expr) => {{
                let exit = tables.skip_back($repeat.behind, input, $from, $to);
                if let Some(exit) = exit {
                    at = exit;
                    stack.push(GIVE_BACK, next, at, $from);
                }
                exit.is_some()
            }};
        }
        macro_rules! take_more {
            ($repeat:expr, $slot:expr, $from:expr, $count:expr, $tried:expr) => {
                match tables.lazy(&$repeat, input, ($from, $count, $tried), (memo.get_mut($slot as usize), next)) {
                    Ok((exit, count)) => {
                        read!(exit);
                        at = exit;
                        stack.push(TAKE_MORE, next, at, count);
                        true
                    }
                    Err(end) => {
                        read!(end);
                        false
                    }
                }
            };
        }
        // The repeat with this index, and the offset after the symbols that it must have.
        macro_rules! begin {
            ($index:expr, $fail:lifetime) => {{
                let Some(repeat) = tables.repeat($index) else { break $fail };
                match tables.mandatory(&repeat, input, at) {
                    Ok(first) => (repeat, first),
                    Err(end) => {
                        read!(end);
                        break $fail;
                    }
                }
            }};
        }

        let result = 'run: loop {
            'path: loop {
                fuel = fuel.wrapping_sub(1);
                if fuel < 0 {
                    let Ok(earned) = self.earn(fuel, at) else { break 'run Err(Spent) };
                    fuel = earned;
                }
                let instruction = tables.instruction(next);
                next += 1;
                match instruction {
                    Instruction::Symbol { set, wide } => match tables.symbol(set, wide, input, at) {
                        Some(after) => at = after,
                        None => break,
                    },
                    Instruction::Literal { length, bytes } => {
                        if !instruction::starts_with(input, at, length as usize, bytes) {
                            break;
                        }
                        at += length as usize;
                    }
                    Instruction::Greedy { repeat, slot } => {
                        let (repeat, first): (Repeat, _) = begin!(repeat, 'path);
                        let exits = tables.greedy(&repeat, input, first, (memo.get_mut(slot as usize), next));
                        read!(exits.end);
                        if exits.at_end && tables.admits(repeat.follow, input, exits.end) {
                            at = exits.end;
                            if repeat.behind.set != NONE && exits.from < exits.to {
                                stack.push(GIVE_BACK, next, at, exits.from);
                            }
                        } else if !give_back!(repeat, exits.from, exits.to) {
                            break;
                        }
                    }
                    Instruction::Lazy { repeat, slot } => {
                        let (repeat, first): (Repeat, _) = begin!(repeat, 'path);
                        if !take_more!(repeat, slot, first, repeat.optional(), false) {
                            break;
                        }
                    }
                    Instruction::Branch(Choice { target, preferred, both }) => {
                        if tables.admits(preferred, input, at) {
                            if tables.admits(both, input, at) {
                                stack.push(RESUME, next, at, 0);
                            }
                            next = target as usize;
                        }
                    }
                    Instruction::Stay(Choice { target, preferred, both }) => {
                        if !tables.admits(preferred, input, at) {
                            next = target as usize;
                        } else if tables.admits(both, input, at) {
                            stack.push(RESUME, target as usize, at, 0);
                        }
                    }
                    Instruction::Jump { target } => next = target as usize,
                    Instruction::Look { look } if tables.holds(look, input, at) => {}
                    Instruction::Tag { tag } => registers::set(registers, base.wrapping_add(tag as usize), at),
                    Instruction::Retag { tag: register } | Instruction::Once { register } => {
                        let register = base.wrapping_add(register as usize);
                        let old = registers::get(registers, register);
                        if old == at && matches!(instruction, Instruction::Once { .. }) {
                            break;
                        }
                        stack.push(RESTORE, register, old, 0);
                        registers::set(registers, register, at);
                    }
                    Instruction::Clear { from, to } => {
                        let tags = base.wrapping_add(from as usize)..base.wrapping_add(to as usize);
                        registers.get_mut(tags).unwrap_or_default().fill(usize::MAX);
                    }
                    Instruction::Accept { rule, from, to } => {
                        if matched.is_none() || at > registers::get(registers, END) {
                            matched = Some(rule as usize);
                            registers::set(registers, END, at);
                            if !tables.longest {
                                break 'run Ok(matched);
                            }
                            for tag in 0..tables.tags {
                                registers::set(registers, RESERVED + tag, registers::get(registers, base + tag));
                            }
                        }
                        stack.cut(from as usize, to as usize);
                        break;
                    }
                    Instruction::Look { .. } | Instruction::Fail => break,
                }
            }

            self.reach = self.reach.max(at);
            loop {
                let Some([kind, position, word]) = stack.pop() else {
                    break 'run if stack.lost { Err(Spent) } else { Ok(matched) };
                };
                if kind % 4 == RESTORE {
                    registers::set(registers, kind / 4, position);
                    continue;
                }
                patience = patience.wrapping_sub(1);
                if patience == 0 && tables.sieve.sift(input, start, usize::MAX).is_none() {
                    break 'run Ok(None);
                }
                (next, at) = (kind / 4, position);
                let resumed = kind % 4 == RESUME
                    || match tables.instruction(next.wrapping_sub(1)) {
                        Instruction::Greedy { repeat, .. } if let Some(repeat) = tables.repeat(repeat) => {
                            give_back!(repeat, word, position)
                        }
                        Instruction::Lazy { repeat, slot } if let Some(repeat) = tables.repeat(repeat) => {
                            take_more!(repeat, slot, position, word, true)
                        }
                        _ => false,
                    };
                if resumed {
                    break;
                }
            }
        };
        (self.memo, self.frames, self.fuel) = (memo, stack.frames, fuel.max(0));
        result
    }

    /// Tries the starts of `attempt` in turn.
    fn attempt(
        &mut self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        simulation: &mut Simulation,
    ) -> Outcome {
        let (tables, Attempt { mut at, mode, idle_after }) = (self.tables, attempt);
        let Some(entry) = tables.entries.get(mode) else { return Outcome::NoMatch };
        while at <= input.len() {
            if tables.searches {
                if at >= self.sifted && at <= idle_after {
                    let Some(stretch) = tables.sieve.sift(input, at, idle_after) else { return Outcome::NoMatch };
                    (at, self.sifted) = stretch;
                }
                let limit = self.sifted.min(idle_after.saturating_add(1)).min(input.len()).max(at);
                at = tables.skip(tables.idle, input, at, limit);
                if tables.alphabet.text {
                    at = utf8::next_boundary(input, at);
                }
                if at > idle_after {
                    return Outcome::Idle(at);
                }
                if at >= self.sifted {
                    continue;
                }
            }
            self.paid = self.paid.max(at.saturating_sub(ADVANCE));
            at = match self.run(input, at, entry as usize, registers) {
                Ok(Some(rule)) => return Outcome::Match(rule),
                Ok(None) if tables.searches => at + 1,
                Ok(None) => break,
                // No path gets past the offset at which the simulation is idle, so nothing that the
                // memo or a register says of an unfinished one is ever read.
                Err(Spent) => {
                    let idle_after = at.saturating_add(tables.credit as usize);
                    match simulation(input, Attempt { at, mode, idle_after }, registers) {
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
    /// Runs until it has the answer. `memory` is all zero.
    ///
    /// If `attempt` is a candidate of a `prefilter`, the later ones are taken here, since an attempt
    /// may read far past the next and only a credit that they share keeps that linear.
    #[inline(never)]
    pub fn search(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        memory: &mut [Frame],
        prefilter: Option<&Prefilter>,
        simulation: &mut Simulation,
    ) -> Outcome {
        let Some((memo, frames)) = memory.split_at_mut_checked(self.slots) else { return Outcome::NoMatch };
        // A pattern can take a step for each of its instructions without reading a byte.
        let fuel = (ADVANCE + self.instructions().len() / 16).saturating_mul(self.credit as usize);
        let mut search = Search {
            tables: self,
            memo,
            frames,
            fuel: fuel.min(isize::MAX as usize) as isize,
            reach: attempt.at,
            paid: attempt.at,
            // A record mostly matches at once, and then the sieve would only read it twice.
            sifted: if self.sieve.exists() { attempt.at.saturating_add(1) } else { usize::MAX },
        };
        registers::set(registers, ORIGIN, attempt.at);
        let mut engine =
            |input: &[u8], attempt, registers: &mut [usize]| search.attempt(input, attempt, registers, simulation);
        match (engine(input, attempt, registers), prefilter) {
            (Outcome::Idle(at), Some(prefilter)) => prefilter.search(input, at, registers, &mut engine),
            (outcome, _) => outcome,
        }
    }
}
