//! Drops the nodes that are on no path to a match, and numbers the rest so that a node follows its successors.
//!
//! Unfolding leaves dead ends where a formula turns false. In `^(?:(?=a)c|b)` the first branch is one, so that branch
//! and the split before it are dropped, which leaves the nodes of `^b`.

use crate::tnfa::{predecessors, relink, successors};
use tdfa_format::node::Node;

/// Returns the new nodes, and renumbers `entries`. An entry is never bypassed, even if it is a split with one branch
/// left, because a search recognizes by its entry node that it is idle.
pub fn trim(nodes: &[Node], entries: &mut [u32]) -> Vec<Node> {
    let (before, mut useful) = (predecessors(nodes), vec![false; nodes.len()]);
    let mut stack: Vec<u32> = (0..nodes.len() as u32).filter(|&node| nodes[node as usize] == Node::Accept).collect();
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut useful[node as usize], true) {
            stack.extend(&before[node as usize]);
        }
    }
    let mut is_entry = vec![false; nodes.len()];
    entries.iter().for_each(|&entry| is_entry[entry as usize] = true);
    // A split with only one useful branch is bypassed.
    let mut onward: Vec<u32> = (0..nodes.len() as u32).collect();
    for (index, &node) in nodes.iter().enumerate().filter(|entry| !is_entry[entry.0]) {
        if let Node::Split { first, second } = node
            && useful[first as usize] != useful[second as usize]
        {
            onward[index] = if useful[first as usize] { first } else { second };
        }
    }
    let mut resolve = |mut node: u32| {
        while onward[node as usize] != node {
            onward[node as usize] = onward[onward[node as usize] as usize];
            node = onward[node as usize];
        }
        node
    };

    // Nodes are numbered in postorder, so only a loop's back edge leads to a higher number. Node 0 is `Fail`.
    let (mut numbers, mut order) = (vec![0; nodes.len()], Vec::new());
    let mut stack: Vec<(u32, bool)> = entries.iter().map(|&entry| (entry, false)).collect();
    while let Some((node, finished)) = stack.pop() {
        if finished {
            order.push(node);
            numbers[node as usize] = order.len() as u32;
        } else if std::mem::take(&mut useful[node as usize]) {
            stack.push((node, true));
            stack.extend(successors(nodes[node as usize]).map(|next| (resolve(next), false)));
        }
    }
    entries.iter_mut().for_each(|entry| *entry = numbers[*entry as usize]);
    let kept = order.iter().map(|&node| relink(nodes[node as usize], |next| numbers[resolve(next) as usize]));
    std::iter::once(Node::Fail).chain(kept).collect()
}
