use std::{net::Ipv4Addr, ops::Range};
use tdfa::{List, Parse, ParseError};

fn hex(text: &str) -> Result<u8, std::num::ParseIntError> {
    u8::from_str_radix(text, 16)
}

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn each_kind_of_field_is_filled() {
            #[derive(Debug, PartialEq, Parse)]
            #[tdfa(r"(?<type>\w+) (?<address>[0-9.]+)(?:/(?<mask>\w+))? (?<raw>\S+)(?<end>)", $($options)*)]
            struct Route<'a> {
                r#type: &'a str,
                address: Ipv4Addr,
                #[tdfa(with = hex)]
                mask: Option<u8>,
                raw: &'a [u8],
                end: Range<usize>,
                #[tdfa(group = 0, with = str::len)]
                length: usize,
            }
            let route = Route { r#type: "é", address: Ipv4Addr::LOCALHOST, mask: Some(255), raw: b"x", end: 19..19, length: 17 };
            assert_eq!(Route::find("> é 127.0.0.1/ff x"), Ok(route));
            assert_eq!(Route::parse("a 1.1.1.1 x").unwrap().mask, None);
            assert_eq!(Route::parse("a 1.1.1 x"), Err(ParseError::in_field("address", 2..7, tdfa::Reason::NotAddress)));
            assert_eq!(Route::parse("a 1.1.1.1/fg x"), Err(ParseError::in_field("mask", 10..12, tdfa::Reason::NotNumber)));
            assert_eq!(Route::parse("a"), Err(ParseError::NoMatch));
        }

        #[test]
        fn an_enum_takes_the_leftmost_match_and_then_the_first_variant() {
            #[derive(Debug, PartialEq, Parse)]
            #[tdfa($($options)*)]
            enum Command<'a> {
                #[tdfa(b"quit")]
                #[tdfa(b"exit")]
                Quit,
                #[tdfa(br"add(?: ([0-9]+))+")]
                Add(Vec<u8>),
                #[tdfa(br"say (?<text>.*)")]
                Say { text: &'a str },
                #[tdfa(b"[a-z]+")]
                Other(&'a [u8]),
            }
            assert_eq!(Command::find(b"> exits"), Ok(Command::Quit));
            assert_eq!(Command::find(b"> add 1 22 quit"), Ok(Command::Add(vec![1, 22])));
            assert_eq!(Command::find(b"add quit"), Ok(Command::Other(b"add")));
            assert_eq!(Command::parse(b"say hi"), Ok(Command::Say { text: "hi" }));
            assert_eq!(Command::parse(b"say \xff"), Err(ParseError::in_field("text", 4..5, tdfa::Reason::NotUtf8)));
            assert_eq!(Command::parse(b"add 1 256"), Err(ParseError::in_field("0", 6..9, tdfa::Reason::TooLarge)));
        }

        #[test]
        fn a_fixed_collection_takes_what_fits_and_reports_the_rest() {
            #[derive(Debug, Parse)]
            #[tdfa(r"^(?:(?<bytes>[0-9a-f]{2}):?)*(?: (?<names>\w+))*$", $($options)*)]
            struct Frame<'a> {
                #[tdfa(with = hex)]
                bytes: List<u8, 2>,
                names: heapless::Vec<&'a str, 2>,
            }
            let frame = Frame::parse("0a:ff x yz").unwrap();
            assert!(frame.bytes.into_iter().eq([10, 255]) && frame.names == ["x", "yz"]);
            assert!(Frame::parse("").unwrap().bytes.is_empty());
            assert_eq!(Frame::parse("010203").unwrap_err(), ParseError::Full { name: "bytes", span: 4..6 });
            assert_eq!(Frame::parse(" a b c").unwrap_err(), ParseError::Full { name: "names", span: 5..6 });
            assert_eq!(Frame::parse(&"01".repeat(99)).unwrap_err(), ParseError::HistoryFull);
        }
    };
}
on_every_engine!(tests);

#[test]
fn under_posix_the_longest_variant_wins() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa(policy = posix)]
    enum Number {
        #[tdfa("[0-9]+")]
        Whole(u32),
        #[tdfa(r"[0-9]+(?:\.[0-9]+)?")]
        Decimal(f32),
    }
    assert_eq!((Number::find("x 12"), Number::parse("1.5")), (Ok(Number::Whole(12)), Ok(Number::Decimal(1.5))));
}

#[test]
fn types_can_be_generic_and_errors_are_errors() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("^(.*),(.*)$")]
    struct Pair<A: std::str::FromStr, B = u8>(A, B)
    where
        B: std::str::FromStr;
    assert_eq!(Pair::<String>::parse("a,1"), Ok(Pair("a".to_owned(), 1)));
    let error: Box<dyn std::error::Error> = Pair::<bool>::parse("no,1").unwrap_err().into();
    assert_eq!(error.to_string(), "`0`: neither true nor false");
}

#[test]
fn a_function_can_make_a_whole_vector_from_one_group() {
    #[derive(Parse)]
    #[tdfa("=(.*)")]
    struct Blob(#[tdfa(with = |text: &str| text.bytes().rev().collect::<Vec<_>>())] Vec<u8>);
    assert_eq!(Blob::parse("=ab").unwrap().0, b"ba");
}

#[test]
fn paths_that_lose_do_not_crowd_out_a_list_that_fits() {
    #[derive(Parse)]
    #[tdfa("^(?:(.+), )*end$")]
    struct Greedy<'a>(List<&'a str, 1>);
    assert_eq!(Greedy::parse("a, b, c, d, e, f, g, h, end").unwrap().0[0], "a, b, c, d, e, f, g, h");
}

#[test]
fn names_and_lifetimes_of_the_users_choosing_work() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("([0-9])-([0-9])")]
    struct Range(u8, u8);
    impl std::str::FromStr for Range {
        type Err = ParseError;
        fn from_str(text: &str) -> Result<Self, ParseError> {
            Self::parse(text)
        }
    }
    #[derive(Debug, PartialEq, Parse)]
    enum Odd<'a, 'b> {
        #[tdfa("(?<type>.)(?<other>.)(?<range>.*)")]
        Haystack {
            #[tdfa(group = r#type)]
            kind: &'a str,
            other: std::borrow::Cow<'b, str>,
            range: Range,
        },
    }
    assert_eq!(Odd::parse("ab1-2"), Ok(Odd::Haystack { kind: "a", other: "b".into(), range: Range(1, 2) }));
}

#[test]
fn a_struct_runs_on_the_trie() {
    #[derive(Debug, PartialEq, tdfa::Parse)]
    #[tdfa(r"\b(foo|quux)\b", engine = trie)]
    struct Word<'a>(&'a str);

    assert_eq!(Word::find("food quux"), Ok(Word("quux")));
}

#[test]
fn a_reference_to_a_type_of_ones_own_is_parsed() {
    #[derive(Debug, PartialEq)]
    struct Unit(u32);
    impl std::str::FromStr for &'static Unit {
        type Err = ();
        fn from_str(text: &str) -> Result<Self, ()> {
            if text == "k" { Ok(&Unit(1000)) } else { Err(()) }
        }
    }
    #[derive(Parse)]
    #[tdfa("[a-z]")]
    struct Scale(&'static Unit);
    assert_eq!(Scale::find("1k").unwrap().0, &Unit(1000));
}

#[test]
fn parse_takes_all_of_the_input_and_find_searches() {
    #[derive(Debug, PartialEq, tdfa::Parse)]
    #[tdfa("[0-9]+", from_str)]
    struct Port(u16);
    assert_eq!(["80", "-80", "8o80", "80\n"].map(|text| text.parse().ok()), [Some(Port(80)), None, None, None]);
    assert_eq!((Port::parse("-80"), Port::find("-80")), (Err(ParseError::NoMatch), Ok(Port(80))));
}

mod with_no_import {
    #![deny(deprecated)]

    #[test]
    fn the_variant_that_matches_all_of_the_input_wins_without_a_warning() {
        #[derive(Debug, PartialEq, tdfa::Parse)]
        enum Number {
            #[tdfa("[0-9]+")]
            Int(u32),
            #[tdfa(r"[0-9]*\.[0-9]+")]
            Float(f32),
            #[tdfa("[0-9]+%")]
            Share,
        }
        assert_eq!(["1", "1.5", "5%"].map(Number::parse), [Number::Int(1), Number::Float(1.5), Number::Share].map(Ok));
        assert!(Number::is_match("x1") && Number::parse_iter("1 2").count() == 2 && Number::mismatch("1.x") == Some(2));
    }

    #[test]
    fn a_type_that_only_a_search_can_match_raises_no_warning() {
        #[derive(Debug, PartialEq, tdfa::Parse)]
        #[tdfa("(?<=#)[0-9]+")]
        struct Ticket(u8);
        assert_eq!(Ticket::find("1 #2"), Ok(Ticket(2)));

        #[derive(Debug, PartialEq, tdfa::Parse)]
        #[tdfa(r"\B([0-9]+)$")]
        struct Suffix(u8);
        assert_eq!(Suffix::find("a12"), Ok(Suffix(12)));
    }
}
