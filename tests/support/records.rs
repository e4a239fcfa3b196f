//! Random patterns of fields between separators, for which there are bit-parallel matchers, segments and skips.

use super::tree::Choices;

const CLASSES: [&str; 16] = [
    "[0-9]",
    "[0-9]",
    "[a-z]",
    "[0-9a-f]",
    "[0-9A-Za-z_]",
    "[-!#$%&'*+.^_`|~0-9A-Za-z]",
    // Each high nibble has other low ones.
    r"[\x01\x12-\x14\x20\x23\x30-\x39\x41-\x58\x5F\x61-\x7A]",
    "[!-~]",
    "[^,]",
    "[^ ;]",
    r#"[^"\r\n]"#,
    ".",
    "(?s:.)",
    r"\w",
    r"\d",
    r"\S",
];
const WIDE_CLASSES: [&str; 9] = [
    "[а-яё]",
    "[А-Яа-яЁё-]",
    "[一-鿿]",
    r"\pL",
    "[^，]",
    "[a-zà-ÿ ]",
    "[😀-🙏𝛃]",
    r"[\x{7C0}-\x{83F}\x{D7C0}-\x{E040}]",
    r"[\x{FFC1}-\x{11000}]",
];
const BYTE_CLASSES: [&str; 3] = [r"[\x80-\xBF]", r"[\x00\xF0-\xFFa-z]", r"[^\xFF]"];
const COUNTS: [&str; 12] = ["+", "+", "+", "+", "*", "*", "", "{2}", "{4}", "{1,3}", "{11}", "*?"];
const SEPARATORS: [&str; 12] = [",", ",", ";", " ", " ", r"\.", ": ", "-", "\"", r"\r\n", "T", " HTTP/"];
const WIDE_SEPARATORS: [&str; 5] = ["，", "号，", r", г\. ", "é", "𝛃"];
const WORDS: [&str; 5] =
    ["(?:GET|POST|PUT)", "(0[1-9]|1[0-2])", "(25[0-5]|1?[0-9]?[0-9])", "(Z|[-+][0-9]{2})", "([0-9]+|-)"];

struct Writer<'w, 'c> {
    choices: &'w mut Choices<'c>,
    text: bool,
    /// Whether half of it lies beyond ASCII.
    wide: bool,
}

impl Writer<'_, '_> {
    fn field(&mut self) -> String {
        let class = match self.wide && self.choices.below(2) == 0 {
            true if self.text => self.choices.pick(&WIDE_CLASSES),
            true => self.choices.pick(&BYTE_CLASSES),
            false if self.choices.below(8) == 0 => return self.choices.pick(&WORDS).to_owned(),
            false => self.choices.pick(&CLASSES),
        };
        format!("{}{class}{})", self.choices.pick(&["(", "(", "(?:"]), self.choices.pick(&COUNTS))
    }

    fn separated(&mut self) -> String {
        let wide = self.wide && self.text && self.choices.below(2) == 0;
        self.choices.pick(if wide { &WIDE_SEPARATORS } else { &SEPARATORS }).to_owned() + &self.field()
    }

    fn part(&mut self) -> String {
        match self.choices.below(12) {
            0 | 1 => format!("(?:{})?", self.separated()),
            2 => format!("(?:{}|{})", self.separated(), self.separated()),
            3 => format!("(?:{})*", self.separated()),
            _ => self.separated(),
        }
    }
}

/// A pattern, and whether it is for text.
pub fn pattern(choices: &mut Choices) -> (String, bool) {
    let (text, wide) = (choices.below(4) > 0, choices.below(3) == 0);
    let mut writer = Writer { choices, text, wide };
    let mut pattern = writer
        .choices
        .pick(&["^", "^", "^", "^", "^v?", "^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:]{8}", "", r"\b"])
        .to_owned();
    pattern += &writer.field();
    (0..writer.choices.below(6)).for_each(|_| pattern += &writer.part());
    (pattern + writer.choices.pick(&["$", "$", "$", "", ";", r"\b"]), text)
}
