//! The errors that any lexer can give.

use super::modes::MAX_CHANGES;
use crate::ParseError;
use core::fmt;

/// Why a stretch of input gave no token. Lexing goes on after it.
///
/// ```
/// #[derive(Debug, PartialEq, tdfa::Lexer)]
/// enum Token {
///     #[tdfa("a")] A,
/// }
///
/// assert!(Token::lex("éa").eq([(Err(tdfa::LexError::NoMatch), 0..2), (Ok(Token::A), 2..3)]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LexError {
    /// No rule matches here. The span is one character, or for bytes one byte.
    NoMatch,
    /// A rule matches, but its groups do not fill its fields, or its `build` gives `None`.
    Field(ParseError),
    /// A callback rejected the token, for this reason.
    Rejected(&'static str),
    /// The rule pushes a mode, and the stack of modes is full.
    TooDeep,
    /// The rule pops a mode, and none was pushed.
    Unopened,
    /// The input ends in this mode, which was pushed and never popped. The span is empty.
    Unclosed(&'static str),
    /// A function read past the end of a chunk, and cannot be called again in the next because its changes to the
    /// extras cannot be undone. Either the extras are not `Clone`, or they own memory and were not cloned, since the
    /// function's rule has matched before without ever reading past its token.
    CutShort,
}

impl From<ParseError> for LexError {
    fn from(error: ParseError) -> Self {
        Self::Field(error)
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoMatch => f.write_str("no rule matches"),
            Self::Field(error) => error.fmt(f),
            Self::Rejected(reason) => f.write_str(reason),
            Self::TooDeep => write!(f, "different modes are nested more than {MAX_CHANGES} deep"),
            Self::Unopened => f.write_str("this closes a mode, but none is open"),
            Self::Unclosed(mode) => write!(f, "the input ends inside the mode `{mode}`"),
            Self::CutShort => f.write_str(
                "a function read past the end of the chunk, and there is no copy of the extras to go back to: make them \
                 `Clone`, and if the function reads on only at times, have it call `bump(0)` at the others",
            ),
        }
    }
}

impl core::error::Error for LexError {}

/// The error type of a lexer that has no `on_error`.
#[diagnostic::on_unimplemented(
    message = "the lexer cannot make its error `{Self}` from a `LexError`",
    note = "implement `From<tdfa::LexError>` for it, or put `on_error = |error, tokens| …` on the enum"
)]
pub trait FromLexError {
    fn made_from(error: LexError) -> Self;
}

#[diagnostic::do_not_recommend]
impl<E: From<LexError>> FromLexError for E {
    #[inline(always)]
    fn made_from(error: LexError) -> Self {
        error.into()
    }
}
