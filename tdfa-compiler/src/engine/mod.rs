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

use crate::support::Table;
use tdfa_format::{
    Record, backtrack::BacktrackTables, dense::DenseTables, nfa::NfaTables, packed::PackedTables, trie::TrieTables,
};

#[derive(Clone, Debug)]
pub enum Tables {
    Dense(DenseTables<Table>),
    Packed(PackedTables<Table>),
    Backtrack(Box<BacktrackTables<Table>>),
    Nfa(NfaTables<Table>),
    Trie(TrieTables<Table>),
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

/// What an engine has written for one automaton: its tables, and the memory that a run of them needs.
#[derive(Clone, Debug)]
pub struct Written {
    pub tables: Tables,
    pub registers: usize,
    /// The words of a Pike VM: 32 bits each for the NFA's, and 16 for the backtracker's.
    pub scratch: usize,
    /// The frames of the backtracker, its memo included.
    pub frames: usize,
    /// For each state of a DFA, what a cursor of the runtime holds there.
    pub cursors: Vec<u32>,
}

impl Written {
    fn new(tables: Tables, registers: usize) -> Self {
        Self { tables, registers, scratch: 0, frames: 0, cursors: Vec::new() }
    }
}
