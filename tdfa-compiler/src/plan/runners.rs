//! Makes each kind of engine for an automaton.

use super::{Plan, Planner};
use crate::{
    around::{self, AssertionTables, Unfolded},
    budget::{AROUND_STEPS, BRIEF_AROUND_STEPS, Budget, MAX_TRIE_NODES, Spent},
    determinize::{Blowup, Winners, determinize},
    diagnostic::Diagnostic,
    engine::{
        Runner, Tables,
        backtrack::BacktrackTables,
        dense::DenseTables,
        nfa::NfaTables,
        packed::PackedTables,
        trie::{LIST, List, TrieTables},
    },
    filter::Filters,
    layout::Watch,
    optimize,
    request::{Engine, Optimize, Usage},
    tags::{Base, Goal, Tag},
    tdfa::Tdfa,
    tnfa::Tnfa,
};

/// Whether a group needs several registers. Otherwise a DFA only stores positions for them, which costs next to nothing.
fn copies_groups(tdfa: &Tdfa, tnfa: &Tnfa) -> bool {
    let start = tnfa.rules.only().boundaries[0][0].base;
    tdfa.degrees.iter().enumerate().any(|(tag, &degree)| degree > 1 && start != Base::Tag(Tag::new(tag)))
}

impl Planner<'_> {
    pub fn assertion_dfas(&self) -> Result<&AssertionTables, Diagnostic> {
        let make = || around::assertion_dfas(self.patterns, self.alphabet, &self.request.options);
        self.assertion_dfas.get_or_init(make).as_ref().map_err(Diagnostic::clone)
    }

    /// None for a pattern with no look-around, and no lazy repeat that needs the same treatment.
    pub(super) fn unfold(&self, (goal, tnfa): &(Goal, Tnfa), brief: bool) -> Result<Option<Unfolded>, Diagnostic> {
        let make = |steps| around::unfold(tnfa, self.patterns, self.alphabet, steps);
        let is_needed = !self.alphabet.arounds.is_empty() || !tnfa.lazy.is_empty();
        match self.tnfas.iter().position(|other| other.0 == *goal).filter(|_| is_needed) {
            None => Ok(None),
            Some(_) if brief => make(BRIEF_AROUND_STEPS).map(Some),
            Some(index) => self.unfolded[index]
                .get_or_init(|| make(AROUND_STEPS * u64::from(self.request.options.budget)))
                .clone()
                .map(Some),
        }
    }

    fn tables(&self, tdfa: &Tdfa) -> Tables {
        let options = &self.request.options;
        let dense = (options.optimize == Optimize::Speed).then(|| {
            DenseTables::new(tdfa, self.alphabet, self.request, self.filters.map_or(Watch::Nothing, Filters::watch))
        });
        dense.flatten().map_or_else(|| Tables::Packed(PackedTables::new(tdfa)), Tables::Dense)
    }

    /// Whether the DFA for groups may find the bounds too. A filter that gives the answer needs an automaton with no groups.
    pub(super) fn may_serve_both(&self) -> bool {
        let answers = |filters: &Filters| {
            filters.prefilter.as_ref().is_some_and(|prefilter| prefilter.whole.is_some())
                || filters.reverse.as_ref().is_some_and(|reverse| reverse.exact)
        };
        let options = &self.request.options;
        matches!(self.tnfas, [_, (Goal::Bounds, _)])
            && (options.optimize, options.engine.unwrap_or_default()) == (Optimize::Speed, Engine::Table)
            && !self.filters.is_some_and(answers)
    }

    pub(super) fn dfa(&self, entry @ &(goal, _): &(Goal, Tnfa), budget: &mut Budget) -> Result<Runner, Blowup> {
        let options = &self.request.options;
        let unfolded = self
            .unfold(entry, budget.is_brief())
            .map_err(|error| Blowup { states: None, repeat: Some(error.place) })?;
        let tnfa = unfolded.as_ref().map_or(&entry.1, |unfolded| &unfolded.tnfa);
        let mut tdfa = optimize::prune(determinize(tnfa, self.alphabet, options.lookahead, budget)?);
        let winners = Winners::new(&tdfa);
        let alone = self.tnfas.iter().all(|tnfa| tnfa.0 != Goal::Bounds)
            || (self.may_serve_both() && !copies_groups(&tdfa, tnfa));
        let finds = goal == Goal::Bounds || (goal == Goal::Captures && alone);
        // `is_match` needs no registers.
        let copies = self.filters.is_some() && !self.patterns.ends_at_end() && tdfa.copies();
        let overruns =
            || tdfa.transitions().any(|transition| transition.accept.is_some() && transition.target.is_some());
        let wanted = finds && self.request.usage == Usage::Regex && (copies || overruns());
        let earliest = wanted.then(|| optimize::earliest(&tdfa));
        let blowup = Blowup { states: Some(tdfa.states.len()), repeat: tnfa.largest_repeat() };
        if options.optimize_automaton {
            tdfa = match optimize::optimize(tdfa, budget) {
                Ok(tdfa) => tdfa,
                Err(Spent) => return Err(blowup),
            };
        }
        // Groups name their registers in 16 bits.
        if tdfa.finals.iter().any(|register| register.0 > u16::MAX.into()) {
            return Err(blowup);
        }
        let (tables, earliest) = (self.tables(&tdfa), earliest.map(|tdfa| (self.tables(&tdfa), tdfa)));
        Ok(Runner { tdfa: Some(tdfa), winners: Some(winners), tables, finds, earliest, unfolded })
    }

    pub(super) fn trie(&self) -> Result<Plan, Diagnostic> {
        let error = |message: String| Diagnostic::new(self.patterns.rules[0].groups[0].place, message);
        let list = List::new(self.request, self.patterns)
            .ok_or_else(|| error(format!("`engine = trie` runs only {LIST}")).help("name no engine"))?;
        self.assertion_dfas()?;
        let tables = TrieTables::new(self.patterns, &list, self.alphabet).ok_or_else(|| {
            error(format!("the words are too many for a trie, whose limit is {MAX_TRIE_NODES} nodes, and 255 words that begin one another"))
                .help("classes and optional parts multiply the words; split the list into several patterns")
        })?;
        let runners = self.tnfas.iter().map(|_| Runner::without_dfa(Tables::Trie(tables.clone()))).collect::<Vec<_>>();
        let reason = self.request.options.engine.is_none().then(|| "the pattern is a long list of words".to_owned());
        Ok(Plan { runners, reason, warning: None, steps: 0 })
    }

    /// None for a history, and if the pattern is too large for the backtracker's format.
    pub fn backtracker(&self, goal: Goal) -> Option<Runner> {
        let assertion_dfas =
            Some(goal).filter(|&goal| goal != Goal::History).and_then(|_| self.assertion_dfas().ok())?;
        let tables = BacktrackTables::new(self.request, self.patterns, self.alphabet, assertion_dfas, goal)?;
        Some(Runner::without_dfa(Tables::Backtrack(Box::new(tables))))
    }

    pub(super) fn nfa(&self, entry: &(Goal, Tnfa)) -> Result<Runner, Diagnostic> {
        let unfolded = self.unfold(entry, false)?;
        let scan = self.filters.is_some() && entry.0 != Goal::History && unfolded.is_none();
        let tables = NfaTables::new(unfolded.as_ref().map_or(&entry.1, |unfolded| &unfolded.tnfa), self.alphabet, scan);
        Ok(Runner { unfolded, ..Runner::without_dfa(Tables::Nfa(tables)) })
    }

    pub(super) fn nfas(&self) -> Result<Vec<Runner>, Diagnostic> {
        self.tnfas.iter().map(|tnfa| self.nfa(tnfa)).collect()
    }
}
