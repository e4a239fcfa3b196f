//! The compact NFA, and which bytes can come next at each of its nodes.

use crate::{
    alphabet::{Alphabet, Class},
    expression::Repeat,
    support::ByteSet,
    tnfa::{Compact, Tnfa, successors},
};
use tdfa_runtime::engine::nfa::node::Node;

/// How many nodes are looked at to find what a repeat need not give back.
const MAX_FOLLOWERS: usize = 128;

pub struct Graph<'g> {
    pub alphabet: &'g Alphabet,
    pub tnfa: Tnfa,
    pub compact: Compact,
    /// For each node, the repeat that it stands for.
    pub counts: Vec<Option<Repeat>>,
    /// For each set, the bytes with which its symbols start.
    pub leads: Vec<ByteSet>,
    /// For each node, the bytes with which a path from it can go on, or more.
    pub first: Vec<ByteSet>,
    /// For each node, how many ways lead to it.
    pub ways_in: Vec<u32>,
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

impl<'g> Graph<'g> {
    pub fn new(alphabet: &'g Alphabet, (tnfa, compact): (Tnfa, Compact)) -> Self {
        let classes = class_leads(alphabet);
        let union = |members: &mut dyn Iterator<Item = &Class>| {
            members.fold(ByteSet::EMPTY, |all, class| all.union(classes[class.index()]))
        };
        let leads: Vec<ByteSet> = alphabet.members.iter().map(|members| union(&mut members.iter())).collect();
        let (any, everything) = (leads[alphabet.any().index()], &alphabet.members[alphabet.any().index()]);
        let after = |kinds: u8| {
            union(&mut everything.iter().filter(|class| kinds >> alphabet.neighbors[class.index()] as u8 & 1 != 0))
        };
        let looks: Vec<ByteSet> =
            alphabet.looks.iter().map(|look| after(look.0.iter().fold(0, |all, kinds| all | kinds))).collect();

        let (nodes, mut counts) = (tnfa.nodes.as_slice(), vec![None; tnfa.nodes.len()]);
        let mut ways_in = vec![0; nodes.len()];
        for &(node, repeat) in &compact.counts {
            counts[node as usize] = Some(repeat);
            // What follows a repeat can be reached both with and without consuming.
            successors(nodes[node as usize]).for_each(|next| ways_in[next as usize] += 1);
        }
        nodes
            .iter()
            .flat_map(|&node| successors(node))
            .chain(tnfa.entries.iter().copied())
            .for_each(|next| ways_in[next as usize] += 1);

        // Only the way back into a loop points forward, so a pass settles one level of loops.
        let (mut first, mut changed) = (vec![ByteSet::EMPTY; nodes.len()], true);
        let loops = nodes
            .iter()
            .enumerate()
            .any(|(index, node)| matches!(*node, Node::Split { first, second } if first.max(second) as usize > index));
        while changed {
            let (first, mut index) = (first.as_mut_slice(), 0);
            changed = false;
            while index < nodes.len() {
                let bytes = match nodes[index] {
                    Node::Symbol { set, next } => match counts[index] {
                        Some(Repeat { min: 0, .. }) => leads[set as usize].union(first[next as usize]),
                        _ => leads[set as usize],
                    },
                    Node::Split { first: one, second } => {
                        let bytes = first[one as usize].union(first[second as usize]);
                        changed |= loops && bytes != first[index];
                        bytes
                    }
                    Node::Look { look, next } => looks[look as usize].intersection(first[next as usize]),
                    Node::Accept => any,
                    node => successors(node).next().map_or(ByteSet::EMPTY, |next| first[next as usize]),
                };
                first[index] = bytes;
                index += 1;
            }
        }
        Self { alphabet, tnfa, compact, counts, leads, first, ways_in }
    }

    /// The node that `node` comes to, past those that only rank paths for the NFA engine.
    pub fn resolve(&self, mut node: u32) -> u32 {
        while let Node::Open { next } | Node::Close { next } | Node::Commit { next } = self.tnfa.nodes[node as usize] {
            node = next;
        }
        node
    }

    /// Whether `other` is `node`, or the same node in a later optional copy of a counted repeat.
    fn is_same_or_later(&self, node: u32, other: u32) -> bool {
        let copied = |(nodes, stride): &(std::ops::Range<u32>, u32)| {
            nodes.contains(&node) && nodes.contains(&other) && (node - other).is_multiple_of(*stride)
        };
        node == other || (other < node && self.compact.copies.iter().any(copied))
    }

    /// The same node in the optional copy before, in the innermost counted repeat that has one.
    pub fn in_copy_before(&self, node: u32) -> Option<u32> {
        let before = |(nodes, stride): &(std::ops::Range<u32>, u32)| {
            Some(node + stride).filter(|before| nodes.contains(&node) && nodes.contains(before))
        };
        self.compact.copies.iter().find_map(before)
    }

    /// The bytes that the greedy repeat at `node`, of `set` and before `next`, may gain by giving back.
    ///
    /// A byte that is given back must be taken by what follows. If the repeat has no limit, that
    /// gains nothing where the taker is itself, a later copy of itself, or a `*` that it could have
    /// reached just as well after keeping the byte. Those paths have all been tried.
    pub fn worth_giving_back(&self, node: u32, set: u32, next: u32) -> ByteSet {
        let all = self.leads[set as usize].intersection(self.first[next as usize]);
        if all.is_empty() || self.counts[node as usize].is_some_and(|repeat| repeat.max.is_some()) {
            return all;
        }
        let (mut bytes, mut stack, mut seen) = (ByteSet::EMPTY, vec![next], Vec::new());
        while let Some(index) = stack.pop() {
            if seen.len() == MAX_FOLLOWERS {
                return all;
            }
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
