//! Writes a list of words as a [trie](tdfa_format::trie).
//!
//! The DFA of 10,000 words has a row for each prefix, and nearly every cell in it is empty. A trie has the same states
//! and only the edges that exist. For `he|her|hi` it has the nodes `h`, `he`, `hi` and `her`. Under `leftmost`, `he` is
//! written first and gets rank 1, so it wins over `her`, which gets rank 2.

use super::{Tables, Written};
use crate::{
    alphabet::{Alphabet, Class},
    budget::MAX_TRIE_NODES,
    expression::{Expression, Kind, Patterns, look::Look},
    layout,
    request::{Policy, Request, Usage},
    support::{Table, little_endian},
    tnfa::Tnfa,
};
use tdfa_format::{
    assertions::Assertions,
    registers::{Group, RESERVED},
    trie::{self, PADDING, TrieTables, labels},
};

/// What the trie runs, for errors.
pub const LIST: &str = "a list of words in a `tdfa!` or a struct without collections, with groups and bounded assertions only around all of it";
/// The bytes of the longest word, which bounds the steps for each byte of input.
const MAX_WORD: u64 = 1_000;

/// A pattern that is a finite list of words between assertions, with no group but around all of them.
pub struct List<'p> {
    pieces: Vec<&'p Expression>,
    /// What is asserted before each word and after it.
    assertions: [Vec<&'p Kind>; 2],
}

impl<'p> List<'p> {
    pub fn new(request: &Request, patterns: &'p Patterns) -> Option<Self> {
        let ([rule], Usage::Regex | Usage::Parse) = (patterns.rules.as_slice(), request.usage) else { return None };
        let (mut pieces, mut assertions) = (rule.expression.pieces(), [Vec::new(), Vec::new()]);
        let is_bounded_assertion = |piece: &mut &Expression| match &piece.kind {
            Kind::Around(around, _) => !around.is_unbounded(),
            kind => matches!(kind, Kind::Look(..)),
        };
        for side in assertions.iter_mut().rev() {
            side.extend(std::iter::from_fn(|| pieces.pop_if(is_bounded_assertion)).map(|piece| &piece.kind));
            pieces.reverse();
        }
        let mut plain = request.options.optimize_automaton
            && pieces.iter().all(|piece| piece.groups.is_empty() && !piece.asserts());
        plain &= rule.groups.iter().all(|group| !group.recorded);
        rule.expression.walk(&mut |part| match part.kind {
            Kind::Symbol { unicode, .. } => plain &= request.text || !unicode,
            Kind::Group(..) => {
                plain &= (part.shortest, part.longest) == (rule.expression.shortest, rule.expression.longest)
            }
            _ => {}
        });
        let bounded =
            rule.expression.shortest > 0 && rule.expression.longest.is_some_and(|longest| longest <= MAX_WORD);
        (plain && bounded).then_some(Self { pieces, assertions })
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// Each is 0, the root, for none.
    parent: u32,
    child: u32,
    sibling: u32,
    label: u8,
    rank: u8,
    /// The highest rank from here down.
    highest: u8,
}

struct Builder<'b> {
    alphabet: &'b Alphabet,
    nodes: Vec<Node>,
    steps: usize,
}

/// At least how many strings of classes `expression` spells, or too many.
fn words(expression: &Expression, alphabet: &Alphabet) -> usize {
    let each = expression.children().iter().map(|child| words(child, alphabet));
    match &expression.kind {
        Kind::Symbol { set, .. } => alphabet.members[set.index()].len(),
        Kind::Alternation(_) => each.fold(0, usize::saturating_add),
        Kind::Repeat(body, repeat) => words(body, alphabet).saturating_pow(repeat.max.unwrap_or(1)),
        _ => each.fold(1, usize::saturating_mul),
    }
}

impl Builder<'_> {
    fn child(&mut self, parent: u32, label: u8) -> u32 {
        let nodes = self.nodes.as_slice();
        let mut child = nodes[parent as usize].child;
        while child != 0 && nodes[child as usize].label != label {
            child = nodes[child as usize].sibling;
        }
        if child == 0 {
            child = nodes.len() as u32;
            let sibling = std::mem::replace(&mut self.nodes[parent as usize].child, child);
            self.nodes.push(Node { parent, child: 0, sibling, label, rank: 0, highest: 0 });
        }
        child
    }

    fn symbol(&mut self, from: u32, class: Class) -> u32 {
        let (high, low) = labels(class.index());
        let from = high.map_or(from, |high| self.child(from, high));
        self.child(from, low)
    }

    /// Appends the nodes to which `parts` lead from `from`, in order of precedence.
    fn follow<'e>(
        &mut self,
        parts: impl Iterator<Item = &'e Expression>,
        from: u32,
        ends: &mut Vec<u32>,
    ) -> Option<()> {
        let (mut current, mut next) = (vec![from], Vec::new());
        for part in parts {
            while let Some(node) = current.pop() {
                self.extend(part, node, &mut next)?;
            }
            while let Some(node) = next.pop() {
                current.push(node);
            }
        }
        ends.extend(current.into_iter().rev());
        Some(())
    }

    fn extend(&mut self, expression: &Expression, from: u32, ends: &mut Vec<u32>) -> Option<()> {
        self.steps += 1;
        if self.steps > 2 * MAX_TRIE_NODES || self.nodes.len() > MAX_TRIE_NODES {
            return None;
        }
        match &expression.kind {
            Kind::Symbol { set, .. } => {
                for &class in &self.alphabet.members[set.index()] {
                    self.steps += 1;
                    ends.push(self.symbol(from, class));
                }
            }
            Kind::Alternation(branches) => branches.iter().try_for_each(|branch| self.extend(branch, from, ends))?,
            Kind::Repeat(body, repeat) => {
                // Paths that can still take an iteration have its number; the others have none.
                let mut paths = vec![(from, Some(0))];
                while let Some((node, count)) = paths.pop() {
                    let Some(count) = count.filter(|&count| Some(count) != repeat.max && body.longest != Some(0))
                    else {
                        ends.push(node);
                        continue;
                    };
                    let (mut longer, exit) = (Vec::new(), (count >= repeat.min).then_some((node, None)));
                    self.extend(body, node, &mut longer)?;
                    paths.extend(exit.filter(|_| repeat.greedy));
                    paths.extend(longer.into_iter().rev().map(|node| (node, Some(count + 1))));
                    paths.extend(exit.filter(|_| !repeat.greedy));
                }
            }
            _ => self.follow(expression.children().iter(), from, ends)?,
        }
        Some(())
    }

    /// Ranks the word that ends at `end` below all so far that begin it or that it begins.
    fn rank(&mut self, end: u32) -> Option<()> {
        let nodes = self.nodes.as_mut_slice();
        let (mut below, mut node) = (nodes[end as usize].highest, end as usize);
        while node != 0 {
            (below, node) =
                (if nodes[node].rank > below { nodes[node].rank } else { below }, nodes[node].parent as usize);
        }
        let rank = below.checked_add(1)?;
        (nodes[end as usize].rank, node) = (rank, end as usize);
        while node != 0 && nodes[node].highest < rank {
            (nodes[node].highest, node) = (rank, nodes[node].parent as usize);
        }
        Some(())
    }
}

/// None if the tree is too large. The automaton fills in the registers for the bounds of a match.
pub fn write(patterns: &Patterns, list: &List, alphabet: &Alphabet, tnfa: &Tnfa) -> Option<Written> {
    if words(&patterns.rules[0].expression, alphabet) > MAX_TRIE_NODES {
        return None;
    }
    let (mut builder, mut words) = (Builder { alphabet, nodes: vec![Node::default()], steps: 0 }, Vec::new());
    builder.follow(list.pieces.iter().copied(), 0, &mut words)?;
    for &end in &words {
        match patterns.rules[0].policy {
            Policy::Leftmost if builder.nodes[end as usize].rank != 0 => {}
            Policy::Leftmost => builder.rank(end)?,
            Policy::Longest | Policy::Posix => builder.nodes[end as usize].rank = 1,
        }
    }
    let (nodes, mut order, mut cells, mut labels) = (builder.nodes.as_slice(), vec![0], Vec::new(), Vec::new());
    while cells.len() < order.len() {
        let Node { mut child, label, rank, .. } = nodes[order[cells.len()] as usize];
        cells.push(trie::Node::new(order.len(), rank).0);
        labels.push(label);
        while child != 0 {
            order.push(child);
            child = nodes[child as usize].sibling;
        }
    }
    cells.push(trie::Node::new(order.len(), 0).0);
    labels.extend([0; PADDING]);

    let (mut looks, mut questions) = ([Look::ALWAYS; 2], [Vec::new(), Vec::new()]);
    for (side, assertions) in list.assertions.iter().enumerate() {
        for assertion in assertions {
            match assertion {
                Kind::Look(look, _) => looks[side] = looks[side].and(*look),
                Kind::Around(around, negated) => {
                    let question = alphabet.look_of(around, *negated) as usize - alphabet.looks.len();
                    questions[side].extend((question as u16).to_le_bytes());
                }
                _ => {}
            }
        }
    }
    let tables = TrieTables {
        nodes: Table::aligned(little_endian(&cells, 4)),
        labels: labels.into(),
        assertions: Assertions {
            looks: looks.iter().flat_map(|look| look.0).collect(),
            ..layout::assertions(alphabet)
        },
        questions: questions.map(Table::from),
        whole: Group([(0, 0); 2]),
        searches: !patterns.is_anchored(),
    };
    Some(Written::new(Tables::Trie(tables), RESERVED + tnfa.tags))
}
