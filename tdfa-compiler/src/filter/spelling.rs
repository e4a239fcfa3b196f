//! Spells sets of symbols as bytes, and estimates how often each byte occurs in the input.
//!
//! A prefilter should test the rarest bytes of a pattern, but which are rare depends on the language. Whoever searches
//! for `Шерлок` has Russian text, in which every letter starts with `D0` or `D1`, so those two bytes are useless to
//! test. The estimate therefore assumes that the input is in the scripts that the pattern names. It only ranks choices;
//! no answer depends on it.

use crate::{
    expression::{Expression, Kind, LENGTHS, SetId, Sets, encode},
    support::ByteSet,
};
use std::{cell::OnceCell, ops::RangeInclusive};

/// A larger set of characters is described by its first bytes alone.
const MAX_SPELLED: u32 = 80;

/// The symbols of a set that have one encoded length.
#[derive(Clone, Debug)]
pub struct Spelling {
    /// For each position, the bytes that can stand there, and their estimated share of the input.
    pub bytes: Vec<(ByteSet, f64)>,
    /// Whether there are so many characters that only the first byte is narrowed down. The others may then be any
    /// continuation byte.
    pub vague: bool,
    /// Whether every combination of those bytes is a symbol of the set.
    pub exact: bool,
}

pub struct Spellings<'p> {
    pub sets: &'p Sets,
    /// The spellings of each set, when it is read as bytes and when it is read as characters.
    known: Vec<[OnceCell<Vec<Spelling>>; 2]>,
    /// The estimated share of the input that each byte has.
    shares: [f64; 256],
}

fn clip(ranges: &[[u32; 2]], [low, high]: [u32; 2]) -> Vec<RangeInclusive<u32>> {
    let inside = ranges.partition_point(|range| range[1] < low)..ranges.partition_point(|range| range[0] <= high);
    ranges[inside].iter().map(|range| range[0].max(low)..=range[1].min(high)).collect()
}

/// The share of the input that a byte has, unless it belongs to the pattern's script.
fn share(byte: u8) -> f64 {
    match byte {
        // Prose has few of these, but whoever searches for them has logs or code.
        b'/' | b':' | b'-' | b'_' | b'=' | b';' | b'(' | b')' | b'"' => 0.015,
        b'0'..=b'9' => 0.0075,
        ..0x80 => ByteSet::share(byte),
        0x80..0xC0 => 0.008,
        0xC0.. => 0.0005,
    }
}

/// The shares that the first byte of `point`, a middle one and the last have in text of its script.
fn shares(point: u32) -> [f64; 3] {
    let [first, middle, last] = match point {
        // Accented Latin letters, and symbols.
        ..0x250 | 0x2000..0x3000 | 0x1_0000.. => [0.04, 0.02, 0.015],
        // Alphabets of two bytes, and of three.
        0x250..0x800 => [0.3, 0.0, 0.03],
        0x800..0x2000 | 0x3000..0x3400 => [0.25, 0.2, 0.02],
        // Ideographs and syllables.
        _ => [0.06, 0.012, 0.01],
    };
    [first, middle, if char::from_u32(point).is_some_and(char::is_uppercase) { 0.0 } else { last }]
}

impl<'p> Spellings<'p> {
    pub fn new(sets: &'p Sets, text: bool) -> Self {
        let shares = std::array::from_fn(|byte| share(byte as u8));
        let mut spellings = Self { sets, known: vec![Default::default(); sets.count()], shares };
        // A set that has ASCII too, such as `\w`, says nothing of the script.
        for ranges in (0..sets.count()).map(|set| sets.get(SetId::new(set))) {
            let Some(&[first, _]) = ranges.first().filter(|range| range[0] >= 0x80) else { continue };
            let own = clip(ranges, LENGTHS[LENGTHS.partition_point(|length| length[1] < first)]);
            let count = own.iter().map(|range| range.end() - range.start() + 1).sum::<u32>();
            for point in own.into_iter().flatten().step_by(count.div_ceil(MAX_SPELLED) as usize) {
                spellings.expect(point, text);
            }
        }
        spellings
    }

    fn expect(&mut self, point: u32, text: bool) {
        let mut raise = |byte: u8, share: f64| {
            let known = &mut self.shares[byte as usize];
            *known = known.max(share);
        };
        if !text && point < 0x100 {
            return raise(point as u8, if point < 0xC0 { 0.02 } else { 0.1 });
        }
        let (bytes, shares) = (encode(point, true), shares(point));
        for (index, &byte) in bytes.iter().enumerate() {
            raise(byte, shares[(index > 0) as usize + (index + 1 == bytes.len()) as usize]);
        }
    }

    /// The share of the input that lies in `set`.
    pub fn frequency(&self, set: ByteSet) -> f64 {
        let mut share = 0.0;
        for byte in set.bytes() {
            share += self.shares[byte as usize];
        }
        share.min(1.0)
    }

    /// Whether the lead bytes in `set` are expected to be common, because the pattern is written in their script.
    pub fn is_native(&self, set: ByteSet) -> bool {
        self.frequency(set.intersection(ByteSet::range(0xC0, 0xFF))) > 0.1
    }

    fn spell(&self, inside: Vec<RangeInclusive<u32>>, length: usize) -> Spelling {
        let count = inside.iter().map(|range| range.end() - range.start() + 1).sum::<u32>();
        let (mut bytes, vague) = (vec![ByteSet::EMPTY; length], length > 1 && count > MAX_SPELLED);
        if length == 1 {
            inside.into_iter().flatten().for_each(|byte| bytes[0].insert(byte as u8));
        } else if vague {
            let first = |&point: &u32| (0xFF00u32 >> length | point >> (6 * (length - 1))) as u8;
            bytes[1..].fill(ByteSet::CONTINUATIONS);
            inside
                .iter()
                .flat_map(|range| first(range.start())..=first(range.end()))
                .for_each(|byte| bytes[0].insert(byte));
        } else {
            for encoded in inside.into_iter().flatten().map(|point| encode(point, true)) {
                bytes.iter_mut().zip(encoded).for_each(|(set, byte)| set.insert(byte));
            }
        }
        let exact = bytes.iter().map(ByteSet::count).product::<u32>() == count;
        Spelling { bytes: bytes.into_iter().map(|set| (set, self.frequency(set))).collect(), vague, exact }
    }

    /// The spellings of a set: one for each encoded length that its symbols have, shortest first.
    pub fn of(&self, set: SetId, unicode: bool) -> &[Spelling] {
        self.known[set.index()][unicode as usize].get_or_init(|| {
            let lengths: &[[u32; 2]] = if unicode { &LENGTHS } else { &[[0, 0xFF]] };
            let clipped = lengths.iter().map(|&length| clip(self.sets.get(set), length)).zip(1..);
            clipped
                .filter(|(inside, _)| !inside.is_empty())
                .map(|(inside, length)| self.spell(inside, length))
                .collect()
        })
    }

    /// Whether a set of characters has all that are not ASCII.
    pub fn has_all_wide(&self, set: SetId) -> bool {
        matches!(self.sets.get(set), [.., [..=0x80, 0x10_FFFF]] | [.., [..=0x80, 0xD7FF], [0xE000, 0x10_FFFF]])
    }

    /// A superset of the bytes that a match of `expression` can start with.
    pub fn first_bytes(&self, expression: &Expression) -> ByteSet {
        let mut parts = expression.children();
        match expression.kind {
            Kind::Symbol { set, unicode } => {
                return self.of(set, unicode).iter().fold(ByteSet::EMPTY, |all, own| all.union(own.bytes[0].0));
            }
            Kind::Concat(_) if let Some(last) = parts.iter().position(|part| part.shortest > 0) => {
                parts = &parts[..=last]
            }
            _ => {}
        }
        parts.iter().fold(ByteSet::EMPTY, |all, part| all.union(self.first_bytes(part)))
    }

    /// A superset of the bytes that can occur in a match of `expression`.
    pub fn bytes(&self, expression: &Expression) -> ByteSet {
        let (mut seen, mut bytes) = (vec![[false; 2]; self.known.len()], ByteSet::EMPTY);
        expression.walk(&mut |part| {
            if let Kind::Symbol { set, unicode } = part.kind
                && !std::mem::replace(&mut seen[set.index()][unicode as usize], true)
            {
                let spelled = self.of(set, unicode).iter().flat_map(|spelling| &spelling.bytes);
                bytes = spelled.fold(bytes, |all, byte| all.union(byte.0));
            }
        });
        bytes
    }
}
