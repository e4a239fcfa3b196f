//! Passing over the bytes of a set, forwards or backwards.

use super::Backtracker;
use crate::engine::{
    accelerate::LANES,
    lanes::{Lanes, Native},
};

/// The ranges in a record, each 16 biases and 16 limits as [`lanes`](crate::engine::lanes) defines them.
pub const RANGES: usize = 4;
pub const RECORD_BYTES: usize = 2 * LANES * RANGES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip {
    pub set: u16,
    /// A record of ranges that lie in the set, if long stretches of it are likely. They need not cover it.
    pub ranges: u16,
}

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
    fn record(&self, skip: Skip) -> Option<&[u8; RECORD_BYTES]> {
        self.ranges.as_chunks().0.get(skip.ranges as usize)
    }

    /// The first offset from `at` on whose byte is not in the set, or `limit`, which is no less than `at`.
    #[inline(always)]
    pub(super) fn skip(&self, skip: Skip, input: &[u8], mut at: usize, limit: usize) -> usize {
        let Some((page, bit)) = self.page(skip.set) else { return at };
        let (within, record) = (input.get(..limit).unwrap_or(input), self.record(skip));
        while at < within.len() && page[within[at] as usize] & bit != 0 {
            at += 1;
            let Some(record) = record else { continue };
            while at < within.len() {
                // Near the end of the input the load starts early.
                let start = at.min(input.len().wrapping_sub(Native::WIDTH));
                let Some(block) = Native::load(input, start) else { break };
                let passed = inside(record, block).leading(at - start);
                if passed < Native::WIDTH {
                    at += passed;
                    break;
                }
                at += Native::WIDTH;
            }
        }
        at.min(limit)
    }

    /// The last offset in `from..to` whose byte is not in the set.
    #[inline(always)]
    pub(super) fn skip_back(&self, skip: Skip, input: &[u8], from: usize, mut to: usize) -> Option<usize> {
        let ((page, bit), record) = (self.page(skip.set)?, self.record(skip));
        while to > from {
            to -= 1;
            if page[*input.get(to)? as usize] & bit == 0 {
                return Some(to);
            }
            let Some(record) = record else { continue };
            while to > from
                && let Some(block) = to.checked_sub(Native::WIDTH).and_then(|start| Native::load(input, start))
            {
                let passed = inside(record, block).trailing();
                if passed < Native::WIDTH {
                    to -= passed;
                    break;
                }
                to -= Native::WIDTH;
            }
        }
        None
    }
}
