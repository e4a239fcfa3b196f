//! Numbers in other bases and as raw bytes, and the other fields that go by the width or the emptiness of a group.
//! `tests/ui/numbers.rs` has those that are refused.

#![deny(deprecated)]

use std::num::NonZeroU8;
use tdfa::{LexError, Lexer, List, Parse, ParseError, Reason};

fn field<T>(name: &'static str, span: std::ops::Range<usize>, reason: Reason) -> Result<T, ParseError> {
    Err(ParseError::in_field(name, span, reason))
}

#[test]
fn radix_reads_any_base() {
    type Id = u16;
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("([0-9A-F]{4}) (-?[01]+) ([0-9a-z]+)?(?: ([0-7]+))*")]
    struct Row(
        #[tdfa(radix = 16)] Id,
        #[tdfa(radix = 2)] i8,
        #[tdfa(radix = 36)] Option<u32>,
        #[tdfa(radix = 8)] Vec<NonZeroU8>,
    );
    let list = vec![NonZeroU8::new(15).unwrap(), NonZeroU8::MAX];
    assert_eq!(Row::parse("0196 -101 zz 17 377"), Ok(Row(0x196, -5, Some(1295), list)));
    assert_eq!(Row::parse("FFFF 0 "), Ok(Row(0xFFFF, 0, None, Vec::new())));
    assert_eq!(Row::parse("0000 0  0"), field("3", 8..9, Reason::Zero));
    assert_eq!(Row::parse("0000 10000000 "), field("1", 5..13, Reason::TooLarge));
}

#[test]
fn each_pattern_of_a_field_can_have_its_own_base() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(skip = b" ")]
    enum Token {
        #[tdfa(b"[0-9]+")]
        #[tdfa(b"0x([0-9a-f]+)", radix = 16)]
        #[tdfa(b"0b([01]+)", radix = 2)]
        #[tdfa(b"(?s)#(.)", big_endian)]
        Number(u8),
    }
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("[1-9][0-9]*")]
    #[tdfa("0[0-7]*", radix = 8)]
    struct Mode(u8);
    assert!(Token::lex(b"10 0x10 0b10 #1").map(|token| token.0).eq([10, 16, 2, 49].map(Token::Number).map(Ok)));
    assert_eq!(["17", "017"].map(Mode::parse), [Ok(Mode(17)), Ok(Mode(15))]);
}

#[test]
fn a_class_that_only_says_where_a_field_ends_is_decimal() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa(br"(\w+),([^,]*),([0-5][0-9]),([01]),(.{3}),([0-9A-F]{2}),(..)")]
    struct Row(u8, f32, u8, u8, u8, #[tdfa(radix = 10)] u8, #[tdfa(radix = 10)] u16);
    assert_eq!(Row::parse(b"10,1e1,10,1,010,10,12"), Ok(Row(10, 10.0, 10, 1, 10, 10, 12)));
}

#[test]
fn raw_bytes_are_read_in_either_order_and_keep_their_sign() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa(b"(?s)(?<little>..)(?<big>..)(?<short>...)(?<float>.{4})(?<id>..)(?<rest>.)*")]
    struct Frame {
        #[tdfa(little_endian)]
        little: u16,
        #[tdfa(big_endian)]
        big: usize,
        #[tdfa(big_endian)]
        short: i32,
        #[tdfa(group = "short", little_endian)]
        unsigned: u32,
        #[tdfa(big_endian)]
        float: f32,
        id: [u8; 1 + 1],
        #[tdfa(little_endian)]
        rest: List<i8, 2>,
    }
    let Frame { little, big, short, unsigned, float, id, rest } =
        Frame::parse(b"1212\xFF\xFF\xFE\x3F\xC0\0\0ab\x80\x7F").unwrap();
    assert_eq!((little, big, short, unsigned, float, &id), (0x3231, 0x3132, -2, 0xFE_FFFF, 1.5, b"ab"));
    assert!(rest.into_iter().eq([-128, 127]));
}

#[test]
fn an_empty_number_is_none_and_a_bool_takes_digits() {
    type Level = f32;
    type Switch = bool;
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa(r"([0-9]*),([0-9.]*),([a-z]*),(\w+),(\w+)(?:;([0-9a-f]*))*")]
    struct Row(Option<u8>, Option<Level>, Option<String>, bool, Switch, #[tdfa(radix = 16)] Vec<Option<u8>>);
    assert_eq!(Row::parse(",,,0,1;;ff"), Ok(Row(None, None, Some(String::new()), false, true, vec![None, Some(255)])));
    assert_eq!(Row::parse("1,.5,a,true,false"), Ok(Row(Some(1), Some(0.5), Some("a".to_owned()), true, false, vec![])));
    assert_eq!(Row::parse(",,,2,1"), field("3", 3..4, Reason::NotBool));

    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("([0-9]*),([0-9]*)")]
    struct Required(u8, #[tdfa(with = str::len)] Option<usize>);
    assert_eq!([",", "1,"].map(Required::parse), [field("0", 0..0, Reason::Empty), Ok(Required(1, Some(0)))]);
}

#[test]
fn a_function_that_fails_is_an_error_among_optional_items_too() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("(?:([0-9]+)?,)*")]
    struct Row(#[tdfa(with = |text: &str| text.parse::<u8>().ok())] Vec<Option<u8>>);
    assert_eq!(["1,,", "1,300,"].map(Row::parse), [Ok(Row(vec![Some(1), None])), field("0", 2..5, Reason::Invalid)]);
}

#[test]
fn the_options_hold_in_lexers() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token {
        #[tdfa(b"0x([0-9a-f]+)")]
        Hex(#[tdfa(radix = 16)] u8),
        #[tdfa(b"(?s)<(..)(..)")]
        Raw(#[tdfa(big_endian)] u16, [u8; 2]),
        #[tdfa(b"!([01]),([0-9]*);")]
        Pair(bool, Option<u8>),
    }
    let too_large = field("0", 15..18, Reason::TooLarge).map_err(LexError::Field);
    let expected = [Ok(Token::Hex(16)), Ok(Token::Raw(0x3132, *b"34")), Ok(Token::Pair(true, None)), too_large];
    assert!(Token::lex(b"0x10<1234!1,;0x100").map(|token| token.0).eq(expected));
}

#[test]
fn a_dash_between_numbers_is_no_sign() {
    #[derive(Debug, PartialEq, Parse)]
    enum Value<'a> {
        #[tdfa("([0-9]{4})-?([0-9]{2})")]
        #[tdfa(r"<([0-9]+)\s*-\s*([0-9]+)>")]
        #[tdfa(r"\d{4}/(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])")]
        Pair(i32, i32),
        #[tdfa("id-([0-9]+)")]
        #[tdfa(r"([0-9]{3})\d*ms")]
        #[tdfa("1920x([0-9]+)")]
        #[tdfa(r"port +(80|443)\s*")]
        #[tdfa(r"\+0*([0-9]+)(?:\.[0-9]+)?")]
        One(i32),
        #[tdfa("(GET|PUT) .*")]
        Method(&'a str),
    }
    use Value::*;
    let values = ["2026-12", "<1 - 2>", "2026/12-31", "id-3", "1234ms", "port 80 ", "+04.5", "GET /"].map(Value::parse);
    assert_eq!(
        values,
        [Pair(2026, 12), Pair(1, 2), Pair(12, 31), One(3), One(123), One(80), One(4), Method("GET")].map(Ok)
    );
}
