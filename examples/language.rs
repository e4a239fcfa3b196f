//! A lexer for a small language, with modes for nested comments and for code inside strings.
//!
//! `cargo run --example language`

use tdfa::{Tokens, Verdict};

#[derive(Debug, PartialEq, tdfa::Lexer)]
#[tdfa(skip = r"\s+", skip = r"//.*")]
#[tdfa(skip = r"/\*", mode(main, comment), push = comment)]
#[tdfa(skip = r"\*/", mode = comment, pop)]
#[tdfa(skip = r"[^*/]+|[*/]", mode = comment)]
enum Token<'a> {
    #[tdfa(literal = "let")]
    Let,
    #[tdfa(r"[\p{XID_Start}_]\p{XID_Continue}*", followed_by = r" *\(")]
    Call(&'a str),
    #[tdfa(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name(&'a str),
    #[tdfa("(?<count>[0-9]+)(?<unit>ms|s)?", callback = no_leading_zero)]
    Number { count: u32, unit: Option<&'a str> },
    #[tdfa("[-+*/=;(),]")]
    Symbol(char),

    #[tdfa(literal = "\"", push = string)]
    #[tdfa(literal = "\"", mode = string, pop)]
    Quote,
    #[tdfa(r#"[^"\\{]+"#, mode = string)]
    Text(&'a str),
    #[tdfa(r"\\(.)", mode = string)]
    Escape(char),
    #[tdfa(literal = "{", mode(main, string), push = main)]
    Open,
    #[tdfa(literal = "}", pop)]
    Close,
}

fn no_leading_zero<'a>(token: Token<'a>, tokens: &mut Tokens<'a, Token<'a>>) -> Verdict<Token<'a>> {
    match tokens.slice().as_bytes() {
        [b'0', b'0'..=b'9', ..] => Verdict::Reject("a number may not start with 0"),
        _ => Verdict::Emit(token),
    }
}

fn main() {
    let source = r#"let wait = 20ms; /* a /* nested */ comment */ print("in {wait + 007}\n");"#;
    for (token, span) in Token::lex(source) {
        match token {
            Ok(token) => println!("{span:?}\t{token:?}"),
            Err(error) => println!("{span:?}\terror: {error}"),
        }
    }
}

#[test]
fn comments_nest_and_strings_hold_code() {
    use Token::*;
    let tokens: Result<Vec<_>, _> = Token::lex(r#"/* /* */ let */ f ("a{2s}\"")"#).map(|(token, _)| token).collect();
    let number = Number { count: 2, unit: Some("s") };
    assert_eq!(
        tokens.unwrap(),
        [Call("f"), Symbol('('), Quote, Text("a"), Open, number, Close, Escape('"'), Quote, Symbol(')')]
    );
    assert_eq!(Token::lex("/* /* */").last(), Some((Err(tdfa::LexError::Unclosed("comment")), 8..8)));
}
