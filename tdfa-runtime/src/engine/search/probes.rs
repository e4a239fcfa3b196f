//! Testing a few bytes at fixed distances from every offset, many offsets at a time.
//!
//! The input is taken to go on with zeros, so a probe may lie past its end.

use crate::engine::lanes::{Lanes, Shuffles, Width};

/// The offsets that the long loops take at a time.
const BLOCK: usize = 64;
/// When the first probes pass in vain twice within `CLOSE` bytes, all take the next `STRETCH`.
const CLOSE: usize = 4 * BLOCK;
const STRETCH: usize = 32 * BLOCK;

/// Where the probes are. The rarest comes first, and one may be repeated.
#[derive(Clone, Copy, Debug)]
pub struct Probes<const PROBES: usize> {
    pub distances: [u8; PROBES],
    /// How many of them are expected to pass over most input by themselves.
    pub coarse: u8,
    /// The fewest bytes of input that a candidate has.
    pub shortest: u8,
}

/// A test on the probed bytes of as many offsets as `V` has lanes.
///
/// A trait and not a closure, because a closure would not inherit its caller's target features.
pub(super) trait Kernel<V>: Copy {
    /// What one probe leaves of each offset. Those of several are joined by `and`.
    fn probe(&self, probe: usize, bytes: V) -> V;

    /// Whether anything is left of any offset.
    fn any(&self, left: V) -> bool;

    /// A bit for each offset of which something is left.
    fn bits(&self, left: V) -> u32;
}

impl<const PROBES: usize> Probes<PROBES> {
    /// The greatest distance.
    #[inline(always)]
    fn reach(&self) -> usize {
        self.distances.into_iter().fold(0, u8::max) as usize
    }

    #[inline(always)]
    pub(super) fn width(&self, input: &[u8]) -> Width {
        Width::to_fill(input.len().saturating_sub(self.reach()))
    }

    /// The end of the offsets at which a candidate can be.
    #[inline(always)]
    pub(super) fn end(&self, input: &[u8]) -> usize {
        (input.len() + 1).saturating_sub(self.shortest as usize)
    }

    /// The first offset from `at` on at which `test` leaves some bit of each probe's byte.
    #[inline(always)]
    pub(super) fn singly(&self, input: &[u8], mut at: usize, test: impl Fn(usize, u8) -> u8) -> Option<usize> {
        while at < self.end(input) {
            let (mut left, mut probe) = (0xFF, 0);
            while left != 0 && probe < PROBES {
                left &= test(probe, input.get(at + self.distances[probe] as usize).map_or(0, |&byte| byte));
                probe += 1;
            }
            if left != 0 {
                return Some(at);
            }
            at += 1;
        }
        None
    }

    /// The same with vectors, to the very end.
    #[inline(always)]
    pub(super) fn shuffling<V: Shuffles>(&self, kernel: impl Kernel<V>, input: &[u8], at: usize) -> Option<usize> {
        let mut at = match self.within(kernel, input, at) {
            Ok(found) => return Some(found),
            Err(rest) => rest,
        };
        while at < self.end(input) {
            let (mut left, mut probe) = (V::splat(0xFF), 0);
            while probe < PROBES {
                left = left.and(kernel.probe(probe, V::padded(input, at + self.distances[probe] as usize)));
                probe += 1;
            }
            match kernel.bits(left) {
                0 => at += V::WIDTH,
                bits => return Some(at + bits.trailing_zeros() as usize).filter(|&found| found < self.end(input)),
            }
        }
        None
    }

    /// The first candidate from `at` on that whole vectors of the input show, or else the first offset
    /// that they do not reach.
    #[inline(always)]
    pub(super) fn within<V: Lanes>(&self, kernel: impl Kernel<V>, input: &[u8], mut at: usize) -> Result<usize, usize> {
        let count = input.len().saturating_sub(self.reach()).min(self.end(input));
        let Some(last) = count.checked_sub(V::WIDTH) else { return Err(at) };
        // SAFETY: no distance exceeds the reach, and the reach and the count, which is not 0, add up to no
        // more than the length of the input.
        let view = |distance: u8| unsafe { input.get_unchecked(distance as usize..distance as usize + count) };
        let (views, mut fine_until, mut missed) = (self.distances.map(view), 0, None);
        // A short input, or a candidate close by, is done with before any long loop is set up.
        let mut block_end = at.saturating_add(BLOCK);
        loop {
            while at < count.min(block_end) {
                let start = at.min(last);
                match kernel.bits(test(kernel, &views, start)) >> (at - start) {
                    0 => at = start + V::WIDTH,
                    bits => return Ok(at + bits.trailing_zeros() as usize),
                }
            }
            if at >= count {
                return Err(at);
            }
            if count - at >= 2 * BLOCK {
                if missed.replace(at).is_some_and(|before| at - before < CLOSE) && at >= fine_until {
                    fine_until = at + STRETCH;
                }
                // Loads that do not straddle cache lines are faster.
                at -= views[0].as_ptr().addr().wrapping_add(at) % V::WIDTH;
                let fine = at + BLOCK < fine_until;
                at = match self.coarse {
                    1 if !fine => skim::<V, 1>(kernel, &views, at, count),
                    2 if !fine => skim::<V, 2>(kernel, &views, at, count),
                    3 if !fine && PROBES > 3 => skim::<V, 3>(kernel, &views, at, count),
                    _ => skim::<V, PROBES>(kernel, &views, at, if fine { fine_until.min(count) } else { count }),
                };
            }
            block_end = at + BLOCK;
        }
    }
}

/// What the first probes, one for each of `views`, leave of the offsets from `at` on.
#[inline(always)]
fn test<V: Lanes, const N: usize>(kernel: impl Kernel<V>, views: &[&[u8]; N], at: usize) -> V {
    let (mut left, mut probe) = (V::splat(0xFF), 0);
    while probe < N {
        if let Some(bytes) = V::load(views[probe], at) {
            left = left.and(kernel.probe(probe, bytes));
        }
        probe += 1;
    }
    left
}

/// The first block from `at` on in which the first `N` probes leave anything, or that goes past `end`.
#[inline(always)]
fn skim<V: Lanes, const N: usize>(kernel: impl Kernel<V>, views: &[&[u8]], mut at: usize, end: usize) -> usize {
    let Some(views) = views.first_chunk::<N>().filter(|views| views.iter().all(|view| view.len() >= end)) else {
        return at;
    };
    let stop = end.saturating_sub(BLOCK - 1);
    while at < stop {
        // SAFETY: `at + BLOCK` is at most `end`, and no view is shorter than that.
        let blocks = views.map(|view| unsafe { view.get_unchecked(at..at + BLOCK) });
        let (mut left, mut lane) = (V::splat(0), 0);
        while lane < BLOCK {
            left = left.or(test(kernel, &blocks, lane));
            lane += V::WIDTH;
        }
        if kernel.any(left) {
            break;
        }
        at += BLOCK;
    }
    at
}
