//! The ways of running an automaton. Each module writes what the runtime's module of that name runs.
//!
//! | Module | Made from | Is used |
//! |---|---|---|
//! | [`dense`] | The DFA | By default |
//! | [`packed`] | The DFA | For `optimize = size`, and for a DFA that is too large for dense cells |
//! | [`code`] | The DFA | For `engine = code`, with one of those two for its rare states |
//! | [`backtrack`] | A compact NFA | Where the DFA would be too large |
//! | [`trie`] | The expression | For a long list of words |
//! | [`nfa`] | The NFA | Where none of the others can be |

pub mod backtrack;
pub mod code;
pub mod dense;
pub mod nfa;
pub mod packed;
pub mod trie;

use crate::{around::Unfolded, determinize::Winners, tdfa::Tdfa};
use backtrack::BacktrackTables;
use dense::DenseTables;
use nfa::NfaTables;
use packed::PackedTables;
use trie::TrieTables;

#[derive(Clone, Debug)]
pub enum Tables {
    Dense(DenseTables),
    Packed(PackedTables),
    Backtrack(Box<BacktrackTables>),
    Nfa(NfaTables),
    Trie(TrieTables),
}

impl Tables {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Dense(tables) => tables.bytes(),
            Self::Packed(tables) => tables.bytes(),
            Self::Backtrack(tables) => tables.bytes(),
            Self::Nfa(tables) => tables.bytes(),
            Self::Trie(tables) => tables.bytes(),
        }
    }
}

/// What runs one automaton.
pub struct Runner {
    pub tdfa: Option<Tdfa>,
    pub winners: Option<Winners>,
    pub tables: Tables,
    /// Whether it is the DFA that finds the bounds.
    pub finds: bool,
    /// For the DFA that finds the bounds, one that stops at its first accept, if it does not.
    pub earliest: Option<(Tables, Tdfa)>,
    /// For a pattern with look-around, the NFA of which those were made.
    pub unfolded: Option<Unfolded>,
}

impl Runner {
    pub fn without_dfa(tables: Tables) -> Self {
        Self { tdfa: None, winners: None, tables, finds: false, earliest: None, unfolded: None }
    }
}
