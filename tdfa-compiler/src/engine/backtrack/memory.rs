//! How much memory the backtracker and its Pike VM need.
//!
//! A search has no heap, so its arrays are sized here. The two differ widely: the repeat `[ab]{1,200}` leaves at most
//! one backtracking frame, but may need a Pike VM thread for each of its 200 counts.

use super::{graph::Graph, listing::Code};
use crate::{expression::Repeat, tnfa::successors};
use tdfa_format::{backtrack::pike_vm_words, instruction::Instruction, node::Node};

/// The most backtracking frames. A pattern gets this many if its compact NFA has a cycle, or if a path could need more.
const MAX_FRAMES: usize = 128;
/// The Pike VM gets up to this many words in order to find all groups in one pass. If that is too few, it makes several
/// passes.
const ROOMY: usize = 4 << 10;
/// The Pike VM stores a tag as 16-bit digits. This many are enough for an input of up to 4 GiB, and for any input.
const USUAL_DIGITS: usize = 2;
const MAX_DIGITS: usize = 4;

/// The most frames that one path can leave on the backtracking stack.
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

/// The most entries on the stack of the Pike VM, which visits each instruction at most once for each symbol of input.
/// One more entry is for a thread that resumes inside a lazy repeat, and then comes round a loop to enter the same
/// repeat again.
pub fn depth(code: &Code, tags: usize) -> usize {
    let entries = |instruction: &Instruction| match instruction {
        Instruction::Branch(_) | Instruction::Stay(_) | Instruction::Lazy { .. } => 1,
        Instruction::Retag { .. } => MAX_DIGITS,
        _ => 0,
    };
    let resumed = code.instructions.iter().any(|instruction| matches!(instruction, Instruction::Lazy { .. }));
    // Clearing a digit pushes an undo entry only if the digit is set: either the thread came with it, or a `Retag` has
    // set it since.
    let count = |wanted: fn(&&Instruction) -> bool| code.instructions.iter().filter(wanted).count();
    let clearable = match count(|instruction| matches!(instruction, Instruction::Clear { undo: true, .. })) {
        0 => 0,
        _ => tags + count(|instruction| matches!(instruction, Instruction::Retag { .. })),
    };
    code.instructions.iter().map(entries).sum::<usize>() + resumed as usize + MAX_DIGITS * clearable
}

/// The most threads in the queue of the Pike VM. The threads that survive a step have all consumed the same symbol, and
/// a counted repeat can hold one for each count. In the next step, a thread that stays in its repeat takes the place of
/// its predecessor, so only one more is needed for each node that can consume the next symbol.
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

/// The 16-bit words of memory for the Pike VM. With `least`, they are only sure to hold one digit for each thread.
pub fn words(graph: &Graph, code: &Code, least: bool) -> usize {
    let (depth, threads) = (depth(code, graph.tnfa.tags), threads(graph).max(1));
    let words = |width| pike_vm_words(code.instructions.len(), depth, threads, width);
    let needed = words(graph.tnfa.tags.min(1));
    if least { needed } else { words(graph.tnfa.tags * USUAL_DIGITS).min(ROOMY).max(needed) }
}
