//! Finds the paths of the NFA that some input can take, for the warnings.
//!
//! Plain assertions such as `\b` are checked. Look-around is taken as true, and precedence is ignored.

use super::{Tnfa, successors};
use crate::{
    alphabet::{Alphabet, Class},
    expression::look::Neighbor,
};
use std::collections::VecDeque;
use tdfa_format::{assertions::KINDS, node::Node};

/// A node, the neighbor before it, and a bit for each neighbor that may still come after.
#[derive(Clone, Copy)]
struct Visit {
    node: u32,
    before: Neighbor,
    after: u8,
    /// The step before, and the class consumed since.
    from: Option<(usize, Option<Class>)>,
}

pub struct Explorer<'t> {
    tnfa: &'t Tnfa,
    alphabet: &'t Alphabet,
    /// For each set, one of its classes for each kind of neighbor, since assertions see no more than the neighbor.
    samples: Vec<Vec<Class>>,
    /// A bit for each neighbor that some class has.
    neighbors: u8,
    /// For each node and neighbor before, the neighbors after that have been tried.
    tried: Vec<[u8; KINDS]>,
}

impl<'t> Explorer<'t> {
    pub fn new(tnfa: &'t Tnfa, alphabet: &'t Alphabet) -> Self {
        let sample = |members: &Vec<Class>| {
            let mut best: [Option<Class>; KINDS] = [None; KINDS];
            let readable = |class: &Class| alphabet.bytes[class.index()].0[1] != 0;
            for class in members {
                let best = &mut best[alphabet.neighbors[class.index()] as usize];
                if best.is_none_or(|best| !readable(&best) && readable(class)) {
                    *best = Some(*class);
                }
            }
            best.into_iter().flatten().collect()
        };
        let neighbors = alphabet.neighbors.iter().fold(0, |all, &neighbor| all | 1 << neighbor as u8);
        Self {
            tnfa,
            alphabet,
            samples: alphabet.members.iter().map(sample).collect(),
            neighbors,
            tried: vec![[0; KINDS]; tnfa.nodes.len()],
        }
    }

    /// A shortest input that `rule` matches, if there is one.
    pub fn example(&mut self, rule: usize) -> Option<Vec<Class>> {
        let node = self.tnfa.rule_entries[rule];
        let start = |before| Visit { node, before, after: self.neighbors, from: None };
        // The start of the input is tried first, so that the example needs no text before it if that is possible.
        let others = Neighbor::ALL
            .into_iter()
            .filter(|&other| other != Neighbor::Edge && self.neighbors >> other as u8 & 1 != 0);
        let mut queue: VecDeque<Visit> = [Neighbor::Edge].into_iter().chain(others).map(start).collect();
        let mut steps = Vec::new();
        while let Some(mut step) = queue.pop_front() {
            let node = self.tnfa.nodes[step.node as usize];
            if step.after != 0 && matches!(node, Node::Accept | Node::Rule { .. }) {
                let trail =
                    std::iter::successors(step.from, |&(index, _)| steps.get(index).and_then(|step: &Visit| step.from));
                let mut classes: Vec<Class> = trail.filter_map(|(_, class)| class).collect();
                classes.reverse();
                return Some(classes);
            }
            let tried = &mut self.tried[step.node as usize][step.before as usize];
            step.after &= !*tried;
            if step.after == 0 {
                continue;
            }
            *tried |= step.after;
            steps.push(step);
            let index = steps.len() - 1;
            if let Node::Symbol { set, next } = node {
                for &class in &self.samples[set as usize] {
                    let before = self.alphabet.neighbors[class.index()];
                    if step.after >> before as u8 & 1 != 0 {
                        queue.push_back(Visit {
                            node: next,
                            before,
                            after: self.neighbors,
                            from: Some((index, Some(class))),
                        });
                    }
                }
                continue;
            }
            if let Node::Look { look, .. } = node
                && let Some(look) = self.alphabet.looks.get(look as usize)
            {
                step.after &= look.0[step.before as usize];
            }
            successors(node).for_each(|node| queue.push_front(Visit { node, from: Some((index, None)), ..step }));
        }
        None
    }
}

/// Which nodes lie on a path from a rule's entry to its end, taking every assertion as true.
pub fn useful_nodes(tnfa: &Tnfa, alphabet: &Alphabet) -> Vec<bool> {
    let passable = |node: Node| !matches!(node, Node::Symbol { set, .. } if alphabet.members[set as usize].is_empty());
    let mut finishes = vec![false; tnfa.nodes.len()];
    // One pass is enough: only a loop's back edge leads to a higher index, and no path needs one to reach the end.
    for (index, &node) in tnfa.nodes.iter().enumerate() {
        finishes[index] =
            node == Node::Accept || (passable(node) && successors(node).any(|next| finishes[next as usize]));
    }
    let (mut useful, mut stack) = (vec![false; tnfa.nodes.len()], tnfa.rule_entries.clone());
    while let Some(node) = stack.pop() {
        if finishes[node as usize] && !std::mem::replace(&mut useful[node as usize], true) {
            stack.extend(successors(tnfa.nodes[node as usize]));
        }
    }
    useful
}
