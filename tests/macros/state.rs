//! Lexers with extras, errors of their own, and functions on their rules.

use std::{collections::HashMap, num::ParseIntError};
use tdfa::{LexError, Lexer, ParseError, Reason, Tokens, Verdict};

fn all<'h, T: Lexer<'h>>(tokens: Tokens<'h, T>) -> Vec<Result<T, T::TokenError>> {
    tokens.map(|(token, _)| token).collect()
}

#[derive(Debug, PartialEq)]
enum Fault {
    Lex(LexError),
    Number(ParseIntError),
    Own(&'static str),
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

fn hex(text: &str) -> Option<u64> {
    u64::from_str_radix(&text[2..], 16).ok()
}

#[test]
fn each_rule_of_a_variant_converts_in_its_own_way() {
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(skip = " ", groups = named)]
    enum Token {
        #[tdfa("(0|[1-9][0-9]*)(_?)")]
        #[tdfa("0x[0-9a-f]+", with = hex)]
        #[tdfa("0b(?<digits>(0|1)+)", with = |digits| u64::from_str_radix(digits, 2))]
        Int(u64),
        #[tdfa("[a-z]+")]
        #[tdfa("[A-Z]+", with = |_| 0)]
        Length(#[tdfa(with = str::len)] usize),
    }
    use Token::*;
    assert_eq!(all(Token::lex("0x1f 31 0b101 abc ABC")), [Int(31), Int(31), Int(5), Length(3), Length(0)].map(Ok));
    let field = |span, reason| Err(LexError::Field(ParseError::in_field("0", span, reason)));
    assert_eq!(
        all(Token::lex("7_ 0x10000000000000000")),
        [field(0..2, Reason::NotNumber), field(3..22, Reason::Invalid)]
    );
}

#[test]
fn a_skipped_newline_counts_lines() {
    #[derive(Default)]
    struct State {
        line: usize,
    }
    fn place<'a>(tokens: &mut Tokens<'a, Token<'a>>) -> (usize, &'a str) {
        (tokens.extras.line, tokens.slice())
    }
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(extras = State)]
    #[tdfa(skip = "\n", callback = |tokens| tokens.extras.line += 1)]
    enum Token<'a> {
        #[tdfa("[a-z]+", build = |tokens| (tokens.extras.line, tokens.slice()))]
        #[tdfa("(?<unread>[A-Z])+", build = place)]
        Name((usize, &'a str)),
    }
    let mut tokens = Token::lex_with("a\n\nb\nCD", State { line: 1 });
    assert!(tokens.by_ref().map(|token| token.0).eq([(1, "a"), (3, "b"), (4, "CD")].map(Token::Name).map(Ok)));
    assert_eq!((tokens.extras.line, tokens.source()), (4, "a\n\nb\nCD"));
    assert_eq!(all(Token::lex("\nb")), [Ok(Token::Name((1, "b")))]);
}

#[test]
fn extras_need_no_default_and_may_have_commas() {
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(extras = Result<HashMap<char, u8>, ()>, skip = " ")]
    enum Token {
        #[tdfa(".", build = |tokens| tokens.extras.as_ref().ok()?.get(&tokens.slice().chars().next()?).copied())]
        Known(u8),
    }
    let unknown = LexError::Field(ParseError::in_field("0", 2..3, tdfa::Reason::Invalid));
    assert_eq!(all(Token::lex_with("a b", Ok(HashMap::from([('a', 7)])))), [Ok(Token::Known(7)), Err(unknown)]);
}

#[test]
fn every_function_can_give_the_lexers_own_error() {
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(error = Fault, skip = b" ")]
    #[tdfa(skip = b"#", callback = |_| Err(Fault::Own("comment")))]
    #[tdfa(skip = b";", callback = |_| Verdict::Emit(Token::Bang))]
    enum Token {
        #[tdfa(b"[0-9]+", build = |tokens| Ok(String::from_utf8_lossy(tokens.slice()).parse()?))]
        Byte { value: u8 },
        #[tdfa(b"!+", build = |tokens| if tokens.slice().len() > 1 { Err(Fault::Own("loud")) } else { Ok(()) })]
        Bang,
        #[tdfa(b"[a-c]", callback = |token, _| match token {
            Token::Letter('a') => Ok(Verdict::Skip),
            Token::Letter('b') => Ok(Verdict::Reject("b")),
            _ => Err(Fault::Own("c")),
        })]
        #[tdfa(b"d", build = |_| 'e', callback = |token, _| Verdict::Emit(token), push = other)]
        #[tdfa(b"d", mode = other, pop)]
        Letter(char),
    }
    let overflow = "300".parse::<u8>().unwrap_err();
    let expected = [
        Ok(Token::Byte { value: 7 }),
        Err(Fault::Number(overflow)),
        Ok(Token::Bang),
        Err(Fault::Own("loud")),
        Err(Fault::Own("comment")),
        Ok(Token::Bang),
        Err(Fault::Lex(LexError::Rejected("b"))),
        Err(Fault::Own("c")),
        Err(Fault::Lex(LexError::NoMatch)),
        Ok(Token::Letter('e')),
        Err(Fault::Lex(LexError::Unclosed("other"))),
    ];
    assert_eq!(all(Token::lex(b"7 300! !!#;abc?d")), expected);
}

#[test]
fn priority_breaks_ties_and_nothing_else() {
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(skip = " +")]
    #[tdfa(skip = "(?s).", priority = -1)]
    enum Token {
        #[tdfa("(?m)^ +", priority = 1)]
        Indent,
        #[tdfa("[a-z]+")]
        Name,
        #[tdfa(literal = "if", priority = 2)]
        If,
    }
    use Token::*;
    assert_eq!(all(Token::lex("  x iffy?\n if")), [Indent, Name, Name, Indent, If].map(Ok));
}

#[test]
fn a_lexer_morphs_into_another_and_back_with_its_modes() {
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(extras = u8)]
    enum Outer {
        #[tdfa(r"\(", push = inside)]
        Open,
        #[tdfa(r"\)", mode = inside, pop)]
        Close,
        #[tdfa("'", mode = inside, build = letters)]
        Quoted(usize),
    }
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(extras = u8)]
    enum Inner {
        #[tdfa("[a-z]", build = |tokens| tokens.extras += 1)]
        Letter,
    }
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(extras = u32)]
    enum Third {
        #[tdfa(".", mode(main, elsewhere), push = elsewhere)]
        Any,
    }
    fn letters(tokens: &mut Tokens<Outer>) -> usize {
        let mut inner = tokens.clone().morph::<Inner>();
        assert_eq!((inner.slice(), inner.mode(), inner.depth()), ("'", "main", 0));
        let count = inner.by_ref().take_while(|token| token.0.is_ok()).count();
        *tokens = inner.morph();
        count
    }
    let mut tokens = Outer::lex("('ab')");
    assert!(tokens.by_ref().map(|token| token.0).take(2).eq([Ok(Outer::Open), Ok(Outer::Quoted(2))]));
    let third = tokens.clone().morph::<Third>();
    assert_eq!((third.extras, third.mode(), third.depth(), third.remainder()), (2, "main", 0, ")"));
    assert_eq!(all(tokens), [Ok(Outer::Close)]);
}

#[test]
fn generic_code_takes_any_lexer_and_can_send_it_to_a_thread() {
    fn count<T, E: Clone + Send>(text: String, extras: E) -> usize
    where
        T: for<'h> Lexer<'h, Haystack = str, Extras = E>,
    {
        let tokens: Tokens<T> = T::lex_with(&text, extras);
        let copy = tokens.clone();
        std::thread::scope(|scope| scope.spawn(|| copy.filter(|token| token.0.is_ok()).count()).join()).unwrap()
    }
    // These extras have no default, and are neither `Sync` nor unwind safe.
    #[derive(tdfa::Lexer)]
    #[tdfa(extras = std::cell::Cell<std::num::NonZeroU8>, error = Fault)]
    enum Stateful {
        #[tdfa("a")]
        A,
    }
    assert_eq!(count::<Stateful, _>("a?a".to_owned(), std::num::NonZeroU8::MIN.into()), 2);
}
