//! The functions behind the methods of a `Regex`, and the constant that holds them.

use super::{list, option, search, tables};
use tdfa_compiler::program::{
    Program,
    search::{Reading, Searches, Shortest, Start},
};
use tdfa_format::memory::{ANY, GROUP};

/// How the functions of an expansion spell what they take and give.
struct Results {
    /// The type of `haystack`, and its bytes.
    haystack: &'static str,
    input: &'static str,
    /// The type of the groups of a match in `'h`, and the method of `Outline` that makes it.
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
            Some((OUTLINE.{new}(haystack, {}), last))
        }}",
        spans(recording.groups.only())
    ))
}

/// The functions behind `is_match` and `shortest_match`, each as an `Option`, and their definitions.
fn endings(program: &Program) -> [String; 3] {
    let (shortest, any) = (&program.searches.shortest, &program.searches.any);
    let (first, mut definitions) = match shortest {
        Some(Shortest::Search(search)) => (Some("shortest".to_owned()), search::end(program, search, "shortest")),
        Some(Shortest::Reach(automaton)) => (Some(search::first_end(program, *automaton)), String::new()),
        None => (None, String::new()),
    };
    let any = any.as_ref().map(|any| match shortest {
        // One automaton serves both.
        Some(Shortest::Search(shortest)) if shortest.automaton == any.automaton => "shortest",
        _ => {
            definitions += &search::end(program, any, "any");
            "any"
        }
    });
    [option(any), option(first), definitions]
}

/// The functions `find` and `captures`, and if the groups are more than a result has `slots` for, `again`.
fn searches(program: &Program, Results { haystack, input, captures: result, new }: &Results, slots: usize) -> String {
    let (find, captures) = (program.searches.find(), &program.searches.captures);
    let ((mut items, plan), spans) = (search::with_plan(program, captures), spans(captures.groups.only()));
    let (own_items, find_plan) = search::with_plan(program, find);
    // One automaton has its generated code and its matcher only once.
    let own_items = if find.automaton == captures.automaton { String::new() } else { own_items };
    let (Reading::Present(whole) | Reading::Optional(whole)) = find.groups.only()[0];
    let [registers, find_registers] =
        [captures, find].map(|search| program.automata[search.automaton].written.registers);
    if program.groups[0].len() > slots {
        items += &format!(
            "fn again(input: &[u8], at: usize, group: usize) -> Option<[usize; 2]> {{
                let __registers: &mut [usize] = &mut [usize::MAX; {registers}];
                {plan}.search(input, at, 0, __registers)?;
                {spans}.get(group).copied()
            }}"
        );
    }
    format!(
        "{items}
        #[inline]
        fn find(input: &[u8], at: usize) -> Option<[usize; 2]> {{
            {own_items}
            {find_plan}.bounds::<{find_registers}>(input, at, rt::{whole:?})
        }}
        #[inline]
        fn captures<'h>(haystack: &'h {haystack}, at: usize) -> Option<{result}> {{
            let (plan, input) = ({plan}, {input});
            let screened = plan.screen(input, at)?;
            let __registers: &mut [usize] = &mut [rt::unset(); {registers}];
            plan.finish(input, &screened, 0, __registers)?;
            Some(OUTLINE.{new}(haystack, {spans}))
        }}"
    )
}

/// What a `Regex` calls, as the fields of its `Parts`, and the items that those name.
struct Methods {
    items: String,
    captures: String,
    find: &'static str,
    any: String,
    shortest: String,
    anchor: String,
}

/// Each method has its plan as a constant.
fn folded(program: &Program, results: &Results, slots: usize) -> Methods {
    let ([any, shortest, endings], Searches { anchor, history, .. }) = (endings(program), &program.searches);
    let history = history.as_ref().map(|recording| search::history(program, recording)).unwrap_or_default();
    let items = [tables::statics(program), searches(program, results, slots), history, endings].concat();
    Methods {
        items,
        captures: "captures".to_owned(),
        find: "find",
        any,
        shortest,
        anchor: option(anchor.as_ref().map(|anchor| search::anchor(program, anchor))),
    }
}

/// The methods are those of the runtime's `Large`.
fn shared(program: &Program, Results { new, .. }: &Results, slots: usize) -> Methods {
    let (count, searches, mut items) = (program.groups[0].len(), &program.searches, tables::large(program));
    if count > slots {
        items += &format!(
            "fn again(input: &[u8], at: usize, group: usize) -> Option<[usize; 2]> {{
                LARGE.groups::<{count}>(input, at)?.get(group).copied()
            }}"
        );
    }
    let method = |name: &str, exists: bool| option(exists.then(|| format!("|input, at| LARGE.{name}(input, at)")));
    Methods {
        items,
        captures: format!("|haystack, at| LARGE.captures::<{count}, _, _>(haystack, at, &OUTLINE, rt::Outline::{new})"),
        find: "|input, at| LARGE.find(input, at)",
        any: method("any", true),
        shortest: method("shortest", searches.shortest.is_some()),
        anchor: method("starts_at", searches.anchor.is_some()),
    }
}

/// With `counted`, the type has the number of groups, and `REGEX` belongs to the type `Pattern`.
pub fn items(program: &Program, pattern: &str, counted: bool) -> String {
    let (count, names) = (program.groups[0].len(), super::names(program));
    let (slots, new) = if counted { (count, "captures") } else { (ANY, "any_captures") };
    let (haystack, input) = haystack(program);
    let results = Results { haystack, input, captures: format!("rt::Captures<'h, {slots}, {haystack}>"), new };
    let Methods { items, captures, find, any, shortest, anchor } =
        if program.is_lazy() { shared(program, &results, slots) } else { folded(program, &results, slots) };
    let record_first = record(program, &results);
    let (record, record_first) =
        (option(record_first.as_ref().map(|_| "record_first")), record_first.unwrap_or_default());
    let again = option((count > slots).then_some("again"));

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
            pattern: {pattern:?}, outline: &OUTLINE, static_len: {static_len:?}, find: {find}, any: {any}, shortest: {shortest},
            anchor: {anchor}, captures: {captures}, record: {record}, repeated: &{repeated:?}, table_bytes: {table_bytes},
            stack_bytes: rt::stack_bytes({words}, {scratch}),
        }});"
    );
    let definition = match counted {
        true => format!(
            "pub(super) struct Pattern; impl rt::Compiled<{count}, {count}, {haystack}> for Pattern {{ {definition} }}"
        ),
        false => format!("pub(super) {definition}"),
    };
    [items, record_first, outline, definition].concat()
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
