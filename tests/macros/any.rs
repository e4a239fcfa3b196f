//! One type for all patterns, and what the regex crate's users expect of it.

use std::borrow::Cow;
use tdfa::{AnyCaptures, AnyRegex, Captures, GrowingHistory, Regex, Replacer, bytes, regex, set, tdfa};

/// Calls `$then!` with the string `$piece` 128 times over, and then `$rest`.
macro_rules! times_128 {
    ($then:ident $piece:expr $(, $($rest:tt)*)?) => { times_128!(@ [. . . . . . .] $then $piece $(, $($rest)*)?) };
    (@ [. $($left:tt)*] $then:ident $piece:expr $(, $($rest:tt)*)?) => {
        times_128!(@ [$($left)*] $then concat!($piece, $piece) $(, $($rest)*)?)
    };
    (@ [] $then:ident $piece:expr $(, $($rest:tt)*)?) => { $then!($piece $(, $($rest)*)?) };
}

fn assert_same_groups(ours: Option<AnyCaptures>, pattern: &str, text: &str) {
    let (ours, theirs) = (ours.unwrap(), regex::Regex::new(pattern).unwrap().captures(text).unwrap());
    let expected: Vec<_> = theirs.iter().map(|group| group.map(|group| group.range())).collect();
    assert_eq!(ours.iter().map(|group| group.map(|group| group.range())).collect::<Vec<_>>(), expected);
    assert!((0..ours.len()).all(|index| ours.get(index).map(|group| group.range()) == expected[index]));
    assert_eq!((ours.len(), ours.iter().len(), ours.get(ours.len())), (expected.len(), expected.len(), None));
    assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
}

#[test]
fn any_number_of_groups_is_read_from_a_match_of_any_length() {
    macro_rules! both {
        ($fields:expr) => {
            (
                regex!(concat!("<", $fields, "(?<last>.)"), engine = backtrack),
                set!([concat!("<", $fields, "(?<last>.)"), "QZ", "ZQ"], engine = backtrack),
            )
        };
    }
    let (regex, set) = times_128!(both "(?:(a+)|(b*)),");
    for length in [0, 1, 600] {
        let field = |index: usize| ["a", "b", ""][index % 3].repeat(length) + ",";
        let text = format!("é<,<{}é!", (0..128).map(field).collect::<String>());
        assert_same_groups(regex.captures(&text), regex.as_str(), &text);
        assert_same_groups(set.first(&text).map(|first| first.1), regex.as_str(), &text);
        assert_eq!((regex.captures_len(), regex.replace(&text, "$last$257")), (258, "é<,éé!".into()));
    }
}

#[test]
fn groups_just_within_the_slots_and_just_past_them_are_all_there() {
    macro_rules! after_31 {
        ($more:literal) => {
            regex!(
                concat!(
                    "(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)",
                    $more
                ),
                history = true
            )
        };
    }
    let text = "abcdefghijklmnopqrstuvwxyzABCDE=123";
    for regex in [after_31!("=(.)+"), after_31!("(=)(.)+"), after_31!("(=)(x)?(.)+")] {
        let mut log = GrowingHistory::new();
        assert_same_groups(regex.captures(text), regex.as_str(), text);
        assert_same_groups(regex.captures_with_history(text, &mut log).unwrap(), regex.as_str(), text);
        assert!(log.spans(31).eq(Some(30..31)) && log.spans(regex.captures_len() - 1).eq([32..33, 33..34, 34..35]));
    }
    assert_eq!(after_31!("(=)(.)(.)").captures(text).unwrap().extract::<34>().1[33], "2");
}

#[test]
fn debug_forms_and_static_counts_are_the_regex_crates() {
    static PATTERNS: [AnyRegex; 9] = [
        regex!("(?s).+"),
        regex!("(?<a>é)(x)?(?<b>\n.)"),
        regex!("(a)|(.)"),
        regex!("(a)(b)|(.)"),
        regex!("(.)*"),
        regex!("(?:(b)|(.))+"),
        regex!("(?:a|b|c|d|(.))(?:x|y)?"),
        regex!("(a){0}(?:(b){0})?(.){2}", allow(unused_group)),
        regex!("((a)|(.)){1,3}"),
    ];
    let text = "é\n\"\t'\u{1}";
    for ours in PATTERNS {
        let theirs = regex::Regex::new(ours.as_str()).unwrap();
        assert_eq!(ours.static_captures_len(), theirs.static_captures_len(), "{ours}");
        let (ours, theirs) =
            ((ours, ours.find(text), ours.captures(text)), (&theirs, theirs.find(text), theirs.captures(text)));
        assert_eq!([format!("{ours:?}"), format!("{ours:#?}")], [format!("{theirs:?}"), format!("{theirs:#?}")]);
    }
    let all: Vec<u8> = (0..=255).chain("é☃\u{301}\u{200B}".bytes()).chain([0xE2, 0x98]).collect();
    let (ours, theirs) = (regex!(b"(?s-u)(x)?(?<all>.+)"), regex::bytes::Regex::new("(?s-u)(x)?(?<all>.+)").unwrap());
    assert_eq!(
        format!("{:?}", (ours.find(&all), ours.captures(&all))),
        format!("{:?}", (theirs.find(&all), theirs.captures(&all)))
    );
    assert_eq!(format!("{:?}", set!(["a", r"\d"])), format!("{:?}", regex::RegexSet::new(["a", r"\d"]).unwrap()));
}

#[test]
fn the_regex_crates_type_names_need_no_count() {
    struct Rule {
        pattern: Regex,
        frame: &'static bytes::Regex,
    }
    struct Count(usize);
    impl Replacer for Count {
        fn replace_append(&mut self, _: &Captures<'_>, out: &mut String) {
            self.0 += 1;
            out.push_str(&self.0.to_string());
        }
    }
    let rule = Rule { pattern: regex!("(a)(b)?"), frame: &regex!(b"(\xff)") };
    let mut count = Count(0);
    assert_eq!([(); 2].map(|()| rule.pattern.replace_all("a ab", count.by_ref())), ["1 2", "3 4"]);
    let mut written = String::new();
    assert_eq!((rule.pattern.replace_to("a ab", 0, count, &mut written), &written[..]), (Ok(2), "5 6"));
    let caps: Captures = tdfa::CaptureMatches::next(&mut rule.pattern.captures_iter("a")).unwrap();
    let groups: tdfa::SubCaptureMatches = caps.iter();
    assert_eq!(groups.flatten().count(), 2);
    assert_eq!(rule.frame.replace(b"a\xff", |caps: &bytes::AnyCaptures| caps[1].repeat(2)), &b"a\xff\xff"[..]);
    assert_eq!(rule.frame.replace(b"a\xff", Replacer::by_ref(&mut b"<$1>")), &b"a<\xff>"[..]);
}

#[test]
fn a_replacement_that_is_always_the_same_is_asked_for_once() {
    struct Fixed;
    impl Replacer for Fixed {
        fn replace_append(&mut self, _: &Captures, out: &mut String) {
            out.push_str("asked again");
        }

        fn no_expansion(&mut self) -> Option<Cow<'_, str>> {
            Some("-".into())
        }
    }
    assert_eq!(regex!("(a)").replacen("a a a", 2, Fixed.by_ref()), "- - a");
}

#[test]
fn locations_hold_the_last_search() {
    let regex = tdfa!("(a)|(b)");
    let mut locations = regex.capture_locations();
    let mut read = |text, at| {
        (
            regex.captures_read_at(&mut locations, text, at).map(|found| found.range()),
            [0, 1, 2, 3].map(|group| locations.get(group)),
        )
    };
    assert_eq!(read("ab", 0), (Some(0..1), [Some((0, 1)), Some((0, 1)), None, None]));
    assert_eq!(read("ab", 1), (Some(1..2), [Some((1, 2)), None, Some((1, 2)), None]));
    assert_eq!(read("c", 0), (None, [None; 4]));
}

#[test]
fn a_reference_to_a_pattern_lives_for_ever() {
    fn kept(_: impl Sized) -> (&'static Regex<2>, &'static AnyRegex, &'static tdfa::RegexSet) {
        (&tdfa!("(a)"), &regex!("(a)"), &set!(["a"]))
    }
    let (counted, any, set) = kept(());
    assert!(counted.is_match("a") && any.is_match("a") && set.is_match("a"));
}
