//! Possessive repeats, classes, and the spellings that errors offer.

use crate::{
    seeded::check,
    support::{all_matches, compile, tree::Choices, variants},
};
use tdfa_compiler::request::{Options, Usage};

/// A class, and the counts of a repeat that is possessive or not.
type Piece = (&'static str, usize, usize, bool);

/// Where the first path through `pieces` from `at` ends.
fn end(pieces: &[Piece], input: &[char], at: usize) -> Option<usize> {
    let Some((&(class, min, max, possessive), rest)) = pieces.split_first() else { return Some(at) };
    let most = input[at..].iter().take(max).take_while(|&&c| class.contains(c)).count();
    (min..=most).rev().take(if possessive { 1 } else { usize::MAX }).find_map(|count| end(rest, input, at + count))
}

#[test]
fn possessive_repeats_agree_with_their_definition() {
    check(200, |bytes| {
        let mut choices = Choices::new(bytes);
        let counts =
            [("*", 0, 99), ("+", 1, 99), ("?", 0, 1), ("{2}", 2, 2), ("{1,3}", 1, 3), ("{2,}", 2, 99), ("{0}", 0, 0)];
        let (mut pattern, mut pieces) = ("(?=)".to_owned(), Vec::new());
        for _ in 0..1 + choices.below(4) {
            let (class, (count, min, max)) = (["a", "ab", "bé", "abcé"][choices.below(4)], counts[choices.below(7)]);
            pieces.push((class, min, max, choices.below(3) > 0));
            pattern += &format!("[{class}]{count}{}", if pieces[pieces.len() - 1].3 { "+" } else { "" });
        }
        let programs = variants(Usage::Regex, &pattern, true, &Options::default());
        for _ in 0..12 {
            let input: Vec<char> = choices.input(9).chars().collect();
            let offset = |at: usize| input[..at].iter().map(|c| c.len_utf8()).sum::<usize>();
            let expected = (0..=input.len()).find_map(|at| Some(offset(at)..offset(end(&pieces, &input, at)?)));
            let input: String = input.iter().collect();
            for (name, program) in &programs {
                let found = all_matches(program, input.as_bytes()).first().and_then(|groups| groups[0].clone());
                assert_eq!(found, expected, "{name}: {pattern} on {input:?}");
            }
        }
    });
}

const POINTS: [char; 9] = ['\0', 'a', 'b', 'é', '\u{D7FE}', '\u{D7FF}', '\u{E000}', '\u{E001}', char::MAX];

/// A class, and a bit for each of the `POINTS` that it has.
fn class(choices: &mut Choices, depth: usize) -> (String, u32) {
    let union = |choices: &mut Choices| {
        let item = |_| match choices.below(if depth == 0 { 3 } else { 4 }) {
            3 => class(choices, depth - 1),
            _ => {
                let first = choices.below(POINTS.len());
                let last = (first + choices.below(3)).min(POINTS.len() - 1);
                (
                    format!("{}-{}", POINTS[first].escape_unicode(), POINTS[last].escape_unicode()),
                    (2 << last) - (1 << first),
                )
            }
        };
        (0..3).map(item).fold((String::new(), 0), |all, item| (all.0 + &item.0, all.1 | item.1))
    };
    let ((left, one), (right, other)) = (union(choices), union(choices));
    let (text, bits) = match choices.below(6) {
        0 => (left + "&&" + &right, one & other),
        1 => (left + "--" + &right, one & !other),
        2 => (left + "~~" + &right, one ^ other),
        _ => (left, one),
    };
    if choices.below(2) == 0 { (format!("[^{text}]"), !bits) } else { (format!("[{text}]"), bits) }
}

#[test]
fn classes_have_their_members_on_both_sides_of_the_surrogates() {
    check(300, |bytes| {
        let (pattern, bits) = class(&mut Choices::new(bytes), 2);
        let program = compile(Usage::Regex, &pattern, true, Options::default()).unwrap();
        for (index, c) in POINTS.iter().enumerate() {
            let matches = !all_matches(&program, c.to_string().as_bytes()).is_empty();
            assert_eq!(matches, bits >> index & 1 != 0, "{pattern} on {c:?}");
        }
    });
}

#[test]
fn each_spelling_that_an_error_offers_has_its_meaning() {
    // A pattern, an input, and for each pattern among the quotations of the hint its first match.
    type Case = (&'static str, &'static str, &'static [(usize, &'static str)]);
    let cases: [Case; 7] = [
        ("[0-9]{1,3}+", "12345", &[(0, "12345"), (1, "123")]),
        ("a{2}+", "aaaaa", &[(0, "aaaa"), (1, "aa")]),
        ("a{2,}+", "aaa", &[(0, "aaa"), (1, "aaa")]),
        (r"\v(?!x)", "\n\x0B", &[(0, "\x0B"), (1, "\n")]),
        (r"\R", "\u{2028}", &[(0, "\u{2028}")]),
        (r"\R", "\r\n", &[(0, "\r\n")]),
        (r"\h", "f\u{A0}", &[(0, "\u{A0}"), (1, "f")]),
    ];
    for (pattern, input, expected) in cases {
        let error = compile(Usage::Regex, pattern, true, Options::default()).unwrap_err();
        let quotations: Vec<&str> = error.split_once("help: ").unwrap().1.split('`').skip(1).step_by(2).collect();
        for &(index, text) in expected {
            let program = compile(Usage::Regex, quotations[index], true, Options::default()).unwrap();
            assert_eq!(&input[all_matches(&program, input.as_bytes())[0][0].clone().unwrap()], text, "{error}");
        }
    }
}
