//! A lexer for JSON.
//!
//! `cargo run --example json -- '{"a": [1, 2]}'`

use std::process::ExitCode;

#[derive(Debug, PartialEq, tdfa::Lexer)]
#[tdfa(skip = r"[ \t\r\n]+")]
#[tdfa(define(escape = r#"\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4}"#))]
enum Token<'a> {
    #[tdfa(r"[\[\]{}:,]")]
    Punctuation(char),
    #[tdfa(literal = "null")]
    Null,
    #[tdfa("true|false")]
    Bool(bool),
    #[tdfa(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")]
    Number(f64),
    /// What stands between the quotes, with its escapes as they are.
    #[tdfa(r#""((?:[^"\\\x00-\x1F]|(?&escape))*)""#)]
    String(&'a str),
}

fn main() -> ExitCode {
    let text = std::env::args_os().nth(1).unwrap_or_else(|| r#"{"id": 7, "tags": ["a\n", null], "ok": true}"#.into());
    let (text, mut status) = (text.to_string_lossy(), ExitCode::SUCCESS);
    for (token, span) in Token::lex(&text) {
        match token {
            Ok(token) => println!("{span:?}\t{token:?}"),
            Err(error) => {
                eprintln!("{span:?}\terror: {error} at {:?}", &text[span.clone()]);
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[test]
fn values_are_lexed_and_a_stray_character_is_reported() {
    use Token::*;
    let tokens: Vec<_> = Token::lex(r#"[-1.5e2,"é\"" ?false]"#).map(|(token, span)| token.map_err(|_| span)).collect();
    let expected = [
        Ok(Punctuation('[')),
        Ok(Number(-150.0)),
        Ok(Punctuation(',')),
        Ok(String(r#"é\""#)),
        Err(15..16),
        Ok(Bool(false)),
        Ok(Punctuation(']')),
    ];
    assert_eq!(tokens, expected);
}
