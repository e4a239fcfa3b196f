//! Lays an automaton out as structured control flow, for the code engine.
//!
//! Each step through a table waits for the load before it. In code, the state is the program counter, and the processor
//! can predict its way ahead. For `^[0-9]+,`, the state after the first digit becomes a loop with three *arms*,
//! likeliest first: a digit continues the loop, a comma leaves it for the next state, and anything else stops.
//!
//! Only the likeliest states become code, since rustc's time grows faster than their number. The others stay in the
//! tables, as do states whose branches a processor could not predict. Code that reaches such a state hands the rest of
//! the attempt to the table interpreter.

mod select;
mod structure;

pub use select::most_size;
pub use structure::{Block, Jump, Looping, Structure};

use crate::{
    alphabet::{Alphabet, Class},
    layout::{
        accelerate::{self, WideAccelerators},
        bytes,
        flow::{Flow, Front},
    },
    support::ByteSet,
    tdfa::{State, StateId, Tdfa, Transition},
};
use tdfa_format::segment::{self, LANES, View};

const MAX_SKIP_RANGES: usize = 6;
/// A set whose range tests take more instructions than this is looked up in nibble tables instead.
const MAX_COMPARES: usize = 4;
/// A shorter fixed sequence is tested as quickly byte by byte as by a vector.
const MIN_RUN: usize = 6;

/// How an accelerated state scans over the bytes that it loops on: the arguments of the runtime's `Accelerator::skip`.
#[derive(Clone, Debug)]
pub struct Acceleration {
    pub stops: Vec<(u8, u8)>,
    pub tables: Vec<u8>,
    /// If present, the scan runs only when the next byte is in this set. A loop after a delimiter is often empty, and
    /// testing one byte then saves the latency of the vector.
    pub guard: Option<ByteSet>,
    /// Whether the scan passes every byte that the state loops on, so that the loop needs no arm.
    is_exact: bool,
    /// Whether the scan also runs through states that depend only on the last byte read, as in `.* HTTP`. It then gives
    /// its last byte back, from which an ordinary arm finds the right state. The guard ensures that there is a byte to
    /// give back.
    pub retreats: bool,
}

/// What a state does with a character beyond ASCII that must be decoded.
#[derive(Clone, Debug, Default)]
pub struct Decoding<'t> {
    /// A character that has a transition of its own, and whose bytes are compared first.
    pub spelled: Option<(char, &'t Transition)>,
    /// The classes of the other characters, grouped by transition. The transitions that stop come last.
    pub arms: Vec<(Vec<Class>, &'t Transition)>,
    /// The tables for `Accelerator::skip_wide`.
    pub acceleration: Option<Vec<u8>>,
}

/// What one state does, in order.
#[derive(Clone, Debug)]
pub struct StateCode<'t> {
    pub acceleration: Option<Acceleration>,
    /// A fixed sequence to try with one vector test: its segment record, its length, and the state after it.
    pub run: Option<(View, usize, StateId)>,
    pub at_end: &'t Transition,
    /// The branches on the next byte, likeliest first. They cover all bytes, except those that an exact scan has
    /// passed. An arm with no transition goes to `decoding`.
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
    // Input mostly matches, so the transitions that continue are tested before those that stop, however few bytes they
    // have.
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
    Decoding { spelled: character.map(|character| (character, arms.remove(0).1)), arms, acceleration: None }
}

/// `dense` says that the tables are dense and not packed, and only then does the code get accelerated states. With
/// `idles`, the code returns to a filter when it reaches an idle state.
pub fn write<'t>(tdfa: &'t Tdfa, alphabet: &Alphabet, dense: bool, idles: bool) -> Code<'t> {
    let flow = Flow::new(tdfa, alphabet, Front::Nothing);
    let chosen = select::select(&flow);
    let step = |id: StateId| {
        // Packed tables decode every character, so code may hand over to them only between characters.
        let (state, arms) =
            (&tdfa.states[id.index()], arms(tdfa, id, alphabet, |target| dense || chosen[target.index()]));
        let decodes = arms.iter().any(|arm| arm.1.is_none());
        let decoding = if decodes { decoding(state, alphabet, &flow.characters) } else { Decoding::default() };
        StateCode { acceleration: None, run: None, at_end: state.on(alphabet.edge()), arms, decoding }
    };
    let mut steps: Vec<_> =
        chosen.iter().enumerate().map(|(index, chosen)| chosen.then(|| step(StateId::new(index)))).collect();
    if dense {
        add_accelerators(&flow, alphabet, idles, &mut steps);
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

/// The acceleration of a state, if it is worth having. `entered_by` has the bytes on which code enters the state. A
/// loop on digits or another small set gets none, because predicted compares beat the latency of a vector.
fn acceleration(flow: &Flow, id: StateId, entered_by: ByteSet) -> Option<Acceleration> {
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

fn add_accelerators(flow: &Flow, alphabet: &Alphabet, idles: bool, steps: &mut [Option<StateCode>]) {
    let (mut inside_run, mut wide) = (vec![false; steps.len()], WideAccelerators::default());
    let mut entered_by = vec![ByteSet::EMPTY; steps.len()];
    for (bytes, transition) in steps.iter().flatten().flat_map(|step| &step.arms) {
        if let Some(target) = transition.and_then(|transition| transition.target) {
            entered_by[target.index()] = entered_by[target.index()].union(*bytes);
        }
    }
    for (index, step) in steps.iter_mut().enumerate() {
        let (Some(step), id) = (step, StateId::new(index)) else { continue };
        step.acceleration =
            acceleration(flow, id, entered_by[index]).filter(|_| !(idles && flow.tdfa.states[index].idle));
        if step.acceleration.as_ref().is_some_and(|acceleration| acceleration.is_exact) && step.arms.len() > 1 {
            step.arms
                .retain(|arm| !arm.1.is_some_and(|transition| transition.target == Some(id) && transition.is_plain()));
        }
        step.decoding.acceleration = wide.looping(flow.tdfa, alphabet, id);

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
