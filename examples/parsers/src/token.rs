//! The lexer that both parsers read.

use std::{fmt, num::ParseIntError};
use tdfa::LexError;

#[derive(Clone, Debug, PartialEq, tdfa::Lexer)]
#[tdfa(error = Fault, skip = r"\s+|#.*")]
pub enum Token<'a> {
    #[tdfa("[0-9]+", build = |tokens| Ok(tokens.slice().parse()?))]
    #[tdfa("0x[0-9a-f]+", build = |tokens| Ok(i64::from_str_radix(&tokens.slice()[2..], 16)?))]
    Number(i64),
    #[tdfa("[a-z]+")]
    Name(&'a str),
    #[tdfa(literal = "+")]
    Plus,
    #[tdfa(literal = "*")]
    Times,
    #[tdfa(literal = "(")]
    Open,
    #[tdfa(literal = ")")]
    Close,
    /// Has no rule. It stands for an error where a parser takes only tokens.
    Error(Fault),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    Lex(LexError),
    Number(ParseIntError),
}

impl From<LexError> for Fault {
    fn from(error: LexError) -> Self {
        Self::Lex(error)
    }
}

impl From<ParseIntError> for Fault {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Lex(error) => error.fmt(f),
            Self::Number(error) => error.fmt(f),
        }
    }
}
