//! Random patterns shaped like those of tokens and records, and inputs that they are likely to match.
//!
//! For bytes, each character up to U+00FF stands for the byte of its number.

use crate::support::tree::{Choices, Class, LOOKS, Tree};

const TEXT: [char; 11] = ['a', 'b', 'c', 'Q', '1', '9', '+', ' ', '\n', 'é', '☃'];
/// The last two are a character together, and not UTF-8 apart.
const BYTES: [char; 11] = ['a', 'b', 'c', 'Q', '1', '9', '+', ' ', '\n', '\u{C3}', '\u{A9}'];

const SYMBOLS: [Class; 8] = [
    ("a", |c| c == 'a'),
    ("b", |c| c == 'b'),
    ("a", |c| c == 'a'),
    ("c", |c| c == 'c'),
    ("Q", |c| c == 'Q'),
    ("1", |c| c == '1'),
    (r"\+", |c| c == '+'),
    ("[ ]", |c| c == ' '),
];
const TEXT_SYMBOLS: [Class; 2] = [("é", |c| c == 'é'), ("☃", |c| c == '☃')];
const BYTE_SYMBOLS: [Class; 2] = [(r"\xC3", |c| c == '\u{C3}'), (r"\xA9", |c| c == '\u{A9}')];
const SETS: [Class; 9] = [
    ("[ab]", |c| matches!(c, 'a' | 'b')),
    ("[0-9]", |c| c.is_ascii_digit()),
    ("[0-9]", |c| c.is_ascii_digit()),
    ("[a-z]", |c| c.is_ascii_lowercase()),
    ("[0-9A-Za-z_]", |c| c.is_ascii_alphanumeric()),
    (r"[ \n]", |c| matches!(c, ' ' | '\n')),
    ("[^ ]", |c| c != ' '),
    (r"[^\x00-\x7F]", |c| !c.is_ascii()),
    (".", |c| c != '\n'),
];

/// Makes the patterns and inputs of one definition.
pub struct Maker<'c> {
    pub choices: Choices<'c>,
    pub text: bool,
    /// Whether a pattern has had an assertion that TDFA(0) refuses.
    pub looks_ahead: bool,
    /// Whether its patterns may have look-around.
    pub looks_around: bool,
}

/// Whether `group` may take no part in a match of `tree`, and whether it may take part twice.
pub fn optional_and_repeated(tree: &Tree, group: usize) -> (bool, bool) {
    let Some(child) = tree.children().iter().find(|child| child.groups().contains(&group)) else {
        return (false, false);
    };
    let (optional, repeated) = optional_and_repeated(child, group);
    match *tree {
        Tree::Alternation(_) => (true, repeated),
        Tree::Repeat { min, max, .. } => (optional || min == 0, repeated || max != Some(1)),
        _ => (optional, repeated),
    }
}

/// What `group` holds.
pub fn body_of(tree: &Tree, group: usize) -> Option<Tree> {
    match tree {
        Tree::Group(own, body) if *own == group => Some((**body).clone()),
        _ => tree.children().iter().find_map(|child| body_of(child, group)),
    }
}

/// Whether `tree` has some of the `classes` and no others, outside its assertions.
pub fn has_only(tree: &Tree, classes: &[&str]) -> bool {
    match tree {
        Tree::Class((written, _)) => classes.contains(written),
        _ => !tree.children().is_empty() && tree.children().iter().all(|child| has_only(child, classes)),
    }
}

/// The bytes of a match, if it is plain that all have as many.
pub fn width(tree: &Tree, text: bool) -> Option<usize> {
    match tree {
        Tree::Class((_, has)) => (!text || !TEXT.into_iter().any(|c| !c.is_ascii() && has(c))).then_some(1),
        Tree::Repeat { body, min, max, .. } => width(body, text).filter(|_| *max == Some(*min)).map(|each| each * min),
        Tree::Alternation(_) => None,
        _ => tree.children().iter().map(|child| width(child, text)).sum(),
    }
}

impl Maker<'_> {
    pub fn below(&mut self, bound: usize) -> usize {
        self.choices.below(bound)
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())].clone()
    }

    fn alphabet(&self) -> &'static [char] {
        if self.text { &TEXT } else { &BYTES }
    }

    fn symbol(&mut self) -> Tree {
        let wide = if self.text { &TEXT_SYMBOLS } else { &BYTE_SYMBOLS };
        Tree::Class(if self.one_in(6) { self.pick(wide) } else { self.pick(&SYMBOLS) })
    }

    /// A fixed text, now and then long enough to be tested as one vector.
    pub fn word(&mut self) -> Tree {
        let length = self.pick(&[1, 1, 1, 2, 2, 3, 4, 8]);
        Tree::Concat((0..length).map(|_| self.symbol()).collect())
    }

    /// A loop's body is never empty. What engines make of one that is, is the compiler's matter.
    fn repeat(&mut self, body: Tree) -> Tree {
        let counts = [(1, None), (1, None), (0, None), (0, Some(1)), (2, Some(2)), (1, Some(3)), (7, Some(7))];
        let (min, max) = self.pick(&counts[..if matches!(body, Tree::Class(_)) { 7 } else { 5 }]);
        let greedy = !(self.choices.lazy && self.one_in(8));
        Tree::Repeat { body: Box::new(self.not_empty(body)), min, max, greedy }
    }

    pub fn not_empty(&mut self, tree: Tree) -> Tree {
        if tree.shortest() > 0 { tree } else { Tree::Concat(vec![self.symbol(), tree]) }
    }

    pub fn look(&mut self) -> Tree {
        let index = self.below(if self.text { LOOKS.len() } else { 8 });
        self.looks_ahead |= index >= 3;
        Tree::Look(LOOKS[index])
    }

    /// Look-around, which sees few enough bytes behind for a lexer.
    pub fn around(&mut self, depth: usize) -> Tree {
        let (ahead, negated) = (!self.one_in(3), self.one_in(2));
        let mut parts = vec![match self.below(4) {
            0 if ahead => self.sequence(0, false),
            0 => Tree::Alternation(vec![Tree::Concat(vec![self.symbol(), self.symbol()]), self.look()]),
            1 => Tree::Concat((0..1 + self.below(5)).map(|_| self.symbol()).collect()),
            _ => Tree::Class(self.pick(&SETS)),
        }];
        if self.one_in(3) {
            let (body, max) = (Box::new(Tree::Class(self.pick(&SETS))), (!ahead).then_some(2));
            parts.insert(!ahead as usize, Tree::Repeat { body, min: 0, max, greedy: true });
        }
        if depth > 0 && self.one_in(4) {
            parts.insert(self.below(2), self.around(depth - 1));
        }
        Tree::Around { ahead, negated, body: Box::new(Tree::Concat(parts)) }
    }

    /// With `groups`, it may have some, numbered from `choices.groups` on.
    pub fn piece(&mut self, depth: usize, groups: bool) -> Tree {
        match self.below(if depth == 0 { 6 } else { 16 }) {
            0 | 1 => self.word(),
            2 => Tree::Class(self.pick(&SETS)),
            3..6 => {
                let set = Tree::Class(self.pick(&SETS));
                self.repeat(set)
            }
            6 | 7 if self.looks_around && self.one_in(2) => self.around(1),
            6 if self.one_in(2) => self.look(),
            6 | 7 => Tree::Alternation((0..2).map(|_| self.piece(depth - 1, groups)).collect()),
            8..11 => {
                let body = self.sequence(depth - 1, groups);
                self.repeat(body)
            }
            _ if groups => self.group(depth - 1),
            _ => self.piece(0, false),
        }
    }

    fn group(&mut self, depth: usize) -> Tree {
        let number = self.choices.groups;
        self.choices.groups += 1;
        Tree::Group(number, Box::new(self.piece(depth, true)))
    }

    /// A loop in whose iterations groups may take no part, as in `(?:([a-z])(?:=([0-9]+))?;)+`.
    pub fn list(&mut self) -> Tree {
        let key = if self.one_in(2) { self.group(0) } else { self.symbol() };
        let value = Tree::Concat(vec![self.symbol(), self.group(0)]);
        let value = match self.below(3) {
            0 => Tree::Alternation(vec![value, self.symbol()]),
            1 => Tree::Alternation(vec![self.symbol(), value, self.group(0)]),
            _ => Tree::Repeat { body: Box::new(value), min: 0, max: Some(1), greedy: true },
        };
        let (min, max) = self.pick(&[(1, None), (1, None), (0, None), (2, Some(3))]);
        Tree::Repeat { body: Box::new(Tree::Concat(vec![key, value, self.symbol()])), min, max, greedy: true }
    }

    pub fn sequence(&mut self, depth: usize, groups: bool) -> Tree {
        let part =
            |maker: &mut Self| if groups && maker.one_in(3) { maker.group(0) } else { maker.piece(depth, groups) };
        Tree::Concat((0..1 + self.below(2)).map(|_| part(self)).collect())
    }

    /// Appends what `tree` would match, if it were not for its assertions. Now and then it has the text of one.
    pub fn sample(&mut self, tree: &Tree, input: &mut Vec<char>) {
        match tree {
            Tree::Class((_, has)) => {
                let members: Vec<char> = self.alphabet().iter().copied().filter(|&c| has(c)).collect();
                input.push(self.pick(&members));
            }
            Tree::Around { body, .. } if self.one_in(2) => self.sample(body, input),
            Tree::Alternation(branches) => {
                let branch = &branches[self.below(branches.len())];
                self.sample(branch, input);
            }
            Tree::Repeat { body, min, max, .. } => {
                let more = if input.len() < 20 && self.one_in(8) { self.below(24) } else { self.below(4) };
                (0..max.unwrap_or(usize::MAX).min(min + more)).for_each(|_| self.sample(body, input));
            }
            _ => tree.children().iter().for_each(|part| self.sample(part, input)),
        }
    }

    /// Up to `count` samples of `trees`, some cut short and some with noise between them.
    pub fn input(&mut self, trees: &[Tree], count: usize) -> Vec<char> {
        let mut input = Vec::new();
        for _ in 0..1 + self.below(count) {
            let tree = &trees[self.below(trees.len())];
            match self.below(8) {
                0 => input.extend((0..self.below(4)).map(|_| self.pick(self.alphabet()))),
                1 => {
                    self.sample(tree, &mut input);
                    input.pop();
                }
                _ => self.sample(tree, &mut input),
            }
        }
        input.truncate(64);
        input
    }
}
