//! Repeats of one symbol, which take one instruction and one frame whatever their counts.
//!
//! A repeat offers *exits*: the offsets at which the rest of the pattern is tried. It passes over
//! those at which the next byte rules that out, and those in its *memo*, the last interval of exits
//! that it has offered. The rest of the pattern cannot do better from an exit the second time. The
//! memo keeps a row of fields linear, and the credit covers what it forgets.

use super::{Backtracker, Frame, NONE, skip::Skip};

pub const BYTES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub min: u16,
    /// Zero if there is no limit.
    pub max: u16,
    /// The symbols of one byte.
    pub members: Skip,
    pub wide: u16,
    /// The bytes with which the rest of the pattern can start.
    pub follow: u16,
    /// The members, except in a lazy repeat those that may follow. Without a `max`, where nothing
    /// is counted, it may have the bytes of longer characters too.
    pub ahead: Skip,
    /// In a greedy repeat, the bytes that are no use to give back. If none is of use, no set.
    pub behind: Skip,
}

impl Repeat {
    pub const fn encode(self) -> [u16; BYTES / 2] {
        let Self { min, max, members, wide, follow, ahead, behind } = self;
        [min, max, members.set, members.ranges, wide, follow, ahead.set, ahead.ranges, behind.set, behind.ranges]
    }

    /// How many symbols it may take past its `min`.
    #[inline(always)]
    pub(super) fn optional(&self) -> usize {
        if self.max == 0 { usize::MAX } else { self.max.wrapping_sub(self.min) as usize }
    }
}

/// The first and last exit that the instruction `owner` has offered. Many may share a slot.
#[inline(always)]
fn recall(memo: &Option<&mut Frame>, owner: usize) -> Option<(usize, usize)> {
    memo.as_deref().filter(|memo| memo[0] == owner).map(|memo| (memo[1], memo[2]))
}

/// The exits of a greedy repeat that are worth offering.
pub(super) struct Exits {
    /// The offset after the last symbol that it has read.
    pub end: usize,
    /// Whether `end` is one of them.
    pub at_end: bool,
    /// The others lie in `from..to`.
    pub from: usize,
    pub to: usize,
}

impl Backtracker<'_> {
    #[inline(always)]
    pub(super) fn repeat(&self, index: u16) -> Option<Repeat> {
        let record: &[u8; BYTES] = self.repeats.as_chunks().0.get(index as usize)?;
        let field = |index: usize| u16::from_le_bytes([record[2 * index], record[2 * index + 1]]);
        let skip = |index| Skip { set: field(index), ranges: field(index + 1) };
        Some(Repeat {
            min: field(0),
            max: field(1),
            members: skip(2),
            wide: field(4),
            follow: field(5),
            ahead: skip(6),
            behind: skip(8),
        })
    }

    /// Takes up to `count` symbols, and none at or past `limit`. Returns the offset after them, and
    /// how many are missing.
    #[inline(always)]
    fn take(
        &self,
        skip: Skip,
        wide: u16,
        input: &[u8],
        mut at: usize,
        mut count: usize,
        limit: usize,
    ) -> (usize, usize) {
        loop {
            let end = self.skip(skip, input, at, at.saturating_add(count).min(limit));
            (at, count) = (end, count.wrapping_sub(end.wrapping_sub(at)));
            if input.get(at).is_some_and(|&byte| byte >= 0x80 && wide != NONE && count > 0 && at < limit)
                && let Some(after) = self.wide_symbol(wide, input, at)
                && after <= limit
            {
                (at, count) = (after, count - 1);
            } else {
                return (at, count);
            }
        }
    }

    /// The offset after the symbols that a repeat must have, or else how far it has read.
    #[inline(always)]
    pub(super) fn mandatory(&self, repeat: &Repeat, input: &[u8], at: usize) -> Result<usize, usize> {
        match repeat.min {
            0 => Ok(at),
            1 => self.symbol(repeat.members.set, repeat.wide, input, at).ok_or(at),
            min => match self.take(repeat.members, repeat.wide, input, at, min as usize, input.len()) {
                (end, 0) => Ok(end),
                (end, _) => Err(end),
            },
        }
    }

    /// The exits from `first` on. They all go into the memo at once: a path can come back here only
    /// at or after the exit that it took, and the exits that are still to come lie before that.
    #[inline(always)]
    pub(super) fn greedy(
        &self,
        repeat: &Repeat,
        input: &[u8],
        first: usize,
        (memo, owner): (Option<&mut Frame>, usize),
    ) -> Exits {
        let known = recall(&memo, owner);
        // Without a `max`, whatever lies on from an exit in the memo has been offered too.
        let limit = match known {
            Some((low, high)) if repeat.max == 0 && first <= high => low.max(first),
            _ => input.len(),
        };
        let (end, _) = self.take(repeat.ahead, repeat.wide, input, first, repeat.optional(), limit);
        let (mut exits, mut offered) = (Exits { end, at_end: true, from: first, to: end }, [owner, first, end]);
        if let Some((low, high)) = known
            && first <= high
            && low <= end
        {
            if low <= first {
                exits.from = high.wrapping_add(1);
            }
            if end <= high {
                (exits.at_end, exits.to) = (false, low);
            }
            offered = [owner, low.min(first), high.max(end)];
        }
        if let Some(memo) = memo {
            *memo = offered;
        }
        exits
    }

    /// The next exit of a lazy repeat that may take `count` more symbols, and what is then left of
    /// the count; or else how far it has read. It is past `from` if that exit has been `tried`.
    #[inline(always)]
    pub(super) fn lazy(
        &self,
        repeat: &Repeat,
        input: &[u8],
        (from, mut count, mut tried): (usize, usize, bool),
        (memo, owner): (Option<&mut Frame>, usize),
    ) -> Result<(usize, usize), usize> {
        let ((low, high), mut at) = (recall(&memo, owner).unwrap_or((usize::MAX, 0)), from);
        let found = loop {
            if tried {
                match self.symbol(repeat.members.set, repeat.wide, input, at) {
                    Some(after) if count > 0 => (at, count) = (after, count - 1),
                    _ => break false,
                }
            }
            let leaps = repeat.max == 0 && at <= high;
            let limit = if leaps { low.max(at) } else { at.saturating_add(count) };
            let end = self.skip(repeat.ahead, input, at, limit.min(input.len()));
            (at, count, tried) = (end, count.wrapping_sub(end.wrapping_sub(at)), true);
            if (low..=high).contains(&at) {
                // Intervals are joined only where they overlap, so all of one is members.
                at = if leaps { high } else { at };
            } else if self.admits(repeat.follow, input, at) {
                break true;
            }
        };
        if let Some(memo) = memo {
            *memo = if from <= high && low <= at { [owner, low.min(from), high.max(at)] } else { [owner, from, at] };
        }
        if found { Ok((at, count)) } else { Err(at) }
    }
}
