//! The steps of each search, decided once.
//!
//! The macros write these steps out as Rust and the interpreter follows them, and neither chooses anything
//! for itself. A new step is a variant here and an arm in each of the two.

use super::Automaton;
use crate::{
    engine::Tables,
    expression::Patterns,
    filter::ReverseTable,
    request::{Engine, Usage},
    support::IntTable,
    tags::{ByRule, Goal},
    tdfa::Tdfa,
};
use tdfa_format::{
    bounds::Bounds,
    filter::{self, Answer},
    registers::Group,
};

/// The bytes of a record that are read backwards, where it is likely to be read forwards as well.
const GLANCE: usize = 32;
/// Where no match is longer, `find` stops soon enough after the first one ends.
const SHORT_MATCH: u64 = 1024;

/// A step that decides where, and whether, the steps after it run.
#[derive(Clone, Copy, Debug)]
pub enum Filter {
    /// Gives up, or starts later, by the length of the input.
    Bounds(Bounds),
    /// Gives up, or starts later, by the program's reverse.
    ReverseDfa(filter::ReverseSearch),
    /// Runs them from each candidate of the program's prefilter.
    Prefilter(Answer),
    /// Runs them from each hit of the program's approximate DFA. They are `slow` if they copy registers.
    ApproximateDfa { slow: bool },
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
    /// `Trie::search`, with where group 0 is read from.
    Trie(Group),
    /// Generated code, which hands its rare states to the tables. A token is too short to be worth `wide` lanes, which
    /// take a call.
    Code { wide: bool },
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
    /// The groups that this search finds. A match leaves in the register `END` where its trailing context or
    /// its look-ahead ends, or else itself.
    pub groups: ByRule<Vec<Reading>>,
}

/// How the end of a match is found without going on to a better one.
#[derive(Clone, Debug)]
pub enum Ending {
    /// It is where this search leaves it.
    Search(Search),
    /// `by_windows`, with [`Searches::find`] and the `first_end` of its tables.
    Windows,
    /// The `first_end` of this automaton's tables, from where [`Searches::find`] says that the leftmost match starts.
    /// Look-ahead would take the end of a window for that of the input.
    FirstEnd(usize),
}

/// How to tell whether a match starts at one offset.
#[derive(Clone, Debug)]
pub enum Anchor {
    /// `matches_at` on these cells, with the classes of [`Searches::find`].
    Cells(IntTable),
    /// The `reach` of this automaton's tables.
    Reach(usize),
}

/// The filters that a program has room for.
#[derive(Default)]
pub(crate) struct Offer<'o> {
    pub bounds: Option<Bounds>,
    pub reverse: Option<&'o ReverseTable>,
    pub prefilter: bool,
    /// Whether dense tables are to use the approximate DFA.
    pub approximate: bool,
    /// Whether `is_match` may have steps of its own.
    pub any: bool,
}

impl Offer<'_> {
    /// With `any`, the search need not find the leftmost match.
    fn filters(&self, automaton: &Automaton, any: bool) -> Vec<Filter> {
        let reverse = self.reverse.map(|reverse| {
            let answer = automaton.answer().filter(|_| reverse.exact);
            let glance = match answer {
                _ if reverse.open && self.prefilter && !(any && answer.is_some()) => 0,
                Some(_) => filter::RECORD,
                None => GLANCE,
            };
            Filter::ReverseDfa(filter::ReverseSearch { glance, answer, any: any && answer.is_some() })
        });
        let prefilter = self.prefilter.then(|| Filter::Prefilter(automaton.answer()));
        let slow = automaton.tdfa.as_ref().is_some_and(Tdfa::copies);
        let approximate = (self.approximate && matches!(automaton.tables, Tables::Dense(_)))
            .then_some(Filter::ApproximateDfa { slow });
        [self.bounds.map(Filter::Bounds), reverse, prefilter, approximate].into_iter().flatten().collect()
    }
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
    pub groups: ByRule<Vec<Reading>>,
    /// The register that holds the last entry of the history after a match.
    pub last: usize,
}

#[derive(Clone, Debug)]
pub struct Searches {
    pub captures: Search,
    /// For group 0 alone, if that takes less work.
    pub bounds: Option<Search>,
    /// For `is_match` and for `shortest_match`, where [`find`](Self::find) does not serve as well.
    pub any: Option<Ending>,
    pub shortest: Option<Ending>,
    pub history: Option<Recording>,
    /// For `find_anchored`, unless every match starts where the input does.
    pub anchor: Option<Anchor>,
}

impl Searches {
    /// `automata` starts with the one for [`Goal::Captures`].
    pub(crate) fn new(
        usage: Usage,
        engine: Engine,
        patterns: &Patterns,
        automata: &[Automaton],
        offer: &Offer,
    ) -> Self {
        let serving = |goal| automata.iter().position(|automaton| automaton.goal == goal);
        let search = |automaton: usize, any| Search {
            filters: offer.filters(&automata[automaton], any),
            automaton,
            entry: entry(usage, engine, &automata[automaton]),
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
        let find = serving(Goal::Bounds).unwrap_or(0);
        let (overruns, overhangs) = (usage == Usage::Regex && patterns.may_end_later(), patterns.rules[0].overhangs());
        let earliest = serving(Goal::Earliest).map(|automaton| Ending::Search(search(automaton, false)));
        let shortest = match serving(Goal::FirstEnd) {
            Some(automaton) => Some(Ending::FirstEnd(automaton)),
            None if overhangs => overruns.then_some(Ending::FirstEnd(find)),
            None => earliest.clone().or((overruns && automata[find].tdfa.is_none()).then_some(Ending::Windows)),
        };
        let any = match shortest {
            Some(Ending::Windows) if patterns.longest().is_none_or(|longest| longest > SHORT_MATCH) => {
                Some(Ending::Windows)
            }
            None if offer.reverse.is_some_and(|reverse| reverse.exact) => Some(Ending::Search(search(find, true))),
            _ => earliest,
        };
        Self {
            captures: search(0, false),
            bounds: (find != 0).then(|| search(find, false)),
            any: any.filter(|_| offer.any && usage == Usage::Regex),
            shortest,
            history: serving(Goal::History).and_then(recording),
            anchor: None,
        }
    }

    /// The cheapest search that finds group 0.
    pub fn find(&self) -> &Search {
        self.bounds.as_ref().unwrap_or(&self.captures)
    }
}

fn entry(usage: Usage, engine: Engine, automaton: &Automaton) -> Entry {
    match &automaton.tables {
        _ if engine == Engine::Code => Entry::Code { wide: usage != Usage::Lexer },
        Tables::Dense(_) if usage == Usage::Lexer => Entry::Token,
        Tables::Dense(_) => Entry::InPlace,
        Tables::Backtrack(_) => Entry::Backtrack,
        Tables::Trie(_) => Entry::Trie(automaton.groups.only()[0]),
        Tables::Nfa(tables) if tables.scan.is_some() => Entry::Scan,
        Tables::Nfa(_) | Tables::Packed(_) => Entry::Interpret,
    }
}

fn readings(patterns: &Patterns, automaton: &Automaton) -> ByRule<Vec<Reading>> {
    let reading = |(&place, group): (&Group, &crate::expression::Group)| match group.optional {
        true => Reading::Optional(place),
        false => Reading::Present(place),
    };
    let rules = automaton.groups.iter().zip(&patterns.rules);
    ByRule::new(rules.map(|(places, rule)| places.iter().zip(&rule.groups).map(reading).collect()).collect())
}
