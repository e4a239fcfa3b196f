//! Closes a lexer's automaton into one that goes from token to token, for batches in its first mode.

use super::{AlphabetTables, ints::little_endian};
use crate::{
    alphabet::{Alphabet, Class},
    tdfa::{StateId, Tdfa},
};
use tdfa_runtime::engine::batch::{AGAIN, Batch};

const MAX_CELLS: usize = 1 << 17;
/// The bytes that start a character beyond ASCII.
const LEADS: std::ops::RangeInclusive<u8> = 0xC0..=0xFF;

/// What a batch can do with the tokens of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handling {
    Skip,
    /// Its start and end are all that is needed.
    Give,
    /// It has tags, or ends before the run does.
    Again,
}

#[derive(Clone, Debug)]
pub struct BatchTables {
    columns: Box<[u8; 1024]>,
    cells: Vec<u8>,
    stand_ins: Vec<u8>,
    start: u16,
    firsts: u8,
    skipped: (u8, u8),
}

/// A state of the automaton, or none after a symbol that starts no token, and whether one symbol led to it.
type Place = (Option<StateId>, bool);

/// The rule of the tokens that end in `state`, if the symbol after them makes no difference.
fn rule(tdfa: &Tdfa, alphabet: &Alphabet, state: Option<StateId>) -> Option<u32> {
    let state = &tdfa.states[state?.index()];
    let transitions = state.row[..alphabet.edge().index()].iter().map(|&index| &state.transitions[index as usize]);
    let mut accepts = transitions.filter(|transition| transition.target.is_none()).map(|transition| transition.accept);
    let first = accepts.next()?;
    first.filter(|_| accepts.all(|other| other == first))
}

/// The places that `start` leads to, with it first, and for each the one that every column leads to. The last
/// column is for the later bytes of a character.
fn close(tdfa: &Tdfa, alphabet: &Alphabet, start: StateId) -> (Vec<Place>, Vec<Vec<usize>>) {
    let key = |(state, first): Place| 2 * state.map_or(0, |state| state.index() + 1) + first as usize;
    let (mut places, mut rows) = (vec![(Some(start), false)], Vec::new());
    // The start has a place to itself, even if a token can come back to it.
    let mut numbers = vec![None; 2 * (tdfa.states.len() + 1)];
    while let Some(&(state, _)) = places.get(rows.len()) {
        let target = |state: Option<StateId>, class| tdfa.states[state?.index()].on(Class::new(class)).target;
        let onward = |class| match target(state, class).filter(|_| !rows.is_empty()) {
            Some(next) => (Some(next), false),
            None => (target(Some(start), class), true),
        };
        let mut row = Vec::new();
        for place in (0..alphabet.edge().index()).map(onward).chain(alphabet.text.then_some((state, false))) {
            row.push(*numbers[key(place)].get_or_insert_with(|| {
                places.push(place);
                places.len() - 1
            }));
        }
        rows.push(row);
    }
    (places, rows)
}

impl BatchTables {
    /// None if tokens depend on what comes before them, or if the table would be too large.
    pub fn new(tdfa: &Tdfa, alphabet: &Alphabet, rules: &[Handling]) -> Option<Self> {
        let [only] = tdfa.states[0].transitions.as_slice() else { return None };
        let fits = tdfa.states.len() * alphabet.count() <= MAX_CELLS && alphabet.wide.len() <= LEADS.len();
        let start = only.target.filter(|_| fits && tdfa.lookahead && rules.len() < AGAIN as usize)?;
        let (places, rows) = close(tdfa, alphabet, start);
        let ending: Vec<_> = places.iter().map(|place| rule(tdfa, alphabet, place.0)).collect();
        let handling = |place: usize| match ending[place] {
            // No token comes before the first.
            _ if place == 0 => Handling::Skip,
            Some(rule) => rules[rule as usize],
            None => Handling::Again,
        };
        let rank = |place: usize| match (places[place].1, handling(place) == Handling::Skip) {
            (true, skipped) => skipped as u8,
            (false, skipped) => 3 - skipped as u8,
        };
        let (mut order, mut numbers) = (Vec::from_iter(0..places.len()), vec![0; places.len()]);
        order.sort_by_key(|&place| rank(place));
        (0..).zip(&order).for_each(|(number, &place)| numbers[place] = number);
        let [plain, firsts, marked] = [1, 2, 3].map(|limit| order.partition_point(|&place| rank(place) < limit));
        if marked > u8::MAX.into() || places.len() > i16::MAX as usize {
            return None;
        }

        let given = |&place: &usize| ending[place].filter(|_| handling(place) == Handling::Give);
        let mut cells: Vec<u32> = order.iter().map(|place| given(place).unwrap_or(AGAIN.into())).collect();
        for column in 0..rows[0].len() {
            cells.extend(order.iter().map(|&place| numbers[rows[place][column]]));
        }
        let mut classes = alphabet.first_classes(if alphabet.text { 0x80 } else { 0x100 });
        if alphabet.text {
            classes.resize(*LEADS.start() as usize, alphabet.edge());
            classes.extend(alphabet.wide.iter().cycle().take(LEADS.len()));
        }
        let columns: Vec<u32> = classes.iter().map(|class| (1 + class.0) * places.len() as u32).collect();
        let mut stand_ins = vec![0; if alphabet.wide.len() > 1 { alphabet.count() } else { 0 }];
        for (class, lead) in alphabet.wide.iter().zip(LEADS).filter(|_| alphabet.wide.len() > 1) {
            stand_ins[class.index()] = lead;
        }
        Some(Self {
            columns: little_endian(&columns, 4).try_into().ok()?,
            cells: little_endian(&cells, 2),
            stand_ins,
            start: numbers[0] as u16,
            firsts: firsts as u8,
            skipped: (plain as u8, marked as u8 - 1),
        })
    }

    pub fn view<'t>(&'t self, alphabet: &'t AlphabetTables) -> Batch<'t> {
        let Self { ref columns, ref cells, ref stand_ins, start, firsts, skipped } = *self;
        Batch { alphabet: alphabet.view(), columns, cells, stand_ins, start, firsts, skipped }
    }

    pub fn bytes(&self) -> usize {
        self.columns.len() + self.cells.len() + self.stand_ins.len()
    }
}
