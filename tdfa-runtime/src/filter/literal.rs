//! Finds one literal, in one case or in both.
//!
//! Vectors compare three of its bytes, the [probes](super::probes), at many offsets at once. For `Holmes` those are the
//! `H`, the `m` and the `l`, which the compiler takes to be the rarest. An offset that passes is then compared in full,
//! unless the probes were all of the literal.
//!
//! The compiler's guess can be wrong: a text about `Holmen` passes the probes again and again, and always fails at the
//! `s`. So after a near miss that comes soon, the byte at which it failed becomes a probe.
//!
//! A literal of one byte, such as the `@` of `\w+@\w+`, needs just one probe, and has a shorter search of its own.

use super::{
    needle::{Find, Needle},
    probes::{Kernel, LONG, Prober, Scan},
};
use crate::lanes::{Job, Lanes, Native, Shuffles};
use tdfa_format::filter::{LITERAL_PROBES as PROBES, ProbedBytes, Probes};

pub type Literal<'t> = tdfa_format::filter::Literal<&'t [u8]>;

/// A near miss within this many bytes of the one before, or of the start, moves a probe.
const CLOSE: usize = 512;

/// The masks of the first `PLAIN` probes are zero.
#[derive(Clone, Copy)]
struct Vectors<V, const PLAIN: usize>([[V; 2]; PROBES]);

impl<V: Lanes, const PLAIN: usize> Kernel<V> for Vectors<V, PLAIN> {
    #[inline(always)]
    fn probe(&self, probe: usize, bytes: V) -> V {
        (if probe < PLAIN { bytes } else { bytes.or(self.0[probe][0]) }).equal(self.0[probe][1])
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

/// The first offset at or after `from` that passes the probes.
#[inline(never)]
fn candidate(probed: &ProbedBytes, input: &[u8], from: usize) -> Option<usize> {
    Prober(&probed.probes).find(probed, input, from)
}

#[inline(never)]
fn singly(ProbedBytes { probes, tests }: &ProbedBytes, input: &[u8], from: usize) -> Option<usize> {
    Prober(probes).singly(input, from, |probe, byte| (byte | tests[probe][0] == tests[probe][1]) as u8)
}

#[inline(always)]
fn vectors<V: Lanes, const PLAIN: usize>(probed: &ProbedBytes) -> Vectors<V, PLAIN> {
    let [[a, b], [c, d], [e, f]] = probed.tests;
    Vectors([[V::splat(a), V::splat(b)], [V::splat(c), V::splat(d)], [V::splat(e), V::splat(f)]])
}

impl<const STAGE: u8> Job for Scan<&ProbedBytes, STAGE> {
    type Output = Option<usize>;

    #[inline(always)]
    fn singly(self, input: &[u8], from: usize) -> Option<usize> {
        singly(self.0, input, from)
    }

    #[inline(always)]
    fn comparing<V: Lanes>(self, input: &[u8], from: usize) -> Option<usize> {
        let found = Prober(&self.0.probes).within::<V, STAGE>(vectors::<V, 0>(self.0), input, from);
        found.map_or_else(|rest| self.singly(input, rest), Some)
    }

    #[inline(always)]
    fn shuffling<V: Shuffles>(self, input: &[u8], from: usize) -> Option<usize> {
        if STAGE == LONG && matches!(self.0.tests, [[0, _], ..]) {
            return Prober(&self.0.probes).shuffling(self, vectors::<V, 1>(self.0), input, from);
        }
        Prober(&self.0.probes).shuffling(self, vectors::<V, 0>(self.0), input, from)
    }
}

/// A literal of one byte, which needs only one probe. It has that byte, and the fewest bytes of a candidate.
#[derive(Clone, Copy)]
pub(super) struct Byte(pub [u8; 2]);

impl Byte {
    #[inline(always)]
    fn probes(self) -> Probes<1> {
        Probes::new([0], self.0[1])
    }

    #[inline(always)]
    fn vectors<V: Lanes>(self) -> Vectors<V, PROBES> {
        Vectors([[V::splat(0), V::splat(self.0[0])]; PROBES])
    }
}

/// The [`Finder`](super::needle::Finder) for a literal of one byte with no mask.
#[inline(never)]
pub(super) fn find_byte(needle: &Needle, input: &[u8], from: usize) -> Option<usize> {
    let Needle::Literal(Literal { probed, .. }) = needle else { return None };
    let byte = Byte([probed.tests[0][1], probed.probes.shortest]);
    Prober(&byte.probes()).find(byte, input, from)
}

impl<const STAGE: u8> Job for Scan<Byte, STAGE> {
    type Output = Option<usize>;

    #[inline(never)]
    fn singly(self, input: &[u8], from: usize) -> Option<usize> {
        let Byte([value, _]) = self.0;
        Prober(&self.0.probes()).singly(input, from, |_, byte| (byte == value) as u8)
    }

    #[inline(always)]
    fn comparing<V: Lanes>(self, input: &[u8], from: usize) -> Option<usize> {
        let found = Prober(&self.0.probes()).within::<V, STAGE>(self.0.vectors(), input, from);
        found.map_or_else(|rest| self.singly(input, rest), Some)
    }

    #[inline(always)]
    fn shuffling<V: Shuffles>(self, input: &[u8], from: usize) -> Option<usize> {
        Prober(&self.0.probes()).shuffling(self, self.0.vectors::<V>(), input, from)
    }
}

/// The distance, mask and value of the first byte that is wrong for a candidate at `at`.
#[inline]
fn mismatch(literal: &Literal, input: &[u8], at: usize) -> Option<(usize, [u8; 2])> {
    let (masks, values) = (literal.masks(), literal.values());
    let (rest, mut done) = (input.get(at..).unwrap_or_default(), 0);
    let word = |bytes: &[u8], at: usize| Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    // Eight bytes at a time, where the processor has registers for them. The last eight may overlap those before.
    while Native::WIDTH >= 8
        && done < values.len()
        && let at = done.min(values.len().saturating_sub(8))
        && let [Some(bytes), Some(mask), Some(value)] = [word(rest, at), word(masks, at), word(values, at)]
        && bytes | mask == value
    {
        done = at + 8;
    }
    while let (Some(&mask), Some(&value)) = (masks.get(done), values.get(done)) {
        if rest.get(done).map_or(0, |&byte| byte) | mask != value {
            return Some((done, [mask, value]));
        }
        done += 1;
    }
    None
}

/// The first occurrence from the candidate `at` on, which a search from `from` has found.
#[inline(never)]
fn verify(literal: &Literal, input: &[u8], mut from: usize, mut at: usize) -> Option<usize> {
    let mut probed = literal.probed;
    while let Some((distance, test)) = mismatch(literal, input, at) {
        if at - from < CLOSE {
            let (&[first, second, _], tests) = (probed.probes.distances(), probed.tests);
            let probes = Probes::new([first, distance as u8, second], probed.probes.shortest);
            probed = ProbedBytes { probes, tests: [tests[0], test, tests[1]] };
        }
        from = at + 1;
        at = candidate(&probed, input, from)?;
    }
    Some(at)
}

impl Find for Literal<'_> {
    #[inline(always)]
    fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        let at = candidate(&self.probed, input, from)?;
        if self.length() <= PROBES { Some(at) } else { verify(self, input, from, at) }
    }

    #[inline(always)]
    fn reach(&self) -> usize {
        self.length().max(self.probed.probes.extent())
    }
}
