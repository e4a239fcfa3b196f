//! Writes the tagged NFA as [tables](tdfa_format::nfa), and bounds the threads that the Pike VM can have.

use super::{Tables, Written};
use crate::{alphabet::Alphabet, layout::assertions, support::ints, tnfa::Tnfa};
use tdfa_format::{
    alphabet::class_bit,
    nfa::{self, NfaTables},
    node::Node,
};

pub fn write(tnfa: &Tnfa, alphabet: &Alphabet) -> Written {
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
    let threads = survivors.into_iter().fold(1, usize::max);
    let tables = NfaTables {
        nodes: ints(&tnfa.nodes.iter().flat_map(|node| node.encode()).collect::<Vec<_>>()),
        entries: ints(&tnfa.entries),
        sets: sets.into(),
        assertions: assertions(alphabet),
        shape: tnfa.shape,
        threads,
        tags: tnfa.tags,
        searches: tnfa.searches,
    };
    let scratch = nfa::scratch_words(&tnfa.shape, threads);
    Written { scratch, ..Written::new(Tables::Nfa(tables), nfa::registers(tnfa.tags, threads)) }
}
