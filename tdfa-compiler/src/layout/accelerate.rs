//! Finds the states where many bytes can be taken at once.

use crate::{
    alphabet::Alphabet,
    support::ByteSet,
    tdfa::{State, StateId, Tdfa},
};
use tdfa_runtime::engine::{
    accelerate::{RUN_BYTES, RUN_HEADER, RUN_LENGTH, SKIP_BYTES, SKIP_RANGES},
    dense::Cell,
    lanes,
};

/// A shorter run is no faster than stepping.
const MIN_RUN: usize = 3;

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

/// The single-byte symbols that take one transition.
pub fn bytes_of(state: &State, transition: usize, alphabet: &Alphabet) -> ByteSet {
    let classes = state.row.iter().zip(&alphabet.bytes).filter(|entry| *entry.0 as usize == transition);
    classes.fold(ByteSet::EMPTY, |all, entry| all.union(*entry.1))
}

/// The transition on which a state only stays where it is, and the bytes that take it. Those
/// include every byte of other characters if all such characters do, so a stretch of them always
/// ends on a boundary.
pub fn self_loop(tdfa: &Tdfa, id: StateId, alphabet: &Alphabet) -> Option<(usize, ByteSet)> {
    let state = &tdfa.states[id.index()];
    let index =
        state.transitions.iter().position(|transition| transition.target == Some(id) && transition.is_plain())?;
    let wide = if wide_transition(state, alphabet) == Some(index) { ByteSet::NOT_ASCII } else { ByteSet::EMPTY };
    Some((index, bytes_of(state, index, alphabet).union(wide))).filter(|found| !found.1.is_empty())
}

/// The only way on from a state, if there is just one and it is plain.
#[derive(Clone, Debug)]
pub struct Link {
    pub target: StateId,
    /// The one or two commonest ranges of the bytes that take it.
    pub ranges: Vec<(u8, u8)>,
}

pub fn links(tdfa: &Tdfa, alphabet: &Alphabet) -> Vec<Option<Link>> {
    let link = |(id, state): (usize, &State)| {
        let mut onward = state.transitions.iter().enumerate().filter(|entry| entry.1.target.is_some());
        let ((index, transition), None) = (onward.next()?, onward.next()) else { return None };
        let target =
            transition.target.filter(|target| target.index() != id && id >= tdfa.modes && transition.is_plain())?;
        let bytes = bytes_of(state, index, alphabet);
        let ranges = bytes.best_ranges(2);
        let covers = bytes.count() < 3 || ByteSet::from_ranges(&ranges).frequency() >= 0.9 * bytes.frequency();
        (covers && !ranges.is_empty()).then_some(Link { target, ranges })
    };
    tdfa.states.iter().enumerate().map(link).collect()
}

/// The links that one check from `state` covers, if they are worth it.
pub fn run_from(links: &[Option<Link>], state: StateId) -> Option<Vec<&Link>> {
    let chain = std::iter::successors(links[state.index()].as_ref(), |link| links[link.target.index()].as_ref());
    Some(chain.take(RUN_LENGTH).collect::<Vec<_>>()).filter(|run| run.len() >= MIN_RUN)
}

/// The runtime's record for `run`, which goes on with `cell`.
pub fn run_record(run: &[&Link], cell: Cell) -> [u8; RUN_BYTES] {
    let mut record = [0; RUN_BYTES];
    record[..4].copy_from_slice(&cell.0.to_le_bytes());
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

/// Whether a loop over `bytes` is likely to run for long enough to repay a vector's latency.
/// Loops over digits and other small sets mostly do not.
pub fn is_long(bytes: ByteSet) -> bool {
    bytes.count() > 24
}
