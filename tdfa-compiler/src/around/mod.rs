//! Look-around: what it takes to settle an assertion, and two ways for an engine to do so.
//!
//! The `watcher` is a deterministic automaton, made as it is needed. Its state is a *context*, which has all that
//! look-behind may yet ask of the input so far, and a `formula` that says what look-ahead still demands of the rest.
//!
//! - `unfold` multiplies the tagged NFA by it. The result is a tagged NFA with no look-around, of which the DFA is
//!   made, and which the NFA engine runs. A path reads on after its match until its formula is settled, as it does
//!   through trailing context. So the input is read once, and a stream needs none of it again.
//! - `assertion_dfa` writes it as a table for each assertion. The backtracker and the trie, which have all the input, run
//!   that from where a path meets the assertion, and so large patterns do not multiply.

mod assertion_dfa;
mod bodies;
mod entries;
mod formula;
mod trim;
mod unfold;
mod unroll;
mod watcher;

pub use assertion_dfa::{AssertionTables, assertion_dfas};

pub use unfold::{Unfolded, unfold, unfold_any};

use crate::{
    budget::{AROUND_STEPS, MAX_AROUND_PATHS},
    diagnostic::Diagnostic,
    source::Place,
};

/// The error for an assertion whose automaton passes a limit.
fn too_large(place: Place, limit: &str) -> Diagnostic {
    Diagnostic::new(
        place,
        format!(
            "this assertion is too large: the limit is {limit}, {MAX_AROUND_PATHS} open paths in look-ahead, and {AROUND_STEPS} steps"
        ),
    )
}
