//! The tables of the filters. The runtime's `filter` module says how each one works.

use crate::{
    lanes::Nibbles,
    record::{plain_record, record},
};
use core::ops::Deref;

/// As a limit on a length, none at all. Inputs can be longer than any other value.
pub const UNBOUNDED: u32 = u32::MAX;

/// A length from a table. One that the target cannot count to is longer than all its inputs.
#[inline(always)]
pub fn length(bytes: u32) -> usize {
    usize::try_from(bytes).unwrap_or(usize::MAX)
}

record! {
    /// Every match is a *prefix*, then the *needle*, and then anything. In `\w+@\w+` they are `\w+` and `@`.
    pub struct Prefilter<B> {
        pub needle: Needle<B>,
        /// The parts of the prefix, last first. Each has [`PART_BYTES`].
        pub prefix: B,
        /// Whether the needle may be the line break before a match, so that a match at offset 0 has none.
        pub lines: bool,
        /// The most bytes by which the needle may start before a match: one for that line break, and those of a
        /// look-behind.
        pub behind: u8,
        /// What a false positive costs, as the bytes that the step after this prefilter reads in the same time.
        pub price: u16,
        /// Whether a line is expected to have several needles, or one that is slow to rule out.
        pub is_weak: bool,
    }
}

/// The prices of a false positive, where the alternative is to run the engine, the lazy DFA, a longer needle at the same
/// place, or another needle.
pub const ENGINE_BYTES: u16 = 24;
pub const LAZY_BYTES: u16 = 96;
pub const LONGER_NEEDLE_BYTES: u16 = 128;
pub const OTHER_NEEDLE_BYTES: u16 = 400;

/// One part of a prefix: a set of bytes as 256 bits, and a 32-bit limit on their number or [`UNBOUNDED`].
pub const PART_BYTES: usize = 36;

/// No needle is longer.
pub const LONGEST_NEEDLE: usize = 256;

record! {
    /// What a prefilter looks for. It may be found where the pattern does not match, but every match has it.
    pub enum Needle<B> {
        Literal(Literal<B>),
        Teddy(Teddy<B>),
        Hashes(Hashes<B>),
        Run(ClassRun),
    }
}

/// How many bytes the search for a literal probes, and how many Teddy does.
pub const LITERAL_PROBES: usize = 3;
pub const TEDDY_PROBES: usize = 4;

/// The distances from the start of a needle at which its bytes are tested first. The rarest byte comes first, and a
/// distance may be repeated.
#[derive(Clone, Copy, Debug)]
pub struct Probes<const N: usize> {
    distances: [u8; N],
    /// The greatest of the distances. The runtime's vector loads rely on that, so both are private.
    reach: u8,
    /// The fewest bytes of input that a candidate has.
    pub shortest: u8,
}

impl<const N: usize> Probes<N> {
    #[inline(always)]
    pub const fn new(distances: [u8; N], shortest: u8) -> Self {
        let (mut reach, mut probe) = (0, 0);
        while probe < N {
            reach = if distances[probe] > reach { distances[probe] } else { reach };
            probe += 1;
        }
        Self { distances, reach, shortest }
    }

    #[inline(always)]
    pub fn distances(&self) -> &[u8; N] {
        &self.distances
    }

    #[inline(always)]
    pub fn reach(&self) -> usize {
        self.reach as usize
    }

    /// The bytes of input that decide whether an offset is a candidate.
    #[inline(always)]
    pub fn extent(&self) -> usize {
        (self.reach() + 1).max(self.shortest.into())
    }
}

plain_record!(Probes<N> where const N {
    fn emit(&self, source: &mut dyn core::fmt::Write) -> core::fmt::Result {
        write!(source, "rt::filter::Probes::new({:?}, {})", self.distances, self.shortest)
    }
});

record! {
    /// A string of tests `byte | mask == value`. A mask of 0x20 makes a letter match in both cases. If there are no more
    /// tests than probes, each test is probed.
    pub struct Literal<B> {
        pub probed: ProbedBytes,
        /// The mask of every byte, and then the value of every byte. There are at most [`LONGEST_NEEDLE`] of each.
        pub tests: B,
    }
}

impl<B: Deref<Target = [u8]>> Literal<B> {
    #[inline(always)]
    pub fn masks(&self) -> &[u8] {
        self.tests.get(..self.length()).unwrap_or_default()
    }

    #[inline(always)]
    pub fn values(&self) -> &[u8] {
        self.tests.get(self.length()..2 * self.length()).unwrap_or_default()
    }

    #[inline(always)]
    pub fn length(&self) -> usize {
        self.tests.len() / 2
    }
}

record! {
    /// The probes of a literal, and the mask and the value at each.
    pub struct ProbedBytes {
        pub probes: Probes<LITERAL_PROBES>,
        pub tests: [[u8; 2]; LITERAL_PROBES],
    }
}

record! {
    /// Alternatives that are shared out among eight buckets. A candidate passes all the probes of one bucket.
    pub struct Teddy<B> {
        pub probes: Probes<TEDDY_PROBES>,
        /// Whether so little is expected to pass the first two probes that the others wait for their result.
        pub is_sharp: bool,
        /// For each probe, the [`Nibbles`] of the bytes that each bucket takes there.
        pub tables: B,
    }
}

record! {
    /// The first bytes of many words, as a Bloom filter with one hash.
    pub struct Hashes<B> {
        /// A bit for each [`hash`], in as many 32-bit words as a power of two.
        pub bits: B,
        /// How many bytes are hashed: of most words, and of those that have fewer. The two may be the same.
        pub keys: [u8; 2],
        /// The bits that are set in each byte first, so that both cases of a letter hash alike.
        pub fold: u8,
    }
}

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

/// The most bytes that a run can be required to have.
pub const MAX_SHORTEST: usize = 32;

record! {
    /// Several bytes of one class in a row, as in `[0-9a-f]{8,}`.
    pub struct ClassRun {
        /// A byte is of the class if it is in any of the eight buckets.
        pub class: Nibbles,
        /// From 1 up to [`MAX_SHORTEST`].
        pub shortest: u8,
        /// The end of the run is sought no further from its start than this, unless it is [`UNBOUNDED`].
        pub longest: u32,
        /// Whether the run ends at the first byte beyond ASCII, though the class has that byte.
        pub ascii: bool,
    }
}

record! {
    /// A pattern whose match can be told from its needle, with no engine.
    pub enum Exact<B> {
        /// What a literal or a run spans is the match, unless a neighbor puts one of the pattern's word boundaries in
        /// doubt.
        ///
        /// ```text
        /// │ doubtful bytes, as 256 bits │ flags of each 256 of the first 65,536 characters │ flags of each class │
        /// ```
        ///
        /// With no boundaries the table is empty. The flags are there only for a run that may meet text beyond ASCII.
        Span(B),
        /// The first of these literals that stands where the prefilter starts the search is the match.
        ///
        /// A literal is cut between symbols into parts of up to eight bytes, and a part has [`LITERAL_PART_WORDS`]
        /// 64-bit words: its upper case, the bits in which the lower case differs, the lowest of those in each symbol,
        /// and the top bit of each symbol, which never differs. Before the parts of each literal stands one byte with
        /// their number.
        Literals(B),
    }
}

impl<B: Deref<Target = [u8]>> Exact<B> {
    /// Whether it has flags for classes, and so needs the alphabet.
    #[inline(always)]
    pub fn reads_characters(&self) -> bool {
        matches!(self, Self::Span(table) if table.len() > 256 / 8)
    }
}

pub const LITERAL_PART_WORDS: usize = 4;

/// The flags of an [`Exact::Span`]: a character belongs to the run, or it puts a boundary in doubt when it stands next
/// to one.
pub const MEMBER: u8 = 1;
pub const DOUBTFUL: u8 = 2;
/// In place of the flags of 256 characters, if those differ among them.
pub const MIXED: u8 = 4;

/// Input of up to this many bytes is taken for a *record*, such as a line, which mostly matches.
pub const RECORD: usize = 256;
