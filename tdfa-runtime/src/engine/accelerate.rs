//! Two ways to take many transitions at once.
//!
//! A *skip* passes over the bytes on which a state loops. A *run* checks a fixed sequence such as
//! `[0-9]{4}-[0-9]{2}`. Either may do less than it could, or nothing, since the ordinary steps
//! that follow are always right.
//!
//! ```text
//! skip, 128 bytes:  4 × (bias × 16, limit × 16)
//! run,   80 bytes:  target:4  length:1  unused:11  2 × (16 biases, 16 limits)
//! ```
//!
//! A byte passes if it lies in any of the ranges; [`lanes`](super::lanes) defines those.

use super::lanes::{Lanes, Native, range};

pub const SKIP_RANGES: usize = 4;
pub const SKIP_BYTES: usize = SKIP_RANGES * 32;
pub const RUN_LENGTH: usize = 16;
/// The header is as long as the lanes, so that shifted loads stay inside the record.
pub const RUN_HEADER: usize = 16;
pub const RUN_BYTES: usize = RUN_HEADER + 4 * RUN_LENGTH;

/// The offset of the first byte from `at` on that `outside` flags.
#[inline(always)]
fn scan<V: Lanes>(input: &[u8], mut at: usize, outside: impl Fn(V) -> V) -> usize {
    while let Some(block) = V::load(input, at) {
        if let Some(distance) = outside(block).first_flag(0) {
            return at + distance;
        }
        at += V::WIDTH;
    }
    // The tail takes one load that overlaps what came before.
    let last = input.len().wrapping_sub(V::WIDTH);
    match V::load(input, last) {
        Some(block) if at < input.len() => match outside(block).first_flag(at - last) {
            Some(distance) => at + distance,
            None => input.len(),
        },
        _ => at,
    }
}

#[inline(always)]
fn outside_all<V: Lanes>(block: V, record: &[u8], at: usize, ranges: usize) -> V {
    let mut flags = V::splat(0xFF);
    let mut index = 0;
    while index < ranges {
        let bias = at + 32 * index;
        if let (Some(bias), Some(limit)) = (V::load(record, bias), V::load(record, bias + 16)) {
            flags = flags.and(block.outside(bias, limit));
        }
        index += 1;
    }
    flags
}

/// Passes over the bytes of a skip record.
#[inline(always)]
pub fn skip(record: &[u8; SKIP_BYTES], input: &[u8], at: usize) -> usize {
    scan::<Native>(input, at, |block| outside_all(block, record, 0, SKIP_RANGES))
}

/// Passes over the bytes in constant `ranges`, for generated code.
#[inline(always)]
pub fn skip_ranges<const K: usize>(ranges: [(u8, u8); K], input: &[u8], at: usize) -> usize {
    scan::<Native>(input, at, |block| {
        let mut flags = Native::splat(0xFF);
        let mut index = 0;
        while index < K {
            let [bias, limit] = range(ranges[index].0, ranges[index].1);
            flags = flags.and(block.outside(Native::splat(bias), Native::splat(limit)));
            index += 1;
        }
        flags
    })
}

/// The offset after a run record's sequence, if the input has it at `at`.
#[inline(always)]
pub fn run(record: &[u8; RUN_BYTES], input: &[u8], at: usize) -> Option<usize> {
    let length = record[4] as usize;
    let end = at.checked_add(length).filter(|&end| end <= input.len())?;
    let last = input.len().checked_sub(Native::WIDTH)?;
    let mut done = 0;
    while done < RUN_LENGTH && done < length {
        // Near the end of the input the load starts early, and the ranges shift with it.
        let start = last.min(at + done);
        let shift = (at + done - start) % Native::WIDTH;
        let flags = outside_all(Native::load(input, start)?, record, RUN_HEADER + done - shift, 2);
        if flags.first_flag(shift).is_some_and(|distance| done + distance < length) {
            return None;
        }
        done += Native::WIDTH;
    }
    (length > 0).then_some(end)
}
