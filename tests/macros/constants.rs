//! `#[pattern]`.

#![forbid(unused, non_local_definitions, non_upper_case_globals, unreachable_pub)]

use parts::{DASHES, NUMBER as RENAMED};
use tdfa::{Progress, captures, regex, set, stream, tdfa};

// Each of these is used before it is declared.
static WORDS: tdfa::Regex = regex!(JOINED);
#[tdfa::pattern]
const JOINED: &str = concat!(r"\w+[", DASHES, r"]\w+");

mod parts {
    /// The inside of a class.
    #[tdfa::pattern]
    pub(crate) const DASHES: &str = r"\-\u{2010}-\u{2015}";
    #[tdfa::pattern]
    const DIGIT: &str = "[0-9]";
    #[tdfa::pattern]
    pub(super) const NUMBER: &str = concat!(DIGIT, '+');
    #[tdfa::pattern]
    pub(crate) const FRAME: &[u8] = concat!(b"\xFF(", self::NUMBER, ")");
    #[tdfa::pattern]
    pub(crate) const FILE: &str = "tests/macros/fragments/net.txt";
    #[tdfa::pattern]
    pub(crate) const READ: &str = include_str!("fragments/number.re");
}

#[test]
fn it_leaves_an_ordinary_constant() {
    assert_eq!((JOINED, WORDS.as_str()), (r"\w+[\-\u{2010}-\u{2015}]\w+", JOINED));
    assert_eq!((RENAMED, parts::FRAME), ("[0-9]+", &b"\xFF([0-9]+)"[..]));
    assert_eq!(parts::READ, include_str!("fragments/number.re"));
    assert_eq!(WORDS.find("a well\u{2010}known fact").unwrap().as_str(), "well\u{2010}known");
}

#[test]
fn it_stands_wherever_a_literal_can() {
    const FRAME: tdfa::bytes::Regex<2> = tdfa!(crate::constants::parts::FRAME, optimize = size);
    let kept: &'static tdfa::Regex = &regex!(concat!("^", RENAMED, r"\.", parts::NUMBER, RENAMED, "$"));
    assert_eq!(&FRAME.captures(b"a\xFF12").unwrap()[1], b"12");
    assert!(kept.is_match("1.22") && !kept.is_match("1.2"));
    assert!(regex!("^(?&n)x(?&OCTET)$", define(n = RENAMED), define_from = parts::FILE).is_match("300x255"));
    assert!(set!([JOINED, "x", RENAMED]).matches("a-1").iter().eq([0, 2]));
    assert!(set!(&[concat!("^", RENAMED)]).is_match("1"));
    assert_eq!(captures!(concat!("(", RENAMED, ")ms"), "in 20ms"), Some(("20ms", "20")));
    assert!(matches!(stream!(parts::FRAME).feed(b"\xFF1;"), Progress::Match(_)));
    assert_eq!(regex!(stringify!(RENAMED)).as_str(), "RENAMED");

    stream!(struct Line = concat!("(?&n)", "\n"), define(n = RENAMED));
    assert!(matches!(tdfa::Stream::<Line>::new().feed("12\n"), Progress::Match(_)));
}

#[test]
fn it_passes_through_other_macros() {
    macro_rules! whole {
        ($name:ident = $pattern:expr, $other:path) => {{
            #[tdfa::pattern]
            const $name: &str = concat!("^", $pattern, $other, "$");
            regex!($name)
        }};
    }
    assert_eq!(whole!(BOTH = concat!("x", RENAMED), parts::NUMBER).as_str(), "^x[0-9]+[0-9]+$");
}

#[test]
fn the_derives_take_it() {
    #[tdfa::pattern]
    const BLANK: &str = " ";

    #[derive(Debug, PartialEq, tdfa::Parse)]
    #[tdfa(concat!("(", RENAMED, ")x((?&n))"), define(n = parts::NUMBER), from_str)]
    struct Size(u8, #[tdfa(default = u8::MAX)] u8);

    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(skip = BLANK, crate = ::tdfa)]
    enum Token<'a> {
        #[tdfa(RENAMED, followed_by = BLANK)]
        Number(&'a str),
        #[tdfa(literal = parts::NUMBER)]
        Class,
    }

    assert_eq!("8x24".parse(), Ok(Size(8, 24)));
    assert!(Token::lex("12 [0-9]+").map(|token| token.0).eq([Ok(Token::Number("12")), Ok(Token::Class)]));
}

/// The macro of the outer constant is in textual scope here.
mod shadowed {
    #[tdfa::pattern]
    const JOINED: &str = concat!("inner|", super::JOINED);

    #[test]
    fn a_name_means_the_constant_that_is_in_scope() {
        assert_eq!(tdfa::regex!(JOINED).as_str(), format!("inner|{}", super::JOINED));
    }
}

mod globbed {
    use super::parts::*;

    #[tdfa::pattern]
    const BOTH: &str = concat!(NUMBER, "[", DASHES, "]");

    #[test]
    fn a_glob_imports_it() {
        assert!(tdfa::regex!(BOTH).is_match("1-") && tdfa::regex!(FRAME).is_match(b"\xFF1"));
    }
}
