//! Sets of bytes in the forms that vectors test.
//!
//! A range is a *bias* and a *limit*: a byte lies inside it when `byte + bias`, wrapped and read as signed, is less
//! than the limit.

pub const NARROW_BYTES: usize = size_of::<Nibbles>();
pub const WIDE_BYTES: usize = 3 * NARROW_BYTES;

/// The range that holds nothing.
pub const EMPTY: [u8; 2] = [0, 0x80];

/// The bias and limit of the bytes from `first` up to `last`, wrapping if `last < first`.
#[inline(always)]
pub const fn range(first: u8, last: u8) -> [u8; 2] {
    [0x80u8.wrapping_sub(first), last.wrapping_sub(first).wrapping_add(0x81)]
}

/// Eight sets of bytes, or *buckets*, a bit for each. A byte is in those that the entry of its low nibble, in the
/// first half, has in common with that of its high one.
pub type Nibbles = [[u8; 16]; 2];

/// The buckets that have `byte`.
#[inline(always)]
pub fn look_up([low, high]: &Nibbles, byte: u8) -> u8 {
    low[byte as usize % 16] & high[byte as usize / 16]
}
