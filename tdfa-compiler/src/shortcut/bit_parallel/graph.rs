//! The part of an automaton that a bit-parallel matcher can run, with its states in an order in which every edge leads on.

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
    /// Whether the end of the input takes it too.
    pub at_end: bool,
    /// With none, it ends the run with a match of `rule`.
    pub target: Option<usize>,
    pub rule: u32,
    pub operations: &'t [Operation],
}

pub struct Node<'t> {
    /// The bytes on which it only stays where it is.
    pub looping: ByteSet,
    pub edges: Vec<Edge<'t>>,
}

pub struct Graph<'t> {
    /// The first is the start, and each leads to a match.
    pub nodes: Vec<Node<'t>>,
    pub trust: Trust,
    /// The bytes with which a match can start.
    pub first: ByteSet,
}

/// The targets of its edges are still states. None if it has a loop that does more than stay.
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
            // If the run fails later, that earlier match counts.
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
        // A state is finished, and numbered from the last, once all that it leads to are.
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
            // In `^(?:1|a+é)`, the state after `a` leads on only by a character that must be decoded. Its edge goes, so
            // the bit-parallel matcher fails at the first byte, though the character that matters may lie far beyond the window.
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
        let first = nodes[0].edges.iter().fold(nodes[0].looping, |first, edge| first.union(edge.bytes));
        Some(Self { nodes, trust, first })
    }
}
