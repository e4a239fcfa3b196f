//! Guesses how input moves through an automaton. The guesses choose accelerators, never answers.

use super::bytes::{by_transition, undecoded};
use crate::{
    alphabet::Alphabet,
    support::ByteSet,
    tdfa::{State, StateId, Tdfa, Transition},
};
use std::{cell::OnceCell, ops::Range};

/// What stands between a table and the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Watch {
    Nothing,
    /// A filter that wants to hear of idle states.
    Filter,
    /// One that also starts the automaton only where a match is likely.
    SharpFilter,
}

/// A way on with this share of the input is worth predicting.
pub const LIKELY: f64 = 0.8;
/// A loop with less is not one on letters. It is rarely entered, and then may be long.
const LETTERS: f64 = 0.3;
/// Comparing states takes time quadratic in their ways, so it is not done for more than this.
const FEW_WAYS: usize = 12;
/// A set with fewer bytes than the digits is not about ASCII, if it has other characters.
const FEW_BYTES: u32 = 10;
/// How much less likely a filter makes it that a match fails.
const RESTART: f64 = 1e-4;

fn sole_characters(alphabet: &Alphabet) -> Vec<Option<char>> {
    let (stretches, mut places) = (alphabet.stretches.as_slice(), vec![(0, 0); alphabet.count()]);
    // How many stretches each class has beyond ASCII, and its last.
    let (places, mut index) = (places.as_mut_slice(), alphabet.stretch_of(0x80));
    while index < stretches.len() {
        let place = &mut places[stretches[index].1.index()];
        (*place, index) = ((place.0 + 1, index), index + 1);
    }
    let character = |&(count, index): &(usize, usize)| {
        let first = stretches[index].0.max(0x80);
        char::from_u32(first).filter(|_| count == 1 && stretches.get(index + 1).is_some_and(|next| next.0 == first + 1))
    };
    places.iter().map(character).collect()
}

/// A transition that leads to a state.
pub struct Way<'t> {
    pub index: usize,
    pub transition: &'t Transition,
    pub target: StateId,
    /// The bytes that take it without being decoded. They include all beyond ASCII or none.
    pub bytes: ByteSet,
    /// Whether characters that must be decoded take it too, and are likelier than those few bytes.
    pub is_wide: bool,
    /// If there are none, and just one character takes it.
    pub spelled: Option<char>,
    /// How much of the state's input takes it. Input mostly matches, so the transitions on which an
    /// attempt just fails count for nothing.
    pub share: f64,
    /// How much of the input that leaves the state takes it; for the state's loop, up to all.
    pub share_of_leaving: f64,
}

impl Way<'_> {
    /// At most `most` ranges of its bytes, if they cover enough not to keep stopping short.
    pub fn ranges(&self, most: usize) -> Option<Vec<(u8, u8)>> {
        cover(self.bytes, most)
    }

    /// The same for each byte of its symbol.
    pub fn lanes(&self, most: usize) -> Option<Vec<Vec<(u8, u8)>>> {
        match self.spelled {
            Some(character) => Some(character.to_string().bytes().map(|byte| vec![(byte, byte)]).collect()),
            None if self.is_wide => None,
            None => Some(vec![self.ranges(most)?]),
        }
    }
}

fn cover(bytes: ByteSet, most: usize) -> Option<Vec<(u8, u8)>> {
    let ranges = bytes.best_ranges(most);
    let covers = ranges.len() < most || ByteSet::from_ranges(&ranges).frequency() >= 0.9 * bytes.frequency();
    (covers && !ranges.is_empty()).then_some(ranges)
}

pub struct Flow<'t> {
    pub tdfa: &'t Tdfa,
    /// The shares of the loops that mostly meet words of a few bytes, which steps take faster than a vector.
    /// A lexer has them, and so has a search that reads all input.
    pub word_loops: Range<f64>,
    /// The character beyond ASCII of each class that has just one.
    pub characters: Vec<Option<char>>,
    pub alphabet: &'t Alphabet,
    ways: Vec<OnceCell<Vec<Way<'t>>>>,
    /// The states to which a match that fails leads a search, if a filter makes that unlikely: 1 for those that
    /// the idle ones lead to, and 2 for those after them.
    restarts: Vec<u8>,
}

impl<'t> Flow<'t> {
    pub fn new(tdfa: &'t Tdfa, alphabet: &'t Alphabet, watch: Watch) -> Self {
        let mut restarts = vec![0u8; tdfa.states.len()];
        let idle = tdfa
            .states
            .iter()
            .filter(|state| watch == Watch::SharpFilter && state.idle)
            .flat_map(|state| &state.transitions);
        idle.filter_map(|transition| transition.target).for_each(|target| restarts[target.index()] = 1);
        for state in (0..restarts.len()).filter(|&state| restarts[state] == 1).collect::<Vec<_>>() {
            for target in tdfa.states[state].transitions.iter().filter_map(|transition| transition.target) {
                restarts[target.index()] += 2 * (restarts[target.index()] == 0) as u8;
            }
        }
        let roams = watch != Watch::SharpFilter && tdfa.states.iter().any(|state| state.idle);
        let word_loops = if tdfa.reported.len() > 1 {
            0.0
        } else if roams {
            LETTERS
        } else {
            LIKELY
        }..LIKELY;
        Self {
            tdfa,
            word_loops,
            characters: sole_characters(alphabet),
            alphabet,
            restarts,
            ways: vec![(); tdfa.states.len()].iter().map(|()| OnceCell::new()).collect(),
        }
    }

    /// Whether the loop `transition` is that of a search on the first letter of a literal, which input seldom doubles.
    fn stutters(&self, id: StateId, transition: &Transition) -> bool {
        let state = &self.tdfa.states[id.index()];
        let bytes = || {
            state
                .transitions
                .iter()
                .position(|other| other == transition)
                .map(|index| by_transition(state, self.alphabet)[index])
        };
        let is_letter =
            |bytes: ByteSet| (1..=2).contains(&bytes.count()) && bytes.bytes().all(|byte| byte.is_ascii_alphabetic());
        self.restarts[id.index()] == 1 && !state.idle && bytes().is_some_and(is_letter)
    }

    /// Whether each class leads on from `state` only to the restarts, but for one.
    fn is_inside_literal(&self, state: &State) -> bool {
        let goes_on = |index: &&u16| {
            state.transitions[**index as usize].target.is_some_and(|target| self.restarts[target.index()] == 0)
        };
        state.row.iter().filter(goes_on).count() == 1
    }

    /// The ways out of a state. A start has none, since it consumes nothing.
    pub fn ways(&self, id: StateId) -> &[Way<'t>] {
        self.ways[id.index()].get_or_init(|| {
            let state = &self.tdfa.states[id.index()];
            let mut weights = vec![0.0; state.transitions.len()];
            state.row.iter().zip(&self.alphabet.weights).for_each(|(&index, weight)| weights[index as usize] += weight);
            for (transition, weight) in state.transitions.iter().zip(&mut weights).filter(|_| !state.idle) {
                let restarts = |target: StateId| match self.restarts[target.index()] {
                    1 => target != id || self.stutters(id, transition),
                    depth => depth == 2 && self.restarts[id.index()] == 0 && self.is_inside_literal(state),
                };
                if transition.target.is_some_and(restarts) {
                    *weight *= RESTART;
                }
            }
            let counted =
                state.transitions.iter().zip(&weights).filter(|way| way.0.target.is_some() || way.0.accept.is_some());
            let total: f64 = counted.map(|way| way.1).sum();
            let staying = state.transitions.iter().zip(&weights).filter(|way| way.0.target == Some(id));
            let leaving = (total - staying.map(|way| way.1).sum::<f64>()).max(1e-9);
            let (bytes, undecoded) = (by_transition(state, self.alphabet), undecoded(self.tdfa, id, self.alphabet));
            let mut classes = vec![(0, None); state.transitions.len()];
            for class in &self.alphabet.wide {
                let (count, character) = &mut classes[state.row[class.index()] as usize];
                (*count, *character) = (*count + 1, self.characters[class.index()]);
            }
            let way = |(index, transition): (usize, &'t Transition)| {
                let bytes =
                    if undecoded == Some(index) { bytes[index].union(ByteSet::NOT_ASCII) } else { bytes[index] };
                Some(Way {
                    index,
                    transition,
                    target: transition.target?,
                    bytes,
                    is_wide: classes[index].0 > 0 && bytes.count() < FEW_BYTES,
                    spelled: classes[index].1.filter(|_| classes[index].0 == 1 && bytes.is_empty()),
                    share: weights[index] / total,
                    share_of_leaving: (weights[index] / leaving).min(1.0),
                })
            };
            state.transitions.iter().enumerate().filter(|_| id.index() >= self.tdfa.modes).filter_map(way).collect()
        })
    }

    /// The way on which a state only stays where it is. A search that keeps leaving its idle state
    /// gains nothing from treating that as a loop.
    pub fn looping(&self, id: StateId) -> Option<&Way<'t>> {
        let way = self.ways(id).iter().find(|way| way.target == id && way.transition.is_plain())?;
        (way.share >= LIKELY || !(self.tdfa.states[id.index()].idle || self.stutters(id, way.transition)))
            .then_some(way)
    }

    /// Ranges of bytes, well beyond the state's own loop, after any stretch of which the automaton is
    /// where the last byte alone would have taken it from this state.
    pub fn forgetting(&self, id: StateId, most: usize) -> Option<Vec<(u8, u8)>> {
        let looping =
            self.looping(id).filter(|_| !self.tdfa.states[id.index()].idle && self.ways(id).len() <= FEW_WAYS)?;
        let plain = |way: &&Way| way.transition.is_plain() && !self.tdfa.states[way.target.index()].idle;
        // The bytes that take `other` where they take this state.
        let alike = |other: StateId| {
            let same = |own: &Way| {
                self.ways(other)
                    .iter()
                    .filter(plain)
                    .find(|way| way.target == own.target)
                    .map(|way| way.bytes.intersection(own.bytes))
            };
            self.ways(id).iter().filter(plain).filter_map(same).fold(ByteSet::EMPTY, ByteSet::union)
        };
        let (mut bytes, mut allowed, mut gain) = (looping.bytes, alike(id), 0.0);
        for way in self.ways(id).iter().filter(plain).filter(|way| way.target != id).take(4) {
            let (more, narrower) = (bytes.union(way.bytes), allowed.intersection(alike(way.target)));
            let lost = more.frequency() - more.intersection(narrower).frequency();
            if way.bytes.intersection(ByteSet::NOT_ASCII).is_empty() && 4.0 * lost < way.bytes.frequency() {
                (bytes, allowed, gain) = (more, narrower, gain + way.share);
            }
        }
        // Giving back one byte must not leave part of a character to be decoded.
        let whole = bytes.intersection(allowed).intersection(ByteSet::NOT_ASCII)
            == looping.bytes.intersection(ByteSet::NOT_ASCII);
        cover(bytes.intersection(allowed), most).filter(|_| gain >= 0.02 && whole)
    }

    /// The way that most input takes when it leaves a state.
    pub fn likely(&self, id: StateId) -> Option<&Way<'t>> {
        self.ways(id).iter().find(|way| way.target != id && way.share_of_leaving >= LIKELY)
    }
}
