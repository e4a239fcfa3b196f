//! Lets the next byte pick among the branches of a long alternation, which would otherwise be tried in turn.
//!
//! Suppose that the branches are `[0-9]+`, `0x[0-9a-f]+`, and many that start with letters. A *switch* sends `7`
//! straight to the first branch, and `0` to a short chain that tries the first two in order. A byte that starts no
//! branch fails at once.

use super::{graph::Graph, listing::Code};
use crate::support::{ByteSet, Interner};
use tdfa_format::{
    instruction::{Choice, Instruction},
    node::Node,
};

const MIN_BRANCHES: usize = 8;
const MAX_BRANCHES: usize = 512;
const MAX_SWITCHES: usize = 128;
/// If more branches than this can start with a byte, that byte tries the whole alternation in turn.
const MAX_LIST: usize = 24;

pub struct Switches<'s> {
    graph: &'s Graph<'s>,
    /// One byte from each class that has a single-byte symbol. Those classes have the lowest numbers.
    bytes: Vec<u8>,
    /// For each switch, its branches and the instruction after it.
    switches: Vec<(Vec<u32>, u16)>,
    /// Nodes are visited in descending order. The splits from this node up belong to a long alternation that has been
    /// dealt with already.
    covered: u32,
}

impl<'s> Switches<'s> {
    pub fn new(graph: &'s Graph) -> Self {
        let bytes = graph.alphabet.bytes.iter().map_while(|bytes| bytes.bytes().next()).collect::<Vec<_>>();
        Self { graph, bytes, switches: Vec::new(), covered: u32::MAX }
    }

    /// Writes a switch if the split at `start` begins an alternation with enough branches.
    pub fn consider(&mut self, start: u32, code: &mut Code) {
        if start >= self.covered || self.switches.len() == MAX_SWITCHES {
            return;
        }
        let (mut node, mut branches) = (start, Vec::new());
        while let Node::Split { first, second } = self.graph.tnfa.nodes[node as usize]
            && (branches.is_empty() || self.graph.ways_in[node as usize] == 1)
        {
            branches.push(first);
            node = second;
        }
        branches.push(node);
        if branches.len() < MIN_BRANCHES {
            return;
        }
        self.covered = (start + 2).saturating_sub(branches.len() as u32);
        if branches.len() <= MAX_BRANCHES {
            code.instructions.push(Instruction::Switch { row: (self.switches.len() * self.bytes.len()) as u16 });
            self.switches.push((branches, code.instructions.len() as u16));
        }
    }

    /// Writes each switch's row, which has a target for each class, and a chain of choices for each distinct list of
    /// branches that a byte can start. `place` gives the instruction of a node.
    pub fn write(self, place: impl Fn(u32) -> u16, code: &mut Code) {
        for (branches, whole) in &self.switches {
            let (mut lists, mut targets) = (Interner::default(), Vec::new());
            for &byte in &self.bytes {
                let fits = |branch: &u32| self.graph.first[*branch as usize].contains(byte);
                let list: Vec<u32> = branches.iter().copied().filter(fits).collect();
                let number = lists.intern(&list);
                if number == targets.len() {
                    let gains = list.len() <= MAX_LIST && list.len() < branches.len();
                    targets.push(if gains { chain(&list, &place, code) } else { *whole });
                }
                code.switches.push(targets[number].into());
            }
        }
    }
}

/// The instruction from which `branches` are tried in turn.
fn chain(branches: &[u32], place: impl Fn(u32) -> u16, code: &mut Code) -> u16 {
    let start = code.instructions.len() as u16;
    match branches.split_last() {
        None => code.instructions.push(Instruction::Fail),
        Some((&only, [])) => return place(only),
        Some((&last, others)) => {
            let all = code.sets.add(ByteSet::ALL);
            let branch = |&branch| Instruction::Branch(Choice { target: place(branch), preferred: all, both: all });
            code.instructions.extend(others.iter().map(branch));
            code.instructions.push(Instruction::Jump { target: place(last) });
        }
    }
    start
}
