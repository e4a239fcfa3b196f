//! Testing three bytes at fixed distances from every offset, many offsets at a time.
//!
//! The input is taken to go on with zeros, so a probe may lie past its end.

use crate::engine::lanes::{Lanes, Shuffles, Width};

pub const PROBES: usize = 3;
/// The offsets that the long loops take at a time.
const BLOCK: usize = 64;
/// When the first probes pass in vain twice within `CLOSE` bytes, all three take the next `STRETCH`.
const CLOSE: usize = 4 * BLOCK;
const STRETCH: usize = 32 * BLOCK;

/// Where the probes are. The rarest comes first, and one may be repeated.
#[derive(Clone, Copy, Debug)]
pub struct Probes {
    pub distances: [u8; PROBES],
    /// How many of them, 1 to 3, are expected to pass over most input by themselves.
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

impl Probes {
    /// The greatest distance.
    #[inline(always)]
    fn reach(&self) -> usize {
        let [a, b, c] = self.distances;
        a.max(b).max(c) as usize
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
            let [a, b, c] = self.distances;
            let left = (kernel.probe(0, V::padded(input, at + a as usize)))
                .and(kernel.probe(1, V::padded(input, at + b as usize)))
                .and(kernel.probe(2, V::padded(input, at + c as usize)));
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
        let ([a, b, c], Some(last)) = (self.distances, count.checked_sub(V::WIDTH)) else { return Err(at) };
        // SAFETY: no distance exceeds the reach, and the reach and the count, which is not 0, add up to no
        // more than the length of the input.
        let view = |distance: u8| unsafe { input.get_unchecked(distance as usize..distance as usize + count) };
        let (views, mut fine_until, mut missed) = ([view(a), view(b), view(c)], 0, None);
        // A short input, or a candidate close by, is done with before any long loop is set up.
        let mut block_end = at.saturating_add(BLOCK);
        loop {
            while at < count.min(block_end) {
                let start = at.min(last);
                match kernel.bits(test::<V, PROBES>(kernel, views, start)) >> (at - start) {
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
                at = match self.coarse {
                    _ if at + BLOCK < fine_until => skim::<V, PROBES>(kernel, views, at, fine_until.min(count)),
                    1 => skim::<V, 1>(kernel, views, at, count),
                    2 => skim::<V, 2>(kernel, views, at, count),
                    _ => skim::<V, PROBES>(kernel, views, at, count),
                };
            }
            block_end = at + BLOCK;
        }
    }
}

/// What the first `N` probes leave of the offsets from `at` on.
#[inline(always)]
fn test<V: Lanes, const N: usize>(kernel: impl Kernel<V>, views: [&[u8]; PROBES], at: usize) -> V {
    let (mut left, mut probe) = (V::splat(0xFF), 0);
    while probe < N {
        if let Some(bytes) = V::load(views[probe], at) {
            left = left.and(kernel.probe(probe, bytes));
        }
        probe += 1;
    }
    left
}

/// The first block in `from..to` in which the first `N` probes leave anything, or that is not whole.
#[inline(always)]
fn skim<V: Lanes, const N: usize>(kernel: impl Kernel<V>, views: [&[u8]; PROBES], from: usize, to: usize) -> usize {
    let [a, b, c] = views;
    let (Some(a), Some(b), Some(c)) = (a.get(from..to), b.get(from..to), c.get(from..to)) else { return from };
    let (a, b, c) = (a.as_chunks::<BLOCK>().0, b.as_chunks::<BLOCK>().0, c.as_chunks::<BLOCK>().0);
    let (count, mut block) = (a.len().min(b.len()).min(c.len()), 0);
    while block < count {
        let (mut left, mut lane) = (V::splat(0), 0);
        while lane < BLOCK {
            left = left.or(test::<V, N>(kernel, [&a[block], &b[block], &c[block]], lane));
            lane += V::WIDTH;
        }
        if kernel.any(left) {
            break;
        }
        block += 1;
    }
    from + block * BLOCK
}
