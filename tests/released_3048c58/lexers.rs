use crate::{is_error, is_iterator, is_plain, is_value};
use std::ops::Range;
use tdfa::{LexError, Lexer, ParseError, Tokens, Verdict};

#[derive(Clone, Debug, PartialEq, Lexer)]
#[tdfa(skip = " +", skip = "#", followed_by = "[^!]")]
#[tdfa(skip = r"/\*", mode(main, comment), push = comment)]
#[tdfa(skip = r"\*/", mode(main, comment), pop)]
#[tdfa(skip = "(?s).", mode = comment)]
#[tdfa(define(digits = "[0-9]+"), history_capacity = 8, crate = ::tdfa)]
enum Token<'a> {
    #[tdfa("[a-z]+", followed_by = r"\(")]
    Call(&'a str),
    #[tdfa("[a-z]+")]
    Name(&'a str),
    #[tdfa(literal = "if", allow(shadowed_rule))]
    If,
    #[tdfa("(?<count>(?&digits))(?<unit>ms)?")]
    Number {
        count: u8,
        unit: Option<&'a str>,
    },
    #[tdfa("((?&digits)):", callback = counted)]
    Count(usize),
    Data(&'a str),
    #[tdfa(r"\[(?:([0-9]),)*\]")]
    List(Vec<u8>),
    #[tdfa("<(.*?)>", callback = |token, tokens| if tokens.slice() == "<>" { Verdict::Skip } else { Verdict::Emit(token) })]
    Tag(&'a str),
    #[tdfa(literal = "'", switch = quoted)]
    #[tdfa("[^']*'", mode = quoted, switch = main)]
    Quote,
    #[tdfa(literal = "(")]
    Open,
}

fn counted<'a>(token: Token<'a>, tokens: &mut Tokens<'a, Token<'a>>) -> Verdict<Token<'a>> {
    let rest: &'a str = tokens.remainder();
    match token {
        Token::Count(count) if tokens.bump(count) => Verdict::Emit(Token::Data(&rest[..count])),
        _ => Verdict::Reject("cut short"),
    }
}

fn all<'h, T: Lexer<'h>>(input: &'h T::Haystack) -> Vec<Result<T, LexError>> {
    let items: Vec<(Result<T, LexError>, Range<usize>)> = T::lex(input).collect();
    items.into_iter().map(|item| item.0).collect()
}

#[test]
fn rules_give_tokens() {
    use Token::*;
    let number = Number { count: 20, unit: Some("ms") };
    let expected = [Call("f"), Open, If, number, Data("ab"), List(vec![1, 2]), Tag("a"), Quote, Quote];
    assert_eq!(all::<Token>("f(if #20ms /* /* */ */2:ab[1,2,]<a><>'x y'"), expected.map(Ok));
}

#[test]
fn errors_have_their_kinds() {
    let field = LexError::from(ParseError::Field { name: "count", span: 1..4 });
    let expected = [LexError::NoMatch, field, LexError::Unopened, LexError::Rejected("cut short")];
    assert_eq!(all::<Token>("?256*/9:"), expected.map(Err));
    assert_eq!(all::<Token>("/*"), [Err(LexError::Unclosed("comment"))]);
    assert!(matches!(all::<Token>("256")[0], Err(LexError::Field(ParseError::Field { .. }))));
    is_error(&LexError::TooDeep);
    is_plain(&LexError::TooDeep);
}

#[test]
fn the_iterator_tells_where_it_is() {
    let mut tokens: Tokens<'static, Token<'static>> = Token::lex(" 'ab' c");
    is_iterator(&tokens);
    assert_eq!(tokens.next(), Some((Ok(Token::Quote), 1..2)));
    assert_eq!((tokens.span(), tokens.slice(), tokens.remainder()), (1..2, "'", "ab' c"));
    assert_eq!((tokens.mode(), tokens.depth(), tokens.clone().count()), ("quoted", 0, 2));
}

#[test]
fn bytes_are_lexed_and_a_verdict_has_three_kinds() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(skip = br"\x00")]
    enum Byte<'a> {
        #[tdfa(literal = b"\xff")]
        Mark,
        #[tdfa(br"[\x80-\xfe]+")]
        High(&'a [u8]),
    }
    assert_eq!(all::<Byte>(b"\xff\0\x80\x81"), [Ok(Byte::Mark), Ok(Byte::High(b"\x80\x81"))]);
    let number = |verdict: Verdict<u8>| match verdict {
        Verdict::Emit(number) => number,
        Verdict::Skip | Verdict::Reject(_) => 0,
    };
    is_value(Verdict::Emit(1));
    assert_eq!([Verdict::Emit(1), Verdict::Skip].map(number), [1, 0]);
}
