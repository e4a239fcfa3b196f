//! Random patterns and inputs, made from a string of choices so that proptest can shrink them and
//! a fuzzer can steer them.

use std::fmt::{self, Display};

/// The characters of the inputs: letters of each length, a space, and both line ends.
pub const CHARACTERS: [char; 12] = ['a', 'b', 'a', 'b', 'a', 'c', 'é', ' ', '\n', '\r', '☃', '𝛃'];

pub type Class = (&'static str, fn(char) -> bool);
pub type Look = (&'static str, fn(Option<char>, Option<char>) -> bool);

fn word(c: Option<char>) -> bool {
    c.is_some_and(char::is_alphanumeric)
}

fn ascii_word(c: Option<char>) -> bool {
    c.is_some_and(|c| c.is_ascii_alphanumeric())
}

const CLASSES: [Class; 14] = [
    ("a", |c| c == 'a'),
    ("b", |c| c == 'b'),
    ("a", |c| c == 'a'),
    ("b", |c| c == 'b'),
    ("c", |c| c == 'c'),
    (".", |c| c != '\n'),
    ("[ab]", |c| matches!(c, 'a' | 'b')),
    ("[^a]", |c| c != 'a'),
    ("é", |c| c == 'é'),
    ("[é☃ ]", |c| matches!(c, 'é' | '☃' | ' ')),
    ("(?s:.)", |_| true),
    (r"\s", char::is_whitespace),
    ("(?i:A)", |c| c == 'a'),
    (r"[^\s\S]", |_| false),
];

/// The first eight need no Unicode, and the first three no lookahead.
pub const LOOKS: [Look; 14] = [
    ("^", |before, _| before.is_none()),
    ("$", |_, after| after.is_none()),
    ("(?m:^)", |before, _| matches!(before, None | Some('\n'))),
    ("(?m:$)", |_, after| matches!(after, None | Some('\n'))),
    ("(?mR:^)", |before, after| matches!(before, None | Some('\n')) || (before == Some('\r') && after != Some('\n'))),
    ("(?mR:$)", |before, after| matches!(after, None | Some('\r')) || (after == Some('\n') && before != Some('\r'))),
    (r"(?-u:\b)", |before, after| ascii_word(before) != ascii_word(after)),
    (r"(?-u:\b{end})", |before, after| ascii_word(before) && !ascii_word(after)),
    (r"\b", |before, after| word(before) != word(after)),
    (r"\B", |before, after| word(before) == word(after)),
    (r"\b{start}", |before, after| !word(before) && word(after)),
    (r"\b{end}", |before, after| word(before) && !word(after)),
    (r"\b{start-half}", |before, _| !word(before)),
    (r"\b{end-half}", |_, after| !word(after)),
];

#[derive(Clone, Debug)]
pub enum Tree {
    Class(Class),
    Look(Look),
    /// Look-around. Its body is no child, and has groups only where it is negative.
    Around {
        ahead: bool,
        negated: bool,
        body: Box<Tree>,
    },
    Concat(Vec<Tree>),
    Alternation(Vec<Tree>),
    Repeat {
        body: Box<Tree>,
        min: usize,
        max: Option<usize>,
        greedy: bool,
    },
    Group(usize, Box<Tree>),
}

pub struct Choices<'c> {
    bytes: &'c [u8],
    /// How many groups the last tree has, group 0 included.
    pub groups: usize,
    pub lazy: bool,
    /// Whether to keep to what a byte pattern can say.
    pub bytes_only: bool,
    /// How deep look-around may nest.
    pub nesting: usize,
    /// Inside an assertion: whether no group may be made, and whether no loop.
    positive: bool,
    bounded: bool,
}

impl<'c> Choices<'c> {
    pub fn new(bytes: &'c [u8]) -> Self {
        Self { bytes, groups: 1, lazy: true, bytes_only: false, nesting: 0, positive: false, bounded: false }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.bytes.split_off_first().map_or(0, |&byte| byte as usize % bound)
    }

    pub fn pick<'t>(&mut self, items: &[&'t str]) -> &'t str {
        items[self.below(items.len())]
    }

    pub fn pattern(&mut self, depth: usize) -> Tree {
        self.groups = 1;
        Tree::Concat((0..1 + self.below(3)).map(|_| self.tree(depth)).collect())
    }

    pub fn around(&mut self) -> Tree {
        let (ahead, negated, outer) =
            (self.below(5) < 3, self.below(2) == 1, (self.nesting, self.positive, self.bounded));
        (self.nesting, self.positive, self.bounded) = (self.nesting - 1, !negated, !ahead);
        let mut parts = Vec::new();
        if self.below(4) == 3 {
            let (body, max) = (Box::new(Tree::Class(CLASSES[5 + self.below(3)])), (!ahead).then_some(3));
            parts.push(Tree::Repeat { body, min: 0, max, greedy: true });
        }
        for _ in 0..1 + self.below(2) {
            let depth = self.below(3);
            parts.push(self.tree(depth));
        }
        (self.nesting, self.positive, self.bounded) = outer;
        Tree::Around { ahead, negated, body: Box::new(Tree::Concat(parts)) }
    }

    pub fn tree(&mut self, depth: usize) -> Tree {
        if self.nesting > 0 && self.below(10) > 9 - self.nesting.min(2) - (depth == 0) as usize {
            return self.around();
        }
        match self.below(if depth == 0 { 4 } else { 20 }) {
            3 if self.below(2) == 1 => Tree::Look(LOOKS[self.below(if self.bytes_only { 8 } else { LOOKS.len() })]),
            0..4 => Tree::Class(CLASSES[self.below(CLASSES.len())]),
            4..8 => Tree::Concat((0..self.below(4)).map(|_| self.tree(depth - 1)).collect()),
            8..10 => Tree::Alternation((0..2 + self.below(2)).map(|_| self.tree(depth - 1)).collect()),
            10 => {
                // Now and then a branch has a group, and only the words around it are factored.
                let word = |choices: &mut Self| match choices.below(16) {
                    15 => choices.tree(depth - 1),
                    length => Tree::Concat((0..length % 4).map(|_| choices.tree(0)).collect()),
                };
                Tree::Alternation((0..4 + self.below(2)).map(|_| word(self)).collect())
            }
            11..16 => {
                let counts = [
                    (0, None),
                    (1, None),
                    (0, Some(1)),
                    (0, None),
                    (1, None),
                    (2, None),
                    (0, Some(2)),
                    (1, Some(3)),
                    (2, Some(2)),
                    (0, Some(0)),
                ];
                let (min, max) = counts[self.below(counts.len())];
                let max = max.or(self.bounded.then_some(min + 1));
                let greedy = self.below(4) < 3 || !self.lazy;
                Tree::Repeat { body: Box::new(self.tree(depth - 1)), min, max, greedy }
            }
            _ if self.positive => self.tree(depth - 1),
            _ => {
                self.groups += 1;
                Tree::Group(self.groups - 1, Box::new(self.tree(depth - 1)))
            }
        }
    }

    pub fn input(&mut self, longest: usize) -> String {
        let kinds = [2, 6, CHARACTERS.len()][self.below(3)];
        (0..self.below(longest + 1)).map(|_| CHARACTERS[self.below(kinds)]).collect()
    }

    /// An input with long stretches of one character, which accelerators and prefilters need.
    pub fn long_input(&mut self) -> String {
        (0..1 + self.below(6))
            .map(|_| self.input(6) + &CHARACTERS[self.below(CHARACTERS.len())].to_string().repeat(self.below(50)))
            .collect()
    }
}

impl Tree {
    pub fn children(&self) -> &[Tree] {
        match self {
            Self::Class(_) | Self::Look(_) | Self::Around { .. } => &[],
            Self::Concat(children) | Self::Alternation(children) => children,
            Self::Repeat { body, .. } | Self::Group(_, body) => std::slice::from_ref(body),
        }
    }

    /// The fewest characters in a match.
    pub fn shortest(&self) -> usize {
        let parts = self.children().iter().map(Self::shortest);
        match self {
            Self::Class(_) => 1,
            Self::Alternation(_) => parts.min().unwrap(),
            Self::Repeat { min, .. } => min * parts.sum::<usize>(),
            _ => parts.sum(),
        }
    }

    /// Whether it has a lazy repeat outside its assertions.
    pub fn is_lazy(&self) -> bool {
        matches!(self, Self::Repeat { greedy: false, .. }) || self.children().iter().any(Self::is_lazy)
    }

    /// Whether `wanted` holds for it or any part of it, inside assertions too.
    pub fn has(&self, wanted: &impl Fn(&Self) -> bool) -> bool {
        let inside = if let Self::Around { body, .. } = self { std::slice::from_ref(&**body) } else { self.children() };
        wanted(self) || inside.iter().any(|part| part.has(wanted))
    }

    pub fn groups(&self) -> Vec<usize> {
        let own = if let Self::Group(group, _) = self { Some(*group) } else { None };
        own.into_iter().chain(self.children().iter().flat_map(Self::groups)).collect()
    }
}

impl Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let joined = |separator: &str| self.children().iter().map(Self::to_string).collect::<Vec<_>>().join(separator);
        match self {
            Self::Class((text, _)) | Self::Look((text, _)) => f.write_str(text),
            Self::Around { ahead, negated, body } => {
                write!(f, "(?{}{}{body})", if *ahead { "" } else { "<" }, if *negated { '!' } else { '=' })
            }
            Self::Concat(_) => write!(f, "(?:{})", joined("")),
            Self::Alternation(branches) => {
                // Bare sequences are what the compiler factors into a tree.
                let bare = |branch: &Self| match branch {
                    Self::Concat(parts) => parts.iter().map(Self::to_string).collect(),
                    _ => branch.to_string(),
                };
                write!(f, "(?:{})", branches.iter().map(bare).collect::<Vec<String>>().join("|"))
            }
            Self::Repeat { body, min, max, greedy } => {
                let max = max.map_or(String::new(), |max| max.to_string());
                write!(f, "(?:{body}){{{min},{max}}}{}", if *greedy { "" } else { "?" })
            }
            Self::Group(_, body) => write!(f, "({body})"),
        }
    }
}
