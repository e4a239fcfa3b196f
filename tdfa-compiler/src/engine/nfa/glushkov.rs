//! The rows of the NFA's bit-parallel scan.

use crate::{
    alphabet::Alphabet,
    tnfa::{Tnfa, successors},
};
use tdfa_format::{
    nfa::{MAX_WORDS, row},
    node::Node,
};

type Row = [u64; MAX_WORDS];

/// Beyond this, finding what follows each position would take too long.
const MAX_NODES: usize = 2048;

fn insert(row: &mut Row, position: usize) {
    row[position / 64] |= 1 << (position % 64);
}

/// The words in a row and the rows, unless the pattern is too large or can match the empty string.
pub fn rows(tnfa: &Tnfa, alphabet: &Alphabet) -> Option<(usize, Vec<u8>)> {
    // Nodes were made last first, so backwards they are in the order of the pattern.
    let position = |(index, node): (usize, &Node)| match *node {
        Node::Symbol { set, next } if set != alphabet.any().0 => Some((index, set, next)),
        _ => None,
    };
    let positions: Vec<(usize, u32, u32)> = tnfa.nodes.iter().enumerate().rev().filter_map(position).collect();
    let words = positions.len().div_ceil(64).next_power_of_two();
    if words > MAX_WORDS || tnfa.nodes.len() > MAX_NODES {
        return None;
    }

    // The positions that can come first from `nodes`, and whether a match can end before any.
    let reach = |nodes: &[u32]| {
        let (mut row, mut ends, mut stack, mut seen) =
            (Row::default(), false, nodes.to_vec(), vec![false; tnfa.nodes.len()]);
        while let Some(index) = stack.pop() {
            match tnfa.nodes[index as usize] {
                _ if std::mem::replace(&mut seen[index as usize], true) => {}
                Node::Symbol { .. } => {
                    insert(&mut row, positions.partition_point(|position| position.0 > index as usize))
                }
                Node::Accept => ends = true,
                node => stack.extend(successors(node)),
            }
        }
        (row, ends)
    };
    let (first, false) = reach(&tnfa.rule_entries) else { return None };

    let [mut last, mut chained, mut branching] = [Row::default(); 3];
    let (mut classes, mut follows) = (vec![Row::default(); alphabet.count()], Vec::new());
    for (position, &(_, set, next)) in positions.iter().enumerate() {
        alphabet.members[set as usize].iter().for_each(|class| insert(&mut classes[class.index()], position));
        let (mut follow, ends) = reach(&[next]);
        if ends {
            insert(&mut last, position);
        }
        let (word, bit) = ((position + 1) / 64, 1 << ((position + 1) % 64));
        if follow.get(word).is_some_and(|word| word & bit != 0) {
            follow[word] &= !bit;
            insert(&mut chained, position);
        }
        if follow != Row::default() {
            insert(&mut branching, position);
            follows.resize(position, Row::default());
            follows.push(follow);
        }
    }
    let mut fixed = [Row::default(); row::CLASSES];
    (fixed[row::FIRST], fixed[row::LAST], fixed[row::CHAINED], fixed[row::BRANCHING]) =
        (first, last, chained, branching);
    let rows = fixed.into_iter().chain(classes).chain(follows);
    Some((words, rows.flat_map(|row| row.into_iter().take(words)).flat_map(u64::to_le_bytes).collect()))
}
