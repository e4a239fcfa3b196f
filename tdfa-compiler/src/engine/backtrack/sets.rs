//! The backtracker's sets of bytes and of characters, each stored once.

use crate::{
    alphabet::Alphabet,
    support::{ByteSet, Interner},
};
use tdfa_format::{
    alphabet::class_bit,
    backtrack::{ALL_WIDE, AcceleratedSet, NONE, RANGES, Set},
    lanes,
    segment::LANES,
};

/// Stretches of a set that is rarer than this are too short for vectors.
const COMMON: f64 = 0.2;

#[derive(Clone, Debug, Default)]
pub struct Sets {
    numbers: Interner,
    pub pages: Vec<u8>,
    /// For each set of bytes, its record of ranges once that has been asked for.
    records: Vec<Option<u16>>,
    pub ranges: Vec<u8>,
    /// For each set of the alphabet, its bytes and its characters once those have been asked for.
    symbols: Vec<Option<(Set, u16)>>,
    wide_sets: usize,
    pub wide: Vec<u8>,
}

impl Sets {
    /// Whether every index has fitted its 16 bits, with room for one more set.
    pub fn fit(&self) -> bool {
        self.numbers.count() < Set::MOST && self.wide_sets < ALL_WIDE.into()
    }

    pub fn add(&mut self, set: ByteSet) -> Set {
        if set.is_empty() { Set::EMPTY } else { Set::new(self.number(set)) }
    }

    /// `set`, or if room is getting short, all bytes. For a test that only spares work.
    pub fn guard(&mut self, set: ByteSet) -> Set {
        self.add(if self.numbers.count() < Set::MOST / 2 || set.is_empty() { set } else { ByteSet::ALL })
    }

    fn number(&mut self, set: ByteSet) -> usize {
        let [a, b, c, d] = set.0;
        let key = [
            a as u32,
            (a >> 32) as u32,
            b as u32,
            (b >> 32) as u32,
            c as u32,
            (c >> 32) as u32,
            d as u32,
            (d >> 32) as u32,
        ];
        let number = self.numbers.intern(&key);
        if number == self.records.len() {
            self.records.push(None);
            self.pages.resize(256 * (number / 8 + 1), 0);
            let (place, pages) = (Set::new(number), self.pages.as_mut_slice());
            set.bytes().for_each(|byte| pages[place.index(byte)] |= place.bit());
        }
        number
    }

    /// `set`, with vectors if it is common and its stretches may be `long`.
    pub fn accelerated(&mut self, set: ByteSet, long: bool) -> AcceleratedSet {
        let number = self.number(set);
        let record = || {
            if set.frequency() < COMMON {
                return NONE;
            }
            let ranges = set.best_ranges(RANGES).into_iter().map(|(first, last)| lanes::range(first, last));
            let bounds = ranges.chain(std::iter::repeat(lanes::EMPTY)).take(RANGES).flatten();
            self.ranges.extend(bounds.flat_map(|bound| [bound; LANES]));
            (self.ranges.len() / (2 * LANES * RANGES) - 1) as u16
        };
        AcceleratedSet {
            set: Set::new(number),
            ranges: if long { *self.records[number].get_or_insert_with(record) } else { NONE },
        }
    }

    /// The symbols of one byte and the longer ones in the alphabet's `set`, which start with `leads`.
    pub fn symbol(&mut self, alphabet: &Alphabet, set: u32, leads: ByteSet) -> (Set, u16) {
        self.symbols.resize(alphabet.members.len(), None);
        if let Some(known) = self.symbols[set as usize] {
            return known;
        }
        let members = &alphabet.members[set as usize];
        let wide = match alphabet.wide_among(members) {
            0 => NONE,
            count if count == alphabet.wide.len() => ALL_WIDE,
            _ => {
                self.wide.resize(((self.wide_sets + 1) * alphabet.count()).div_ceil(8), 0);
                for class in members {
                    let bit = class_bit(self.wide_sets as u32, alphabet.count() as u32, class.index()) as usize;
                    self.wide[bit / 8] |= 1 << (bit % 8);
                }
                self.wide_sets += 1;
                self.wide_sets as u16 - 1
            }
        };
        let bytes = self.add(single(alphabet, leads));
        *self.symbols[set as usize].insert((bytes, wide))
    }
}

/// Those of `leads` that are a whole symbol.
pub fn single(alphabet: &Alphabet, leads: ByteSet) -> ByteSet {
    if alphabet.text { leads.intersection(ByteSet::ASCII) } else { leads }
}
