//! Finds the transitions that can be taken byte by byte, without decoding a character.
//!
//! Automata run on classes of characters, so a character beyond ASCII must normally be decoded. In `"[^"]*"`, though,
//! all such characters stay in the loop. The two bytes of `é` can then take the loop one at a time, with the same
//! result.

use crate::{
    alphabet::Alphabet,
    support::ByteSet,
    tdfa::{State, StateId, Tdfa},
};

/// The transition that every character beyond ASCII takes, if they all take the same one. The class of invalid UTF-8
/// counts only in a start state. In any other state, a stream looks invalid bytes up by their class.
fn wide_transition(tdfa: &Tdfa, id: StateId, alphabet: &Alphabet) -> Option<usize> {
    let classes = alphabet.wide.iter().filter(|&&class| id.index() < tdfa.modes || Some(class) != alphabet.invalid);
    let mut indices = classes.map(|class| tdfa.states[id.index()].row[class.index()]);
    let first = indices.next()?;
    indices.all(|index| index == first).then_some(first as usize)
}

/// The transition that the first byte of any character beyond ASCII can take without decoding. All such characters must
/// take it. If it consumes the byte and goes on, its target must loop on all of them with no effect, so that the
/// continuation bytes change nothing.
pub fn undecoded(tdfa: &Tdfa, id: StateId, alphabet: &Alphabet) -> Option<usize> {
    let index = wide_transition(tdfa, id, alphabet)?;
    let transition = &tdfa.states[id.index()].transitions[index];
    let stays = |target: StateId| {
        let state = &tdfa.states[target.index()];
        wide_transition(tdfa, target, alphabet)
            .map(|index| &state.transitions[index])
            .is_some_and(|next| next.target == Some(target) && next.is_plain())
    };
    let timely = tdfa.lookahead || transition.operations.is_empty();
    (id.index() < tdfa.modes || transition.target.is_none_or(|target| timely && stays(target))).then_some(index)
}

/// For each transition of `state`, the single-byte symbols that take it.
pub fn by_transition(state: &State, alphabet: &Alphabet) -> Vec<ByteSet> {
    let mut sets = vec![ByteSet::EMPTY; state.transitions.len()];
    for (&index, &bytes) in state.row.iter().zip(&alphabet.bytes) {
        sets[index as usize] = sets[index as usize].union(bytes);
    }
    sets
}
