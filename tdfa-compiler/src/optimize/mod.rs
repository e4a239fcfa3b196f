//! The papers' optimizations, one pass a file. Fixed tags come earlier, in [`tags`](crate::tags).

mod allocate;
mod earliest;
mod fallback;
mod liveness;
mod minimize;
mod prune;
mod unset;

pub use earliest::earliest;
pub use prune::prune;

use crate::{
    budget::{Budget, Spent},
    tdfa::Tdfa,
};

/// Runs the passes in order. The automaton must have been pruned.
pub fn optimize(tdfa: Tdfa, budget: &mut Budget) -> Result<Tdfa, Spent> {
    let (tdfa, backups) = fallback::keep_needed_accepts(tdfa, budget)?;
    if tdfa.finals.is_empty() {
        return minimize::minimize(tdfa, budget);
    }
    let (tdfa, live) = liveness::remove_dead_operations(tdfa, backups, budget)?;
    let tdfa = allocate::allocate(tdfa, &live, budget)?;
    let tdfa = minimize::minimize(tdfa, budget)?;
    match unset::remove_redundant_clears(tdfa, budget)? {
        (tdfa, true) => minimize::minimize(tdfa, budget),
        (tdfa, false) => Ok(tdfa),
    }
}
