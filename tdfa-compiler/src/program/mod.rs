//! The compiler's result: tables, and the steps that get an answer out of them.

mod automaton;
pub mod search;
pub(crate) mod size;

pub use automaton::Automaton;

use crate::{
    alphabet::Alphabet,
    around::Unfolded,
    diagnostic::Warning,
    engine::{Tables, Written},
    expression::{Expression, Group, Pattern, Patterns, symbol_bytes},
    layout::{ClassMap, Reader, class_map},
    plan::Decision,
    request::{Engine, Optimize, Options, Request, Shortcut, Target},
    support::Table,
    tags::Goal,
};
use search::{Offer, Search, Searches};
use tdfa_format::{
    Record,
    batch::BatchTables,
    bounds::Bounds,
    filter::Exact,
    ints::Ints,
    lazy::{LazyTables, Roots},
    memory,
    plan::{Filters, Steps},
};

#[derive(Clone, Debug)]
pub struct Program {
    /// Those of the request, with any shortcuts that had to be given up for a limit on size.
    pub options: Options,
    /// What runs the first automaton.
    pub engine: Engine,
    /// The classes of symbols, and the table by which the runtime finds them.
    pub alphabet: Alphabet,
    pub class_map: ClassMap,
    /// The first finds groups. Others serve the goals for which it would do more than is needed.
    pub automata: Vec<Automaton>,
    pub bounds: Option<Bounds>,
    pub filters: Filters<Table>,
    /// What its lazy DFAs are built from, and where they are in the cache when the interpreter runs it.
    pub lazy: Option<LazyTables<Table>>,
    pub roots: Roots,
    pub searches: Searches,
    /// For a lexer.
    pub batch: Option<BatchTables<Table>>,
    /// For a stream that may have filters, the states in which no match is under way.
    pub idle: Option<Ints<Table>>,
    /// For the automata that leave look-around to them. May be empty.
    pub assertion_dfas: Table,
    /// Which shortcuts it has, and why.
    pub decisions: Vec<Decision>,
    /// The most bytes before its start that a search looks at.
    pub behind: usize,
    /// The bytes of the longest match, or `UNBOUNDED`.
    pub longest: u32,
    /// Whether a match of the first rule [can start](Expression::starts_beyond_ascii) with a character beyond ASCII,
    /// and whether it can have one anywhere.
    pub beyond_ascii: [bool; 2],
    /// For each rule, whether a run may read past the end of its match for look-around.
    pub overhangs: Vec<bool>,
    /// The groups of each rule.
    pub groups: Vec<Vec<Group>>,
    /// The [`static_groups`](Expression::static_groups) of the first rule.
    pub static_groups: Option<usize>,
    pub warnings: Vec<Warning>,
    /// The steps of the budget that it took.
    pub steps: u64,
}

/// The map is smaller if the engines look up every symbol of one byte in their own tables.
fn reader(automata: &[Automaton], alphabet: &Alphabet, filters: &Filters<Table>) -> Reader {
    let reads_bytes = |automaton: &Automaton| match &automaton.written.tables {
        Tables::Dense(_) => automaton.unfolded.as_ref().is_none_or(Unfolded::starts_by_class),
        Tables::Backtrack(tables) => {
            tables.switches.is_empty() && alphabet.looks.is_empty() && alphabet.arounds.is_empty()
        }
        _ => false,
    };
    if automata.iter().all(reads_bytes) && !exact_reads_characters(filters) { Reader::Engine } else { Reader::Alphabet }
}

/// Whether an exact match must look up the classes of characters.
pub fn exact_reads_characters(filters: &Filters<Table>) -> bool {
    filters.exact.as_ref().is_some_and(Exact::reads_characters)
}

impl Program {
    /// A program with these `automata`, whose searches have no steps yet.
    pub(crate) fn new(
        request: &Request,
        patterns: &Patterns,
        alphabet: &Alphabet,
        automata: Vec<Automaton>,
        filters: Filters<Table>,
    ) -> Self {
        let (options, first) = (request.options.clone(), &patterns.rules[0].expression);
        let mut program = Self {
            engine: automata[0].engine(&options),
            alphabet: alphabet.clone(),
            class_map: class_map(alphabet, &options, reader(&automata, alphabet, &filters)),
            searches: Searches::default(),
            options,
            automata,
            bounds: None,
            filters,
            lazy: None,
            roots: Roots::new(),
            batch: None,
            idle: None,
            assertion_dfas: Table::default(),
            decisions: Vec::new(),
            behind: patterns.behind(request.text).max(symbol_bytes(request.text)) as usize,
            longest: patterns.longest_in_tables(),
            beyond_ascii: [Expression::starts_beyond_ascii, Expression::sees_beyond_ascii].map(|has| has(first)),
            overhangs: patterns.rules.iter().map(Pattern::overhangs).collect(),
            groups: patterns.rules.iter().map(|rule| rule.groups.clone()).collect(),
            static_groups: first.static_groups(),
            warnings: Vec::new(),
            steps: 0,
        };
        program.searches = Searches::new(request.usage, patterns, &program, &Offer::default());
        program
    }

    pub fn captures(&self) -> &Automaton {
        &self.automata[0]
    }

    /// The shortcuts that it has.
    pub fn shortcuts(&self) -> impl Iterator<Item = Shortcut> {
        self.decisions.iter().filter(|decision| decision.taken).map(|decision| decision.shortcut)
    }

    /// The filters that `search` takes, in the order of the driver.
    pub fn filters_of(&self, search: &Search) -> impl Iterator<Item = Shortcut> + use<> {
        search.steps.taken(self.bounds, &self.filters.lend())
    }

    /// Whether no search and no history has had to leave its DFA.
    pub fn has_only_dfas(&self) -> bool {
        self.automata.iter().all(|automaton| !automaton.is_needed() || automaton.tdfa.is_some())
    }

    /// Whether any filter has tables.
    pub fn has_filters(&self) -> bool {
        self.filters.bytes() > 0 || Steps::default().taken(None, &self.filters.lend()).next().is_some()
    }

    /// Whether the lazy DFAs and one backtracker without look-around are all that it has.
    pub fn is_lazy(&self) -> bool {
        let backtracks =
            matches!(self.automata[..], [Automaton { written: Written { tables: Tables::Backtrack(_), .. }, .. }]);
        backtracks && self.assertion_dfas.is_empty() && self.searches.ends_lazily()
    }

    /// Whether any of its searches uses the backtracker.
    pub fn backtracks(&self) -> bool {
        self.automata
            .iter()
            .any(|automaton| automaton.is_needed() && matches!(automaton.written.tables, Tables::Backtrack(_)))
    }

    /// The numbers of the groups of `rule` that are `wanted`.
    pub fn groups_where(&self, rule: usize, wanted: fn(&Group) -> bool) -> Vec<u16> {
        (0..).zip(&self.groups[rule]).filter(|entry| wanted(entry.1)).map(|entry| entry.0).collect()
    }

    /// Without the tables that only `shortest_match` and `find_anchored` use.
    pub fn table_bytes(&self) -> usize {
        self.own_bytes() + self.class_map.properties.bytes()
    }

    /// The same without the Unicode properties, which other patterns share.
    pub fn own_bytes(&self) -> usize {
        let is_used = |automaton: &&Automaton| {
            automaton.is_needed() || (automaton.goal == Goal::Earliest && self.searches.any.is_some())
        };
        let automata = self.automata.iter().filter(is_used);
        let assertion_dfas =
            if automata.clone().any(Automaton::runs_assertion_dfas) { self.assertion_dfas.len() } else { 0 };
        automata.map(|automaton| automaton.table_bytes() + automaton.bit_parallel.bytes()).sum::<usize>()
            + assertion_dfas
            + self.class_map.bytes()
            + self.filters.bytes()
            + self.lazy.bytes()
            + self.batch.bytes()
            + self.idle.bytes()
    }

    /// The most `usize` words and the most 32-bit words that one search has on its stack, without the allowance for the
    /// frames of any search.
    pub fn stack_words(&self) -> (usize, usize) {
        let (mut words, mut scratch, mut recording) = (0, 0, (0, 0));
        for automaton in &self.automata {
            let (own, registers) = (automaton.words(), automaton.written.registers);
            if automaton.goal == Goal::History {
                // It may share a frame with the search for its start, and returns its registers by value.
                recording = (own.0 + 2 * registers, own.1);
            } else {
                // A bit-parallel matcher and generated code work on copies of the registers.
                let copies =
                    if automaton.bit_parallel.is_some() || self.engine == Engine::Code { registers } else { 0 };
                (words, scratch) = (words.max(own.0 + copies), scratch.max(own.1));
            }
        }
        let groups = self.groups.iter().map(Vec::len).max().unwrap_or(0);
        let filters =
            if self.has_filters() { memory::FILTERS } else { 0 } + self.lazy.as_ref().map_or(0, |_| memory::LAZY);
        let is_fast = self.options.optimize == Optimize::Speed && self.options.target < Target::BareMetal;
        let vectors = if is_fast { memory::VECTORS } else { 0 };
        (words + recording.0 + memory::GROUP * groups + filters + vectors, scratch + recording.1)
    }

    /// On a 64-bit target.
    pub fn stack_bytes(&self) -> usize {
        let (words, scratch) = self.stack_words();
        8 * (words + memory::FRAMES) + 4 * scratch
    }
}
