//! How much memory the backtracker and its Pike VM need.

use super::{graph::Graph, listing::Code};
use crate::{expression::Repeat, tnfa::successors};
use tdfa_format::{backtrack::pike_vm_words, instruction::Instruction, node::Node};

/// The frames for a pattern whose paths can leave more choices open than this.
const MAX_FRAMES: usize = 128;
/// Where it would take more words than this to find all groups in one pass, the Pike VM takes several.
const ROOMY: usize = 4 << 10;
/// The digits of a tag on inputs of up to 4 GiB, and on any.
const USUAL_DIGITS: usize = 2;
const MAX_DIGITS: usize = 4;

/// The most frames that one path can leave waiting.
pub fn frames(graph: &Graph) -> usize {
    let (nodes, mut most) = (&graph.tnfa.nodes, vec![0; graph.tnfa.nodes.len()]);
    for (index, &node) in nodes.iter().enumerate() {
        let own = matches!(node, Node::Split { .. } | Node::Tag { .. }) || graph.counts[index].is_some();
        for next in successors(node) {
            if next as usize >= index {
                return MAX_FRAMES;
            }
            most[index] = most[index].max(most[next as usize] + own as usize);
        }
    }
    most.into_iter().max().unwrap_or(0).min(MAX_FRAMES)
}

/// The most entries on the stack of the Pike VM. It enters each instruction once for a symbol, but
/// a thread may start inside a lazy repeat, and come round a loop to enter that too.
pub fn depth(code: &Code, tags: usize) -> usize {
    let entries = |instruction: &Instruction| match instruction {
        Instruction::Branch(_) | Instruction::Stay(_) | Instruction::Lazy { .. } => 1,
        Instruction::Retag { .. } => MAX_DIGITS,
        _ => 0,
    };
    let resumed = code.instructions.iter().any(|instruction| matches!(instruction, Instruction::Lazy { .. }));
    // Only a digit that is set needs an entry when it is cleared: the thread's own, and those set since.
    let count = |wanted: fn(&&Instruction) -> bool| code.instructions.iter().filter(wanted).count();
    let clearable = match count(|instruction| matches!(instruction, Instruction::Clear { undo: true, .. })) {
        0 => 0,
        _ => tags + count(|instruction| matches!(instruction, Instruction::Retag { .. })),
    };
    code.instructions.iter().map(entries).sum::<usize>() + resumed as usize + MAX_DIGITS * clearable
}

/// The most threads in the ring: those that have taken one symbol, each of which makes way for its
/// successor in the same repeat, and one more for each node that can take the next.
pub fn threads(graph: &Graph) -> usize {
    let alphabet = graph.alphabet;
    let mut uses = vec![[0; 2]; alphabet.members.len()];
    for (node, count) in graph.tnfa.nodes.iter().zip(&graph.counts) {
        if let Node::Symbol { set, .. } = *node {
            uses[set as usize][0] += count.map_or(1, |Repeat { min, max, .. }| max.unwrap_or(min).max(1) as usize);
            uses[set as usize][1] += 1;
        }
    }
    let most = |which: usize| {
        let mut classes = vec![0; alphabet.count()];
        for (members, uses) in alphabet.members.iter().zip(&uses) {
            members.iter().for_each(|class| classes[class.index()] += uses[which]);
        }
        classes.into_iter().max().unwrap_or(0)
    };
    most(0) + most(1)
}

/// The words of the Pike VM: with `least`, as few as it can do with.
pub fn words(graph: &Graph, code: &Code, least: bool) -> usize {
    let (depth, threads) = (depth(code, graph.tnfa.tags), threads(graph).max(1));
    let words = |width| pike_vm_words(code.instructions.len(), depth, threads, width);
    let needed = words(graph.tnfa.tags.min(1));
    if least { needed } else { words(graph.tnfa.tags * USUAL_DIGITS).min(ROOMY).max(needed) }
}
