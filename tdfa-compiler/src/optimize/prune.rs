//! Stops a run as soon as it can reach no further match. Streams rely on it to answer early.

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
