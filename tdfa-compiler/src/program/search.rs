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
    filter::RECORD,
    ints::Ints,
    lazy::{LazySearch, Want},
    plan::{ReverseSearch, Steps, Unfiltered},
    registers::Group,
};

/// The bytes of a record that are read backwards, where it is likely to be read forwards as well.
const LAST_BYTES: usize = 32;
/// The bytes that a fast engine has to itself before the lazy DFA.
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
    /// match starts. If the search `any` wants the first end of the lazy DFA, that is asked first.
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
pub(crate) struct Offer {
    pub reverse: Option<Reverse>,
    /// Whether the forward lazy DFA is to run before a tagged DFA, and whether before a slower engine.
    pub lazy_before: [bool; 2],
    /// Whether `is_match` is better left to the lazy DFA. It is not if the tagged DFA has no prefilter and passes by vectors
    /// over what starts no match, as that of `[0-9]+:` does.
    pub lazy_is_faster: bool,
    /// Whether the lazy DFAs accept just what the pattern does, and whether they also end a match where it does.
    pub is_exact: bool,
    pub is_leftmost: bool,
    /// Whether input that starts like a match is likely to be one.
    pub expects_matches: bool,
    /// As in [`Prefilters`](crate::filter::Prefilters).
    pub is_run: bool,
    pub unfiltered: Option<Unfiltered>,
    /// Whether `is_match` may have a search of its own.
    pub any: bool,
}

/// What a search must find.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Groups,
    Bounds,
    /// Whether there is a match.
    Any,
}

impl Offer {
    /// The lazy DFA may give the match itself only to a search that has registers for such an `answer`.
    fn lazy(&self, program: &Program, automaton: &Automaton, need: Need, answer: Option<Group>) -> Option<LazySearch> {
        let shifts = || automaton.tdfa.as_ref().is_some_and(|tdfa| tdfa.shifts_guesses(&program.alphabet));
        let want = match need {
            _ if !self.is_exact => Want::Candidate,
            Need::Any if answer.is_some() => Want::FirstEnd,
            Need::Bounds if answer.is_some() && self.is_leftmost => Want::Bounds,
            _ => Want::Start,
        };
        let glances = want == Want::FirstEnd && program.options.allows(Shortcut::Glance);
        let first = LazySearch { want, head_start: 0, tries: false, glances };
        match automaton.written.tables {
            Tables::Dense(_) if self.is_run && want != Want::FirstEnd => None,
            // Such a DFA is slow on every byte, so the lazy DFA finds the match and leaves it only the groups.
            Tables::Dense(_) if self.lazy_before[0] && shifts() => Some(first),
            Tables::Dense(_) if self.lazy_before[0] => {
                let guesses = automaton.tdfa.as_ref().is_some_and(Tdfa::keeps_guesses);
                let head_start = if want == Want::FirstEnd {
                    0
                } else if guesses {
                    1
                } else {
                    HEAD_START
                };
                // A tagged DFA finds the start sooner than a second pass does, and behind a needle the end too.
                let is_left = want == Want::Start || (want == Want::Bounds && program.filters.prefilter.is_some());
                Some(LazySearch { want: if is_left { Want::Candidate } else { want }, head_start, ..first })
            }
            Tables::Backtrack(_) if self.lazy_before[1] => {
                Some(LazySearch { tries: want != Want::FirstEnd && self.expects_matches, ..first })
            }
            Tables::Nfa(_) if self.lazy_before[1] => Some(first),
            _ => None,
        }
    }

    fn steps(&self, program: &Program, automaton: &Automaton, need: Need) -> Steps {
        // The lazy DFA gives the bounds in the registers of an engine that also has groups.
        let whole = || {
            automaton
                .groups
                .only()
                .first()
                .copied()
                .filter(|_| automaton.tdfa.is_none() || self.lazy_before[0] || need == Need::Any)
        };
        let answer = automaton.answer().or_else(|| (need != Need::Groups).then(whole).flatten());
        let need = if answer.is_some() && need == Need::Groups { Need::Bounds } else { need };
        let reverse = self.reverse.map(|reverse| {
            let exact = self.is_exact && answer.is_some();
            let any = exact && need == Need::Any;
            let is_open = reverse.open && program.filters.prefilter.is_some();
            let most_read = if exact {
                RECORD
            } else if is_open {
                0
            } else {
                LAST_BYTES
            };
            ReverseSearch { most_read: most_read as u16, exact, any, needle_first: exact && is_open }
        });
        let lazy = self.lazy(program, automaton, need, answer);
        Steps { reverse, unfiltered: None, lazy, answer }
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
        let automata = &program.automata;
        let serving = |goal| automata.iter().position(|automaton| automaton.goal == goal);
        let search = |automaton: usize, need| {
            let steps = offer.steps(program, &automata[automaton], need);
            let entry = match automata[automaton].written.tables {
                _ if program.engine == Engine::Code => Entry::Code { wide: usage != Usage::Lexer },
                Tables::Dense(_) if usage == Usage::Lexer && program.options.allows(Shortcut::HotLoops) => Entry::Token,
                _ => Entry::Tables,
            };
            Search { steps, automaton, entry, groups: readings(patterns, &automata[automaton]) }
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
        let earliest = serving(Goal::Earliest).map(|automaton| search(automaton, Need::Bounds));
        let shortest = match (serving(Goal::FirstEnd), &earliest) {
            (Some(automaton), _) => Some(Shortest::Reach(automaton)),
            (None, Some(earliest)) if !patterns.rules[0].overhangs() => Some(Shortest::Search(earliest.clone())),
            (None, _) => (may_end_later && automata[find].tdfa.is_none()).then_some(Shortest::Reach(find)),
        };
        // The lazy DFAs stop early by themselves, backwards or before a slow engine.
        let is_lazy = |index: usize| offer.is_exact && offer.lazy_before[1] && automata[index].tdfa.is_none();
        let stops_early = (offer.is_exact && offer.reverse.is_some())
            || is_lazy(find)
            || (offer.is_exact && offer.lazy_before[0] && offer.lazy_is_faster);
        let any = if stops_early { Some(search(find, Need::Any)) } else { earliest };
        let finds_lazily = is_lazy(0) || (offer.is_exact && offer.lazy_before[0] && !offer.is_run);
        let has_bounds = find != 0 || (usage == Usage::Regex && finds_lazily && automata[0].answer().is_none());
        Self {
            captures: search(0, Need::Groups),
            bounds: has_bounds.then(|| search(find, Need::Bounds)),
            any: any
                .filter(|_| offer.any)
                .map(|any| Search { steps: Steps { unfiltered: offer.unfiltered, ..any.steps }, ..any }),
            shortest,
            history: serving(Goal::History).and_then(recording),
            anchor: None,
        }
    }

    /// Whether the lazy DFA can tell where the first match ends.
    pub fn ends_lazily(&self) -> bool {
        self.any.as_ref().and_then(|any| any.steps.lazy).is_some_and(|lazy| lazy.want == Want::FirstEnd)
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
