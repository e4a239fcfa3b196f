//! Fallback registers.
//!
//! An accepting transition copies its match into the final registers, in case the run later fails
//! and has to fall back to it. That is wasted where every way on accepts again. Where it is not,
//! the final registers must survive until the run accepts or stops.

use crate::{
    budget::{Budget, Spent},
    tdfa::{Register, Tdfa},
};
use tdfa_format::registers::RESERVED;

/// Drops the accepts that a later one always replaces. Returns, for each state, the final
/// registers that hold a match to fall back to.
pub fn keep_needed_accepts(mut tdfa: Tdfa, budget: &mut Budget) -> Result<(Tdfa, Vec<Vec<Register>>), Spent> {
    let can_fail = tdfa.reaching(
        |transition| transition.target.is_none() && transition.accept.is_none(),
        |transition| transition.accept.is_none(),
    );
    let first_other = RESERVED + tdfa.finals.len();
    let mut pending = Vec::new();
    for transition in tdfa.transitions_mut() {
        match (transition.target, transition.accept) {
            (Some(target), Some(rule)) if can_fail[target.index()] => pending.push((target.index(), rule)),
            (Some(_), Some(_)) => {
                transition.accept = None;
                transition.operations.retain(|operation| operation.target.index() >= first_other);
            }
            _ => {}
        }
    }

    let mut backups = vec![Vec::new(); tdfa.states.len()];
    while let Some((state, rule)) = pending.pop() {
        budget.work(4 + 2 * tdfa.reported[rule as usize].len())?;
        let before = backups[state].len();
        for register in tdfa.finals_of(rule) {
            if let Err(index) = backups[state].binary_search(&register) {
                backups[state].insert(index, register);
            }
        }
        if backups[state].len() > before {
            let onward = tdfa.states[state].transitions.iter().filter(|transition| transition.accept.is_none());
            let targets = onward.filter_map(|transition| transition.target).filter(|target| can_fail[target.index()]);
            pending.extend(targets.map(|target| (target.index(), rule)));
        }
    }
    Ok((tdfa, backups))
}
