//! The tagged NFA. Its nodes and its ε-closure are defined in `tdfa-format`, because the Pike VM uses them too.

mod build;
pub mod explore;
pub mod liveness;
#[cfg(test)]
pub(crate) mod testing;

pub use build::{build, build_body, build_compact};

use crate::{
    alphabet::{Alphabet, Class},
    expression::Repeat,
    source::Place,
    tags::{ByRule, RuleTags, Tag},
};
use std::ops::Range;
use tdfa_format::{closure::Shape, node::Node};

#[derive(Clone, Debug)]
pub struct Tnfa {
    /// A node has a higher index than its successors, except where it leads back into a loop.
    pub nodes: Vec<Node>,
    /// The first node of each mode. With look-behind, a mode has one for each kind of context.
    pub entries: Vec<u32>,
    /// The entries of a search. If the only thread is at one of these, no match is under way, and the search is idle.
    pub idle: Vec<u32>,
    /// The kind of context after each class, if the last symbol alone decides the kind. A DFA's start reads that symbol
    /// anyway, so one start for each mode can choose among the entries.
    pub by_class: Option<Vec<u32>>,
    /// The first node of each rule, and all its nodes.
    pub rule_entries: Vec<u32>,
    pub rule_nodes: Vec<Range<u32>>,
    pub rules: ByRule<RuleTags>,
    /// The tags of a thread: as many as any rule has, and the history.
    pub tags: usize,
    /// The tag that holds the history, which is the last.
    pub history: Option<Tag>,
    /// Whether the entry loops over any symbol, to find a match that starts later.
    pub searches: bool,
    /// Whether the precedence of paths matters. It does not if there are no tags and only the first accept counts. The
    /// determinizer then sorts the threads, which makes fewer states, and stops at an accept.
    pub ordered: bool,
    pub shape: Shape,
    /// The nodes of each repeat, inner ones first.
    pub repeats: Vec<(Range<u32>, Place)>,
    /// The nodes of the outermost loops whose body can match the empty string.
    pub hollow: Vec<Range<u32>>,
    /// The nodes of the lazy repeats in rules that [extend](crate::expression::Pattern::extends).
    pub lazy: Vec<Range<u32>>,
    /// The sets of classes that unfolding look-around has added. Their numbers follow those of the alphabet's sets.
    pub sets: Vec<Vec<Class>>,
    /// Whether several paths can wait to leave one subexpression, which happens only after unfolding.
    pub queues: bool,
}

impl Tnfa {
    /// For each of a DFA's modes, the entries that its start picks from.
    pub fn starts(&self) -> std::slice::Chunks<'_, u32> {
        self.entries.chunks(1 + self.by_class.iter().flatten().max().map_or(0, |&last| last as usize))
    }

    /// The classes in `set`, ascending.
    #[inline(always)]
    pub fn members<'m>(&'m self, alphabet: &'m Alphabet, set: u32) -> &'m [Class] {
        let (shared, set) = (alphabet.members.as_slice(), set as usize);
        if set < shared.len() { &shared[set] } else { &self.sets[set - shared.len()] }
    }

    pub fn largest_repeat(&self) -> Option<Place> {
        self.repeats.iter().rev().max_by_key(|repeat| repeat.0.len()).map(|repeat| repeat.1)
    }

    /// How many of its nodes consume a symbol.
    pub fn symbols(&self) -> usize {
        self.nodes.iter().filter(|node| matches!(node, Node::Symbol { .. })).count()
    }

    /// The tags that a match of `rule` reports.
    pub fn reported(&self, rule: usize) -> impl Iterator<Item = Tag> + use<> {
        (0..self.rules.of(rule).count()).map(Tag::new).chain(self.history)
    }
}

/// The repeats of an NFA from [`build_compact`], which its nodes alone do not show.
#[derive(Debug, Default)]
pub struct Compact {
    /// The symbol nodes that stand for a repeat.
    pub counts: Vec<(u32, Repeat)>,
    /// For each counted repeat, the nodes of its optional copies, last copy first, and the number of nodes in a copy.
    pub copies: Vec<(Range<u32>, u32)>,
}

/// The nodes that `node` leads to.
pub fn successors(node: Node) -> impl Iterator<Item = u32> {
    let [_, next, other, _] = node.encode();
    let count = match node {
        Node::Split { .. } => 2,
        Node::Accept | Node::Fail => 0,
        _ => 1,
    };
    [next, other].into_iter().take(count)
}

/// For each node, those that lead to it.
pub fn predecessors(nodes: &[Node]) -> Vec<Vec<u32>> {
    let mut before = vec![Vec::new(); nodes.len()];
    for (index, &node) in (0..).zip(nodes) {
        successors(node).for_each(|next| before[next as usize].push(index));
    }
    before
}

/// `node` with each successor replaced by `link` of that successor.
pub fn relink(node: Node, mut link: impl FnMut(u32) -> u32) -> Node {
    match (node, node.encode()) {
        (Node::Accept | Node::Fail, _) => node,
        (Node::Split { first, second }, _) => Node::Split { first: link(first), second: link(second) },
        (_, [code, next, one, two]) => Node::decode([code, link(next), one, two]),
    }
}

/// The sizes that bound a closure over `nodes`. `depth` is the deepest nesting of opens, and `queues` is as in
/// [`Tnfa`].
pub fn shape(nodes: &[Node], depth: usize, queues: bool) -> Shape {
    let mut shape = Shape { nodes: nodes.len(), depth, ..Shape::default() };
    for node in nodes {
        match node {
            Node::Tag { .. } | Node::Clear { .. } | Node::Record { .. } | Node::Rule { .. } => shape.marks += 1,
            Node::Close { .. } | Node::Commit { .. } if queues => shape.marks += 2,
            Node::Split { .. } | Node::Open { .. } => shape.branches += 1,
            _ => {}
        }
    }
    shape
}
