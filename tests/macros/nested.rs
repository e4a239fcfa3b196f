//! Values inside values, and what is known of a failure.

use std::{
    num::{IntErrorKind, ParseIntError},
    ops::Range,
    str::{FromStr, Utf8Error},
};
use tdfa::{LexError, List, Parse, ParseError};

#[derive(Debug, PartialEq, Parse)]
#[tdfa("(?<x>[0-9]+),(?<y>[0-9]+)", from_str)]
struct Point {
    x: u8,
    y: u8,
}

#[derive(Debug, PartialEq, Parse)]
#[tdfa(r"^(?<from>\S+) (?<to>\S+)$")]
struct Line {
    #[tdfa(nested)]
    from: Point,
    #[tdfa(nested)]
    to: Point,
}

fn field<T>(name: &'static str, span: Range<usize>) -> Result<T, ParseError> {
    Err(ParseError::Field { name, span })
}

#[test]
fn a_nested_type_takes_all_of_its_group() {
    assert_eq!(Line::parse("1,2 3,4"), Ok(Line { from: Point { x: 1, y: 2 }, to: Point { x: 3, y: 4 } }));
    assert_eq!([Line::parse("1,2 x3,4"), Line::parse("1,2 3,4x")], [field("to", 4..8), field("to", 4..8)]);
    assert_eq!(Line::parse("1,2 3,400"), field("y", 6..9));
    assert_eq!(("1,2".parse(), "(1,2)".parse::<Point>()), (Ok(Point { x: 1, y: 2 }), Err(ParseError::NoMatch)));
}

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn a_match_of_the_whole_is_found_where_a_search_would_stop_early() {
            #[derive(Debug, PartialEq, Parse)]
            #[tdfa($($options)*)]
            enum Method<'a> {
                #[tdfa("GET")] Get,
                #[tdfa("GETALL")] GetAll,
                #[tdfa("X(.+?)(?:-([0-9]))*?")] Other(&'a str, Vec<Range<usize>>),
            }
            #[derive(Debug, PartialEq, Parse)]
            #[tdfa("^ (.*)$", $($options)*)]
            struct Request<'a>(#[tdfa(nested)] Method<'a>);
            assert_eq!([" GET", " GETALL"].map(Request::parse), [Method::Get, Method::GetAll].map(Request).map(Ok));
            assert_eq!(Request::parse(" Xab-1-2"), Ok(Request(Method::Other("ab", vec![5..6, 7..8]))));
            assert_eq!([" FORGETIT", " GETA"].map(Request::parse), [field("0", 1..9), field("0", 1..5)]);
            assert_eq!([Method::parse("GETALL"), Method::find("GETALL")], [Method::GetAll, Method::Get].map(Ok));
        }
    };
}
on_every_engine!(tests);

#[test]
fn a_nested_type_can_stand_wherever_another_can() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa(b"^([^ ]+)? (?:([^;]+)?;)*$")]
    struct Path<P>(#[tdfa(nested)] Option<P>, #[tdfa(nested)] Vec<Option<P>>, #[tdfa(nested, group = 2)] List<P, 1>);
    let point = || Point { x: 1, y: 2 };
    assert!(
        matches!(Path::parse(b" ;1,2;"), Ok(Path(None, gaps, list)) if gaps == [None, Some(point())] && list[0] == point())
    );
    assert_eq!(Path::<Point>::parse(b"1,\xff "), field("0", 0..3));

    #[derive(Debug, PartialEq, tdfa::Lexer)]
    enum Token<'a> {
        #[tdfa("<(.*?)>")]
        At(#[tdfa(nested)] Point),
        #[tdfa(r"\[(.*?)\]")]
        Raw(#[tdfa(nested)] Raw<'a>),
    }
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa(b"(.).")]
    struct Raw<'a>(&'a [u8]);
    let expected = [Ok(Token::At(point())), Ok(Token::Raw(Raw(b"\xc3"))), field("x", 10..13).map_err(LexError::Field)];
    assert!(Token::lex("<1,2>[é]<300,2>").map(|token| token.0).eq(expected));
}

#[test]
fn a_type_that_is_parsed_by_hand_can_be_nested_and_iterated() {
    #[derive(Debug, PartialEq)]
    struct Second(Point);
    impl Parse<'_> for Second {
        type Haystack = str;

        fn parse(text: &str) -> Result<Self, ParseError> {
            Line::parse(text).map(|line| Self(line.to))
        }
    }
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("^=(.*)")]
    struct Outer(#[tdfa(nested)] Second);
    assert_eq!([Outer::parse("=1,2 3,400"), Outer::parse("=?")], [field("y", 7..10), field("0", 1..2)]);
    assert!(Second::parse_iter("1,2 3,4").eq([(Ok(Second(Point { x: 3, y: 4 })), 0..7)]));
    assert!(Second::is_match("1,2 3,400") && !Second::is_match("?") && Second::parse_iter("?").next().is_none());
}

#[test]
fn a_failure_has_its_path_and_its_cause() {
    #[derive(Debug, Parse)]
    #[tdfa("^draw (?<lines>[^;]*)(?:;(?<more>[^;]*))*$")]
    #[allow(dead_code, reason = "only the failures are read")]
    struct Drawing {
        #[tdfa(nested)]
        lines: Line,
        #[tdfa(nested)]
        more: List<Line, 0>,
    }
    let explain = |text| {
        let parts = |failure: tdfa::ParseFailure| {
            assert_eq!(failure.error(), Drawing::parse(text).unwrap_err());
            let kind = failure.cause::<ParseIntError>().map(|error| *error.kind());
            (failure.fields().collect::<Vec<_>>(), kind, failure.to_string())
        };
        Drawing::parse_or_else(text, parts).unwrap_err()
    };
    let overflow =
        "in `lines.to`, bytes 11..14 do not convert to the field `y`: number too large to fit in target type";
    assert_eq!(
        explain("draw 1,2 3,400"),
        (vec!["lines", "to", "y"], Some(IntErrorKind::PosOverflow), overflow.to_owned())
    );
    let unmatched = "in `lines`, bytes 5..6 do not convert to the field `from`: the pattern does not match";
    assert_eq!(explain("draw ? 3,4"), (vec!["lines", "from"], None, unmatched.to_owned()));
    let full = "the field `more` has no room for bytes 13..20";
    assert_eq!(explain("draw 1,2 3,4;1,2 3,4"), (vec!["more"], None, full.to_owned()));
    assert_eq!(explain("erase"), (vec![], None, "the pattern does not match".to_owned()));
}

#[test]
fn the_error_of_any_conversion_is_lent_as_far_as_its_type_allows() {
    #[derive(Debug)]
    struct Own;
    struct Opaque(u8);
    impl FromStr for Own {
        type Err = Opaque;

        fn from_str(_: &str) -> Result<Self, Opaque> {
            Err(Opaque(7))
        }
    }
    #[derive(Debug, Parse)]
    #[allow(dead_code, reason = "only the failures are read")]
    enum Value<'a, T: FromStr> {
        #[tdfa(b"^own(.)")]
        Own(Own),
        #[tdfa(b"^hex(.)", with = |digits| u8::from_str_radix(&String::from_utf8_lossy(digits), 16))]
        #[tdfa(b"^borrowed(.)", with = |digits| str::from_utf8(digits).ok().map_or(Ok(0), Err))]
        #[tdfa(b"^none(.)", with = |_| None)]
        Number(u8),
        #[tdfa(b"^text(.)")]
        Text(&'a str),
        #[tdfa(b"^generic(.)")]
        Generic(T),
    }
    let explain = |input: &[u8]| {
        let parts = |failure: tdfa::ParseFailure| {
            let standard = failure.cause::<ParseIntError>().is_some() || failure.cause::<Utf8Error>().is_some();
            (
                failure.cause::<Opaque>().map(|error| error.0),
                standard,
                failure.reason().map(|reason| reason.to_string()),
            )
        };
        Value::<u8>::parse_or_else(input, parts).unwrap_err()
    };
    assert_eq!(explain(b"own?"), (Some(7), false, None));
    assert_eq!(explain(b"hex?"), (None, true, Some("invalid digit found in string".to_owned())));
    assert_eq!(explain(b"borrowed?"), (None, false, Some("?".to_owned())));
    assert!(matches!(explain(b"text\xff"), (None, true, Some(_))));
    assert_eq!([explain(b"none?"), explain(b"generic?")], [(None, false, None), (None, false, None)]);
}
