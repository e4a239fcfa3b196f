//! The automaton by which a lexer finds a batch of tokens at a time.
//!
//! It never stops: where a token ends, it takes the same byte from the start, into a copy of the state there that is
//! marked as *first*. States are numbered so that both kinds of mark are a range, which a vector can test.
//!
//! ```text
//! cells     │ rule of each state │ targets for column 1 │ … │      16 bits each, by state
//! states    │ first ──────────────────│
//!                       │ skipped ────────────────│ others │
//! ```

use crate::{lanes::Nibbles, record::record};

record! {
    pub struct BatchTables<B> {
        /// For each of the 256 bytes, the index of the cell at which its column starts, in 32 bits. In text, the first
        /// byte of a character takes its transition, and the others change nothing.
        pub columns: B,
        pub cells: B,
        /// The first bytes that start characters of several classes. Such a character must be decoded.
        pub mixed: Nibbles,
        /// For each class, a byte that has its column, to put in place of such a first byte. Empty if there are none.
        pub stand_ins: B,
        pub start: u16,
        /// How many states are first, and the lowest and the highest state in which a skipped token ends. All are below
        /// 255.
        pub firsts: u8,
        pub skipped: [u8; 2],
    }
}

pub const RULE_BITS: u32 = 14;
/// In place of a rule: the lexer's engine must look at the token again.
pub const AGAIN: u16 = (1 << RULE_BITS) - 1;
/// The same, and the tokens after it are only guesses.
pub const LOST: u16 = AGAIN - 1;
