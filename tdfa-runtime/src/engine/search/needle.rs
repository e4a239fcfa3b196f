//! Finding the offsets at which a few chosen bytes look right.
//!
//! A needle probes up to three bytes at fixed distances. It can be wrong in one direction only: it
//! may report an offset where the pattern does not match.

pub const PROBES: usize = 3;
/// A call of memchr costs more than looking at this many bytes.
#[cfg(feature = "std")]
const SHORT: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct Needle<'t> {
    /// The distance of each probe from the candidate. A probe may be repeated.
    pub distances: [u8; PROBES],
    pub test: Test<'t>,
}

#[derive(Clone, Copy, Debug)]
pub enum Test<'t> {
    /// `byte | mask == value` for each `[mask, value]`: one literal, in one case or in both. The
    /// rarest probe comes first.
    Masked([[u8; 2]; PROBES]),
    /// Up to eight alternatives, a bit for each. A probe has 16 bytes for the low nibble and 16
    /// for the high one, and a candidate has some bit set in all six look-ups.
    Nibbles(&'t [u8; 32 * PROBES]),
}

/// The ways to run a search. For one that the processor lacks, the best that it has is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Portable,
    Sse2,
    Ssse3,
    Avx2,
}

impl Needle<'_> {
    /// The greatest distance.
    #[inline(always)]
    pub fn reach(&self) -> usize {
        let [a, b, c] = self.distances;
        a.max(b).max(c) as usize
    }

    /// The first candidate at or after `from`.
    #[inline(always)]
    pub fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        self.find_by(Way::Avx2, input, from)
    }

    #[inline(always)]
    pub fn find_by(&self, way: Way, input: &[u8], from: usize) -> Option<usize> {
        match way {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Way::Sse2 | Way::Ssse3 | Way::Avx2 => super::x86::find(self, way, input, from),
            _ => self.find_portably(input, from),
        }
    }

    #[inline(always)]
    fn fits(&self, input: &[u8], at: usize) -> Option<bool> {
        let mut alternatives = 0xFF;
        for probe in 0..PROBES {
            let byte = *input.get(at + self.distances[probe] as usize)?;
            alternatives &= match self.test {
                Test::Masked(tests) => (byte | tests[probe][0] == tests[probe][1]) as u8,
                Test::Nibbles(table) => {
                    table[32 * probe + byte as usize % 16] & table[32 * probe + 16 + byte as usize / 16]
                }
            };
            if alternatives == 0 {
                return Some(false);
            }
        }
        Some(true)
    }

    #[inline(never)]
    pub(super) fn find_portably(&self, input: &[u8], mut at: usize) -> Option<usize> {
        while at < input.len() {
            // memchr brings vector code to the processors for which this crate has none.
            #[cfg(feature = "std")]
            if let Test::Masked([[mask, value], ..]) = self.test
                && mask.count_ones() <= 1
                && input.len() - at > SHORT
            {
                let rest = input.get(at + self.distances[0] as usize..)?;
                at += memchr::memchr2(value, value & !mask, rest)?;
            }
            if self.fits(input, at)? {
                return Some(at);
            }
            at += 1;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_finds_the_first_candidate() {
        let mut seed = 1u32;
        let mut random = move || {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 24) as u8
        };
        let mut found = 0;
        for round in 0..4000 {
            let letters: [u8; 5] = core::array::from_fn(|_| random());
            let input: [u8; 300] = core::array::from_fn(|_| letters[random() as usize % 5]);
            let input = &input[..round % 300];
            let table = core::array::from_fn(|_| random() & random());
            let masked = [0, 1, 2].map(|probe| {
                let mask = [0, 0, 0x20, 0x41][random() as usize % 4];
                [mask, letters[probe] | mask]
            });
            let test = if round % 2 == 0 { Test::Masked(masked) } else { Test::Nibbles(&table) };
            let needle = Needle { distances: [0; 3].map(|_| random() % 20), test };
            let from = random() as usize % (input.len() + 2);
            let expected = (from..input.len()).find(|&at| needle.fits(input, at) == Some(true));
            found += expected.is_some() as usize;
            for way in [Way::Portable, Way::Sse2, Way::Ssse3, Way::Avx2] {
                assert_eq!(needle.find_by(way, input, from), expected, "{way:?} {needle:?} {input:?} {from}");
            }
        }
        assert!(found > 500);
    }

    #[test]
    fn a_candidate_is_found_at_any_distance_past_a_near_miss() {
        let needle = Needle { distances: [2, 0, 5], test: Test::Masked([[0, b'c'], [0x20, b'a'], [0, b'f']]) };
        for (miss, at) in [0, 2045, 2100].into_iter().flat_map(|miss| (0..4300).map(move |at| (miss, at))) {
            let mut input = [b' '; 4400];
            input[miss..][..3].copy_from_slice(b"abc");
            input[at..][..6].copy_from_slice(b"Abcdef");
            for way in [Way::Sse2, Way::Avx2] {
                let lengths = [at + 5, at + 6, input.len()];
                assert_eq!(lengths.map(|length| needle.find_by(way, &input[..length], 0)), [None, Some(at), Some(at)]);
            }
        }
    }
}
