//! The steps of each search, decided once.
//!
//! The macros write these steps out as Rust and `run` interprets them, and neither chooses anything
//! for itself. A new step is a variant here and an arm in each of the two.

use super::{Automaton, Tables};
use crate::{
    expression::Patterns,
    request::{Engine, Usage},
    tags::Goal,
};
use tdfa_runtime::engine::{registers::Group, search::Bounds};

/// A step that decides where, and whether, the steps after it run.
#[derive(Clone, Copy, Debug)]
pub enum Filter {
    /// Gives up, or starts later, by the length of the input.
    Bounds(Bounds),
    /// Runs them from each candidate of the program's prefilter.
    Prefilter,
}

/// How an automaton is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// `Machine::attempt`, which all tables but the backtracker's have.
    Interpret,
    /// `Dense::search`.
    InPlace,
    /// `Dense::token`.
    Token,
    /// `Glushkov::attempt`, the NFA behind its bit-parallel scan.
    Scan,
    /// `Backtracker::search`, which takes the prefilter's later candidates by itself.
    Backtrack,
    /// Generated code, which hands its rare states to the tables.
    Code,
}

/// How a group is read from the registers after a match.
#[derive(Clone, Copy, Debug)]
pub enum Reading {
    /// `Group::read_present`.
    Present(Group),
    /// `Group::read`.
    Optional(Group),
}

#[derive(Clone, Debug)]
pub struct Search {
    /// Outermost first.
    pub filters: Vec<Filter>,
    /// An index into the program's automata.
    pub automaton: usize,
    pub entry: Entry,
    /// For each rule, the groups that this search finds. They hold for that rule alone, since each
    /// measures its groups in its own way. Every match leaves its end in the register `END`.
    pub groups: Vec<Vec<Reading>>,
}

/// Where a match is known to start before it is recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Where the search does.
    Origin,
    /// Where [`Searches::find`] says.
    Found,
}

/// A run of the interpreter that fills a history.
#[derive(Clone, Debug)]
pub struct Recording {
    pub start: Start,
    pub automaton: usize,
    /// As [`Search::groups`].
    pub groups: Vec<Vec<Reading>>,
    /// The register that holds the last entry of the history after a match.
    pub last: usize,
}

#[derive(Clone, Debug)]
pub struct Searches {
    pub captures: Search,
    /// For group 0 alone, if that takes less work.
    pub bounds: Option<Search>,
    pub history: Option<Recording>,
}

impl Searches {
    /// `automata` starts with the one for [`Goal::Captures`].
    pub(crate) fn new(
        usage: Usage,
        engine: Engine,
        patterns: &Patterns,
        automata: &[Automaton],
        filters: &[Filter],
    ) -> Self {
        let serving = |goal| automata.iter().position(|automaton| automaton.goal == goal);
        let search = |automaton: usize| Search {
            filters: filters.to_vec(),
            automaton,
            entry: entry(usage, engine, &automata[automaton].tables),
            groups: readings(patterns, &automata[automaton]),
        };
        let recording = |automaton: usize| {
            Some(Recording {
                start: if automata[0].tnfa.searches { Start::Found } else { Start::Origin },
                automaton,
                groups: readings(patterns, &automata[automaton]),
                last: automata[automaton].history?,
            })
        };
        Self {
            captures: search(0),
            bounds: serving(Goal::Bounds).map(search),
            history: serving(Goal::History).and_then(recording),
        }
    }

    /// The cheapest search that finds group 0.
    pub fn find(&self) -> &Search {
        self.bounds.as_ref().unwrap_or(&self.captures)
    }
}

fn entry(usage: Usage, engine: Engine, tables: &Tables) -> Entry {
    match tables {
        _ if engine == Engine::Code => Entry::Code,
        Tables::Dense(_) if usage == Usage::Lexer => Entry::Token,
        Tables::Dense(_) => Entry::InPlace,
        Tables::Backtrack(_) => Entry::Backtrack,
        Tables::Nfa(tables) if tables.has_scan() => Entry::Scan,
        Tables::Nfa(_) | Tables::Packed(_) => Entry::Interpret,
    }
}

fn readings(patterns: &Patterns, automaton: &Automaton) -> Vec<Vec<Reading>> {
    let reading = |(&place, group): (&Group, &crate::expression::Group)| match group.optional {
        true => Reading::Optional(place),
        false => Reading::Present(place),
    };
    let rules = automaton.groups.iter().zip(&patterns.rules);
    rules.map(|(places, rule)| places.iter().zip(&rule.groups).map(reading).collect()).collect()
}
