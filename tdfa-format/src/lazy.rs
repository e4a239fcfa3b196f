//! What the lazy DFA is built from at run time: an NFA without tags, written forwards and backwards.
//!
//! A program is a list of [`Op`]s in units of four bytes. It starts at unit 0, and each op is followed by the next
//! unless it says otherwise. This is `a+[0-9]{3,500}`, forwards:
//!
//! ```text
//! 0 Class a     1 Split to 0, which it prefers     2 Count [0-9] 3..=500     4 Accept
//! ```

use crate::{assertions::KINDS, record::record};
use core::ops::Deref;

record! {
    pub struct LazyTables<B> {
        /// The column of each of the 256 bytes, and then the kind of each class if the programs assert anything.
        pub columns: B,
        /// The three [`parts`](Self::parts) that only the making of a state reads. They are one table, since a pointer to
        /// each would take about as many bytes as they do.
        pub code: B,
        /// The offsets in it of the two programs.
        pub programs: [u32; 2],
        /// Whether a match may start later than the search does.
        pub searches: bool,
        /// The bytes of the longest match, or [`UNBOUNDED`](crate::filter::UNBOUNDED).
        pub longest: u32,
    }
}

impl<B: Deref<Target = [u8]>> LazyTables<B> {
    /// The sets, each with a bit for each class in whole bytes; the forward program; and the backward one. A program that
    /// no search uses is empty.
    #[inline]
    pub fn parts(&self) -> [&[u8]; 3] {
        let [forward, backward] = self.programs.map(|offset| offset as usize);
        [0..forward, forward..backward, backward..self.code.len()].map(|part| self.code.get(part).unwrap_or_default())
    }
}

/// The column of a byte that starts characters of several classes. The character must be decoded.
pub const DECODE: u8 = 0;
/// That of a byte which continues a character. The first byte has taken the step, so this one leaves the state as it is.
pub const CONTINUATION: u8 = 1;
/// That of class 0, which the other classes follow.
pub const FIRST_CLASS: usize = 2;

pub const UNIT: usize = 4;
/// The most units of a program. The runtime has other uses for the numbers above.
pub const MAX_UNITS: usize = 0xFFF0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Consumes a symbol of this class.
    Class(u16),
    /// Consumes a symbol of this set.
    Set(u16),
    /// Consumes from `min` to `max` symbols of a set, or with a `max` of zero any more. It takes two units.
    Count {
        set: u16,
        min: u16,
        max: u16,
        greedy: bool,
    },
    /// Both goes on and goes to `target`, which it does first if it `prefers` that.
    Split {
        target: u16,
        prefers: bool,
    },
    Jump(u16),
    /// Goes on if the [assertion](crate::assertions) with these rows holds. It takes two units.
    Look([u8; KINDS]),
    Accept,
    Fail,
}

impl Op {
    /// Its bytes, of which it takes the first [`units`](Self::units).
    pub const fn encode(self) -> [u8; 2 * UNIT] {
        let (code, flag, [first, second, third]) = match self {
            Self::Class(class) => (0, false, [class, 0, 0]),
            Self::Set(set) => (1, false, [set, 0, 0]),
            Self::Count { set, min, max, greedy } => (2, greedy, [set, min, max]),
            Self::Split { target, prefers } => (3, prefers, [target, 0, 0]),
            Self::Jump(target) => (4, false, [target, 0, 0]),
            Self::Look([a, b, c, d, e, f]) => return [5, 0, a, b, c, d, e, f],
            Self::Accept => (6, false, [0; 3]),
            Self::Fail => (7, false, [0; 3]),
        };
        (code | (flag as u64) << 8 | (first as u64) << 16 | (second as u64) << 32 | (third as u64) << 48).to_le_bytes()
    }

    pub const fn units(self) -> usize {
        if matches!(self, Self::Count { .. } | Self::Look(_)) { 2 } else { 1 }
    }

    /// The op that starts at the unit `index` of `program`.
    #[inline(always)]
    pub fn at(program: &[[u8; UNIT]], index: usize) -> Self {
        let Some(&[code, flag, a, b]) = program.get(index) else { return Self::Fail };
        let operand = u16::from_le_bytes([a, b]);
        match (code, program.get(index + 1)) {
            (0, _) => Self::Class(operand),
            (1, _) => Self::Set(operand),
            (2, Some(&[c, d, e, f])) => Self::Count {
                set: operand,
                min: u16::from_le_bytes([c, d]),
                max: u16::from_le_bytes([e, f]),
                greedy: flag != 0,
            },
            (3, _) => Self::Split { target: operand, prefers: flag != 0 },
            (4, _) => Self::Jump(operand),
            (5, Some(&[c, d, e, f])) => Self::Look([a, b, c, d, e, f]),
            (6, _) => Self::Accept,
            _ => Self::Fail,
        }
    }
}

record! {
    /// How one search uses the forward DFA.
    pub struct LazySearch {
        pub want: Want,
        /// A fast engine gets this many bytes to itself first, since a record mostly matches at once. It also takes over
        /// where the DFA rules out little. A slow engine gets none.
        pub head_start: u8,
        /// Whether the engine can make a tentative attempt, and is to do so at a start that looks like a match.
        pub tries: bool,
        /// Whether a line gets a glance first. That tells only where the first match ends.
        pub glances: bool,
    }
}

/// What a search asks of the lazy DFA. All but the first need programs that accept just what the pattern does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// A stretch of input in which a match may start.
    Candidate,
    /// The least offset at which a match ends.
    FirstEnd,
    /// The start of the leftmost match, from which the engine goes on.
    Start,
    /// The start and the end of the match that `leftmost` prefers.
    Bounds,
}

crate::record::plain_record!(Want, "Want::");

/// Where a pattern's two DFAs are in the runtime's cache: the forward one, and the backward one. It is the only mutable
/// static of an expansion.
#[cfg(target_has_atomic = "32")]
#[derive(Debug, Default)]
pub struct Roots(pub [[core::sync::atomic::AtomicU32; ROOT_WORDS]; 2]);

/// The words that the cache keeps of one DFA outside its arena.
pub const ROOT_WORDS: usize = 4;

#[cfg(target_has_atomic = "32")]
impl Roots {
    pub const fn new() -> Self {
        Self([const { [const { core::sync::atomic::AtomicU32::new(0) }; ROOT_WORDS] }; 2])
    }
}

/// A copy has no DFAs yet, so that it may be given other tables.
#[cfg(target_has_atomic = "32")]
impl Clone for Roots {
    fn clone(&self) -> Self {
        Self::new()
    }
}
