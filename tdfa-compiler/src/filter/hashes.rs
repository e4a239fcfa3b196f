//! The needle for a list of many words: a table of the hashes of their first bytes, or *keys*.
//!
//! Longer keys let less through, but no key can be longer than its word. So there may be two lengths, at twice the cost
//! of a scan. For `ox|horse|donkey|…` the short one is 2, and the long one is whichever of 2 to 8 is expected to be the
//! cheapest.

use super::{
    needle::{CANDIDATE_COST, Rated},
    spelling::Spellings,
};
use crate::{
    expression::{Expression, Kind, SetId, encode},
    support::{ByteSet, Table},
};
use tdfa_format::filter::{Hashes, MAX_KEY, Needle, hash};

/// In cycles for each byte of input and each length of key.
pub const KEY_COST: f64 = 1.5;
/// How much more often a byte follows the start of a word than its frequency suggests.
const CORRELATION: f64 = 1.6;
/// A larger set ends a key.
const MAX_SET: u32 = 12;
/// The steps for each node of the pattern.
const FUEL: usize = 40;
/// The bits for each key, and the most bytes in all.
const SPREAD: usize = 256;
const MAX_BYTES: usize = 256 << 10;
const CASE: u8 = 0x20;

/// Bytes from the highest down, so that keys sort as their bytes do, and how many.
type Key = (u64, usize);

struct Keys<'k> {
    spellings: &'k Spellings<'k>,
    fold: u8,
    /// For each set, as one of bytes and as one of characters, its symbols. None of a large one.
    symbols: Vec<[Option<Option<Vec<Key>>>; 2]>,
    /// Those that cannot grow.
    done: Vec<Key>,
    fuel: usize,
}

impl Keys<'_> {
    fn spell(&self, set: SetId, unicode: bool) -> Option<Vec<Key>> {
        let ranges = self.spellings.sets.get(set);
        if self.spellings.sets.points(set) > MAX_SET {
            return None;
        }
        let key = |point: u32| {
            let bytes = encode(point, unicode);
            (bytes.iter().rev().fold(0, |key, byte| key >> 8 | u64::from(byte | self.fold) << 56), bytes.len())
        };
        let mut keys: Vec<Key> = ranges.iter().flat_map(|&[first, last]| first..=last).map(key).collect();
        keys.sort_unstable();
        keys.dedup();
        Some(keys)
    }

    /// The keys of `open` followed by `parts` that can still grow.
    fn follow<'e>(&mut self, mut open: Vec<Key>, parts: impl Iterator<Item = &'e Expression>) -> Vec<Key> {
        for part in parts {
            if open.is_empty() {
                break;
            }
            open = self.extend(open, part);
        }
        open
    }

    fn extend(&mut self, mut open: Vec<Key>, expression: &Expression) -> Vec<Key> {
        let mut longer = Vec::new();
        self.fuel = self.fuel.saturating_sub(open.len());
        match &expression.kind {
            _ if self.fuel == 0 => self.done.append(&mut open),
            &Kind::Symbol { set, unicode } => {
                if self.symbols[set.index()][unicode as usize].is_none() {
                    self.symbols[set.index()][unicode as usize] = Some(self.spell(set, unicode));
                }
                let Some(Some(symbols)) = &self.symbols[set.index()][unicode as usize] else {
                    self.done.append(&mut open);
                    return longer;
                };
                self.fuel = self.fuel.saturating_sub(open.len() * symbols.len());
                for (key, length) in open {
                    for &(more, added) in symbols {
                        let key = (key | more >> (8 * length), MAX_KEY.min(length + added));
                        if key.1 == MAX_KEY { self.done.push(key) } else { longer.push(key) }
                    }
                }
            }
            Kind::Alternation(branches) => {
                for branch in branches {
                    if self.fuel == 0 {
                        self.done.append(&mut open);
                        break;
                    }
                    longer.append(&mut self.extend(open.clone(), branch));
                }
            }
            Kind::Repeat(body, repeat) => {
                let copies = (repeat.min.max(1) as usize).min(MAX_KEY);
                let mut repeated = self.follow(open.clone(), std::iter::repeat_n(&**body, copies));
                if repeat.max == Some(copies as u32) {
                    longer = repeated
                } else {
                    self.done.append(&mut repeated)
                }
                longer.extend(open.into_iter().filter(|_| repeat.min == 0));
            }
            Kind::Look(..) | Kind::Around(..) | Kind::Concat(_) | Kind::Group(..) => {
                return self.follow(open, expression.children().iter());
            }
        }
        longer
    }
}

/// The sorted `keys`, each cut to the longer of `lengths` that it has.
fn cut(keys: &[Key], [long, short]: [usize; 2]) -> Vec<Key> {
    let mut cut: [Vec<Key>; 2] = Default::default();
    for &(key, length) in keys {
        let (kept, length) = if length >= long { (&mut cut[0], long) } else { (&mut cut[1], short) };
        let key = (key & !(u64::MAX >> 1 >> (8 * length - 1)), length);
        if kept.last() != Some(&key) {
            kept.push(key);
        }
    }
    cut.concat()
}

/// The needle for matches that start with `pieces`.
pub fn choose(pieces: &[&Expression], spellings: &Spellings) -> Option<Rated> {
    let mut fold = 0;
    pieces[0].walk(&mut |part| match part.kind {
        Kind::Symbol { set, .. } if let [[upper, _], [lower, _], ..] = *spellings.sets.get(set) => {
            fold |= if upper ^ lower == CASE.into() { CASE } else { 0 }
        }
        _ => {}
    });
    let (symbols, fuel) = (vec![[None, None]; spellings.sets.count()], FUEL * pieces[0].size as usize);
    let mut builder = Keys { spellings, fold, symbols, done: Vec::new(), fuel };
    let mut keys = builder.follow(vec![(0, 0)], pieces.iter().copied());
    keys.append(&mut builder.done);
    keys.sort_unstable();

    let share =
        |byte: u8| spellings.frequency(ByteSet::range(byte, byte).union(ByteSet::range(byte & !fold, byte & !fold)));
    let shares: [f64; 256] = std::array::from_fn(|byte| (CORRELATION * share(byte as u8)).min(0.5));
    let passing = |keys: &[Key]| {
        let mut sum = 1.0 / SPREAD as f64;
        for &(key, length) in keys {
            let (mut product, mut index) = (1.0, 0);
            while index < length {
                product *= shares[(key >> (56 - 8 * index)) as u8 as usize];
                index += 1;
            }
            sum += product;
        }
        sum.min(1.0)
    };
    let short = keys.iter().map(|key| key.1).min().filter(|&short| short > 0)?;
    let rate = |long: usize| {
        let keys = cut(&keys, [long, short]);
        let (scan, passing) = (KEY_COST * if long == short { 1.0 } else { 2.0 }, passing(&keys));
        (scan + CANDIDATE_COST * passing, scan, passing, long, keys)
    };
    let (_, scan, passing, long, keys) = (short..=MAX_KEY).map(rate).min_by(|one, other| one.0.total_cmp(&other.0))?;

    let mut bits = vec![0; (keys.len() * SPREAD / 8).next_power_of_two().clamp(4, MAX_BYTES)];
    let lengths = [long as u8, short as u8];
    for (key, length) in keys {
        let index = hash(key.swap_bytes(), length as u8, fold, bits.len());
        bits[index / 8] |= 1 << (index % 8);
    }
    Some(Rated::new(scan, passing, Needle::Hashes(Hashes { bits: Table::aligned(bits), keys: lengths, fold })))
}
