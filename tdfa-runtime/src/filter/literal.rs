//! Finding one literal, in one case or in both.

use super::probes::{Kernel, LONG, Probes, Scan};
use crate::{
    lanes::{Job, Lanes, Shuffles},
    target::BARE_METAL,
};
use tdfa_format::filter::LITERAL_PROBES as PROBES;

/// Near misses that are closer together than this move a probe.
const CLOSE: usize = 512;

/// Bytes for which `byte | mask == value`.
///
/// What passes the probes is checked in full. Where that keeps failing, the byte at which it does is
/// probed from then on, so no input has the probes pass in vain for one reason again and again.
#[derive(Clone, Copy, Debug)]
pub struct Literal<'t> {
    pub masked: Masked,
    /// One of each for every byte, of which there are at most 256.
    pub masks: &'t [u8],
    pub values: &'t [u8],
}

/// Probes, and the mask and value of each.
#[derive(Clone, Copy, Debug)]
pub struct Masked {
    pub probes: Probes<PROBES>,
    pub tests: [[u8; 2]; PROBES],
}

/// Without `MASKS`, all of them are zero.
#[derive(Clone, Copy)]
struct Vectors<V, const MASKS: bool>([[V; 2]; PROBES]);

impl<V: Lanes, const MASKS: bool> Kernel<V> for Vectors<V, MASKS> {
    #[inline(always)]
    fn probe(&self, probe: usize, bytes: V) -> V {
        (if MASKS { bytes.or(self.0[probe][0]) } else { bytes }).equal(self.0[probe][1])
    }

    #[inline(always)]
    fn any(&self, left: V) -> bool {
        left.any()
    }

    #[inline(always)]
    fn bits(&self, left: V) -> u32 {
        left.bits()
    }
}

impl Masked {
    /// The first candidate at or after `from`.
    #[inline(never)]
    fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        self.probes.find(self, input, from)
    }

    #[inline(never)]
    fn singly(&self, input: &[u8], from: usize) -> Option<usize> {
        self.probes.singly(input, from, |probe, byte| (byte | self.tests[probe][0] == self.tests[probe][1]) as u8)
    }

    #[inline(always)]
    fn vectors<V: Lanes, const MASKS: bool>(&self) -> Vectors<V, MASKS> {
        let [[a, b], [c, d], [e, f]] = self.tests;
        Vectors([[V::splat(a), V::splat(b)], [V::splat(c), V::splat(d)], [V::splat(e), V::splat(f)]])
    }
}

impl<const STAGE: u8> Job for Scan<&Masked, STAGE> {
    type Output = Option<usize>;

    #[inline(always)]
    fn singly(self, input: &[u8], from: usize) -> Option<usize> {
        self.0.singly(input, from)
    }

    #[inline(always)]
    fn comparing<V: Lanes>(self, input: &[u8], from: usize) -> Option<usize> {
        let found = self.0.probes.within::<V, STAGE>(self.0.vectors::<V, true>(), input, from);
        found.map_or_else(|rest| self.singly(input, rest), Some)
    }

    #[inline(always)]
    fn shuffling<V: Shuffles>(self, input: &[u8], from: usize) -> Option<usize> {
        if STAGE == LONG && matches!(self.0.tests, [[0, _], [0, _], [0, _]]) {
            return self.0.probes.shuffling(self, self.0.vectors::<V, false>(), input, from);
        }
        self.0.probes.shuffling(self, self.0.vectors::<V, true>(), input, from)
    }
}

impl Literal<'_> {
    /// The distance, mask and value of the first byte that is wrong for a candidate at `at`.
    #[inline]
    fn mismatch(&self, input: &[u8], at: usize) -> Option<(usize, [u8; 2])> {
        let (rest, length) = (input.get(at..).unwrap_or_default(), self.values.len());
        let word = |bytes: &[u8], at: usize| Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
        let mut done = 0;
        while !BARE_METAL
            && done < length
            && let at = done.min(length.saturating_sub(8))
            && let [Some(bytes), Some(mask), Some(value)] =
                [word(rest, at), word(self.masks, at), word(self.values, at)]
            && bytes | mask == value
        {
            done = at + 8;
        }
        while let (Some(&mask), Some(&value)) = (self.masks.get(done), self.values.get(done)) {
            if rest.get(done).map_or(0, |&byte| byte) | mask != value {
                return Some((done, [mask, value]));
            }
            done += 1;
        }
        None
    }

    /// The first occurrence at or after `from`.
    #[inline(always)]
    pub fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        let candidate = self.masked.find(input, from)?;
        if self.values.len() == 1 { Some(candidate) } else { self.check(input, from, candidate) }
    }

    #[inline(never)]
    fn check(&self, input: &[u8], mut from: usize, mut candidate: usize) -> Option<usize> {
        let mut masked = self.masked;
        while let Some((distance, test)) = self.mismatch(input, candidate) {
            if candidate - from < CLOSE {
                let ([first, second, _], tests) = (masked.probes.distances(), masked.tests);
                let probes = Probes::new([first, distance as u8, second], 2, masked.probes.shortest);
                masked = Masked { probes, tests: [tests[0], test, tests[1]] };
            }
            from = candidate + 1;
            candidate = masked.find(input, from)?;
        }
        Some(candidate)
    }
}
