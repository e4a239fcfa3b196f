//! `find_anchored`, `captures_anchored` and `mismatch`.

use tdfa::{Parse, regex, tdfa};

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn a_match_starts_exactly_at_the_offset_and_assertions_see_all() {
            let (word, text) = (tdfa!(r"\b(\w+)(=)?", $($options)*), "é ab=c");
            let found: Vec<_> = (0..9).map(|at| word.find_anchored(text, at).map(|found| found.as_str())).collect();
            assert_eq!(found, [Some("é"), None, None, Some("ab="), None, None, Some("c"), None, None]);
            assert_eq!(word.captures_anchored(text, 3).unwrap().extract(), ("ab=", ["ab", "="]));
            assert!(word.captures_anchored(text, 4).is_none() && word.captures_anchored(text, usize::MAX).is_none());

            let value = regex!(br"(?<=id=)[0-9]*(?!x)|\xFF", $($options)*);
            let found = [0, 1, 4, 5, 10].map(|at| value.find_anchored(b"\xFFid=12 id=x", at).map(|found| found.range()));
            assert_eq!(found, [Some(0..1), None, Some(4..6), None, None]);
        }

        #[test]
        fn an_empty_match_can_start_at_the_end_but_not_inside_a_character() {
            let found = [0, 1, 2, 3].map(|at| tdfa!("a*", $($options)*).find_anchored("é", at).map(|found| found.range()));
            assert_eq!(found, [Some(0..0), None, Some(2..2), None]);
            assert_eq!([0, 1].map(|at| tdfa!("^a", $($options)*).find_anchored("aa", at).is_some()), [true, false]);
        }

        /// If each failure read on to the end, this would take a million million steps.
        #[test]
        fn a_failure_reads_no_further_than_it_must() {
            let (regex, text) = (tdfa!("ax|b.*c", $($options)*), "ab".repeat(1 << 20));
            assert!((0..text.len()).step_by(2).all(|at| regex.find_anchored(&text, at).is_none()));
        }

        #[test]
        fn mismatch_points_at_the_first_symbol_that_no_match_has() {
            #[derive(Parse)]
            #[tdfa($($options)*)]
            #[allow(dead_code, reason = "nothing is converted")]
            enum Command {
                #[tdfa("get (\\w+)")] Get(String),
                #[tdfa("getall|café")] All,
                #[tdfa("set (\\w+) ([0-9]{1,3})$")] Set(String, u8),
            }
            for (input, expected) in [
                ("getall", None),
                ("set a 999", None),
                ("", Some(0)),
                ("xget a", Some(0)),
                ("geta", Some(4)),
                ("getx", Some(3)),
                ("getall ", Some(6)),
                ("cafè", Some(3)),
                ("set é 1234", Some(10)),
            ] {
                assert_eq!(Command::mismatch(input), expected, "{input}");
            }

            #[derive(Parse)]
            #[tdfa(br"\x7E[^\x7E]*?\x7E", $($options)*)]
            struct Frame;
            assert_eq!([&b"~\xFF~"[..], b"~\xFF", b"~~~"].map(Frame::mismatch), [None, Some(2), Some(2)]);

            #[derive(Parse)]
            #[tdfa("(?=.*[0-9])[a-z0-9]+", $($options)*)]
            struct Password;
            assert_eq!(["abc1", "abc"].map(Password::mismatch), [None, Some(3)]);
        }
    };
}
on_every_engine!(tests);
on_every_engine!(tests: auto(engine = auto) backtrack(engine = backtrack));

#[test]
fn a_list_of_words_has_both() {
    let words = tdfa!(r"\b(?:one|ones|two)", engine = trie);
    assert_eq!([0, 1, 2, 5].map(|at| words.find_anchored("x onetwo", at).is_some()), [false, false, true, false]);

    #[derive(Parse)]
    #[tdfa("one|ones|two", engine = trie)]
    struct Word;
    assert_eq!(["ones", "on", "onest", "tw0"].map(Word::mismatch), [None, Some(2), Some(4), Some(2)]);
}

#[test]
fn the_policy_picks_the_match_as_in_a_search() {
    assert_eq!(tdfa!("a|ab", policy = longest).find_anchored("aab", 1).unwrap().as_str(), "ab");
    assert_eq!(&tdfa!("(a|ab)(c|bcd)(d*)", policy = posix).captures_anchored("xabcd", 1).unwrap()[2], "c");

    #[derive(Parse)]
    #[tdfa("a+b", policy = longest)]
    struct Run;
    assert_eq!(["aab", "xab", "aabb"].map(Run::mismatch), [None, Some(0), Some(3)]);
}

#[test]
fn auto_is_the_default_engine() {
    assert_eq!(tdfa!("[01]*1", engine = auto).table_bytes(), tdfa!("[01]*1").table_bytes());
    // `table` would refuse it.
    assert!(tdfa!("[01]*1[01]{20}", engine = auto).is_match(&"1".repeat(21)));
}
