//! Lays an automaton out as structured control flow, for the code engine.
//!
//! Only the likeliest states become code, since rustc's time grows faster than their number. The
//! others stay in the tables, as do states whose branches a processor could not predict. Code that
//! reaches such a state hands the rest of the attempt to the interpreter.

mod select;
mod structure;

pub use select::most_size;
pub use structure::{Block, Jump, Looping, Structure};

use crate::{
    alphabet::{Alphabet, Class},
    layout::{
        accelerate::{self, WideAccelerators},
        bytes,
        flow::{Flow, Watch},
    },
    support::ByteSet,
    tdfa::{State, StateId, Tdfa, Transition},
};
use tdfa_format::segment::{self, LANES, View};

const MAX_SKIP_RANGES: usize = 6;
/// A set whose compares take more instructions than this is looked up by nibbles.
const MAX_COMPARES: usize = 4;
/// A shorter run is no faster than its compares.
const MIN_RUN: usize = 6;

/// The arguments of `Accelerator::skip`.
#[derive(Clone, Debug)]
pub struct Acceleration {
    pub stops: Vec<(u8, u8)>,
    pub tables: Vec<u8>,
    /// The bytes of which one must come first. A loop that starts after a delimiter is often empty, and a test of one byte
    /// then saves the vector's latency.
    pub guard: Option<ByteSet>,
    /// Whether it passes all bytes that the state loops on, so that no arm need take them.
    is_exact: bool,
    /// Whether its last byte is given back, as it also passes states that differ only in the byte before. It then has
    /// a guard, and passes at least that byte.
    pub retreats: bool,
}

/// What a state does with a character beyond ASCII that must be decoded.
#[derive(Clone, Debug, Default)]
pub struct Decoding<'t> {
    /// A character that has a transition of its own, and whose bytes are compared first.
    pub spelled: Option<(char, &'t Transition)>,
    /// The classes of the others, by transition, with the ways out last.
    pub arms: Vec<(Vec<Class>, &'t Transition)>,
    /// The tables for `Accelerator::skip_wide`.
    pub skip: Option<Vec<u8>>,
}

/// What one state does, in order.
#[derive(Clone, Debug)]
pub struct StateCode<'t> {
    pub skip: Option<Acceleration>,
    /// A fixed run to try: its record, its length, and the state after it.
    pub run: Option<(View, usize, StateId)>,
    pub at_end: &'t Transition,
    /// Together they cover all bytes, likeliest first. With no transition, the `decoding` has it.
    pub arms: Vec<(ByteSet, Option<&'t Transition>)>,
    pub decoding: Decoding<'t>,
}

pub struct Code<'t> {
    /// For each state, nothing if it stays in the tables.
    pub steps: Vec<Option<StateCode<'t>>>,
    pub structure: Structure,
}

/// `takes_parts` says whether a state can be entered in the middle of a character.
fn arms<'t>(
    tdfa: &'t Tdfa,
    id: StateId,
    alphabet: &Alphabet,
    takes_parts: impl Fn(StateId) -> bool,
) -> Vec<(ByteSet, Option<&'t Transition>)> {
    let state = &tdfa.states[id.index()];
    let mut arms: Vec<_> =
        bytes::by_transition(state, alphabet).into_iter().zip(state.transitions.iter().map(Some)).collect();
    match bytes::undecoded(tdfa, id, alphabet).filter(|&index| state.transitions[index].target.is_none_or(&takes_parts))
    {
        Some(index) => arms[index].0 = arms[index].0.union(ByteSet::NOT_ASCII),
        None if alphabet.text => arms.push((ByteSet::NOT_ASCII, None)),
        None => {}
    }
    arms.retain(|arm| !arm.0.is_empty());
    // Input mostly matches, so the ways on come before the ways out, whatever their size.
    let rank = |arm: &(ByteSet, Option<&Transition>)| match arm.1 {
        Some(Transition { target: Some(_), .. }) => (0, (arm.0.frequency() * -1e4) as i32),
        None => (1, 0),
        Some(_) => (2, arm.0.count() as i32),
    };
    arms.sort_by_key(rank);
    arms
}

fn decoding<'t>(state: &'t State, alphabet: &Alphabet, characters: &[Option<char>]) -> Decoding<'t> {
    let mut arms: Vec<_> = state.transitions.iter().map(|transition| (Vec::new(), transition)).collect();
    alphabet.wide.iter().for_each(|&class| arms[state.row[class.index()] as usize].0.push(class));
    arms.retain(|arm| !arm.0.is_empty());
    arms.sort_by_key(|arm| (arm.1.target.is_none(), arm.0.len()));
    let character = match arms.as_slice() {
        [(classes, _), _, ..] if classes.len() == 1 => characters[classes[0].index()],
        _ => None,
    };
    Decoding { spelled: character.map(|character| (character, arms.remove(0).1)), arms, skip: None }
}

/// `dense` is the format of the tables; code gets accelerators where they do. With `watched`, a
/// filter wants to hear of idle states.
pub fn write<'t>(tdfa: &'t Tdfa, alphabet: &Alphabet, dense: bool, watched: bool) -> Code<'t> {
    let flow = Flow::new(tdfa, alphabet, Watch::Nothing);
    let chosen = select::select(&flow);
    let step = |id: StateId| {
        // Packed tables decode every character, so they must be handed whole ones.
        let (state, arms) =
            (&tdfa.states[id.index()], arms(tdfa, id, alphabet, |target| dense || chosen[target.index()]));
        let decodes = arms.iter().any(|arm| arm.1.is_none());
        let decoding = if decodes { decoding(state, alphabet, &flow.characters) } else { Decoding::default() };
        StateCode { skip: None, run: None, at_end: state.on(alphabet.edge()), arms, decoding }
    };
    let mut steps: Vec<_> =
        chosen.iter().enumerate().map(|(index, chosen)| chosen.then(|| step(StateId::new(index)))).collect();
    if dense {
        add_accelerators(&flow, alphabet, watched, &mut steps);
    }
    let successors = |step: &Option<StateCode>| {
        let Some(step) = step else { return Vec::new() };
        let wide = step.decoding.spelled.iter().map(|arm| arm.1).chain(step.decoding.arms.iter().map(|arm| arm.1));
        let transitions = step.arms.iter().filter_map(|arm| arm.1).chain(wide).chain([step.at_end]);
        let targets = transitions.filter_map(|transition| transition.target).chain(step.run.as_ref().map(|run| run.2));
        targets.map(StateId::index).filter(|&target| steps[target].is_some()).collect()
    };
    let structure = Structure::new(&steps.iter().map(successors).collect::<Vec<_>>(), tdfa.modes);
    Code { steps, structure }
}

/// The skip of a state that is `entered_by` these bytes. Over digits and other small sets, predicted compares beat
/// a vector's latency.
fn skip(flow: &Flow, id: StateId, entered_by: ByteSet) -> Option<Acceleration> {
    let way = flow.looping(id).filter(|way| way.share >= 0.6 && way.bytes.count() > 24)?;
    let wider = flow.forgetting(id, MAX_SKIP_RANGES);
    let bytes = wider.as_ref().map_or(way.bytes, |ranges| ByteSet::from_ranges(ranges));
    let ranges = wider.clone().or_else(|| way.ranges(MAX_SKIP_RANGES))?;
    let passed = ByteSet::from_ranges(&ranges);
    let stops = passed.complement().best_ranges(usize::MAX);
    let is_looked_up = stops.iter().map(|stop| 1 + (stop.0 != stop.1) as usize).sum::<usize>() > MAX_COMPARES;
    let (tables, looked_up) = accelerate::narrow(bytes);
    Some(Acceleration {
        tables: if is_looked_up { tables.concat() } else { Vec::new() },
        stops,
        guard: Some(if wider.is_some() && is_looked_up { passed.intersection(looked_up) } else { bytes })
            .filter(|bytes| wider.is_some() || bytes.union(entered_by) != *bytes),
        is_exact: wider.is_none() && passed == bytes && (!is_looked_up || looked_up == bytes),
        retreats: wider.is_some(),
    })
}

fn add_accelerators(flow: &Flow, alphabet: &Alphabet, watched: bool, steps: &mut [Option<StateCode>]) {
    let (mut inside_run, mut wide) = (vec![false; steps.len()], WideAccelerators::default());
    let mut entered_by = vec![ByteSet::EMPTY; steps.len()];
    for (bytes, transition) in steps.iter().flatten().flat_map(|step| &step.arms) {
        if let Some(target) = transition.and_then(|transition| transition.target) {
            entered_by[target.index()] = entered_by[target.index()].union(*bytes);
        }
    }
    for (index, step) in steps.iter_mut().enumerate() {
        let (Some(step), id) = (step, StateId::new(index)) else { continue };
        step.skip = skip(flow, id, entered_by[index]).filter(|_| !(watched && flow.tdfa.states[index].idle));
        if step.skip.as_ref().is_some_and(|skip| skip.is_exact) && step.arms.len() > 1 {
            step.arms
                .retain(|arm| !arm.1.is_some_and(|transition| transition.target == Some(id) && transition.is_plain()));
        }
        step.decoding.skip = wide.looping(flow.tdfa, alphabet, id);

        let link = |state: StateId| {
            flow.likely(state).filter(|way| way.share == 1.0 && way.transition.is_plain() && way.ranges(2).is_some())
        };
        let run: Vec<_> = std::iter::successors(link(id), |way| link(way.target)).take(LANES).collect();
        if let Some((last, inside)) = run.split_last().filter(|_| run.len() >= MIN_RUN && !inside_run[index]) {
            inside.iter().for_each(|way| inside_run[way.target.index()] = true);
            let lanes: Vec<_> = run.iter().filter_map(|way| way.ranges(2)).collect();
            step.run = Some((segment::run(0, &lanes), run.len(), last.target));
        }
    }
}
