//! lalrpop takes an iterator of `Result<(start, token, end), Error>`.

use crate::{Expression, Problem, token::Token};
use lalrpop_util::{ParseError, lalrpop_mod};

lalrpop_mod!(grammar);

pub fn parse(text: &str) -> Result<Expression<'_>, Problem> {
    let tokens = Token::lex(text).map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(fault) => Err((fault, span)),
    });
    grammar::SumParser::new().parse(tokens).map_err(|error| match error {
        ParseError::User { error: (fault, span) } => (fault.to_string(), span),
        ParseError::UnrecognizedToken { token: (start, token, end), .. }
        | ParseError::ExtraToken { token: (start, token, end) } => (format!("unexpected {token:?}"), start..end),
        ParseError::UnrecognizedEof { location, .. } | ParseError::InvalidToken { location } => {
            ("unexpected end".to_owned(), location..location)
        }
    })
}
