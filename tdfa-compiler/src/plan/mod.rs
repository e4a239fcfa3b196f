//! Chooses what runs each automaton: a DFA if it comes cheaply, else the trie, the backtracker or the NFA.

mod runners;
pub mod strategy;

use crate::{
    alphabet::Alphabet,
    around::{AssertionTables, Unfolded},
    budget::{Budget, SMALL_STEPS, TABLE_BYTES},
    determinize::Blowup,
    diagnostic::Diagnostic,
    engine::Runner,
    expression::Patterns,
    filter::{Filters, PrefilterTables},
    layout::{AlphabetTables, Reader},
    request::{Engine, Request},
    tags::Goal,
    tnfa::Tnfa,
};
use std::cell::OnceCell;
use strategy::{Strategy, beyond_backtracking};
use tdfa_format::registers::Group;

pub struct Plan {
    /// For each NFA, but none for a last one whose bounds the first finds.
    pub runners: Vec<Runner>,
    /// Why not all are DFAs, unless an engine was named.
    pub reason: Option<String>,
    /// For a move to the NFA that nothing else could have spared.
    pub warning: Option<Diagnostic>,
    pub steps: u64,
}

pub struct Planner<'p> {
    pub request: &'p Request,
    pub patterns: &'p Patterns,
    pub alphabet: &'p Alphabet,
    /// The first is for groups.
    pub tnfas: &'p [(Goal, Tnfa)],
    /// None unless searches may pass over input.
    pub filters: Option<&'p Filters<'p>>,
    /// What is made of look-around when it is first needed: the assertion DFAs, and each NFA unfolded.
    pub assertion_dfas: OnceCell<Result<AssertionTables, Diagnostic>>,
    pub unfolded: Vec<OnceCell<Result<Unfolded, Diagnostic>>>,
}

impl Planner<'_> {
    pub fn plan(&self, strategy: Strategy) -> Result<Plan, Diagnostic> {
        let named = |runners| Ok(Plan { runners, reason: None, warning: None, steps: 0 });
        let whole = self.patterns.rules[0].groups[0].place;
        match self.request.options.engine {
            _ if strategy == Strategy::Trie => self.trie(),
            Some(Engine::Nfa) => named(self.nfas()?),
            Some(Engine::Backtrack) if self.patterns.extends() => named(self.nfas()?),
            Some(Engine::Backtrack) => {
                if let Some(what) = beyond_backtracking(self.request, self.patterns) {
                    return Err(Diagnostic::new(whole, format!("`engine = backtrack` cannot run {what}"))
                        .help("name no engine, or `nfa`"));
                }
                self.assertion_dfas()?;
                let too_large = || {
                    Diagnostic::new(whole, "the pattern is too large for `engine = backtrack`")
                        .help("name no engine, or `nfa`")
                };
                let runner = |tnfa: &(Goal, Tnfa)| match tnfa.0 {
                    Goal::History => self.nfa(tnfa),
                    goal => self.backtracker(goal).ok_or_else(too_large),
                };
                named(self.tnfas.iter().map(runner).collect::<Result<_, _>>()?)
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
            Ok(runners) => return Ok(Plan { runners, reason: None, warning: None, steps: budget.steps }),
            Err(blowup) => blowup,
        };
        let (reason, warning) = self.over_budget(&blowup, &budget)?;
        let recorded = self.tnfas.iter().any(|tnfa| tnfa.0 == Goal::History).then(|| "a history".to_owned());
        let (warning, why) = match beyond_backtracking(self.request, self.patterns).or(recorded) {
            Some(what) => (Some(warning), format!("cannot run {what}")),
            None => (None, "would take more room than is wanted".to_owned()),
        };
        let runners = self.nfas()?;
        Ok(Plan { runners, reason: Some(format!("{reason}, and the backtracker {why}")), warning, steps: budget.steps })
    }

    fn dfas_or_backtrackers(&self, strategy: Strategy) -> Result<Plan, Diagnostic> {
        let mut plan = Plan { runners: Vec::new(), reason: None, warning: None, steps: 0 };
        let briefly = || Budget::brief(self.tnfas[0].1.symbols(), self.alphabet.count());
        let (mut whole, mut brief) = (Budget::new(self.request.options.budget), briefly());
        // A small DFA for groups mostly makes that for the bounds needless, so it is tried first.
        let mut first = briefly().within(SMALL_STEPS);
        let mut small = self.may_serve_both().then(|| self.dfa(&self.tnfas[0], &mut first).ok()).flatten();
        if let Some(runner) = small.take_if(|runner| runner.finds) {
            return Ok(Plan { runners: vec![runner], steps: first.steps, ..plan });
        }
        let mut hopeless = false;
        // The automaton for the bounds is the smaller, so if that is too large, both are.
        for entry @ &(goal, _) in self.tnfas.iter().rev() {
            let budget = if strategy == Strategy::Brief && goal != Goal::History { &mut brief } else { &mut whole };
            let runner = match small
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
            match runner.or_else(|| self.backtracker(goal)) {
                None if goal != Goal::History => {
                    return self.dfas_or_nfas().map_err(|error| self.assertion_dfas().err().unwrap_or(error));
                }
                runner => plan.runners.insert(0, runner.map_or_else(|| self.nfa(entry), Ok)?),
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
            let runners = plan.runners.iter().zip(self.tnfas).filter(|(_, tnfa)| tnfa.0 != Goal::History);
            let (own, automata) =
                (plan.runners[index].tables.bytes(), runners.map(|(runner, _)| runner.tables.bytes()).sum::<usize>());
            let rest = || {
                AlphabetTables::new(self.alphabet, &self.request.options, Reader::Alphabet, false).bytes()
                    + self.filters.and_then(|filters| filters.prefilter.as_ref()).map_or(0, PrefilterTables::bytes)
            };
            if plan.runners[index].tdfa.is_some()
                && automata > TABLE_BYTES / 2
                && automata + groups + rest() > TABLE_BYTES
                && let Some(runner) = self.backtracker(goal).filter(|runner| runner.tables.bytes() < own)
            {
                plan.runners[index] = runner;
                plan.reason = Some(format!("the DFA would take the tables past {} KiB", TABLE_BYTES >> 10));
            }
        }
    }

    /// The reason and the warning for moving to the NFA, or the error if a DFA was asked for.
    fn over_budget(&self, blowup: &Blowup, budget: &Budget) -> Result<(String, Diagnostic), Diagnostic> {
        let place = blowup.repeat.unwrap_or(self.patterns.rules[0].groups[0].place);
        let reason = match blowup.states {
            None => "its look-around multiplies its states too far".to_owned(),
            Some(states) if budget.is_brief() => {
                format!("the DFA was growing large at {states} states and {} steps", budget.steps)
            }
            Some(states) => {
                format!("determinization ran past its budget at {states} states and {} KiB", budget.bytes >> 10)
            }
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
