//! Writes the [packed](tdfa_format::packed) tables of a DFA. A row is its runs of classes, or if that is shorter, a
//! list of the classes on which it does anything.

use super::{Tables, Written};
use crate::{layout::actions::Actions, support::ints, tdfa::Tdfa};
use tdfa_format::packed::{Bound, PackedTables};

pub fn write(tdfa: &Tdfa) -> Written {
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
                listed.extend((first..classes).map(|class| (Bound::Listed(class, false), transition.target, action)));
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
    let targets: Vec<u32> = targets.iter().map(|target| target.map_or(0, |target| firsts[target.index()])).collect();
    let (registers, [bounds, targets, operations]) =
        (actions.registers, [bounds, targets, operations].map(|list| ints(&list)));
    let tables = PackedTables { bounds, targets, operations, actions: actions.finish(), lookahead: tdfa.lookahead };
    Written { cursors: firsts, ..Written::new(Tables::Packed(tables), registers) }
}
