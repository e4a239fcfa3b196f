//! The searches behind a program's methods: for each, an automaton and the steps that the runtime's driver takes before
//! it.

use super::{Automaton, Program};
use crate::{
    engine::Tables,
    expression::Patterns,
    filter::Reverse,
    request::{Engine, Shortcut, Usage},
    support::Table,
    tags::{ByRule, Goal},
    tdfa::Tdfa,
};
use tdfa_format::{
    bounds::Bounds,
    filter::RECORD,
    ints::Ints,
    plan::{ReverseSearch, Steps},
    registers::Group,
};

/// The bytes of a record that are read backwards, where it is likely to be read forwards as well.
const GLANCE: usize = 32;
/// The bytes that a fast engine has to itself before the approximate DFA.
const HEAD_START: u8 = 4;

/// How the driver enters an automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Entry {
    #[default]
    Tables,
    /// A lexer's dense tables, with the hot loop inlined.
    Token,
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

#[derive(Clone, Debug, Default)]
pub struct Search {
    pub steps: Steps,
    /// Whether more than one of the filters may pass over input, so that they take turns.
    pub chain: bool,
    /// An index into the program's automata.
    pub automaton: usize,
    pub entry: Entry,
    /// The groups that this search finds. A match leaves in the register `END` where its trailing context or its
    /// look-ahead ends, or else itself.
    pub groups: ByRule<Vec<Reading>>,
}

/// How `shortest_match` finds the end of the first match to end.
#[derive(Clone, Debug)]
pub enum Shortest {
    /// It is where this search leaves it.
    Search(Search),
    /// This automaton follows all paths to their first accept, from where [`Searches::find`] says that the leftmost
    /// match starts.
    Reach(usize),
}

/// How to tell whether a match starts at one offset.
#[derive(Clone, Debug)]
pub enum Anchor {
    /// `matches_at` on these cells, with the classes of [`Searches::find`].
    Cells(Ints<Table>),
    /// This automaton follows the paths that start there to their first accept.
    Reach(usize),
}

/// What the plan has decided about the filters, beyond their tables.
#[derive(Default)]
pub(crate) struct Offer<'o> {
    pub lengths: Option<Bounds>,
    pub reverse: Option<&'o Reverse>,
    /// Whether the driver is to use the approximate DFA.
    pub approximate: bool,
    /// Whether `is_match` may have a search of its own.
    pub any: bool,
}

impl Offer<'_> {
    /// With `any`, the search need not find the leftmost match.
    fn steps(&self, automaton: &Automaton, prefilter: bool, any: bool) -> Steps {
        let answer = automaton.answer();
        let reverse = self.reverse.map(|reverse| {
            let exact = reverse.exact && answer.is_some();
            let glance = match exact {
                _ if reverse.open && prefilter && !(any && exact) => 0,
                true => RECORD,
                false => GLANCE,
            };
            ReverseSearch { glance, exact, any: any && exact }
        });
        let head_start = match automaton.written.tables {
            Tables::Dense(_) if !automaton.tdfa.as_ref().is_some_and(Tdfa::keeps_guesses) => Some(HEAD_START),
            Tables::Dense(_) | Tables::Nfa(_) => Some(0),
            Tables::Packed(_) | Tables::Backtrack(_) | Tables::Trie(_) => None,
        };
        Steps { bounds: self.lengths, reverse, approximate: head_start.filter(|_| self.approximate), answer }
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

/// A run of the tables that fills a history.
#[derive(Clone, Debug)]
pub struct Recording {
    pub start: Start,
    pub automaton: usize,
    /// As [`Search::groups`].
    pub groups: ByRule<Vec<Reading>>,
    /// The register that holds the last entry of the history after a match.
    pub last: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Searches {
    pub captures: Search,
    /// For group 0 alone, if that takes less work.
    pub bounds: Option<Search>,
    /// For `is_match` and for `shortest_match`, where [`find`](Self::find) does not serve as well.
    pub any: Option<Search>,
    pub shortest: Option<Shortest>,
    pub history: Option<Recording>,
    /// For `find_anchored`, unless every match starts where the input does.
    pub anchor: Option<Anchor>,
}

impl Searches {
    pub(crate) fn new(usage: Usage, patterns: &Patterns, program: &Program, offer: &Offer) -> Self {
        let Program { automata, filters, .. } = program;
        let serving = |goal| automata.iter().position(|automaton| automaton.goal == goal);
        let search = |automaton: usize, any| {
            let steps = offer.steps(&automata[automaton], filters.prefilter.is_some(), any);
            let entry = match automata[automaton].written.tables {
                _ if program.engine == Engine::Code => Entry::Code { wide: usage != Usage::Lexer },
                Tables::Dense(_) if usage == Usage::Lexer && program.options.allows(Shortcut::HotLoops) => Entry::Token,
                _ => Entry::Tables,
            };
            let chain = filters.fallback.is_some() || steps.approximate.is_some();
            Search { steps, chain, automaton, entry, groups: readings(patterns, &automata[automaton]) }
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
        let may_end_later = usage == Usage::Regex && patterns.may_end_later();
        let earliest = serving(Goal::Earliest).map(|automaton| search(automaton, false));
        let shortest = match (serving(Goal::FirstEnd), &earliest) {
            (Some(automaton), _) => Some(Shortest::Reach(automaton)),
            (None, Some(earliest)) if !patterns.rules[0].overhangs() => Some(Shortest::Search(earliest.clone())),
            (None, _) => (may_end_later && automata[find].tdfa.is_none()).then_some(Shortest::Reach(find)),
        };
        let backwards =
            || offer.reverse.filter(|reverse| reverse.exact && shortest.is_none()).map(|_| search(find, true));
        Self {
            captures: search(0, false),
            bounds: (find != 0).then(|| search(find, false)),
            any: backwards().or(earliest).filter(|_| offer.any),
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

fn readings(patterns: &Patterns, automaton: &Automaton) -> ByRule<Vec<Reading>> {
    let reading = |(&place, group): (&Group, &crate::expression::Group)| match group.optional {
        true => Reading::Optional(place),
        false => Reading::Present(place),
    };
    let rules = automaton.groups.iter().zip(&patterns.rules);
    ByRule::new(rules.map(|(places, rule)| places.iter().zip(&rule.groups).map(reading).collect()).collect())
}
