//! Chooses what runs each automaton: a DFA if it comes cheaply, else the trie, the backtracker or the NFA.

use crate::{
    alphabet::Alphabet,
    around::{self, JudgeTables, Unfolded},
    backtrack::BacktrackTables,
    budget::{AROUND_STEPS, BRIEF_AROUND_STEPS, Budget, MAX_TRIE_NODES, SMALL_STEPS, Spent, TABLE_BYTES},
    determinize::{Blowup, determinize, largest_repeat},
    diagnostic::Diagnostic,
    expression::Patterns,
    layout::{AlphabetTables, DenseTables, NfaTables, PackedTables, Reader, Watch},
    lint::Winners,
    optimize,
    program::Tables,
    request::{Engine, Optimize, Request, Usage},
    search::{Filters, PrefilterTables},
    strategy::{Strategy, beyond_backtracking},
    support::Gather,
    tags::{Base, Goal, Tag},
    tdfa::Tdfa,
    tnfa::Tnfa,
    trie::{LIST, List, TrieTables},
};
use std::cell::OnceCell;
use tdfa_format::registers::Group;

/// What runs one automaton.
pub struct Way {
    pub tdfa: Option<Tdfa>,
    pub winners: Option<Winners>,
    pub tables: Tables,
    /// Whether it is the DFA that finds the bounds.
    pub finds: bool,
    /// For the DFA that finds the bounds, one that stops at its first accept, if it does not.
    pub earliest: Option<(Tables, Tdfa)>,
    /// For a pattern with look-around, the NFA of which those were made.
    pub unfolded: Option<Unfolded>,
}

impl Way {
    pub fn without_dfa(tables: Tables) -> Self {
        Self { tdfa: None, winners: None, tables, finds: false, earliest: None, unfolded: None }
    }
}

pub struct Plan {
    /// For each NFA, but none for a last one whose bounds the first finds.
    pub ways: Vec<Way>,
    /// Why not all are DFAs, unless an engine was named.
    pub reason: Option<String>,
    /// For a move to the NFA that nothing else could have spared.
    pub warning: Option<Diagnostic>,
    pub steps: u64,
}

/// Whether a group needs several registers. Otherwise a DFA only stores positions for them, which costs next to nothing.
fn copies_groups(tdfa: &Tdfa, tnfa: &Tnfa) -> bool {
    let start = tnfa.rules[0].boundaries[0][0].0;
    tdfa.degrees.iter().enumerate().any(|(tag, &degree)| degree > 1 && start != Base::Tag(Tag::new(tag)))
}

pub struct Planner<'p> {
    pub request: &'p Request,
    pub patterns: &'p Patterns,
    pub alphabet: &'p Alphabet,
    /// The first is for groups.
    pub tnfas: &'p [(Goal, Tnfa)],
    /// None unless searches may pass over input.
    pub filters: Option<&'p Filters<'p>>,
    /// What is made of look-around when it is first needed: the judge, and each NFA unfolded.
    pub judge: OnceCell<Result<JudgeTables, Diagnostic>>,
    pub unfolded: Vec<OnceCell<Result<Unfolded, Diagnostic>>>,
}

impl Planner<'_> {
    pub fn judge(&self) -> Result<&JudgeTables, Diagnostic> {
        let make = || around::judge(self.patterns, self.alphabet, &self.request.options);
        self.judge.get_or_init(make).as_ref().map_err(Diagnostic::clone)
    }

    /// None for a pattern with no look-around.
    fn unfold(&self, (goal, tnfa): &(Goal, Tnfa), brief: bool) -> Result<Option<Unfolded>, Diagnostic> {
        let make = |steps| around::unfold(tnfa, self.patterns, self.alphabet, steps);
        match self.tnfas.iter().position(|other| other.0 == *goal).filter(|_| !self.alphabet.arounds.is_empty()) {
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
    fn may_serve_both(&self) -> bool {
        let answers = |filters: &Filters| {
            filters.prefilter.as_ref().is_some_and(|prefilter| prefilter.whole.is_some())
                || filters.tail.as_ref().is_some_and(|tail| tail.exact)
        };
        let options = &self.request.options;
        matches!(self.tnfas, [_, (Goal::Bounds, _)])
            && (options.optimize, options.engine.unwrap_or_default()) == (Optimize::Speed, Engine::Table)
            && !self.filters.is_some_and(answers)
    }

    fn dfa(&self, entry @ &(goal, _): &(Goal, Tnfa), budget: &mut Budget) -> Result<Way, Blowup> {
        let options = &self.request.options;
        let unfolded =
            self.unfold(entry, budget.is_brief()).map_err(|error| Blowup { states: 0, repeat: Some(error.place) })?;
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
        let blowup = Blowup { states: tdfa.states.len(), repeat: largest_repeat(tnfa) };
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
        Ok(Way { tdfa: Some(tdfa), winners: Some(winners), tables, finds, earliest, unfolded })
    }

    fn trie(&self) -> Result<Plan, Diagnostic> {
        let error = |message: String| Diagnostic::new(self.patterns.rules[0].groups[0].place, message);
        let list = List::new(self.request, self.patterns)
            .ok_or_else(|| error(format!("`engine = trie` runs only {LIST}")).help("name no engine"))?;
        self.judge()?;
        let tables = TrieTables::new(self.patterns, &list, self.alphabet).ok_or_else(|| {
            error(format!("the words are too many for a trie, whose limit is {MAX_TRIE_NODES} nodes, and 255 words that begin one another"))
                .help("classes and optional parts multiply the words; split the list into several patterns")
        })?;
        let ways = self.tnfas.iter().map(|_| Way::without_dfa(Tables::Trie(tables.clone()))).gather();
        let reason = self.request.options.engine.is_none().then(|| "the pattern is a long list of words".to_owned());
        Ok(Plan { ways, reason, warning: None, steps: 0 })
    }

    /// None for a history, and if the pattern is too large for the backtracker's format.
    pub fn backtracker(&self, goal: Goal) -> Option<Way> {
        let judge = Some(goal).filter(|&goal| goal != Goal::History).and_then(|_| self.judge().ok())?;
        let tables = BacktrackTables::new(self.request, self.patterns, self.alphabet, judge, goal)?;
        Some(Way::without_dfa(Tables::Backtrack(Box::new(tables))))
    }

    fn nfa(&self, entry: &(Goal, Tnfa)) -> Result<Way, Diagnostic> {
        let unfolded = self.unfold(entry, false)?;
        let scan = self.filters.is_some() && entry.0 != Goal::History && unfolded.is_none();
        let tables = NfaTables::new(unfolded.as_ref().map_or(&entry.1, |unfolded| &unfolded.tnfa), self.alphabet, scan);
        Ok(Way { unfolded, ..Way::without_dfa(Tables::Nfa(tables)) })
    }

    fn nfas(&self) -> Result<Vec<Way>, Diagnostic> {
        self.tnfas.iter().map(|tnfa| self.nfa(tnfa)).collect()
    }

    pub fn plan(&self, strategy: Strategy) -> Result<Plan, Diagnostic> {
        let named = |ways| Ok(Plan { ways, reason: None, warning: None, steps: 0 });
        let whole = self.patterns.rules[0].groups[0].place;
        match self.request.options.engine {
            _ if strategy == Strategy::Trie => self.trie(),
            Some(Engine::Nfa) => named(self.nfas()?),
            Some(Engine::Backtrack) => {
                if let Some(what) = beyond_backtracking(self.request, self.patterns) {
                    return Err(Diagnostic::new(whole, format!("`engine = backtrack` cannot run {what}"))
                        .help("name no engine, or `nfa`"));
                }
                self.judge()?;
                let too_large = || {
                    Diagnostic::new(whole, "the pattern is too large for `engine = backtrack`")
                        .help("name no engine, or `nfa`")
                };
                let way = |tnfa: &(Goal, Tnfa)| match tnfa.0 {
                    Goal::History => self.nfa(tnfa),
                    goal => self.backtracker(goal).ok_or_else(too_large),
                };
                named(self.tnfas.iter().map(way).collect::<Result<_, _>>()?)
            }
            _ if strategy == Strategy::Plain => self.dfas_or_nfas(),
            _ => self.dfas_or_backtrackers(strategy),
        }
    }

    fn dfas_or_nfas(&self) -> Result<Plan, Diagnostic> {
        self.tnfas.iter().try_for_each(|tnfa| self.unfold(tnfa, false).map(drop))?;
        let mut budget = Budget::new(self.request.options.budget);
        let dfas = self.tnfas.iter().map(|tnfa| self.dfa(tnfa, &mut budget)).collect();
        let blowup = match dfas {
            Ok(ways) => return Ok(Plan { ways, reason: None, warning: None, steps: budget.steps }),
            Err(blowup) => blowup,
        };
        let (reason, warning) = self.over_budget(&blowup, &budget)?;
        let recorded = self.tnfas.iter().any(|tnfa| tnfa.0 == Goal::History).then(|| "a history".to_owned());
        let (warning, why) = match beyond_backtracking(self.request, self.patterns).or(recorded) {
            Some(what) => (Some(warning), format!("cannot run {what}")),
            None => (None, "would take more room than is wanted".to_owned()),
        };
        let ways = self.nfas()?;
        Ok(Plan { ways, reason: Some(format!("{reason}, and the backtracker {why}")), warning, steps: budget.steps })
    }

    fn dfas_or_backtrackers(&self, strategy: Strategy) -> Result<Plan, Diagnostic> {
        let mut plan = Plan { ways: Vec::new(), reason: None, warning: None, steps: 0 };
        let (mut whole, mut brief) =
            (Budget::new(self.request.options.budget), Budget::brief(&self.tnfas[0].1, self.alphabet));
        // A small DFA for groups mostly makes that for the bounds needless, so it is tried first.
        let mut first = Budget::brief(&self.tnfas[0].1, self.alphabet).within(SMALL_STEPS);
        let mut small = self.may_serve_both().then(|| self.dfa(&self.tnfas[0], &mut first).ok()).flatten();
        if let Some(way) = small.take_if(|way| way.finds) {
            return Ok(Plan { ways: vec![way], steps: first.steps, ..plan });
        }
        let mut hopeless = false;
        // The automaton for the bounds is the smaller, so if that is too large, both are.
        for entry @ &(goal, _) in self.tnfas.iter().rev() {
            let budget = if strategy == Strategy::Brief && goal != Goal::History { &mut brief } else { &mut whole };
            let way = match small
                .take_if(|_| goal == Goal::Captures)
                .map(Ok)
                .or_else(|| (!hopeless).then(|| self.dfa(entry, budget)))
            {
                Some(Ok(dfa)) => {
                    budget.encourage();
                    Some(dfa)
                }
                Some(Err(blowup)) => {
                    let (reason, warning) = self.over_budget(&blowup, budget)?;
                    plan.reason = Some(reason);
                    plan.warning = plan.warning.or((goal == Goal::History).then_some(warning));
                    hopeless = goal == Goal::Bounds;
                    None
                }
                None => None,
            };
            match way.or_else(|| self.backtracker(goal)) {
                None if goal != Goal::History => {
                    return self.dfas_or_nfas().map_err(|error| self.judge().err().unwrap_or(error));
                }
                way => plan.ways.insert(0, way.map_or_else(|| self.nfa(entry), Ok)?),
            }
        }
        if strategy == Strategy::Brief {
            self.shrink(&mut plan);
        }
        Ok(Plan { steps: first.steps + whole.steps + brief.steps, ..plan })
    }

    /// Gives up DFAs, first that for groups, until the tables are small enough.
    fn shrink(&self, plan: &mut Plan) {
        let groups = size_of::<Group>() * self.patterns.rules.iter().map(|rule| rule.groups.len() + 1).sum::<usize>();
        for (index, &(goal, _)) in self.tnfas.iter().enumerate() {
            let ways = plan.ways.iter().zip(self.tnfas).filter(|(_, tnfa)| tnfa.0 != Goal::History);
            let (own, automata) =
                (plan.ways[index].tables.bytes(), ways.map(|(way, _)| way.tables.bytes()).sum::<usize>());
            let rest = || {
                AlphabetTables::new(self.alphabet, &self.request.options, Reader::Alphabet, false).bytes()
                    + self.filters.and_then(|filters| filters.prefilter.as_ref()).map_or(0, PrefilterTables::bytes)
            };
            if plan.ways[index].tdfa.is_some()
                && automata > TABLE_BYTES / 2
                && automata + groups + rest() > TABLE_BYTES
                && let Some(way) = self.backtracker(goal).filter(|way| way.tables.bytes() < own)
            {
                plan.ways[index] = way;
                plan.reason = Some(format!("the DFA would take the tables past {} KiB", TABLE_BYTES >> 10));
            }
        }
    }

    /// The reason and the warning for moving to the NFA, or the error if a DFA was asked for.
    fn over_budget(&self, blowup: &Blowup, budget: &Budget) -> Result<(String, Diagnostic), Diagnostic> {
        let place = blowup.repeat.unwrap_or(self.patterns.rules[0].groups[0].place);
        let (states, kibibytes) = (blowup.states, budget.bytes >> 10);
        let reason = match budget.is_brief() {
            _ if states == 0 && !self.alphabet.arounds.is_empty() => {
                "its look-around multiplies its states too far".to_owned()
            }
            true => format!("the DFA was growing large at {states} states and {} steps", budget.steps),
            false => format!("determinization ran past its budget at {states} states and {kibibytes} KiB"),
        };
        let culprit = if blowup.repeat.is_some() { "this repeat makes the pattern" } else { "the pattern is" };
        let raise = format!("`budget = {}`", u64::from(self.request.options.budget) * 4);
        if self.request.options.engine.is_some() {
            return Err(Diagnostic::new(place, format!("{culprit} too large for a DFA: {reason}"))
                .help(format!("name no engine, or allow a longer build with {raise}")));
        }
        let warning = Diagnostic::new(
            place,
            format!("{culprit} too large for a DFA, so it runs on the slower NFA engine: {reason}"),
        )
        .help(format!("accept that with `engine = nfa`, or allow a longer build with {raise}"));
        Ok((reason, warning))
    }
}
