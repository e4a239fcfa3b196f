//! Lays an automaton out as structured control flow, for the code engine.
//!
//! Only the likeliest states become code, since rustc's time grows faster than their number. The
//! others stay in the tables, as do states whose branches a processor could not predict. Code that
//! reaches such a state hands the rest of the attempt to the interpreter.

mod select;
mod structure;

pub use structure::{Block, Jump, Looping, Structure};

use super::accelerate::{self, Pace};
use crate::{
    alphabet::Alphabet,
    support::ByteSet,
    tdfa::{StateId, Tdfa, Transition},
};
use tdfa_runtime::engine::accelerate::RUN_BYTES;

const MAX_SKIP_RANGES: usize = 6;

/// What one state does, in order.
#[derive(Clone, Debug)]
pub struct Step<'t> {
    /// The ranges of bytes to pass over.
    pub skip: Option<Vec<(u8, u8)>>,
    /// A run to try, and the state after it.
    pub run: Option<([u8; RUN_BYTES], StateId)>,
    pub at_end: &'t Transition,
    /// Together they cover all bytes, likeliest first. With no transition, the tables take over.
    pub arms: Vec<(ByteSet, Option<&'t Transition>)>,
}

pub struct Plan<'t> {
    /// For each state, nothing if it stays in the tables.
    pub steps: Vec<Option<Step<'t>>>,
    pub structure: Structure,
}

fn arms<'t>(tdfa: &'t Tdfa, id: StateId, alphabet: &Alphabet) -> Vec<(ByteSet, Option<&'t Transition>)> {
    let state = &tdfa.states[id.index()];
    let mut arms: Vec<_> =
        accelerate::bytes(state, alphabet).into_iter().zip(state.transitions.iter().map(Some)).collect();
    match accelerate::undecoded(tdfa, id, alphabet) {
        Some(index) => arms[index].0 = arms[index].0.union(ByteSet::NOT_ASCII),
        None if alphabet.text => arms.push((ByteSet::NOT_ASCII, None)),
        None => {}
    }
    arms.retain(|arm| !arm.0.is_empty());
    // Input mostly matches, so the ways on come before the ways out, whatever their size.
    let rank = |arm: &(ByteSet, Option<&Transition>)| match arm.1 {
        Some(Transition { target: Some(_), .. }) => (0, (select::weight(arm.0) * -1e4) as i32),
        None => (1, 0),
        Some(_) => (2, arm.0.count() as i32),
    };
    arms.sort_by_cached_key(rank);
    arms
}

pub fn plan<'t>(tdfa: &'t Tdfa, alphabet: &Alphabet, accelerate: bool) -> Plan<'t> {
    let step = |id: StateId| Step {
        skip: None,
        run: None,
        at_end: tdfa.states[id.index()].on(alphabet.edge()),
        arms: arms(tdfa, id, alphabet),
    };
    let mut steps = select::select(tdfa, step);
    if accelerate {
        add_accelerators(tdfa, alphabet, &mut steps);
    }
    let successors = |step: &Option<Step>| {
        let Some(step) = step else { return Vec::new() };
        let transitions = step.arms.iter().filter_map(|arm| arm.1).chain([step.at_end]);
        let targets = transitions.filter_map(|transition| transition.target).chain(step.run.map(|run| run.1));
        targets.map(StateId::index).filter(|&target| steps[target].is_some()).collect()
    };
    let structure = Structure::new(&steps.iter().map(successors).collect::<Vec<_>>(), tdfa.modes);
    Plan { steps, structure }
}

fn add_accelerators(tdfa: &Tdfa, alphabet: &Alphabet, steps: &mut [Option<Step>]) {
    for (index, step) in steps.iter_mut().enumerate() {
        if let Some(step) = step
            && let Pace::Long(ranges) = accelerate::pace(tdfa, StateId::new(index), alphabet, MAX_SKIP_RANGES)
        {
            step.skip = Some(ranges);
        }
    }
    for (head, run) in accelerate::runs(tdfa, alphabet) {
        if let Some(step) = &mut steps[head.index()] {
            step.run = Some((accelerate::run_record(&run, 0), run[run.len() - 1].target));
        }
    }
}
