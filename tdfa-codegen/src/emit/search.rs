//! Writes each search of a program as a call of the runtime's driver, with the plan as a constant.

use super::{
    code, record,
    tables::{self, Rooms},
};
use tdfa_compiler::{
    engine::Tables,
    program::{
        Program, exact_reads_characters,
        search::{Anchor, Entry, Reading, Recording, Search},
    },
};
use tdfa_format::registers::Group;

/// The name of the [`function`] for a program's search for the groups, or for that for the bounds.
pub fn name(program: &Program, search: &Search) -> &'static str {
    if std::ptr::eq(search, &program.searches.captures) { "search_groups" } else { "search_bounds" }
}

/// The `[start, end]` of a group, from the `__registers` of its search. Each is written out, so that
/// it folds to two loads and needs neither a table nor a copy. The path of the runtime's internals goes before it.
pub fn span(reading: &Reading) -> String {
    let (function, Group([(start, to_start), (end, to_end)])) = match reading {
        Reading::Present(place) => ("present", place),
        Reading::Optional(place) => ("optional", place),
    };
    format!("{function}(&__registers, {start}, {to_start}, {end}, {to_end})")
}

/// `engine`, which is started at the entry that the automaton's look-behind calls for.
fn in_context(program: &Program, automaton: usize, engine: String) -> String {
    match tables::contexts(program, automaton) {
        Some(contexts) => format!("rt::InContext(&{contexts}, {engine})"),
        None => engine,
    }
}

/// The function `code_a`, if the automaton `a` of `search` runs as generated code.
pub fn generated(program: &Program, search: &Search) -> Option<String> {
    let (index, automaton) = (search.automaton, &program.automata[search.automaton]);
    let (Entry::Code { wide }, Some(tdfa)) = (search.entry, &automaton.tdfa) else { return None };
    Some(format!(
        "#[inline(always)] fn code_{index}(input: &[u8], attempt: rt::Attempt, registers: &mut [usize]) -> rt::Outcome {{ {} }}",
        code::body(program, automaton, tdfa, &tables::name(index), wide)
    ))
}

/// The `Engine` of `search`. The name of any generated function is followed by `cast`.
pub fn engine(program: &Program, search: &Search, rooms: Rooms, cast: &str) -> String {
    let index = search.automaton;
    let engine = match search.entry {
        Entry::Tables => tables::engine(program, index, rooms),
        Entry::Token => format!("rt::Token::<{}>(&{})", program.automata[index].written.registers, tables::name(index)),
        Entry::Code { .. } => format!("rt::Generated(code_{index} {cast})"),
    };
    in_context(program, index, engine)
}

/// The `Plan` that takes the steps of `search` before `engine`.
pub fn plan(program: &Program, Search { steps, .. }: &Search, engine: &str) -> String {
    let filters = &program.filters;
    let lazy = if steps.lazy.is_some() || steps.reverse.is_some() { "&LAZY" } else { "()" };
    let (prefilter, fallback) = (filters.prefilter.is_some(), filters.fallback.is_some());
    let (bounds, steps) = (record(&program.bounds), record(steps));
    let plan = format!("rt::planned::<{prefilter}, {fallback}, _, _>(&FILTERS, {bounds}, {steps}, {lazy}, {engine})");
    if exact_reads_characters(&program.filters) {
        format!("(rt::Plan {{ alphabet: Some(&ALPHABET), ..{plan} }})")
    } else {
        plan
    }
}

/// The items that the plan of `search` needs, and that plan.
pub fn with_plan(program: &Program, search: &Search) -> (String, String) {
    let automaton = &program.automata[search.automaton];
    let (registers, mut items) = (automaton.written.registers, generated(program, search).unwrap_or_default());
    let mut engine = engine(program, search, Rooms::from(&automaton.written), "");
    if let Some(matcher) = &automaton.bit_parallel {
        items += &format!(
            "struct Matcher;
             impl rt::Known for Matcher {{
                 const MATCHER: rt::BitParallel<'static> = {};
                 const FOLDS: bool = !::core::cfg!(debug_assertions);
             }}",
            record(matcher)
        );
        engine = format!("rt::BitParallelFirst::<Matcher, _, {registers}>(rt::PhantomData, {engine})");
    }
    (items, plan(program, search, &engine))
}

/// A function of `input`, `at`, `mode` and `registers` that gives the rule that matches.
pub fn function(program: &Program, search: &Search) -> String {
    let ((items, plan), name) = (with_plan(program, search), name(program, search));
    let registers = program.automata[search.automaton].written.registers;
    format!(
        "#[inline(always)]
         pub(super) fn {name}(input: &[u8], at: usize, mode: usize, registers: &mut [usize; {registers}]) -> Option<usize> {{
             {items}
             {plan}.search(input, at, mode, registers)
         }}"
    )
}

/// The registers of an automaton, and the `Earliest` that runs it.
fn earliest(program: &Program, index: usize) -> (usize, String) {
    let written = &program.automata[index].written;
    (written.registers, in_context(program, index, tables::engine(program, index, written.into())))
}

/// The function `reach` of `input` and `at`, which tells how far the paths of an automaton that start there get.
pub fn reach(program: &Program, index: usize) -> String {
    let (registers, engine) = earliest(program, index);
    format!(
        "#[inline] pub(super) fn reach(input: &[u8], at: usize) -> rt::Reach {{
            rt::reach::<{registers}>({engine}, input, at, rt::Starts::Here)
        }}"
    )
}

/// A closure of `input` and `at`, which tells whether a match starts there.
pub fn anchor(program: &Program, anchor: &Anchor) -> String {
    match anchor {
        Anchor::Cells(cells) => {
            let (bytes, width, classes) =
                (record(&cells.bytes), cells.width, tables::name(program.searches.find().automaton));
            format!("|input, at| rt::matches_at(input, at, {bytes}, {width}, &{classes})")
        }
        Anchor::Reach(index) => {
            let (registers, engine) = earliest(program, *index);
            format!("|input, at| rt::starts_at::<{registers}>({engine}, input, at)")
        }
    }
}

/// A function `name` of `input` and `at` that gives the offset at which `search` stops with a match.
pub fn end(program: &Program, search: &Search, name: &str) -> String {
    let ((items, plan), registers) = (with_plan(program, search), program.automata[search.automaton].written.registers);
    format!(
        "#[inline] fn {name}(input: &[u8], at: usize) -> Option<usize> {{ {items} {plan}.end::<{registers}>(input, at) }}"
    )
}

/// A closure of `input` and `at`, which follows all paths of an automaton from where the module's `find` has the leftmost
/// match.
pub fn first_end(program: &Program, index: usize) -> String {
    let ((registers, engine), lazy) =
        (earliest(program, index), if program.searches.ends_lazily() { "&LAZY" } else { "()" });
    format!("|input, at| rt::first_end::<{registers}>((find, {lazy}, {engine}), input, at)")
}

/// An attempt from `at` in `mode` on `input`, which `earlier` came before.
fn attempt(program: &Program, automaton: usize, earlier: &str) -> String {
    let attempt = "rt::Attempt::new(at, mode)";
    tables::contexts(program, automaton)
        .map_or(attempt.to_owned(), |contexts| format!("{contexts}.enter({attempt}, {earlier}, input)"))
}

/// `record(input, at, mode, log)` gives the registers and the last entry of the history.
pub fn history(program: &Program, &Recording { automaton, last, .. }: &Recording) -> String {
    let (attempt, tables, written) =
        (attempt(program, automaton, "&[]"), tables::name(automaton), &program.automata[automaton].written);
    let (registers, scratch) = (written.registers, written.scratch);
    format!(
        "#[inline]
         pub(super) fn record(input: &[u8], at: usize, mode: usize, log: impl rt::Log) -> Option<([usize; {registers}], usize)> {{
             let mut registers = [usize::MAX; {registers}];
             {tables}.attempt(input, {attempt}, &mut registers, &mut [0; {scratch}], log).rule()?;
             Some((registers, registers[{last}]))
         }}"
    )
}

/// The same for a lexer, whose `input` may be a chunk with something `around` it. It gives only the last entry.
pub fn chunk_history(program: &Program, &Recording { automaton, last, .. }: &Recording) -> String {
    let (attempt, tables, written) =
        (attempt(program, automaton, "around.before"), tables::name(automaton), &program.automata[automaton].written);
    let (registers, scratch) = (written.registers, written.scratch);
    format!(
        "#[inline(never)]
         pub(super) fn record(input: &[u8], at: usize, mode: usize, around: rt::Surroundings<'_>, log: impl rt::Log) -> Option<usize> {{
             let mut registers = [usize::MAX; {registers}];
             {tables}.attempt_chunk(input, {attempt}, around, &mut registers, &mut [0; {scratch}], log)?.rule()?;
             Some(registers[{last}])
         }}"
    )
}

/// A lexer's `chunk(input, at, mode, around, registers)`, as `Machine::attempt_chunk`. Generated code and the
/// backtracker do not say how far they have read, so their tables and their Pike VM stand in for them.
pub fn chunk(program: &Program) -> String {
    let (attempt, written) = (attempt(program, 0, "around.before"), &program.captures().written);
    let (engine, rest) = match written.tables {
        Tables::Backtrack(_) => (tables::engine(program, 0, written.into()), String::new()),
        _ => (tables::name(0), format!("&mut [0; {}], rt::NoLog", written.scratch)),
    };
    format!(
        "#[inline]
         pub(super) fn chunk(input: &[u8], at: usize, mode: usize, around: rt::Surroundings<'_>, registers: &mut [usize]) -> Option<rt::Outcome> {{
             {engine}.attempt_chunk(input, {attempt}, around, registers, {rest})
         }}"
    )
}
