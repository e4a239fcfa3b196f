//! Finds what is live at each node: the tags whose values may still be read, and whether an assertion may still look at
//! the last symbol.
//!
//! In `^(?:(a+)b)+`, the tags of the group are dead at the start of an iteration, which sets them again. The
//! determinizer forgets whatever is dead, so states that differ only in dead values become one.

use super::{Tnfa, successors};
use crate::{
    alphabet::Alphabet,
    budget::{Budget, Spent},
};
use tdfa_format::node::Node;

pub struct Liveness {
    words: usize,
    /// For each node, a bit for each tag and one more for the last symbol.
    bits: Vec<u64>,
    behind: usize,
}

impl Liveness {
    pub fn new(tnfa: &Tnfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<Self, Spent> {
        let (behind, words) = (tnfa.tags, tnfa.tags / 64 + 1);
        budget.memory(8 * words * tnfa.nodes.len())?;
        let (mut bits, mut live) = (vec![0; words * tnfa.nodes.len()], vec![0u64; words]);
        let put = |live: &mut [u64], bit: usize, on: bool| {
            live[bit / 64] = live[bit / 64] & !(1 << (bit % 64)) | (on as u64) << (bit % 64)
        };
        let mut changed = tnfa.tags > 0 || !alphabet.looks.is_empty();
        while std::mem::take(&mut changed) {
            budget.work(tnfa.nodes.len() * (4 + words))?;
            for (index, &node) in tnfa.nodes.iter().enumerate() {
                live.fill(0);
                for next in successors(node) {
                    for (word, live) in live.iter_mut().enumerate() {
                        *live |= bits[next as usize * words + word];
                    }
                }
                match node {
                    Node::Accept if tnfa.rules.count() == 1 => {
                        tnfa.reported(0).for_each(|tag| put(&mut live, tag.index(), true))
                    }
                    Node::Rule { rule, .. } => {
                        tnfa.reported(rule as usize).for_each(|tag| put(&mut live, tag.index(), true))
                    }
                    Node::Tag { tag, .. } => put(&mut live, tag as usize, false),
                    Node::Clear { from, to, .. } => {
                        budget.work((to - from) as usize)?;
                        (from..to).for_each(|tag| put(&mut live, tag as usize, false));
                    }
                    Node::Record { start, .. } if (start as usize) < tnfa.tags => put(&mut live, start as usize, true),
                    Node::Symbol { .. } => put(&mut live, behind, false),
                    Node::Look { look, .. } if alphabet.looks[look as usize].looks_behind() => {
                        put(&mut live, behind, true)
                    }
                    _ => {}
                }
                let stored = &mut bits[index * words..][..words];
                changed |= *stored != *live;
                stored.copy_from_slice(&live);
            }
        }
        Ok(Self { words, bits, behind })
    }

    /// A bit for each tag that is live at `node`.
    pub fn tags(&self, node: u32) -> &[u64] {
        &self.bits[node as usize * self.words..][..self.words]
    }

    /// Whether an assertion can see the symbol that led to `node`.
    pub fn looks_behind(&self, node: u32) -> bool {
        self.bits[node as usize * self.words + self.behind / 64] >> (self.behind % 64) & 1 != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::{Example, budget};

    #[test]
    fn a_tag_is_dead_where_every_path_sets_it_again() {
        let Example { tnfa, alphabet, .. } = Example::new("^(?:(a+)b)+");
        let liveness = Liveness::new(&tnfa, &alphabet, &mut budget()).unwrap();
        // Node 1 is the split of the outer loop, from which a path iterates again or accepts.
        let Node::Split { first: again, second: accept } = tnfa.nodes[1] else { panic!("{:?}", tnfa.nodes) };
        assert_eq!([again, accept].map(|node| liveness.tags(node)), [[0b00], [0b11]]);
    }
}
