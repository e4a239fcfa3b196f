//! Runs the searches of a program of [`tdfa`](https://docs.rs/tdfa) without rustc, through the driver that expansions
//! call. The command and the tests use it; nothing here is a stable interface.

#![doc(hidden)]
#![forbid(unsafe_code)]

#[macro_use]
mod engines;

pub use tdfa_format::{self as format, Record};
pub use tdfa_runtime::{around, driver, engine, filter, lanes, lazy, machine, set_prefilter, shortcut};

use engines::Heap;
use std::ops::{Deref, Range};
use tdfa_compiler::{
    engine::Tables,
    program::{
        Automaton, Program, exact_reads_characters,
        search::{Anchor, Entry, Reading, Search, Shortest, Start},
    },
    request::Shortcut,
};
use tdfa_format::lazy::{LazyTables, Want};
use tdfa_runtime::{
    __private::{Iteration, Session, StreamFilters, record_history},
    HistoryError, HistoryStorage,
    around::{Contexts, assertion_dfa::AssertionDfas},
    driver::{LazyDfa, Plan, Query, Scan},
    engine::{
        Earliest, Engine, Starts,
        anchor::matches_at,
        backtrack::{Backtracker, Backtracking},
        code::Generated,
        dense::Dense,
        nfa::Nfa,
        packed::Packed,
        trie::Trie,
    },
    filter::needle::finder,
    lazy::Lazy,
    machine::{
        Attempt, Machine, Reach,
        registers::{END, Offset},
    },
    shortcut::bit_parallel,
};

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
    pub fn contexts(self, automaton: &'p Automaton) -> Option<Contexts<'p>> {
        automaton.contexts().map(|tables| Contexts { alphabet: self.0.class_map.lend(), tables: tables.lend() })
    }

    /// `attempt` with the mode that look-behind gives it.
    fn in_context(&self, automaton: &'p Automaton, input: &[u8], attempt: Attempt) -> Attempt {
        self.contexts(automaton).map_or(attempt, |contexts| contexts.enter(attempt, &[], input))
    }

    /// Has the driver take the steps of `search` before any `engine`.
    pub fn drive(
        &self,
        search: &Search,
        engine: impl Engine + Copy,
        input: &[u8],
        (at, mode): (usize, usize),
        registers: &mut [usize],
    ) -> Option<usize> {
        let (steps, filters, alphabet) = (search.steps, &self.0.filters.lend(), &self.class_map.lend());
        let (finder, alphabet) = (finder(filters), exact_reads_characters(&self.filters).then_some(alphabet));
        self.with_lazy(|lazy| {
            Plan::<_, _, true, true> { bounds: self.bounds, steps, filters, finder, alphabet, lazy, engine }
                .search(input, at, mode, registers)
        })
    }

    /// Lends the lazy DFAs. A program that has none gets empty tables, which no step of it uses.
    pub fn with_lazy<R>(&self, work: impl FnOnce(&Lazy) -> R) -> R {
        let empty = LazyTables { columns: &[][..], code: &[], programs: [0; 2], searches: false, longest: 0 };
        work(&Lazy { tables: &self.lazy.lend().unwrap_or(empty), alphabet: &self.class_map.lend(), roots: &self.roots })
    }

    /// The rule that matches, and the registers. Generated code takes rustc to run, so its tables stand in for it.
    fn search(&self, search: &Search, input: &[u8], at: usize, mode: usize) -> Option<(usize, Vec<usize>)> {
        let automaton = &self.0.automata[search.automaton];
        let mut registers = vec![usize::MAX; automaton.written.registers];
        // An expansion wraps these around the engine as types, which need constants.
        let wrapped = |input: &[u8], attempt: Attempt, registers: &mut [usize]| {
            let matcher = automaton.bit_parallel.lend();
            if let Some(outcome) =
                matcher.and_then(|matcher| bit_parallel::interpret(&matcher, input, attempt.at, registers))
            {
                return outcome;
            }
            let attempt = self.in_context(automaton, input, attempt);
            if let (Entry::Token, Tables::Dense(tables)) = (search.entry, &automaton.written.tables) {
                let (dense, mut copy) =
                    (Dense::<true> { alphabet: self.class_map.lend(), tables: tables.lend() }, registers.to_vec());
                let outcome = dense.token(input, attempt, &mut copy);
                registers.copy_from_slice(&copy);
                return outcome;
            }
            with_engine!(self, automaton, |engine| engine.run(input, attempt, registers))
        };
        let rule = match automaton.bit_parallel.is_some()
            || automaton.contexts().is_some()
            || search.entry == Entry::Token
        {
            true => self.drive(search, Generated(wrapped), input, (at, mode), &mut registers),
            false => {
                with_engine!(self, automaton, |engine| self.drive(search, engine, input, (at, mode), &mut registers))
            }
        };
        Some((rule?, registers))
    }

    /// The rule that matches, and its groups as an expansion has them.
    fn spans(&self, search: &Search, input: &[u8], at: usize, mode: usize) -> Option<(usize, Vec<[usize; 2]>)> {
        self.search(search, input, at, mode).map(|(rule, registers)| (rule, read(search.groups.of(rule), &registers)))
    }

    /// Runs one of the program's searches from `at`, in a lexer's `mode`.
    pub fn run(&self, search: &Search, input: &[u8], at: usize, mode: usize) -> Option<Found> {
        self.spans(search, input, at, mode).map(|(rule, spans)| Found::new(rule, &spans))
    }

    /// Where a match from `at` on ends: the first to do so, or without `exact` any.
    pub fn end(&self, input: &[u8], at: usize, exact: bool) -> Option<usize> {
        let find = || Some(self.spans(self.searches.find(), input, at, 0)?.1[0]);
        let end = |search| Some(self.search(search, input, at, 0)?.1[END]);
        match (exact, &self.searches.any, &self.searches.shortest) {
            (false, Some(search), _) | (true, _, Some(Shortest::Search(search))) => end(search),
            (true, _, Some(Shortest::Reach(automaton))) => {
                let at = find()?[0];
                let query = Query { want: Want::FirstEnd, tries: false, is_open: false };
                match self
                    .searches
                    .ends_lazily()
                    .then(|| self.with_lazy(|lazy| lazy.scan(input, at, usize::MAX, query)))
                {
                    Some(Scan::Match([_, end])) => Some(end),
                    _ => self.reach(*automaton, input, at, Starts::All).ok(),
                }
            }
            _ => find().map(|[_, end]| end),
        }
    }

    /// How far the paths of an automaton get that start at `at`, or with [`Starts::All`] later too.
    pub fn reach(&self, automaton: usize, input: &[u8], at: usize, starts: Starts) -> Reach {
        let automaton = &self.0.automata[automaton];
        let (attempt, registers) = (
            self.in_context(automaton, input, Attempt::new(at, 0)),
            &mut vec![usize::MAX; automaton.written.registers],
        );
        with_engine!(self, automaton, |engine| engine.reach(input, attempt, starts, registers))
    }

    /// Whether a match starts at `at`, by the test that `find_anchored` makes first.
    pub fn matches_at(&self, input: &[u8], at: usize) -> bool {
        let find = self.searches.find();
        match &self.searches.anchor {
            None => self.run(find, input, at, 0).is_some(),
            Some(Anchor::Reach(automaton)) => self.reach(*automaton, input, at, Starts::Here).is_ok(),
            Some(Anchor::Cells(cells)) => with_machine!(self, self.automata[find.automaton], |machine| {
                matches_at(input, at, &cells.bytes, cells.width, machine)
            }),
        }
    }

    /// Successive matches, as `captures_iter` gives them. A text program's input is UTF-8.
    pub fn matches(self, search: &'p Search, input: &'p [u8]) -> impl Iterator<Item = Found> {
        let (mut iteration, text) = (Iteration::default(), str::from_utf8(input).ok().filter(|_| self.alphabet.text));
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
            let automaton = &self.0.automata[recording.automaton];
            let (mut registers, scratch) =
                (vec![usize::MAX; automaton.written.registers], &mut vec![0; automaton.written.scratch]);
            let attempt = self.in_context(automaton, input, Attempt::new(start, 0));
            with_machine!(self, automaton, |machine| machine.attempt(input, attempt, &mut registers, scratch, log))
                .rule()?;
            Some((read(recording.groups.only(), &registers), registers[recording.last]))
        })?;
        Ok(spans.map(|spans| Found::new(0, &spans)))
    }

    /// A stream, for a program that was compiled as one.
    pub fn stream(self) -> LiveStream<'p> {
        let (registers, scratch) = (self.captures().written.registers, self.captures().written.scratch);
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
        let contexts = Interpreter(program).contexts(program.captures());
        let mode = contexts.map_or(0, |contexts| contexts.stream_mode(program.alphabet.text, before));
        with_machine!(program, program.captures(), |machine| self.session.start(machine, memory, mode, offset, before));
    }

    /// Feeds a chunk, or with none ends the input. Returns the answer once there is one.
    pub fn feed(&mut self, chunk: Option<&[u8]>) -> Option<Option<Found>> {
        let (automaton, memory) = (self.program.captures(), (&mut self.registers[..], &mut self.scratch[..]));

        let (text, filters) = (self.program.alphabet.text, &self.program.filters.lend());
        let search = self.program.searches.captures.steps.lazy;
        let filters =
            self.program.idle.lend().map(|idle| StreamFilters { idle, filters, search, longest: self.program.longest });
        Interpreter(self.program).with_lazy(|lazy| {
            with_machine!(self.program, automaton, |machine| match (chunk, &filters) {
                (Some(chunk), Some(filters)) if text =>
                    self.session.feed_filtered::<true>(machine, memory, chunk, (filters, lazy)),
                (Some(chunk), Some(filters)) =>
                    self.session.feed_filtered::<false>(machine, memory, chunk, (filters, lazy)),
                (Some(chunk), None) if text => self.session.feed::<true>(machine, memory, chunk),
                (Some(chunk), None) => self.session.feed::<false>(machine, memory, chunk),
                (None, _) => self.session.finish(machine, memory),
            })
        });
        let spans = || automaton.groups.only().iter().map(|group| group.read(&self.registers)).collect::<Vec<_>>();
        Some(self.session.answer()?.then(|| Found::new(0, &spans())))
    }
}
