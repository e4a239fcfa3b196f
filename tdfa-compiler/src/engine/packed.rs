//! Rows as runs of classes, or as lists of those on which they do anything.

use crate::{layout::actions::Actions, support::IntTable, tdfa::Tdfa};
use tdfa_format::packed::Bound;

#[derive(Clone, Debug)]
pub struct PackedTables {
    pub bounds: IntTable,
    pub targets: IntTable,
    pub operations: IntTable,
    pub actions: IntTable,
    pub lookahead: bool,
    pub registers: usize,
    /// What a cursor of the runtime holds in each state.
    pub cursors: Vec<u32>,
}

impl PackedTables {
    pub fn new(tdfa: &Tdfa) -> Self {
        let mut actions = Actions::new(tdfa);
        let (mut firsts, mut bounds, mut targets, mut operations) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, state) in tdfa.states.iter().enumerate() {
            let (mut runs, mut listed, mut classes) = (Vec::new(), Vec::new(), 0);
            for run in state.row.chunk_by(|one, other| one == other) {
                let transition = &state.transitions[run[0] as usize];
                let (first, action) = (classes, actions.add(transition));
                classes += run.len();
                runs.push((Bound::Run(classes - 1), transition.target, action));
                if transition.target.is_some() || !transition.is_plain() {
                    listed
                        .extend((first..classes).map(|class| (Bound::Listed(class, false), transition.target, action)));
                }
            }
            // A list must not make the bounds wider.
            let fits = classes > 256 || 3 * classes <= 256;
            let is_shorter = index >= tdfa.modes && fits && listed.len() < runs.len();
            if let Some((Bound::Listed(_, is_last), ..)) = listed.last_mut().filter(|_| is_shorter) {
                *is_last = true;
                runs = listed;
            }
            firsts.push(bounds.len() as u32);
            for (bound, target, action) in runs {
                bounds.push(bound.encode(classes));
                targets.push(target);
                operations.push(action);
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
            cursors: firsts,
        }
    }

    pub fn bytes(&self) -> usize {
        [&self.bounds, &self.targets, &self.operations, &self.actions].iter().map(|table| table.bytes.len()).sum()
    }
}
