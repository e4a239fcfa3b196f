//! The backtracker's instructions, and their encoding. Each is followed by the next unless it says otherwise.
//!
//! ```text
//!  0      1        2         4         6         8
//! │ code │ number │ operand │ operand │ operand │
//! ```

use crate::backtrack::Set;

pub const BYTES: usize = 8;
/// The most bytes in a literal.
pub const MAX_LITERAL: usize = 4;

/// The most bytes that a span reads.
pub const MAX_SPAN: u16 = 12;

/// A choice between going on and going to `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub target: u16,
    /// The bytes with which the preferred path can start.
    pub preferred: Set,
    /// Those of them with which the other path can start too. Only on these is the other path saved for backtracking.
    pub both: Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Consumes a byte of `set`, or a longer character of the set numbered `wide`. Then goes to `jump`, unless that is
    /// `NONE`.
    Symbol {
        set: Set,
        wide: u16,
        jump: u16,
    },
    /// Consumes the low `length` bytes of `bytes`, which are whole symbols, and jumps in the same way. With `fold`,
    /// each of those bytes that has the bit 0x40 is a lowercase ASCII letter, and matches its capital too.
    Literal {
        length: u8,
        fold: bool,
        bytes: u32,
        jump: u16,
    },
    /// A greedy [repeat](crate::backtrack::Repeat) of one symbol, and its slot in the memo of offsets that have been
    /// tried. In an optional copy of a counted repeat, `elder` may name the same instruction in the copy before, whose
    /// failures hold for this one too.
    Greedy {
        repeat: u16,
        slot: u16,
        elder: u16,
    },
    /// A lazy repeat of one symbol, and its slot in the memo.
    Lazy {
        repeat: u16,
        slot: u16,
    },
    /// A fast path for the greedy repeat that comes next. It reads up to `max` bytes of `plain`, none of which is worth
    /// giving back. The repeat could take no more if a byte of `stop` or the end of the input follows, or if `max`
    /// bytes were read and `max` is below [`MAX_SPAN`]. The repeat is then bypassed, and the path fails if fewer than
    /// `min` bytes were read. Otherwise nothing is consumed, and the repeat runs.
    Span {
        min: u8,
        max: u16,
        plain: Set,
        stop: Set,
    },
    /// Prefers the target.
    Branch(Choice),
    /// Prefers to go on.
    Stay(Choice),
    Jump {
        target: u16,
    },
    /// Looks up the class of the next byte in `row`, and jumps to those branches of the following alternation that can
    /// start with that byte.
    Switch {
        row: u16,
    },
    /// Goes on if an assertion holds. Those from [`AROUND`](crate::around::AROUND) on are look-around.
    Look {
        look: u16,
    },
    /// Sets a tag to the position. Every path sets or clears each tag, so backtracking never has to undo this.
    Tag {
        tag: u16,
    },
    /// The same inside a loop. The old value is saved, since another path may need the one from the iteration before.
    Retag {
        tag: u16,
    },
    /// Unsets the tags in `from..to`. With `undo` their old values are saved, as for `Retag`.
    Clear {
        from: u16,
        to: u16,
        undo: bool,
    },
    /// Fails a path that has come round a loop to here without consuming input. `register`, which is numbered after the
    /// tags, holds the position of the last visit.
    Once {
        register: u16,
    },
    /// Reports a match of `rule`, and drops the paths of lower priority that are at the instructions `from..to`.
    Accept {
        rule: u16,
        from: u16,
        to: u16,
    },
    Fail,
}

impl Instruction {
    /// The jump target, if the instruction has one, for the compiler to fill in.
    pub const fn target(&mut self) -> Option<&mut u16> {
        match self {
            Self::Symbol { jump: target, .. }
            | Self::Literal { jump: target, .. }
            | Self::Jump { target }
            | Self::Branch(Choice { target, .. })
            | Self::Stay(Choice { target, .. }) => Some(target),
            _ => None,
        }
    }

    pub const fn encode(self) -> [u8; BYTES] {
        let (code, [a, b, c]) = match self {
            Self::Symbol { set, wide, jump } => (0, [set.0, wide, jump]),
            Self::Literal { length, fold, bytes, jump } => {
                (1 | (length as u64) << 8 | (fold as u64) << 15, [bytes as u16, (bytes >> 16) as u16, jump])
            }
            Self::Greedy { repeat, slot, elder } => (2, [repeat, slot, elder]),
            Self::Lazy { repeat, slot } => (3, [repeat, slot, 0]),
            Self::Branch(Choice { target, preferred, both }) => (4, [target, preferred.0, both.0]),
            Self::Stay(Choice { target, preferred, both }) => (5, [target, preferred.0, both.0]),
            Self::Jump { target } => (6, [target, 0, 0]),
            Self::Look { look } => (7, [look, 0, 0]),
            Self::Tag { tag } => (8, [tag, 0, 0]),
            Self::Retag { tag } => (9, [tag, 0, 0]),
            Self::Clear { from, to, undo } => (10, [from, to, undo as u16]),
            Self::Once { register } => (11, [register, 0, 0]),
            Self::Accept { rule, from, to } => (12, [rule, from, to]),
            Self::Switch { row } => (13, [row, 0, 0]),
            Self::Span { min, max, plain, stop } => (14 | (min as u64) << 8, [max, plain.0, stop.0]),
            Self::Fail => (15, [0; 3]),
        };
        (code | (a as u64) << 16 | (b as u64) << 32 | (c as u64) << 48).to_le_bytes()
    }

    #[inline(always)]
    pub const fn decode(bytes: &[u8; BYTES]) -> Self {
        let all = u64::from_le_bytes(*bytes);
        let (a, b, c) = ((all >> 16) as u16, (all >> 32) as u16, (all >> 48) as u16);
        match all as u8 {
            0 => Self::Symbol { set: Set(a), wide: b, jump: c },
            1 => Self::Literal {
                length: (all >> 8) as u8 % 8,
                fold: all >> 15 & 1 != 0,
                bytes: (all >> 16) as u32,
                jump: c,
            },
            2 => Self::Greedy { repeat: a, slot: b, elder: c },
            3 => Self::Lazy { repeat: a, slot: b },
            4 => Self::Branch(Choice { target: a, preferred: Set(b), both: Set(c) }),
            5 => Self::Stay(Choice { target: a, preferred: Set(b), both: Set(c) }),
            6 => Self::Jump { target: a },
            7 => Self::Look { look: a },
            8 => Self::Tag { tag: a },
            9 => Self::Retag { tag: a },
            10 => Self::Clear { from: a, to: b, undo: c != 0 },
            11 => Self::Once { register: a },
            12 => Self::Accept { rule: a, from: b, to: c },
            13 => Self::Switch { row: a },
            14 => Self::Span { min: (all >> 8) as u8, max: a, plain: Set(b), stop: Set(c) },
            _ => Self::Fail,
        }
    }
}

/// Whether the input at `at` starts with the first `length` bytes of a [literal](Instruction::Literal).
#[inline(always)]
pub fn starts_with(input: &[u8], at: usize, length: usize, fold: bool, bytes: u32) -> bool {
    let word = match input.get(at..at.wrapping_add(MAX_LITERAL)).and_then(<[u8]>::first_chunk) {
        Some(word) => u32::from_le_bytes(*word),
        None => match input.get(at..at.wrapping_add(length)) {
            Some(rest) => rest.iter().rev().fold(0, |word, &byte| word << 8 | byte as u32),
            None => return false,
        },
    };
    let cases = if fold { bytes >> 1 & 0x2020_2020 } else { 0 };
    ((word | cases) ^ bytes).wrapping_shl((8 * length as u32).wrapping_neg()) == 0
}
