//! Repeats of one symbol, which take one instruction and one frame whatever their counts.
//!
//! A repeat offers *exits*: the offsets at which the rest of the pattern is tried. It passes over
//! those at which the next byte rules that out, and those in its *memo*, the last interval of exits
//! that it has offered. The rest of the pattern cannot do better from an exit the second time. The
//! memo keeps a row of fields linear, and the fuel covers what it forgets.

use super::{
    NONE,
    instruction::Instruction,
    search::{GIVE_BACK, Search, TAKE_MORE},
    sets::{AcceleratedSet, Set},
};
pub use tdfa_format::backtrack::{REPEAT_BYTES, Repeat};

/// Reading a repeat costs these steps, and one more for every so many bytes.
const STEPS: usize = 2;
const BYTES_IN_A_STEP: usize = 16;

/// A [`Repeat`] in its table.
#[derive(Clone, Copy)]
pub(super) struct Record<'t>(pub &'t [u8; REPEAT_BYTES]);

impl Record<'_> {
    #[inline(always)]
    pub fn get(self) -> Repeat {
        Repeat::decode(self.0)
    }
}

/// Each method takes a repeat to its next exit. `owner` is the instruction after the repeat's, and
/// `COUNTED` says that it has a `max`. They are not inlined, which keeps their values in registers.
impl Search<'_, '_> {
    /// Pays for reading from `from` to `to`.
    #[inline(always)]
    fn read(&mut self, from: usize, to: usize) {
        self.fuel = self.fuel.wrapping_sub((STEPS + to.wrapping_sub(from) / BYTES_IN_A_STEP) as isize);
        self.reach = self.reach.max(to);
    }

    /// The first and last exit in the memo, or no interval. Many repeats may share a slot.
    #[inline(always)]
    fn recall(&self, slot: u16, owner: usize) -> (usize, usize) {
        match self.memo.get(slot as usize) {
            Some(&[known, low, high]) if known == owner => (low, high),
            _ => (usize::MAX, 0),
        }
    }

    #[inline(always)]
    fn remember(&mut self, slot: u16, owner: usize, low: usize, high: usize) {
        if let Some(memo) = self.memo.get_mut(slot as usize) {
            *memo = [owner, low, high];
        }
    }

    /// Whether the repeat at the instruction `elder`, which has no `max`, has offered every exit past
    /// `at`. They have all failed, so they will with one iteration less to spare too.
    #[inline(always)]
    pub(super) fn has_failed_past(&self, elder: u16, at: usize) -> bool {
        let Instruction::Greedy { slot, .. } = self.tables.instruction(elder as usize) else { return false };
        let (low, high) = self.recall(slot, elder as usize + 1);
        low <= at.wrapping_add(1) && at < high
    }

    /// Takes up to `count` symbols before `limit`. Returns the offset after them, and how many are missing.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn take(
        &self,
        accelerated: AcceleratedSet,
        record: Record,
        mut at: usize,
        mut count: usize,
        limit: usize,
    ) -> (usize, usize) {
        loop {
            let end = self.tables.skip(accelerated, self.input, at, at.saturating_add(count).min(limit));
            (at, count) = (end, count.wrapping_sub(end.wrapping_sub(at)));
            if self.input.get(at).is_none_or(|&byte| byte < 0x80) || record.get().wide == NONE || count == 0 {
                return (at, count);
            }
            match self.tables.wide_symbol(record.get().wide, self.input, at) {
                Some(after) if after <= limit => (at, count) = (after, count - 1),
                _ => return (at, count),
            }
        }
    }

    /// The offset after the symbols that a repeat must have.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn mandatory(&mut self, record: Record, at: usize) -> Option<usize> {
        match record.get().min {
            0 => Some(at),
            1 => self.tables.symbol(record.get().members.set, record.get().wide, self.input, at),
            _ => self.several(record, at),
        }
    }

    #[inline(never)]
    fn several(&mut self, record: Record, at: usize) -> Option<usize> {
        let (end, missing) = self.take(record.get().members, record, at, record.get().min as usize, self.input.len());
        self.read(at, end);
        (missing == 0).then_some(end)
    }

    /// All the exits go into the memo at once: a path can come back here only at or after the exit
    /// that it took, and the exits that are still to come lie before that.
    #[inline(never)]
    pub(super) fn greedy<const COUNTED: bool>(
        &mut self,
        record: Record,
        slot: u16,
        owner: usize,
        at: usize,
    ) -> Option<usize> {
        let first = self.mandatory(record, at)?;
        let (low, high) = self.recall(slot, owner);
        let (mut count, mut limit) = (usize::MAX, self.input.len());
        if COUNTED {
            count = record.get().max.wrapping_sub(record.get().min) as usize;
        } else if first <= high {
            // Whatever lies on from an exit in the memo has been offered too.
            limit = Some(low.min(limit)).filter(|_| first < low)?;
        }
        let (end, _) = self.take(record.get().ahead, record, first, count, limit);
        self.read(first, end);
        let mut from = first;
        if first <= high && low <= end {
            self.remember(slot, owner, low.min(first), high.max(end));
            if low <= first {
                from = high.wrapping_add(1);
            }
            if end <= high {
                return self.give_back(record, owner, from, low);
            }
        } else if first < end || low > high {
            // One exit is not worth forgetting others for.
            self.remember(slot, owner, first, end);
        }
        let gives_back = record.get().behind.set != Set::EMPTY && from < end;
        if !self.tables.admits(record.get().follow, self.input, end) {
            return if gives_back { self.give_back(record, owner, from, end) } else { None };
        }
        if gives_back {
            self.push(GIVE_BACK, owner, end, from);
        }
        Some(end)
    }

    /// The exits that are left lie in `from..to`.
    #[inline(never)]
    pub(super) fn give_back(&mut self, record: Record, owner: usize, from: usize, to: usize) -> Option<usize> {
        let behind = Some(record.get().behind).filter(|behind| behind.set != Set::EMPTY)?;
        // The bytes were paid for on the way out, which leaves the call.
        self.fuel = self.fuel.wrapping_sub(1);
        let exit = self.tables.skip_back(behind, self.input, from, to)?;
        self.push(GIVE_BACK, owner, exit, from);
        Some(exit)
    }

    #[inline(always)]
    pub(super) fn lazy<const COUNTED: bool>(
        &mut self,
        record: Record,
        slot: u16,
        owner: usize,
        at: usize,
    ) -> Option<usize> {
        let first = self.mandatory(record, at)?;
        let count = record.get().max.wrapping_sub(record.get().min) as usize;
        self.take_more::<COUNTED, false>(record, slot, owner, first, count)
    }

    /// It may take `count` more symbols. The exit is past `from` if that has been `TRIED`.
    #[inline(never)]
    pub(super) fn take_more<const COUNTED: bool, const TRIED: bool>(
        &mut self,
        record: Record,
        slot: u16,
        owner: usize,
        from: usize,
        mut count: usize,
    ) -> Option<usize> {
        let (tables, input) = (self.tables, self.input);
        let ((low, high), mut at, mut tried) = (self.recall(slot, owner), from, TRIED);
        let found = loop {
            if tried {
                match tables.symbol(record.get().members.set, record.get().wide, input, at) {
                    Some(after) if !COUNTED || count > 0 => (at, count) = (after, count.wrapping_sub(1)),
                    _ => break false,
                }
            }
            let limit = match COUNTED {
                true => at.saturating_add(count),
                false if at <= high => low.max(at),
                false => usize::MAX,
            };
            let end = tables.skip(record.get().ahead, input, at, limit.min(input.len()));
            self.read(at, end);
            (at, count, tried) = (end, count.wrapping_sub(end.wrapping_sub(at)), true);
            if (low..=high).contains(&at) {
                // Intervals are joined only where they overlap, so all of one is members.
                at = if COUNTED { at } else { high };
            } else if tables.admits(record.get().follow, input, at) {
                break true;
            }
        };
        match from <= high && low <= at {
            true => self.remember(slot, owner, low.min(from), high.max(at)),
            false => self.remember(slot, owner, from, at),
        }
        if found {
            self.push(TAKE_MORE, owner, at, count);
        }
        found.then_some(at)
    }
}
