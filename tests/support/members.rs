//! Random patterns for sets.

use super::{large, search, tree::Choices};

/// Few letters, so that the words of a set begin, end and overlap one another. `k` and `s` have a third
/// case beyond ASCII, and `@`, `1` and `\0` differ from `` ` ``, `\x11` and a space only as cases do.
const LETTERS: [&str; 4] = ["ab", "abKks1 ", "aQ@`\0\x11z/", "aéШж☃"];
const GLUE: [&str; 16] = [
    "",
    ".",
    ".?",
    ".*",
    ".{0,9}",
    "[^a]{1,40}?",
    r"\w+",
    "[a-c]",
    "[0-9]{2}",
    "[a-z]",
    " {0,2}",
    r"\b",
    r"(?-u:\B)",
    "(?m:^)",
    "(?m:$)",
    "(?s:.{0,300})",
];
/// Bytes that a pattern with no word can require, and some that it does not.
const WORDLESS: [&str; 10] = [";", "Q+", r"\d", "[=:]", "(?:/|-.)", "(?i:k)", "z?", "(?:;|)", r"(?u:[é☃])", "[^a]"];
const COUNTS: [&str; 9] = ["?", "*", "+", "{2}", "{0}", "{1,3}", "{2,}", "{7}", "{6,8}"];

fn word(choices: &mut Choices, letters: &[char]) -> String {
    let length = 1 + choices.below(3) + [0, 1, 2, 4, 9, 70][choices.below(6)] / [1, 2][choices.below(2)];
    let unit: Vec<char> = (0..length.min(8)).map(|_| letters[choices.below(letters.len())]).collect();
    unit.iter().cycle().take(length).collect()
}

fn sequence(choices: &mut Choices, letters: &[char], depth: usize) -> String {
    let count = 1 + choices.below(3);
    let piece = |_| match choices.below(if depth == 0 { 5 } else { 10 }) {
        0..3 => word(choices, letters),
        3 | 4 => GLUE[choices.below(GLUE.len())].to_owned(),
        5 => format!("({})", sequence(choices, letters, depth - 1)),
        6 => format!("(?i:{})", sequence(choices, letters, depth - 1)),
        7 => format!("(?:{}){}", sequence(choices, letters, 0), COUNTS[choices.below(COUNTS.len())]),
        _ => {
            let branches: Vec<_> = (0..2 + choices.below(4)).map(|_| sequence(choices, letters, depth - 1)).collect();
            format!("(?:{})", branches.join("|"))
        }
    };
    (0..count).map(piece).collect()
}

/// Most are made of literals. `script` is the same for all the patterns of a set, and makes one set in four
/// mostly of patterns with no word.
pub fn pattern(choices: &mut Choices, text: bool, script: usize) -> String {
    let letters: Vec<char> = LETTERS[script % if text { 4 } else { 3 }].chars().collect();
    let other = match choices.below(16) {
        0 => Some(large::pattern(choices)),
        1 => Some(search::pattern(choices)).map(|(pattern, text, _)| (pattern, text)),
        2 | 3 => return ["", "(?i)"][choices.below(2)].to_owned() + &word(choices, &letters),
        4.. if script % 8 >= 6 => {
            return (0..2).map(|_| WORDLESS[choices.below(WORDLESS.len())]).collect::<Vec<_>>().join(r"\w*");
        }
        _ => None,
    };
    other.filter(|other| other.1 == text).map(|other| other.0).unwrap_or_else(|| {
        let (before, after) =
            (["", "", "", "", "^", r"\b"][choices.below(6)], ["", "", "", "", "$", "QZ"][choices.below(6)]);
        [before, &sequence(choices, &letters, 2), &word(choices, &letters), after].concat()
    })
}
