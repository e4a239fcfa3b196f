//! The set prefilter of a set.

/// The most patterns in a set.
pub const MAX_PATTERNS: usize = 4096;
/// The clauses that a pattern can have besides its first.
pub const OTHER_CLAUSES: usize = 3;
/// As a lead, none that is known.
pub const NO_LEAD: u16 = u16::MAX;

/// How many values of a trigram's last byte are told apart.
const LAST_BYTES: u8 = 32;
/// The bytes of a key in each lane.
pub const KEY_LENGTHS: [usize; 4] = [2, 3, 4, 6];
pub const TRIGRAMS: usize = 4;
pub const MOST_MASKS: usize = 1 << 14;
/// The bits of a byte that both cases of a letter share.
pub const FOLD: u8 = !0x20;
/// For each trigram of a key of this `length`. One that is too short goes on with any byte.
pub const fn masks_cleared(length: usize) -> usize {
    if length < 3 { LAST_BYTES as usize } else { 1 }
}

/// Which gate belongs to the first three of the little-endian `bytes`, where the last is `mask`.
#[inline(always)]
pub fn mask_index(bytes: u32, mask: usize) -> usize {
    let trigram = bytes & u32::from_le_bytes([FOLD, FOLD, LAST_BYTES - 1, 0]);
    (trigram.wrapping_mul(0x9E37_79B1) >> (32 - MOST_MASKS.ilog2())) as usize & mask
}

/// The bytes of a word that are compared at a time.
pub const PIECE: usize = 8;
/// No probe of the buckets lies further from the start of a key.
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
