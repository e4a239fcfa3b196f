//! The tagged NFA as tables.

mod glushkov;

use crate::layout::Assertions;
use crate::{alphabet::Alphabet, support::IntTable, tnfa::Tnfa};
use tdfa_format::{alphabet::class_bit, closure::Shape, node::Node};

#[derive(Clone, Debug)]
pub struct NfaTables {
    pub nodes: IntTable,
    pub entries: IntTable,
    pub sets: Vec<u8>,
    pub assertions: Assertions,
    pub shape: Shape,
    pub threads: usize,
    pub tags: usize,
    pub searches: bool,
    /// Which kind of `Nfa` must run it. The kind that queues runs any.
    pub queues: bool,
    /// The words in a row of the bit-parallel scan, and its rows.
    pub scan: Option<(usize, Vec<u8>)>,
}

impl NfaTables {
    pub fn new(tnfa: &Tnfa, alphabet: &Alphabet, scan: bool) -> Self {
        let mut uses = vec![0; alphabet.members.len() + tnfa.sets.len()];
        for node in &tnfa.nodes {
            if let Node::Symbol { set, .. } = node {
                uses[*set as usize] += 1;
            }
        }
        // A thread is a node that has just consumed the symbol, so no more than that many survive.
        let mut survivors = vec![0; alphabet.count()];
        let mut sets = vec![0; (uses.len() * alphabet.count()).div_ceil(8)];
        for (set, members) in alphabet.members.iter().chain(&tnfa.sets).enumerate() {
            for class in members {
                let bit = class_bit(set as u32, alphabet.count() as u32, class.index()) as usize;
                sets[bit / 8] |= 1 << (bit % 8);
                survivors[class.index()] += uses[set];
            }
        }
        Self {
            nodes: IntTable::new(&tnfa.nodes.iter().flat_map(|node| node.encode()).collect::<Vec<_>>()),
            entries: IntTable::new(&tnfa.entries),
            sets,
            assertions: Assertions::new(alphabet),
            shape: tnfa.shape,
            threads: survivors.into_iter().fold(1, usize::max),
            tags: tnfa.tags,
            searches: tnfa.searches,
            queues: tnfa.queues,
            scan: if scan { glushkov::rows(tnfa, alphabet) } else { None },
        }
    }

    pub fn bytes(&self) -> usize {
        let tables = [&self.nodes.bytes, &self.entries.bytes, &self.sets];
        tables.into_iter().chain(self.scan.as_ref().map(|scan| &scan.1)).map(Vec::len).sum::<usize>()
            + self.assertions.bytes()
    }
}
