//! A field with `collect` takes the item that its `Collection` names.

use std::{borrow::Cow, collections::BTreeSet, ops::Range, str::FromStr};
use tdfa::{Collection, Parse, ParseError};

/// Defines a collection of one type of item.
macro_rules! collection {
    ($name:ident [$($parameters:tt)*] $item:ty) => {
        #[derive(Default)]
        struct $name<$($parameters)*>(Vec<$item>);

        impl<$($parameters)*> Collection for $name<$($parameters)*> {
            type Item = $item;

            fn try_push(&mut self, item: $item) -> Result<(), $item> {
                self.0.try_push(item)
            }
        }
    };
}

collection!(Words['a] &'a str);
collection!(Blobs['a] &'a [u8]);
collection!(Cows['a] Cow<'a, str>);
collection!(Places[] Range<usize>);
collection!(Lengths[] usize);

#[test]
fn an_item_can_be_of_each_kind_that_a_field_can() {
    type Alias<'a> = Vec<&'a str>;
    #[derive(Parse)]
    #[tdfa("(?:([a-z]+),)*")]
    struct All<'a, 'b>(
        #[tdfa(collect)] Words<'a>,
        #[tdfa(collect, group = 1)] Blobs<'b>,
        #[tdfa(collect, group = 1)] Cows<'a>,
        #[tdfa(collect, group = 1)] Places,
        #[tdfa(collect, group = 1, with = str::len)] Lengths,
        #[tdfa(collect, group = 1)] Alias<'a>,
    );
    let All(words, blobs, cows, places, lengths, alias) = All::parse("a,bc,").unwrap();
    assert_eq!([words.0, alias], [["a", "bc"]; 2]);
    assert_eq!((blobs.0, cows.0), (vec![&b"a"[..], b"bc"], vec![Cow::from("a"), Cow::from("bc")]));
    assert_eq!((places.0, lengths.0), (vec![0..1, 2..4], vec![1, 2]));
}

#[test]
fn an_item_of_text_from_bytes_must_be_utf8() {
    #[derive(Parse)]
    #[tdfa(b"(?:([^,]+),)*")]
    struct Line<'a>(#[tdfa(collect)] Words<'a>);
    assert_eq!(Line::parse(b"a,\xc3\xa9,").unwrap().0.0, ["a", "é"]);
    assert_eq!(Line::parse(b"a,\xc3,").err(), Some(ParseError::in_field("0", 2..3, tdfa::Reason::NotUtf8)));
}

#[test]
fn the_arguments_and_the_name_of_a_type_say_nothing_of_its_item() {
    #[derive(Default)]
    struct List<Extra, T>(Extra, BTreeSet<T>);

    impl<Extra: Default, T: Default + Ord> Collection for List<Extra, T> {
        type Item = T;

        fn try_push(&mut self, item: T) -> Result<(), T> {
            self.1.insert(item);
            Ok(())
        }
    }

    #[derive(Default)]
    struct Vec<Extra, T>(List<Extra, T>);

    impl Collection for Vec<(), u8> {
        type Item = u8;

        fn try_push(&mut self, item: u8) -> Result<(), u8> {
            self.0.try_push(item)
        }
    }

    #[derive(Parse)]
    enum Set<T: Default + Ord + FromStr> {
        #[tdfa("^a(?:([0-9]+),)*")]
        Generic(#[tdfa(collect)] List<(), T>),
        #[tdfa("^b(?:([0-9]+),)*")]
        Texts(#[tdfa(collect)] List<bool, String>),
        #[tdfa("^c(?:([0-9]+),)*")]
        Numbers(#[tdfa(collect)] Vec<(), u8>),
    }
    assert!(matches!(Set::<u8>::parse("a10,9,10,"), Ok(Set::Generic(set)) if set.1.iter().eq(&[9, 10])));
    assert!(matches!(Set::<u8>::parse("b10,9,10,"), Ok(Set::Texts(set)) if set.1.iter().eq(["10", "9"])));
    assert!(matches!(Set::<u8>::parse("c10,9,10,"), Ok(Set::Numbers(set)) if set.0.1.iter().eq(&[9, 10])));
}

#[test]
fn a_vector_is_known_however_it_is_imported_and_takes_a_group_that_does_not_repeat() {
    use heapless::Vec;
    #[derive(Parse)]
    #[tdfa("([a-z]+)?")]
    struct AtMostOne<'a>(Vec<&'a str, 1>);
    assert_eq!(AtMostOne::parse("ab").unwrap().0, ["ab"]);
    assert!(AtMostOne::parse("").unwrap().0.is_empty());
}

#[test]
fn collect_makes_a_vector_of_bytes_a_list_of_numbers() {
    #[derive(Parse)]
    #[tdfa("([0-9]+)?")]
    struct AtMostOne(
        #[tdfa(collect)] Vec<u8>,
        #[tdfa(collect, group = 1)] tdfa::List<u8, 1>,
        #[tdfa(collect, group = 1)] heapless::Vec<u8, 1>,
        #[tdfa(collect, group = 1)] arrayvec::ArrayVec<u8, 1>,
    );
    let AtMostOne(vector, list, heapless, array) = AtMostOne::parse("12").unwrap();
    assert_eq!([&vector[..], &[list[0]], &heapless, &array], [[12]; 4]);
}

#[test]
fn a_list_with_collect_keeps_its_history_on_the_stack() {
    const ROOM: usize = 1;
    #[derive(Parse)]
    #[tdfa("(.)*")]
    struct Short(#[tdfa(collect)] tdfa::List<char, ROOM>, #[tdfa(collect, group = 1)] tdfa::List<char, 1>);
    assert!(matches!(Short::parse("a"), Ok(Short(one, other)) if one == other));
    assert!(matches!(Short::parse("12345678"), Err(ParseError::Full { .. })));
    assert!(matches!(Short::parse("123456789"), Err(ParseError::HistoryFull)));
}
