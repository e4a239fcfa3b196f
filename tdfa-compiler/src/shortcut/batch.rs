//! Writes the [automaton](tdfa_format::batch) by which a lexer finds a batch of tokens at a time, in its first mode.
//!
//! A lexer's DFA stops at the end of each token, and the processor cannot predict where that is. So this *closes* the
//! DFA into one that never stops. With the rules `[a-z]+` and `[0-9]+`, the state after a letter has no transition on a
//! digit. Here it gets one, to a copy of the state that a digit leads to from the start. The copy is marked as the
//! first of a token.

use crate::{
    alphabet::{Alphabet, Class},
    layout::{accelerate, bytes},
    program::Program,
    request::{Request, Rule},
    support::{ByteSet, Table, little_endian},
    tdfa::{StateId, Tdfa},
};
use tdfa_format::{
    batch::{AGAIN, BatchTables, LOST},
    lanes::Nibbles,
};

const MAX_CELLS: usize = 1 << 17;
/// A loop on more bytes of ASCII than this is like that of a string.
const BROAD: u32 = 80;
/// The bytes that start a character beyond ASCII.
const LEADS: std::ops::RangeInclusive<u8> = 0xC0..=0xFF;

/// What a batch can do with the tokens of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Handling {
    Skip,
    /// Its start and end are all that is needed.
    Give,
    /// It has tags, or ends before the run does.
    Again,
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

/// Whether a run that stops in `state` has no match that ends there.
fn is_lost(tdfa: &Tdfa, state: Option<StateId>) -> bool {
    let stops = |state: StateId| tdfa.states[state.index()].transitions.iter().filter(|way| way.target.is_none());
    state.is_none_or(|state| stops(state).all(|transition| transition.accept.is_none()))
}

/// The state that one symbol leads to and that loops on most others, as the inside of a string does.
fn haven(tdfa: &Tdfa, alphabet: &Alphabet, start: StateId) -> Option<StateId> {
    let loops = |&id: &StateId| {
        let state = &tdfa.states[id.index()];
        let mut ways = bytes::by_transition(state, alphabet).into_iter().zip(&state.transitions);
        is_lost(tdfa, Some(id))
            && ways.any(|(bytes, way)| way.target == Some(id) && bytes.intersection(ByteSet::ASCII).count() > BROAD)
    };
    tdfa.states[start.index()].transitions.iter().filter_map(|transition| transition.target).find(loops)
}

/// The places that `start` leads to, with it first, and for each the one that every column leads to. The last
/// column is for the later bytes of a character.
fn close(tdfa: &Tdfa, alphabet: &Alphabet, start: StateId) -> (Vec<Place>, Vec<Vec<usize>>) {
    let key = |(state, first): Place| 2 * state.map_or(0, |state| state.index() + 1) + first as usize;
    let (mut places, mut rows, haven) = (vec![(Some(start), false)], Vec::new(), haven(tdfa, alphabet, start));
    // The start has a place to itself, even if a token can come back to it.
    let mut numbers = vec![None; 2 * (tdfa.states.len() + 1)];
    while let Some(&(state, _)) = places.get(rows.len()) {
        let target = |state: Option<StateId>, class| tdfa.states[state?.index()].on(Class::new(class)).target;
        let haven = haven.filter(|_| !rows.is_empty() && is_lost(tdfa, state));
        let onward = |class| match target(state, class).filter(|_| !rows.is_empty()) {
            Some(next) => (Some(next), false),
            None => (target(haven, class).or(target(Some(start), class)), true),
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

/// The class whose column each of the [`LEADS`] has, and those of them that are mixed. Each class has one.
fn leads(alphabet: &Alphabet) -> (Vec<Class>, ByteSet) {
    let mut own = vec![None; LEADS.len()];
    for &class in &alphabet.wide {
        let seconds = accelerate::second_bytes(&alphabet.ranges(|other| other == class));
        own.iter_mut().zip(seconds).filter(|lead| lead.1 == u64::MAX).for_each(|lead| *lead.0 = Some(class));
    }
    if own.iter().filter(|class| class.is_none()).count() < alphabet.wide.len() {
        own.fill(None);
    }
    let (mut mixed, mut spare) = (ByteSet::EMPTY, alphabet.wide.iter().copied().cycle());
    LEADS.zip(&own).filter(|lead| lead.1.is_none()).for_each(|lead| mixed.insert(lead.0));
    (own.into_iter().filter_map(|class| class.or_else(|| spare.next())).collect(), mixed)
}

/// None if tokens depend on what comes before them, or if the table would be too large.
pub fn write(request: &Request, program: &Program) -> Option<BatchTables<Table>> {
    let (automaton, alphabet) = (program.captures(), &program.alphabet);
    let tdfa = automaton.tdfa.as_ref().filter(|_| automaton.contexts().is_none())?;
    let handling = |(index, rule): (usize, &Rule)| match () {
        () if rule.followed_by.is_some() || program.overhangs[index] => Handling::Again,
        () if rule.silent => Handling::Skip,
        () if automaton.tnfa.rules.of(index).count() > 0 => Handling::Again,
        () => Handling::Give,
    };
    let rules: Vec<Handling> = request.rules.iter().enumerate().map(handling).collect();
    let [only] = tdfa.states[0].transitions.as_slice() else { return None };
    let fits = tdfa.states.len() * alphabet.count() <= MAX_CELLS && alphabet.wide.len() <= LEADS.len();
    let start = only.target.filter(|_| fits && tdfa.lookahead && rules.len() < LOST as usize)?;
    let (places, rows) = close(tdfa, alphabet, start);
    let ending: Vec<_> = places.iter().map(|place| rule(tdfa, alphabet, place.0)).collect();
    // The start ends no token. As it counts as skipped, that range is never empty.
    let is_skipped =
        |place: usize| place == 0 || ending[place].is_some_and(|rule| rules[rule as usize] == Handling::Skip);
    let rank = |place: usize| if places[place].1 { is_skipped(place) as u8 } else { 3 - is_skipped(place) as u8 };
    let (mut order, mut numbers) = ((0..places.len()).collect::<Vec<_>>(), vec![0; places.len()]);
    order.sort_by_cached_key(|&place| u64::from(rank(place)));
    (0..).zip(&order).for_each(|(number, &place)| numbers[place] = number);
    let [plain, firsts, marked] = [1, 2, 3].map(|limit| order.partition_point(|&place| rank(place) < limit));
    if marked > u8::MAX.into() || places.len() > i16::MAX as usize {
        return None;
    }

    let given = |&place: &usize| match ending[place] {
        Some(rule) if rules[rule as usize] == Handling::Give => rule,
        None if is_lost(tdfa, places[place].0) => LOST.into(),
        _ => AGAIN.into(),
    };
    let mut cells: Vec<u32> = order.iter().map(given).collect();
    for column in 0..rows[0].len() {
        cells.extend(order.iter().map(|&place| numbers[rows[place][column]]));
    }
    let mut classes = alphabet.first_classes(if alphabet.text { 0x80 } else { 0x100 });
    let (mut mixed, mut stand_ins) = (Nibbles::default(), Vec::new());
    if alphabet.text {
        let (leads, bytes) = leads(alphabet);
        if alphabet.wide.len() > 1 {
            stand_ins.resize(alphabet.count(), 0);
            leads.iter().zip(LEADS).for_each(|(class, lead)| stand_ins[class.index()] = lead);
            mixed = accelerate::narrow(bytes).0;
        }
        classes.resize(*LEADS.start() as usize, alphabet.edge());
        classes.extend(leads);
    }
    let columns: Vec<u32> = classes.iter().map(|class| (1 + class.0) * places.len() as u32).collect();
    Some(BatchTables {
        columns: Table::aligned(little_endian(&columns, 4)),
        cells: Table::aligned(little_endian(&cells, 2)),
        mixed,
        stand_ins: stand_ins.into(),
        start: numbers[0] as u16,
        firsts: firsts as u8,
        skipped: [plain as u8, marked as u8 - 1],
    })
}
