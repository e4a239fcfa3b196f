//! Builds an [approximate DFA](tdfa_format::filter#approximate-dfas) for a relaxed pattern, forwards or backwards.
//!
//! This is the plain subset construction: with no tags and no precedence, a state is a set of nodes. That is still too
//! large for a pattern such as `a.{60}b`. So states are built in order of how often ordinary input should reach them,
//! and those that are left when the budget ends become a hit. There the states with one `a` in the last 60 bytes come
//! before those with two.

use super::spelling::Spellings;
use crate::{
    alphabet::Alphabet,
    budget::Budget,
    expression::Patterns,
    request::Request,
    support::{ByteSet, Interner, little_endian},
    tags::Goal,
    tnfa::{self, successors},
};
use std::collections::BinaryHeap;
use tdfa_format::{
    filter::{DEAD, HIT},
    node::Node,
};

/// A search reaches a state with this likelihood too rarely for it to be worth its bytes.
const NEGLIGIBLE: f64 = 1e-10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// Forwards from every offset, to the first accept.
    Search,
    /// The same from one offset.
    Anchored,
    /// From one offset, and on past its accepts.
    Backward,
}

#[derive(Default)]
pub struct Approximation {
    /// Empty if it would let all input through.
    pub table: Vec<u8>,
    /// Whether it has all the states that it was meant to.
    pub whole: bool,
    /// A guess at how often it lets ordinary input through.
    pub passing: f64,
}

struct Builder<'b> {
    nodes: &'b [Node],
    direction: Direction,
    /// For each set, its columns.
    columns: Vec<Vec<u32>>,
    /// For each node, the last closure that reached it.
    reached: Vec<u32>,
    closures: u32,
    /// For each column, the nodes that the last closure leads to.
    targets: Vec<Vec<u32>>,
    budget: Budget,
}

impl Builder<'_> {
    /// Fills `targets` from the closure of `kernel`, and says whether that reaches a `$`, or backwards an
    /// accept. None if it accepts forwards, or the budget is spent.
    fn close(&mut self, kernel: &[u32]) -> Option<bool> {
        self.closures += 1;
        self.targets.iter_mut().for_each(Vec::clear);
        let (mut stack, mut leaves, mut work, mut ends) = (kernel.to_vec(), Vec::new(), 0, false);
        while let Some(index) = stack.pop() {
            if self.reached[index as usize] < self.closures {
                self.reached[index as usize] = self.closures;
                work += 8;
                match self.nodes[index as usize] {
                    Node::Symbol { set, next } => leaves.push((next, set)),
                    Node::Accept if self.direction != Direction::Backward => return None,
                    Node::Accept | Node::Look { .. } => ends = true,
                    node => stack.extend(successors(node)),
                }
            }
        }
        leaves.sort_unstable();
        for (next, set) in leaves {
            let (columns, targets, mut index) = (self.columns[set as usize].as_slice(), self.targets.as_mut_slice(), 0);
            work += 8 + 2 * columns.len();
            while index < columns.len() {
                targets[columns[index] as usize].push(next);
                index += 1;
            }
        }
        self.budget.work(work).ok().map(|()| ends)
    }
}

/// The union of two ascending lists.
fn merge(one: &[u32], other: &[u32], into: &mut Vec<u32>) {
    into.clear();
    let (mut left, mut right, mut last) = (0, 0, u32::MAX);
    while left < one.len() || right < other.len() {
        let from_one = right == other.len() || (left < one.len() && one[left] <= other[right]);
        let node = if from_one { one[left] } else { other[right] };
        (left, right) = (left + from_one as usize, right + !from_one as usize);
        if node != last {
            into.push(node);
        }
        last = node;
    }
}

/// The table for `relaxed`, in no more than some steps and bytes.
pub fn table(
    request: &Request,
    relaxed: &Patterns,
    spellings: &Spellings,
    direction: Direction,
    (steps, room): (u64, usize),
) -> Approximation {
    let Ok(alphabet) = Alphabet::new(relaxed, false, false) else { return Approximation::default() };
    let (tnfa, searches) = (tnfa::build(request, relaxed, &alphabet, Goal::Bounds), direction == Direction::Search);
    let bytes = &alphabet.bytes[..alphabet.edge().index()];
    let (stride, mut table) =
        (bytes.len(), alphabet.first_classes(256).iter().map(|class| class.0 as u8).collect::<Vec<_>>());
    let columns = alphabet.members.iter().map(|members| members.iter().map(|class| class.0).collect());
    let mut builder = Builder {
        nodes: &tnfa.nodes,
        direction,
        columns: columns.collect(),
        reached: vec![0; tnfa.nodes.len()],
        closures: 0,
        targets: vec![Vec::new(); stride],
        budget: Budget::of(steps),
    };
    let Some(start_ends) = builder.close(&tnfa.rule_entries) else {
        return Approximation { whole: true, ..Approximation::default() };
    };
    // A search can start anew at every symbol, so the start's closure is part of every state.
    let mut again = vec![Vec::new(); stride];
    if searches {
        again.clone_from(&builder.targets);
        builder.reached.iter_mut().filter(|closure| **closure > 0).for_each(|closure| *closure = u32::MAX);
    }

    // Bytes beyond ASCII count only if the pattern is in a script that has them.
    let native = spellings.is_native(ByteSet::ALL);
    let weight = |bytes: &ByteSet| {
        let wide = if native { spellings.frequency(bytes.intersection(ByteSet::NOT_ASCII)) } else { 0.0 };
        bytes.intersection(ByteSet::ASCII).frequency() + wide
    };
    let weights: Vec<f64> = bytes.iter().map(|bytes| weight(bytes) + 1e-4).collect();
    let (mut kernels, mut kernel, mut cells) = (Interner::default(), Vec::new(), Vec::new());
    kernels.intern(if searches { &[] } else { &tnfa.rule_entries });
    // For each state, its likelihood so far, and its cell once it has been taken up.
    let (mut states, mut queue) = (vec![(1.0, None)], BinaryHeap::from([(1f64.to_bits(), 0)]));
    let mut fresh = vec![None; stride];
    while let Some((_, state)) = queue.pop().filter(|_| table.len() + 2 * (cells.len() + 1 + stride) <= room) {
        let (likelihood, None) = states[state] else { continue };
        if likelihood < NEGLIGIBLE && direction == Direction::Search {
            states[state].1 = Some(HIT);
            continue;
        }
        let closed = builder.close(kernels.get(state));
        states[state].1 = Some(closed.map_or(HIT, |_| cells.len() as u16));
        let Some(ends) = closed else { continue };
        cells.push(if ends || (searches && start_ends) { HIT } else { DEAD }.into());
        for column in 0..stride {
            let own = &builder.targets[column];
            let target = match fresh[column] {
                Some(target) if own.is_empty() => target,
                _ => {
                    merge(own, &again[column], &mut kernel);
                    kernels.intern(&kernel)
                }
            };
            if own.is_empty() {
                fresh[column] = Some(target);
            }
            if target == states.len() {
                states.push((0.0, kernel.is_empty().then_some(DEAD)));
            }
            if let (sum, None) = &mut states[target] {
                let before: f64 = std::mem::replace(sum, *sum + likelihood * weights[column]);
                // The bits of a positive number sort as it does. It moves up when its exponent grows.
                if sum.to_bits() >> 52 > before.to_bits() >> 52 {
                    queue.push((sum.to_bits(), target));
                }
            }
            cells.push(target as u32);
        }
        if builder.budget.work(builder.targets.iter().map(|own| 30 + 4 * own.len()).sum()).is_err() {
            break;
        }
    }
    for cell in cells.chunks_mut(1 + stride).flat_map(|row| &mut row[1..]) {
        *cell = states[*cell as usize].1.unwrap_or(HIT).into();
    }
    table.extend(little_endian(&cells, 2));
    Approximation {
        table: if cells.is_empty() { Vec::new() } else { table },
        whole: states.iter().all(|state| state.1.is_some()) && builder.budget.work(0).is_ok(),
        passing: states.iter().filter(|state| matches!(state.1, None | Some(HIT))).map(|state| state.0).sum(),
    }
}
