//! The compiler's result: tables, and the steps that get an answer out of them.

mod automaton;

pub mod search;
pub(crate) mod size;

pub use automaton::Automaton;

use crate::{
    alphabet::Alphabet,
    diagnostic::{Diagnostic, Warning},
    engine::Tables,
    expression::Group,
    filter::{PrefilterTables, ReverseTable, SkipperTables},
    layout::AlphabetTables,
    request::{Engine, Optimize},
    shortcut::{batch::BatchTables, bit_parallel::BitParallelTables},
    tags::Goal,
};
use search::Searches;
use tdfa_format::memory;

#[derive(Clone, Debug)]
pub struct Program {
    pub engine: Engine,
    pub optimize: Optimize,
    /// Why it left the DFA, if it did.
    pub fallback: Option<String>,
    pub classes: Alphabet,
    pub alphabet: AlphabetTables,
    /// The first finds groups. Others serve the goals for which it would do more than is needed.
    pub automata: Vec<Automaton>,
    pub searches: Searches,
    pub prefilter: Option<PrefilterTables>,
    pub reverse: Option<ReverseTable>,
    /// For a lexer.
    pub batch: Option<BatchTables>,
    /// For a stream.
    pub skipper: Option<SkipperTables>,
    /// All its searches share the table. May be empty.
    pub approximate: Vec<u8>,
    /// The same for the table of the `AssertionDfas`.
    pub assertion_dfas: Vec<u8>,
    /// The most bytes before its start that a search looks at.
    pub behind: usize,
    /// Whether a match of the first rule [can start](crate::expression::Expression::starts_beyond_ascii) with a character
    /// beyond ASCII, and whether it can have one anywhere.
    pub beyond_ascii: [bool; 2],
    /// For each rule, whether a run may read past the end of its match for look-around.
    pub overhangs: Vec<bool>,
    /// The groups of each rule.
    pub groups: Vec<Vec<Group>>,
    /// The [`static_groups`](crate::expression::Expression::static_groups) of the first rule.
    pub static_groups: Option<usize>,
    pub warnings: Vec<Warning>,
    /// The error for a target with 16-bit pointers, if the program is too large for one.
    pub error_on_16_bits: Option<Diagnostic>,
    /// The steps of the budget that it took.
    pub steps: u64,
}

impl Program {
    pub fn captures(&self) -> &Automaton {
        &self.automata[0]
    }

    /// Whether any of its searches uses the backtracker.
    pub fn backtracks(&self) -> bool {
        self.automata.iter().any(|automaton| automaton.is_needed() && matches!(automaton.tables, Tables::Backtrack(_)))
    }

    /// The numbers of the groups of `rule` that are `wanted`.
    pub fn groups_where(&self, rule: usize, wanted: fn(&Group) -> bool) -> Vec<u16> {
        (0..).zip(&self.groups[rule]).filter(|entry| wanted(entry.1)).map(|entry| entry.0).collect()
    }

    /// Without the tables that only `shortest_match` and `find_anchored` use.
    pub fn table_bytes(&self) -> usize {
        let earliest = self.automata.iter().find(|automaton| automaton.goal == Goal::Earliest);
        let earliest = earliest.filter(|_| self.searches.any.is_some()).map_or(0, Automaton::table_bytes);
        let bit_parallel =
            self.automata.iter().filter_map(|automaton| automaton.bit_parallel.as_ref()).map(BitParallelTables::bytes);
        self.needed_bytes()
            + earliest
            + self.approximate.len()
            + self.reverse_bytes()
            + bit_parallel.sum::<usize>()
            + self.batch.as_ref().map_or(0, BatchTables::bytes)
            + self.skipper.as_ref().map_or(0, SkipperTables::bytes)
    }

    pub fn reverse_bytes(&self) -> usize {
        self.reverse.as_ref().map_or(0, |reverse| reverse.table.len())
    }

    /// The bytes of the automata that all calls need, and of the prefilter.
    pub fn needed_bytes(&self) -> usize {
        let automata = self.automata.iter().filter(|automaton| automaton.is_needed());
        automata.clone().map(Automaton::table_bytes).sum::<usize>()
            + automata
                .filter(|automaton| automaton.runs_assertion_dfas())
                .map(|_| self.assertion_dfas.len())
                .max()
                .unwrap_or(0)
            + self.alphabet.bytes()
            + self.prefilter.as_ref().map_or(0, PrefilterTables::bytes)
    }

    /// The most `usize` words and the most 32-bit words that one search has on its stack.
    pub fn stack_words(&self) -> (usize, usize) {
        let (mut words, mut scratch, mut recording) = (0, 0, (0, 0));
        for automaton in &self.automata {
            if automaton.goal == Goal::History {
                // It may share a frame with the search for its start, and returns its registers by value.
                recording = (automaton.words() + 2 * automaton.registers, automaton.scratch);
            } else {
                // A bit-parallel matcher and generated code work on copies of the registers.
                let copies = if automaton.bit_parallel.is_some() || self.engine == Engine::Code {
                    automaton.registers
                } else {
                    0
                };
                (words, scratch) = (words.max(automaton.words() + copies), scratch.max(automaton.scratch));
            }
        }
        let groups = self.groups.iter().map(Vec::len).max().unwrap_or(0);
        let has_filters = self.prefilter.is_some() || self.reverse.is_some() || !self.approximate.is_empty();
        let filters = if has_filters { memory::FILTERS } else { 0 };
        (words + recording.0 + memory::GROUP * groups + filters, scratch + recording.1)
    }

    /// On a 64-bit target, without the allowance for call frames.
    pub fn stack_bytes(&self) -> usize {
        let (words, scratch) = self.stack_words();
        8 * words + 4 * scratch
    }
}
