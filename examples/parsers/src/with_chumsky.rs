//! chumsky takes a stream of tokens with spans, so an error of the lexer becomes a token that nothing accepts.

use crate::{Expression, Problem, token::Token};
use chumsky::{
    input::{Stream, ValueInput},
    prelude::*,
};

fn sum<'a, I>() -> impl Parser<'a, I, Expression<'a>, extra::Err<Rich<'a, Token<'a>>>>
where
    I: ValueInput<'a, Token = Token<'a>, Span = SimpleSpan>,
{
    recursive(|sum| {
        let leaf = select! {
            Token::Number(number) => Expression::Number(number),
            Token::Name(name) => Expression::Name(name),
        };
        let atom = leaf.or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        let factors = just(Token::Times).ignore_then(atom.clone()).repeated();
        let product = atom.foldl(factors, |left, right| Expression::Product(Box::new([left, right])));
        let terms = just(Token::Plus).ignore_then(product.clone()).repeated();
        product.foldl(terms, |left, right| Expression::Sum(Box::new([left, right])))
    })
}

pub fn parse(text: &str) -> Result<Expression<'_>, Problem> {
    let tokens = Token::lex(text).map(|(token, span)| (token.unwrap_or_else(Token::Error), SimpleSpan::from(span)));
    let input = Stream::from_iter(tokens).map((text.len()..text.len()).into(), |pair: (_, _)| pair);
    sum().parse(input).into_result().map_err(|errors| {
        let message = match errors[0].found() {
            Some(Token::Error(fault)) => fault.to_string(),
            Some(token) => format!("unexpected {token:?}"),
            None => "unexpected end".to_owned(),
        };
        (message, errors[0].span().into_range())
    })
}
