//! Builds the automata of a pattern as one rung of the ladder says: each a DFA if that comes in time, and else the
//! rung's other engine.

use super::ladder::{Effort, Rung, beyond_backtracking};
use crate::{
    alphabet::Alphabet,
    around::{self, AssertionTables, Unfolded},
    budget::{AROUND_STEPS, BRIEF_AROUND_STEPS, Budget, MAX_TRIE_NODES, TABLE_BYTES},
    determinize::{Blowup, Winners, determinize},
    diagnostic::Diagnostic,
    engine::{
        self, Tables, Written,
        trie::{LIST, List},
    },
    expression::Patterns,
    filter::Suited,
    layout::{Front, Reader, class_map},
    optimize,
    program::Automaton,
    request::{Engine, Optimize, Request, Shortcut, Usage},
    source::Place,
    support::Table,
    tags::{Base, Goal, Tag},
    tdfa::Tdfa,
    tnfa::{self, Tnfa},
};
use std::cell::OnceCell;
use tdfa_format::Record;

/// The automata of a program.
pub struct Automata {
    /// The first finds the groups.
    pub list: Vec<Automaton>,
    /// For those that leave look-around to them.
    pub assertion_dfas: Table,
    /// Whether the first serves `find` too, if the bounds of a match could have had a simpler automaton.
    pub shared: Option<Suited<()>>,
    /// For a move to the NFA that no option asked for.
    pub warning: Option<Diagnostic>,
    /// The steps of the budget that they took.
    pub steps: u64,
}

/// What the filters mean for the automata.
pub struct Filtered<'f> {
    /// It is asked only if a DFA is laid out, since it may have to write the programs of a lazy DFA.
    pub front: &'f dyn Fn() -> Front,
    /// Whether a filter can give the bounds of a match by itself.
    pub gives_bounds: bool,
    /// If the lazy DFAs can do so for a slower engine, the steps that a tagged DFA is [worth](super::worth).
    pub worth: Option<u64>,
    pub bytes: usize,
}

/// One automaton.
struct Built {
    automaton: Automaton,
    /// Whether it can serve `find` in place of an automaton for the bounds alone.
    shared: Suited<()>,
    /// If it is a DFA that serves `find`, one that stops at its first accept, where that is needed or faster.
    earliest: Option<Automaton>,
}

/// What the automata of one program share while they are built.
struct Tries {
    whole: Budget,
    brief: Budget,
    /// The steps of an earlier brief try.
    spent: u64,
    /// Why an earlier one has no DFA. The later ones are then not tried either.
    failure: Option<String>,
    warning: Option<Diagnostic>,
}

pub struct Builder<'p> {
    request: &'p Request,
    patterns: &'p Patterns,
    alphabet: &'p Alphabet,
    filtered: Filtered<'p>,
    /// The NFA for the groups, then those for the goals that it would serve with more work than they need.
    tnfas: Vec<(Goal, Tnfa)>,
    /// What is made of look-around when it is first needed: the assertion DFAs, and each NFA unfolded.
    assertion_dfas: OnceCell<Result<AssertionTables, Diagnostic>>,
    unfolded: Vec<OnceCell<Result<Unfolded, Diagnostic>>>,
}

impl<'p> Builder<'p> {
    pub fn new(request: &'p Request, patterns: &'p Patterns, alphabet: &'p Alphabet, filtered: Filtered<'p>) -> Self {
        let build = |goal| (goal, tnfa::build(request, patterns, alphabet, goal));
        let mut tnfas = vec![build(Goal::Captures)];
        if request.usage == Usage::Regex && patterns.rules[0].groups.len() > 1 {
            tnfas.extend(Some(build(Goal::Bounds)).filter(|bounds| bounds.1.tags < tnfas[0].1.tags));
        }
        if request.usage != Usage::Stream
            && patterns.rules.iter().flat_map(|rule| &rule.groups).any(|group| group.recorded)
        {
            tnfas.push(build(Goal::History));
        }
        let unfolded = vec![OnceCell::new(); tnfas.len()];
        Self { request, patterns, alphabet, filtered, tnfas, assertion_dfas: OnceCell::new(), unfolded }
    }

    fn whole_pattern(&self) -> Place {
        self.patterns.rules[0].groups[0].place
    }

    /// Whether the bounds have an NFA of their own, whose place the DFA for the groups might take.
    fn may_share(&self) -> bool {
        matches!(self.tnfas[..], [_, (Goal::Bounds, _)])
    }

    /// Whether it does take that place. It must only store a position for each group, which costs next to nothing.
    /// Several guesses at the start of the match do not count against it, since a DFA for the bounds would have those
    /// too.
    fn shares(&self, tdfa: &Tdfa, tnfa: &Tnfa) -> Suited<()> {
        let (options, start) = (&self.request.options, tnfa.rules.of(0).boundaries[0][0].base);
        let has_guesses = |(tag, &degree): (usize, &usize)| degree > 1 && start != Base::Tag(Tag::new(tag));
        match () {
            () if !self.may_share() || !options.allows(Shortcut::SharedDfa) => Err("it is not wanted"),
            () if self.filtered.gives_bounds => Err("a filter can give `find` its answer, but not the groups"),
            () if options.engine == Some(Engine::Code) => Err("generated code is faster without the groups"),
            () if tdfa.degrees.iter().enumerate().any(has_guesses) => {
                Err("several guesses at a group would slow `find`")
            }
            () => Ok(()),
        }
    }

    /// It fails with no error if the pattern is merely too large for the backtracker's format, and a later rung is to
    /// say more.
    pub fn automata(&self, rung: Rung) -> Result<Automata, Option<Diagnostic>> {
        let briefly = || {
            let budget = Budget::brief(self.patterns.symbols() as usize, self.alphabet.count());
            if let Some(steps) = self.filtered.worth { budget.within(steps) } else { budget }
        };
        let mut tries = Tries {
            whole: Budget::new(self.request.options.budget),
            brief: briefly(),
            spent: 0,
            failure: None,
            warning: None,
        };
        let is_brief = rung.otherwise == Some(Engine::Backtrack) && rung.effort != Effort::None;
        let mut history = if is_brief { self.build(Goal::History, rung, &mut tries)? } else { None };
        let (groups, mut bounds) = (self.build(Goal::Captures, rung, &mut tries)?, None);
        let has_dfa = groups.as_ref().is_some_and(|groups| groups.automaton.tdfa.is_some());
        let is_lazy = rung.otherwise != Some(Engine::Trie) && self.filtered.worth.is_some();
        if groups.as_ref().is_none_or(|groups| groups.shared.is_err()) && (has_dfa || !is_lazy) {
            // It may be only the groups that are too much for a DFA.
            if is_brief {
                (tries.failure, tries.spent, tries.brief) = (None, tries.brief.steps, briefly());
            }
            bounds = self.build(Goal::Bounds, rung, &mut tries)?;
        }
        if history.is_none() {
            history = self.build(Goal::History, rung, &mut tries)?;
        }

        let mut groups = groups;
        let shared = groups.as_ref().map(|groups| groups.shared).filter(|_| self.may_share());
        let (find, earliest) =
            (bounds.is_some() as usize, bounds.as_mut().or(groups.as_mut()).and_then(|find| find.earliest.take()));
        let mut list: Vec<Automaton> =
            [groups, bounds, history].into_iter().flatten().map(|built| built.automaton).collect();
        if rung.effort == Effort::Brief {
            self.shrink(&mut list);
        }
        let ends = [earliest.filter(|_| list[find].tdfa.is_some()), self.first_end(&list[find])?];
        list.extend(ends.into_iter().flatten());
        let assertion_dfas = match list.iter().any(Automaton::runs_assertion_dfas) {
            true => self.assertion_dfas()?.table.clone().into(),
            false => Table::default(),
        };
        let steps = tries.spent + tries.whole.steps + tries.brief.steps;
        Ok(Automata { list, assertion_dfas, shared, warning: tries.warning, steps })
    }

    /// The automaton for `goal`, if the pattern needs one: a DFA, or else one on the other engine of `rung`.
    fn build(&self, goal: Goal, rung: Rung, tries: &mut Tries) -> Result<Option<Built>, Option<Diagnostic>> {
        let Some(index) = self.tnfas.iter().position(|tnfa| tnfa.0 == goal) else { return Ok(None) };
        let budget =
            if rung.effort == Effort::Brief && goal != Goal::History { &mut tries.brief } else { &mut tries.whole };
        let reason = match &tries.failure {
            _ if rung.effort == Effort::None => "it was asked for".to_owned(),
            Some(reason) => reason.clone(),
            None if budget.is_brief() && self.filtered.worth == Some(0) => {
                "a DFA would cost more than it gains".to_owned()
            }
            None => match self.dfa(index, budget) {
                Ok(dfa) => return Ok(Some(dfa)),
                Err(blowup) => self.give_up(index, rung, &blowup, budget, &mut tries.warning)?,
            },
        };
        tries.failure = Some(reason.clone()).filter(|_| goal != Goal::History);
        Ok(Some(Built {
            automaton: self.without_dfa(index, rung, reason)?,
            shared: Err("the groups have no DFA"),
            earliest: None,
        }))
    }

    fn assertion_dfas(&self) -> Result<&AssertionTables, Diagnostic> {
        let make = || around::assertion_dfas(self.patterns, self.alphabet, &self.request.options);
        self.assertion_dfas.get_or_init(make).as_ref().map_err(Diagnostic::clone)
    }

    /// None for a pattern with no look-around, and no lazy repeat that needs the same treatment.
    fn unfold(&self, index: usize, brief: bool) -> Result<Option<Unfolded>, Diagnostic> {
        let tnfa = &self.tnfas[index].1;
        let make = |steps| around::unfold(tnfa, self.patterns, self.alphabet, steps);
        match brief {
            _ if self.alphabet.arounds.is_empty() && tnfa.lazy.is_empty() => Ok(None),
            true => make(BRIEF_AROUND_STEPS).map(Some),
            false => self.unfolded[index]
                .get_or_init(|| make(AROUND_STEPS * u64::from(self.request.options.budget)))
                .clone()
                .map(Some),
        }
    }

    fn dfa(&self, index: usize, budget: &mut Budget) -> Result<Built, Blowup> {
        let (&(goal, ref tnfa), options) = (&self.tnfas[index], &self.request.options);
        let unfolded = self
            .unfold(index, budget.is_brief())
            .map_err(|error| Blowup { states: None, repeat: Some(error.place) })?;
        let running = unfolded.as_ref().map_or(tnfa, |unfolded| &unfolded.tnfa);
        let mut tdfa = optimize::prune(determinize(running, self.alphabet, options.lookahead, budget)?);
        let winners = Winners::new(&tdfa);

        let shared = self.shares(&tdfa, running);
        let is_alone = self.tnfas.iter().all(|tnfa| tnfa.0 != Goal::Bounds);
        let finds = goal == Goal::Bounds || (goal == Goal::Captures && (is_alone || shared.is_ok()));
        // `shortest_match` needs a DFA that stops at its first accept, and `is_match` gains by one that keeps no
        // guesses.
        let reads_on = tdfa.transitions().any(|transition| transition.accept.is_some() && transition.target.is_some());
        let is_slow = || options.allows(Shortcut::Earliest) && !self.patterns.ends_at_end() && tdfa.keeps_guesses();
        let earliest =
            (finds && self.request.usage == Usage::Regex && (reads_on || is_slow())).then(|| optimize::earliest(&tdfa));

        let blowup = || Blowup { states: None, repeat: running.largest_repeat() };
        let states = Some(tdfa.states.len());
        if options.optimize_automaton {
            tdfa = optimize::optimize(tdfa, budget).map_err(|_| Blowup { states, ..blowup() })?;
        }
        // Groups name their registers in 16 bits.
        if tdfa.finals.iter().any(|register| register.0 > u16::MAX.into()) {
            return Err(Blowup { states, ..blowup() });
        }
        let automaton = |goal, tdfa: Tdfa, reason: &str| {
            // Tables for speed are dense, unless the DFA is too large for their cells.
            let dense =
                || engine::dense::write(&tdfa, self.alphabet, (self.request.usage, options), (self.filtered.front)());
            let written = (options.optimize == Optimize::Speed)
                .then(dense)
                .flatten()
                .unwrap_or_else(|| engine::packed::write(&tdfa));
            Automaton {
                unfolded: unfolded.clone(),
                ..Automaton::new(goal, tnfa.clone(), Some(tdfa), written, reason.to_owned())
            }
        };
        let reason =
            if options.engine.is_some() { "it was asked for" } else { "the default, and the DFA fits the budget" };
        Ok(Built {
            automaton: Automaton { winners: Some(winners), ..automaton(goal, tdfa, reason) },
            shared,
            earliest: earliest.map(|tdfa| automaton(Goal::Earliest, tdfa, "it stops at its first accept")),
        })
    }

    /// The reason for leaving a DFA after a `blowup`, or the error if one was asked for. It may set the `warning`.
    fn give_up(
        &self,
        index: usize,
        rung: Rung,
        blowup: &Blowup,
        budget: &Budget,
        warning: &mut Option<Diagnostic>,
    ) -> Result<String, Diagnostic> {
        let reason = match blowup.states {
            None => "its look-around multiplies its states too far".to_owned(),
            Some(states) if budget.is_brief() => {
                format!("the DFA was growing past its worth at {states} states and {} steps", budget.steps)
            }
            Some(states) => {
                format!("determinization ran past its budget at {states} states and {} KiB", budget.bytes >> 10)
            }
        };
        let place = blowup.repeat.unwrap_or(self.whole_pattern());
        let culprit = if blowup.repeat.is_some() { "this repeat makes the pattern" } else { "the pattern is" };
        let raise = format!("allow a longer build with `budget = {}`", u64::from(self.request.options.budget) * 4);
        let history = self.tnfas[if rung.otherwise == Some(Engine::Nfa) { self.tnfas.len() - 1 } else { index }].0
            == Goal::History;
        match (
            rung.otherwise,
            beyond_backtracking(self.request, self.patterns).or(history.then(|| "a history".to_owned())),
        ) {
            (None, _) => {
                self.unfold(index, false)?;
                let message = format!("{culprit} too large for a DFA: {reason}");
                Err(Diagnostic::new(place, message).help(format!("name no engine, or {raise}")))
            }
            (_, Some(what)) => {
                let message = format!("{culprit} too large for a DFA, so it runs on the slower NFA engine: {reason}");
                *warning =
                    Some(Diagnostic::new(place, message).help(format!("accept that with `engine = nfa`, or {raise}")));
                Ok(format!("{reason}, and the backtracker cannot run {what}"))
            }
            (Some(Engine::Nfa), None) => {
                Ok(format!("{reason}, and the backtracker would take more room than is wanted"))
            }
            (Some(_), None) => Ok(reason),
        }
    }

    /// The automaton with this `index` on the other engine of `rung`.
    fn without_dfa(&self, index: usize, rung: Rung, mut reason: String) -> Result<Automaton, Option<Diagnostic>> {
        let (&(goal, ref tnfa), named) = (&self.tnfas[index], self.request.options.engine);
        let error = |message: String, help: &str| Diagnostic::new(self.whole_pattern(), message).help(help);
        let mut unfolded = None;
        let written = match rung.otherwise {
            Some(Engine::Trie) => {
                let only_lists = || error(format!("`engine = trie` runs only {LIST}"), "name no engine");
                let list = List::new(self.request, self.patterns).ok_or_else(only_lists)?;
                self.assertion_dfas()?;
                if named.is_none() {
                    reason = "the pattern is a long list of words".to_owned();
                }
                engine::trie::write(self.patterns, &list, self.alphabet, tnfa).ok_or_else(|| {
                    let limit = format!("whose limit is {MAX_TRIE_NODES} nodes, and 255 words that begin one another");
                    let help = "classes and optional parts multiply the words; split the list into several patterns";
                    error(format!("the words are too many for a trie, {limit}"), help)
                })?
            }
            Some(Engine::Backtrack) if let Some(what) = beyond_backtracking(self.request, self.patterns) => {
                return Err(Some(error(format!("`engine = backtrack` cannot run {what}"), "name no engine, or `nfa`")));
            }
            Some(Engine::Backtrack) if goal != Goal::History => self.backtracker(goal)?.ok_or_else(|| {
                named.map(|_| {
                    error("the pattern is too large for `engine = backtrack`".to_owned(), "name no engine, or `nfa`")
                })
            })?,
            _ => {
                if named == Some(Engine::Backtrack) {
                    let what =
                        beyond_backtracking(self.request, self.patterns).unwrap_or_else(|| "a history".to_owned());
                    reason = format!("the backtracker cannot run {what}");
                }
                unfolded = self.unfold(index, false)?;
                engine::nfa::write(unfolded.as_ref().map_or(tnfa, |unfolded| &unfolded.tnfa), self.alphabet)
            }
        };
        Ok(Automaton { unfolded, ..Automaton::new(goal, tnfa.clone(), None, written, reason) })
    }

    /// None if the pattern is too large for the backtracker's format.
    fn backtracker(&self, goal: Goal) -> Result<Option<Written>, Diagnostic> {
        Ok(engine::backtrack::write(self.request, self.patterns, self.alphabet, self.assertion_dfas()?, goal))
    }

    /// Gives up DFAs for the backtracker, first that for the groups, until the tables are small enough.
    fn shrink(&self, automata: &mut [Automaton]) {
        let rest = || {
            let map = class_map(self.alphabet, &self.request.options, Reader::Alphabet);
            map.bytes() + map.properties.bytes() + self.filtered.bytes
        };
        for index in 0..automata.len() {
            let searching = automata.iter().filter(|automaton| automaton.goal != Goal::History);
            let (bytes, own) = (searching.map(Automaton::table_bytes).sum::<usize>(), &automata[index]);
            if own.tdfa.is_some()
                && own.goal != Goal::History
                && bytes > TABLE_BYTES / 2
                && bytes + rest() > TABLE_BYTES
                && let Ok(Some(written)) = self.backtracker(own.goal)
                && written.tables.bytes() < own.written.tables.bytes()
            {
                let reason = format!("the DFA would take the tables past {} KiB", TABLE_BYTES >> 10);
                automata[index] = Automaton::new(own.goal, own.tnfa.clone(), None, written, reason);
            }
        }
    }

    /// The automaton for [`Goal::FirstEnd`], if the one that must `find` the bounds reads past the end of a match for
    /// its look-ahead, and so cannot tell `shortest_match` where the first ends.
    fn first_end(&self, find: &Automaton) -> Result<Option<Automaton>, Diagnostic> {
        let reads_past = match find.written.tables {
            Tables::Dense(_) | Tables::Packed(_) => self.patterns.rules[0].overhangs(),
            Tables::Nfa(_) => !self.alphabet.arounds.is_empty(),
            Tables::Backtrack(_) | Tables::Trie(_) => false,
        };
        if !(reads_past && self.request.usage == Usage::Regex && self.patterns.may_end_later()) {
            return Ok(None);
        }
        let written = self.backtracker(Goal::Bounds)?.ok_or_else(|| {
            Diagnostic::new(
                self.request.whole(self.request.rules[0].pattern),
                "the pattern is too large to have look-around",
            )
            .help("use smaller counts, or split it into several patterns")
        })?;
        let reason = "the others read past the end of a match for its look-ahead".to_owned();
        Ok(Some(Automaton::new(Goal::FirstEnd, find.tnfa.clone(), None, written, reason)))
    }
}
