//! The prefilter of a set.
//!
//! A pattern requires up to four *clauses*, each a choice of *words* of which every match has one. A pattern with no
//! word may require some byte of each of a few sets instead. Whatever is found sets its *marks*, which are bits of the
//! memory:
//!
//! ```text
//! ┌───────────────────┬─────────────────┬──────────┬────────────┬────────────┐
//! │ first clause met, │ tried, for      │ 32 sets  │ each other │ each word, │
//! │ for each pattern  │ each pattern    │ of bytes │ clause     │ once found │
//! └───────────────────┴─────────────────┴──────────┴────────────┴────────────┘
//! ```

use crate::{filter::Teddy, record::record};

record! {
    pub struct SetPrefilterTables<B> {
        pub words: WordTables<B>,
        pub patterns: usize,
        /// The first part of the memory as it starts: a bit for each pattern that has no clause.
        pub unconditional: B,
        /// For each pattern, the marks of its other clauses in 16 bits, filled up with its first. May be empty.
        pub clauses: B,
        /// For each byte, the sets that have it, in 32 bits. May be empty.
        pub sets: B,
        /// The bit of the first word.
        pub first_word: usize,
        /// The 32-bit words of the memory.
        pub memory: usize,
    }
}

record! {
    /// The words of all clauses. A few bytes of each are its *key*, by which it is found.
    pub struct WordTables<B> {
        /// As many 16-bit masks as a power of two, one for each [`mask_index`]. A key has one of the [`KEY_LENGTHS`],
        /// which is called its *lane*. A mask says in which lanes its trigram is not a key's first, second, third or
        /// fourth:
        ///
        /// ```text
        ///  15    12 11     8 7      4 3      0
        /// │ fourth │ third  │ second │ first  │    a bit for each lane
        /// ```
        pub shift_or: B,
        /// Finds a few keys faster than shift-or, while they are rare in the input.
        pub teddy: Option<Teddy<B>>,
        /// For each [`slot`], of which there are a power of two, and for one more: its first word, in 16 bits.
        pub slots: B,
        /// A [`WordRecord`] for each word.
        pub records: B,
        /// For each [`PIECE`] of a word, its bytes and then the bits to set in the input first, both filled up with
        /// ones. Then its marks, in 16 bits each.
        pub cells: B,
    }
}

/// The most patterns in a set.
pub const MAX_PATTERNS: usize = 4096;
/// The clauses that a pattern can have besides its first.
pub const OTHER_CLAUSES: usize = 3;

/// How many values of a trigram's last byte are told apart.
const LAST_BYTES: u8 = 32;
/// The bytes of a key in each lane.
pub const KEY_LENGTHS: [usize; 4] = [2, 3, 4, 6];
pub const TRIGRAMS: usize = 4;
pub const MOST_MASKS: usize = 1 << 14;
/// The bits of a byte that both cases of a letter share.
pub const FOLD: u8 = !0x20;
/// How many masks each trigram of a key of this `length` clears a bit in. A key of two bytes goes on with any third.
pub const fn masks_cleared(length: usize) -> usize {
    if length < 3 { LAST_BYTES as usize } else { 1 }
}

/// Which shift-or mask belongs to the first three of the little-endian `bytes`, where the `last` index is all ones.
#[inline(always)]
pub fn mask_index(bytes: u32, last: usize) -> usize {
    let trigram = bytes & u32::from_le_bytes([FOLD, FOLD, LAST_BYTES - 1, 0]);
    (trigram.wrapping_mul(0x9E37_79B1) >> (32 - MOST_MASKS.ilog2())) as usize & last
}

/// The bytes of a word that are compared at a time.
pub const PIECE: usize = 8;
/// No probe of Teddy lies further from the start of a key.
pub const REACH: usize = 16;

/// Which slot has the key of `lane` with which the little-endian `bytes` start, where the last is `mask`.
#[inline(always)]
pub fn slot(bytes: u64, lane: usize, mask: usize) -> usize {
    const KEYS: [u64; KEY_LENGTHS.len()] = {
        let (mut keys, mut lane) = ([u64::from_le_bytes([FOLD; 8]); KEY_LENGTHS.len()], 0);
        while lane < KEY_LENGTHS.len() {
            keys[lane] >>= 64 - 8 * KEY_LENGTHS[lane];
            lane += 1;
        }
        keys
    };
    // Small processors have no product of 64 bits.
    let (key, mix) =
        (bytes & KEYS[lane % KEY_LENGTHS.len()], |word: u32| (word ^ word >> 16).wrapping_mul(0x9E37_79B1));
    (mix(mix(key as u32) ^ (key >> 32) as u32) >> 16) as usize & mask
}

/// The most bytes in a word, so that the place of its key has six bits.
pub const LONGEST_WORD: usize = 64;

/// The record of a word.
///
/// ```text
///  63      48 47  46 45    40 39      32 31        0
/// │  marks   │ lane │  lead  │  length  │   cells   │
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordRecord {
    /// Where its cells start.
    pub cells: usize,
    pub length: usize,
    /// The bytes before its key.
    pub lead: usize,
    pub lane: usize,
    /// How many marks it sets.
    pub marks: usize,
}

impl WordRecord {
    pub const fn encode(self) -> [u8; 8] {
        let high = self.length | self.lead << 8 | self.lane << 14;
        (self.cells as u64 | (high as u64) << 32 | (self.marks as u64) << 48).to_le_bytes()
    }

    #[inline(always)]
    pub const fn decode(bytes: [u8; 8]) -> Self {
        let record = u64::from_le_bytes(bytes);
        Self {
            cells: record as u32 as usize,
            length: (record >> 32) as u8 as usize,
            lead: (record >> 40) as usize % LONGEST_WORD,
            lane: (record >> 46) as usize % KEY_LENGTHS.len(),
            marks: (record >> 48) as usize,
        }
    }
}
