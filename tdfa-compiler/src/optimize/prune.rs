//! Removes the states from which no match can be reached, so that a run stops as early as possible. Streams rely on
//! this to answer without waiting for more input.
//!
//! In `^a(?:bc$d)?`, the optional part can never match. Determinization still makes states for `ab` and `abc`, and a
//! run reads `abc` to its end before it falls back to `a`. Without those states, the transition on `b` accepts and
//! stops.

use crate::tdfa::{StateId, Tdfa};

pub fn prune(mut tdfa: Tdfa) -> Tdfa {
    let mut useful = tdfa.reaching(|transition| transition.accept.is_some(), |_| true);
    useful[..tdfa.modes].fill(true);
    if !useful.contains(&false) {
        return tdfa;
    }
    let mut count = 0;
    let numbers: Vec<Option<StateId>> =
        useful.iter().map(|useful| useful.then(|| StateId::new((count, count += 1).0))).collect();
    let mut keep = useful.iter();
    tdfa.states.retain(|_| keep.next() == Some(&true));
    let finals = tdfa.finals.clone();
    for transition in tdfa.transitions_mut() {
        transition.target = transition.target.and_then(|target| numbers[target.index()]);
        if transition.target.is_none() {
            transition.operations.retain(|operation| finals.binary_search(&operation.target).is_ok());
        }
    }
    tdfa
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::Example;

    #[test]
    fn a_run_stops_once_no_further_match_is_possible() {
        let example = Example::new("^a(?:bc$d)?");
        let before = example.determinized(true);
        let after = prune(before.clone());
        assert_eq!(example.trace(&before, "abc"), ["", "accept", "", "stop"]);
        assert_eq!(example.trace(&after, "abc"), ["", "accept stop"]);
        // The states after `ab` and `abc` go, and so does the one in which `^` fails.
        assert_eq!([before.states.len(), after.states.len()], [6, 3]);
    }

    #[test]
    fn a_transition_that_now_stops_writes_only_final_registers() {
        let example = Example::new("^a(?:()b$c)?");
        let before = example.determinized(true);
        assert_eq!(example.trace(&before, "ab"), ["", "r1←nil r2←p accept", "stop"]);
        assert_eq!(example.trace(&prune(before), "ab"), ["", "r1←nil accept stop"]);
    }
}
