//! Register allocation with coalescing.
//!
//! Determinization makes new registers freely, and copies between them. Two registers *interfere* if a transition
//! writes one while the other is live with a different value. Registers that do not interfere are merged: first the two
//! sides of a copy, which removes the copy, then those that one transition sets to the position, then any others.
//!
//! `^(a*)b*$` does `r2←p` on the first `b`, and `r1←r2` when it accepts. The two registers do not interfere, so the
//! store becomes `r1←p`, and the copy disappears.

use crate::{
    budget::{Budget, Spent},
    tdfa::{Register, Tdfa, Transition},
};
use tdfa_format::registers::RESERVED;

/// The interference graph, over a union-find of the registers that have been merged.
struct Graph {
    parents: Vec<u32>,
    neighbors: Vec<Vec<u32>>,
}

impl Graph {
    fn find(&mut self, mut register: u32) -> u32 {
        let parents = self.parents.as_mut_slice();
        while parents[register as usize] != register {
            parents[register as usize] = parents[parents[register as usize] as usize];
            register = parents[register as usize];
        }
        register
    }

    fn merge_if_possible(&mut self, one: Register, other: Register, budget: &mut Budget) -> Result<(), Spent> {
        let (mut small, mut large) = (self.find(one.0), self.find(other.0));
        if small == large {
            return Ok(());
        }
        if self.neighbors[small as usize].len() > self.neighbors[large as usize].len() {
            (small, large) = (large, small);
        }
        let mut neighbors = std::mem::take(&mut self.neighbors[small as usize]);
        let conflict = neighbors.iter().position(|&neighbor| self.find(neighbor) == large);
        budget.work(4 + conflict.unwrap_or(neighbors.len()))?;
        if let Some(index) = conflict {
            // The same two sets tend to be tried again, so the conflict moves to where it is found first.
            neighbors.swap(0, index);
            self.neighbors[small as usize] = neighbors;
        } else {
            self.parents[small as usize] = large;
            self.neighbors[large as usize].append(&mut neighbors);
        }
        Ok(())
    }
}

fn interference(tdfa: &Tdfa, live: &[Vec<Register>], budget: &mut Budget) -> Result<Graph, Spent> {
    let identity: Vec<u32> = (0..tdfa.registers as u32).collect();
    let (mut neighbors, mut values) = (vec![Vec::new(); tdfa.registers], identity.clone());
    for transition in tdfa.transitions().filter(|transition| !transition.operations.is_empty()) {
        let after: Vec<Register> = match (transition.target, transition.accept) {
            (Some(target), _) => live[target.index()].clone(),
            (None, rule) => rule.into_iter().flat_map(|rule| tdfa.finals_of(rule)).collect(),
        };
        let (operations, values) = (&transition.operations, values.as_mut_slice());
        budget.work(operations.len() * (4 + after.len()))?;
        budget.memory(8 * operations.len() * after.len())?;
        for (index, operation) in operations.iter().enumerate() {
            values[operation.target.index()] =
                if operation.appends.is_empty() { operation.source.0 } else { u32::MAX - index as u32 };
        }
        for operation in operations {
            let target = operation.target;
            for other in &after {
                if values[other.index()] != values[target.index()] {
                    neighbors[target.index()].push(other.0);
                    neighbors[other.index()].push(target.0);
                }
            }
        }
        operations.iter().for_each(|operation| values[operation.target.index()] = operation.target.0);
    }
    Ok(Graph { parents: identity, neighbors })
}

fn coalesce(tdfa: &Tdfa, graph: &mut Graph, budget: &mut Budget) -> Result<(), Spent> {
    // Copies are coalesced in order of cost: those in self-loops first, and those where the run stops last.
    let mut order: [Vec<&Transition>; 3] = Default::default();
    for (source, state) in tdfa.states.iter().enumerate() {
        for transition in state.transitions.iter().filter(|transition| !transition.operations.is_empty()) {
            order[transition.target.map_or(2, |target| (target.index() != source) as usize)].push(transition);
        }
    }
    for operation in order.iter().flatten().flat_map(|transition| &transition.operations) {
        if !operation.source.is_reserved() {
            graph.merge_if_possible(operation.target, operation.source, budget)?;
        }
    }
    for transition in order.iter().flatten() {
        let mut setters = transition.operations.iter().filter(|operation| operation.source == Register::POSITION);
        let first = setters.next().map(|operation| operation.target);
        for (first, operation) in setters.filter_map(|operation| Some((first?, operation))) {
            graph.merge_if_possible(first, operation.target, budget)?;
        }
    }
    Ok(())
}

pub fn allocate(mut tdfa: Tdfa, live: &[Vec<Register>], budget: &mut Budget) -> Result<Tdfa, Spent> {
    let mut graph = interference(&tdfa, live, budget)?;
    coalesce(&tdfa, &mut graph, budget)?;

    // This is greedy coloring: each merged set takes the lowest number that no neighbor has. A set that is never
    // written is always unset, so it becomes nil.
    let mut numbers = vec![Register::NIL; tdfa.registers];
    let (mut histories, mut taken_by) = (vec![false; RESERVED], vec![u32::MAX; RESERVED]);
    for operation in tdfa.transitions().flat_map(|transition| &transition.operations) {
        let set = graph.find(operation.target.0);
        if numbers[set as usize].is_reserved() {
            for neighbor in std::mem::take(&mut graph.neighbors[set as usize]) {
                taken_by[numbers[graph.find(neighbor) as usize].index()] = set;
            }
            let history = tdfa.histories[set as usize];
            let free =
                (RESERVED..histories.len()).find(|&number| taken_by[number] != set && histories[number] == history);
            numbers[set as usize] = Register::new(free.unwrap_or_else(|| {
                histories.push(history);
                taken_by.push(set);
                histories.len() - 1
            }));
        }
    }

    let mut rename = |register: &mut Register| {
        if !register.is_reserved() {
            *register = numbers[graph.find(register.0) as usize];
        }
    };
    tdfa.finals.iter_mut().for_each(&mut rename);
    for transition in tdfa.transitions_mut().filter(|transition| !transition.operations.is_empty()) {
        for operation in &mut transition.operations {
            rename(&mut operation.target);
            rename(&mut operation.source);
            operation.appends.iter_mut().for_each(|append| rename(&mut append.1));
        }
        transition.operations.retain(|operation| operation.target != operation.source || !operation.appends.is_empty());
        transition.operations.sort_by_cached_key(|operation| u64::from(operation.target.0));
        transition.operations.dedup_by_key(|operation| operation.target.0);
    }
    Ok(Tdfa { registers: histories.len(), histories, ..tdfa })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        optimize::{fallback::keep_needed_accepts, liveness::remove_dead_operations},
        tnfa::testing::{Example, budget},
    };

    fn allocated(example: &Example) -> Tdfa {
        let (tdfa, backups) = keep_needed_accepts(example.pruned(), &mut budget()).unwrap();
        let (tdfa, live) = remove_dead_operations(tdfa, backups, &mut budget()).unwrap();
        allocate(tdfa, &live, &mut budget()).unwrap()
    }

    #[test]
    fn coalescing_removes_the_copy_to_the_final_register() {
        let example = Example::new("^(a*)b*$");
        let (before, after) = (example.pruned(), allocated(&example));
        assert_eq!(example.trace(&before, "ab"), ["", "r2←p", "r1←r2 accept stop"]);
        assert_eq!(example.trace(&after, "ab"), ["", "r1←p", "accept stop"]);
        assert_eq!([before.allocated(), after.allocated()], [2, 1]);
    }

    #[test]
    fn registers_that_are_live_with_different_values_stay_apart() {
        // The group may have ended one or two symbols ago, and the final register can share with only one of the two.
        let example = Example::new("^(a*)aab*$");
        assert_eq!([example.pruned().allocated(), allocated(&example).allocated()], [3, 2]);
    }
}
