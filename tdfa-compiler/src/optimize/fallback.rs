//! Decides which accepts to keep, and which final registers hold a match to fall back to.
//!
//! An accepting transition copies its match into the final registers, in case the run later fails and has to fall back
//! to that match. The copies are wasted if every continuation accepts again. Otherwise they are kept, and the final
//! registers must survive until the run accepts again or stops.
//!
//! In `^(a+)(?:bcd)?`, the accept on a second `a` is dropped, because the next transition accepts whatever its symbol
//! is. The accept on `b` is kept, because `bcd` may fail, and its final register is live after `b` and after `bc`.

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::{Example, budget};

    #[test]
    fn an_accept_that_is_always_replaced_is_dropped() {
        let example = Example::new("^a+");
        let (after, _) = keep_needed_accepts(example.pruned(), &mut budget()).unwrap();
        assert_eq!(example.trace(&example.pruned(), "aaa"), ["", "accept", "accept", "accept stop"]);
        assert_eq!(example.trace(&after, "aaa"), ["", "", "", "accept stop"]);
    }

    #[test]
    fn a_match_is_backed_up_while_a_longer_one_may_fail() {
        let example = Example::new("^(a+)(?:bcd)?");
        let (after, backups) = keep_needed_accepts(example.pruned(), &mut budget()).unwrap();
        assert_eq!(example.trace(&example.pruned(), "aabc"), ["", "r1←p accept", "r1←p r2←p accept", "", "stop"]);
        assert_eq!(example.trace(&after, "aabc"), ["", "", "r1←p r2←p accept", "", "stop"]);
        // The final register must survive in two states: after `b`, and after `bc`.
        assert_eq!(backups.concat(), [after.finals[0]; 2]);
    }
}
