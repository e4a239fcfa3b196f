//! Random patterns of the shapes that make a DFA large, with the counts, words and long
//! alternations that the backtracker has its own ways for.

use super::tree::Choices;

const SETS: [&str; 16] = [
    ".",
    ".",
    "[^;]",
    "[^a]",
    r"\s",
    r"\S",
    r"\d",
    r"\w",
    "[a-c]",
    "[a-z0-9]",
    "(?s:.)",
    r"[^\xE9]",
    r"[\xE9\x{2603}a]",
    "a",
    " ",
    "[0-9a-f]",
];
const WORDS: [&str; 16] =
    ["a", "b", "ab", "abc", "cab", ";", " ", "=", "QZ", "1", "é", "☃a", "abcabc1", "(?i:a1b)", "(?i:ka_b)", r"\n"];
const COUNTS: [&str; 14] =
    ["*", "*", "*", "+", "+", "+", "?", "{2}", "{1,4}", "{0,9}", "{1,20}", "{9}", "{13,40}", "{3,}"];
const LOOKS: [&str; 4] = ["$", "(?m:^)", "(?m:$)", r"(?-u:\b)"];

fn sequence(choices: &mut Choices, depth: usize, most: usize) -> String {
    (0..1 + choices.below(most)).map(|_| piece(choices, depth)).collect()
}

fn piece(choices: &mut Choices, depth: usize) -> String {
    let lazy = choices.pick(&["", "", "?"]);
    match choices.below(if depth == 0 { 11 } else { 20 }) {
        0..4 => choices.pick(&WORDS).to_owned(),
        4..10 => format!("{}{}{lazy}", choices.pick(&SETS), choices.pick(&COUNTS)),
        10 => choices.pick(&LOOKS).to_owned(),
        11..15 => format!("({})", sequence(choices, depth - 1, 2)),
        15 => format!("(?:{}|{})", sequence(choices, depth - 1, 2), sequence(choices, depth - 1, 2)),
        16 => {
            // Sets and groups keep the branches from being factored into a tree.
            let branch = |_| format!("{}{}{}", piece(choices, 0), choices.pick(&WORDS), choices.pick(&["", "", "()"]));
            format!("(?:{})", (0..9).map(branch).collect::<Vec<_>>().join("|"))
        }
        _ => {
            let body = sequence(choices, depth - 1, 3);
            format!("(?:{body}){}{lazy}", choices.pick(&["*", "+", "?", "{0,3}", "{1,4}"]))
        }
    }
}

/// A pattern, and whether it is for text. A byte pattern has Unicode in places.
pub fn pattern(choices: &mut Choices) -> (String, bool) {
    let text = choices.below(4) > 0;
    let (start, end) = (choices.pick(&["", "", "^"]), choices.pick(&["", "", "$", "QZ"]));
    let pattern = format!("{start}{}{end}", sequence(choices, 2, 5));
    let spell = |pattern: String, part| pattern.replace(part, &format!("(?u:{part})"));
    (if text { pattern } else { [r"[^\xE9]", r"[\xE9\x{2603}a]"].into_iter().fold(pattern, spell) }, text)
}
