//! The names, the traits and the forms that programs spell out, and that no test of behaviour does.

use std::{borrow::Cow, collections::HashSet, error::Error, fmt::Debug, iter::FusedIterator, ops::Range};
use tdfa::{
    CaptureMatches, CaptureNames, Captures, Collection, Groups, GrowingHistory, History, HistorySpans, LexError, List,
    Match, Matches, NoExpand, Parse, ParseError, Progress, ReadError, ReadMatch, ReadMatches, Regex, Replacer, Spans,
    Split, SplitN, Stream, StreamPattern, Tokens, Verdict, bytes, tdfa,
};

fn is_plain<T: Clone + Debug + Send + Sync>() {}
fn is_value<T: Copy + Debug + Eq + Send + Sync>() {}
fn is_error<T: Error + Send + Sync + 'static>() {}
fn is_iterator<T: FusedIterator + Clone + Debug + Send + Sync>() {}
fn is_reader<T: FusedIterator<Item = Result<ReadMatch, ReadError>> + Debug + Send>() {}

static PAIR: Regex<3> = tdfa!("(?<key>[a-z]+)=([0-9]+)?");
const FRAME: bytes::Regex<2> = tdfa!(br"\x7e([^\x7e]*)\x7e");

tdfa::stream!(
    /// A number and its unit.
    #[derive(Debug)]
    pub(crate) struct Reading = r"\b(?<number>[0-9]+)(ms)?;"
);

#[derive(Clone, Debug, tdfa::Lexer)]
enum Letter {
    #[tdfa("[a-z]")]
    Any,
}

/// rustc checks these.
const _: &[fn()] = &[
    is_plain::<(Regex<3, str>, Captures<3>, History<3>, GrowingHistory, Stream<Reading>, ReadMatch)>,
    is_plain::<(ParseError, LexError)>,
    is_value::<(Match, Progress<Spans<3>>, Verdict<u8>, List<u8, 3>, tdfa::HistoryError, tdfa::Reason)>,
    is_error::<ParseError>,
    is_error::<LexError>,
    is_error::<ReadError>,
    is_error::<tdfa::HistoryError>,
    is_iterator::<CaptureNames>,
    is_iterator::<Matches>,
    is_iterator::<CaptureMatches<3>>,
    is_iterator::<Split>,
    is_iterator::<SplitN>,
    is_iterator::<Groups>,
    is_iterator::<HistorySpans>,
    is_iterator::<Tokens<Letter>>,
    is_reader::<ReadMatches<Reading, &[u8]>>,
];

#[test]
fn a_pattern_describes_itself_at_compile_time() {
    const FACTS: (usize, &str, usize, usize) =
        (FRAME.captures_len(), FRAME.as_str(), FRAME.stack_bytes(), Reading::TABLE_BYTES);
    assert!(matches!(FACTS, (2, r"\x7e([^\x7e]*)\x7e", 1.., 1..)));
    assert_eq!((PAIR.to_string().as_str(), PAIR.capture_names().len()), (PAIR.as_str(), 3));
}

#[test]
fn a_match_converts_and_its_groups_iterate() {
    let (found, caps) = (PAIR.find("é ab=1").unwrap(), PAIR.captures(" ab=").unwrap());
    assert_eq!((<&str>::from(found), Range::from(found), found.len(), found.is_empty()), ("ab=1", 3..7, 4, false));
    assert_eq!(<&[u8]>::from(FRAME.find(b"\xff~\xfe~").unwrap()), b"~\xfe~");
    assert_eq!((caps.iter().len(), (&caps).into_iter().flatten().count()), (3, 2));
}

#[test]
fn a_template_is_owned_or_borrowed_in_any_way() {
    fn all(replacement: impl Replacer<3>) -> Cow<'static, str> {
        PAIR.replace_all("a=1 b=2", replacement)
    }
    fn frames(replacement: impl bytes::Replacer<2, [u8]>) -> Cow<'static, [u8]> {
        FRAME.replace_all(b"~a~", replacement)
    }
    let (owned, cow) = ("$2".to_owned(), Cow::Borrowed("$2"));
    assert_eq!([all("$2"), all(&owned), all(owned), all(&cow), all(cow)], ["1 2"; 5]);
    assert_eq!(all(NoExpand("$2")), "$2 $2");
    let (owned, cow) = (b"$1".to_vec(), Cow::Borrowed(&b"$1"[..]));
    assert_eq!([frames(b"$1"), frames(*b"$1"), frames(&b"$1"[..]), frames(&owned), frames(owned)], [&b"a"[..]; 5]);
    assert_eq!([frames(&cow), frames(cow), frames(bytes::NoExpand(b"a"))], [&b"a"[..]; 3]);
    assert_eq!(FRAME.replace_with(b"~a~", 0, b"$1", |_piece: &[u8]| Err("full")), Err("full"));
}

#[test]
fn generic_code_takes_any_stream() {
    fn first<P: StreamPattern>(input: Vec<u8>) -> Progress<P::Spans> {
        let mut stream = Stream::<P>::default();
        stream.feed(input);
        stream.finish()
    }
    assert!(matches!(first::<Reading>(b"7ms;".into()), Progress::Match(spans) if spans.name("number") == Some(0..1)));
    let found = Stream::<Reading>::new().read_matches(&b"1ms;"[..], 4).next().unwrap().unwrap();
    assert_eq!((found.get_str(0), found.name("number"), &found), (Some("1ms;"), Some(&b"1"[..]), &found.clone()));
}

#[test]
fn a_list_is_a_value() {
    let mut list = List::<u8, 1>::default();
    assert_eq!([list.try_push(1), list.try_push(2)], [Ok(()), Err(2)]);
    assert!(list.iter().eq(&list) && list.into_iter().eq([1]) && HashSet::from([list]).contains(&list));
}

#[test]
fn a_type_that_is_parsed_by_hand_has_all_the_functions() {
    #[derive(Debug, PartialEq)]
    struct Exit;
    impl<'h> Parse<'h> for Exit {
        type Haystack = str;

        fn parse(haystack: &'h str) -> Result<Self, ParseError> {
            match haystack {
                "exit" => Ok(Self),
                "exit 0" => Err(ParseError::in_field("status", 5..6, tdfa::Reason::Zero)),
                _ => Err(ParseError::NoMatch),
            }
        }
    }
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("> (.*)")]
    struct Line(#[tdfa(nested)] Exit);

    assert!(Exit::parse_iter("exit").eq([(Ok(Exit), 0..4)]) && !Exit::is_match("exits"));
    assert_eq!(["exit", "exit 0", "exits"].map(Exit::mismatch), [None, None, Some(0)]);
    assert_eq!(
        ["> exit", "> exit 0"].map(|line| Line::parse(line).map_err(|error| error.span())),
        [Ok(Line(Exit)), Err(Some(7..8))]
    );
}

/// The second group on `abcd`, from each macro.
macro_rules! everywhere {
    ($($options:tt)*) => {{
        #[tdfa::pattern]
        const PATTERN: &str = "^(a|ab)(c|bcd)(d*)";
        tdfa::stream!(struct Item = PATTERN, $($options)*);
        #[derive(tdfa::Parse)]
        #[tdfa(PATTERN, $($options)*)]
        struct Value<'a>(#[tdfa(group = 2)] &'a str);
        #[derive(tdfa::Lexer)]
        #[tdfa($($options)*)]
        enum Token<'a> {
            #[tdfa(PATTERN)]
            Only(#[tdfa(group = 2)] &'a str),
        }
        let Some((Ok(Token::Only(token)), _)) = Token::lex("abcd!").next() else { panic!() };
        let streamed = |progress| match progress {
            Progress::<Spans<4>>::Match(spans) => spans.get(2).map(|span| &"abcd"[span.start as usize..span.end as usize]),
            _ => None,
        };
        let item = streamed(Stream::<Item>::new().feed("abcd!")).unwrap();
        let expression = streamed(tdfa::stream!(PATTERN, $($options)*).feed("abcd!")).unwrap();
        let found = tdfa!(PATTERN, $($options)*).captures("abcd!").unwrap().get(2).unwrap().as_str();
        [found, item, expression, Value::find("abcd!").unwrap().0, token]
    }};
}

#[test]
fn every_macro_takes_every_option() {
    assert_eq!(everywhere!(), ["bcd"; 5]);
    assert_eq!(everywhere!(policy = leftmost, engine = table, optimize = speed, lookahead = true), ["bcd"; 5]);
    assert_eq!(everywhere!(policy = longest, engine = code, history = false, budget = 65535,), ["bcd"; 5]);
    assert_eq!(everywhere!(policy = posix, engine = nfa, optimize = size, history = true), ["c"; 5]);
    assert_eq!(everywhere!(engine = auto, lookahead = false, max_bytes = 1_000_000, define(unused = "x")), ["bcd"; 5]);
    assert_eq!(everywhere!(allow(never_matches, unused_group, shadowed_rule), allow = nfa_fallback), ["bcd"; 5]);
}

/// A change that makes tables larger breaks the build of those who set such limits.
#[test]
fn small_tables_keep_to_their_limits() {
    assert!(tdfa!(br"^\+CSQ: ([0-9]+),", optimize = size, max_bytes = 134).is_match(b"+CSQ: 7,"));
    assert!(tdfa!(r"(\w+)@(\w+)", optimize = size, max_bytes = 8118).is_match("é@x"));
    assert!(tdfa!("(a|ab)*c", optimize = size, policy = posix, history = true, max_bytes = 259).is_match("abc"));
    assert!(tdfa!(b"[01]*1[01]{20}", optimize = size, engine = nfa, max_bytes = 127).is_match(&[b'1'; 21]));
}

/// A constant takes the place of any binding of its name that an expansion has.
#[allow(dead_code, non_upper_case_globals, reason = "they are only there to get in the way")]
mod crowded {
    macro_rules! constants {
        ($($name:ident)*) => { $(const $name: u8 = 1;)* };
    }
    constants!(haystack extras input at error tokens token text explain value field registers mode log attempt span);

    #[derive(Debug, PartialEq, tdfa::Parse)]
    #[tdfa("(?:([0-9]),)*([0-9])?", from_str)]
    struct Numbers(Vec<u8>, #[tdfa(default = haystack)] u8);

    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(extras = u8, on_error = |fault, _| fault)]
    enum Token {
        #[tdfa("a", build = |lexer| lexer.extras + extras, push = main)]
        Counted(u8),
    }

    #[test]
    fn constants_of_any_name_leave_the_macros_alone() {
        assert_eq!(Token::lex_with("a", 2).next(), Some((Ok(Token::Counted(3)), 0..1)));
        assert_eq!(Token::lex_partial("aa").count(), 2);
        assert_eq!(Numbers::parse_iter("1,").count(), 1);
        assert!(tdfa::captures!("a", "a").is_some() && tdfa::stream!("a").feed("a") != tdfa::Progress::NoMatch);
    }
}

#[test]
fn a_type_may_have_any_constant_expression() {
    const BIG: bool = true;
    macro_rules! sized {
        ($name:ident $capacity:block $length:expr) => {
            #[derive(Parse)]
            #[tdfa(b"(?:([0-9]),)*(..)")]
            struct $name(List<u8, $capacity>, [u8; $length]);
        };
    }
    sized!(Passed { if BIG { 2 } else { 1 } } match BIG { true => 2, false => 1 });

    #[derive(Parse)]
    #[tdfa(b"(?:([0-9]),)*(..)")]
    struct Row<const N: usize = { [1, 2][1] }>(List<u8, { if BIG { 2 } else { 1 } }>, [u8; if BIG { 2 } else { 1 }]);

    #[derive(tdfa::Lexer)]
    #[tdfa(extras = [u8; if BIG { 2 } else { 1 }])]
    enum Token<S>
    where
        S: Clone,
    {
        #[tdfa("(?:([0-9]),)+")]
        Digits(List<S, { 1 + const { 1 } }>),
    }

    assert!(matches!(<Row>::parse(b"1,2,ab"), Ok(Row(list, [b'a', b'b'])) if list.len() == 2));
    assert!(matches!(Passed::parse(b"1,2,ab"), Ok(Passed(list, [b'a', b'b'])) if list.len() == 2));
    assert!(<Row>::parse(b"1,2,3,ab").is_err());
    assert!(
        matches!(Token::<&str>::lex_with("1,2,", [0; 2]).next(), Some((Ok(Token::Digits(list)), _)) if list[1] == "2")
    );
}
