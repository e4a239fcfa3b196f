//! One lexer that feeds a parser made by lalrpop, and one made with chumsky.
//!
//! In this folder: `cargo run -- '2 * (x + 0x1f)'`

mod token;
mod with_chumsky;
mod with_lalrpop;

use std::{ops::Range, process::ExitCode};

#[derive(Debug, PartialEq)]
pub enum Expression<'a> {
    Number(i64),
    Name(&'a str),
    Sum(Box<[Self; 2]>),
    Product(Box<[Self; 2]>),
}

/// What is wrong, and where.
type Problem = (String, Range<usize>);
type Parser = fn(&str) -> Result<Expression<'_>, Problem>;

const PARSERS: [(&str, Parser); 2] = [("lalrpop", with_lalrpop::parse), ("chumsky", with_chumsky::parse)];

fn main() -> ExitCode {
    let text = std::env::args_os().nth(1).unwrap_or_else(|| "2 * (x + 0x1f)".into());
    let (text, mut status) = (text.to_string_lossy(), ExitCode::SUCCESS);
    for (name, parse) in PARSERS {
        match parse(&text) {
            Ok(expression) => println!("{name}: {expression:?}"),
            Err((message, span)) => {
                eprintln!("{name}: {message} at {span:?}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[test]
fn both_build_the_same_tree() {
    use Expression::*;
    for (name, parse) in PARSERS {
        let product = Product(Box::new([Number(2), Sum(Box::new([Name("x"), Number(31)]))]));
        assert_eq!(parse("1 + 2 * (x + 0x1f) # done"), Ok(Sum(Box::new([Number(1), product]))), "{name}");
    }
}

#[test]
fn both_report_the_errors_of_the_lexer_and_their_own() {
    let cases = [
        ("1 + é", "no rule matches", 4..6),
        ("1 + 99999999999999999999", "number too large to fit in target type", 4..24),
        ("1 + )", "unexpected Close", 4..5),
        ("(1", "unexpected end", 2..2),
    ];
    for (name, parse) in PARSERS {
        for (text, message, span) in cases.clone() {
            assert_eq!(parse(text), Err((message.to_owned(), span)), "{name}");
        }
    }
}
