//! Finding one literal, in one case or in both.

use super::probes::{Kernel, PROBES, Probes};
use crate::engine::lanes::{Job, Lanes, Shuffles};

/// Near misses that are closer together than this move a probe.
const CLOSE: usize = 512;

/// Bytes for which `byte | mask == value`.
///
/// What passes the probes is checked in full. Where that keeps failing, the byte at which it does is
/// probed from then on, so no input has the probes pass in vain for one reason again and again.
#[derive(Clone, Copy, Debug)]
pub struct Literal<'t> {
    pub probes: Probes,
    /// One of each for every byte, of which there are at most 256.
    pub masks: &'t [u8],
    pub values: &'t [u8],
}

#[derive(Clone, Copy)]
struct Masks<V>([[V; 2]; PROBES]);

impl<V: Lanes> Kernel<V> for Masks<V> {
    #[inline(always)]
    fn probe(&self, probe: usize, bytes: V) -> V {
        bytes.or(self.0[probe][0]).equal(self.0[probe][1])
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

impl Literal<'_> {
    #[inline(always)]
    fn test(&self, distance: u8) -> [u8; 2] {
        [self.masks, self.values].map(|bytes| bytes.get(distance as usize).map_or(0xFF, |&byte| byte))
    }

    #[inline(always)]
    fn masks<V: Lanes>(&self, probes: &Probes) -> Masks<V> {
        let [[a, b], [c, d], [e, f]] = probes.distances.map(|distance| self.test(distance));
        Masks([[V::splat(a), V::splat(b)], [V::splat(c), V::splat(d)], [V::splat(e), V::splat(f)]])
    }

    #[inline(always)]
    fn probe_singly(&self, probes: &Probes, input: &[u8], at: usize) -> Option<usize> {
        probes.singly(input, at, |probe, byte| {
            let [mask, value] = self.test(probes.distances[probe]);
            (byte | mask == value) as u8
        })
    }

    /// The distance of the first byte that is wrong for a candidate at `at`.
    #[inline(always)]
    fn mismatch(&self, input: &[u8], at: usize) -> Option<usize> {
        let (rest, length) = (input.get(at..).unwrap_or_default(), self.values.len().min(256));
        let word = |bytes: &[u8], at: usize| Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
        let mut done = 0;
        while !cfg!(target_os = "none")
            && done < length
            && let at = done.min(length.saturating_sub(8))
            && let (Some(bytes), Some(mask), Some(value)) =
                (word(rest, at), word(self.masks, at), word(self.values, at))
            && bytes | mask == value
        {
            done = at + 8;
        }
        (done..length).find(|&distance| {
            let [mask, value] = self.test(distance as u8);
            rest.get(distance).map_or(0, |&byte| byte) | mask != value
        })
    }

    /// The first occurrence, given a way to `find` the candidates of some probes.
    #[inline(always)]
    fn find(&self, input: &[u8], mut at: usize, find: impl Fn(&Probes, usize) -> Option<usize>) -> Option<usize> {
        let mut probes = self.probes;
        loop {
            let candidate = find(&probes, at)?;
            let Some(distance) = self.mismatch(input, candidate) else { return Some(candidate) };
            if candidate - at < CLOSE {
                probes.distances = [probes.distances[0], distance as u8, probes.distances[1]];
                probes.coarse = 2;
            }
            at = candidate + 1;
        }
    }
}

impl Job for Literal<'_> {
    type Output = Option<usize>;

    #[inline(never)]
    fn singly(&self, input: &[u8], from: usize) -> Option<usize> {
        self.find(input, from, |probes, at| self.probe_singly(probes, input, at))
    }

    #[inline(always)]
    fn comparing<V: Lanes>(&self, input: &[u8], from: usize) -> Option<usize> {
        self.find(input, from, |probes, at| {
            let found = probes.within(self.masks::<V>(probes), input, at);
            found.map_or_else(|rest| self.probe_singly(probes, input, rest), Some)
        })
    }

    #[inline(always)]
    fn shuffling<V: Shuffles>(&self, input: &[u8], from: usize) -> Option<usize> {
        self.find(
            input,
            from,
            #[inline(always)]
            |probes, at| probes.shuffling(self.masks::<V>(probes), input, at),
        )
    }
}
