//! The functions behind the methods of a `Regex`, and the constant that holds them.

use super::{list, option, search};
use tdfa_compiler::program::{
    Program,
    search::{Reading, Shortest, Start},
};
use tdfa_format::memory::{ANY, GROUP};

/// How the functions of an expansion spell what they take and give.
struct Results {
    /// The type of `haystack`, and its bytes.
    haystack: &'static str,
    input: &'static str,
    /// The type of the groups of a match in `'h`, and the function that makes it.
    captures: String,
    new: &'static str,
}

/// The type of a haystack, and the bytes of the variable `haystack`.
fn haystack(program: &Program) -> (&'static str, &'static str) {
    if program.alphabet.text { ("str", "haystack.as_bytes()") } else { ("[u8]", "haystack") }
}

/// The array of `groups`.
fn spans(groups: &[Reading]) -> String {
    list(groups.iter().map(|group| format!("rt::{}", search::span(group))))
}

/// The function behind `captures_with_history`, if there is one.
fn record(program: &Program, Results { haystack, input, captures, new }: &Results) -> Option<String> {
    let recording = program.searches.history.as_ref()?;
    let start = match recording.start {
        Start::Origin => "0".to_owned(),
        Start::Found => format!("find({input}, 0)?[0]"),
    };
    Some(format!(
        "fn record_first<'h>(haystack: &'h {haystack}, log: rt::Recorder<'_>) -> Option<({captures}, usize)> {{
            let (__registers, last) = record({input}, {start}, 0, log)?;
            Some(({new}(haystack, {}), last))
        }}",
        spans(recording.groups.only())
    ))
}

/// The functions behind `is_match` and `shortest_match`, each as an `Option`, and their definitions.
fn endings(program: &Program) -> [String; 3] {
    let (shortest, any) = (&program.searches.shortest, &program.searches.any);
    let mut definitions = match shortest {
        Some(Shortest::Search(search)) => search::end(program, search, "shortest"),
        Some(Shortest::Reach(automaton)) => search::first_end(program, *automaton),
        None => String::new(),
    };
    let any = any.as_ref().map(|any| match shortest {
        // One automaton serves both.
        Some(Shortest::Search(shortest)) if shortest.automaton == any.automaton => "shortest",
        _ => {
            definitions += &search::end(program, any, "any");
            "any"
        }
    });
    [option(any), option(shortest.as_ref().map(|_| "shortest")), definitions]
}

/// With `counted`, the type has the number of groups, and `REGEX` belongs to the type `Pattern`.
pub fn items(program: &Program, pattern: &str, counted: bool) -> String {
    let (count, names) = (program.groups[0].len(), super::names(program));
    let (slots, new) = if counted { (count, "OUTLINE.captures") } else { (ANY, "OUTLINE.any_captures") };
    let (haystack, input) = haystack(program);
    let results = Results { haystack, input, captures: format!("rt::Captures<'h, {slots}, {haystack}>"), new };
    let (record_first, [any, shortest, endings]) = (record(program, &results), endings(program));
    let (record, record_first) =
        (option(record_first.as_ref().map(|_| "record_first")), record_first.unwrap_or_default());
    let anchor_test = program.searches.anchor.as_ref().map(|anchor| search::anchor(program, anchor));
    let (anchor, anchor_test) = (option(anchor_test.as_ref().map(|_| "anchor")), anchor_test.unwrap_or_default());

    let (find, captures) = (program.searches.find(), &program.searches.captures);
    let (bounds, spans) = (search::span(&find.groups.only()[0]), spans(captures.groups.only()));
    let (find_registers, registers) =
        (program.automata[find.automaton].written.registers, program.captures().written.registers);
    let (find, captures) = (search::name(program, find), search::name(program, captures));
    let again = option((count > slots).then(|| {
        format!(
            "|input, at, group| {{
                let mut __registers = [usize::MAX; {registers}];
                {captures}(input, at, 0, &mut __registers)?;
                {spans}.get(group).copied()
            }}"
        )
    }));

    let outline = match slots != ANY && program.groups[0].iter().all(|group| group.name.is_none()) {
        true => "use self::rt::NAMELESS as OUTLINE;".to_owned(),
        false => {
            format!("static OUTLINE: rt::Outline = rt::Outline {{ names: {names}, count: {count}, again: {again} }};")
        }
    };

    let (repeated, static_len) = (program.groups_where(0, |group| group.repeated), program.static_groups);
    let (table_bytes, (words, scratch)) = (program.table_bytes(), program.stack_words());
    // Slots that the pattern leaves empty are on the stack too.
    let words = words + GROUP * slots.saturating_sub(count);
    let definition = format!(
        "const REGEX: rt::Regex<{slots}, {haystack}> = rt::Parts::regex(rt::Parts {{
            pattern: {pattern:?}, outline: &OUTLINE, static_len: {static_len:?}, find, any: {any}, shortest: {shortest},
            anchor: {anchor}, captures, record: {record}, repeated: &{repeated:?}, table_bytes: {table_bytes},
            stack_bytes: rt::stack_bytes({words}, {scratch}),
        }});"
    );
    let definition = match counted {
        true => format!(
            "pub(super) struct Pattern; impl rt::Compiled<{count}, {count}, {haystack}> for Pattern {{ {definition} }}"
        ),
        false => format!("pub(super) {definition}"),
    };
    let (automata, result) = (super::automata(program), results.captures);
    format!(
        "{automata} {record_first} {endings} {anchor_test}
        {outline}
        #[inline]
        fn find(input: &[u8], at: usize) -> Option<[usize; 2]> {{
            let mut __registers = [rt::unset(); {find_registers}];
            if {find}(input, at, 0, &mut __registers).is_some() {{ Some(rt::{bounds}) }} else {{ None }}
        }}
        #[inline]
        fn captures<'h>(haystack: &'h {haystack}, at: usize) -> Option<{result}> {{
            let mut __registers = [rt::unset(); {registers}];
            if {captures}({input}, at, 0, &mut __registers).is_some() {{ Some({new}(haystack, {spans})) }} else {{ None }}
        }}
        {definition}"
    )
}

/// The function `captures`, which gives the groups as a tuple.
pub fn tuple(program: &Program) -> String {
    let ((haystack, input), search) = (haystack(program), &program.searches.captures);
    let (mut types, mut values) = (String::new(), String::new());
    for group in search.groups.only() {
        let (written, part) = match group {
            Reading::Present(_) => (format!("&{haystack}"), "part"),
            Reading::Optional(_) => (format!("Option<&{haystack}>"), "optional_part"),
        };
        types += &format!("{written},");
        values += &format!("rt::{part}(haystack, rt::{}),", search::span(group));
    }
    let (automata, name, registers) =
        (super::automata(program), search::name(program, search), program.captures().written.registers);
    format!(
        "{automata}
        #[inline]
        pub(super) fn captures(haystack: &{haystack}) -> Option<({types})> {{
            let mut __registers = [rt::unset(); {registers}];
            {name}({input}, 0, 0, &mut __registers)?;
            Some(({values}))
        }}"
    )
}
