//! Takes out of an NFA the ways round a loop that consume nothing.
//!
//! A closure ends such a path when it comes back to a node. Once nodes are multiplied by formulas it might come
//! back to another copy, and go round once more than it may. So each node in such a loop gets a copy for each set
//! of joins that a path can have passed since its last symbol, and a way back to one of those is cut.

use crate::{
    budget::{Budget, Spent},
    support::Interner,
    tnfa::{Tnfa, relink, successors},
};
use std::ops::Range;
use tdfa_format::node::Node;

/// The nodes, and for each the one that it is a copy of. Those of `tnfa` keep their numbers, as the copies for
/// paths that have passed nothing.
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
        // Each is a node, and then the joins that have been passed, ascending.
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
