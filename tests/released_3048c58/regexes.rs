use crate::{is_error, is_iterator, is_plain, is_value};
use std::{borrow::Cow, ops::Range};
use tdfa::{
    CaptureMatches, CaptureNames, Captures, Groups, GrowingHistory, Haystack, History, HistoryFull, HistorySpans,
    HistoryStorage, Match, Matches, NoExpand, Regex, Replacer, Split, SplitN, bytes, tdfa,
};

static PAIR: Regex<3> = tdfa!("(?<key>[a-z]+)=([0-9]+)?");
const FRAME: bytes::Regex<2> = tdfa!(br"\x7e([^\x7e]*)\x7e");
const SIZES: (usize, &str, usize, usize) =
    (FRAME.captures_len(), FRAME.as_str(), FRAME.table_bytes(), FRAME.stack_bytes());

fn count<const N: usize, H: Haystack + ?Sized>(regex: &Regex<N, H>, haystack: &H) -> usize {
    regex.find_iter(haystack).count()
}

#[test]
fn a_regex_describes_itself() {
    let copy: Regex<3, str> = PAIR;
    is_plain(&copy);
    assert_eq!((PAIR.to_string().as_str(), PAIR.captures_len()), (PAIR.as_str(), 3));
    assert_eq!((SIZES.0, SIZES.1), (2, r"\x7e([^\x7e]*)\x7e"));
    assert!(SIZES.2 > 0 && SIZES.3 > 0);
    let names: CaptureNames = PAIR.capture_names();
    is_iterator(&names);
    assert_eq!(names.len(), 3);
    assert_eq!(names.collect::<Vec<Option<&'static str>>>(), [None, Some("key"), None]);
    assert_eq!((count(&PAIR, "a=1 b="), count(&FRAME, b"~a~")), (2, 1));
}

#[test]
fn text_is_searched() {
    assert!(PAIR.is_match("a=") && PAIR.is_match_at("a= b=", 1) && !PAIR.is_match_at("a=", 9));
    let found: Match<'static> = PAIR.find("é ab=1").unwrap();
    is_value(found);
    assert_eq!((found.start(), found.end(), found.range(), found.len(), found.is_empty()), (3, 7, 3..7, 4, false));
    assert_eq!((found.as_str(), found.as_bytes()), ("ab=1", &b"ab=1"[..]));
    assert_eq!((<&str>::from(found), Range::from(found)), ("ab=1", 3..7));
    assert_eq!(PAIR.find_at("é ab=1", 4).unwrap().as_str(), "b=1");
    assert_eq!(&PAIR.captures_at("a=1 b=2", 1).unwrap()[2], "2");

    let matches: Matches<'static> = PAIR.find_iter("a=1 b=");
    let captures: CaptureMatches<'static, 3> = PAIR.captures_iter("a=1 b=");
    let (split, splitn): (Split<'static>, SplitN<'static>) = (PAIR.split("<a=|b=>"), PAIR.splitn("<a=|b=>", 2));
    is_iterator(&matches);
    is_iterator(&captures);
    is_iterator(&split);
    is_iterator(&splitn);
    assert!(matches.map(|found| found.range()).eq([0..3, 4..6]));
    assert!(captures.map(|caps| caps.get(2).is_some()).eq([true, false]));
    assert!(split.eq(["<", "|", ">"]) && splitn.eq(["<", "|b=>"]));
}

#[test]
fn groups_are_read() {
    let caps: Captures<'static, 3> = PAIR.captures(" ab=").unwrap();
    is_plain(&caps);
    assert_eq!((&caps[0], &caps["key"], caps.len(), caps.get_match().range()), ("ab=", "ab", 3, 1..4));
    assert_eq!((caps.get(2), caps.get(3), caps.name("none")), (None, None, None));
    assert_eq!(caps.name("key"), caps.get(1));
    assert_eq!(caps.extract::<1>(), ("ab=", ["ab"]));
    let groups: Groups<'_, 'static> = caps.iter();
    is_iterator(&groups);
    assert_eq!((groups.len(), (&caps).into_iter().flatten().count()), (3, 2));
    let mut text = String::new();
    caps.expand("${key}!$2$$", &mut text);
    caps.expand_to("<$0>", &mut text).unwrap();
    assert_eq!(text, "ab!$<ab=>");
}

#[test]
fn bytes_are_searched() {
    let found: bytes::Match<'static> = FRAME.find(b"\xff~\xfe~").unwrap();
    assert_eq!((found.as_bytes(), <&[u8]>::from(found)), (&b"~\xfe~"[..], &b"~\xfe~"[..]));
    let caps: bytes::Captures<'static, 2> = FRAME.captures(b"~\xfe~").unwrap();
    let mut out = Vec::new();
    caps.expand(b"$1$1", &mut out);
    assert_eq!((&caps[1], &out[..]), (&b"\xfe"[..], &b"\xfe\xfe"[..]));
    let matches: bytes::Matches<'static> = FRAME.find_iter(b"~~.~~");
    let captures: bytes::CaptureMatches<'static, 2> = FRAME.captures_iter(b"~~.~~");
    let split: bytes::Split<'static> = FRAME.split(b"~~.~~");
    let splitn: bytes::SplitN<'static> = FRAME.splitn(b"~~.~~", 2);
    let names: bytes::CaptureNames = FRAME.capture_names();
    assert_eq!([matches.count(), captures.count(), split.count(), splitn.count(), names.count()], [2, 2, 3, 2, 2]);
}

struct Twice;

impl<const N: usize> Replacer<N> for Twice {
    fn write_replacement<E>(
        &mut self,
        caps: &Captures<N>,
        write: &mut impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        write(&caps[0])?;
        write(&caps[0])
    }
}

#[test]
fn matches_are_replaced() {
    fn all(replacement: impl Replacer<3>) -> Cow<'static, str> {
        PAIR.replace_all("a=1 b=2", replacement)
    }
    fn frames(replacement: impl bytes::Replacer<2, [u8]>) -> Cow<'static, [u8]> {
        FRAME.replace_all(b"~a~", replacement)
    }
    let (owned, cow) = ("$2".to_owned(), Cow::Borrowed("$2"));
    assert_eq!([all("$2"), all(&owned), all(owned), all(&cow), all(cow)], ["1 2"; 5]);
    assert_eq!([all(NoExpand("$2")), all(Twice)], ["$2 $2", "a=1a=1 b=2b=2"]);
    assert_eq!(all(|caps: &Captures<3>| caps["key"].to_uppercase()), "A B");
    assert_eq!([PAIR.replace("a= b= c=", "_"), PAIR.replacen("a= b= c=", 2, "_")], ["_ b= c=", "_ _ c="]);
    assert!(matches!(PAIR.replace("none", "_"), Cow::Borrowed("none")));

    let (owned, cow) = (b"$1".to_vec(), Cow::Borrowed(&b"$1"[..]));
    assert_eq!([frames(b"$1"), frames(*b"$1"), frames(&b"$1"[..]), frames(&owned), frames(owned)], [&b"a"[..]; 5]);
    assert_eq!([frames(&cow), frames(cow), frames(bytes::NoExpand(b"a"))], [&b"a"[..]; 3]);
    assert_eq!(frames(|caps: &bytes::Captures<2>| caps[1].repeat(2)), &b"aa"[..]);

    let mut text = String::new();
    assert_eq!(PAIR.replace_to("a=1 b=2", 1, "$key", &mut text), Ok(1));
    assert_eq!(text, "a b=2");
    assert_eq!(FRAME.replace_with(b"~a~", 0, b"$1", |_piece: &[u8]| Err("full")), Err("full"));
}

#[test]
fn iterations_are_recorded() {
    fn record(history: &mut impl HistoryStorage) -> Result<Option<Captures<'static, 2>>, HistoryFull> {
        tdfa!("(?:([a-z]),)*", history = true).captures_with_history("a,b,", history)
    }
    const FIXED: History<3> = History::new();
    const GROWING: GrowingHistory = GrowingHistory::new();
    let (mut fixed, mut growing) = (FIXED, GROWING);
    is_plain(&fixed);
    is_plain(&growing);
    assert_eq!((&record(&mut fixed).unwrap().unwrap()[1], &record(&mut growing).unwrap().unwrap()[1]), ("b", "b"));
    let spans: HistorySpans<'_> = fixed.spans(1);
    is_iterator(&spans);
    assert!(spans.eq([0..1, 2..3]) && growing.spans(1).eq([0..1, 2..3]));
    assert!(record(&mut GrowingHistory::default()).is_ok());
    assert_eq!(record(&mut History::<2>::default()).unwrap_err(), HistoryFull);
    is_error(&HistoryFull);
    is_value(HistoryFull);
}
