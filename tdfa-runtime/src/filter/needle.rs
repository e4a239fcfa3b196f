//! The things that a prefilter can look for.
//!
//! | Needle | Example | Is found by |
//! |---|---|---|
//! | A [`literal`](super::literal), in one case or both | `Holmes` | Comparing three of its bytes by vector |
//! | A few literals or small classes | `Sherlock\|Watson`, `\d;` | [`teddy`](super::teddy), which looks four bytes up by vector |
//! | Many words | 500 names | Looking up their [`hashes`](super::hashes) |
//! | A [`run`](super::run) of one class | `[0-9a-f]{8,}` | Making a bit of each byte, and shifting the bits |

use super::{
    Filters, Prefilter,
    literal::{self, Literal},
};
use crate::{
    lanes::{Lanes, Native},
    target::BARE_METAL,
};

pub type Needle<'t> = tdfa_format::filter::Needle<&'t [u8]>;

pub trait Find {
    /// The start of the first occurrence at or after `from`. Little after that is read.
    fn find(&self, input: &[u8], from: usize) -> Option<usize>;

    /// The most bytes that decide whether it occurs at an offset.
    fn reach(&self) -> usize;
}

/// [`Find::find`] for code that all patterns share. If each passes in its own, a program links only the kinds of needle
/// that it has.
pub type Finder = fn(&Needle, &[u8], usize) -> Option<usize>;

pub const ANY_FINDER: Finder = |needle, input, from| needle.find(input, from);

macro_rules! needles {
    ($($variant:ident),*) => {
        impl Find for Needle<'_> {
            #[inline(always)]
            fn find(&self, input: &[u8], from: usize) -> Option<usize> {
                match self { $(Self::$variant(needle) => needle.find(input, from),)* }
            }

            #[inline(always)]
            fn reach(&self) -> usize {
                match self { $(Self::$variant(needle) => needle.reach(),)* }
            }
        }

        /// The finder for just the kind of needle that the first prefilter has.
        #[inline(always)]
        pub const fn finder(filters: &Filters) -> Finder {
            match &filters.prefilter {
                Some(Prefilter { needle: Needle::Literal(Literal { tests: [0, _], .. }), .. }) if !BARE_METAL => {
                    literal::find_byte
                }
                $(Some(Prefilter { needle: Needle::$variant(_), .. }) => {
                    #[inline(always)]
                    fn find(needle: &Needle, input: &[u8], from: usize) -> Option<usize> {
                        if let Needle::$variant(needle) = needle { needle.find(input, from) } else { None }
                    }
                    find
                })*
                None => |_, _, _| None,
            }
        }
    };
}

needles!(Literal, Teddy, Hashes, Run);

/// The first offset at which the end of `input` may have cut an occurrence short.
#[inline(always)]
pub(crate) fn first_cut(needle: &Needle, input: &[u8]) -> usize {
    let most = needle.reach().saturating_sub(1);
    if let Needle::Literal(literal) = needle
        && let ([mask, ..], [value, ..]) = (literal.masks(), literal.values())
        && (1..=Native::WIDTH.min(input.len())).contains(&most)
    {
        // A literal that is cut short still has its first byte.
        let firsts = Native::tail(input).or(Native::splat(*mask)).equal(Native::splat(*value));
        return input.len() - most + firsts.until(Native::WIDTH - most);
    }
    input.len().saturating_sub(most)
}

#[cfg(test)]
mod tests {
    use super::{
        super::{
            hashes::Hashes,
            literal::Byte,
            probes::{LONG, Scan},
            run::{self, NO_SPAN},
            teddy::Teddy,
        },
        *,
    };
    use crate::lanes::{Nibbles, Width, dispatch};
    use core::array::from_fn;
    use tdfa_format::{
        filter::{ClassRun, Literal, ProbedBytes, Probes},
        lanes::look_up,
    };

    const WIDTHS: [Width; 5] = [Width::Byte, Width::Word, Width::Compares, Width::Narrow, Width::Wide];

    fn random() -> impl FnMut() -> u8 {
        let mut seed = 1u32;
        move || {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 24) as u8
        }
    }

    fn literal(probes: Probes<3>, tests: &[u8]) -> Needle<'_> {
        let at_probes = probes.distances().map(|at| [tests[at as usize], tests[tests.len() / 2 + at as usize]]);
        Needle::Literal(Literal { probed: ProbedBytes { probes, tests: at_probes }, tests })
    }

    /// The start and the end of the first occurrence, though only a literal and a run have an end.
    fn span(needle: &Needle, input: &[u8], from: usize) -> Option<[usize; 2]> {
        match needle {
            Needle::Literal(literal) => literal.find(input, from).map(|at| [at, at + literal.length()]),
            Needle::Run(run) => Some(run::span(run, input, from)).filter(|&span| span != NO_SPAN).map(Into::into),
            _ => needle.find(input, from).map(|at| [at, at]),
        }
    }

    /// For a literal, that its probes pass.
    fn find_with(needle: &Needle, most: Width, input: &[u8], from: usize) -> Option<[usize; 2]> {
        match needle {
            Needle::Literal(literal) => {
                dispatch(Scan::<_, LONG>(&literal.probed), most, input, from).map(|at| [at, at])
            }
            Needle::Teddy(teddy) => dispatch(Scan::<_, LONG>(teddy), most, input, from).map(|at| [at, at]),
            Needle::Hashes(_) => span(needle, input, from),
            Needle::Run(run) => Some(dispatch(run, most, input, from)).filter(|&span| span != NO_SPAN).map(Into::into),
        }
    }

    /// By the definition of each kind.
    fn occurs(needle: &Needle, input: &[u8], at: usize) -> Option<[usize; 2]> {
        let byte = |distance: usize| input.get(at + distance).map_or(0, |&byte| byte);
        let (shortest, passes, length) = match *needle {
            Needle::Literal(literal) => {
                let (probes, masks, values) = (literal.probed.probes, literal.masks(), literal.values());
                (probes.shortest, (0..values.len()).all(|at| byte(at) | masks[at] == values[at]), values.len())
            }
            Needle::Teddy(Teddy { probes, tables, .. }) => {
                let left = (0..4).map(|probe| {
                    look_up(&tables.as_chunks().0.as_chunks().0[probe], byte(probes.distances()[probe].into()))
                });
                (probes.shortest, left.fold(0xFF, |all, left| all & left) != 0, 0)
            }
            Needle::Hashes(hashes) => {
                let indices = hashes.keys.map(|length| {
                    let bytes = u64::from_le_bytes(from_fn(|at| if at < length.into() { byte(at) } else { 0 }));
                    tdfa_format::filter::hash(bytes, length, hashes.fold, hashes.bits.len())
                });
                (1, indices.iter().any(|index| hashes.bits[index / 8] >> (index % 8) & 1 != 0), 0)
            }
            Needle::Run(ClassRun { class, shortest, longest, ascii }) => {
                let run = || input[at..].iter().take_while(|&&byte| look_up(&class, byte) != 0);
                let length = run().take_while(|byte| !ascii || byte.is_ascii()).count();
                (shortest, run().count() >= shortest.into(), length.min(longest as usize))
            }
        };
        (passes && at + shortest as usize <= input.len()).then_some([at, at + length])
    }

    #[test]
    fn every_width_finds_the_first_occurrence() {
        let (mut random, mut found) = (random(), [0; 4]);
        for round in 0..8000 {
            let letters: [u8; 5] = [0, random(), random(), random(), random()];
            let rarity = 1 << (random() % 8);
            let input: [u8; 500] = from_fn(|_| letters[if random() % rarity == 0 { random() as usize % 5 } else { 1 }]);
            let input = &input[..random() as usize * 500 / 255];
            let length = 1 + random() % [3, 6, 40][round / 4 % 3];
            let distance = |probe| if length <= 3 { probe as u8 } else { random() } % length;
            let (distances, shortest) = (from_fn(distance), length - random() % 2 * (random() % (length + 1)));
            let probes = Probes::new(distances, shortest);
            let masks: [u8; 40] = from_fn(|_| [0, 0, 0x20, 0x41, 0xFF][random() as usize % 5]);
            let values: [u8; 40] =
                from_fn(|at| masks[at] | letters[if random() < 40 { random() as usize % 5 } else { 1 }]);
            let tables: [Nibbles; 4] = from_fn(|_| {
                from_fn(|_| {
                    from_fn(|_| if round % 4 == 1 { random() | (random() & random()) } else { random() & random() })
                })
            });
            let bits: [u8; 16] = from_fn(|_| random() & random() & random() & random());
            let (tests, longest) = (
                from_fn::<_, 80, _>(|at| [masks, values][at / length as usize % 2][at % length as usize]),
                random().into(),
            );
            let needle = match round % 4 {
                0 => literal(probes, &tests[..2 * length as usize]),
                1 => {
                    let probes = Probes::new(from_fn(|_| random() % length), shortest);
                    Needle::Teddy(Teddy {
                        probes,
                        is_sharp: random() < 128,
                        tables: tables.as_flattened().as_flattened(),
                    })
                }
                2 => Needle::Hashes(Hashes {
                    bits: &bits,
                    keys: [1 + random() % 8, 1 + length % 8],
                    fold: random() & 0x20,
                }),
                _ => {
                    Needle::Run(ClassRun { class: tables[0], shortest: length.min(32), longest, ascii: random() < 128 })
                }
            };
            let from = random() as usize % (input.len() + 2);
            let expected = (from..=input.len()).find_map(|at| occurs(&needle, input, at));
            found[round % 4] += expected.is_some() as usize;
            assert_eq!(needle.find(input, from), expected.map(|[start, _]| start));
            assert_eq!(span(&needle, input, from), expected, "{needle:?} {input:?} {from}");
            let found = WIDTHS.map(|width| find_with(&needle, width, input, from));
            assert_eq!(found, [found[0]; 5], "{needle:?} {input:?} {from}");
        }
        assert!(found.iter().all(|found| (400..1900).contains(found)), "{found:?}");
    }

    #[test]
    fn a_literal_is_found_at_any_distance_past_near_misses() {
        let probes = Probes::new([2, 0, 5], 6);
        let needle = literal(probes, b"\x20\0\0\0\0\0abcdef");
        for (miss, at) in [b"abc   ", b"abcdxf"].into_iter().flat_map(|miss| (0..2600).map(move |at| (miss, at))) {
            let mut input = [b' '; 2700];
            (0..400).step_by(70).for_each(|at| input[at..][..6].copy_from_slice(miss));
            input[at..][..6].copy_from_slice(b"Abcdef");
            let found = [at + 5, at + 6, input.len()].map(|length| span(&needle, &input[..length], 0));
            assert_eq!(found, [None, Some([at, at + 6]), Some([at, at + 6])]);
        }
    }

    #[test]
    fn one_byte_is_found_at_any_distance_with_every_width() {
        for (at, length) in (0..2700).flat_map(|at| [at, at + 1, 2700].map(|length| (at, length))) {
            let mut input = [b' '; 2700];
            (input[0], input[at]) = (b'@', b'@');
            let expected = Some(at).filter(|&at| at < length);
            let found =
                WIDTHS.map(|width| dispatch(Scan::<_, LONG>(Byte([b'@', 1])), width, &input[..length], at.min(1)));
            assert_eq!(found, [expected; 5], "{at} {length}");
        }
    }
}
