//! The compact NFA, in which a repeat of one symbol is a single node, and the bytes that can come next at each node.
//!
//! The backtracker looks at the next byte to avoid paths that must fail. In `[a-z]+=`, only `=` can follow the repeat,
//! so giving a letter back never helps, and the repeat leaves no choice open. In `[a-z]+s`, only an `s` is worth giving
//! back.

use crate::{
    alphabet::{Alphabet, Class},
    around::AssertionTables,
    expression::{Repeat, look::Look},
    support::ByteSet,
    tnfa::{Compact, Tnfa, successors},
};
use std::cell::Cell;
use tdfa_format::node::Node;

/// The steps that [`Graph::worth_giving_back`] may take over a whole pattern. After that it returns a safe superset.
const FUEL: usize = 2_000_000;
/// After this many passes of [`first_bytes`], any byte is assumed to be able to come next at a loop.
const MAX_PASSES: usize = 8;

pub struct Graph<'g> {
    pub alphabet: &'g Alphabet,
    pub tnfa: Tnfa,
    /// For each node, the repeat that it stands for.
    pub counts: Vec<Option<Repeat>>,
    /// For each set, the bytes with which its symbols start.
    pub leads: Vec<ByteSet>,
    /// For each node, the bytes that can come next, as [`first_bytes`] finds them.
    pub first: Vec<ByteSet>,
    /// For each node, how many edges lead to it.
    pub ways_in: Vec<u32>,
    /// For each node, the innermost run of optional copies that contains it, such as the three that `(?:ab){0,3}`
    /// unrolls to: the start and end of their nodes, and the number of nodes in one copy.
    copies: Vec<Option<(u32, u32, u32)>>,
    fuel: Cell<usize>,
}

/// For each class, the bytes with which its symbols start.
fn class_leads(alphabet: &Alphabet) -> Vec<ByteSet> {
    let mut leads = alphabet.bytes.clone();
    let lead = |point: u32| match point {
        ..0x800 => 0xC0 | point >> 6,
        0x800..0x1_0000 => 0xE0 | point >> 12,
        _ => 0xF0 | point >> 18,
    };
    let (stretches, mut index) = (alphabet.stretches.as_slice(), alphabet.stretch_of(0x80));
    while alphabet.text && index < stretches.len() {
        let (first, class) = stretches[index];
        index += 1;
        let mut byte = lead(if first < 0x80 { 0x80 } else { first });
        while byte <= lead(if index < stretches.len() { stretches[index].0 - 1 } else { 0x10_FFFF }) {
            leads[class.index()].insert(byte as u8);
            byte += 1;
        }
    }
    leads
}

/// For each node, a superset of the bytes that a path from it can consume next. `leads` has the first bytes of each
/// set, and `looks` the bytes that may follow each assertion.
fn first_bytes(nodes: &[Node], counts: &[Option<Repeat>], leads: &[ByteSet], looks: &[ByteSet]) -> Vec<ByteSet> {
    let (mut first, any) = (vec![ByteSet::EMPTY; nodes.len()], leads[leads.len() - 1]);
    // A node comes after its successors, except along the back edge of a loop. So each pass settles one more level of
    // nested loops.
    for pass in 0.. {
        let (first, mut index, mut changed, mut loops) = (first.as_mut_slice(), 0, false, false);
        while index < nodes.len() {
            first[index] = match nodes[index] {
                Node::Symbol { set, next } => match counts[index] {
                    Some(Repeat { min: 0, .. }) => leads[set as usize].union(first[next as usize]),
                    _ => leads[set as usize],
                },
                Node::Split { first: one, second } => {
                    let turns = one as usize > index || second as usize > index;
                    let bytes = if turns && pass >= MAX_PASSES {
                        any
                    } else {
                        first[one as usize].union(first[second as usize])
                    };
                    loops |= turns;
                    changed |= turns && bytes != first[index];
                    bytes
                }
                Node::Look { look, next } => looks[look as usize].intersection(first[next as usize]),
                Node::Accept => any,
                node => successors(node).next().map_or(ByteSet::EMPTY, |next| first[next as usize]),
            };
            index += 1;
        }
        if !changed && (pass > 0 || !loops) {
            break;
        }
    }
    first
}

impl<'g> Graph<'g> {
    pub fn new(alphabet: &'g Alphabet, assertion_dfas: &AssertionTables, (tnfa, compact): (Tnfa, Compact)) -> Self {
        let classes = class_leads(alphabet);
        let union = |members: &[Class], kinds: u8| {
            let members = members.iter().filter(|class| kinds >> alphabet.neighbors[class.index()] as u8 & 1 != 0);
            members.fold(ByteSet::EMPTY, |all, class| all.union(classes[class.index()]))
        };
        let leads: Vec<ByteSet> = alphabet.members.iter().map(|members| union(members, u8::MAX)).collect();
        let after = |look: &Look| {
            union(&alphabet.members[alphabet.any().index()], look.0.iter().fold(0, |all, kinds| all | kinds))
        };
        let arounds = assertion_dfas.next.iter().flatten().map(|classes| union(classes, u8::MAX));
        let looks: Vec<ByteSet> = alphabet.looks.iter().map(after).chain(arounds).collect();

        let nodes = tnfa.nodes.as_slice();
        let (mut counts, mut ways_in, mut copies) =
            (vec![None; nodes.len()], vec![0; nodes.len()], vec![None; nodes.len()]);
        for &(node, repeat) in &compact.counts {
            counts[node as usize] = Some(repeat);
            // What follows a repeat can be reached both with and without consuming.
            successors(nodes[node as usize]).for_each(|next| ways_in[next as usize] += 1);
        }
        for next in nodes.iter().flat_map(|&node| successors(node)).chain(tnfa.entries.iter().copied()) {
            ways_in[next as usize] += 1;
        }
        for (nodes, stride) in compact.copies.iter().rev() {
            copies[nodes.start as usize..nodes.end as usize].fill(Some((nodes.start, nodes.end, *stride)));
        }
        let first = first_bytes(nodes, &counts, &leads, &looks);
        Self { alphabet, tnfa, counts, leads, first, ways_in, copies, fuel: Cell::new(FUEL) }
    }

    /// The first node from `node` on that is not `Open`, `Close` or `Commit`. Those only rank paths for the NFA engine,
    /// and get no instruction.
    pub fn resolve(&self, mut node: u32) -> u32 {
        while let Node::Open { next } | Node::Close { next } | Node::Commit { next } = self.tnfa.nodes[node as usize] {
            node = next;
        }
        node
    }

    /// Whether `other` is `node`, or the same node in a later optional copy.
    fn is_same_or_later(&self, node: u32, other: u32) -> bool {
        let later = |(start, _, stride)| (start..node).contains(&other) && (node - other).is_multiple_of(stride);
        node == other || self.copies[node as usize].is_some_and(later)
    }

    /// The same node in the optional copy before.
    pub fn in_copy_before(&self, node: u32) -> Option<u32> {
        self.copies[node as usize].and_then(|(_, end, stride)| Some(node + stride).filter(|&before| before < end))
    }

    /// The bytes that are worth giving back for the greedy repeat at `node`, which repeats `set` and is followed by
    /// `next`.
    ///
    /// A byte that is given back must be consumed by what follows. If the repeat has no upper bound, nothing is gained
    /// when the consumer is the repeat itself, a later copy of it, or a `*` that could be reached just as well after
    /// keeping the byte. Those paths have been tried already.
    pub fn worth_giving_back(&self, node: u32, set: u32, next: u32) -> ByteSet {
        let all = self.leads[set as usize].intersection(self.first[next as usize]);
        if all.is_empty() || self.counts[node as usize].is_some_and(|repeat| repeat.max.is_some()) {
            return all;
        }
        let (mut bytes, mut stack, mut seen) = (ByteSet::EMPTY, vec![next], Vec::new());
        while let Some(index) = stack.pop() {
            let Some(fuel) = self.fuel.get().checked_sub(1 + seen.len()) else { return all };
            self.fuel.set(fuel);
            if self.first[index as usize].intersection(all).is_empty() || seen.contains(&index) {
                continue;
            }
            seen.push(index);
            match (self.tnfa.nodes[index as usize], self.counts[index as usize]) {
                (Node::Symbol { set, next }, repeat) => {
                    let star = matches!(repeat, Some(Repeat { min: 0, max: None, .. }));
                    if !star && !self.is_same_or_later(node, index) {
                        bytes = bytes.union(self.leads[set as usize]);
                    }
                    stack.extend(repeat.filter(|repeat| repeat.min == 0).map(|_| next));
                }
                (Node::Look { .. } | Node::Accept, _) => bytes = bytes.union(self.first[index as usize]),
                (other, _) => stack.extend(successors(other)),
            }
        }
        bytes.intersection(all)
    }
}
