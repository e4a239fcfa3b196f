//! Removes the ε-cycles from an NFA: the ways round a loop that consume nothing.
//!
//! The closure normally ends such a path when the path returns to a node that has been visited. But unfolding copies
//! each node for each formula, so the path could return to a different copy, and make an iteration too many.
//!
//! So each node of such a loop gets a copy for each set of *joins*, nodes with several predecessors, that a path can
//! have passed since its last symbol. An edge back to one of those joins leads to `Fail`. In `^(?:(?=a)|b)*`, the path
//! from the split of the loop through `(?=a)` now fails where it would have returned to that split.

use crate::{
    budget::{Budget, Spent},
    support::Interner,
    tnfa::{Tnfa, relink, successors},
};
use std::ops::Range;
use tdfa_format::node::Node;

/// Returns the new nodes, and for each the node that it is a copy of. The nodes of `tnfa` keep their numbers, and serve
/// the paths that have passed no join.
pub fn unroll(tnfa: &Tnfa, loops: &[Range<u32>], budget: &mut Budget) -> Result<(Vec<Node>, Vec<u32>), Spent> {
    let count = tnfa.nodes.len() as u32;
    let (mut nodes, mut originals) = (tnfa.nodes.clone(), (0..count).collect::<Vec<_>>());
    let mut ways_in = vec![0; nodes.len()];
    nodes
        .iter()
        .flat_map(|&node| successors(node))
        .chain(tnfa.entries.iter().copied())
        .for_each(|next| ways_in[next as usize] += 1);
    let fail = count;
    nodes.push(Node::Fail);
    originals.push(0);
    for range in loops {
        // The key of a copy is its original node, followed by the joins that have been passed, ascending.
        let (mut copies, first) = (Interner::default(), nodes.len());
        let mut queue: Vec<(u32, u32, Vec<u32>)> = range.clone().map(|node| (node, node, Vec::new())).collect();
        while let Some((copy, original, mut passed)) = queue.pop() {
            budget.work(80 + 8 * passed.len())?;
            let node = tnfa.nodes[original as usize];
            if matches!(node, Node::Symbol { .. }) {
                continue;
            }
            if ways_in[original as usize] > 1 {
                passed.insert(passed.partition_point(|&join| join < original), original);
            }
            nodes[copy as usize] = relink(node, |next| {
                if passed.binary_search(&next).is_ok() {
                    return fail;
                }
                if passed.is_empty()
                    || !range.contains(&next)
                    || matches!(tnfa.nodes[next as usize], Node::Symbol { .. })
                {
                    return next;
                }
                let copy = first + copies.intern(&[&[next], &passed[..]].concat());
                if copy == nodes.len() {
                    nodes.push(Node::Fail);
                    originals.push(next);
                    queue.push((copy as u32, next, passed.clone()));
                }
                copy as u32
            });
        }
    }
    Ok((nodes, originals))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::{Example, budget};

    #[test]
    fn an_empty_iteration_fails_where_it_would_return_to_the_split_of_the_loop() {
        let tnfa = Example::new("^(?:(?=a)|b)*").tnfa;
        let (unrolled, _) = unroll(&tnfa, &tnfa.hollow, &mut budget()).unwrap();
        // The preferred path from the split of the loop passes the alternation and the look-ahead.
        let split = tnfa.hollow[0].start as usize;
        let end = |nodes: &[Node]| (0..3).fold(split, |node, _| successors(nodes[node]).next().unwrap() as usize);
        assert_eq!(end(&tnfa.nodes), split);
        assert_eq!(unrolled[end(&unrolled)], Node::Fail);
    }
}
