//! The part of an automaton that a bit-parallel matcher can run, with its states in topological order.
//!
//! The matcher evaluates each state once, so the only cycles that it allows are states that loop on themselves with no
//! operations. `^[0-9]+\.[0-9]+$` gives a chain of four nodes, of which the second and the fourth loop on digits.
//! `^(?:,[a-z]+)*$` has a longer cycle, and gets no graph.
//!
//! Transitions on characters that must be decoded are left out. [`Trust`] records whether a failure of the matcher
//! still proves that there is no match.

use crate::{
    alphabet::Alphabet,
    layout::bytes,
    support::ByteSet,
    tdfa::{Operation, StateId, Tdfa},
};
use tdfa_format::bit_parallel::{MAX_STEPS, Trust};

pub const MAX_RANGES: usize = 4;

pub struct Edge<'t> {
    pub bytes: ByteSet,
    /// Whether the edge is also taken at the end of the input.
    pub at_end: bool,
    /// The next node. With none, the edge ends the run with a match of `rule`.
    pub target: Option<usize>,
    pub rule: u32,
    pub operations: &'t [Operation],
}

pub struct Node<'t> {
    /// The bytes on which the state loops.
    pub looping: ByteSet,
    pub edges: Vec<Edge<'t>>,
}

pub struct Graph<'t> {
    /// The first is the start, and a match can be reached from each.
    pub nodes: Vec<Node<'t>>,
    pub trust: Trust,
}

/// The node for the state `id`, whose edges still have states as their targets. None if the state has a loop with
/// operations.
fn node<'t>(tdfa: &'t Tdfa, alphabet: &Alphabet, id: StateId, trust: &mut Trust) -> Option<Node<'t>> {
    let (state, mut node) = (&tdfa.states[id.index()], Node { looping: ByteSet::EMPTY, edges: Vec::new() });
    let mut sets = bytes::by_transition(state, alphabet);
    let lives = |class| state.on(class).target.is_some() || state.on(class).accept.is_some();
    match bytes::undecoded(tdfa, id, alphabet) {
        Some(index) => sets[index] = sets[index].union(ByteSet::NOT_ASCII),
        None if alphabet.wide.iter().copied().any(lives) => *trust = Trust::OnAscii.min(*trust),
        None => {}
    }
    for (index, (transition, bytes)) in state.transitions.iter().zip(sets).enumerate() {
        let at_end = state.row[alphabet.edge().index()] as usize == index;
        if transition.accept.is_some() && transition.target.is_some() {
            // The automaton falls back to this match if the run fails later. The matcher does not, so its failure
            // proves nothing.
            *trust = Trust::Never;
        }
        if bytes.is_empty() && !at_end {
            continue;
        }
        if transition.target == Some(id) {
            node.looping = transition.operations.is_empty().then(|| node.looping.union(bytes))?;
        } else if transition.target.is_some() || transition.accept.is_some() {
            let (target, rule) = (transition.target.map(StateId::index), transition.accept.unwrap_or(0));
            node.edges.push(Edge { bytes, at_end, target, rule, operations: &transition.operations });
        }
    }
    Some(node)
}

impl<'t> Graph<'t> {
    pub fn new(tdfa: &'t Tdfa, alphabet: &Alphabet) -> Option<Self> {
        let start =
            tdfa.states[0].on(alphabet.edge()).target.filter(|_| tdfa.lookahead && tdfa.states.len() < MAX_STEPS)?;
        let mut trust = Trust::Always;
        // A depth-first search numbers the states in postorder, which is reversed below. To reach a state that is
        // entered but not finished is to find a cycle.
        let (mut numbers, mut entered) = (vec![None; tdfa.states.len()], vec![false; tdfa.states.len()]);
        let (mut finished, mut stack) =
            (vec![false; tdfa.states.len()], vec![(start.index(), node(tdfa, alphabet, start, &mut trust)?)]);
        let mut nodes: Vec<Node> = Vec::new();
        entered[start.index()] = true;
        while let Some((state, mut top)) = stack.pop() {
            if let Some(next) = top.edges.iter().filter_map(|edge| edge.target).find(|&target| !finished[target]) {
                if std::mem::replace(&mut entered[next], true) {
                    return None;
                }
                stack.extend([(state, top), (next, node(tdfa, alphabet, StateId::new(next), &mut trust)?)]);
                continue;
            }
            finished[state] = true;
            // In `^(?:1|a+é)`, the state after `a` can be left only on a character that must be decoded. It gets no
            // node, and the edge into it is dropped. The matcher then fails at the first byte, although the `é` may lie
            // far beyond its window. So not even a failure on ASCII can be trusted.
            let leads_on = |edge: &Edge| edge.target.is_none_or(|target| numbers[target].is_some());
            if !top.edges.iter().all(leads_on) {
                top.edges.retain(leads_on);
                trust = Trust::Never;
            }
            if !top.edges.is_empty() {
                numbers[state] = Some(nodes.len());
                nodes.push(top);
            }
        }
        let last = numbers[start.index()]?;
        nodes.reverse();
        for edge in nodes.iter_mut().flat_map(|node| &mut node.edges) {
            edge.target = edge.target.and_then(|target| Some(last - numbers[target]?));
        }
        Some(Self { nodes, trust })
    }
}
