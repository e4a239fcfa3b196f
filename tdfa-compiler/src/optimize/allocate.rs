//! Register allocation with coalescing.
//!
//! Two registers *interfere* if a transition writes one while the other is live with another
//! value. Registers that do not are merged: first the two sides of a copy, which removes it, then
//! those that one transition sets alike, then any.

use crate::{
    budget::{Budget, Spent},
    tdfa::{Register, Tdfa, Transition},
};
use tdfa_format::registers::RESERVED;

/// Sets of merged registers, and what each interferes with.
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
            // The same pair tends to come up again.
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
    // A copy costs most in a loop, and least where the run stops.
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

    // Each set that is ever written takes the lowest number that no neighbor has. The rest stay
    // unset for good, as nil does.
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
        transition.operations.sort_by_key(|operation| operation.target.0);
        transition.operations.dedup_by_key(|operation| operation.target.0);
    }
    Ok(Tdfa { registers: histories.len(), histories, ..tdfa })
}
