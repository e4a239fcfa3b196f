//! Syntax that the regex crate lacks or gets wrong. `tests/ui/dialects.rs` has what is refused.

use tdfa::{Lexer, tdfa};

macro_rules! texts {
    ($regex:expr, $input:expr) => {
        $regex.find_iter($input).map(|found| found.as_str()).collect::<Vec<_>>()
    };
}

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn a_possessive_repeat_gives_nothing_back() {
            assert_eq!(texts!(tdfa!(r"\p{N}{1,3}+|\s+(?!\S)", $($options)*), "1234567"), ["123", "456", "7"]);
            assert_eq!(texts!(tdfa!(r"\b[a-z]++(?!\()", $($options)*), "call(x)"), ["x"]);
            assert_eq!(texts!(tdfa!("é*+é|a?+ab", $($options)*), "éé ab aab"), ["aab"]);
            assert_eq!(texts!(tdfa!("(?U)(?&digit)++", define(digit = "[0-9]"), $($options)*), "12 3"), ["12", "3"]);
            assert!(!tdfa!(br"^[\x80-\xFF]++\xFF|b", $($options)*).is_match(b"\x80\xFF"));

            #[derive(Debug, PartialEq, Lexer)]
            #[tdfa($($options)*)]
            enum Token {
                #[tdfa("[0-9]++[0-9a]")] Suffixed,
                #[tdfa("[0-9]")] Digit,
            }
            assert!(Token::lex("12a34").map(|token| token.0.unwrap()).eq([Token::Suffixed, Token::Digit, Token::Digit]));
        }
    };
}
on_every_engine!(tests);
on_every_engine!(tests: backtrack(engine = backtrack));

#[test]
fn an_abbreviation_in_a_class_adds_its_members() {
    let digit = tdfa!("[(?&D)]", define(D = "[0-9]"));
    assert!(digit.is_match("7") && !digit.is_match("(?&D)"));
    assert_eq!(
        texts!(tdfa!("[^(?&D)(?&E) ]+", define(D = "[(?&O)8-9]", O = "[0-7]", E = "é")), "a1bé9 D"),
        ["a", "b", "D"]
    );
    assert_eq!(texts!(tdfa!(r"[\w--(?&V)]+", define(V = "(?i)[aeiou]")), "tAbe"), ["t", "b"]);
    assert_eq!(texts!(tdfa!("(?i)[(?&A)(?&B)]+(?!x)", define(A = "a", B = "(?-i:b)")), "aAbB"), ["aAb"]);
    assert!(tdfa!(b"^[(?&H)a]+$", define(H = br"[\x80-\xFF]")).is_match(b"a\xFF"));
    assert!(tdfa!("(?x)[a # not (?&other)\n]", define(D = "x")).is_match("a"));
    // The same spelling, in one crate, with another meaning.
    assert_eq!(texts!(tdfa!("[(?&D)]", define(D = "x")), "7x"), ["x"]);
    assert_eq!(texts!(tdfa!(r"[\(?&D)]", define(D = "x")), "Dx"), ["D"]);
}

#[test]
fn a_negated_class_lacks_the_characters_beside_the_surrogates() {
    let input = "\u{D7FE}\u{D7FF}\u{E000}\u{E001}";
    assert_eq!(texts!(tdfa!(r"[^\x{D7FF}\x{E000}]"), input), ["\u{D7FE}", "\u{E001}"]);
    assert_eq!(texts!(tdfa!(r"[a[^\x{0}-\x{D7FF}\x{E000}]]"), input), ["\u{E001}"]);
    assert_eq!(texts!(tdfa!(r"[^\p{Cn}\p{Co}]|\PC|[\PC]"), input), [""; 0]);
    assert!(!tdfa!(br"(?u)[^\x{D7FF}\x{E000}]").is_match("\u{D7FF}\u{E000}".as_bytes()));
}

#[test]
fn a_property_can_be_negated_by_its_operator() {
    assert_eq!(texts!(tdfa!(r"\p{sc!=Greek}"), "αa"), ["a"]);
    assert_eq!(texts!(tdfa!(r"[\P{sc!=Greek}]"), "αa"), ["α"]);
}

#[test]
fn without_look_around_a_pattern_means_what_it_does_to_the_regex_crate() {
    assert_eq!(texts!(tdfa!(r"(?x)\<[a b&&[^b]]+\>|\v"), "aa ab\n\x0B"), ["aa", "\x0B"]);
    assert_eq!(texts!(tdfa!("(?:a{2})+|b+?+"), "aaaaa bb"), ["aaaa", "bb"]);
    assert_eq!(texts!(tdfa!("(?&C)(?!x)", define(C = "[a-z&&[^b]]")), "ax b c"), ["x", "c"]);
}

#[test]
fn a_bit_parallel_matcher_does_not_overlook_a_branch_that_ends_beyond_ascii() {
    let input = "a".repeat(16) + "é";
    assert_eq!(tdfa!("^(?:1|a+é)").find(&input).map(|found| found.range()), Some(0..18));
}
