//! Guesses how input moves through an automaton, and finds where many bytes can be taken at once.

use crate::{
    alphabet::Alphabet,
    support::ByteSet,
    tdfa::{State, StateId, Tdfa},
};
use tdfa_runtime::engine::{
    accelerate::{RUN_BYTES, RUN_HEADER, RUN_LENGTH, SKIP_BYTES, SKIP_RANGES},
    lanes,
};

/// A shorter run is no faster than stepping.
const MIN_RUN: usize = 6;
/// A way on with this share of the input is worth predicting.
pub const LIKELY: f64 = 0.8;

/// The transition that every character beyond ASCII takes, if they all take one.
fn wide_transition(state: &State, alphabet: &Alphabet) -> Option<usize> {
    let first = state.row[alphabet.wide.first()?.index()];
    alphabet.wide.iter().all(|class| state.row[class.index()] == first).then_some(first as usize)
}

/// The transition that the first byte of any character beyond ASCII can take without decoding:
/// all such characters take it, and their other bytes then do nothing.
pub fn undecoded(tdfa: &Tdfa, id: StateId, alphabet: &Alphabet) -> Option<usize> {
    let index = wide_transition(&tdfa.states[id.index()], alphabet)?;
    let transition = &tdfa.states[id.index()].transitions[index];
    let stays = |target: StateId| {
        let state = &tdfa.states[target.index()];
        wide_transition(state, alphabet)
            .map(|index| &state.transitions[index])
            .is_some_and(|next| next.target == Some(target) && next.is_plain())
    };
    let timely = tdfa.lookahead || transition.operations.is_empty();
    (id.index() < tdfa.modes || transition.target.is_none_or(|target| timely && stays(target))).then_some(index)
}

/// For each transition of `state`, the single-byte symbols that take it.
pub fn bytes(state: &State, alphabet: &Alphabet) -> Vec<ByteSet> {
    let mut sets = vec![ByteSet::EMPTY; state.transitions.len()];
    for (&index, &bytes) in state.row.iter().zip(&alphabet.bytes) {
        sets[index as usize] = sets[index as usize].union(bytes);
    }
    sets
}

/// For each transition of `state`, how often its bytes occur. Input mostly matches, so those on
/// which an attempt just fails count for nothing.
pub fn weights(state: &State, alphabet: &Alphabet) -> Vec<f64> {
    let mut weights = vec![0.0; state.transitions.len()];
    for (&index, weight) in state.row.iter().zip(&alphabet.weights) {
        let transition = &state.transitions[index as usize];
        if transition.target.is_some() || transition.accept.is_some() {
            weights[index as usize] += weight;
        }
    }
    weights
}

/// The state that input mostly goes to when it leaves `id` for another.
pub fn likely_successor(tdfa: &Tdfa, id: StateId, alphabet: &Alphabet) -> Option<StateId> {
    let state = &tdfa.states[id.index()];
    let leaving = state.transitions.iter().zip(weights(state, alphabet)).filter(|way| way.0.target != Some(id));
    let (mut total, mut best) = (0.0, (0.0, None));
    for (transition, weight) in leaving.filter(|way| way.0.target.is_some()) {
        total += weight;
        best = if weight > best.0 { (weight, transition.target) } else { best };
    }
    best.1.filter(|_| best.0 >= LIKELY * total)
}

/// How long a state is likely to stay in its own loop.
pub enum Pace {
    /// It has none, or comes and goes too often for a branch to pay.
    Erratic,
    Short,
    /// Long enough to repay a vector's latency, over these ranges. They include every byte of
    /// characters beyond ASCII or none, so a stretch of them ends on a boundary.
    Long(Vec<(u8, u8)>),
}

pub fn pace(tdfa: &Tdfa, id: StateId, alphabet: &Alphabet, most_ranges: usize) -> Pace {
    let state = &tdfa.states[id.index()];
    let Some(index) =
        state.transitions.iter().position(|transition| transition.target == Some(id) && transition.is_plain())
    else {
        return Pace::Erratic;
    };
    let weights = weights(state, alphabet);
    let share = weights[index] / weights.iter().sum::<f64>();
    let wide = if wide_transition(state, alphabet) == Some(index) { ByteSet::NOT_ASCII } else { ByteSet::EMPTY };
    let bytes = bytes(state, alphabet)[index].union(wide);
    let ranges = bytes.best_ranges(most_ranges);
    // A skip that keeps stopping short costs more than it saves.
    let complete = ByteSet::from_ranges(&ranges).frequency() >= 0.85 * bytes.frequency();
    match share {
        _ if state.idle && share < LIKELY => Pace::Erratic,
        0.6.. if complete && bytes.count() > 24 => Pace::Long(ranges),
        _ => Pace::Short,
    }
}

/// The only way on from a state, if there is just one and it is plain.
#[derive(Clone, Debug)]
pub struct Link {
    pub target: StateId,
    /// The one or two commonest ranges of the bytes that take it.
    pub ranges: Vec<(u8, u8)>,
}

fn link(tdfa: &Tdfa, id: usize, alphabet: &Alphabet) -> Option<Link> {
    let state = &tdfa.states[id];
    let mut onward = state.transitions.iter().enumerate().filter(|entry| entry.1.target.is_some());
    let ((index, transition), None) = (onward.next()?, onward.next()) else { return None };
    let target =
        transition.target.filter(|target| target.index() != id && id >= tdfa.modes && transition.is_plain())?;
    let bytes = bytes(state, alphabet)[index];
    let ranges = bytes.best_ranges(2);
    let covers = bytes.count() < 3 || ByteSet::from_ranges(&ranges).frequency() >= 0.9 * bytes.frequency();
    (covers && !ranges.is_empty()).then_some(Link { target, ranges })
}

/// The chains of links that are worth checking at once, each with its first state.
pub fn runs(tdfa: &Tdfa, alphabet: &Alphabet) -> Vec<(StateId, Vec<Link>)> {
    let links: Vec<Option<Link>> = (0..tdfa.states.len()).map(|id| link(tdfa, id, alphabet)).collect();
    let (mut runs, mut covered) = (Vec::new(), vec![false; links.len()]);
    // States are numbered as they were found, so the head of a chain comes before the rest.
    for head in 0..links.len() {
        let chain =
            std::iter::successors(links[head].as_ref(), |link| links[link.target.index()].as_ref()).take(RUN_LENGTH);
        if !covered[head] && chain.clone().count() >= MIN_RUN {
            let run: Vec<Link> = chain.cloned().collect();
            run[..run.len() - 1].iter().for_each(|link| covered[link.target.index()] = true);
            runs.push((StateId::new(head), run));
        }
    }
    runs
}

/// The runtime's record for `run`, which ends in the state that the tables call `target`.
pub fn run_record(run: &[Link], target: u32) -> [u8; RUN_BYTES] {
    let mut record = [0; RUN_BYTES];
    record[..4].copy_from_slice(&target.to_le_bytes());
    record[4] = run.len() as u8;
    for (position, link) in run.iter().enumerate() {
        for (slot, &(first, last)) in link.ranges.iter().cycle().take(2).enumerate() {
            let at = RUN_HEADER + 2 * RUN_LENGTH * slot + position;
            [record[at], record[at + RUN_LENGTH]] = lanes::range(first, last);
        }
    }
    record
}

/// The runtime's record for a skip over `ranges`, of which there is at least one.
pub fn skip_record(ranges: &[(u8, u8)]) -> Vec<u8> {
    let mut record = Vec::with_capacity(SKIP_BYTES);
    for &(first, last) in ranges.iter().cycle().take(SKIP_RANGES) {
        lanes::range(first, last).iter().for_each(|&byte| record.extend([byte; 16]));
    }
    record
}
