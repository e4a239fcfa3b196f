//! Tests a few bytes at fixed distances from every offset, many offsets at a time. Literals and Teddy share this loop.
//!
//! With probes at the distances 0 and 3, one vector is loaded at an offset and one three bytes later. Each is tested
//! for its own byte, and a lane that passes in both is a candidate. In long input the rarest probe runs ahead
//! alone, and the others look only at the blocks in which it passes. If it keeps stopping in vain, the next joins it.
//!
//! The input is taken to go on with zeros, so a probe may lie past its end.

use crate::lanes::{Job, Lanes, Shuffles, Width, dispatch};
use tdfa_format::filter::Probes;

/// The vectors that the loops for long input take at a time.
const BLOCK: usize = 4;
/// After one probe has passed over so many bytes, the widest vectors take larger blocks.
const FAR: usize = 1024;
const LARGE_BLOCK: usize = 16;
/// A block at which the probes that run ahead stop in vain takes as long as one more probe does for so many bytes.
const STOP_BYTES: usize = 1024;
/// For less input than this, such as a line, those loops are not worth setting up.
const LINE: usize = 320;
/// So many offsets are tested sooner one by one than with a padded vector.
const FEW: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Prober<'p, const PROBES: usize>(pub &'p Probes<PROBES>);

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

    /// Whether the first two probes are expected to leave so little that the others should wait for their result.
    #[inline(always)]
    fn is_sharp(&self) -> bool {
        false
    }
}

/// The search for the first candidate of some probes. Each `STAGE` is compiled by itself, so that none pays
/// for setting up another.
#[derive(Clone, Copy)]
pub struct Scan<T, const STAGE: u8>(pub T);

/// Whole vectors of a short input, the same with loops for a long one, and the last few offsets.
pub const SHORT: u8 = 0;
pub const LONG: u8 = 1;
pub const EDGE: u8 = 2;

impl<const PROBES: usize> Prober<'_, PROBES> {
    /// Runs the scan of `test`, which has these probes, that suits the input.
    #[inline(always)]
    pub(super) fn find<T: Copy>(&self, test: T, input: &[u8], from: usize) -> Option<usize>
    where
        Scan<T, SHORT>: Job<Output = Option<usize>>,
        Scan<T, LONG>: Job<Output = Option<usize>>,
    {
        if input.len().wrapping_sub(from) >= LINE {
            return dispatch(Scan::<_, LONG>(test), Width::Wide, input, from);
        }
        dispatch(Scan::<_, SHORT>(test), Width::to_fill(input.len().saturating_sub(self.0.reach())), input, from)
    }

    /// The end of the offsets at which a candidate can be.
    #[inline(always)]
    fn end(&self, input: &[u8]) -> usize {
        (input.len() + 1).saturating_sub(self.0.shortest as usize)
    }

    /// The first offset from `at` on at which `test` leaves some bit of each probe's byte.
    #[inline(always)]
    pub(super) fn singly(&self, input: &[u8], mut at: usize, test: impl Fn(usize, u8) -> u8) -> Option<usize> {
        while at < self.end(input) {
            let (mut left, mut probe) = (0xFF, 0);
            while left != 0 && probe < PROBES {
                left &= test(probe, input.get(at + self.0.distances()[probe] as usize).map_or(0, |&byte| byte));
                probe += 1;
            }
            if left != 0 {
                return Some(at);
            }
            at += 1;
        }
        None
    }

    /// The same with vectors.
    #[inline(always)]
    pub(super) fn shuffling<V: Shuffles, T: Copy, const STAGE: u8>(
        &self,
        scan: Scan<T, STAGE>,
        kernel: impl Kernel<V>,
        input: &[u8],
        from: usize,
    ) -> Option<usize>
    where
        Scan<T, EDGE>: Job<Output = Option<usize>>,
    {
        if STAGE == EDGE {
            return self.padded(kernel, input, from);
        }
        match self.within::<V, STAGE>(kernel, input, from) {
            Ok(found) => Some(found),
            Err(rest) if rest >= self.end(input) => None,
            Err(rest) if self.end(input) - rest <= FEW => Scan::<T, EDGE>(scan.0).singly(input, rest),
            Err(rest) => dispatch(Scan::<T, EDGE>(scan.0), Width::Narrow, input, rest),
        }
    }

    #[inline(always)]
    fn padded<V: Shuffles>(&self, kernel: impl Kernel<V>, input: &[u8], mut at: usize) -> Option<usize> {
        while at < self.end(input) {
            let (mut left, mut probe) = (V::splat(0xFF), 0);
            while probe < PROBES {
                left = left.and(kernel.probe(probe, V::padded(input, at + self.0.distances()[probe] as usize)));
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
    pub(super) fn within<V: Lanes, const STAGE: u8>(
        &self,
        kernel: impl Kernel<V>,
        input: &[u8],
        mut at: usize,
    ) -> Result<usize, usize> {
        let count = input.len().saturating_sub(self.0.reach()).min(self.end(input));
        let Some(last) = count.checked_sub(V::WIDTH) else { return Err(at) };
        let (mut stopped, mut ahead, mut fuel) = (0, 1, STOP_BYTES);
        while at < last.saturating_sub(V::WIDTH) {
            // SAFETY: neither vector is after `last`, which leaves a vector and the reach before the end.
            if let Some(bits) = unsafe { self.pair(kernel, input, [at, at + V::WIDTH]) } {
                return Ok(at + bits.trailing_zeros() as usize);
            }
            at += 2 * V::WIDTH;
            // Before it skims again, this loop must finish the block at which the last skim stopped.
            if STAGE == LONG && !V::IS_SPARE && at >= stopped && count - at >= BLOCK * V::WIDTH {
                // Loads that do not straddle cache lines are faster.
                let from = at - input.as_ptr().addr().wrapping_add(at + self.0.distances()[0] as usize) % V::WIDTH;
                // SAFETY: `count` leaves the reach before the end.
                at = unsafe {
                    match ahead {
                        _ if PROBES == 1 || ahead == 1 => self.skim_far::<V>(kernel, input, from, count),
                        2 => self.skim::<V, 2, BLOCK>(kernel, input, from, count),
                        3 if PROBES > 3 => self.skim::<V, 3, BLOCK>(kernel, input, from, count),
                        _ => self.skim::<V, PROBES, BLOCK>(kernel, input, from, count),
                    }
                };
                (stopped, ahead, fuel) = match (fuel + (at - from)).checked_sub(STOP_BYTES) {
                    Some(left) => (at + BLOCK * V::WIDTH, ahead, left.min(8 * STOP_BYTES)),
                    None => (at + BLOCK * V::WIDTH, ahead + 1, STOP_BYTES),
                };
            }
        }
        if at >= count {
            return Err(at);
        }
        // Near the end of the input the loads overlap what has been tested.
        let first = at.min(last);
        // SAFETY: as above.
        match unsafe { self.pair(kernel, input, [first, last]) }.map_or(0, |bits| bits >> (at - first)) {
            0 => Err(count),
            bits => Ok(at + bits.trailing_zeros() as usize),
        }
    }

    /// A bit for each offset from `first` on that passes all probes, if there is any in the vector there or in that at
    /// `second`, which is at most a vector later.
    ///
    /// Requires of both what [`test`](Self::test) does.
    #[inline(always)]
    unsafe fn pair<V: Lanes>(&self, kernel: impl Kernel<V>, input: &[u8], [first, second]: [usize; 2]) -> Option<u64> {
        if kernel.is_sharp() {
            // SAFETY: by the caller's promise.
            let left = unsafe { self.test::<V, 2>(kernel, input, first).or(self.test::<V, 2>(kernel, input, second)) };
            if !kernel.any(left) {
                return None;
            }
        }
        // SAFETY: by the caller's promise.
        let (one, two) =
            unsafe { (self.test::<V, PROBES>(kernel, input, first), self.test::<V, PROBES>(kernel, input, second)) };
        if !kernel.any(one.or(two)) {
            return None;
        }
        Some(kernel.bits(one) as u64 | (kernel.bits(two) as u64) << (second - first))
    }

    /// What the first `N` probes leave of the offsets from `at` on.
    ///
    /// Requires that `at`, the width of `V` and the reach add up to no more than the length of the input.
    #[inline(always)]
    unsafe fn test<V: Lanes, const N: usize>(&self, kernel: impl Kernel<V>, input: &[u8], at: usize) -> V {
        let (mut left, mut probe) = (V::splat(0xFF), 0);
        while probe < N && probe < PROBES {
            // SAFETY: no distance exceeds the reach, so by the caller's promise the vector is in bounds.
            let bytes = unsafe { V::read(input.as_ptr().add(at).add(self.0.distances()[probe] as usize)) };
            left = left.and(kernel.probe(probe, bytes));
            probe += 1;
        }
        left
    }

    /// [`skim`](Self::skim) for one probe, which requires the same.
    #[inline(always)]
    unsafe fn skim_far<V: Lanes>(&self, kernel: impl Kernel<V>, input: &[u8], from: usize, end: usize) -> usize {
        // SAFETY: no skim goes past `end`.
        unsafe {
            let at =
                self.skim::<V, 1, BLOCK>(kernel, input, from, if V::WIDTH < 32 { end } else { end.min(from + FAR) });
            if at - from < FAR || V::WIDTH < 32 {
                return at;
            }
            self.skim::<V, 1, BLOCK>(kernel, input, self.skim::<V, 1, LARGE_BLOCK>(kernel, input, at, end), end)
        }
    }

    /// The first block from `at` on in which the first `N` probes leave anything, or that goes past `end`.
    ///
    /// Requires that `end` and the reach add up to no more than the length of the input.
    #[inline(always)]
    unsafe fn skim<V: Lanes, const N: usize, const VECTORS: usize>(
        &self,
        kernel: impl Kernel<V>,
        input: &[u8],
        mut at: usize,
        end: usize,
    ) -> usize {
        let bytes = VECTORS * V::WIDTH;
        let stop = end.saturating_sub(bytes - 1);
        while at < stop {
            let (mut left, mut lane) = (V::splat(0), 0);
            while lane < bytes {
                // SAFETY: the vector lies in the block, which ends no later than `end`.
                left = left.or(unsafe { self.test::<V, N>(kernel, input, at + lane) });
                lane += V::WIDTH;
            }
            if kernel.any(left) {
                break;
            }
            at += bytes;
        }
        at
    }
}
