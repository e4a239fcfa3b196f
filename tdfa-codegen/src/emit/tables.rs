//! The runtime's tables as constants.

use super::{
    aligned, bytes, list, nibbles,
    targets::{BARE_METAL, SMALL, optional},
};
use tdfa_compiler::{
    around::ContextTables,
    engine::{
        Tables,
        backtrack::BacktrackTables,
        dense::{Body, DenseTables},
        nfa::NfaTables,
        packed::PackedTables,
        trie::TrieTables,
    },
    layout::{AlphabetTables, Assertions},
    program::{Automaton, Program},
    shortcut::{batch::BatchTables, bit_parallel::BitParallelTables},
    support::IntTable,
};
use tdfa_format::{
    backtrack::{AcceleratedSet, Set},
    closure::Shape,
    registers::Group,
};

/// The static that holds the tables of an automaton.
pub fn name(automaton: usize) -> String {
    format!("TABLES_{automaton}")
}

fn ints(IntTable { bytes: table, width }: &IntTable) -> String {
    if table.is_empty() {
        "rt::Ints::EMPTY".to_owned()
    } else {
        format!("rt::Ints {{ bytes: {}, width: {width} }}", bytes(table))
    }
}

/// The fields that are not empty, each with a comma.
fn present(fields: &[(&str, &[u8])]) -> String {
    let mut text = String::new();
    for (name, table) in fields.iter().filter(|field| !field.1.is_empty()) {
        text += &format!("{name}: {},", bytes(table));
    }
    text
}

fn alphabet(tables: &AlphabetTables) -> String {
    let AlphabetTables {
        text,
        edge,
        starts,
        classes,
        names,
        properties: _,
        plain,
        mixes,
        direct,
        blocks,
        leaves,
        pages,
        page_bits,
    } = tables;
    let mut fields = present(&[("mixes", mixes), ("direct", direct), ("blocks", blocks), ("leaves", leaves)]);
    if !starts.bytes.is_empty() {
        fields += &format!(
            "starts: {}, classes: {}, pages: {}, page_bits: {page_bits},",
            ints(starts),
            ints(classes),
            ints(pages)
        );
    }
    if !names.is_empty() {
        fields +=
            &format!("properties: &{},", list(names.iter().map(|property| format!("&__unicode::{}", property.name()))));
    }
    // A rest that supplies nothing would raise a lint.
    if names.is_empty() || [mixes, direct, blocks, leaves, &starts.bytes].iter().any(|table| table.is_empty()) {
        fields += "..rt::Alphabet::EMPTY";
    }
    format!("rt::Alphabet {{ text: {text}, edge: {edge}, plain: {plain}, {fields} }}")
}

/// Each field has `attribute`.
fn body(Body { table, detours, first_row, start }: &Body, attribute: &str) -> String {
    let (table, detours) = (aligned(table), bytes(detours));
    format!(
        "{attribute} table: {table}, {attribute} detours: {detours}, {attribute} first_row: {first_row}, {attribute} start: {start}"
    )
}

fn dense(tables: &DenseTables) -> String {
    let DenseTables { stride, actions, skips, lookahead, segments, watched, wide, .. } = tables;
    let body = match &tables.bare {
        Some(bare) => {
            body(&tables.body, &format!("#[cfg(not({BARE_METAL}))]"))
                + ","
                + &body(bare, &format!("#[cfg({BARE_METAL})]"))
        }
        None => body(&tables.body, ""),
    };
    let (actions, skips) = (ints(actions), optional(skips, BARE_METAL));
    format!(
        "{body}, stride: {stride}, actions: {actions}, skips: {skips}, lookahead: {lookahead}, segments: {segments},
        watched: {watched}, wide: {wide}"
    )
}

fn packed(PackedTables { bounds, targets, operations, actions, lookahead, .. }: &PackedTables) -> String {
    let (bounds, targets, operations, actions) = (ints(bounds), ints(targets), ints(operations), ints(actions));
    format!(
        "bounds: {bounds}, targets: {targets}, operations: {operations}, actions: {actions}, lookahead: {lookahead}"
    )
}

fn assertions(Assertions { kinds, looks }: &Assertions) -> String {
    format!("kinds: {}, looks: {}", bytes(kinds), bytes(looks))
}

fn nfa(tables: &NfaTables) -> String {
    let NfaTables { shape: Shape { nodes: count, marks, branches, depth }, threads, tags, searches, .. } = tables;
    let (nodes, entries, sets, assertions) =
        (ints(&tables.nodes), ints(&tables.entries), bytes(&tables.sets), assertions(&tables.assertions));
    format!(
        "nodes: {nodes}, entries: {entries}, sets: {sets}, {assertions}, threads: {threads}, tags: {tags}, searches: {searches},
        shape: rt::Shape {{ nodes: {count}, marks: {marks}, branches: {branches}, depth: {depth} }}"
    )
}

fn backtracker(tables: &BacktrackTables) -> String {
    let BacktrackTables {
        idle: AcceleratedSet { set: Set(set), ranges: record },
        tags,
        slots,
        depth,
        fuel_per_byte,
        searches,
        longest,
        ..
    } = tables;
    let (code, repeats, switches, required) =
        (bytes(&tables.code), bytes(&tables.repeats), bytes(&tables.switches), bytes(&tables.required));
    let (sets, wide, ranges) = (bytes(&tables.sets.pages), bytes(&tables.sets.wide), aligned(&tables.sets.ranges));
    let (entries, assertions) = (ints(&tables.entries), assertions(&tables.assertions));
    format!(
        "code: {code}, entries: {entries}, repeats: {repeats}, switches: {switches}, sets: {sets}, wide: {wide},
        ranges: {ranges}, {assertions}, idle: rt::AcceleratedSet {{ set: rt::Set({set}), ranges: {record} }}, required: {required},
        approximate: APPROXIMATE, tags: {tags}, slots: {slots}, depth: {depth}, fuel_per_byte: {fuel_per_byte}, searches: {searches}, longest: {longest}"
    )
}

fn trie(TrieTables { nodes, labels, kinds, looks: [before, after], searches, .. }: &TrieTables) -> String {
    let (nodes, labels, kinds, looks) = (aligned(nodes), bytes(labels), bytes(kinds), [before.0, after.0]);
    format!("nodes: {nodes}, labels: {labels}, kinds: {kinds}, looks: {looks:?}, searches: {searches}")
}

/// The static `BATCH`.
pub fn batch(BatchTables { columns, cells, mixed, stand_ins, start, firsts, skipped }: &BatchTables) -> String {
    let (columns, stand_ins, mixed) = (aligned(&**columns), bytes(stand_ins), nibbles(mixed));
    let cells = optional(cells, SMALL);
    format!(
        "pub(super) static BATCH: rt::Batch<'static> = rt::Batch {{
            alphabet: ALPHABET, columns: {columns}, cells: {cells}, stand_ins: {stand_ins}, mixed: &{mixed},
            start: {start}, firsts: {firsts}, skipped: {skipped:?},
        }};"
    )
}

/// The type `Pattern`, which knows the bit-parallel matcher.
pub fn bit_parallel(
    BitParallelTables { first, head, head_length, steps, windows, open, trust }: &BitParallelTables,
) -> String {
    let (first, head, steps) = (bytes(first), bytes(head), bytes(steps));
    format!(
        "struct Pattern;
        impl rt::Known for Pattern {{
            const MATCHER: rt::BitParallel<'static> = rt::BitParallel {{
                first: {first}, head: {head}, head_length: {head_length}, steps: {steps}, windows: {windows}, open: {open},
                trust: rt::Trust::{trust:?},
            }};
        }}"
    )
}

/// The path of the runtime's internals goes before this.
pub fn group(Group(ends): &Group) -> String {
    format!("Group({ends:?})")
}

/// The same.
pub fn machine_type(automaton: &Automaton) -> &'static str {
    match &automaton.tables {
        Tables::Dense(_) => "Dense::<'static>",
        Tables::Packed(_) => "Packed::<'static>",
        Tables::Backtrack(_) => "Backtracker::<'static>",
        Tables::Nfa(tables) if tables.queues => "Nfa::<'static, true>",
        Tables::Nfa(_) => "Nfa::<'static>",
        Tables::Trie(_) => "Trie::<'static>",
    }
}

/// The static that holds the contexts of an automaton, if it has any.
pub fn contexts(program: &Program, automaton: usize) -> Option<String> {
    program.automata[automaton].contexts().map(|_| format!("CONTEXTS_{automaton}"))
}

/// A statement that gives `attempt` on `input` the mode for what came before, with `earlier` before that.
pub fn in_context(program: &Program, automaton: usize, earlier: &str) -> String {
    contexts(program, automaton)
        .map_or(String::new(), |contexts| format!("let attempt = {contexts}.enter(attempt, {earlier}, input);"))
}

/// Each automaton's tables.
pub fn statics(program: &Program) -> String {
    let mut items = format!("static ALPHABET: rt::Alphabet<'static> = {};", alphabet(&program.alphabet));
    if !program.assertion_dfas.is_empty() {
        items += &format!(
            "static ASSERTIONS: rt::AssertionDfas<'static> = rt::AssertionDfas({});",
            bytes(&program.assertion_dfas)
        );
    }
    for (index, automaton) in program.automata.iter().enumerate() {
        if let (Some(name), Some(ContextTables { rows, reach, entries })) =
            (contexts(program, index), automaton.contexts())
        {
            items += &format!(
                "pub(super) static {name}: rt::Contexts<'static> =
                    rt::Contexts {{ alphabet: ALPHABET, rows: {}, reach: {reach}, entries: {entries} }};",
                ints(rows)
            );
        }
        let fields = match &automaton.tables {
            Tables::Dense(tables) => dense(tables),
            Tables::Packed(tables) => packed(tables),
            Tables::Backtrack(tables) => backtracker(tables),
            Tables::Nfa(tables) => nfa(tables),
            Tables::Trie(tables) => trie(tables),
        };
        let (name, machine) = (name(index), machine_type(automaton));
        let value = format!("rt::{machine} {{ alphabet: ALPHABET, {fields} }}");
        let (machine, value) = match &automaton.tables {
            Tables::Backtrack(_) if !program.assertion_dfas.is_empty() => {
                ("JudgedBacktracker<'static>", format!("rt::JudgedBacktracker({value}, ASSERTIONS)"))
            }
            Tables::Trie(TrieTables { questions: [before, after], .. }) if !program.assertion_dfas.is_empty() => (
                "JudgedTrie<'static>",
                format!("rt::JudgedTrie({value}, ASSERTIONS, [{}, {}])", bytes(before), bytes(after)),
            ),
            _ => (machine, value),
        };
        items += &format!("pub(super) static {name}: rt::{machine} = {value};");
    }
    items
}
