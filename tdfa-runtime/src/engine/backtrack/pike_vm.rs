//! Follows all paths at once, in little memory, for the input on which backtracking does badly.
//!
//! ```text
//! memory, in 16-bit words:  visited │ runs of assertion DFAs │ stack │ accepted digits │ working digits │ ring of threads
//! thread:                   instruction │ count │ digits
//! ```
//!
//! A tag is kept as the 16-bit *digits* of its distance from the start, plus one. A large pattern
//! can have thousands of threads and hundreds of digits, but rarely both. So a pass starts with all
//! the digits in each thread, and if the ring fills up it starts again with fewer. Every pass finds
//! the same match, and each adds its digits to the answer. There is always room for one digit.
//!
//! A thread in a repeat of one symbol has a count, so `.{1,200}` stays one instruction. That is why the backtracker
//! does not use the [NFA's Pike VM](crate::engine::nfa), which would need a second set of tables with every count
//! written out.

use super::{
    Backtracker, NONE,
    instruction::{self, Choice, Instruction},
    ring::{Ring, copy},
};
use crate::{
    around::ask::Answers,
    machine::{Attempt, Surroundings, utf8},
};

/// One pass. Its methods give `None` when the memory is full.
pub(super) struct Pass<'p, 't, S> {
    pub tables: &'p Backtracker<'t>,
    pub input: &'p [u8],
    pub around: Surroundings<'p>,
    pub scene: S,
    /// Whether a path has asked what follows the input.
    pub hungry: bool,
    pub origin: usize,
    /// The digits of a tag, and how many of all tags' come before those of this pass.
    pub digits: usize,
    pub done: usize,
    pub visited: &'p mut [u16],
    /// An instruction and zero, to go on there. A lazy repeat and its next count, to keep that
    /// thread. Or past the instructions, a working digit and the value to put back.
    pub stack: &'p mut [[u16; 2]],
    pub height: usize,
    pub accepted: &'p mut [u16],
    pub working: &'p mut [u16],
    pub ring: Ring<'p>,
    /// The rule and end of the last match.
    pub matched: Option<(usize, usize)>,
    /// The instructions at which that match has ended all other paths, until the next symbol.
    pub muted: core::ops::Range<u16>,
}

impl<S: Answers> Pass<'_, '_, S> {
    /// Sets a bit of `visited`, and says whether that is the first time.
    #[inline(always)]
    fn visit(&mut self, index: u16, looping: bool) -> Option<bool> {
        let (word, bit) = (self.visited.get_mut(index as usize / 8)?, 1 << (2 * (index % 8) + looping as u16));
        Some(core::mem::replace(word, *word | bit) & bit == 0)
    }

    #[inline(always)]
    fn defer(&mut self, entry: [u16; 2]) -> Option<()> {
        *self.stack.get_mut(self.height)? = entry;
        self.height += 1;
        Some(())
    }

    /// The indices in `working` of those digits of the tags `from..to` that this pass has.
    #[inline(always)]
    fn digits_of(&self, from: u16, to: u16) -> core::ops::Range<usize> {
        let index = |tag: u16| (tag as usize).wrapping_mul(self.digits).saturating_sub(self.done);
        index(from)..index(to).min(self.working.len())
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn tag(&mut self, tag: u16, at: usize, undo: bool) -> Option<()> {
        let first = (tag as usize).wrapping_mul(self.digits);
        for index in self.digits_of(tag, tag.wrapping_add(1)) {
            let shift = 16u32.wrapping_mul((index + self.done).wrapping_sub(first) as u32);
            let digit = (at - self.origin + 1).wrapping_shr(shift) as u16;
            self.write(index, digit, undo)?;
        }
        Some(())
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn write(&mut self, index: usize, digit: u16, undo: bool) -> Option<()> {
        let old = core::mem::replace(self.working.get_mut(index)?, digit);
        if undo && old != digit {
            self.defer([(self.tables.instructions().len() + index) as u16, old])
        } else {
            Some(())
        }
    }

    /// Keeps the thread that has `count` symbols of the repeat at `index`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn keep_repeating(&mut self, index: u16, count: u16) -> Option<()> {
        let (Instruction::Greedy { repeat, .. } | Instruction::Lazy { repeat, .. }) =
            self.tables.instruction(index as usize)
        else {
            return None;
        };
        // Without a `max`, all counts from the `min` on are one.
        let repeat = self.tables.repeat(repeat)?.get();
        let looping = repeat.max == 0 && count >= repeat.min;
        if looping && !self.visit(index, true)? {
            return Some(());
        }
        self.ring.push([index, if looping { repeat.min.max(1) } else { count }], self.working)
    }

    /// Follows one path to the symbol in `at..after`, and defers those that rank lower.
    #[inline(always)]
    fn follow(&mut self, [mut index, mut count]: [u16; 2], at: usize, after: usize) -> Option<()> {
        let (tables, input) = (self.tables, self.input);
        while count > 0 || self.visit(index, false)? {
            let (instruction, mut next) = (tables.instruction(index as usize), index.wrapping_add(1));
            let onward = |jump| if jump == NONE { index.wrapping_add(1) } else { jump };
            self.hungry |= at == after && tables.reads(instruction, count);
            match instruction {
                Instruction::Symbol { set, wide, jump } if tables.symbol(set, wide, input, at).is_some() => {
                    return self.ring.push([onward(jump), 0], self.working);
                }
                Instruction::Literal { length, fold, bytes, jump } => {
                    let (rest, taken) = (bytes.wrapping_shr(8 * count as u32), count.wrapping_add((after - at) as u16));
                    if after == at
                        || taken > length as u16
                        || !instruction::starts_with(input, at, after - at, fold, rest)
                    {
                        break;
                    }
                    return self
                        .ring
                        .push(if taken == length as u16 { [onward(jump), 0] } else { [index, taken] }, self.working);
                }
                Instruction::Greedy { repeat, .. } | Instruction::Lazy { repeat, .. } => {
                    let repeat = tables.repeat(repeat)?.get();
                    if (repeat.max == 0 || count < repeat.max)
                        && tables.symbol(repeat.members.set, repeat.wide, input, at).is_some()
                    {
                        match instruction {
                            Instruction::Lazy { .. } => self.defer([index, count.saturating_add(1)])?,
                            _ => self.keep_repeating(index, count.saturating_add(1))?,
                        }
                    }
                    if count < repeat.min {
                        break;
                    }
                }
                Instruction::Branch(Choice { target, preferred, both })
                | Instruction::Stay(Choice { target, preferred, both }) => {
                    let stays = matches!(instruction, Instruction::Stay(_));
                    let (first, second) = if stays { (next, target) } else { (target, next) };
                    if tables.admits(both, input, at) {
                        self.defer([second, 0])?;
                    }
                    next = if tables.admits(preferred, input, at) { first } else { second };
                }
                Instruction::Switch { row } => next = tables.switch(row, input, at).unwrap_or(next),
                Instruction::Jump { target } => next = target,
                Instruction::Look { look } if let Some(question) = S::question(look) => {
                    if !self.scene.holds(&tables.alphabet, question, at) {
                        break;
                    }
                }
                Instruction::Look { look } if tables.holds(look, input, at, self.around.before) => {}
                Instruction::Tag { tag } => self.tag(tag, at, false)?,
                Instruction::Retag { tag } => self.tag(tag, at, true)?,
                Instruction::Clear { from, to, undo } => {
                    self.digits_of(from, to).try_for_each(|index| self.write(index, 0, undo))?;
                }
                Instruction::Once { .. } | Instruction::Span { .. } => {}
                Instruction::Accept { rule, from, to } => {
                    if self.matched.is_none_or(|(_, end)| end < at) {
                        self.matched = Some((rule as usize, at));
                        copy(self.accepted, self.working);
                    }
                    self.muted = from..to;
                    break;
                }
                Instruction::Symbol { .. } | Instruction::Look { .. } | Instruction::Fail => break,
            }
            (index, count) = (next, 0);
        }
        Some(())
    }

    /// Moves `thread`, whose digits are the working ones, over the symbol in `at..after`.
    fn advance(&mut self, mut thread: [u16; 2], at: usize, after: usize) -> Option<()> {
        loop {
            if !self.muted.contains(&thread[0]) {
                self.follow(thread, at, after)?;
            }
            loop {
                let Some(height) = self.height.checked_sub(1) else { return Some(()) };
                (self.height, thread) = (height, *self.stack.get(height)?);
                match (thread[0] as usize).checked_sub(self.tables.instructions().len()) {
                    Some(digit) => *self.working.get_mut(digit)? = thread[1],
                    None if thread[1] == 0 => break,
                    None if self.muted.contains(&thread[0]) => {}
                    None => self.keep_repeating(thread[0], thread[1])?,
                }
            }
        }
    }

    /// Runs until no thread is left, or with `first` until one accepts, and returns the span of the last symbol.
    pub(super) fn run(&mut self, Attempt { mut at, mode, idle_after, .. }: Attempt, first: bool) -> Option<[usize; 2]> {
        let (tables, input) = (self.tables, self.input);
        let entry = tables.entries.get(mode).unwrap_or(0) as u16;
        loop {
            let after = match tables.alphabet.text {
                true => utf8::next_boundary(input, at + 1),
                false => at + 1,
            };
            let after = after.min(input.len());
            self.visited.fill(0);
            self.muted = 0..0;
            for _ in 0..self.ring.count {
                let thread = self.ring.pop(self.working)?;
                self.advance(thread, at, after)?;
            }
            if self.matched.is_none() && (tables.searches || at == self.origin) {
                self.advance([entry, 0], at, after)?;
            }
            // What look-around has found out about the input ahead would be lost.
            let idle = after > idle_after && self.scene.far() <= after && after < input.len();
            let finished = self.matched.is_some() || !tables.searches || idle;
            if after == at || (first && self.matched.is_some()) || (self.ring.count == 0 && finished) {
                return Some([at, after]);
            }
            at = after;
        }
    }
}

impl Backtracker<'_> {
    /// Whether a path at `instruction`, with `count` symbols of it, depends on the next symbol.
    fn reads(&self, instruction: Instruction, count: u16) -> bool {
        match instruction {
            Instruction::Greedy { repeat, .. } | Instruction::Lazy { repeat, .. } => {
                self.repeat(repeat).map(|repeat| repeat.get().max).is_some_and(|max| max == 0 || count < max)
            }
            _ => matches!(
                instruction,
                Instruction::Symbol { .. } | Instruction::Literal { .. } | Instruction::Look { .. }
            ),
        }
    }
}
