//! Builds the sieve: the likeliest states of a DFA for a pattern that accepts more than the real one.
//!
//! Groups and all assertions but `$` are dropped, large counts become loops, and a state is a set of
//! nodes in no order. That is still too much for some patterns, so states are made in order of how often
//! ordinary input should reach them. Those that are left when the budget ends let the input through.

use crate::{
    alphabet::Alphabet,
    budget::Budget,
    expression::{Expression, Kind, Pattern, Patterns, Repeat},
    layout::little_endian,
    look::Look,
    request::Request,
    support::{ByteSet, Interner},
    tags::Goal,
    tnfa::{self, Tnfa, successors},
};
use std::collections::BinaryHeap;
use tdfa_runtime::engine::{
    backtrack::sieve::{DEAD, HIT},
    nfa::node::Node,
};

/// The counts that are kept, in a first try and in one for a pattern that proves too large for that.
const COUNTS: [u32; 2] = [4, 1];
/// For each try.
const STEPS: u64 = 1_500_000;
const MAX_BYTES: usize = 48 << 10;

/// The table, in no more than `room` bytes. All the automata of a pattern share it.
pub fn sieve(request: &Request, patterns: &Patterns, alphabet: &Alphabet, room: usize) -> Vec<u8> {
    let build = |count| {
        let relax = |rule: &Pattern| Pattern {
            expression: relax(&rule.expression, count),
            groups: rule.groups.clone(),
            ..*rule
        };
        let relaxed = Patterns { rules: patterns.rules.iter().map(relax).collect(), sets: patterns.sets.clone() };
        table(
            &tnfa::build(request, &relaxed, alphabet, Goal::Bounds),
            alphabet,
            !patterns.is_anchored(),
            room.min(MAX_BYTES),
        )
    };
    let first = build(COUNTS[0]);
    if first.whole {
        return first.table;
    }
    let second = build(COUNTS[1]);
    if second.passing < first.passing { second.table } else { first.table }
}

#[derive(Default)]
struct Table {
    /// Empty if it would let all input through.
    table: Vec<u8>,
    /// Whether it has all its states.
    whole: bool,
    /// A guess at how often it lets ordinary input through.
    passing: f64,
}

/// An expression that matches all that `expression` does.
fn relax(expression: &Expression, count: u32) -> Expression {
    let children = || expression.children().iter().map(|child| relax(child, count)).collect();
    match &expression.kind {
        Kind::Symbol { .. } | Kind::Look(Look::END, _) => expression.clone(),
        Kind::Look(..) | Kind::Concat(_) | Kind::Group(..) => Expression::concat(children()),
        Kind::Alternation(_) => Expression::alternation(children()),
        Kind::Repeat(body, repeat) => {
            let most = if matches!(body.kind, Kind::Symbol { .. }) { count } else { 1 };
            let (min, max) = (repeat.min.min(most), repeat.max.filter(|&max| max <= most));
            Expression::repeat(relax(body, count), Repeat { min, max, ..*repeat })
        }
    }
}

struct Builder<'b> {
    nodes: &'b [Node],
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
    /// Fills `targets` from the closure of `kernel`, and says whether that reaches a `$`. None if it
    /// accepts, or the budget is spent.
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
                    Node::Accept => return None,
                    Node::Look { .. } => ends = true,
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

/// The table for the NFA of a relaxed pattern.
fn table(tnfa: &Tnfa, alphabet: &Alphabet, searches: bool, room: usize) -> Table {
    // The classes that have bytes come first, and each is a column.
    // In text, one column has the first bytes of all longer characters, and one their other bytes.
    let mut bytes: Vec<ByteSet> = alphabet.bytes.iter().copied().filter(|bytes| !bytes.is_empty()).collect();
    let single = bytes.len();
    if alphabet.text {
        bytes.extend([ByteSet::NOT_ASCII.intersection(ByteSet::CONTINUATIONS.complement()), ByteSet::CONTINUATIONS]);
    }
    let (stride, mut table) = (bytes.len(), vec![0; 256]);
    for (column, bytes) in bytes.iter().enumerate() {
        bytes.bytes().for_each(|byte| table[byte as usize] = column as u8);
    }
    let columns = alphabet.members.iter().map(|members| {
        let own = members.iter().filter(|class| class.index() < single).map(|class| class.0);
        own.chain((alphabet.wide_among(members) > 0).then_some(single as u32)).collect()
    });
    let mut builder = Builder {
        nodes: &tnfa.nodes,
        columns: columns.collect(),
        reached: vec![0; tnfa.nodes.len()],
        closures: 0,
        targets: vec![Vec::new(); stride],
        budget: Budget::of(STEPS),
    };
    let Some(start_ends) = builder.close(&tnfa.rule_entries) else { return Table { whole: true, ..Table::default() } };
    // A search can start anew at every symbol, so the start's closure is part of every state.
    let mut again = vec![Vec::new(); stride];
    if searches {
        again.clone_from(&builder.targets);
        builder.reached.iter_mut().filter(|closure| **closure > 0).for_each(|closure| *closure = u32::MAX);
    }

    let weights: Vec<f64> = bytes.iter().map(|bytes| bytes.intersection(ByteSet::ASCII).frequency() + 1e-4).collect();
    let (mut kernels, mut kernel, mut cells) = (Interner::default(), Vec::new(), Vec::new());
    kernels.intern(if searches { &[] } else { &tnfa.rule_entries });
    // For each state, its likelihood so far, and its cell once it has been taken up.
    let (mut states, mut queue) = (vec![(1.0, None)], BinaryHeap::from([(1f64.to_bits(), 0)]));
    let mut fresh = vec![None; stride];
    while let Some((_, state)) = queue.pop().filter(|_| table.len() + 2 * (cells.len() + 1 + stride) <= room) {
        let (likelihood, None) = states[state] else { continue };
        let closed = builder.close(kernels.get(state));
        states[state].1 = Some(closed.map_or(HIT, |_| cells.len() as u16));
        let Some(ends) = closed else { continue };
        cells.push(if ends || (searches && start_ends) { HIT } else { DEAD }.into());
        for column in 0..stride {
            let own = &builder.targets[column];
            let target = match fresh[column] {
                _ if column > single => state,
                Some(target) if own.is_empty() => target,
                _ => {
                    merge(own, &again[column], &mut kernel);
                    kernels.intern(&kernel)
                }
            };
            if own.is_empty() && column <= single {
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
    Table {
        table: if cells.is_empty() { Vec::new() } else { table },
        whole: states.iter().all(|state| state.1.is_some()) && builder.budget.work(0).is_ok(),
        passing: states.iter().filter(|state| matches!(state.1, None | Some(HIT))).map(|state| state.0).sum(),
    }
}
