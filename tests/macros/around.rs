use std::ops::Range;
use tdfa::{Lexer, Parse, Progress, Stream, regex, set, stream, tdfa};

macro_rules! spans {
    ($regex:expr, $input:expr) => {
        $regex.find_iter($input).map(|found| (found.start(), found.end())).collect::<Vec<_>>()
    };
}

macro_rules! searches {
    ($($options:tt)*) => {
        #[test]
        fn assertions_filter_matches_and_take_no_part_in_them() {
            assert_eq!(spans!(tdfa!(r"(?<=\$)[0-9]+", $($options)*), "7 $10"), [(3, 5)]);
            assert_eq!(spans!(regex!(br"(?<![0-9])[0-9]{2}(?![0-9])", $($options)*), b"123 45"), [(4, 6)]);
            let password = tdfa!(r"^(?=.*[0-9])(?=.*[a-z]).{4,}$", $($options)*);
            assert_eq!((spans!(password, "ab1c"), spans!(password, "abcd")), (vec![(0, 4)], vec![]));
            let name = tdfa!(r"([a-z]+)(?! *\()", $($options)*);
            assert_eq!((spans!(name, "foo("), &name.captures("foo(").unwrap()[1]), (vec![(0, 2)], "fo"));
            assert_eq!((name.shortest_match("foo ("), name.is_match("f (")), (Some(1), false));
        }

        #[test]
        fn a_later_start_sees_what_came_before() {
            let value = tdfa!("(?<=clé=)[a-z]+", $($options)*);
            assert_eq!(value.find_at("clé=ab", 5).map(|found| found.range()), Some(5..7));
            assert_eq!(value.find_at("clé=ab", 6), None);
        }

        #[test]
        fn a_group_in_a_negative_assertion_counts_and_is_unset() {
            let caps = tdfa!("(?!(?<no>a)(?=(x)))([ab])", $($options)*).captures("ax ab").unwrap();
            assert_eq!(caps.iter().map(|group| Some(group?.range())).collect::<Vec<_>>(), [Some(3..4), None, None, Some(3..4)]);
            assert_eq!(caps.name("no"), None);
        }

        #[test]
        fn an_assertion_adds_nothing_to_the_length_of_a_token() {
            #[derive(Debug, PartialEq, Lexer)]
            #[tdfa($($options)*)]
            enum Token {
                #[tdfa("[0-9]+")]
                Integer,
                #[tdfa(r"[0-9]+\.(?!\.)")]
                Bare,
                #[tdfa(r"[0-9]+\.[0-9]+")]
                Float,
                #[tdfa(r"\.\.")]
                Range,
                #[tdfa(r"(?<=\.\.)=")]
                Inclusive,
                #[tdfa("<.*?(?=>>)")]
                Open,
                #[tdfa(">+")]
                Close,
            }
            use Token::*;
            let lex = |input| Token::lex(input).map(|(token, span)| (token.ok(), span.end)).collect::<Vec<_>>();
            assert_eq!(lex("4.5"), [(Some(Float), 3)]);
            assert_eq!(lex("4..5"), [(Some(Integer), 1), (Some(Range), 3), (Some(Integer), 4)]);
            assert_eq!(lex("4.=..="), [(Some(Bare), 2), (None, 3), (Some(Range), 5), (Some(Inclusive), 6)]);
            assert_eq!(lex("<a>b>>4>>"), [(Some(Open), 4), (Some(Close), 6), (Some(Integer), 7), (Some(Close), 9)]);
        }
    };
}
on_every_engine!(searches: table(engine = table) size(optimize = size) nfa(engine = nfa) code(engine = code) backtrack(engine = backtrack));

#[test]
fn under_longest_and_posix_an_assertion_only_filters() {
    assert_eq!(spans!(tdfa!("a(?=bcd)|ab", policy = longest), "abcd"), [(0, 2)]);
    let groups = tdfa!("(a|ab)(?!d)(b?c|bcd)(?=.*?d)", policy = posix).captures("abcd").unwrap().extract().1;
    assert_eq!(groups, ["ab", "c"]);
}

#[test]
fn a_list_of_words_between_assertions_runs_on_the_trie() {
    assert_eq!(
        spans!(tdfa!(r"(?<![a-z-])(?:cat|cats|dog)(?!-|s\b)", engine = trie), "cat a-cat cats dog-"),
        [(0, 3), (10, 14)]
    );
}

#[test]
fn sets_and_derived_types_take_look_around() {
    assert!(set!([r"(?<=\$)[0-9]", "[0-9](?=%)", "^(?!.*x)"]).matches("$5 x").iter().eq([0]));

    #[derive(Debug, PartialEq, Parse)]
    enum Amount {
        #[tdfa(r"([0-9]+)(?= ?%)")]
        Share(u8),
        #[tdfa(r"(?<=\$)(?:([0-9]+)(?!%),?)+")]
        Prices(Vec<u32>),
    }
    let all: Vec<_> = Amount::parse_iter("1 $20,3 40 %").collect();
    assert_eq!(all, [(Ok(Amount::Prices(vec![20, 3])), 3..7), (Ok(Amount::Share(40)), 8..10)]);
}

fn range<const N: usize>(progress: Progress<tdfa::Spans<N>>) -> Option<Range<u64>> {
    if let Progress::Match(spans) = progress { Some(spans.range()) } else { None }
}

#[test]
fn a_stream_waits_for_its_assertions_and_says_how_much_to_keep() {
    stream!(struct Price = "(?<=€ )[0-9]+(?=,-)");
    stream!(struct Plain = br"\bOK");
    assert_eq!([Stream::<Price>::LOOK_BEHIND, Stream::<Plain>::LOOK_BEHIND], [4, 1]);
    let mut prices = Stream::<Price>::new();
    assert_eq!(prices.feed("€ 12,"), Progress::NeedMore);
    assert_eq!(range(prices.feed("-")), Some(4..6));
    for (before, expected) in
        [(&b"\xFF\xE2\x82\xAC "[..], Some(9..10)), (b"\x82\xAC ", None), (b"\xE2\x82\xAC\xFF ", None)]
    {
        prices.restart_at(9, before);
        assert_eq!(range(prices.feed("5,-")), expected);
    }
}

#[test]
fn bytes_that_are_not_text_are_no_start_of_input_for_a_look_behind() {
    let mut stream = stream!("(?<=^a)b");
    assert_eq!(stream.feed(b"\xFFab"), Progress::NoMatch);
    stream.restart_at(2, b"\xFFa");
    assert_eq!(stream.feed("b"), Progress::NoMatch);
    stream.restart_at(1, "a");
    assert_eq!(range(stream.feed("b")), Some(1..2));
}

#[test]
fn a_reader_keeps_what_a_long_look_behind_needs() {
    let input = "..........x".repeat(200);
    let found = stream!(br"(?<=x\.{10}x\.{10})x").read_matches(input.as_bytes(), 2);
    assert!(found.map(|found| found.unwrap().span(0).unwrap().end).eq((3..=200).map(|count| 11 * count)));
}

#[test]
fn a_lexer_in_chunks_sees_as_far_behind_as_it_may() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token {
        #[tdfa(b"(?<=^a{63})b")]
        Late,
        #[tdfa(b"[ab]")]
        Other,
    }
    for (count, expected) in [(62, Token::Other), (63, Token::Late), (64, Token::Other)] {
        let paused = (0..count).fold(tdfa::Paused::new(()), |paused, _| {
            let mut tokens = paused.resume_partial::<Token>(b"a");
            assert_eq!(tokens.by_ref().count(), 1);
            tokens.pause()
        });
        assert!(paused.resume::<Token>(b"b").eq([(Ok(expected), 0..1)]));
    }

    #[derive(Debug, Lexer)]
    enum Near {
        #[tdfa(b"a")]
        Letter,
    }
    let mut first = Near::lex_partial(&[b'a'; 60]);
    assert_eq!(first.by_ref().count(), 60);
    let mut last = first.pause().resume::<Near>(b"aaab");
    assert_eq!(last.by_ref().take(2).count(), 2);
    assert!(last.morph::<Token>().eq([(Ok(Token::Other), 2..3), (Ok(Token::Late), 3..4)]));
}

#[test]
fn a_lexer_in_chunks_takes_no_part_of_a_character_for_a_whole_one() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(skip = "[^X]", engine = backtrack)]
    enum Token {
        #[tdfa("(?<=é[a-z]{62})X")]
        Late,
    }
    // The last two bytes of the second would decode as the first.
    for (letter, expected) in [("é", true), ("ラ", false)] {
        let before = letter.to_owned() + &"a".repeat(62);
        let mut first = Token::lex_partial(&before);
        assert_eq!((first.next(), first.remainder()), (None, ""));
        assert_eq!(first.pause().resume::<Token>("X").next().unwrap().0.is_ok(), expected);
    }
}

#[test]
fn unicode_word_boundaries_in_bytes_are_those_of_the_regex_crate() {
    let (ours, theirs) = (tdfa!(br"(?u)\b\w+\b"), regex::bytes::Regex::new(r"\b\w+\b").unwrap());
    for input in [&b"\xD0\xB6\xD1\x83k \xFFa\xD0"[..], b"a\x80b \x80\x80\x80\x80c", "é☃𝛃".as_bytes()] {
        assert_eq!(spans!(ours, input), spans!(theirs, input));
    }
}
