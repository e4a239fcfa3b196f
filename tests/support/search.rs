//! Random patterns of the shapes for which a search has a filter or a shortcut of its own.

use super::tree::Choices;

/// Letters of every length in UTF-8, some of which fold to letters of another.
const SCRIPTS: [&str; 6] = ["abc", "QZaks", "ШодТжé", "夏洛克·", "a1 #\n", "aж☃𝛃"];
const CLASSES: [&str; 14] = [
    "[a-c]",
    "[0-9A-Za-z_]",
    "[A-Za-z]",
    r"\w",
    r"\d",
    r"\s",
    r"\S",
    r"[ \t]",
    r"[\\*_]",
    "[^a]",
    "[ -~]",
    ".",
    "[а-я]",
    r"[\x00\x12\x2C\x3D\x47\x51\x6A\x7E]",
];
const COUNTS: [&str; 12] = ["", "+", "+", "+", "*", "+?", "{2}", "{3,5}", "{5}", "{8,13}", "{12,}", "{31,40}"];
const BEFORE: [&str; 10] = ["", "", "", "", "", r"\b", r"\B", "^", "(?m:^)", "(?mR:^)"];
const AFTER: [&str; 10] = ["", "", "", "", "", r"\b", r"(?-u:\b)", "$", "(?m:$)", "(?mR:$)"];

struct Writer<'w, 'c> {
    choices: &'w mut Choices<'c>,
    text: bool,
    letters: Vec<char>,
}

impl Writer<'_, '_> {
    fn word(&mut self, least: usize, most: usize) -> String {
        let length = least + self.choices.below(most - least + 1);
        (0..length).map(|_| self.letters[self.choices.below(self.letters.len())]).collect()
    }

    fn run(&mut self) -> String {
        let class = self.choices.pick(&CLASSES);
        let class = if self.text || class.is_ascii() { class.to_owned() } else { r"[\x80-\xBF]".to_owned() };
        class + self.choices.pick(&COUNTS)
    }

    /// `inner` between assertions, and perhaps in a group.
    fn frame(&mut self, inner: &str) -> String {
        format!(
            "{}{}{inner}){}",
            self.choices.pick(&BEFORE),
            self.choices.pick(&["(?:", "("]),
            self.choices.pick(&AFTER)
        )
    }

    fn several(&mut self, most: usize, between: &str, one: impl Fn(&mut Self) -> String) -> String {
        (0..2 + self.choices.below(most - 1)).map(|_| one(self)).collect::<Vec<_>>().join(between)
    }

    fn list(&mut self) -> String {
        let (least, ending) =
            (1 + self.choices.below(9), self.choices.pick(&["", "", "a?", "(?:b|ab)??", "[a-c]{0,2}"]));
        let words = self.several(30, "|", |writer| {
            let least = if writer.choices.below(20) == 0 { 1 } else { least };
            writer.word(least, least + 3)
        });
        self.frame(&format!("(?:{words}){ending}"))
    }

    /// More words than there are choices for, from many letters.
    fn long_list(&mut self) -> String {
        let extra = if self.text {
            self.choices.pick(&["etnrishld", "еинаср", "的一是不了在人有我他"])
        } else {
            "etnrishld"
        };
        let (letters, least) = ([self.letters.clone(), extra.chars().collect()].concat(), 2 + self.choices.below(5));
        let mut state = self.choices.below(256);
        let mut below = |bound: usize| {
            state = (state * 75 + 74) % 65_537;
            state % bound
        };
        let mut word = |_| (0..least + below(6)).map(|_| letters[below(letters.len())]).collect::<String>();
        format!("(?:{})", (0..150).map(&mut word).collect::<Vec<_>>().join("|"))
    }

    fn pattern(&mut self, kind: usize) -> String {
        match kind {
            0 => self.list(),
            1 => {
                let literal = self.word(1, 4).repeat([1, 1, 3, 12, 70][self.choices.below(5)]) + &self.word(0, 3);
                self.frame(&literal)
            }
            2 => self.several(6, "|", |writer| {
                let word = writer.word(1, 9);
                writer.frame(&word)
            }),
            8 => self.several(6, "|", |writer| writer.word(1, 9)),
            9 => [
                self.choices.pick(&["", "", r"\d*", r"\b"]),
                &self.long_list(),
                self.choices.pick(&["", "s?", r"\s+", "$"]),
            ]
            .concat(),
            11 => format!("(?i:{})", self.word(1, 12)),
            3 | 4 => {
                let run = self.run();
                self.frame(&run)
            }
            5 => {
                let parts = self.several(3, "", |writer| writer.run() + &writer.word(0, 2));
                format!("{}{}$", self.choices.pick(&["", "", "", r"\b", "^", "(Q|)"]), parts)
            }
            6 => self.several(3, "|", |writer| {
                let branch = [writer.run(), writer.word(1, 5), writer.run()].concat();
                writer.frame(&branch)
            }),
            10 => {
                let (first, run) = (self.choices.pick(&[r"\d", "(?m:^)[A-Z]", "[A-Z]{3}", "[0-9a-f]{6,}"]), self.run());
                let (literal, last) =
                    (self.choices.pick(&[",", "=", "-", ";", ":a"]), self.choices.pick(&["", r"\w+", r"\d+", r"\S"]));
                let first_piece = [0, 0, 1, 2][self.choices.below(4)];
                self.frame(&[first, &run, literal, last][first_piece..].concat())
            }
            _ => self.several(5, "", Self::run) + &self.word(0, 1),
        }
    }
}

/// A pattern, whether it is for text, and whether it is a list of words that the trie can run.
pub fn pattern(choices: &mut Choices) -> (String, bool, bool) {
    let (text, kind) = (choices.below(4) > 0, choices.below(13));
    let letters = SCRIPTS[choices.below(SCRIPTS.len())].chars().filter(|c| text || c.is_ascii()).chain(['a']).collect();
    let mut writer = Writer { choices, text, letters };
    let pattern = writer.choices.pick(&["", "", "(?i)"]).to_owned() + &writer.pattern(kind);
    (pattern, text, kind == 0)
}
