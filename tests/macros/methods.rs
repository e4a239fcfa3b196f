use crate::{seeded::check, support::tree::Choices};
use tdfa::{Captures, NoExpand, Regex, regex, tdfa};

const TEMPLATES: [&str; 9] =
    ["", "plain", "$0$0", "$1a|${1}a", "$name.${name}", "$$1 $ $é ${", "${}$9${x y}$", "é$2", "$01"];

/// Compares every method with that of the regex crate.
fn assert_same<const N: usize>(ours: &Regex<N>, theirs: &regex::Regex, text: &str) {
    let context = format!("{ours} on {text:?}");
    let groups = |caps: Captures<N>| caps.iter().map(|group| group.map(|group| group.range())).collect::<Vec<_>>();
    let expected =
        |caps: regex::Captures| caps.iter().map(|group| group.map(|group| group.range())).collect::<Vec<_>>();
    assert_eq!(ours.is_match(text), theirs.is_match(text), "{context}");
    assert!(
        ours.find_iter(text).map(|found| found.as_str()).eq(theirs.find_iter(text).map(|found| found.as_str())),
        "{context}"
    );
    assert!(ours.captures_iter(text).map(groups).eq(theirs.captures_iter(text).map(expected)), "{context}");
    assert!(ours.split(text).eq(theirs.split(text)), "{context}");
    assert_eq!(ours.capture_names().collect::<Vec<_>>(), theirs.capture_names().collect::<Vec<_>>());
    assert_eq!(
        (ours.captures_len(), ours.static_captures_len()),
        (theirs.captures_len(), theirs.static_captures_len())
    );
    assert_eq!(ours.shortest_match(text), ours.shortest_match_at(text, 0), "{context}");
    assert_eq!((ours.shortest_match_at(text, text.len() + 1), ours.is_match_at(text, usize::MAX)), (None, false));
    for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
        // The regex crate gives the end of some match, and we that of the first to end.
        let (end, other) = (ours.shortest_match_at(text, at), theirs.shortest_match_at(text, at));
        assert!(end.is_some() == other.is_some() && end <= other, "{context} at {at}");
        assert_eq!(
            ours.find_at(text, at).map(|found| found.range()),
            theirs.find_at(text, at).map(|found| found.range()),
            "{context}"
        );
        assert_eq!(
            ours.captures_at(text, at).map(groups),
            theirs.captures_at(text, at).map(expected),
            "{context} at {at}"
        );
    }
    for (limit, template) in (0..4).cycle().zip(TEMPLATES) {
        assert!(ours.splitn(text, limit).eq(theirs.splitn(text, limit)), "{context} in {limit}");
        assert_eq!(
            ours.replacen(text, limit, template),
            theirs.replacen(text, limit, template),
            "{context} by {template}"
        );
        assert_eq!(
            ours.replacen(text, limit, NoExpand(template)),
            theirs.replacen(text, limit, regex::NoExpand(template))
        );
        let mut written = String::new();
        ours.replace_to(text, limit, NoExpand(template), &mut written).unwrap();
        assert_eq!(written, theirs.replacen(text, limit, regex::NoExpand(template)), "{context}");
    }
}

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn every_method_agrees_with_the_regex_crate() {
            macro_rules! compare {
                ($pattern:literal) => {{
                    static THEIRS: std::sync::LazyLock<regex::Regex> = std::sync::LazyLock::new(|| regex::Regex::new($pattern).unwrap());
                    check(40, |bytes| {
                        let mut choices = Choices::new(bytes);
                        let text = if choices.below(4) == 3 { choices.long_input() } else { choices.input(12) };
                        assert_same(&tdfa!($pattern, $($options)*), &THEIRS, &text);
                        assert_same(&regex!($pattern, $($options)*), &THEIRS, &text);
                    });
                }};
            }
            compare!("");
            compare!(r"(?<name>a*)(b)?");
            compare!(r"\b(\w)(\w*)\b");
            compare!(r"(?mR)^(.*?) ?(.)$");
            compare!("☃+|ab");
            compare!("([ab]{2})c?$");
        }

        #[test]
        fn byte_patterns_take_any_bytes() {
            let regex = tdfa!(b"\xff([^\xff]*)\\xff", $($options)*);
            assert_eq!(regex.captures(b"\x80\xff\x00\xc3\xff").unwrap().extract(), (&b"\xff\x00\xc3\xff"[..], [&b"\x00\xc3"[..]]));
            assert_eq!(regex.replace_all(b"\xff\xfe\xff.", b"<$1>"), &b"<\xfe>."[..]);
            assert_eq!(tdfa!(br"(?u)\w(?-u:.)", $($options)*).find(b"\xff\xc3\xa9\xff").unwrap().range(), 1..4);
        }

        #[test]
        fn a_state_left_to_the_tables_is_entered_between_characters() {
            // The count uses up the room for code, so the loop after it stays in the tables.
            assert_eq!(tdfa!(r"^x{0,700}[^\x00-\x7F]+!", $($options)*).find("xé!").map(|found| found.range()), Some(0..4));
        }

        #[test]
        fn a_long_token_matches_on_a_small_stack() {
            let search = || {
                let token = format!("\"{}\"", "ab\\\"".repeat(2_500_000));
                assert_eq!(tdfa!(r#""((?:[^"\\]|\\.)*)""#, $($options)*).captures(&token).unwrap()[1].len(), 10_000_000);
            };
            std::thread::Builder::new().stack_size(64 << 10).spawn(search).unwrap().join().unwrap();
        }
    };
}
on_every_engine!(tests);

#[test]
fn a_start_inside_a_character_or_past_the_end_is_no_panic() {
    let any = tdfa!("(?s).?");
    assert_eq!(any.find_at("éa", 1).unwrap().range(), 2..3);
    assert!(
        [4, usize::MAX].into_iter().all(|at| any.find_at("éa", at).is_none() && any.captures_at("éa", at).is_none())
    );
}

#[test]
fn a_regex_is_a_constant_that_threads_share() {
    const DIGITS: Regex<1> = tdfa!("[0-9]+");
    static ALL: [Regex<1>; 2] = [DIGITS, tdfa!("[a-z]+", engine = nfa)];
    assert!(std::thread::spawn(|| ALL.iter().all(|regex| regex.is_match("a1"))).join().unwrap());
}

#[test]
fn nothing_is_copied_when_nothing_is_replaced() {
    assert!(matches!(tdfa!("x").replace_all("abc", "y"), std::borrow::Cow::Borrowed("abc")));
}

#[test]
#[should_panic(expected = "asks for 2 groups, but 1 took part")]
fn extract_refuses_a_group_that_took_no_part() {
    tdfa!("(a)(b)?").captures("a").unwrap().extract::<2>();
}

#[test]
fn generated_code_without_lookahead_stores_the_position_after_a_symbol() {
    let caps = tdfa!("(a*)(b*)c+", engine = code, lookahead = false).captures("aabbcc").unwrap();
    assert_eq!(caps.extract().1, ["aa", "bb"]);
}

#[test]
fn the_backtracker_comes_round_a_loop_to_a_lazy_repeat() {
    let looping = tdfa!("(?:.*?a+?)*.(a)", engine = backtrack);
    #[cfg(tdfa_test)]
    let counted = tdfa!("(?:a{2,}?)*.(a)", engine = backtrack, __fuel = 0);
    #[cfg(not(tdfa_test))]
    let counted = tdfa!("(?:a{2,}?)*.(a)", engine = backtrack);
    for ours in [looping, counted] {
        let theirs = regex::Regex::new(ours.as_str()).unwrap();
        ["aa", "aaa", "baaaab"].into_iter().for_each(|text| assert_same(&ours, &theirs, text));
    }
}
