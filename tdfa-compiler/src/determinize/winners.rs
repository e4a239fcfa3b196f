//! Which rules and tags can be part of a match, for the warnings.

use crate::tdfa::{Register, Tdfa};

/// The rules and tags that can win. The NFA cannot show this, because only determinization drops the paths that lose.
#[derive(Clone, Debug)]
pub struct Winners {
    /// For each rule, whether each tag can be set in a match of the rule, or `None` if the rule never wins.
    pub rules: Vec<Option<Vec<bool>>>,
}

impl Winners {
    /// Takes the automaton before its registers are allocated.
    pub fn new(tdfa: &Tdfa) -> Self {
        let mut copies = vec![Vec::new(); tdfa.registers];
        for operation in tdfa.transitions().flat_map(|transition| &transition.operations) {
            copies[operation.source.index()].push(operation.target);
        }
        let (mut set, mut stack) = (vec![false; tdfa.registers], vec![Register::POSITION]);
        while let Some(register) = stack.pop() {
            if !std::mem::replace(&mut set[register.index()], true) {
                stack.append(&mut copies[register.index()]);
            }
        }
        let mut rules = vec![None; tdfa.reported.len()];
        for transition in tdfa.transitions() {
            let Some(rule) = transition.accept else { continue };
            let tags = rules[rule as usize].get_or_insert_with(|| vec![false; tdfa.finals.len()]);
            for operation in &transition.operations {
                if let Ok(tag) = tdfa.finals.binary_search(&operation.target) {
                    tags[tag] |= set[operation.source.index()];
                }
            }
        }
        Self { rules }
    }
}
