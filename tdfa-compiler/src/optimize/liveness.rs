//! Finds the registers whose values can reach a match, and drops the operations on all others.
//!
//! Determinization stores tags for every path that is still alive, even for one that can never win. `^(?:a+|(a+))$`
//! stores the start of its group on the first `a`. But the first branch always wins, so no accept reads that register,
//! and the store is dropped.

use crate::{
    budget::{Budget, Spent},
    tdfa::{Register, Tdfa},
};

/// Also returns the live registers of each state, ascending. They include the state's `backups`, the final registers
/// that hold a match to fall back to.
pub fn remove_dead_operations(
    mut tdfa: Tdfa,
    backups: Vec<Vec<Register>>,
    budget: &mut Budget,
) -> Result<(Tdfa, Vec<Vec<Register>>), Spent> {
    // Liveness is propagated backwards for one register at a time, so one mark for each state is enough.
    let mut pending: Vec<Vec<usize>> = vec![Vec::new(); tdfa.registers];
    let mut registers = Vec::new();
    let is_final = |finals: &[Register], register: Register| finals.last().is_some_and(|last| register.0 <= last.0);
    for (source, state) in tdfa.states.iter_mut().enumerate() {
        for transition in &mut state.transitions {
            transition.operations.sort_by_cached_key(|operation| u64::from(operation.target.0));
            for operation in
                transition.operations.iter().take_while(|operation| is_final(&tdfa.finals, operation.target))
            {
                for read in operation.reads() {
                    pending[read.index()].push(source);
                    registers.push(read);
                }
            }
        }
    }

    let predecessors = tdfa.predecessors();
    let mut live = backups;
    let mut marks = vec![Register::POSITION; tdfa.states.len()];
    while let Some(register) = registers.pop() {
        let mut stack = std::mem::take(&mut pending[register.index()]);
        while let Some(state) = stack.pop().filter(|_| !register.is_reserved()) {
            if std::mem::replace(&mut marks[state], register).0 == register.0 {
                continue;
            }
            let Err(index) = live[state].binary_search_by_key(&register.0, |other| other.0) else { continue };
            live[state].insert(index, register);
            budget.work(12 + 3 * predecessors[state].len())?;
            for &(source, index) in &predecessors[state] {
                let operations = &tdfa.states[source].transitions[index].operations;
                let found = if operations.is_empty() {
                    Err(0)
                } else {
                    operations.binary_search_by_key(&register.0, |operation| operation.target.0)
                };
                match found {
                    Ok(index) => {
                        for read in operations[index].reads() {
                            pending[read.index()].push(source);
                            registers.push(read);
                        }
                    }
                    Err(_) => stack.push(source),
                }
            }
        }
    }

    let finals = tdfa.finals.clone();
    for transition in tdfa.transitions_mut() {
        let after = transition.target.map_or(&[][..], |target| &live[target.index()]);
        transition
            .operations
            .retain(|operation| is_final(&finals, operation.target) || after.binary_search(&operation.target).is_ok());
    }
    Ok((tdfa, live))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::{Example, budget};

    fn without_backups(tdfa: Tdfa) -> (Tdfa, Vec<Vec<Register>>) {
        let backups = vec![Vec::new(); tdfa.states.len()];
        remove_dead_operations(tdfa, backups, &mut budget()).unwrap()
    }

    #[test]
    fn a_store_for_a_path_that_always_loses_is_dropped() {
        let example = Example::new("^(?:a+|(a+))$");
        let (after, _) = without_backups(example.pruned());
        assert_eq!(example.trace(&example.pruned(), "a"), ["r3←p", "r1←nil r2←nil accept stop"]);
        assert_eq!(example.trace(&after, "a"), ["", "r1←nil r2←nil accept stop"]);
    }

    #[test]
    fn a_register_is_live_from_its_store_to_the_accept_that_reads_it() {
        let example = Example::new("^(a+)bc+$");
        let (after, live) = without_backups(example.pruned());
        assert_eq!(example.trace(&after, "abc"), ["", "r2←p", "", "r1←r2 accept stop"]);
        // The states are the start, and those after nothing, `a`, `ab` and `abc`.
        assert_eq!(live.iter().map(Vec::len).collect::<Vec<_>>(), [0, 0, 0, 1, 1]);
    }
}
