//! A program's tables as statics, and the runtime's engines that run them.
//!
//! Each table writes itself as a [`Record`]. This only gives it a name and a type.

use super::{bytes, record};
use tdfa_compiler::{
    engine::{Tables, Written},
    program::{Automaton, Program},
    request::Shortcut,
};
use tdfa_format::Record;

/// The static that holds the tables of an automaton.
pub fn name(automaton: usize) -> String {
    format!("TABLES_{automaton}")
}

/// The static that holds its contexts, if it has any.
pub fn contexts(program: &Program, automaton: usize) -> Option<String> {
    program.automata[automaton].contexts().map(|_| format!("CONTEXTS_{automaton}"))
}

/// The type of an automaton's static. The path of the runtime's internals goes before it.
pub fn machine_type(program: &Program, automaton: &Automaton) -> String {
    match automaton.written.tables {
        Tables::Dense(_) => format!("Dense::<'static, {}>", program.options.allows(Shortcut::HotLoops)),
        Tables::Packed(_) => "Packed::<'static>".to_owned(),
        Tables::Backtrack(_) => "Backtracker::<'static>".to_owned(),
        Tables::Nfa(_) => format!("Nfa::<'static, {}>", automaton.running().queues),
        Tables::Trie(_) => "Trie::<'static>".to_owned(),
    }
}

/// The memory that an engine keeps on the stack besides registers, as in [`Written`].
#[derive(Clone, Copy)]
pub struct Rooms {
    pub frames: usize,
    pub scratch: usize,
}

impl From<&Written> for Rooms {
    fn from(&Written { frames, scratch, .. }: &Written) -> Self {
        Self { frames, scratch }
    }
}

/// The `Engine` that runs the tables of an automaton, before look-behind has chosen its entry.
pub fn engine(program: &Program, automaton: usize, Rooms { frames, scratch }: Rooms) -> String {
    let (tables, look_around) = (name(automaton), if program.assertion_dfas.is_empty() { "()" } else { "ASSERTIONS" });
    match program.automata[automaton].written.tables {
        Tables::Dense(_) | Tables::Packed(_) => format!("&{tables}"),
        Tables::Nfa(_) => format!("(&{tables}, rt::Stack::<{scratch}>)"),
        Tables::Trie(_) => format!("(&{tables}, {look_around})"),
        Tables::Backtrack(_) => format!("rt::backtracking::<{frames}, {scratch}, _>(&{tables}, {look_around})"),
    }
}

/// `FILTERS`, `ALPHABET`, the tables of each automaton, and whichever of the others the program has.
pub fn statics(program: &Program) -> String {
    let item = |name: &str, kind: &str, value: String| format!("pub(super) static {name}: rt::{kind} = {value};");
    let with_alphabet = |name: &str, kind: &str, fields: String| {
        let bare = kind.split("::").next().unwrap_or(kind);
        item(name, kind, format!("rt::{bare} {{ alphabet: ALPHABET, {fields} }}"))
    };
    fn tables(tables: &impl Record) -> String {
        format!("tables: {}", record(tables))
    }

    let mut items = item("ALPHABET", "Alphabet<'static>", record(&program.class_map));
    items += &match program.has_filters() {
        true => item("FILTERS", "Filters<'static>", record(&program.filters)),
        false => format!(
            "use self::rt::plan::{} as FILTERS;",
            if program.filters.text { "NO_TEXT_FILTERS" } else { "NO_FILTERS" }
        ),
    };
    if let Some(lazy) = &program.lazy {
        items += &item("ROOTS", "lazy::Roots", "rt::lazy::Roots::new()".to_owned());
        // If every search links the first tables, their copy of the alphabet will do.
        let alphabet =
            if program.searches.find().automaton == 0 { name(0) + ".alphabet" } else { "ALPHABET".to_owned() };
        let fields = format!("tables: &{}, alphabet: &{alphabet}, roots: &ROOTS", record(lazy));
        items += &item("LAZY", "Lazy<'static>", format!("rt::Lazy {{ {fields} }}"));
    }
    if !program.assertion_dfas.is_empty() {
        items += &item(
            "ASSERTIONS",
            "AssertionDfas<'static>",
            format!("rt::AssertionDfas({})", record(&program.assertion_dfas)),
        );
    }
    for (index, automaton) in program.automata.iter().enumerate() {
        let fields = match &automaton.written.tables {
            Tables::Dense(dense) => tables(dense),
            Tables::Packed(packed) => tables(packed),
            Tables::Backtrack(backtrack) => tables(&**backtrack),
            Tables::Nfa(nfa) => tables(nfa),
            Tables::Trie(trie) => tables(trie),
        };
        items += &with_alphabet(&name(index), &machine_type(program, automaton), fields);
        if let Some((name, own)) = contexts(program, index).zip(automaton.contexts()) {
            items += &with_alphabet(&name, "Contexts::<'static>", tables(own));
        }
    }
    if let Some(batch) = &program.batch {
        items += &with_alphabet("BATCH", "Batch::<'static>", tables(batch));
    }
    if let Some(idle) = &program.idle {
        let value = format!(
            "rt::StreamFilters {{ idle: {}, filters: &FILTERS, search: {}, longest: {} }}",
            record(idle),
            record(&program.searches.captures.steps.lazy),
            program.longest
        );
        items += &item("STREAM_FILTERS", "StreamFilters<'static>", value);
    }
    items
}

/// `LARGE`, which has all the tables and plans of a program that [is lazy](Program::is_lazy).
pub fn large(program: &Program) -> String {
    let (Automaton { written, groups, .. }, searches) = (program.captures(), &program.searches);
    let (Written { tables: Tables::Backtrack(tables), registers, frames, scratch, .. }, Some(lazy)) =
        (written, &program.lazy)
    else {
        return String::new();
    };
    let steps = [&searches.captures, searches.find(), searches.any.as_ref().unwrap_or(searches.find())]
        .map(|search| search.steps);
    let places = groups.only().iter().flat_map(|group| group.0);
    let groups: Vec<u8> =
        places.flat_map(|(register, distance)| [register.to_le_bytes(), distance.to_le_bytes()]).flatten().collect();
    format!(
        "static ROOTS: rt::lazy::Roots = rt::lazy::Roots::new();
        static LARGE: rt::Large<{registers}, {frames}, {scratch}> = rt::Large {{
            filters: {}, lazy: {}, roots: &ROOTS, backtracker: rt::Backtracker {{ alphabet: {}, tables: {} }},
            bounds: {}, steps: {}, groups: {},
        }};",
        record(&program.filters),
        record(lazy),
        record(&program.class_map),
        record(&**tables),
        record(&program.bounds),
        record(&steps),
        bytes(&groups),
    )
}
