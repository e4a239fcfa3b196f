//! The tables of look-around.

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
