//! Fields whose group may be missing, and the functions beside `parse`.

use std::num::ParseIntError;
use tdfa::{Collection, List, Parse, ParseError};

#[test]
fn a_default_stands_in_for_a_group_that_took_no_part_or_is_not_there() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("^(?<secure>s)?:(?<port>[0-9]+)?(?:/(?<path>[a-z]+))*$")]
    #[tdfa("^local$")]
    struct Address<'a> {
        #[tdfa(flag, default = true)]
        secure: bool,
        #[tdfa(default = 40 + 40)]
        port: u8,
        #[tdfa(default = vec!["index"])]
        path: Vec<&'a str>,
        #[tdfa(default)]
        seen: Option<(u8, u8)>,
    }
    let address = |secure, port, path: &[&'static str]| Ok(Address { secure, port, path: path.to_vec(), seen: None });
    assert_eq!(Address::parse("s:8/a/b"), address(true, 8, &["a", "b"]));
    assert_eq!(Address::parse(":"), address(false, 80, &["index"]));
    assert_eq!(Address::parse("local"), address(true, 80, &["index"]));
    assert_eq!(Address::parse(":300"), Err(ParseError::in_field("port", 1..4, tdfa::Reason::TooLarge)));
}

#[test]
fn in_a_tuple_the_last_defaults_go_without_a_group() {
    #[derive(Debug, PartialEq, Parse)]
    enum Command<'a> {
        #[tdfa("^up$")]
        #[tdfa("^up ([0-9])$")]
        Up(#[tdfa(default = 1)] u8),
        #[tdfa("^[a-z]$")]
        #[tdfa("^([0-9])([a-z])$")]
        #[tdfa("^([0-9])([a-z])([0-9])$")]
        Key(#[tdfa(default = 7)] u8, &'a str, #[tdfa(default = 9)] u8),
        #[tdfa("^(-)?([0-9])$")]
        Signed(#[tdfa(flag)] bool, u8),
    }
    use Command::*;
    let expected = [Up(1), Up(3), Key(7, "k", 9), Key(1, "k", 9), Key(1, "k", 2), Signed(true, 4), Signed(false, 4)];
    assert_eq!(["up", "up 3", "k", "1k", "1k2", "-4", "4"].map(Command::parse), expected.map(Ok));
}

/// A collection whose item only rustc can see.
#[derive(Debug, PartialEq)]
struct Bag<T>(Vec<T>);

impl<T> Default for Bag<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Collection for Bag<T> {
    type Item = T;

    fn try_push(&mut self, item: T) -> Result<(), T> {
        self.0.try_push(item)
    }
}

fn hex(text: &str) -> Result<u8, ParseIntError> {
    u8::from_str_radix(text, 16)
}

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn optional_items_keep_their_places() {
            #[derive(Debug, PartialEq, Parse)]
            #[tdfa("^(?:([a-z])(?:=([0-9]+))?;)*$", $($options)*)]
            struct Pairs<'a>(
                Vec<&'a str>,
                Vec<Option<u8>>,
                #[tdfa(group = 2)] Vec<u8>,
                #[tdfa(group = 2)] heapless::Vec<Option<&'a str>, 3>,
                #[tdfa(group = 2, collect)] Bag<Option<u8>>,
                #[tdfa(group = 2, collect, with = hex)] Bag<Option<u8>>,
                #[tdfa(group = 2, with = hex)] Vec<Option<u8>>,
                #[tdfa(group = 2, with = |text| hex(text).map(|number| (number > 1).then_some(number)))] Vec<Option<u8>>,
            );
            let Pairs(keys, values, present, texts, bag, hex_bag, hex, large) = Pairs::parse("a=1;b;c=3;").unwrap();
            assert_eq!((keys, present, &texts[..]), (vec!["a", "b", "c"], vec![1, 3], &[Some("1"), None, Some("3")][..]));
            assert_eq!([values, bag.0, hex_bag.0, hex], [[Some(1), None, Some(3)]; 4]);
            assert_eq!(large, [None, None, Some(3)]);
            assert_eq!(Pairs::parse("a;b;c;d;"), Err(ParseError::Full { name: "3", span: 7..7 }));
        }

        #[test]
        fn the_nearest_loop_counts() {
            #[derive(Parse)]
            #[tdfa("^(?:(?:(a)|(b){0}c|d)*(e)?;)*$", allow(unused_group), $($options)*)]
            struct Rows(Vec<Option<char>>, Vec<Option<char>>, List<Option<char>, 3>);
            let Rows(inner, never, outer) = Rows::parse("dac;;ae;").unwrap();
            assert_eq!((inner, never), (vec![None, Some('a'), None, Some('a')], vec![None; 4]));
            assert!(outer.into_iter().eq([None, None, Some('e')]));
        }
    };
}
on_every_engine!(tests);

#[test]
fn a_default_does_not_take_the_place_of_gaps() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("^(?:([0-9])?,)*$")]
    struct Row(#[tdfa(default = vec![Some(9)])] Vec<Option<u8>>, #[tdfa(group = 1, default = vec![9])] Vec<u8>);
    assert_eq!(["", ",,"].map(Row::parse), [Row(vec![Some(9)], vec![9]), Row(vec![None, None], vec![9])].map(Ok));
}

#[test]
fn gaps_take_no_room_from_a_collection_that_passes_over_them() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("^(?:([0-9])?,)*$", history_capacity = 2)]
    struct Sparse(#[tdfa(collect)] Bag<u8>);
    assert_eq!(Sparse::parse(",,1,,,2,,"), Ok(Sparse(Bag(vec![1, 2]))));

    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("^(?:([0-9])?,)*$", optimize = size, max_bytes = 120)]
    struct Small(#[tdfa(collect)] Bag<u8>);
    assert_eq!(Small::parse(",1,"), Ok(Small(Bag(vec![1]))));
}

#[test]
fn every_match_is_converted_in_turn() {
    #[derive(Debug, PartialEq, Parse)]
    enum Item {
        #[tdfa(r"\b([0-9]+)")]
        Number(u8),
        #[tdfa(r"<(?:([a-z]),)*>")]
        Letters(Vec<char>),
    }
    let overflow = Err(ParseError::in_field("0", 5..8, tdfa::Reason::TooLarge));
    let expected = [(Ok(Item::Number(1)), 0..1), (overflow, 5..8), (Ok(Item::Letters(vec!['a', 'b'])), 8..14)];
    assert!(Item::parse_iter("1 x2 300<a,b,>").eq(expected));
    assert!(Item::is_match("300") && !Item::is_match("x2"));

    #[derive(Parse)]
    #[tdfa("a*")]
    struct Run;
    assert!(Run::parse_iter("éaaé").map(|found| found.1).eq([0..0, 2..4, 6..6]));
}

#[test]
fn is_match_converts_nothing() {
    #[derive(Parse)]
    #[tdfa(".", with = |_| -> u8 { panic!("converted") })]
    struct Never(#[allow(dead_code)] u8);
    assert!(Never::is_match("a"));
}
