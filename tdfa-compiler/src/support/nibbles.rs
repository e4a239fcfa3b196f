//! Encodes sets of bytes as nibble tables, which a vector looks up with two shuffles, as in Teddy.
//!
//! A table has eight *buckets*. A byte is in a bucket if both its low and its high nibble are, so a bucket holds every
//! combination of its nibbles. One for `a` (0x61) and `r` (0x72) also passes `b` (0x62) and `q` (0x71). To be exact,
//! that set needs two buckets.

use super::ByteSet;
use tdfa_format::lanes::Nibbles;

pub const BUCKETS: usize = 8;

/// The low nibbles of the bytes of `set` that have the nibble `high`.
fn row(set: &ByteSet, high: usize) -> u64 {
    set.0[high / 4] >> (16 * (high % 4)) & 0xFFFF
}

/// The bytes that one bucket passes if `set` is put in it: every combination of the set's low and high nibbles.
pub fn by_nibbles(set: ByteSet) -> ByteSet {
    let (mut lows, mut highs, mut high) = (0, [0u64; 4], 0);
    while high < 16 {
        let own = row(&set, high);
        (lows, highs[high / 4]) = (lows | own, highs[high / 4] | ((own != 0) as u64) << (16 * (high % 4)));
        high += 1;
    }
    ByteSet([highs[0] * lows, highs[1] * lows, highs[2] * lows, highs[3] * lows])
}

/// Splits `set` into parts that each fit one bucket with no false positives.
pub fn exact_parts(set: ByteSet) -> Vec<ByteSet> {
    let mut parts: Vec<(u64, ByteSet)> = Vec::new();
    for (high, lows) in (0..16).map(|high| (high, row(&set, high))).filter(|row| row.1 != 0) {
        let index = parts.iter().position(|part| part.0 == lows).unwrap_or(parts.len());
        parts.resize(parts.len().max(index + 1), (lows, ByteSet::EMPTY));
        parts[index].1.0[high / 4] |= lows << (16 * (high % 4));
    }
    parts.into_iter().map(|part| part.1).collect()
}

pub fn add_to_bucket(nibbles: &mut Nibbles, bucket: usize, set: ByteSet) {
    for byte in set.bytes().map(usize::from) {
        nibbles[0][byte % 16] |= 1 << bucket;
        nibbles[1][byte / 16] |= 1 << bucket;
    }
}
