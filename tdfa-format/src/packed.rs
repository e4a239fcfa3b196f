//! The small format of a DFA: each row is a list of runs of classes.
//!
//! ```text
//!              row of state 0     row of state 3
//! bounds     │  1 │  2 │ edge │  4 │ edge │ …     the last class of each run
//! targets    │  0 │  3 │   0  │  3 │   0  │ …     the next state's first run; 0 stops
//! operations │  0 │  2 │   0  │  0 │   6  │ …     an index into `actions`
//! ```
//!
//! A state is named by the index of its first run. The start rows come first, one for each mode,
//! and are indexed by the symbol *before* the run. Nothing leads back to them, which frees 0.
//!
//! A row that stops on most classes lists the others instead. So a character of a literal is one entry.

use crate::{ints::Ints, record::record};

record! {
    pub struct PackedTables<B> {
        pub bounds: Ints<B>,
        pub targets: Ints<B>,
        pub operations: Ints<B>,
        pub actions: Ints<B>,
        /// False for TDFA(0), whose tags record the position after the symbol.
        pub lookahead: bool,
    }
}

/// An entry of `bounds`, in a table with so many `classes`, the edge included.
pub enum Bound {
    /// The last class of a run.
    Run(usize),
    /// One class of a row that lists them, and whether it is the last.
    Listed(usize, bool),
}

impl Bound {
    pub const fn encode(self, classes: usize) -> u32 {
        (match self {
            Self::Run(last) => last,
            Self::Listed(class, is_last) => classes + 2 * class + is_last as usize,
        }) as u32
    }

    #[inline(always)]
    pub const fn decode(bound: u32, classes: usize) -> Self {
        match (bound as usize).checked_sub(classes) {
            None => Self::Run(bound as usize),
            Some(listed) => Self::Listed(listed / 2, listed % 2 == 1),
        }
    }
}
