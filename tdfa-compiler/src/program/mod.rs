//! The compiler's result: tables, and what is needed to read an answer out of them.

mod automaton;
mod run;

pub use automaton::{Automaton, Tables};
pub use run::{Found, LiveStream};

use crate::{
    alphabet::Alphabet,
    diagnostic::Diagnostic,
    expression::Group,
    layout::AlphabetTables,
    request::{Engine, Usage},
    search::PrefilterTables,
};
use tdfa_runtime::engine::search::Bounds;

#[derive(Clone, Debug)]
pub struct Program {
    pub usage: Usage,
    pub engine: Engine,
    /// Why the NFA runs it, if it moved there.
    pub fallback: Option<String>,
    pub classes: Alphabet,
    pub alphabet: AlphabetTables,
    /// The first finds groups. Others serve the roles below, where it would do more than they need.
    pub automata: Vec<Automaton>,
    /// The automaton that finds the bounds of a match.
    pub find: usize,
    /// The automaton that records histories. It starts where a match is known to.
    pub history: Option<usize>,
    /// Whether matches start only where the run does.
    pub anchored: bool,
    pub bounds: Bounds,
    pub prefilter: Option<PrefilterTables>,
    /// The groups of each rule.
    pub groups: Vec<Vec<Group>>,
    pub warnings: Vec<Diagnostic>,
    /// The steps of the budget that it took.
    pub steps: u64,
}

impl Program {
    pub fn captures(&self) -> &Automaton {
        &self.automata[0]
    }

    pub fn table_bytes(&self) -> usize {
        let automata: usize = self.automata.iter().map(Automaton::table_bytes).sum();
        automata + self.alphabet.bytes() + self.prefilter.as_ref().map_or(0, PrefilterTables::bytes)
    }

    /// The most `usize` words and the most 32-bit words that one search has on its stack.
    pub fn stack_words(&self) -> (usize, usize) {
        let most = |words: fn(&Automaton) -> usize| self.automata.iter().map(words).max().unwrap_or(0);
        let groups = self.groups.iter().map(Vec::len).max().unwrap_or(0);
        // The result is built in one frame and may be copied to the next.
        (most(|automaton| automaton.registers) + 4 * groups, most(|automaton| automaton.scratch))
    }

    /// On a 64-bit target, without the allowance for call frames.
    pub fn stack_bytes(&self) -> usize {
        let (words, scratch) = self.stack_words();
        8 * words + 4 * scratch
    }
}
