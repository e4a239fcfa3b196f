//! Sets of bytes, and a guess at how often each byte occurs.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet(pub [u64; 4]);

/// Rough occurrences in 10,000 bytes of a mixture of prose, logs and source code. The guess only
/// ranks choices; no answer depends on it.
const WEIGHTS: [u16; 256] = {
    const LETTERS: [u16; 26] = [
        520, 100, 200, 260, 800, 140, 140, 330, 460, 15, 60, 280, 180, 450, 500, 150, 10, 400, 430, 600, 200, 70, 130,
        25, 140, 10,
    ];
    let mut weights = [1; 256];
    let mut byte = 0u8;
    loop {
        weights[byte as usize] = match byte {
            b'a'..=b'z' => LETTERS[(byte - b'a') as usize],
            b'A'..=b'Z' => 4 + LETTERS[(byte - b'A') as usize] / 20,
            b' ' => 1300,
            b'\n' | b'.' => 160,
            b',' | b'0' | b'1' => 80,
            b'2'..=b'9' | b'-' | b'/' | b'"' | b':' | b'\'' | 0 => 40,
            b'\r' | b'\t' | b'(' | b')' | b'_' | b'=' | b';' => 20,
            b'!'..=b'~' => 8,
            // In text that is not ASCII, a few lead bytes make up half of all bytes, and the continuation bytes of
            // lowercase letters most of the rest.
            0xC3 | 0xCE..=0xD1 | 0xD7..=0xD9 | 0xE0 | 0xE3..=0xE9 => 150,
            0x80..=0x8F | 0xB0..=0xBF => 12,
            0x90..=0xAF => 4,
            _ => 1,
        };
        if byte == 255 {
            break weights;
        }
        byte += 1;
    }
};
/// For each byte, the total weight of all smaller bytes.
static BELOW: [u32; 257] = {
    let (mut below, mut byte) = ([0; 257], 0);
    while byte < 256 {
        below[byte + 1] = below[byte] + WEIGHTS[byte] as u32;
        byte += 1;
    }
    below
};

impl ByteSet {
    pub const EMPTY: Self = Self([0; 4]);
    pub const ALL: Self = Self([u64::MAX; 4]);
    /// The bytes of UTF-8 that start no character.
    pub const CONTINUATIONS: Self = Self([0, 0, u64::MAX, 0]);
    pub const ASCII: Self = Self([u64::MAX, u64::MAX, 0, 0]);
    pub const NOT_ASCII: Self = Self([0, 0, u64::MAX, u64::MAX]);

    /// The bytes from `first` up to `last`, wrapping past 255 if `last < first`.
    pub fn range(first: u8, last: u8) -> Self {
        let (mut set, mut byte) = (Self::EMPTY, first);
        loop {
            set.insert(byte);
            if byte == last {
                return set;
            }
            byte = byte.wrapping_add(1);
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, byte: u8) {
        self.0[byte as usize / 64] |= 1 << (byte % 64);
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize / 64] >> (byte % 64) & 1 != 0
    }

    pub fn union(self, Self(b): Self) -> Self {
        Self([self.0[0] | b[0], self.0[1] | b[1], self.0[2] | b[2], self.0[3] | b[3]])
    }

    pub fn intersection(self, Self(b): Self) -> Self {
        Self([self.0[0] & b[0], self.0[1] & b[1], self.0[2] & b[2], self.0[3] & b[3]])
    }

    pub fn complement(self) -> Self {
        Self([!self.0[0], !self.0[1], !self.0[2], !self.0[3]])
    }

    pub fn count(&self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones() + self.0[2].count_ones() + self.0[3].count_ones()
    }

    pub fn is_empty(&self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    pub fn bytes(&self) -> impl Iterator<Item = u8> + use<> {
        let (mut words, mut word) = (self.0, 0);
        std::iter::from_fn(move || {
            while word < 4 && words[word] == 0 {
                word += 1;
            }
            if word == 4 {
                return None;
            }
            let bit = words[word].trailing_zeros();
            words[word] &= words[word] - 1;
            Some((64 * word as u32 + bit) as u8)
        })
    }

    /// The set as the runtime stores it: 32 bytes, with a bit for each member.
    pub fn bits(self) -> impl Iterator<Item = u8> {
        self.0.into_iter().flat_map(u64::to_le_bytes)
    }

    /// The share of a typical input that is `byte`.
    pub fn share(byte: u8) -> f64 {
        f64::from(BELOW[byte as usize + 1] - BELOW[byte as usize]) / 10_000.0
    }

    /// Calls `each` with the start and the exclusive end of each maximal range.
    fn walk(&self, mut each: impl FnMut(usize, usize)) {
        let (mut index, mut carry, mut first) = (0, 0, 0);
        while index <= 4 {
            let word = if index < 4 { self.0[index] } else { 0 };
            let mut edges = word ^ (word << 1 | carry);
            while edges != 0 {
                let bit = edges.trailing_zeros() as usize;
                if word >> bit & 1 != 0 {
                    first = 64 * index + bit
                } else {
                    each(first, 64 * index + bit)
                }
                edges &= edges - 1;
            }
            (index, carry) = (index + 1, word >> 63);
        }
    }

    /// The [`frequency`](Self::frequency) of its ASCII bytes alone.
    pub fn ascii_frequency(&self) -> f64 {
        self.intersection(Self::ASCII).frequency()
    }

    /// Whether it has most bytes of typical ASCII text, as the letters do.
    pub fn has_most_text(&self) -> bool {
        self.ascii_frequency() > 0.5
    }

    /// The share of a typical input that lies in the set.
    pub fn frequency(&self) -> f64 {
        let mut weight = 0;
        self.walk(|first, end| weight += BELOW[end] - BELOW[first]);
        (weight as f64 / 10_000.0).min(1.0)
    }

    /// The maximal ranges that make up the set, ascending.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        let mut ranges = Vec::new();
        self.walk(|first, end| ranges.push((first as u8, (end - 1) as u8)));
        ranges
    }

    /// The `most` commonest ranges, of which one may wrap past 255. The full set always comes as two, since one range
    /// of a vector test cannot hold all 256 bytes.
    pub fn best_ranges(&self, most: usize) -> Vec<(u8, u8)> {
        let mut ranges = self.ranges();
        if ranges == [(0, 255)] {
            return vec![(0, 127), (128, 255)];
        }
        if let [(0, last), .., (_, end @ 255)] = ranges.as_mut_slice() {
            *end = *last;
            ranges.remove(0);
        }
        if ranges.len() > most {
            ranges.sort_by_cached_key(|&(first, last)| !((Self::range(first, last).frequency() * 1e4) as u64));
            ranges.truncate(most);
        }
        ranges
    }

    pub fn from_ranges(ranges: &[(u8, u8)]) -> Self {
        ranges.iter().fold(Self::EMPTY, |set, &(first, last)| set.union(Self::range(first, last)))
    }
}
