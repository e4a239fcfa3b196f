//! The instructions, and their table form. Each leads to the next unless it says otherwise.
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
    /// The bytes with which the preferred way can start.
    pub preferred: Set,
    /// Those of them with which the other can too, so that it must be remembered.
    pub both: Set,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Consumes a byte of `set` or a character of `wide`, and then takes its `jump`, if it has one.
    Symbol {
        set: Set,
        wide: u16,
        jump: u16,
    },
    /// The same for whole symbols that are the low `length` bytes of `bytes`. With `fold`, those of
    /// them that have the bit of ASCII letters are small letters, and stand for capitals too.
    Literal {
        length: u8,
        fold: bool,
        bytes: u32,
        jump: u16,
    },
    /// A [repeat](crate::backtrack::Repeat) of one symbol that takes as many as it can, and its slot in the memo.
    /// In an optional copy of a counted repeat, `elder` is the same instruction in the copy before.
    Greedy {
        repeat: u16,
        slot: u16,
        elder: u16,
    },
    /// One that takes as few.
    Lazy {
        repeat: u16,
        slot: u16,
    },
    /// The short way through the greedy repeat that comes next. If up to `max` bytes of `plain`, none
    /// of which is worth giving back, are all that it can take, it is passed. That is so if there
    /// are `max`, and that is not [`MAX_SPAN`], or if a byte of `stop` follows.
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
    /// Goes by the next byte to those of the branches after it that can start with that byte.
    Switch {
        row: u16,
    },
    /// Goes on if an assertion holds. Those from [`AROUND`](crate::around::AROUND) on are look-around.
    Look {
        look: u16,
    },
    /// Sets a tag to the position. Every path sets or clears each tag, so this is never undone.
    Tag {
        tag: u16,
    },
    /// The same in a loop, where another path may need the value from the iteration before.
    Retag {
        tag: u16,
    },
    /// Unsets the tags in `from..to`. In a loop, another path may need it to `undo` that.
    Clear {
        from: u16,
        to: u16,
        undo: bool,
    },
    /// Ends a path that has come round a loop to here without consuming. It keeps the position in
    /// a register after the tags.
    Once {
        register: u16,
    },
    /// A match, which ends the paths that rank lower and are at the instructions `from..to`.
    Accept {
        rule: u16,
        from: u16,
        to: u16,
    },
    Fail,
}

impl Instruction {
    /// Where it goes instead of on, for the compiler to fill in.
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

/// Whether the input at `at` has the start of a [literal](Instruction::Literal).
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
