//! Derives the automaton that stops at the earliest end of a match, and tracks no groups.
//!
//! `is_match` and `shortest_match` need no more than that. On `ab`, the DFA for `^(a+)b*` accepts `a`, stores the end
//! of the group, and reads on for a longer match. Here every accepting transition stops, and no transition has
//! operations.

use super::minimize::minimize;
use crate::{
    budget::Budget,
    tdfa::{State, StateId, Tdfa, Transition},
};
use tdfa_format::registers::RESERVED;

/// Takes an automaton that has not been optimized, since the fallback pass drops accepts.
///
/// A policy drops paths only once some path accepts, so the result is the same under every policy.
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
    // The automaton is no larger than `tdfa`, which has fitted its budget, so this needs no limit.
    minimize(bare, &mut Budget::of(u64::MAX)).expect("the budget has no end")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{request::Policy, tnfa::testing::Example};

    #[test]
    fn a_run_stops_at_the_first_accept_and_has_no_registers() {
        let example = Example::new("^(a+)b*");
        let (before, after) = (example.pruned(), earliest(&example.pruned()));
        assert_eq!(example.trace(&before, "ab"), ["", "r1←p r2←p accept", "r1←r2 accept stop"]);
        assert_eq!(example.trace(&after, "ab"), ["", "accept stop"]);
        assert_eq!([before.allocated(), after.allocated()], [2, 0]);
    }

    #[test]
    fn the_first_end_is_the_same_under_every_policy() {
        for policy in [Policy::Leftmost, Policy::Longest, Policy::Posix] {
            let example = Example::under(policy, "^(?:abc|a)");
            assert_eq!(example.trace(&earliest(&example.pruned()), "abc"), ["", "accept stop"], "{policy:?}");
        }
    }
}
