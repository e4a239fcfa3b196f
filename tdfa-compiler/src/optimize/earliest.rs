//! The automaton that stops where the first match ends, and knows nothing else of it.

use super::minimize::minimize;
use crate::{
    budget::Budget,
    tdfa::{State, StateId, Tdfa, Transition},
};
use tdfa_format::registers::RESERVED;

/// Takes an automaton that has all its accepts.
///
/// No path is dropped before something accepts, so this is the same under every policy.
pub fn earliest(tdfa: &Tdfa) -> Tdfa {
    let mut order: Vec<usize> = (0..tdfa.modes).collect();
    let (mut numbers, mut states) = (vec![None; tdfa.states.len()], Vec::new());
    while let Some(state) = order.get(states.len()).map(|&index| &tdfa.states[index]) {
        let mut number = |target: StateId| {
            *numbers[target.index()].get_or_insert_with(|| {
                order.push(target.index());
                StateId::new(order.len() - 1)
            })
        };
        let bare = |&Transition { target, accept, .. }: &Transition| Transition {
            target: target.filter(|_| accept.is_none()).map(&mut number),
            accept,
            operations: Vec::new(),
        };
        states.push(State {
            transitions: state.transitions.iter().map(bare).collect(),
            row: state.row.clone(),
            ..*state
        });
    }
    let (reported, histories) = (vec![Vec::new(); tdfa.reported.len()], vec![false; RESERVED]);
    let bare =
        Tdfa { states, registers: RESERVED, finals: Vec::new(), reported, histories, degrees: Vec::new(), ..*tdfa };
    // It is no larger than one that has fitted its budget.
    minimize(bare, &mut Budget::of(u64::MAX)).expect("the budget has no end")
}
