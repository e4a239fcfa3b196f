//! Merges states that have the same operations and accepts on every input.
//!
//! Determinization keeps states apart if their NFA nodes differ. So `^(?:ax|bx|cx)$` has a state after each of `a`, `b`
//! and `c`, and this pass makes them one. In `^(?:a()x|bx|cx)$` the state after `a` stays apart, since it sets a tag.
//!
//! This is Moore's refinement, except that each round looks only at the states with a successor
//! that changed its block in the round before. A long chain of states then takes linear time.

use crate::{
    budget::{Budget, Spent},
    support::Interner,
    tdfa::{State, StateId, Tdfa, Transition},
};

struct Partition<'t> {
    tdfa: &'t Tdfa,
    /// For each state and transition, a number for its operations and accept.
    effects: Vec<Vec<u32>>,
    blocks: Vec<u32>,
    sizes: Vec<usize>,
}

impl Partition<'_> {
    /// Writes to `key` the state's block, and the effect and target block of its transitions, by runs of classes.
    fn signature(&self, state: usize, key: &mut Vec<u32>) {
        let (row, transitions) =
            (self.tdfa.states[state].row.as_slice(), self.tdfa.states[state].transitions.as_slice());
        let (effects, blocks) = (self.effects[state].as_slice(), self.blocks.as_slice());
        key.clear();
        key.push(blocks[state]);
        let (mut class, mut last) = (0, (u32::MAX, 0));
        while class < row.len() {
            let index = row[class] as usize;
            if class == 0 || row[class - 1] != row[class] {
                let target = match transitions[index].target {
                    Some(target) => blocks[target.index()],
                    None => u32::MAX,
                };
                if last.0 != effects[index] || last.1 != target {
                    last = (effects[index], target);
                    key.extend_from_slice(&[class as u32, last.0, last.1]);
                }
            }
            class += 1;
        }
    }

    /// Splits the `dirty` states from their blocks by signature, and returns those that moved.
    fn split(&mut self, dirty: &[usize], budget: &mut Budget) -> Result<Vec<usize>, Spent> {
        let (mut signatures, mut key, mut families) = (Interner::default(), Vec::new(), Vec::<Vec<usize>>::new());
        for &state in dirty {
            self.signature(state, &mut key);
            budget.work(30 + self.tdfa.states[state].row.len() / 4 + key.len())?;
            let family = signatures.intern(&key);
            families.resize_with(signatures.count(), Vec::new);
            families[family].push(state);
        }
        // A family is the states with one signature. It keeps its block only if no other state is left there. The
        // largest family comes last, so that it is the one that may not have to move.
        families.sort_by_cached_key(|family| family.len() as u64);
        let mut moved = Vec::new();
        for family in families {
            let block = self.blocks[family[0]] as usize;
            if self.sizes[block] > family.len() {
                self.sizes[block] -= family.len();
                family.iter().for_each(|&state| self.blocks[state] = self.sizes.len() as u32);
                self.sizes.push(family.len());
                moved.extend(family);
            }
        }
        Ok(moved)
    }
}

pub fn minimize(mut tdfa: Tdfa, budget: &mut Budget) -> Result<Tdfa, Spent> {
    let (mut known, mut key) = (Interner::default(), Vec::new());
    let mut effect = |transition: &Transition| {
        if transition.is_plain() {
            return 0;
        }
        key.clear();
        transition.encode_effect(&mut key);
        known.intern(&key) as u32 + 1
    };
    let effects =
        tdfa.states.iter().map(|state| state.transitions.iter().map(&mut effect).collect()).collect::<Vec<_>>();

    // Each start is a block of its own. Idle states merge only with each other, since filters run in them.
    let first_block =
        |(index, state): (usize, &State)| if index < tdfa.modes { 2 + index as u32 } else { state.idle as u32 };
    let blocks: Vec<u32> = tdfa.states.iter().enumerate().map(first_block).collect();
    let mut sizes = vec![0; 2 + tdfa.modes];
    blocks.iter().for_each(|&block| sizes[block as usize] += 1);
    let mut partition = Partition { tdfa: &tdfa, effects, blocks, sizes };

    let predecessors = tdfa.predecessors();
    let (mut dirty, mut rounds, mut round) =
        ((0..tdfa.states.len()).collect::<Vec<_>>(), vec![0; tdfa.states.len()], 0);
    while !dirty.is_empty() {
        round += 1;
        let moved = partition.split(&dirty, budget)?;
        dirty.clear();
        for state in moved {
            budget.work(predecessors[state].len())?;
            for &(source, _) in &predecessors[state] {
                if partition.sizes[partition.blocks[source] as usize] > 1
                    && std::mem::replace(&mut rounds[source], round) != round
                {
                    dirty.push(source);
                }
            }
        }
    }

    let Partition { effects, blocks, sizes, .. } = partition;
    let (mut numbers, mut kept) = (vec![None; sizes.len()], Vec::new());
    for (state, &block) in blocks.iter().enumerate() {
        numbers[block as usize].get_or_insert_with(|| {
            kept.push(state);
            StateId::new(kept.len() - 1)
        });
    }
    // Transitions that have become equal are merged. For each target, and last for no target, this has the latest state
    // with transitions to that target, and the effect and index of each of those transitions.
    let mut seen = vec![(usize::MAX, Vec::<(u32, u16)>::new()); kept.len() + 1];
    let mut rebuild = |index: usize| {
        let mut state = std::mem::take(&mut tdfa.states[index]);
        let mut renumbered = Vec::new();
        for (mut transition, &effect) in std::mem::take(&mut state.transitions).into_iter().zip(&effects[index]) {
            transition.target = transition.target.and_then(|target| numbers[blocks[target.index()] as usize]);
            let (owner, made) = &mut seen[transition.target.map_or(kept.len(), StateId::index)];
            if std::mem::replace(owner, index) != index {
                made.clear();
            }
            renumbered.push(made.iter().find(|made| made.0 == effect).map(|made| made.1).unwrap_or_else(|| {
                made.push((effect, state.transitions.len() as u16));
                state.transitions.push(transition);
                state.transitions.len() as u16 - 1
            }));
        }
        if state.transitions.len() < renumbered.len() {
            state.row.iter_mut().for_each(|entry| *entry = renumbered[*entry as usize]);
        }
        state
    };
    let states = kept.iter().map(|&index| rebuild(index)).collect::<Vec<_>>();
    Ok(Tdfa { states, ..tdfa })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::{Example, budget};

    /// The number of states before and after, of which two are the start and the state before the first symbol.
    fn states(pattern: &str) -> [usize; 2] {
        let before = Example::new(pattern).pruned();
        [before.states.len(), minimize(before, &mut budget()).unwrap().states.len()]
    }

    #[test]
    fn states_with_the_same_future_are_merged() {
        // The states after `a`, `b` and `c` become one.
        assert_eq!(states("^(?:ax|bx|cx)$"), [6, 4]);
    }

    #[test]
    fn states_with_different_operations_stay_apart() {
        // `b` merges with `c`, and `bx` with `cx`. The states after `a` and `ax` set the tag that the others clear.
        assert_eq!(states("^(?:a()x|bx|cx)$"), [8, 6]);
    }
}
