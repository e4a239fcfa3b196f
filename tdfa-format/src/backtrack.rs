//! The tables of the backtracker, and the size of its memory.

use crate::{
    assertions::Assertions,
    ints::Ints,
    record::{plain_record, record},
    segment::LANES,
};

record! {
    pub struct BacktrackTables<B> {
        /// As [`Instruction::encode`](crate::instruction::Instruction::encode) gives them.
        pub code: B,
        /// The first instruction for each mode. Where a mode has none, it is instruction 0.
        pub entries: Ints<B>,
        /// As [`Repeat::encode`] gives them.
        pub repeats: B,
        /// The rows of the switches: for each class, an instruction in 16 bits.
        pub switches: B,
        /// The pages of the [`Set`]s.
        pub sets: B,
        /// Sets of characters beyond ASCII. Bit `wide * (edge + 1) + class` says whether one has a class.
        pub wide: B,
        /// The records of the [`AcceleratedSet`]s, each of [`RECORD_BYTES`].
        pub ranges: B,
        pub assertions: Assertions<B>,
        /// The bytes with which no match starts.
        pub idle: AcceleratedSet,
        pub tags: u16,
        /// How many of the frames that a search is given serve as its memo.
        pub slots: u16,
        /// How many entries the stack of the Pike VM can have.
        pub depth: u32,
        /// The steps that each byte of input pays for.
        pub fuel_per_byte: u8,
        /// Whether a match may start later than the search does.
        pub searches: bool,
        /// Whether the longest match wins, as in a lexer, and not the first.
        pub longest: bool,
    }
}

/// As an index into any table here, none.
pub const NONE: u16 = u16::MAX;
/// As the characters beyond ASCII that a set has, all of them.
pub const ALL_WIDE: u16 = u16::MAX - 1;

/// What to do when a path fails: an index times four plus a kind, a position, and one more word.
pub type Frame = [usize; 3];

/// The ranges in a record, each 16 biases and 16 limits as [`lanes`](crate::lanes) defines them.
pub const RANGES: usize = 4;
pub const RECORD_BYTES: usize = 2 * LANES * RANGES;

/// A set of bytes. The high byte is a page of 256 bytes, and the low byte its bit in each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Set(pub u16);

plain_record!(Set, "");

impl Set {
    pub const EMPTY: Self = Self(0);
    /// How many sets there can be.
    pub const MOST: usize = 8 * 256;

    pub const fn new(number: usize) -> Self {
        Self(((number / 8) << 8 | 1 << (number % 8)) as u16)
    }

    /// The index in the table at which [`bit`](Self::bit) says whether the set has `byte`.
    #[inline(always)]
    pub const fn index(self, byte: u8) -> usize {
        self.0 as usize & 0xFF00 | byte as usize
    }

    #[inline(always)]
    pub const fn bit(self) -> u8 {
        self.0 as u8
    }
}

record! {
    /// A set of bytes of which a vector may pass many at a time.
    #[derive(PartialEq, Eq)]
    pub struct AcceleratedSet {
        pub set: Set,
        /// A record of ranges that lie in the set, if long stretches of it are likely, or [`NONE`]. They need not cover
        /// it.
        pub ranges: u16,
    }
}

pub const REPEAT_BYTES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub min: u16,
    /// Zero if there is no limit.
    pub max: u16,
    /// The symbols of one byte.
    pub members: AcceleratedSet,
    pub wide: u16,
    /// The bytes with which the rest of the pattern can start.
    pub follow: Set,
    /// The members, except in a lazy repeat those that may follow. Without a `max`, where nothing
    /// is counted, it may have the bytes of longer characters too.
    pub ahead: AcceleratedSet,
    /// In a greedy repeat, the bytes that are no use to give back. If none is of use, the empty set.
    pub behind: AcceleratedSet,
}

impl Repeat {
    pub const fn encode(self) -> [u16; REPEAT_BYTES / 2] {
        let Self { min, max, members, wide, follow, ahead, behind } = self;
        [
            min,
            max,
            members.set.0,
            members.ranges,
            wide,
            follow.0,
            ahead.set.0,
            ahead.ranges,
            behind.set.0,
            behind.ranges,
        ]
    }

    /// Only the fields that are used get loaded, each where it is used.
    #[inline(always)]
    pub fn decode(record: &[u8; REPEAT_BYTES]) -> Self {
        let field = |index: usize| u16::from_le_bytes(record.as_chunks().0[index]);
        let accelerated = |index| AcceleratedSet { set: Set(field(index)), ranges: field(index + 1) };
        Self {
            min: field(0),
            max: field(1),
            members: accelerated(2),
            wide: field(4),
            follow: Set(field(5)),
            ahead: accelerated(6),
            behind: accelerated(8),
        }
    }
}

/// The memory for a pattern with these many instructions, entries on its stack and threads, if
/// each thread has `width` digits.
pub const fn pike_vm_words(instructions: usize, depth: usize, threads: usize, width: usize) -> usize {
    visited_words(instructions) + 2 * depth + 2 * width + threads * (2 + width)
}

/// Each instruction has a bit for being reached, and one for keeping the thread that stays in its loop.
pub const fn visited_words(instructions: usize) -> usize {
    instructions.div_ceil(8)
}
