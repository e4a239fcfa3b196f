//! Random patterns with look-around, and inputs for them.

use super::tree::{Choices, Tree};
use tdfa_compiler::request::Policy;

/// Inputs seldom have these, so filters are made of them.
const RARE: [&[super::tree::Class]; 3] = [
    &[("Q", |c| c == 'Q')],
    &[("Q", |c| c == 'Q'), ("Z", |c| c == 'Z')],
    &[("Z", |c| c == 'Z'), ("☃", |c| c == '☃'), ("Q", |c| c == 'Q')],
];

pub struct Guarded {
    pub tree: Tree,
    pub groups: usize,
    pub policy: Policy,
    pub text: bool,
    /// Whether it has a rare word.
    filtered: bool,
}

fn rare(choices: &mut Choices) -> Tree {
    Tree::Concat(RARE[choices.below(RARE.len())].iter().copied().map(Tree::Class).collect())
}

impl Guarded {
    pub fn new(choices: &mut Choices, policy: Policy) -> Self {
        (choices.lazy, choices.bytes_only, choices.nesting) =
            (policy != Policy::Posix, choices.below(4) == 3, 2 + choices.below(2));
        let (shape, depth) = (choices.below(16), 2 + choices.below(2));
        let (mut tree, around) =
            (choices.pattern(depth), |ahead, body| Tree::Around { ahead, negated: false, body: Box::new(body) });
        if shape == 15 {
            // A list of words between assertions, which the trie takes.
            choices.groups = 1;
            let (first, list) = (choices.around(), Tree::Alternation((0..3).map(|_| rare(choices)).collect()));
            tree = Tree::Concat(vec![first, list, choices.around()]);
        } else if !tree.has(&|part| matches!(part, Tree::Around { .. })) {
            tree = Tree::Concat(vec![tree, choices.around()]);
        }
        tree = match shape {
            10 => Tree::Concat(vec![around(false, rare(choices)), tree]),
            11 => Tree::Concat(vec![tree, around(true, rare(choices))]),
            12 => Tree::Concat(vec![around(false, rare(choices)), tree, around(true, rare(choices))]),
            13 => Tree::Concat(vec![tree, rare(choices), choices.around()]),
            14 => {
                let either = Tree::Alternation(vec![
                    rare(choices),
                    Tree::Concat(vec![Tree::Look(super::tree::LOOKS[2]), rare(choices)]),
                ]);
                Tree::Concat(vec![around(false, either), tree])
            }
            _ => tree,
        };
        Self { tree, groups: choices.groups, policy, text: !choices.bytes_only, filtered: shape >= 10 }
    }

    pub fn pattern(&self) -> String {
        let pattern = if self.text { self.tree.to_string() } else { format!("(?u:{})", self.tree) };
        // A byte string is ASCII.
        pattern.chars().map(|c| if c.is_ascii() { c.to_string() } else { format!(r"\x{{{:X}}}", c as u32) }).collect()
    }

    /// With `long`, assertions read far and filters come into play.
    pub fn input(&self, choices: &mut Choices, long: bool) -> String {
        let mut input = String::new();
        for _ in 0..if self.filtered { 1 + choices.below(3) } else { 0 } {
            input += &(choices.input(2) + ["Q", "QZ", "Z☃Q"][choices.below(3)]);
        }
        input += &choices.input(if self.filtered { 3 } else { 9 });
        if long {
            let middle = choices.long_input().chars().take(90).collect::<String>();
            input = input + &middle + &self.input(choices, false);
        }
        // In bytes an empty match can split a character, of which the definition knows nothing.
        input.retain(|c| c.is_ascii() || self.text || self.tree.shortest() > 0);
        input
    }
}
