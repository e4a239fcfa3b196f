//! The program of a bit-parallel matcher: a fixed *head*, and a list of operations on masks with a bit for each offset.

use crate::record::{plain_record, record};

record! {
    pub struct BitParallelTables<B> {
        /// The [segments](crate::segment) of the head. The `offset` of each is where it stands in the input.
        pub head: B,
        pub head_length: u8,
        /// Four bytes each: a [`code`], and its operands `a`, `b` and `c`.
        pub steps: B,
        /// A bit for each of the [`CAPACITIES`] that it may use.
        pub windows: u8,
        /// Whether a match is likely to end inside the largest window, even if the input does not.
        pub open: bool,
        pub trust: Trust,
    }
}

plain_record!(Trust, "Trust::");

/// The most bytes after the head in each size of window.
pub const CAPACITIES: [usize; 3] = [16, 31, 63];
/// Beside the bits for those: the largest window has code of its own for input that fills only half of it.
pub const HALVES: u8 = 0x80;
/// When the failure of a bit-parallel matcher shows that there is no match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trust {
    Never,
    /// It lacks only the transitions on characters that must be decoded.
    OnAscii,
    Always,
}

pub const MAX_STEPS: usize = 192;
pub const SLOTS: usize = 96;

/// The slots that are not empty at the start, or stay so.
pub mod slot {
    pub const NONE: u8 = 0;
    /// The end of the input, as a set of its own.
    pub const EDGE: u8 = 1;
    /// The state after the head.
    pub const START: u8 = 2;
    /// Where the transition that is being worked on is taken, if it is.
    pub const TAKEN: u8 = 3;
    pub const RESERVED: u8 = 4;
}

pub mod code {
    /// Flags the bytes from `a` up to `b`.
    pub const RANGE: u8 = 1;
    /// Moves the flags to slot `a`; with `b`, their opposite.
    pub const SET: u8 = 2;
    /// Adds the offset of state `a` to the taken one, if its byte is in the set `b`.
    pub const TAKE: u8 = 3;
    /// If it is taken, copies slot `b` to slot `a`. With `c`, `a` is then empty and `b` is the taken one.
    pub const COPY: u8 = 4;
    /// Moves the taken offset on into state `a`, and on over the bytes in the set `b`.
    pub const ENTER: u8 = 5;
    /// If it is taken, rule `a` matches. Nothing is taken after this.
    pub const ACCEPT: u8 = 6;
    /// Fails unless a rule has matched.
    pub const CHECK: u8 = 7;
    /// Stores the offset in slot `b` in register `a`. With `c`, there may be none.
    pub const STORE: u8 = 8;
}
