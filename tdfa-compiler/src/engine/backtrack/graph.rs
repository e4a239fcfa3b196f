//! The compact NFA, and which bytes can come next at each of its nodes.

use crate::{
    alphabet::{Alphabet, Class},
    around::AssertionTables,
    expression::{Repeat, look::Look},
    support::ByteSet,
    tnfa::{Compact, Tnfa, successors},
};
use std::cell::Cell;
use tdfa_format::node::Node;

/// The steps for finding what a pattern's repeats need not give back.
const FUEL: usize = 2_000_000;
/// Loops that are nested deeper than this are taken to go on with any byte.
const MAX_PASSES: usize = 8;

pub struct Graph<'g> {
    pub alphabet: &'g Alphabet,
    pub tnfa: Tnfa,
    /// For each node, the repeat that it stands for.
    pub counts: Vec<Option<Repeat>>,
    /// For each set, the bytes with which its symbols start.
    pub leads: Vec<ByteSet>,
    /// As [`first_bytes`] gives them.
    pub first: Vec<ByteSet>,
    /// For each node, how many ways lead to it.
    pub ways_in: Vec<u32>,
    /// For each node, the innermost optional copies that it lies in: their nodes' range and the nodes in one.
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

/// For each node, the bytes with which a path from it can go on, or more. `leads` has those of each set.
fn first_bytes(nodes: &[Node], counts: &[Option<Repeat>], leads: &[ByteSet], looks: &[ByteSet]) -> Vec<ByteSet> {
    let (mut first, any) = (vec![ByteSet::EMPTY; nodes.len()], leads[leads.len() - 1]);
    // Only the way back into a loop points forward, so a pass settles one level of loops.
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

    /// The node that `node` comes to, past those that only rank paths for the NFA engine.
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
