//! Finds the registers whose values can reach a match, and drops the operations on all others.

use crate::{
    budget::{Budget, Spent},
    tdfa::{Register, Tdfa},
};

/// Returns the live registers of each state, ascending, its `backups` among them.
pub fn remove_dead_operations(
    mut tdfa: Tdfa,
    backups: Vec<Vec<Register>>,
    budget: &mut Budget,
) -> Result<(Tdfa, Vec<Vec<Register>>), Spent> {
    // Each register is followed backwards by itself, so that a mark for each state is enough.
    let mut pending: Vec<Vec<usize>> = vec![Vec::new(); tdfa.registers];
    let mut registers = Vec::new();
    let is_final = |finals: &[Register], register: Register| finals.last().is_some_and(|last| register.0 <= last.0);
    for (source, state) in tdfa.states.iter_mut().enumerate() {
        for transition in &mut state.transitions {
            transition.operations.sort_by_key(|operation| operation.target.0);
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
