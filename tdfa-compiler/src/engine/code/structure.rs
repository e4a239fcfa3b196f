//! Turns a graph into nested blocks and loops, since Rust has no `goto`.
//!
//! The code of a state is followed by that of the states that it dominates. A forward jump is a `break` out of a
//! labelled block that ends just before the target, and a backward jump is a `continue`. In `(?:a[0-9]*)?;`, state 0
//! leads to state 1 on `a`, state 1 loops on digits, and both lead to state 2 on `;`:
//!
//! ```text
//! 'to2: {
//!     'to1: { state 0 }
//!     'loop1: loop { state 1 }
//! }
//! state 2
//! ```
//!
//! That covers every reducible graph, in which each loop has one entry. Any other entry to a loop becomes a *root*,
//! which is reached through one outer `match`.

use crate::tdfa::StateId;

/// How much of a block a loop encloses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Looping {
    Nothing,
    /// The state's own step.
    Step,
    /// Its children too.
    All,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub state: StateId,
    pub looping: Looping,
    /// The states that this one immediately dominates. Each is entered only from this state and from the blocks of the
    /// children before it.
    pub children: Vec<Block>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Break,
    Continue,
    /// To the root with this number.
    Dispatch(usize),
}

pub struct Structure {
    /// The starts come first.
    pub roots: Vec<Block>,
    /// Each node's immediate dominator. That of a root is an extra node, which stands above all the roots.
    dominators: Vec<usize>,
}

/// The nodes that `top` reaches. Each comes before its successors, except along a back edge.
fn reverse_postorder(successors: &[Vec<usize>], top: usize) -> Vec<usize> {
    let (mut order, mut seen, mut stack) = (Vec::new(), vec![false; successors.len()], vec![(top, 0)]);
    while let Some((node, next)) = stack.pop() {
        // The likeliest successor is visited last, which puts it first.
        match successors[node].iter().rev().nth(next) {
            None => order.push(node),
            Some(&successor) => {
                stack.push((node, next + 1));
                if !std::mem::replace(&mut seen[successor], true) {
                    stack.push((successor, 0));
                }
            }
        }
    }
    order.reverse();
    order
}

/// Immediate dominators, by the iterative method of Cooper, Harvey and Kennedy.
fn dominators(successors: &[Vec<usize>], order: &[usize], rank: &[usize]) -> Vec<usize> {
    let mut dominators = vec![usize::MAX; successors.len()];
    dominators[order[0]] = order[0];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &node in order {
            for &successor in &successors[node] {
                let (mut one, mut other) = (node, dominators[successor]);
                while other != usize::MAX && one != other {
                    if rank[one] > rank[other] { one = dominators[one] } else { other = dominators[other] }
                }
                changed |= std::mem::replace(&mut dominators[successor], one) != one;
            }
        }
    }
    dominators
}

fn dominates(dominators: &[usize], one: usize, other: usize) -> bool {
    std::iter::successors(Some(other), |&node| Some(dominators[node]).filter(|&above| above != node))
        .any(|node| node == one)
}

fn block(node: usize, children: &[Vec<usize>], looping: &[Looping]) -> Block {
    Block {
        state: StateId::new(node),
        looping: looping[node],
        children: children[node].iter().map(|&child| block(child, children, looping)).collect(),
    }
}

impl Structure {
    /// The first `starts` nodes are entered from outside.
    pub fn new(successors: &[Vec<usize>], starts: usize) -> Self {
        let (top, mut successors) = (successors.len(), successors.to_vec());
        successors.push((0..starts).collect());
        loop {
            let (order, mut rank) = (reverse_postorder(&successors, top), vec![0; top + 1]);
            order.iter().enumerate().for_each(|(index, &node)| rank[node] = index);
            let dominators = dominators(&successors, &order, &rank);

            let (mut looping, mut entries) = (vec![Looping::Nothing; top], Vec::new());
            for &node in &order {
                for &target in successors[node].iter().filter(|&&target| rank[target] <= rank[node]) {
                    if dominates(&dominators, target, node) {
                        looping[target] =
                            looping[target].max(if target == node { Looping::Step } else { Looping::All });
                    } else if dominators[target] != top {
                        entries.push(target);
                    }
                }
            }
            if !entries.is_empty() {
                successors[top].extend(entries);
                continue;
            }

            let mut children = vec![Vec::new(); top + 1];
            order[1..].iter().for_each(|&node| children[dominators[node]].push(node));
            children[top].sort_unstable();
            return Self {
                roots: children[top].iter().map(|&root| block(root, &children, &looping)).collect(),
                dominators,
            };
        }
    }

    /// How the code of `source` gets to that of `target`.
    pub fn jump(&self, source: StateId, target: StateId) -> Jump {
        if dominates(&self.dominators, target.index(), source.index()) {
            return Jump::Continue;
        }
        self.roots.binary_search_by_key(&target, |root| root.state).map_or(Jump::Break, Jump::Dispatch)
    }
}
