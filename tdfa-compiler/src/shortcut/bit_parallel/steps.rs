//! Writes the steps of a bit-parallel matcher.
//!
//! To avoid branches, the matcher is a straight list of operations on masks, which have a bit for each offset. For each
//! state in topological order, the steps take the edges into the state and then run its loop. The accepting edges come
//! last. In `^a[0-9]*;`, the state after `a` needs:
//!
//! ```text
//! RANGE a a, SET s     s = the offsets of `a`
//! TAKE start, s        taken = start & s
//! RANGE 0 9, SET d     d = the offsets of digits
//! ENTER state, d       state = taken << 1, moved on past the digits
//! ```

use super::graph::{Edge, Node};
use crate::{
    support::ByteSet,
    tdfa::{Operation, Register, Tdfa},
};
use tdfa_format::{
    bit_parallel::{MAX_STEPS, SLOTS, Trust, code, slot},
    registers::END,
};

/// With more ranges than these, in one set and in all sets together, the matcher is no faster than the engine. A set
/// with too many keeps its commonest ranges.
const MAX_RANGES: usize = 6;
const MAX_ALL_RANGES: usize = 28;

/// The registers that hold an offset on some path to a state, and on every path, with a bit for each.
#[derive(Clone, Copy, Default)]
struct Written {
    maybe: u64,
    surely: u64,
}

impl Written {
    fn join(self, other: Self) -> Self {
        Self { maybe: self.maybe | other.maybe, surely: self.surely & other.surely }
    }
}

struct Writer<'w> {
    steps: Vec<[u8; 4]>,
    /// The number of slots in use. The reserved ones come first, and then those of the registers.
    slots: usize,
    sets: Vec<(ByteSet, u8)>,
    ranges: Vec<(u8, u8)>,
    trust: &'w mut Trust,
}

fn register_slot(register: Register) -> Option<u8> {
    match register {
        Register::POSITION => Some(slot::TAKEN),
        Register::NIL => Some(slot::NONE),
        _ => (!register.is_reserved() || register.index() == END).then(|| slot::RESERVED + register.0 as u8),
    }
}

impl Writer<'_> {
    fn slot(&mut self) -> Option<u8> {
        self.slots += 1;
        (self.slots <= SLOTS).then_some(self.slots as u8 - 1)
    }

    fn set(&mut self, bytes: ByteSet) -> Option<u8> {
        if bytes.is_empty() {
            return Some(slot::NONE);
        }
        if let Some(known) = self.sets.iter().find(|known| known.0 == bytes) {
            return Some(known.1);
        }
        // Either the set or its complement is tested, whichever is cheaper. A single byte is cheaper than a range, and
        // a range that another set tests already is cheapest.
        let cost = |ranges: &[(u8, u8)]| -> usize {
            ranges
                .iter()
                .map(|range| if self.ranges.contains(range) { 1 } else { 2 + (range.0 != range.1) as usize })
                .sum()
        };
        let (own, others) = (bytes.best_ranges(MAX_RANGES), bytes.complement().best_ranges(usize::MAX));
        let opposite = others.len() <= MAX_RANGES && cost(&others) < cost(&own);
        if !opposite && ByteSet::from_ranges(&own) != bytes {
            // Only part of the set is tested, so a failure proves nothing. That part must keep the set's bytes beyond
            // ASCII, or a field could end inside a character.
            let wide = |set: ByteSet| set.intersection(ByteSet::NOT_ASCII);
            *self.trust = (wide(ByteSet::from_ranges(&own)) == wide(bytes)).then_some(Trust::Never)?;
        }
        for range in if opposite { others } else { own } {
            self.steps.push([code::RANGE, range.0, range.1, 0]);
            if !self.ranges.contains(&range) {
                self.ranges.push(range);
            }
        }
        let slot = self.slot()?;
        self.steps.push([code::SET, slot, opposite as u8, 0]);
        self.sets.push((bytes, slot));
        Some(slot)
    }

    /// Writes the simultaneous `operations` of a transition in an order in which each comes after those that read its
    /// target. None if they form a cycle.
    fn operate(&mut self, operations: &[Operation], written: &mut Written) -> Option<()> {
        let mut left: Vec<&Operation> =
            operations.iter().filter(|operation| operation.target != operation.source).collect();
        while !left.is_empty() {
            let free = left.iter().position(|one| left.iter().all(|other| other.source != one.target))?;
            let &Operation { target, source, .. } = left.remove(free);
            let (bit, is_position) = (1 << target.0, source == Register::POSITION);
            let follow = |bits: u64| bits & !bit | if is_position || bits >> source.0 & 1 != 0 { bit } else { 0 };
            if written.maybe & bit != 0 || follow(written.maybe) & bit != 0 {
                let fresh = is_position && written.maybe & bit == 0;
                self.steps.push([code::COPY, register_slot(target)?, register_slot(source)?, fresh as u8]);
            }
            *written = Written { maybe: follow(written.maybe), surely: follow(written.surely) };
        }
        Some(())
    }

    /// Writes the steps that take `edges`, which all have the same operations. Each edge comes with the slot of its
    /// source state, and the registers that have been written there.
    fn take(&mut self, edges: &[(u8, Written, &Edge)]) -> Option<Written> {
        for &(state, _, edge) in edges {
            let set = self.set(edge.bytes)?;
            let sets = [set, edge.at_end as u8 * slot::EDGE].into_iter().filter(|&set| set != slot::NONE);
            self.steps.extend(sets.map(|set| [code::TAKE, state, set, 0]));
        }
        let mut written = edges.iter().map(|edge| edge.1).reduce(Written::join)?;
        self.operate(edges[0].2.operations, &mut written)?;
        Some(written)
    }
}

/// The steps from the node `first` on. None if they are too many.
pub fn write(tdfa: &Tdfa, nodes: &[Node], first: usize, trust: &mut Trust) -> Option<Vec<u8>> {
    let slots = slot::RESERVED as usize + Some(tdfa.registers).filter(|&count| count <= u64::BITS as usize)?;
    let mut writer = Writer { steps: Vec::new(), slots, sets: Vec::new(), ranges: Vec::new(), trust };
    // The edges into each node. The extra entry at the end has the accepting edges.
    let mut arriving = vec![Vec::new(); nodes.len() + 1];
    let (mut written, mut rules) = (Written::default(), Vec::new());
    for index in first..=nodes.len() {
        let node = nodes.get(index);
        let state = if index == first { slot::START } else { writer.slot()? };
        let mut edges: Vec<(u8, Written, &Edge)> = std::mem::take(&mut arriving[index]);
        let mut joined = None;
        while let Some(&(_, _, model)) = edges.first() {
            let is_alike =
                |edge: &Edge| edge.operations == model.operations && (node.is_some() || edge.rule == model.rule);
            let alike: Vec<_> = edges.extract_if(.., |edge| is_alike(edge.2)).collect();
            let after = writer.take(&alike)?;
            joined = Some(joined.map_or(after, |joined| after.join(joined)));
            if node.is_none() {
                writer.steps.push([code::COPY, register_slot(Register::new(END))?, slot::TAKEN, 1]);
                writer.steps.push([code::ACCEPT, model.rule.try_into().ok()?, 0, 0]);
                rules.push(model.rule);
            } else if !edges.is_empty() {
                writer.steps.push([code::ENTER, state, slot::NONE, 0]);
            }
        }
        written = joined.unwrap_or(written);
        if let Some(node) = node {
            let looping = writer.set(node.looping)?;
            writer.steps.push([code::ENTER, state, looping, 0]);
            node.edges
                .iter()
                .for_each(|edge| arriving[edge.target.unwrap_or(nodes.len())].push((state, written, edge)));
        }
    }
    writer.steps.extend([[code::CHECK, 0, 0, 0], [code::STORE, END as u8, register_slot(Register::new(END))?, 0]]);
    let finals =
        rules.iter().flat_map(|&rule| tdfa.finals_of(rule)).fold(0u64, |bits, register| bits | 1 << register.0);
    for register in (0..tdfa.registers).filter(|register| (finals & written.maybe) >> register & 1 != 0) {
        let optional = written.surely >> register & 1 == 0;
        writer.steps.push([code::STORE, register as u8, register_slot(Register::new(register))?, optional as u8]);
    }
    (writer.steps.len() <= MAX_STEPS && writer.ranges.len() <= MAX_ALL_RANGES).then(|| writer.steps.concat())
}
