//! A lexer's batches.

pub const RULE_BITS: u32 = 14;
/// In place of a rule: the lexer's engine must look at the token again.
pub const AGAIN: u16 = (1 << RULE_BITS) - 1;
/// The same, and the tokens after it are only guesses.
pub const LOST: u16 = AGAIN - 1;
