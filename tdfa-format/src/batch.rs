//! A lexer's batches.

/// In place of a rule: the lexer's engine must look at the token again.
pub const AGAIN: u16 = (1 << 14) - 1;
/// The same, and the tokens after it are only guesses.
pub const LOST: u16 = AGAIN - 1;
