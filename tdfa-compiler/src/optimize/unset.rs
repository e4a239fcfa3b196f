//! Drops operations that clear a register which nothing has set since the run began.
//!
//! Every run starts with all registers unset, so most negative tags are redundant: those of optional groups outside
//! loops. On `b`, `^(a)?b$` clears the tag of its group, and that operation is dropped. Under `longest`, `^(?:(a)?b)+$`
//! keeps the clear in every iteration but the first, because an earlier iteration may have set the tag.

use crate::{
    budget::{Budget, Spent},
    tdfa::{Operation, Register, Tdfa},
};

fn clears(operation: &Operation) -> bool {
    operation.source == Register::NIL && operation.appends.is_empty()
}

/// Also returns whether anything changed.
pub fn remove_redundant_clears(mut tdfa: Tdfa, budget: &mut Budget) -> Result<(Tdfa, bool), Spent> {
    if !tdfa.transitions().flat_map(|transition| &transition.operations).any(clears) {
        return Ok((tdfa, false));
    }
    // For each state, a bit for each register that may be set there.
    let words = tdfa.registers.div_ceil(64);
    let mut set = vec![0u64; words * tdfa.states.len()];
    let mut queued = vec![true; tdfa.states.len()];
    let mut queue: std::collections::VecDeque<usize> = (0..tdfa.states.len()).collect();
    let mut after = vec![0; words];
    while let Some(state) = queue.pop_front() {
        queued[state] = false;
        for transition in &tdfa.states[state].transitions {
            let Some(target) = transition.target.map(|target| target.index()) else { continue };
            budget.work(6 + 2 * words + transition.operations.len())?;
            after.copy_from_slice(&set[state * words..][..words]);
            for operation in &transition.operations {
                let (word, bit) = (operation.target.index() / 64, 1 << (operation.target.0 % 64));
                after[word] = if clears(operation) { after[word] & !bit } else { after[word] | bit };
            }
            for (known, new) in set[target * words..].iter_mut().zip(&after) {
                if new & !*known != 0 && !std::mem::replace(&mut queued[target], true) {
                    queue.push_back(target);
                }
                *known |= new;
            }
        }
    }

    let mut changed = false;
    for (state, set) in tdfa.states.iter_mut().zip(set.chunks(words)) {
        for transition in &mut state.transitions {
            let count = transition.operations.len();
            transition.operations.retain(|operation| {
                !clears(operation) || set[operation.target.index() / 64] >> (operation.target.0 % 64) & 1 != 0
            });
            changed |= transition.operations.len() < count;
        }
    }
    Ok((tdfa, changed))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        request::Policy,
        tnfa::testing::{Example, budget},
    };

    #[test]
    fn a_register_that_was_never_set_is_not_cleared() {
        let example = Example::new("^(a)?b$");
        let (after, changed) = remove_redundant_clears(example.pruned(), &mut budget()).unwrap();
        assert_eq!(example.trace(&example.pruned(), "b"), ["r2←nil", "r1←r2 accept stop"]);
        assert_eq!(example.trace(&after, "b"), ["", "r1←r2 accept stop"]);
        assert!(changed);
    }

    #[test]
    fn a_register_that_an_earlier_iteration_may_have_set_is_still_cleared() {
        let example = Example::under(Policy::Longest, "^(?:(a)?b)+$");
        let (after, _) = remove_redundant_clears(example.pruned(), &mut budget()).unwrap();
        assert_eq!(example.trace(&example.pruned(), "bb"), ["r2←nil", "r2←nil", "r1←r2 accept stop"]);
        assert_eq!(example.trace(&after, "bb"), ["", "r2←nil", "r1←r2 accept stop"]);
    }
}
