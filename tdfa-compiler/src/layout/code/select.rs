//! Chooses the states that become code.

use super::Step;
use crate::{
    support::ByteSet,
    tdfa::{StateId, Tdfa},
};
use std::collections::BinaryHeap;

/// The most arms and operations in the code of one automaton. `docs/performance.md` has the build
/// times that this keeps to.
const MAX_SIZE: usize = 700;
/// A state that guesses wrong this often is unpredictable.
const MISSES: f64 = 0.2;

/// How often `bytes` occur, where the pattern expects them at all.
pub fn weight(bytes: ByteSet) -> f64 {
    bytes.intersection(ByteSet::ASCII).frequency().max(1e-4)
}

/// Each state that `step` can go on to, with its share of the input that does go on.
fn shares(step: &Step) -> Vec<(StateId, f64)> {
    let onward: Vec<_> = step.arms.iter().filter_map(|arm| Some((arm.1?.target?, weight(arm.0)))).collect();
    let total: f64 = onward.iter().map(|arm| arm.1).sum();
    onward.into_iter().map(|(target, weight)| (target, weight / total)).collect()
}

fn is_erratic(id: StateId, step: &Step) -> bool {
    let shares = shares(step);
    !shares.is_empty() && shares.iter().all(|&(target, share)| target != id && share <= 1.0 - MISSES)
}

/// Gives each chosen state its step. A lone erratic state, such as a lexer's first, costs one
/// wrong guess and is chosen; one that mostly leads to others starts a stretch in which
/// branch-free table steps are faster.
pub fn select<'t>(tdfa: &'t Tdfa, step: impl Fn(StateId) -> Step<'t>) -> Vec<Option<Step<'t>>> {
    let (mut steps, mut seen, mut size) = (vec![None; tdfa.states.len()], vec![false; tdfa.states.len()], 0);
    // The bits of a positive float order as the float does.
    let mut queue: BinaryHeap<(u64, StateId)> =
        (0..tdfa.modes).map(|mode| (f64::INFINITY.to_bits(), StateId::new(mode))).collect();
    while let Some((likelihood, id)) = queue.pop() {
        let is_start = id.index() < tdfa.modes;
        if std::mem::replace(&mut seen[id.index()], true) || (size >= MAX_SIZE && !is_start) {
            continue;
        }
        let made = step(id);
        let mut shares = shares(&made);
        if is_start {
            shares = tdfa.states[id.index()]
                .transitions
                .iter()
                .filter_map(|transition| Some((transition.target?, 1.0)))
                .collect();
        } else if is_erratic(id, &made)
            && shares.iter().filter(|arm| is_erratic(arm.0, &step(arm.0))).map(|arm| arm.1).sum::<f64>() > 0.5
        {
            continue;
        }
        shares.retain(|arm| arm.0 != id);
        let total: f64 = if is_start { 1.0 } else { shares.iter().map(|arm| arm.1).sum() };
        let likelihood = f64::from_bits(likelihood).min(1.0);
        queue.extend(shares.iter().map(|&(target, share)| ((likelihood * share / total).to_bits(), target)));
        size +=
            made.arms.iter().map(|arm| 1 + arm.1.map_or(0, |transition| transition.operations.len())).sum::<usize>();
        steps[id.index()] = Some(made);
    }
    steps
}
