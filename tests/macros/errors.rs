//! What the errors say, and how a program gets its own.

use std::{
    error::Error,
    io,
    net::Ipv4Addr,
    num::{NonZeroU8, ParseIntError},
    str::FromStr,
};
use tdfa::{LexError, Lexer, Parse, ParseError, Reason, Tokens, Verdict};

#[derive(Debug, PartialEq)]
struct Red;

#[derive(Debug, PartialEq)]
struct UnknownColor(String);

impl FromStr for Red {
    type Err = UnknownColor;

    fn from_str(text: &str) -> Result<Self, UnknownColor> {
        if text == "red" { Ok(Self) } else { Err(UnknownColor(text.to_owned())) }
    }
}

#[test]
fn the_error_of_parse_says_why_a_field_failed() {
    #[derive(Debug, Parse)]
    #[tdfa("([0-9]+)", from_str)]
    #[allow(dead_code, reason = "only the failures are read")]
    struct Inner(u8);

    #[derive(Debug, Parse)]
    #[allow(dead_code, reason = "only the failures are read")]
    enum Value<'a, T: FromStr> {
        #[tdfa(br"i(\S*)")]
        #[tdfa(br"x(\S*)", radix = 16)]
        #[tdfa(br"w(\S*)", with = |part| i8::try_from(100 * part.len()))]
        #[tdfa(br"o(\S*)", with = |_| None)]
        #[tdfa(br"e(\S*)", with = Err::<i8, &[u8]>)]
        #[tdfa(br"r(\S*)", with = |_| Err(Reason::Zero))]
        Integer(i8),
        #[tdfa(br"z(\S*)")]
        #[tdfa(br"Z(.)", big_endian)]
        NonZero(NonZeroU8),
        #[tdfa(br"f(\S*)")]
        Float(f32),
        #[tdfa(br"b(\S*)")]
        Bool(bool),
        #[tdfa(br"c(\S*)")]
        Char(char),
        #[tdfa(br"a(\S*)")]
        Address(Ipv4Addr),
        #[tdfa(br"t(\S*)")]
        Text(&'a str),
        #[tdfa(br"p(\S*)")]
        Parsed(Inner),
        #[tdfa(br"u(\S*)")]
        Own(Red),
        #[tdfa(br"g(\S*)")]
        Generic(T),
    }
    for (input, reason) in [
        (&b"i128"[..], Reason::TooLarge),
        (b"i-129", Reason::TooSmall),
        (b"i", Reason::Empty),
        (b"i1.5", Reason::NotNumber),
        (b"x80", Reason::TooLarge),
        (b"wab", Reason::OutOfRange),
        (b"o", Reason::Invalid),
        (b"e", Reason::Invalid),
        (b"r", Reason::Zero),
        (b"z0", Reason::Zero),
        (b"Z\0", Reason::Zero),
        (b"f1,5", Reason::NotNumber),
        (b"b2", Reason::NotBool),
        (b"cab", Reason::NotChar),
        (b"a1.1", Reason::NotAddress),
        (b"t\xFF", Reason::NotUtf8),
        (b"p256", Reason::TooLarge),
        (b"p?", Reason::NoMatch),
        (b"ublue", Reason::Invalid),
        (b"g256", Reason::TooLarge),
    ] {
        let expected = ParseError::in_field("0", 1..input.len(), reason);
        assert_eq!(Value::<u8>::parse(input).unwrap_err(), expected, "{}", input.escape_ascii());
    }
}

#[test]
fn a_result_keeps_the_error_of_its_conversion() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("(?<color>[a-z]+)(?: (?<on>[0-9]))?(?:,(?<levels>[0-9]+))*")]
    struct Lamp {
        color: Result<Red, UnknownColor>,
        on: Option<Result<bool, std::str::ParseBoolError>>,
        levels: Vec<Result<u8, ParseIntError>>,
    }
    let (color, levels) = (Err(UnknownColor("blue".to_owned())), vec![Ok(1), "300".parse()]);
    assert_eq!(Lamp::parse("blue 1,1,300"), Ok(Lamp { color, on: Some(Ok(true)), levels }));

    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("[a-z]+")]
    struct Borrowed<'a>(#[tdfa(with = Err::<u8, _>)] Result<u8, &'a str>);
    assert_eq!(Borrowed::parse("a"), Ok(Borrowed(Err("a"))));
}

#[test]
fn a_type_of_ones_own_may_be_called_result() {
    #[derive(Debug, PartialEq)]
    struct Result<T>(T);
    impl<T: FromStr> FromStr for Result<T> {
        type Err = T::Err;

        fn from_str(text: &str) -> std::result::Result<Self, T::Err> {
            text.parse().map(Self)
        }
    }
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("[0-9]+")]
    struct Score(Result<u8>);
    assert_eq!(Score::parse("7"), Ok(Score(Result(7))));
}

#[test]
fn a_chain_of_errors_says_each_cause_once() {
    fn chain(error: &(dyn Error + 'static)) -> Vec<String> {
        std::iter::successors(Some(error), |&error| error.source()).map(ToString::to_string).collect()
    }
    assert_eq!(chain(&tdfa::ReadError::from(io::Error::other("unplugged"))), ["unplugged"]);
    let field = ParseError::in_field("level", 0..3, Reason::TooLarge);
    assert_eq!(chain(&LexError::from(field)), ["`level`: number too large"]);
}

/// It is not `From<LexError>`.
#[derive(Debug, PartialEq)]
struct Placed<'a>(LexError, &'a str, usize);

#[test]
fn on_error_makes_each_error_once_from_the_lexer_as_it_stands() {
    fn place<'a>(error: LexError, tokens: &mut Tokens<'a, Token<'a>>) -> Placed<'a> {
        tokens.extras += 1;
        Placed(error, tokens.slice(), tokens.extras)
    }
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(extras = usize, error = Placed<'a>, on_error = place)]
    enum Token<'a> {
        #[tdfa("[a-z]+")]
        Word(&'a str),
        #[tdfa("[0-9]+")]
        #[tdfa("([0-9]+)]", pop)]
        #[tdfa("#", build = |_| None)]
        #[tdfa("@", build = |_| Err(Placed(LexError::NoMatch, "own", 0)))]
        Number(u8),
        #[tdfa("!", callback = |_, _| Verdict::Reject("loud"))]
        #[tdfa(r"\)", pop)]
        #[tdfa(r"\(", push = main)]
        Mark,
    }
    let field = |span, reason| LexError::Field(ParseError::in_field("0", span, reason));
    let errors = [
        Placed(LexError::NoMatch, "é", 1),
        Placed(field(3..6, Reason::TooLarge), "300", 2),
        Placed(field(6..7, Reason::Invalid), "#", 3),
        Placed(LexError::NoMatch, "own", 0),
        Placed(LexError::Rejected("loud"), "!", 4),
        Placed(LexError::Unopened, ")", 5),
        Placed(field(10..13, Reason::TooLarge), "256]", 6),
        Placed(LexError::Unclosed("main"), "", 7),
    ];
    assert_eq!(Token::lex("aé300#@!)256](").filter_map(|token| token.0.err()).collect::<Vec<_>>(), errors);
}

#[test]
fn on_error_can_take_more_input_and_needs_no_type_of_its_own() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(on_error = |error, tokens| {
        while tokens.remainder().first() != Some(&b';') && tokens.bump(1) {}
        error
    })]
    enum Token {
        #[tdfa(b";")]
        End,
    }
    assert!(Token::lex(b"\xFFab;").eq([(Err(LexError::NoMatch), 0..3), (Ok(Token::End), 3..4)]));
    let mut tokens = Token::lex_partial(b";ab");
    assert_eq!((tokens.by_ref().count(), tokens.remainder()), (1, &b"ab"[..]));
}
