//! Testing for the symbols of a set, and passing over its bytes forwards or backwards.

use super::{ALL_WIDE, Backtracker, NONE};
use crate::{
    lanes::{Lanes, Native, Ranges},
    machine::utf8,
};
pub use tdfa_format::backtrack::{AcceleratedSet, RANGES, RECORD_BYTES, Set};
use tdfa_format::{alphabet::class_bit, segment::LANES};

#[inline(always)]
fn inside(record: &[u8; RECORD_BYTES], block: Native) -> Native {
    let (mut flags, mut range) = (Native::splat(0), 0);
    while range < RANGES {
        let bias = 2 * LANES * range;
        if let (Some(bias), Some(limit)) = (Native::load(record, bias), Native::load(record, bias + LANES)) {
            flags = flags.or(block.inside(bias, limit));
        }
        range += 1;
    }
    flags
}

impl Backtracker<'_> {
    #[inline(always)]
    pub(super) fn has(&self, set: Set, byte: u8) -> bool {
        self.sets.get(set.index(byte)).is_some_and(|bits| bits & set.bit() != 0)
    }

    /// Whether a path that starts with a byte of `set` may go on at `at`. At the end, any may.
    #[inline(always)]
    pub(super) fn admits(&self, set: Set, input: &[u8], at: usize) -> bool {
        input.get(at).is_none_or(|&byte| self.has(set, byte))
    }

    /// The offset after the symbol at `at`, if that is a byte of `set` or a character of `wide`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn symbol(&self, set: Set, wide: u16, input: &[u8], at: usize) -> Option<usize> {
        match *input.get(at)? {
            byte if self.has(set, byte) => Some(at + 1),
            0x80.. if wide != NONE => self.wide_symbol(wide, input, at),
            _ => None,
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn wide_symbol(&self, wide: u16, input: &[u8], at: usize) -> Option<usize> {
        let (symbol, after) = utf8::decode(input, at)?;
        if wide == ALL_WIDE {
            return Some(after);
        }
        let bit = class_bit(wide.into(), self.alphabet.edge as u32 + 1, self.alphabet.class(symbol));
        (self.wide.get((bit / 8) as usize)? >> (bit % 8) & 1 != 0).then_some(after)
    }

    #[inline(always)]
    fn record(&self, members: AcceleratedSet) -> Option<&[u8; RECORD_BYTES]> {
        self.ranges.as_chunks().0.get(members.ranges as usize)
    }

    /// The first offset from `at` on whose byte is not in the set, or `limit`, which is no less than `at`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn skip(&self, members: AcceleratedSet, input: &[u8], mut at: usize, limit: usize) -> usize {
        if let (Some(record), Some(last)) = (self.record(members), input.len().checked_sub(Native::WIDTH)) {
            while at < limit {
                // Near the end of the input the load starts early.
                let start = at.min(last);
                let passed = Native::load(input, start).map_or(0, |block| inside(record, block).leading(at - start));
                if passed == Native::WIDTH {
                    at += Native::WIDTH;
                    continue;
                }
                at += passed;
                if input.get(at).is_none_or(|&byte| !self.has(members.set, byte)) {
                    break;
                }
                at += 1;
            }
            return at.min(limit);
        }
        self.skip_singly(members.set, input, at, limit)
    }

    /// The same, a byte at a time.
    #[inline(always)]
    pub(super) fn skip_singly(&self, set: Set, input: &[u8], mut at: usize, limit: usize) -> usize {
        let within = input.get(..limit).unwrap_or(input);
        while at < within.len() && self.has(set, within[at]) {
            at += 1;
        }
        at
    }

    /// The last offset in `from..to` whose byte is not in the set.
    #[inline(always)]
    pub(super) fn skip_back(&self, members: AcceleratedSet, input: &[u8], from: usize, mut to: usize) -> Option<usize> {
        let record = self.record(members);
        while to > from {
            if let (Some(record), Some(block)) = (record, Native::load(input, to.wrapping_sub(Native::WIDTH))) {
                let passed = inside(record, block).trailing();
                if passed == Native::WIDTH {
                    to -= Native::WIDTH;
                    continue;
                }
                to -= passed;
            }
            to -= 1;
            if !self.has(members.set, *input.get(to)?) {
                return (to >= from).then_some(to);
            }
        }
        None
    }
}
