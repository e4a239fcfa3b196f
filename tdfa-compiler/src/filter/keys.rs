//! The needle for the keys of a set, where they are few.

use super::{
    needle::{self, Choice},
    prefixes::Sequence,
    spelling::Spellings,
};
use crate::{expression::Sets, support::ByteSet};

/// More keys than this fill the buckets.
const MAX_KEYS: usize = 96;
/// The cycles for each byte that the set's gates take instead.
const SHIFT_OR_COST: f64 = 1.5;

/// Buckets that find where any of `keys` starts, if they are likely to be the faster. A key is pairs of a
/// byte and the bits in which the input may differ from it.
pub fn teddy_for(keys: &[&[[u8; 2]]]) -> Option<Choice> {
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
    needle::teddy(&keys.iter().map(sequence).collect::<Vec<_>>(), &spellings)
        .filter(|choice| choice.cost < SHIFT_OR_COST)
}
