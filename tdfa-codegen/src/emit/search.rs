//! Writes out the steps that the compiler chose for a search. The choosing is all done there.

use super::{
    bytes, code,
    filters::{self, Steps},
    option, tables,
};
use tdfa_compiler::{
    engine::Tables,
    program::{
        Automaton, Program,
        search::{Anchor, Ending, Entry, Reading, Recording, Search},
    },
    support::IntTable,
};
use tdfa_format::registers::END;

/// What a function that runs an engine takes and gives.
pub const ENGINE: &str = "(input: &[u8], attempt: rt::Attempt, registers: &mut [usize]) -> rt::Outcome";

/// The name of the search's [`function`].
pub fn name(search: &Search) -> String {
    format!("search_{}", search.automaton)
}

/// The `[start, end]` of a group, from the `__registers` of its search. Each is written out, so that
/// it folds to two loads and needs neither a table nor a copy. The path of the runtime's internals goes before it.
pub fn span(reading: &Reading) -> String {
    match reading {
        Reading::Present(place) => format!("{}.read_present(&__registers)", tables::group(place)),
        Reading::Optional(place) => format!("{}.read(&__registers)", tables::group(place)),
    }
}

/// The body of an [`ENGINE`].
pub fn enter(program: &Program, search: &Search) -> String {
    let (automaton, tables) = (&program.automata[search.automaton], tables::name(search.automaton));
    let (registers, scratch) = (automaton.registers, automaton.scratch);
    let run = match (search.entry, &automaton.tables) {
        (Entry::Interpret, _) => format!("{tables}.attempt(input, attempt, registers, &mut [0; {scratch}], rt::NoLog)"),
        (Entry::InPlace, _) => format!("{tables}.search(input, attempt, registers)"),
        (Entry::Token, _) => format!(
            "let Some(registers) = registers.first_chunk_mut::<{registers}>() else {{ return rt::Outcome::NoMatch }};
            {tables}.token(input, attempt, registers)"
        ),
        (Entry::Scan, Tables::Nfa(nfa)) if let Some((words, rows)) = &nfa.scan => format!(
            "static SCAN: rt::Glushkov<'static> = rt::Glushkov {{ nfa: {tables}, words: {words}, rows: {} }};
            SCAN.attempt(input, attempt, registers, &mut [0; {scratch}], rt::NoLog)",
            bytes(rows)
        ),
        (Entry::Backtrack, Tables::Backtrack(backtracker)) => {
            let (frames, words) = (backtracker.frames, backtracker.words);
            let prefilter = option(program.prefilter.as_ref().map(|_| "PREFILTER.candidates()"));
            format!(
                "#[inline(never)]
                fn simulate{ENGINE} {{ {tables}.simulate(input, attempt, registers, &mut [0; {words}]) }}
                if !{tables}.may_start(input, attempt.at) {{ return rt::Outcome::NoMatch; }}
                {tables}.search(input, attempt, registers, &mut [[0; 3]; {frames}], {prefilter}, &mut (simulate as rt::Function))"
            )
        }
        (Entry::Trie(whole), _) => format!("{tables}.search(input, attempt, registers, rt::{})", tables::group(&whole)),
        (Entry::Code { wide }, _) if let Some(tdfa) = &automaton.tdfa => {
            code::body(program, automaton, tdfa, &tables, wide)
        }
        (Entry::Scan | Entry::Backtrack | Entry::Code { .. }, _) => unreachable!("an entry is chosen by its tables"),
    };
    tables::in_context(program, search.automaton, "&[]") + &run
}

/// Whether the engine is one call of its tables.
pub fn is_plain(program: &Program, search: &Search) -> bool {
    search.entry == Entry::InPlace && program.automata[search.automaton].contexts().is_none()
}

/// A function of `input`, `at`, `mode` and `registers` that gives the rule that matches.
pub fn function(program: &Program, search: &Search, name: &str) -> String {
    let (engine, automaton) = (enter(program, search), &program.automata[search.automaton]);
    let registers = automaton.registers;
    let (item, outcome, function) = match is_plain(program, search) {
        true => (String::new(), engine, format!("{}.engine()", tables::name(search.automaton))),
        false => (
            format!("#[inline(always)] fn engine{ENGINE} {{ {engine} }}"),
            "engine(input, attempt, registers)".to_owned(),
            "(engine as rt::Function)".to_owned(),
        ),
    };
    let innermost = match &automaton.bit_parallel {
        None => Steps { outcome, function: Some(function) },
        // In a debug build nothing would fold, and the steps would be slow both to compile and to run.
        Some(bit_parallel) => Steps {
            outcome: format!(
                "{{
                    #[cfg(debug_assertions)]
                    let outcome = {outcome};
                    #[cfg(not(debug_assertions))]
                    let outcome = {{
                        {}
                        rt::with_bit_parallel::<Pattern, {registers}>(input, attempt.at, registers, #[inline(always)] |registers| {outcome})
                    }};
                    outcome
                }}",
                tables::bit_parallel(bit_parallel)
            ),
            function: None,
        },
    };
    let outcome =
        search.filters.iter().rev().fold(innermost, |rest, filter| filters::step(program, filter, rest)).outcome;
    format!(
        "#[inline(always)]
        pub(super) fn {name}(input: &[u8], at: usize, mode: usize, registers: &mut [usize; {registers}]) -> Option<usize> {{
            {item}
            let attempt = rt::Attempt::new(at, mode);
            rt::Outcome::rule({outcome})
        }}"
    )
}

/// The last arguments of `first_end` and `reach`.
fn memory(automaton: &Automaton) -> String {
    let memory = |scratch: usize| format!("&mut [usize::MAX; {}], &mut [0; {scratch}]", automaton.registers);
    match &automaton.tables {
        Tables::Trie(_) => String::new(),
        Tables::Backtrack(tables) => memory(tables.words),
        _ => memory(automaton.scratch),
    }
}

/// The function `reach` of `input` and `at`, which tells how far the paths of an automaton that start there get.
pub fn reach(program: &Program, index: usize) -> String {
    let (in_context, tables) = (tables::in_context(program, index, "&[]"), tables::name(index));
    format!(
        "#[inline]
        pub(super) fn reach(input: &[u8], at: usize) -> rt::Reach {{
            let attempt = rt::Attempt::new(at, 0);
            {in_context}
            {tables}.reach(input, attempt, {})
        }}",
        memory(&program.automata[index])
    )
}

/// The function `anchor` of `input` and `at`, which tells whether a match starts there.
pub fn anchor(program: &Program, anchor: &Anchor) -> String {
    match anchor {
        Anchor::Cells(IntTable { bytes: cells, width }) => format!(
            "#[inline] fn anchor(input: &[u8], at: usize) -> bool {{ rt::matches_at(input, at, {}, {width}, &{}) }}",
            bytes(cells),
            tables::name(program.searches.find().automaton)
        ),
        // It is not inlined, so that its memory is not on the stack during the search.
        Anchor::Reach(index) => format!(
            "{} #[inline(never)] fn anchor(input: &[u8], at: usize) -> bool {{ reach(input, at).is_ok() }}",
            reach(program, *index)
        ),
    }
}

/// A function `name` of `input` and `at` that gives the end of a match. Windows call the module's `find`.
pub fn ending(program: &Program, ending: &Ending, name: &str, exact: bool) -> String {
    let (index, end) = match *ending {
        Ending::Search(ref search) => {
            let (function, registers) =
                (function(program, search, "steps"), program.automata[search.automaton].registers);
            return format!(
                "#[inline]
                fn {name}(input: &[u8], at: usize) -> Option<usize> {{
                    {function}
                    let mut registers = [usize::MAX; {registers}];
                    if steps(input, at, 0, &mut registers).is_some() {{ Some(registers[{END}]) }} else {{ None }}
                }}"
            );
        }
        Ending::FirstEnd(index) => (index, "first_end(input, leftmost(input, at)?[0])".to_owned()),
        Ending::Windows => (
            program.searches.find().automaton,
            format!("rt::by_windows((input, {}), at, {exact}, leftmost, first_end)", program.classes.text),
        ),
    };
    let (tables, memory) = (tables::name(index), memory(&program.automata[index]));
    // Neither is inlined, so their memory is not on the stack at once.
    format!(
        "#[inline]
        fn {name}(input: &[u8], at: usize) -> Option<usize> {{
            #[inline(never)]
            fn leftmost(input: &[u8], at: usize) -> Option<[usize; 2]> {{ find(input, at) }}
            #[inline(never)]
            fn first_end(input: &[u8], at: usize) -> Option<usize> {{ {tables}.first_end(input, at, {memory}) }}
            {end}
        }}"
    )
}

/// `record(input, start, mode, log)` gives the registers and the last entry of the history.
pub fn record(program: &Program, &Recording { automaton, last, .. }: &Recording) -> String {
    let (in_context, tables) = (tables::in_context(program, automaton, "&[]"), tables::name(automaton));
    let (registers, scratch) = (program.automata[automaton].registers, program.automata[automaton].scratch);
    format!(
        "#[inline]
        pub(super) fn record(input: &[u8], start: usize, mode: usize, log: impl rt::Log) -> Option<([usize; {registers}], usize)> {{
            let mut registers = [usize::MAX; {registers}];
            let attempt = rt::Attempt::new(start, mode);
            {in_context}
            {tables}.attempt(input, attempt, &mut registers, &mut [0; {scratch}], log).rule()?;
            Some((registers, registers[{last}]))
        }}"
    )
}
