//! Rows as runs of classes.

use super::{AlphabetTables, actions::Actions, ints::IntTable};
use crate::tdfa::Tdfa;
use tdfa_runtime::engine::packed::Packed;

#[derive(Clone, Debug)]
pub struct PackedTables {
    bounds: IntTable,
    targets: IntTable,
    operations: IntTable,
    actions: IntTable,
    lookahead: bool,
    pub registers: usize,
    /// The runtime's name for each state.
    pub entries: Vec<u32>,
}

impl PackedTables {
    pub fn new(tdfa: &Tdfa) -> Self {
        let mut actions = Actions::new(tdfa);
        let (mut firsts, mut bounds, mut targets, mut operations) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for state in &tdfa.states {
            firsts.push(bounds.len() as u32);
            let mut classes = 0;
            for run in state.row.chunk_by(|one, other| one == other) {
                let transition = &state.transitions[run[0] as usize];
                classes += run.len() as u32;
                bounds.push(classes - 1);
                targets.push(transition.target);
                operations.push(actions.add(transition));
            }
        }
        let targets: Vec<u32> =
            targets.iter().map(|target| target.map_or(0, |target| firsts[target.index()])).collect();
        Self {
            bounds: IntTable::new(&bounds),
            targets: IntTable::new(&targets),
            operations: IntTable::new(&operations),
            lookahead: tdfa.lookahead,
            registers: actions.registers,
            actions: actions.finish(),
            entries: firsts,
        }
    }

    pub fn view<'t>(&'t self, alphabet: &'t AlphabetTables) -> Packed<'t> {
        Packed {
            alphabet: alphabet.view(),
            bounds: self.bounds.view(),
            targets: self.targets.view(),
            operations: self.operations.view(),
            actions: self.actions.view(),
            lookahead: self.lookahead,
        }
    }

    pub fn bytes(&self) -> usize {
        [&self.bounds, &self.targets, &self.operations, &self.actions].iter().map(|table| table.bytes.len()).sum()
    }
}
