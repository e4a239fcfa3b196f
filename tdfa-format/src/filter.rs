//! The tables of the filters.

use crate::registers::Group;

/// As a limit on a length, none at all. Inputs can be longer than any other value.
pub const UNBOUNDED: u32 = u32::MAX;

/// Where group 0 is read from, if a filter may give the answer.
pub type Answer = Option<Group>;

/// A length from a table. One that the target cannot count to is longer than all its inputs.
#[inline(always)]
pub fn length(bytes: u32) -> usize {
    usize::try_from(bytes).unwrap_or(usize::MAX)
}

/// A false candidate costs about as much as running an engine over this many bytes, or an approximate DFA.
pub const ENGINE_BYTES: u8 = 24;
pub const APPROXIMATE_BYTES: u8 = 96;
/// One part of a prefix: a set of bytes as 256 bits, and a 32-bit limit on their number or [`UNBOUNDED`].
pub const PART_BYTES: usize = 36;
/// No needle is longer.
pub const LONGEST_NEEDLE: usize = 256;

/// The most bytes that a run can be required to have.
pub const MAX_SHORTEST: usize = 32;

/// The most bytes that are hashed.
pub const MAX_KEY: usize = 8;

/// The bit for the first `length` of the little-endian `bytes`, with `fold` set in each, in a `table` of so many bytes.
#[inline(always)]
pub fn hash(bytes: u64, length: u8, fold: u8, table: usize) -> usize {
    // The factor's low zeros push the other bytes out of the product.
    let factor = 0x9E37_79B9_7F4A_7C15u64.wrapping_shl(64u32.wrapping_sub(8 * length as u32));
    let product = (bytes | u64::from_le_bytes([fold; 8])).wrapping_mul(factor);
    product.wrapping_shr(61u32.wrapping_sub(table.trailing_zeros())) as usize
}

/// How many bytes the search for a literal probes, and that for buckets.
pub const LITERAL_PROBES: usize = 3;
pub const TEDDY_PROBES: usize = 4;

/// The cells of an approximate DFA or a tail that are no row: a match may end here or later,
pub const HIT: u16 = u16::MAX;
/// and no match can.
pub const DEAD: u16 = u16::MAX - 1;

/// Input of up to this many bytes is a *record*, which is likely to be read forwards as well.
pub const RECORD: usize = 256;

/// How one search uses a tail's table.
#[derive(Clone, Copy, Debug)]
pub struct ReverseSearch {
    /// The most bytes of a record that are read.
    pub glance: usize,
    /// Only for a table that accepts no more than the pattern.
    pub answer: Answer,
    /// Whether any match will do for an answer.
    pub any: bool,
}

/// For a run beyond ASCII, the bits of each class: it belongs to the run, and beside one it puts a boundary in doubt.
pub const MEMBER: u8 = 1;
pub const DOUBTFUL: u8 = 2;
/// For a page of such characters, that the characters differ.
pub const MIXED: u8 = 4;
