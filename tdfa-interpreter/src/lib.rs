//! Follows the searches of a program of [`tdfa`](https://docs.rs/tdfa) without rustc, through the loops that expansions
//! call. The command and the tests use it; nothing here is a stable interface.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod view;

pub use tdfa_runtime::{around, engine, filter, lanes, machine, set_prefilter, shortcut};

use std::ops::{Deref, Range};
use tdfa_compiler::{
    engine::Tables,
    program::{
        Automaton, Program,
        search::{Anchor, Ending, Entry, Filter, Reading, Search, Start},
    },
};
use tdfa_runtime::{
    __private::{Iteration, Session, record_history},
    HistoryError, HistoryStorage,
    around::assertion_dfa::AssertionDfas,
    engine::{backtrack::judged::JudgedBacktracker, trie::JudgedTrie},
    filter::{
        anchor::matches_at, approximate::ApproximateDfa, earliest::by_windows, prefilter::Prefilter,
        reverse::ReverseDfa,
    },
    machine::{
        Attempt, Log, Machine, NoLog, Outcome, Reach,
        registers::{END, Offset},
    },
};

/// Evaluates `$body` with `$machine` bound to the runtime's view of an automaton.
macro_rules! with_machine {
    ($program:expr, $automaton:expr, |$machine:ident| $body:expr) => {
        match &$automaton.tables {
            Tables::Dense(tables) => {
                let $machine = &view::dense(tables, &$program.alphabet);
                $body
            }
            Tables::Packed(tables) => {
                let $machine = &view::packed(tables, &$program.alphabet);
                $body
            }
            Tables::Nfa(tables) if tables.queues => {
                let $machine = &view::nfa::<true>(tables, &$program.alphabet);
                $body
            }
            Tables::Nfa(tables) => {
                let $machine = &view::nfa::<false>(tables, &$program.alphabet);
                $body
            }
            Tables::Backtrack(_) | Tables::Trie(_) => unreachable!("these run neither streams nor histories"),
        }
    };
}

/// The same for the `$tables` of the backtracker or the trie, whose view has assertion DFAs if the program has one.
macro_rules! with_judge {
    ($program:expr, backtracker($tables:expr), |$engine:ident| $body:expr) => {
        with_judge!(@ $program, JudgedBacktracker(view::backtracker($tables, &$program.alphabet, &$program.approximate)), |$engine| $body)
    };
    ($program:expr, trie($tables:expr), |$engine:ident| $body:expr) => {{
        let questions = $tables.questions.each_ref().map(Vec::as_slice);
        with_judge!(@ $program, JudgedTrie(view::trie($tables, &$program.alphabet), questions), |$engine| $body)
    }};
    (@ $program:expr, $judged:ident($view:expr $(, $more:expr)?), |$engine:ident| $body:expr) => {
        if $program.assertion_dfas.is_empty() {
            let $engine = $view;
            $body
        } else {
            let $engine = $judged($view, AssertionDfas(&$program.assertion_dfas) $(, $more)?);
            $body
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
    fn new<P: Offset>(rule: usize, spans: &[[P; 2]]) -> Self {
        let span = |&[start, end]: &[P; 2]| (start != P::UNSET).then(|| start.index()..end.index());
        Self { rule, groups: spans.iter().map(span).collect() }
    }

    pub fn range(&self) -> Range<usize> {
        self.groups[0].clone().unwrap_or_default()
    }
}

fn read(groups: &[Reading], registers: &[usize]) -> Vec<[usize; 2]> {
    let read = |reading: &Reading| match reading {
        Reading::Present(group) => group.read_present(registers),
        Reading::Optional(group) => group.read(registers),
    };
    groups.iter().map(read).collect()
}

/// A program, with the methods that run it.
#[derive(Clone, Copy)]
pub struct Interpreter<'p>(pub &'p Program);

impl Deref for Interpreter<'_> {
    type Target = Program;

    fn deref(&self) -> &Program {
        self.0
    }
}

impl<'p> Interpreter<'p> {
    /// `attempt` with the mode that look-behind gives it.
    fn in_context(&self, automaton: &Automaton, input: &[u8], attempt: Attempt) -> Attempt {
        automaton
            .contexts()
            .map_or(attempt, |contexts| view::contexts(contexts, &self.alphabet).enter(attempt, &[], input))
    }

    fn interpret(
        &self,
        automaton: &Automaton,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        log: impl Log,
    ) -> Outcome {
        let scratch = &mut vec![0; automaton.scratch];
        with_machine!(self, automaton, |machine| machine.attempt(input, attempt, registers, scratch, log))
    }

    fn enter(&self, search: &Search, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        let automaton = &self.automata[search.automaton];
        let bit_parallel = automaton.bit_parallel.as_ref().filter(|_| attempt.at == 0);
        if let Some(outcome) =
            bit_parallel.and_then(|bit_parallel| view::bit_parallel(bit_parallel).interpret(input, registers))
        {
            return outcome;
        }
        let attempt = self.in_context(automaton, input, attempt);
        match (search.entry, &automaton.tables) {
            (Entry::InPlace, Tables::Dense(tables)) => {
                view::dense(tables, &self.alphabet).search(input, attempt, registers)
            }
            (Entry::Token, Tables::Dense(tables)) => {
                let mut file = registers.to_vec();
                let outcome = view::dense(tables, &self.alphabet).token(input, attempt, &mut file);
                registers.copy_from_slice(&file);
                outcome
            }
            (Entry::Scan, Tables::Nfa(tables)) if let Some(scan) = view::glushkov(tables, &self.alphabet) => {
                scan.attempt(input, attempt, registers, &mut vec![0; automaton.scratch], NoLog)
            }
            (Entry::Backtrack, Tables::Backtrack(tables)) => {
                view::with_prefilter(self.prefilter.as_ref(), &self.alphabet, |prefilter| {
                    let (candidates, frames) =
                        (prefilter.as_ref().map(Prefilter::candidates), &mut vec![[0; 3]; tables.frames]);
                    with_judge!(self, backtracker(tables), |backtracker| {
                        let mut pike_vm = |input: &[u8], attempt, registers: &mut [usize]| {
                            backtracker.simulate(input, attempt, registers, &mut vec![0; tables.words])
                        };
                        match backtracker.may_start(input, attempt.at) {
                            true => backtracker.search(input, attempt, registers, frames, candidates, &mut pike_vm),
                            false => Outcome::NoMatch,
                        }
                    })
                })
            }
            (Entry::Trie(whole), Tables::Trie(tables)) => {
                with_judge!(self, trie(tables), |trie| trie.search(input, attempt, registers, whole))
            }
            // Code takes rustc to run, so the tables that it was written from stand in for it.
            (Entry::Interpret | Entry::Code { .. }, _) => self.interpret(automaton, input, attempt, registers, NoLog),
            (Entry::InPlace | Entry::Token | Entry::Scan | Entry::Backtrack | Entry::Trie(_), _) => {
                unreachable!("an entry is chosen by its tables")
            }
        }
    }

    /// Takes the last `filters` of `search`, and then its engine.
    fn follow(
        &self,
        search: &Search,
        filters: &[Filter],
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
    ) -> Outcome {
        let Some((filter, rest)) = filters.split_first() else { return self.enter(search, input, attempt, registers) };
        let mut rest =
            |input: &[u8], attempt, registers: &mut [usize]| self.follow(search, rest, input, attempt, registers);
        match *filter {
            Filter::Bounds(bounds) => match bounds.first_start(input, attempt.at) {
                Some(at) => rest(input, Attempt { at, ..attempt }, registers),
                None => Outcome::NoMatch,
            },
            Filter::ReverseDfa(reading) => {
                let reverse = self.reverse.as_ref().expect("the step is chosen only with a reverse");
                match ReverseDfa(&reverse.table).search(reading, input, attempt.at, registers) {
                    Ok(at) => rest(input, Attempt { at, ..attempt }, registers),
                    Err(outcome) => outcome,
                }
            }
            Filter::ApproximateDfa { slow } => ApproximateDfa(&self.approximate).search(
                (input, self.classes.text),
                slow,
                attempt,
                registers,
                &mut rest,
            ),
            Filter::Prefilter(answer) => view::with_prefilter(self.prefilter.as_ref(), &self.alphabet, |prefilter| {
                let prefilter = prefilter.expect("the step is chosen only with a prefilter");
                prefilter.search(input, attempt.at, registers, answer, &mut rest)
            }),
        }
    }

    /// The rule that matches, and its groups as an expansion has them.
    fn spans(&self, search: &Search, input: &[u8], at: usize, mode: usize) -> Option<(usize, Vec<[usize; 2]>)> {
        let mut registers = vec![usize::MAX; self.automata[search.automaton].registers];
        let rule = self.follow(search, &search.filters, input, Attempt::new(at, mode), &mut registers).rule()?;
        Some((rule, read(search.groups.of(rule), &registers)))
    }

    /// Runs one of the program's searches from `at`, in a lexer's `mode`.
    pub fn run(&self, search: &Search, input: &[u8], at: usize, mode: usize) -> Option<Found> {
        self.spans(search, input, at, mode).map(|(rule, spans)| Found::new(rule, &spans))
    }

    /// Where a match from `at` on ends: the first to do so, or without `exact` any.
    pub fn end(&self, input: &[u8], at: usize, exact: bool) -> Option<usize> {
        let find = |input: &[u8], at| Some(self.spans(self.searches.find(), input, at, 0)?.1[0]);
        match if exact { &self.searches.shortest } else { &self.searches.any } {
            None => find(input, at).map(|[_, end]| end),
            Some(Ending::Search(search)) => {
                let mut registers = vec![usize::MAX; self.automata[search.automaton].registers];
                self.follow(search, &search.filters, input, Attempt::new(at, 0), &mut registers).rule()?;
                Some(registers[END])
            }
            Some(Ending::Windows) => by_windows((input, self.classes.text), at, exact, find, |input, at| {
                self.first_end(self.searches.find().automaton, input, at)
            }),
            Some(Ending::FirstEnd(automaton)) => self.first_end(*automaton, input, find(input, at)?[0]),
        }
    }

    fn first_end(&self, automaton: usize, input: &[u8], at: usize) -> Option<usize> {
        let automaton = &self.automata[automaton];
        let registers = &mut vec![usize::MAX; automaton.registers];
        match &automaton.tables {
            Tables::Backtrack(tables) => {
                with_judge!(self, backtracker(tables), |backtracker| backtracker.first_end(
                    input,
                    at,
                    registers,
                    &mut vec![0; tables.words]
                ))
            }
            Tables::Trie(tables) => {
                with_judge!(self, trie(tables), |trie| trie.first_end(input, at))
            }
            Tables::Nfa(tables) => view::nfa::<false>(tables, &self.alphabet).first_end(
                input,
                at,
                registers,
                &mut vec![0; automaton.scratch],
            ),
            Tables::Dense(_) | Tables::Packed(_) => unreachable!("a DFA needs no windows"),
        }
    }

    /// How far the paths of an automaton that start at `at` get.
    pub fn reach(&self, automaton: usize, input: &[u8], at: usize) -> Reach {
        let automaton = &self.automata[automaton];
        let (attempt, registers) =
            (self.in_context(automaton, input, Attempt::new(at, 0)), &mut vec![usize::MAX; automaton.registers]);
        match &automaton.tables {
            Tables::Backtrack(tables) => {
                with_judge!(self, backtracker(tables), |backtracker| backtracker.reach(
                    input,
                    attempt,
                    registers,
                    &mut vec![0; tables.words]
                ))
            }
            Tables::Trie(tables) => {
                with_judge!(self, trie(tables), |trie| trie.reach(input, attempt))
            }
            _ => with_machine!(self, automaton, |machine| {
                machine.reach(input, attempt, registers, &mut vec![0; automaton.scratch])
            }),
        }
    }

    /// Whether a match starts at `at`, by the test that `find_anchored` makes first.
    pub fn matches_at(&self, input: &[u8], at: usize) -> bool {
        let find = self.searches.find();
        match &self.searches.anchor {
            None => self.run(find, input, at, 0).is_some(),
            Some(Anchor::Reach(automaton)) => self.reach(*automaton, input, at).is_ok(),
            Some(Anchor::Cells(cells)) => with_machine!(self, self.automata[find.automaton], |machine| {
                matches_at(input, at, &cells.bytes, cells.width, machine)
            }),
        }
    }

    /// Successive matches, as `captures_iter` gives them. A text program's input is UTF-8.
    pub fn matches(self, search: &'p Search, input: &'p [u8]) -> impl Iterator<Item = Found> {
        let (mut iteration, text) = (Iteration::default(), str::from_utf8(input).ok().filter(|_| self.classes.text));
        std::iter::from_fn(move || {
            let (search, end) = (|at| self.run(search, input, at, 0), |found: &Found| found.range().end);
            match text {
                Some(text) => iteration.next(text, search, end),
                None => iteration.next(input, search, end),
            }
        })
    }

    /// The first match of a program with one rule, with the iterations of its recorded groups in
    /// `history`.
    pub fn record(&self, input: &[u8], history: &mut impl HistoryStorage) -> Result<Option<Found>, HistoryError> {
        let spans = record_history(history, &self.groups_where(0, |group| group.recorded), |log| {
            let Some(recording) = &self.searches.history else {
                return Some((self.spans(&self.searches.captures, input, 0, 0)?.1, usize::MAX));
            };
            let start = match recording.start {
                Start::Origin => 0,
                Start::Found => self.run(self.searches.find(), input, 0, 0)?.range().start,
            };
            let automaton = &self.automata[recording.automaton];
            let mut registers = vec![usize::MAX; automaton.registers];
            self.interpret(
                automaton,
                input,
                self.in_context(automaton, input, Attempt::new(start, 0)),
                &mut registers,
                log,
            )
            .rule()?;
            Some((read(recording.groups.only(), &registers), registers[recording.last]))
        })?;
        Ok(spans.map(|spans| Found::new(0, &spans)))
    }

    /// A stream, for a program that was compiled as one.
    pub fn stream(self) -> LiveStream<'p> {
        let Automaton { registers, scratch, .. } = *self.captures();
        LiveStream { program: self.0, session: Session::NEW, registers: vec![0; registers], scratch: vec![0; scratch] }
    }
}

pub struct LiveStream<'p> {
    program: &'p Program,
    session: Session,
    registers: Vec<u64>,
    scratch: Vec<u32>,
}

impl LiveStream<'_> {
    pub fn restart_at(&mut self, offset: u64, before: &[u8]) {
        let (program, memory) = (self.program, (&mut self.registers[..], &mut self.scratch[..]));
        let contexts = program.captures().contexts().map(|contexts| view::contexts(contexts, &program.alphabet));
        let mode = contexts.map_or(0, |contexts| contexts.stream_mode(program.classes.text, before));
        with_machine!(program, program.captures(), |machine| self.session.start(machine, memory, mode, offset, before));
    }

    /// Feeds a chunk, or with none ends the input. Returns the answer once there is one.
    pub fn feed(&mut self, chunk: Option<&[u8]>) -> Option<Option<Found>> {
        let (automaton, memory) = (self.program.captures(), (&mut self.registers[..], &mut self.scratch[..]));

        let text = self.program.classes.text;
        view::with_skipper(self.program.skipper.as_ref(), &self.program.alphabet, |skipper| {
            with_machine!(self.program, automaton, |machine| match (chunk, &skipper) {
                (Some(chunk), Some(skipper)) if text =>
                    self.session.feed_passing::<true>(machine, memory, chunk, skipper),
                (Some(chunk), Some(skipper)) => self.session.feed_passing::<false>(machine, memory, chunk, skipper),
                (Some(chunk), None) if text => self.session.feed::<true>(machine, memory, chunk),
                (Some(chunk), None) => self.session.feed::<false>(machine, memory, chunk),
                (None, _) => self.session.finish(machine, memory),
            })
        });
        let spans = || automaton.groups.only().iter().map(|group| group.read(&self.registers)).collect::<Vec<_>>();
        Some(self.session.answer()?.then(|| Found::new(0, &spans())))
    }
}
