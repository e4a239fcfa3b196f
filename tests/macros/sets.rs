use crate::{
    seeded::check,
    support::{
        sets::{Loop, inputs},
        tree::Choices,
    },
};
use tdfa::{RegexSet, bytes, set};

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn a_set_answers_as_a_loop_does() {
            static SET: RegexSet = set!(
                [r"^/user/(\d+)$", "^/user/", r"\.png$", r"\b(?<word>cat|dog)s?\b", "(?i)é+x", "needle", "(a+)(b)?c", "needle"],
                $($options)*
            );
            static LOOP: std::sync::LazyLock<Loop> = std::sync::LazyLock::new(|| Loop::new(SET.patterns(), true));
            check(20, |bytes| {
                for input in inputs(SET.patterns(), true, Choices::new(bytes).below(256) as u64, 4) {
                    let (text, all) = (str::from_utf8(&input).unwrap(), LOOP.matches(&input, 0));
                    assert_eq!((SET.matches(text).into_iter().collect(), SET.is_match(text)), (all.clone(), !all.is_empty()));
                    let first = SET.first(text).map(|(pattern, caps)| (pattern, caps.iter().map(|group| Some(group?.range())).collect::<Vec<_>>()));
                    let count = first.as_ref().map_or(0, |first| first.1.len());
                    assert_eq!(first, all.first().map(|&pattern| (pattern, LOOP.groups(pattern, &input, count))), "{text:?}");
                }
            });
        }
    };
}
on_every_engine!(tests);

#[test]
fn the_first_pattern_listed_wins_and_not_the_leftmost_match() {
    let set = set!(["(?<late>z+)", "word", "(a)(b)"]);
    let first = |text| set.first(text).map(|(pattern, caps)| (pattern, caps.get_match().range(), caps.len()));
    assert_eq!(
        [first("ab word zz"), first("ab word word"), first("ab"), first("")],
        [Some((0, 8..10, 2)), Some((1, 3..7, 1)), Some((2, 0..2, 3)), None]
    );
    assert_eq!(&set.first("zz").unwrap().1["late"], "zz");
}

#[test]
fn the_policy_applies_to_each_pattern() {
    assert_eq!(&set!(["xx", "a|ab", "yy", "zz"], policy = longest).first("ab").unwrap().1[0], "ab");
}

#[test]
fn matches_are_read_from_either_end() {
    macro_rules! thrice {
        ($($digit:literal)*) => { set!([$(concat!("<", $digit, "a"), concat!("<", $digit, "b"), concat!("<", $digit, "c")),*]) };
    }
    let set = thrice!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44);
    let matches = set.matches("<44c<21a<21b<0b");
    let (mut iter, mut owned) = (matches.iter(), matches.clone().into_iter());
    assert_eq!(
        [iter.next_back(), iter.next(), iter.next(), iter.next_back(), iter.next(), iter.next_back()],
        [Some(134), Some(1), Some(63), Some(64), None, None]
    );
    assert_eq!((owned.next(), owned.rev().collect::<Vec<_>>()), (Some(1), vec![134, 64, 63]));
    assert_eq!([1, 2, 134, 135, usize::MAX].map(|pattern| matches.matched(pattern)), [true, false, true, false, false]);
    assert_eq!((matches.len(), matches.matched_any(), matches.matched_all()), (135, true, false));
    assert_eq!(format!("{matches:?}"), "SetMatches({1, 63, 64, 134})");
    assert!(set.matches(&set.patterns().concat()).matched_all() && !set.matches("").matched_any());
}

#[test]
fn a_set_may_be_empty_or_for_bytes() {
    for empty in [set!([]), RegexSet::default()] {
        assert!(
            empty.is_empty() && !empty.is_match("") && empty.first("").is_none() && empty.matches("").matched_all()
        );
    }
    static FRAMES: bytes::RegexSet = set!(&[b"\xff\x00", br"\x7e([^\x7e]*)\x7e", b"a\0\0", b"",]);
    assert!(FRAMES.matches(b"~\xff\x00~a\0").iter().eq([0, 1, 3]));
    assert_eq!(FRAMES.patterns()[0], "\\xFF\0");
}

#[test]
fn a_start_inside_a_character_or_past_the_end_is_no_panic() {
    let set = set!(["éa", "ab", "(?-u:\\b)b", "cd", "$"]);
    assert!(set.matches_at("éab", 1).iter().eq([1, 4]));
    assert!(
        [5, usize::MAX].into_iter().all(|at| !set.is_match_at("éab", at) && !set.matches_at("éab", at).matched_any())
    );
}

#[test]
fn max_bytes_counts_all_the_tables_and_gives_up_the_prefilter_first() {
    macro_rules! replies {
        ($($options:tt)*) => { set!([b"OK", b"NO", b"BUSY", b"RING"], $($options)*) };
    }
    let (free, held) = (replies!(), replies!(max_bytes = 3000));
    assert!(free.table_bytes() > 3000 && held.table_bytes() <= 3000, "{} {}", free.table_bytes(), held.table_bytes());
    assert!(held.matches(b"BUSY OK").iter().eq([0, 2]));
}

#[test]
#[deny(deprecated)]
fn an_abbreviation_needs_to_suit_only_the_patterns_that_use_it() {
    assert!(set!(["b", "(?x)(?&a)"], define(a = "a # (")).matches("a").iter().eq([1]));
}
