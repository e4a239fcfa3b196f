//! The patterns of a set, whose searches are chains of constants, and its set prefilter.

use super::{
    aligned, bytes, filters, list, option,
    search::{self, ENGINE},
    tables,
};
use tdfa_compiler::{
    filter::NeedleTables,
    program::{
        Program,
        search::{Ending, Reading, Search},
    },
    set::{Set, SetPrefilterTables, WordTables},
};
use tdfa_format::memory::ANY;

/// The `Chain` for `search`, and the function that its engine needs, if any.
fn chain(program: &Program, search: &Search) -> (String, String) {
    let index = search.automaton;
    let (engine, item) = match search::is_plain(program, search) {
        true => (format!("&{}", tables::name(index)), String::new()),
        false => (
            format!("&rt::Entered(engine_{index})"),
            format!("fn engine_{index}{ENGINE} {{ {} }}", search::enter(program, search)),
        ),
    };
    let first = search
        .filters
        .iter()
        .rev()
        .fold(engine, |rest, filter| format!("&rt::Then({}, {rest})", filters::link(program, filter)));
    (format!("rt::Chain({first}, {})", program.automata[index].registers), item)
}

/// The items of one pattern's module, among them `TEST` and `MEMBER`.
fn member(program: &Program) -> String {
    let searches = &program.searches;
    let any = if let Some(Ending::Search(any)) = &searches.any { any } else { searches.find() };
    let ((test, second), (captures, first)) = (chain(program, any), chain(program, &searches.captures));
    let functions = if any.automaton == searches.captures.automaton { first } else { first + &second };
    let groups = list(searches.captures.groups.only().iter().map(|reading| {
        let (Reading::Present(place) | Reading::Optional(place)) = reading;
        format!("(rt::{}, {})", tables::group(place), matches!(reading, Reading::Present(_)))
    }));
    let (count, names, registers) = (program.groups[0].len(), super::names(program), program.captures().registers);
    let again =
        option((count > ANY).then(|| format!("|input, at, group| MEMBER.again::<{registers}>(input, at, group)")));
    let (tables, filters) = (tables::statics(program), filters::tables(program));
    format!(
        "use super::{{Machine, None, Option, Some, __unicode, rt}};
        {tables} {filters} {functions}
        pub(super) static TEST: rt::Chain = {test};
        pub(super) static MEMBER: rt::Member = rt::Member {{
            chain: {captures}, groups: &{groups}, outline: rt::Outline {{ names: {names}, count: {count}, again: {again} }},
        }};"
    )
}

fn prefilter(
    SetPrefilterTables { words, patterns, unconditional, clauses, leads, sets, first_word, .. }: &SetPrefilterTables,
) -> String {
    let WordTables { shift_or, buckets, slots, records, cells } = words;
    let buckets = option(match buckets.as_ref().map(|choice| &choice.tables) {
        Some(NeedleTables::Teddy { probes, tables }) => Some(filters::buckets(probes, &**tables)),
        _ => None,
    });
    let (shift_or, slots, records, cells) = (aligned(shift_or), bytes(slots), aligned(records), bytes(cells));
    let (unconditional, clauses, leads, sets) = (bytes(unconditional), bytes(clauses), bytes(leads), bytes(sets));
    format!(
        "rt::SetPrefilter {{
            words: rt::Words {{ shift_or: rt::ShiftOr({shift_or}), buckets: {buckets}, slots: {slots}, records: {records}, cells: {cells} }},
            patterns: {patterns}, unconditional: {unconditional}, clauses: {clauses}, leads: {leads}, sets: {sets},
            first_word: {first_word},
        }}"
    )
}

/// A module for each pattern, and the statics `PREFILTER`, `TESTS` and `MEMBERS`.
pub fn items(set: &Set) -> String {
    let (mut modules, mut tests, mut members) = (String::new(), Vec::new(), Vec::new());
    for (index, program) in set.members.iter().enumerate() {
        tests.push(option(program.as_ref().map(|_| format!("&pattern_{index}::TEST"))));
        members.push(option(program.as_ref().map(|_| format!("&pattern_{index}::MEMBER"))));
        modules.extend(program.as_ref().map(|program| format!("mod pattern_{index} {{ {} }}", member(program))));
    }
    let (prefilter, tests, members) = (option(set.prefilter.as_ref().map(prefilter)), list(tests), list(members));
    let statics = format!(
        "static PREFILTER: Option<rt::SetPrefilter<'static>> = {prefilter};
        static TESTS: &[Option<&rt::Chain>] = &{tests};
        static MEMBERS: &[Option<&rt::Member>] = &{members};"
    );
    modules + &statics
}
