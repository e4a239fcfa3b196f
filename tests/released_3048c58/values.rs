use crate::{is_error, is_plain, is_value};
use std::{borrow::Cow, collections::HashSet, net::Ipv4Addr, ops::Range, str::FromStr};
use tdfa::{Collection, List, Parse, ParseError};

pub use ::tdfa as reexported;

fn hex(text: &str) -> Result<u8, std::num::ParseIntError> {
    u8::from_str_radix(text, 16)
}

#[derive(Debug, PartialEq, Parse)]
#[tdfa(r"(?<type>\w+) (?<address>[0-9.]+)(?:/(?<mask>\w+))? (?<rest>\S+)", crate = crate::values::reexported)]
struct Route<'a> {
    r#type: &'a str,
    address: Ipv4Addr,
    #[tdfa(with = hex)]
    mask: Option<u8>,
    #[tdfa(group = "rest")]
    bytes: &'a [u8],
    #[tdfa(group = rest)]
    cow: Cow<'a, str>,
    #[tdfa(group = 0)]
    span: Range<usize>,
    #[tdfa(group = 1, with = str::len)]
    length: usize,
    #[tdfa(group = 1, with = |text| text.chars().next())]
    first: char,
}

#[test]
fn fields_are_filled() {
    let (address, cow) = (Ipv4Addr::LOCALHOST, "x".into());
    let route = Route { r#type: "é", address, mask: Some(255), bytes: b"x", cow, span: 1..18, length: 2, first: 'é' };
    assert_eq!(Route::find(" é 127.0.0.1/ff x"), Ok(route));
    assert_eq!(Route::parse("a 1.1 x"), Err(ParseError::Field { name: "address", span: 2..5 }));
}

#[derive(Debug, PartialEq, Parse)]
enum Command<'a, T: FromStr> {
    #[tdfa(b"^quit$")]
    #[tdfa(b"^exit$")]
    Quit,
    #[tdfa(b"^add ([0-9]+) ([0-9]+)$")]
    Add(T, T),
    #[tdfa(b"^(say|tell) (?<text>.*)$")]
    Say(&'a str),
    #[tdfa(b"^quit$", allow(shadowed_rule))]
    Never,
    #[tdfa(b"^[0-9]+$")]
    Number(T),
}

struct ByHand;

impl<'h> Parse<'h> for ByHand {
    type Haystack = [u8];

    fn parse(haystack: &'h [u8]) -> Result<Self, ParseError> {
        if haystack == b"exit" { Ok(Self) } else { Err(ParseError::NoMatch) }
    }
}

#[test]
fn variants_are_chosen() {
    fn is_valid<'h, T: Parse<'h, Haystack = [u8]>>(input: &'h [u8]) -> bool {
        T::parse(input).is_ok()
    }
    assert_eq!(Command::parse(b"add 1 22"), Ok(Command::Add(1u8, 22)));
    assert_eq!(Command::<u8>::parse(b"tell me"), Ok(Command::Say("me")));
    assert_eq!(Command::parse(b"7"), Ok(Command::Number(7u8)));
    assert!(is_valid::<Command<u8>>(b"exit") && is_valid::<ByHand>(b"exit") && !is_valid::<Command<u8>>(b"?"));
}

/// Names that a type is free to use for itself.
#[derive(Debug, PartialEq, Parse)]
#[tdfa("^([0-9]+)x([0-9]+)$")]
#[tdfa("^([0-9]+) by ([0-9]+)$")]
struct Size(u8, u8);

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::parse(text).map_err(|error| error.to_string())
    }
}

impl Size {
    fn is_same(&self, other: &Self) -> bool {
        self == other
    }

    fn parse_lines(text: &str) -> Vec<Self> {
        text.lines().flat_map(str::parse).collect()
    }
}

#[test]
fn a_type_keeps_its_own_items() {
    assert!(Size::parse_lines("1x2\n?\n3 by 4")[1].is_same(&Size(3, 4)));
}

#[derive(Debug, Default, PartialEq)]
struct Sum(u8);

impl Collection for Sum {
    type Item = u8;

    fn try_push(&mut self, item: u8) -> Result<(), u8> {
        self.0 = self.0.checked_add(item).ok_or(item)?;
        Ok(())
    }
}

#[derive(Default)]
struct Last<T>(Option<T>);

impl<T: Default> Collection for Last<T> {
    type Item = T;

    fn try_push(&mut self, item: T) -> Result<(), T> {
        self.0 = Some(item);
        Ok(())
    }
}

#[derive(Parse)]
#[tdfa("^(?:([0-9]+),)*$", history_capacity = 4)]
struct Numbers<'a>(
    Vec<u8>,
    #[tdfa(group = 1)] List<u8, 3>,
    #[tdfa(group = 1, with = hex)] heapless::Vec<u8, 3>,
    #[tdfa(group = 1)] arrayvec::ArrayVec<&'a str, 3>,
    #[tdfa(group = 1, collect)] Sum,
    #[tdfa(group = 1, collect)] Last<&'a str>,
);

#[test]
fn iterations_are_collected() {
    let Numbers(vector, list, heapless, array, sum, last) = Numbers::parse("1,10,").unwrap();
    assert_eq!((&vector[..], &heapless[..], &array[..]), (&[1, 10][..], &[1, 16][..], &["1", "10"][..]));
    assert_eq!((sum, last.0), (Sum(11), Some("10")));
    is_value(list);
    assert_eq!((list.len(), list.is_empty(), list[1], list.get(2)), (2, false, 10, None));
    assert!(list.iter().eq(&list) && list.into_iter().eq([1, 10]) && HashSet::from([list]).contains(&list));
    assert_eq!(List::<u8, 0>::default().try_push(1), Err(1));
    assert_eq!(Numbers::parse("1,2,3,4,").err(), Some(ParseError::Full { name: "1", span: 6..7 }));
    assert_eq!(Numbers::parse("1,2,3,4,5,").err(), Some(ParseError::HistoryFull));
}

#[test]
fn errors_are_taken_apart() {
    let error = Size::parse("1x256").unwrap_err();
    is_error(&error);
    is_plain(&error);
    assert_eq!((error.field(), error.span()), (Some("1"), Some(2..5)));
    let ParseError::Field { name, span } = error else { panic!() };
    assert_eq!((name, span), ("1", 2..5));
}
