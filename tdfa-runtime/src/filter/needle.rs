//! The things that a prefilter can look for.

use super::{
    hashes::{Hashes, MAX_KEY},
    literal::Literal,
    run::{NO_SPAN, Run},
    teddy::Teddy,
};
use crate::lanes::{Lanes, Native};

/// It can be wrong in one direction only: it may be found where the pattern does not match.
#[derive(Clone, Copy, Debug)]
pub enum Needle<'t> {
    Literal(Literal<'t>),
    Teddy(Teddy<'t>),
    Hashes(Hashes<'t>),
    Run(Run<'t>),
}

/// Gives the start of the first occurrence of one kind of needle.
pub(super) type Finder = fn(&Needle, &[u8], usize) -> Option<usize>;

impl Needle<'_> {
    /// For code that all patterns share. With this passed to it, a program links only the kinds that it has.
    #[inline(always)]
    pub(super) fn finder(&self) -> Finder {
        macro_rules! only {
            ($kind:ident) => {
                |needle, input, from| match needle {
                    Needle::$kind(_) => needle.find(input, from),
                    _ => None,
                }
            };
        }
        match self {
            Self::Literal(_) => only!(Literal),
            Self::Teddy(_) => only!(Teddy),
            Self::Hashes(_) => only!(Hashes),
            Self::Run(_) => only!(Run),
        }
    }

    /// The start of the first occurrence at or after `from`. Little after that is read.
    #[inline(always)]
    pub fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        match self {
            Self::Literal(literal) => literal.find(input, from),
            Self::Teddy(buckets) => buckets.find(input, from),
            Self::Hashes(hashes) => hashes.find(input, from),
            Self::Run(run) => run.find(input, from),
        }
    }

    /// The most bytes that decide whether it occurs at an offset.
    #[inline(always)]
    pub(super) fn reach(&self) -> usize {
        match self {
            Self::Literal(literal) => literal.values.len().max(literal.masked.probes.extent()),
            Self::Teddy(buckets) => buckets.probes.extent(),
            Self::Hashes(_) => MAX_KEY,
            Self::Run(run) => run.shortest.into(),
        }
    }

    /// An offset before which the end of `input` cuts no occurrence short.
    #[inline(always)]
    pub(super) fn first_cut(&self, input: &[u8]) -> usize {
        let most = self.reach().saturating_sub(1);
        if let Self::Literal(Literal { masks: [mask, ..], values: [value, ..], .. }) = self
            && (1..=Native::WIDTH.min(input.len())).contains(&most)
        {
            let firsts = Native::tail(input).or(Native::splat(*mask)).equal(Native::splat(*value));
            return input.len() - most + firsts.until(Native::WIDTH - most);
        }
        input.len().saturating_sub(most)
    }

    /// The start and the end of the first occurrence, though only a literal and a run have an end. All of a run is read.
    #[inline(always)]
    pub fn span(&self, input: &[u8], from: usize) -> Option<[usize; 2]> {
        match self {
            Self::Literal(literal) => literal.find(input, from).map(|at| [at, at + literal.values.len()]),
            Self::Run(run) => Some(run.span(input, from)).filter(|&span| span != NO_SPAN).map(Into::into),
            Self::Teddy(_) | Self::Hashes(_) => self.find(input, from).map(|at| [at, at]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{
        super::{
            literal::Masked,
            probes::{LONG, Probes, Scan},
            teddy::look_up,
        },
        *,
    };
    use crate::lanes::{Width, dispatch};
    use core::array::from_fn;

    const WIDTHS: [Width; 5] = [Width::Byte, Width::Word, Width::Compares, Width::Narrow, Width::Wide];

    fn random() -> impl FnMut() -> u8 {
        let mut seed = 1u32;
        move || {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 24) as u8
        }
    }

    fn literal<'t>(probes: Probes<3>, masks: &'t [u8], values: &'t [u8]) -> Needle<'t> {
        let tests = probes.distances().map(|at| [masks[at as usize], values[at as usize]]);
        Needle::Literal(Literal { masked: Masked { probes, tests }, masks, values })
    }

    /// For a literal, that its probes pass.
    fn find_with(needle: &Needle, most: Width, input: &[u8], from: usize) -> Option<[usize; 2]> {
        match needle {
            Needle::Literal(literal) => {
                dispatch(Scan::<_, LONG>(&literal.masked), most, input, from).map(|at| [at, at])
            }
            Needle::Teddy(buckets) => dispatch(Scan::<_, LONG>(buckets), most, input, from).map(|at| [at, at]),
            Needle::Hashes(_) => needle.span(input, from),
            Needle::Run(run) => Some(dispatch(run, most, input, from)).filter(|&span| span != NO_SPAN).map(Into::into),
        }
    }

    /// By the definition of each kind.
    fn occurs(needle: &Needle, input: &[u8], at: usize) -> Option<[usize; 2]> {
        let byte = |distance: usize| input.get(at + distance).map_or(0, |&byte| byte);
        let (shortest, passes, length) = match *needle {
            Needle::Literal(Literal { masked: Masked { probes, .. }, masks, values }) => {
                (probes.shortest, (0..values.len()).all(|at| byte(at) | masks[at] == values[at]), values.len())
            }
            Needle::Teddy(Teddy { probes, tables }) => {
                let left = (0..4).map(|probe| look_up(&tables[probe], byte(probes.distances()[probe].into())));
                (probes.shortest, left.fold(0xFF, |all, left| all & left) != 0, 0)
            }
            Needle::Hashes(hashes) => {
                let indices = hashes.keys.map(|length| {
                    let bytes = u64::from_le_bytes(from_fn(|at| if at < length.into() { byte(at) } else { 0 }));
                    tdfa_format::filter::hash(bytes, length, hashes.fold, hashes.bits.len())
                });
                (1, indices.iter().any(|index| hashes.bits[index / 8] >> (index % 8) & 1 != 0), 0)
            }
            Needle::Run(Run { class, shortest, longest, ascii }) => {
                let run = || input[at..].iter().take_while(|&&byte| look_up(class, byte) != 0);
                let length = run().take_while(|byte| !ascii || byte.is_ascii()).count();
                (shortest, run().count() >= shortest.into(), length.min(longest))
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
            let (distances, shortest) =
                (from_fn(|_| random() % length), length - random() % 2 * (random() % (length + 1)));
            let probes = Probes::new(distances, 1 + random() % 3, shortest);
            let masks: [u8; 40] = from_fn(|_| [0, 0, 0x20, 0x41, 0xFF][random() as usize % 5]);
            let values: [u8; 40] =
                from_fn(|at| masks[at] | letters[if random() < 40 { random() as usize % 5 } else { 1 }]);
            let tables = from_fn(|_| {
                from_fn(|_| {
                    from_fn(|_| if round % 4 == 1 { random() | (random() & random()) } else { random() & random() })
                })
            });
            let bits: [u8; 16] = from_fn(|_| random() & random() & random() & random());
            let (masks, values, longest) = (&masks[..length.into()], &values[..length.into()], random().into());
            let needle = match round % 4 {
                0 => literal(probes, masks, values),
                1 => {
                    let probes = Probes::new(from_fn(|_| random() % length), 1 + random() % 4, shortest);
                    Needle::Teddy(Teddy { probes, tables: &tables })
                }
                2 => Needle::Hashes(Hashes {
                    bits: &bits,
                    keys: [1 + random() % 8, 1 + length % 8],
                    fold: random() & 0x20,
                }),
                _ => Needle::Run(Run { class: &tables[0], shortest: length.min(32), longest, ascii: random() < 128 }),
            };
            let from = random() as usize % (input.len() + 2);
            let expected = (from..=input.len()).find_map(|at| occurs(&needle, input, at));
            found[round % 4] += expected.is_some() as usize;
            assert_eq!(needle.find(input, from), expected.map(|[start, _]| start));
            assert_eq!(needle.span(input, from), expected, "{needle:?} {input:?} {from}");
            let found = WIDTHS.map(|width| find_with(&needle, width, input, from));
            assert_eq!(found, [found[0]; 5], "{needle:?} {input:?} {from}");
        }
        assert!(found.iter().all(|found| (400..1900).contains(found)), "{found:?}");
    }

    #[test]
    fn a_literal_is_found_at_any_distance_past_near_misses() {
        let probes = Probes::new([2, 0, 5], 2, 6);
        let needle = literal(probes, b"\x20\0\0\0\0\0", b"abcdef");
        for (miss, at) in [b"abc   ", b"abcdxf"].into_iter().flat_map(|miss| (0..2600).map(move |at| (miss, at))) {
            let mut input = [b' '; 2700];
            (0..400).step_by(70).for_each(|at| input[at..][..6].copy_from_slice(miss));
            input[at..][..6].copy_from_slice(b"Abcdef");
            let found = [at + 5, at + 6, input.len()].map(|length| needle.span(&input[..length], 0));
            assert_eq!(found, [None, Some([at, at + 6]), Some([at, at + 6])]);
        }
    }
}
