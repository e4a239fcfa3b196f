//! Lays an automaton out as structured control flow, for the code engine.
//!
//! Only the likeliest states become code, since rustc's time grows faster than their number. The
//! others stay in the tables, as do states whose branches a processor could not predict. Code that
//! reaches such a state hands the rest of the attempt to the interpreter.

mod select;
mod structure;

pub use structure::{Block, Jump, Looping, Structure};

use super::{
    flow::{self, Flow, Watch},
    segments,
};
use crate::{
    alphabet::Alphabet,
    support::ByteSet,
    tdfa::{StateId, Tdfa, Transition},
};
use tdfa_runtime::engine::accelerate::{Header, LANES, SEGMENT_BYTES};

const MAX_SKIP_RANGES: usize = 6;
/// A shorter run is no faster than its compares.
const MIN_RUN: usize = 6;

/// What comes before a skip.
#[derive(Clone, Copy, Debug)]
pub enum Guard {
    None,
    /// A loop that starts after a delimiter is often empty, and a test of one byte then saves the
    /// vector's latency.
    FirstByte,
}

/// What one state does, in order.
#[derive(Clone, Debug)]
pub struct Step<'t> {
    /// The ranges of bytes to pass over.
    pub skip: Option<(Vec<(u8, u8)>, Guard)>,
    /// A fixed run to try: its record, its length, and the state after it.
    pub run: Option<(Vec<u8>, usize, StateId)>,
    pub at_end: &'t Transition,
    /// Together they cover all bytes, likeliest first. With no transition, the tables take over.
    pub arms: Vec<(ByteSet, Option<&'t Transition>)>,
}

pub struct Plan<'t> {
    /// For each state, nothing if it stays in the tables.
    pub steps: Vec<Option<Step<'t>>>,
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
    let mut arms: Vec<_> = flow::bytes(state, alphabet).into_iter().zip(state.transitions.iter().map(Some)).collect();
    match flow::undecoded(tdfa, id, alphabet).filter(|&index| state.transitions[index].target.is_none_or(&takes_parts))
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
    arms.sort_by_cached_key(rank);
    arms
}

/// `dense` is the format of the tables; code gets accelerators where they do. With `watched`, a
/// filter wants to hear of idle states.
pub fn plan<'t>(tdfa: &'t Tdfa, alphabet: &Alphabet, dense: bool, watched: bool) -> Plan<'t> {
    let flow = Flow::new(tdfa, alphabet, Watch::Nothing);
    let chosen = select::select(&flow);
    let step = |id: StateId| Step {
        skip: None,
        run: None,
        at_end: tdfa.states[id.index()].on(alphabet.edge()),
        // Packed tables decode every character, so they must be handed whole ones.
        arms: arms(tdfa, id, alphabet, |target| dense || chosen[target.index()]),
    };
    let mut steps: Vec<_> =
        chosen.iter().enumerate().map(|(index, chosen)| chosen.then(|| step(StateId::new(index)))).collect();
    if dense {
        add_accelerators(&flow, watched, &mut steps);
    }
    let successors = |step: &Option<Step>| {
        let Some(step) = step else { return Vec::new() };
        let transitions = step.arms.iter().filter_map(|arm| arm.1).chain([step.at_end]);
        let targets = transitions.filter_map(|transition| transition.target).chain(step.run.as_ref().map(|run| run.2));
        targets.map(StateId::index).filter(|&target| steps[target].is_some()).collect()
    };
    let structure = Structure::new(&steps.iter().map(successors).collect::<Vec<_>>(), tdfa.modes);
    Plan { steps, structure }
}

fn add_accelerators(flow: &Flow, watched: bool, steps: &mut [Option<Step>]) {
    let mut inside_run = vec![false; steps.len()];
    let mut entered_by = vec![ByteSet::EMPTY; steps.len()];
    for (bytes, transition) in steps.iter().flatten().flat_map(|step| &step.arms) {
        if let Some(target) = transition.and_then(|transition| transition.target) {
            entered_by[target.index()] = entered_by[target.index()].union(*bytes);
        }
    }
    for (index, step) in steps.iter_mut().enumerate() {
        let (Some(step), id) = (step, StateId::new(index)) else { continue };
        // Over digits and other small sets, predicted compares beat a vector's latency.
        let long = flow.looping(id).filter(|way| way.share >= 0.6 && way.bytes.count() > 24);
        step.skip = long.filter(|_| !(watched && flow.tdfa.states[index].idle)).and_then(|way| {
            let guard = if way.bytes.union(entered_by[index]) == way.bytes { Guard::None } else { Guard::FirstByte };
            Some((way.ranges(MAX_SKIP_RANGES)?, guard))
        });

        let link = |state: StateId| {
            flow.likely(state).filter(|way| way.share == 1.0 && way.transition.is_plain() && way.ranges(2).is_some())
        };
        let run: Vec<_> = std::iter::successors(link(id), |way| link(way.target)).take(LANES).collect();
        if let Some((last, inside)) = run.split_last().filter(|_| run.len() >= MIN_RUN && !inside_run[index]) {
            inside.iter().for_each(|way| inside_run[way.target.index()] = true);
            let lanes: Vec<_> = run.iter().filter_map(|way| way.ranges(2)).collect();
            let mut record = segments::record(Header { length: run.len(), ..Header::default() }, &lanes);
            record.resize(SEGMENT_BYTES, 0);
            step.run = Some((record, run.len(), last.target));
        }
    }
}
