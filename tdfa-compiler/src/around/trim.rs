//! Drops the nodes that are on no path to a match, and puts the rest in the usual order.

use crate::tnfa::{predecessors, relink, successors};
use tdfa_format::node::Node;

/// The new nodes. The `entries` are renumbered, and each stays a node of its own, by which a search knows that
/// it is idle.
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
    // A split with one way left is passed over.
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

    // A node is numbered after all that it leads to, but for the way back into a loop. Node 0 fails.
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
