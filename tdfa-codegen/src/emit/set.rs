//! The patterns of a set, whose plans are statics, and its set prefilter.

use super::{
    list, option, record, search,
    tables::{self, Rooms},
};
use tdfa_compiler::{
    engine::Tables,
    program::{
        Program,
        search::{Reading, Search},
    },
    set::Set,
};
use tdfa_format::memory::ANY;

/// The driver is compiled once for each type of engine. So generated functions become pointers, and a backtracker's
/// rooms are rounded up, though never past the `largest` that one in the set needs.
fn member_search(program: &Program, search: &Search, largest: Rooms) -> String {
    let written = &program.automata[search.automaton].written;
    let rooms = match written.tables {
        Tables::Backtrack(_) => Rooms { frames: written.frames.next_power_of_two().min(largest.frames), ..largest },
        _ => written.into(),
    };
    let engine = search::engine(program, search, rooms, "as fn(&[u8], rt::Attempt, &mut [usize]) -> rt::Outcome");
    let plan =
        if program.filters_of(search).next().is_none() { engine } else { search::plan(program, search, &engine) };
    format!("rt::MemberSearch(&{plan}, {})", written.registers)
}

/// The items of one pattern's module, among them `TEST` and `MEMBER`.
fn member(program: &Program, largest: Rooms) -> String {
    let (any, captures) =
        (program.searches.any.as_ref().unwrap_or(program.searches.find()), &program.searches.captures);
    let searches = [Some(captures), Some(any).filter(|any| any.automaton != captures.automaton)];
    let functions: String =
        searches.into_iter().flatten().filter_map(|search| search::generated(program, search)).collect();
    let groups = list(captures.groups.only().iter().map(|reading| {
        let (Reading::Present(place) | Reading::Optional(place)) = reading;
        format!("({}, {})", record(place), matches!(reading, Reading::Present(_)))
    }));
    let (count, names, registers) =
        (program.groups[0].len(), super::names(program), program.captures().written.registers);
    let again =
        option((count > ANY).then(|| format!("|input, at, group| MEMBER.again::<{registers}>(input, at, group)")));
    let (tables, test) = (tables::statics(program), member_search(program, any, largest));
    let search =
        if std::ptr::eq(any, captures) { "TEST".to_owned() } else { member_search(program, captures, largest) };
    format!(
        "use super::{{Machine, None, Option, Some, __unicode, rt}};
         {tables} {functions}
         pub(super) static TEST: rt::MemberSearch = {test};
         pub(super) static MEMBER: rt::Member = rt::Member {{
             search: {search}, groups: &{groups}, outline: rt::Outline {{ names: {names}, count: {count}, again: {again} }},
         }};"
    )
}

/// A module for each pattern, and the statics `PREFILTER`, `TESTS` and `MEMBERS`.
pub fn items(set: &Set) -> String {
    let written = set
        .programs()
        .flat_map(|program| &program.automata)
        .filter(|automaton| automaton.is_needed())
        .map(|automaton| &automaton.written);
    let largest = written.filter(|written| matches!(written.tables, Tables::Backtrack(_))).fold(
        Rooms { frames: 0, scratch: 0 },
        |most, own| Rooms { frames: most.frames.max(own.frames), scratch: most.scratch.max(own.scratch) },
    );
    let (mut modules, mut tests, mut members) = (String::new(), Vec::new(), Vec::new());
    for (index, program) in set.members.iter().enumerate() {
        tests.push(option(program.as_ref().map(|_| format!("&pattern_{index}::TEST"))));
        members.push(option(program.as_ref().map(|_| format!("&pattern_{index}::MEMBER"))));
        modules
            .extend(program.as_ref().map(|program| format!("mod pattern_{index} {{ {} }}", member(program, largest))));
    }
    let (prefilter, tests, members) = (record(&set.prefilter), list(tests), list(members));
    let statics = format!(
        "static PREFILTER: Option<rt::SetPrefilter<'static>> = {prefilter};
         static TESTS: &[Option<&rt::MemberSearch>] = &{tests};
         static MEMBERS: &[Option<&rt::Member>] = &{members};"
    );
    modules + &statics
}
