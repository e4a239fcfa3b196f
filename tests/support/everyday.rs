//! Random patterns of literals and Unicode classes, whose tables are shared and packed.

use super::tree::Choices;

const PROPERTIES: [&str; 20] = [
    r"\w",
    r"\w",
    r"\w",
    r"\d",
    r"\d",
    r"\s",
    r"\s",
    r"\W",
    r"\S",
    r"\D",
    r"\pL",
    r"\p{Lu}",
    r"\p{Ll}",
    r"\PL",
    r"\pN",
    r"\pP",
    r"\pM",
    r"\p{XID_Continue}",
    r"\p{Greek}",
    r"[[:alpha:]]",
];
/// What a class may have beside a property, or lack of it.
const EXCEPTIONS: [&str; 10] =
    [".+", "/", "_", "é", "а-я", "一-龥", r"\x{660}-\x{664}", r"\x{2000}-\x{2003}", "😀-🙏", r"\x{1D7CE}-\x{1D7D5}"];
const WORDS: [&str; 16] = [
    "Mozilla/",
    "Mobile",
    "Safari",
    "abab",
    "aaab",
    "kiosk",
    r"sshd\[",
    "connection closed by ",
    "The quick brown fox jumps",
    "0123456789abcdefghij",
    "Größe",
    "ошибка",
    "错误",
    "=",
    ", ",
    r"\.",
];
const COUNTS: [&str; 10] = ["+", "+", "+", "+", "*", "", "?", "{2}", "{1,3}", "+?"];

struct Writer<'w, 'c>(&'w mut Choices<'c>);

impl Writer<'_, '_> {
    fn class(&mut self) -> String {
        let (property, other, exception) =
            (self.0.pick(&PROPERTIES), self.0.pick(&PROPERTIES), self.0.pick(&EXCEPTIONS));
        match self.0.below(12) {
            0 => format!("[{property}{exception}]"),
            1 => format!("[{property}--{exception}]"),
            2 => format!("[^{property}{exception}]"),
            3 => format!("[{property}{other}]"),
            4 => ".".to_owned(),
            _ => property.to_owned(),
        }
    }

    fn part(&mut self) -> String {
        match self.0.below(12) {
            0..4 => self.0.pick(&WORDS).to_owned(),
            4 => format!("(?i:{})", self.0.pick(&WORDS)),
            5 => format!("({}|{}|{})", self.0.pick(&WORDS), self.0.pick(&WORDS), self.0.pick(&WORDS)),
            6 => format!("(?:{}({}+))?", self.0.pick(&WORDS), self.class()),
            _ => format!("{}{}{})", self.0.pick(&["(", "(", "(?:"]), self.class(), self.0.pick(&COUNTS)),
        }
    }
}

/// A pattern for text.
pub fn pattern(choices: &mut Choices) -> String {
    let mut writer = Writer(choices);
    let mut pattern = writer.0.pick(&["", "", "", "^", r"\b"]).to_owned();
    (0..1 + writer.0.below(6)).for_each(|_| pattern += &writer.part());
    pattern + writer.0.pick(&["", "", "", "$", r"\b"])
}
