//! Makes a bit-parallel matcher of an anchored automaton, if it has no cycles but loops on one state.
//!
//! `graph` puts the states in order, the head is cut off here, and `steps` writes the rest. For `^\$GPGGA,([0-9]+),`
//! the *head* is `$GPGGA,` and the first digit, which one vector test checks. The steps then pass the other digits and
//! test for the comma.

mod graph;
mod steps;

use crate::{
    alphabet::Alphabet,
    support::{ByteSet, Table},
    tdfa::Tdfa,
};
use graph::{Graph, MAX_RANGES, Node};
use tdfa_format::{
    bit_parallel::{BitParallelTables, CAPACITIES, HALVES},
    segment::{self, LANES},
};

const MAX_HEAD: usize = 4 * LANES;
/// The instructions that the steps take for a byte of a fixed sequence and for a set, and a segment for all of them.
const BYTE_COST: usize = 2;
const SET_COST: usize = 4;
const SEGMENT_COST: usize = 20;
/// The bytes of a field of digits, of letters, and of nearly anything: as a rule, and seldom more.
const USUAL_BYTES: [usize; 3] = [3, 7, 12];
const AMPLE_BYTES: [usize; 3] = [4, 12, 24];

/// The sets of the fixed sequence with which every match starts, if a segment checks it more cheaply than steps.
fn head(nodes: &[Node]) -> Vec<ByteSet> {
    let link = |(index, node): (usize, &Node)| match node.edges.as_slice() {
        [only] if node.looping.is_empty() && !only.at_end && only.target == Some(index + 1) => Some(only.bytes)
            .filter(|bytes| only.operations.is_empty() && bytes.best_ranges(usize::MAX).len() <= MAX_RANGES),
        _ => None,
    };
    let sets: Vec<ByteSet> = nodes.iter().enumerate().map_while(link).take(MAX_HEAD).collect();
    let distinct = (0..sets.len()).filter(|&index| !sets[..index].contains(&sets[index])).count();
    if BYTE_COST * sets.len() + SET_COST * distinct >= SEGMENT_COST { sets } else { Vec::new() }
}

/// The last segment overlaps the one before, so that no load passes the end of the head.
fn records(head: &[ByteSet]) -> Vec<u8> {
    let record = |start: usize| {
        let offset = start.min(head.len().saturating_sub(LANES));
        let lanes: Vec<_> = head[offset..].iter().take(LANES).map(|bytes| bytes.best_ranges(MAX_RANGES)).collect();
        segment::run(offset as u8, &lanes)
    };
    (0..head.len()).step_by(LANES).flat_map(record).collect()
}

/// The bytes on the longest path, where a loop counts for `field`.
fn longest(nodes: &[Node], first: usize, field: impl Fn(ByteSet) -> usize) -> usize {
    let mut lengths = vec![0; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        let onward =
            node.edges.iter().map(|edge| edge.target.map_or(!edge.bytes.is_empty() as usize, |to| 1 + lengths[to]));
        lengths[index] = onward.max().unwrap_or(0) + if node.looping.is_empty() { 0 } else { field(node.looping) };
    }
    lengths[first]
}

fn is_broad(bytes: ByteSet) -> bool {
    bytes.intersection(ByteSet::ASCII).count() > 80
}

/// With `lavish`, it gets a second window for longer input, which costs as much code again.
pub fn write(tdfa: &Tdfa, alphabet: &Alphabet, lavish: bool) -> Option<BitParallelTables<Table>> {
    let Graph { nodes, mut trust } = Graph::new(tdfa, alphabet)?;
    let head = head(&nodes);
    let steps = steps::write(tdfa, &nodes, head.len(), &mut trust)?;

    let guess = if lavish { USUAL_BYTES } else { AMPLE_BYTES };
    let likely = longest(&nodes, head.len(), |bytes| guess[(bytes.count() > 12) as usize + is_broad(bytes) as usize]);
    let most = longest(&nodes, head.len(), |_| 1 << 16);
    let window = CAPACITIES[..2].iter().position(|&capacity| likely <= capacity).unwrap_or(2);
    let second = lavish && most > CAPACITIES[window] && window + 1 < CAPACITIES.len();
    let ends_early =
        nodes.iter().flat_map(|node| &node.edges).any(|edge| edge.target.is_none() && !edge.bytes.is_empty());
    Some(BitParallelTables {
        head: records(&head).into(),
        head_length: head.len() as u8,
        steps: steps.into(),
        windows: (1 | (second as u8) << 1) << window
            | if lavish && window + 1 == CAPACITIES.len() { HALVES } else { 0 },
        open: ends_early && likely <= CAPACITIES[window] && !nodes.iter().any(|node| is_broad(node.looping)),
        trust,
    })
}
