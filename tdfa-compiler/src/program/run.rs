//! Runs a program without rustc, through the loops that expansions call.

use super::{Automaton, Program, Tables};
use std::ops::Range;
use tdfa_runtime::{
    __private::{Session, Walk, record_history},
    HistoryFull, HistoryStorage,
    engine::{
        machine::{Attempt, Log, Machine, NoLog, Outcome},
        registers::{Group, Offset},
    },
};

/// Evaluates `$body` with `$machine` bound to the runtime's view of an automaton.
macro_rules! with_machine {
    ($program:expr, $automaton:expr, |$machine:ident| $body:expr) => {
        match &$automaton.tables {
            Tables::Dense(tables) => {
                let $machine = &tables.view(&$program.alphabet);
                $body
            }
            Tables::Packed(tables) => {
                let $machine = &tables.view(&$program.alphabet);
                $body
            }
            Tables::Nfa(tables) => {
                let $machine = &tables.view(&$program.alphabet);
                $body
            }
        }
    };
}

/// A match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    pub rule: usize,
    pub groups: Vec<Option<Range<usize>>>,
}

impl Found {
    fn new<P: Offset>(rule: usize, groups: &[Group], registers: &[P]) -> Self {
        let span = |[start, end]: [P; 2]| (start != P::UNSET).then(|| start.index()..end.index());
        Self { rule, groups: groups.iter().map(|group| span(group.read(registers))).collect() }
    }

    pub fn range(&self) -> Range<usize> {
        self.groups[0].clone().unwrap_or_default()
    }
}

impl Program {
    fn attempt(
        &self,
        automaton: &Automaton,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        log: impl Log,
    ) -> Outcome {
        with_machine!(self, automaton, |machine| machine.attempt(
            input,
            attempt,
            registers,
            &mut vec![0; automaton.scratch],
            log
        ))
    }

    /// Searches from `at` with one of the program's automata, in a lexer's `mode`.
    pub fn run(&self, automaton: &Automaton, input: &[u8], at: usize, mode: usize) -> Option<Found> {
        let scanned = match &automaton.tables {
            Tables::Nfa(tables) => tables.scanned(&self.alphabet),
            _ => None,
        };
        let mut engine = |input: &[u8], attempt, registers: &mut [usize]| match (scanned, &automaton.tables) {
            (_, Tables::Dense(tables)) => tables.view(&self.alphabet).search(input, attempt, registers),
            (Some(scanned), _) => scanned.attempt(input, attempt, registers, &mut vec![0; automaton.scratch], NoLog),
            _ => self.attempt(automaton, input, attempt, registers, NoLog),
        };
        let (at, mut registers) = (self.bounds.first_start(input, at)?, vec![usize::MAX; automaton.registers]);
        let outcome = match &self.prefilter {
            Some(prefilter) => prefilter.view().search(input, at, &mut registers, &mut engine),
            None => engine(input, Attempt::new(at, mode), &mut registers),
        };
        let rule = outcome.rule()?;
        Some(Found::new(rule, &automaton.groups[rule], &registers))
    }

    /// Successive matches, as `captures_iter` gives them. A text program's input is UTF-8.
    pub fn matches<'p>(&'p self, automaton: &'p Automaton, input: &'p [u8]) -> impl Iterator<Item = Found> {
        let (mut walk, text) = (Walk::default(), str::from_utf8(input).ok().filter(|_| self.classes.text));
        std::iter::from_fn(move || {
            let (search, end) = (|at| self.run(automaton, input, at, 0), |found: &Found| found.range().end);
            match text {
                Some(text) => walk.next(text, search, end),
                None => walk.next(input, search, end),
            }
        })
    }

    /// The first match, with its iterations in `history`.
    pub fn record(&self, input: &[u8], history: &mut impl HistoryStorage) -> Result<Option<Found>, HistoryFull> {
        let (first, automaton) =
            (self.run(&self.automata[self.find], input, 0, 0), &self.automata[self.history.unwrap_or(0)]);
        let (rule, mut found) = (first.as_ref().map_or(0, |first| first.rule), None);
        record_history(history, &self.groups_where(rule, |group| group.recorded), |log| {
            let (attempt, mut registers) =
                (Attempt::new(first.as_ref()?.range().start, 0), vec![usize::MAX; automaton.registers]);
            self.attempt(automaton, input, attempt, &mut registers, log).rule()?;
            found = Some(Found::new(rule, &automaton.groups[rule], &registers));
            let spans: Vec<[usize; 2]> = automaton.groups[rule].iter().map(|group| group.read(&registers)).collect();
            Some((spans, automaton.history.map_or(usize::MAX, |register| registers[register])))
        })?;
        Ok(found)
    }

    /// The numbers of the groups of `rule` that are `wanted`.
    pub fn groups_where(&self, rule: usize, wanted: fn(&crate::expression::Group) -> bool) -> Vec<u16> {
        (0..).zip(&self.groups[rule]).filter(|entry| wanted(entry.1)).map(|entry| entry.0).collect()
    }

    /// A stream, for a program that was compiled as one.
    pub fn stream(&self) -> LiveStream<'_> {
        let Automaton { registers, scratch, .. } = *self.captures();
        LiveStream { program: self, session: Session::NEW, registers: vec![0; registers], scratch: vec![0; scratch] }
    }
}

pub struct LiveStream<'p> {
    program: &'p Program,
    session: Session,
    registers: Vec<u64>,
    scratch: Vec<u32>,
}

impl LiveStream<'_> {
    /// Feeds a chunk, or with none ends the input. Returns the answer once there is one.
    pub fn feed(&mut self, chunk: Option<&[u8]>) -> Option<Option<Found>> {
        let (automaton, memory) = (self.program.captures(), (&mut self.registers[..], &mut self.scratch[..]));
        with_machine!(self.program, automaton, |machine| match chunk {
            Some(chunk) if self.program.classes.text => self.session.feed::<true>(machine, memory, chunk),
            Some(chunk) => self.session.feed::<false>(machine, memory, chunk),
            None => self.session.finish(machine, memory),
        });
        Some(self.session.answer()?.then(|| Found::new(0, &automaton.groups[0], &self.registers)))
    }
}
