//! The tables of look-around.
//!
//! The *assertion DFAs* of a pattern share one table of 16-bit words, in which each assertion has a *question*:
//!
//! ```text
//! table:     where the rows start │ horizon │ packed │ a question for each assertion │ rows
//! question:  first row │ reach │ course
//! row:       class 0 │ … │ class n │ edge      each the next row, or 0 for no and 1 for yes
//! ```
//!
//! Large tables are mostly empty, and are *packed*: a list of where each row starts and the last ends comes first, and
//! a row may be shorter, as pairs of the last class of a run of classes and its next row. That may be [`AS_IN`]
//! another.
//!
//! A question with a reach has look-behind inside it. Its DFA starts that many bytes before the position, and at the
//! position it goes to the row that its edge column names. A DFA that reads backwards starts one symbol after the
//! position.

use crate::{ints::Ints, record::record};

record! {
    /// A DFA that tells at which of its entries an automaton with look-behind must start. It reads the input before the
    /// run, starting in its first row as far back as any assertion sees.
    ///
    /// ```text
    /// row  │ class 0 │ … │ class n │ entry │      a class gives the next row
    /// ```
    pub struct ContextTables<B> {
        pub rows: Ints<B>,
        /// In bytes.
        pub reach: u16,
        /// How many entries the automaton has for each mode of a lexer. At the start of the input it takes the first.
        pub entries: u16,
    }
}

/// The most bytes before a token that a lexer may look at, all of which it carries from chunk to chunk.
pub const LEXER_BEHIND: usize = 64;

/// Added to a question, makes it the operand of an instruction that asserts.
pub const AROUND: u16 = 1 << 15;

pub const HEADER: usize = 3;
pub const QUESTION: usize = 3;
/// The rows below this are the verdicts.
pub const FIRST_ROW: u16 = 2;

/// Added to a row in a packed table, stands for what that one has for the class.
pub const AS_IN: u16 = 1 << 15;
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    /// Forwards, and no further than the DFA has rows.
    Near,
    /// Forwards, any distance.
    Far,
    Backward,
}
