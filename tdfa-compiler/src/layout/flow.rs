//! Estimates how input moves through an automaton. The estimates choose optimizations, and never change an answer.
//!
//! Segments, accelerated states and generated code pay only on the paths that input really takes, and there is no input
//! at compile time. So each transition is weighted by the typical frequency of its bytes, on the assumption that input
//! mostly matches. In `^[a-z]+,`, the state after the first letter has two transitions that do not fail. Letters are
//! far commoner than commas, so the loop has nearly all of the `share`. The comma is the only way out, so its
//! `share_of_leaving` is 1.

use super::bytes::{by_transition, undecoded};
use crate::{
    alphabet::Alphabet,
    support::ByteSet,
    tdfa::{State, StateId, Tdfa, Transition},
};
use std::{cell::OnceCell, ops::Range};

/// Whether a filter runs before the automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Front {
    Nothing,
    /// A lazy DFA, to which the automaton returns when a match has failed.
    Lazy,
    /// A prefilter, to which the automaton returns when it reaches an idle state.
    Filter,
    /// The same, but with so few false positives that the automaton starts only where a match is likely.
    SharpFilter,
}

/// A transition with this share of the input is worth predicting.
pub const LIKELY: f64 = 0.8;
/// A loop with a smaller share than this is not a loop on letters. Input rarely enters it, but may then stay for long.
const LETTERS: f64 = 0.3;
/// [`Flow::forgetting`] takes time quadratic in the transitions of a state, so it gives up on a state with more than
/// this.
const FEW_WAYS: usize = 12;
/// A transition on fewer bytes than there are digits, and also on characters that must be decoded, is assumed to be
/// taken mostly by those characters.
const FEW_BYTES: u32 = 10;
/// Behind a sharp filter a match rarely fails, so the weight of a transition that restarts the search is scaled by
/// this.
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
    /// The bytes that take the transition without being decoded. They include all bytes beyond ASCII or none.
    pub bytes: ByteSet,
    /// Whether the transition is taken mostly by characters that must be decoded, and not by its few `bytes`.
    pub is_wide: bool,
    /// The character that takes the transition, if only one does and it must be decoded.
    pub spelled: Option<char>,
    /// The share of the state's input that takes the transition. Input mostly matches, so the transitions that stop
    /// without accepting are not counted.
    pub share: f64,
    /// Its share of the input that leaves the state. For a loop, the same ratio is capped at 1.
    pub share_of_leaving: f64,
}

impl Way<'_> {
    /// At most `most` ranges of `bytes`. None if they miss so much that a vector test would keep stopping early.
    pub fn ranges(&self, most: usize) -> Option<Vec<(u8, u8)>> {
        cover(self.bytes, most)
    }

    /// The same for each byte of the symbol that takes the transition. Also None if that symbol is mostly one of
    /// several characters that must be decoded.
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
    /// A loop whose share lies in this range mostly meets words of a few bytes, which single steps take faster than a
    /// vector. The range is empty unless the automaton has several rules, as a lexer does, or searches without a sharp
    /// filter.
    pub word_loops: Range<f64>,
    /// The character beyond ASCII of each class that has just one.
    pub characters: Vec<Option<char>>,
    pub alphabet: &'t Alphabet,
    ways: Vec<OnceCell<Vec<Way<'t>>>>,
    /// Behind a sharp filter, this marks the states in which a search lands when one match fails and another begins: 1
    /// for the successors of the idle states, 2 for their successors, and 0 for the rest.
    restarts: Vec<u8>,
}

impl<'t> Flow<'t> {
    pub fn new(tdfa: &'t Tdfa, alphabet: &'t Alphabet, front: Front) -> Self {
        let mut restarts = vec![0u8; tdfa.states.len()];
        let idle = tdfa
            .states
            .iter()
            .filter(|state| front == Front::SharpFilter && state.idle)
            .flat_map(|state| &state.transitions);
        idle.filter_map(|transition| transition.target).for_each(|target| restarts[target.index()] = 1);
        for state in (0..restarts.len()).filter(|&state| restarts[state] == 1).collect::<Vec<_>>() {
            for target in tdfa.states[state].transitions.iter().filter_map(|transition| transition.target) {
                restarts[target.index()] += 2 * (restarts[target.index()] == 0) as u8;
            }
        }
        let roams = front != Front::SharpFilter && tdfa.states.iter().any(|state| state.idle);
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

    /// Whether the loop `transition` only restarts a search on the first letter of a literal, as a second `S` does for
    /// `Sherlock`. Input seldom doubles that letter.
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

    /// Whether exactly one class continues the match from `state`, while all others stop or restart the search.
    fn is_inside_literal(&self, state: &State) -> bool {
        let goes_on = |index: &&u16| {
            state.transitions[**index as usize].target.is_some_and(|target| self.restarts[target.index()] == 0)
        };
        state.row.iter().filter(goes_on).count() == 1
    }

    /// The transitions from a state that have a target. None are listed for a start, since it consumes nothing.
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

    /// The transition on which a state loops with no operation and no accept. In an idle state, or where the loop only
    /// restarts the search, it counts only if it is likely. A search that keeps leaving a loop gains nothing from a
    /// vector.
    pub fn looping(&self, id: StateId) -> Option<&Way<'t>> {
        let way = self.ways(id).iter().find(|way| way.target == id && way.transition.is_plain())?;
        (way.share >= LIKELY || !(self.tdfa.states[id.index()].idle || self.stutters(id, way.transition)))
            .then_some(way)
    }

    /// Ranges that extend the state's loop with bytes whose effect the next byte erases, if that gains enough.
    ///
    /// In `.* HTTP` a space leaves the loop, but after it every byte except `H` goes where it would have gone anyway.
    /// After any run of bytes in these ranges, the automaton is in the state to which the last byte alone leads from
    /// `id`. So a vector can pass the whole run, and only that last byte need be taken again.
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
        // The byte that is taken again may be part of a longer character, so the ranges must have the same bytes beyond
        // ASCII as the loop itself.
        let whole = bytes.intersection(allowed).intersection(ByteSet::NOT_ASCII)
            == looping.bytes.intersection(ByteSet::NOT_ASCII);
        cover(bytes.intersection(allowed), most).filter(|_| gain >= 0.02 && whole)
    }

    /// The way that most input takes when it leaves a state.
    pub fn likely(&self, id: StateId) -> Option<&Way<'t>> {
        self.ways(id).iter().find(|way| way.target != id && way.share_of_leaving >= LIKELY)
    }
}
