//! Values inside values, and what is known of a failure.

use std::ops::Range;
use tdfa::{LexError, List, Parse, ParseError, Reason};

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

fn field<T>(name: &'static str, span: Range<usize>, reason: Reason) -> Result<T, ParseError> {
    Err(ParseError::in_field(name, span, reason))
}

#[test]
fn a_nested_type_takes_all_of_its_group() {
    assert_eq!(Line::parse("1,2 3,4"), Ok(Line { from: Point { x: 1, y: 2 }, to: Point { x: 3, y: 4 } }));
    assert_eq!(
        [Line::parse("1,2 x3,4"), Line::parse("1,2 3,4x")],
        [field("to", 4..8, Reason::NoMatch), field("to", 4..8, Reason::NoMatch)]
    );
    assert_eq!(Line::parse("1,2 3,400"), field("y", 6..9, Reason::TooLarge));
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
            assert_eq!([" FORGETIT", " GETA"].map(Request::parse), [field("0", 1..9, Reason::NoMatch), field("0", 1..5, Reason::NoMatch)]);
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
    assert_eq!(Path::<Point>::parse(b"1,\xff "), field("0", 0..3, Reason::NotUtf8));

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
    let expected = [
        Ok(Token::At(point())),
        Ok(Token::Raw(Raw(b"\xc3"))),
        field("x", 10..13, Reason::TooLarge).map_err(LexError::Field),
    ];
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
    assert_eq!(
        [Outer::parse("=1,2 3,400"), Outer::parse("=?")],
        [field("y", 7..10, Reason::TooLarge), field("0", 1..2, Reason::NoMatch)]
    );
    assert!(Second::parse_iter("1,2 3,4").eq([(Ok(Second(Point { x: 3, y: 4 })), 0..7)]));
    assert!(Second::is_match("1,2 3,400") && !Second::is_match("?") && Second::parse_iter("?").next().is_none());
}

#[test]
fn a_failure_names_the_innermost_field_and_says_why() {
    #[derive(Debug, Parse)]
    #[tdfa("^draw (?<lines>[^;]*)(?:;(?<more>[^;]*))*$")]
    #[allow(dead_code, reason = "only the failures are read")]
    struct Drawing {
        #[tdfa(nested)]
        lines: Line,
        #[tdfa(nested)]
        more: List<Line, 0>,
    }
    for (text, span, message) in [
        ("draw 1,2 3,400", Some(11..14), "`y`: number too large"),
        ("draw ? 3,4", Some(5..6), "`from`: does not match the pattern of its type"),
        ("draw 1,2 3,4;1,2 3,4", Some(13..20), "the field `more` has no room for bytes 13..20"),
        ("erase", None, "the pattern does not match"),
    ] {
        let error = Drawing::parse(text).unwrap_err();
        assert_eq!((error.span(), &error.to_string()[..]), (span, message));
    }
}
