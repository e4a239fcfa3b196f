//! The needle for the keys of a set, where they are few.

use super::{needle, prefixes::Sequence, spelling::Spellings};
use crate::{
    expression::Sets,
    support::{ByteSet, Table},
};

use tdfa_format::filter::{Needle, Teddy};

/// More keys than this fill the buckets.
const MAX_KEYS: usize = 96;
/// The cycles for each byte that shift-or takes instead.
const SHIFT_OR_COST: f64 = 1.5;

/// Teddy for `keys`, if it is likely to be faster than shift-or. A key is pairs of a
/// byte and the bits in which the input may differ from it.
pub fn teddy_for(keys: &[&[[u8; 2]]]) -> Option<Teddy<Table>> {
    if keys.len() > MAX_KEYS {
        return None;
    }
    // The guess at the input goes by the characters that the keys have.
    let mut characters = Sets::default();
    for key in keys {
        let bytes: Vec<u8> = key.iter().map(|test| test[0]).collect();
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).for_each(|c| _ = characters.add(&[[c.into(); 2]]));
    }
    let spellings = Spellings::new(&characters, true);
    let byte = |&[value, mask]: &[u8; 2]| {
        let set = ByteSet::from_ranges(&[(value, value), (value ^ mask, value ^ mask)]);
        (set, spellings.frequency(set))
    };
    let sequence = |key: &&[[u8; 2]]| Sequence { bytes: key.iter().map(byte).collect(), ..Sequence::default() };
    let rated = needle::teddy(&keys.iter().map(sequence).collect::<Vec<_>>(), &spellings)?;
    match rated.needle {
        Needle::Teddy(teddy) if rated.cost < SHIFT_OR_COST => Some(teddy),
        _ => None,
    }
}
