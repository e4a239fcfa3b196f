//! Small random patterns in which any place may have a character beyond ASCII: the first and the last, a loop, its exit, the
//! start and the end of a branch, and an optional part.

use super::tree::Choices;

const PLAIN: [&str; 16] = [
    "a",
    "a",
    "b",
    "1",
    ",",
    " ",
    "ab",
    "HTTP/1",
    "[a-z]",
    "[a-z]",
    "[0-9]",
    "[0-9a-f]",
    "[ab,]",
    "[!-~]",
    r"(?-u:\w)",
    "(?i:ab)",
];
/// Characters of each length, and classes that have some, most or all of those beyond ASCII.
const WIDE: [&str; 16] = [
    "é",
    "é",
    "ж",
    "☃",
    "𝛃",
    "aé",
    "éa",
    "[а-я]",
    "[a-zé]",
    "[😀-🙏]",
    "[^,]",
    "[^é]",
    r"[^\x00-\x7F]",
    ".",
    r"\w",
    "(?i:k)",
];
const BYTES: [&str; 6] = [r"\xC3", r"\xFF", r"[\x80-\xBF]", r"[^\xFF]", "[^,]", r"(?u:\xE9)"];
const COUNTS: [&str; 12] = ["", "", "", "", "", "+", "+", "+", "*", "?", "{2}", "+?"];

struct Writer<'w, 'c> {
    choices: &'w mut Choices<'c>,
    text: bool,
    /// Whether all that lies beyond ASCII is a few characters. A pattern with broad classes has fewer shortcuts.
    narrow: bool,
}

impl Writer<'_, '_> {
    fn piece(&mut self, depth: usize) -> String {
        let (body, count) = match self.choices.below(if depth == 0 { 6 } else { 9 }) {
            0..4 if self.narrow => (self.choices.pick(&PLAIN[..12]).to_owned(), self.choices.pick(&["", "+"])),
            4..6 if self.narrow => (self.choices.pick(&WIDE[..8]).to_owned(), self.choices.pick(&["", "", "", "+"])),
            0..4 => (self.choices.pick(&PLAIN).to_owned(), self.choices.pick(&COUNTS)),
            4..6 => (self.choices.pick(if self.text { &WIDE } else { &BYTES }).to_owned(), self.choices.pick(&COUNTS)),
            _ => (self.branches(depth - 1), self.choices.pick(&["", "", "", "?", "?", "+"])),
        };
        format!("{}{body}){count}", self.choices.pick(&["(?:", "(?:", "(?:", "("]))
    }

    fn branches(&mut self, depth: usize) -> String {
        let count = [1, 2, 2, 3][self.choices.below(4)];
        let sequence = |_| (0..1 + self.choices.below(3)).map(|_| self.piece(depth)).collect::<String>();
        (0..count).map(sequence).collect::<Vec<_>>().join("|")
    }
}

/// A pattern, and whether it is for text.
pub fn pattern(choices: &mut Choices) -> (String, bool) {
    let kind = choices.below(8);
    let mut writer = Writer { text: kind > 0, narrow: kind > 3, choices };
    let depth = writer.choices.below(2);
    let (start, body) =
        (writer.choices.pick(&["^", "^", "^", "", "", r"\b", "(?m:^)", "^[0-9]{4}-[0-9]{2}"]), writer.branches(depth));
    (format!("{start}(?:{body}){}", writer.choices.pick(&["", "", "", "$", "$", r"\b", "(?m:$)", ";"])), writer.text)
}
