//! The bodies of assertions as one NFA.

use crate::{
    alphabet::Alphabet,
    budget::{Budget, Spent},
    expression::look::Look,
    tnfa::{self, predecessors, relink},
};
use std::collections::BTreeMap;
use std::ops::Range;
use tdfa_format::node::Node;

#[derive(Clone)]
pub struct Body {
    pub nodes: Range<u32>,
    /// For a look-behind, the node at which its threads start. `None` for a look-ahead.
    pub entry: Option<u32>,
    /// A node from which a match goes on exactly where the assertion holds. For a look-ahead it is the entry of the
    /// body, and for a look-behind an extra node that tests the assertion and then accepts.
    pub test: u32,
}

pub struct Bodies {
    pub nodes: Vec<Node>,
    /// The bodies, by the index of their assertion in the alphabet.
    pub bodies: BTreeMap<usize, Body>,
    /// For each node, whether a path from the node can reach an assertion that looks behind.
    pub sees_back: Vec<bool>,
    /// The assertions among the nodes that are not look-around.
    pub plain: Vec<Look>,
}

/// Appends `more`, whose links count from its own start.
fn append(nodes: &mut Vec<Node>, more: &[Node]) -> Range<u32> {
    let first = nodes.len() as u32;
    nodes.extend(more.iter().map(|&node| relink(node, |next| first + next)));
    first..nodes.len() as u32
}

impl Bodies {
    /// Starts with the nodes `asking`, and appends the body of each look-around that they use, nested ones included.
    /// With `mirrored`, the input is read backwards.
    pub fn new(alphabet: &Alphabet, asking: &[Node], mirrored: bool, budget: &mut Budget) -> Result<Self, Spent> {
        let (mut nodes, mut bodies, mut index) = (asking.to_vec(), BTreeMap::new(), 0);
        while let Some(&node) = nodes.get(index) {
            index += 1;
            let Node::Look { look, .. } = node else { continue };
            let Some((around, _)) = alphabet.around(look).filter(|around| !bodies.contains_key(&around.0)) else {
                continue;
            };
            let (body, entry) = tnfa::build_body(&alphabet.arounds[around].body, alphabet);
            budget.work(30 * body.len())?;
            let range = append(&mut nodes, &body);
            let (mut test, mut entry) = (range.start + entry, None);
            if !alphabet.arounds[around].ahead {
                entry = Some(std::mem::replace(&mut test, nodes.len() as u32));
                nodes.push(Node::Look { look: alphabet.look_of(&alphabet.arounds[around], false), next: range.start });
            }
            bodies.insert(around, Body { nodes: range, entry, test });
        }

        let (mut before, mut stack, mut plain) = (predecessors(&nodes), Vec::new(), Vec::new());
        for (index, &node) in (0..).zip(&nodes) {
            let Node::Look { look, .. } = node else { continue };
            match alphabet.around(look).map(|around| &bodies[&around.0]) {
                Some(Body { entry: None, test, .. }) => before[*test as usize].push(index),
                Some(_) => stack.push(index),
                None => {
                    let look = alphabet.looks[look as usize];
                    let look = if mirrored { look.mirrored() } else { look };
                    stack.extend(look.looks_behind().then_some(index));
                    plain.push(look);
                }
            }
        }
        let mut sees_back = vec![false; nodes.len()];
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut sees_back[node as usize], true) {
                stack.extend(&before[node as usize]);
            }
        }
        Ok(Self { nodes, bodies, sees_back, plain })
    }
}
