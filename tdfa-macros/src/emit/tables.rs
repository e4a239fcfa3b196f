//! The runtime's tables as constants. They are byte strings, which rustc reads far faster than a
//! token for each number.

use super::filters;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use tdfa_compiler::{
    engine::{
        alphabet::Alphabet,
        around::Contexts,
        backtrack::{
            Backtracker,
            sets::{Set, Skip},
        },
        batch::Batch,
        dense::Dense,
        ints::Ints,
        nfa::{Nfa, closure::Shape},
        packed::Packed,
        registers::Group,
        stencil::Stencil,
        trie::Trie,
    },
    program::{Automaton, Program, Tables},
};

/// The static that holds the tables of an automaton.
pub fn name(automaton: usize) -> Ident {
    format_ident!("TABLES_{automaton}")
}

pub fn bytes(bytes: &[u8]) -> Literal {
    Literal::byte_string(bytes)
}

fn ints(Ints { bytes: table, width }: Ints) -> TokenStream {
    let table = bytes(table);
    quote!(Ints { bytes: #table, width: #width })
}

fn alphabet(
    Alphabet { text, edge, starts, classes, direct, blocks, leaves, pages, page_bits }: Alphabet,
) -> TokenStream {
    let ([starts, classes, pages], [direct, blocks, leaves]) =
        ([starts, classes, pages].map(ints), [direct, blocks, leaves].map(bytes));
    quote! {
        Alphabet {
            text: #text, edge: #edge, starts: #starts, classes: #classes, direct: #direct, blocks: #blocks, leaves: #leaves,
            pages: #pages, page_bits: #page_bits,
        }
    }
}

fn dense(
    Dense { alphabet: _, table, stride, first_row, detours, actions, skips, start, lookahead, watched, wide }: Dense,
) -> TokenStream {
    let (table, detours, actions) = (bytes(table), bytes(detours), ints(actions));
    let skips = if skips.is_empty() { quote!(&[]) } else { filters::optional(skips, quote!(target_os = "none")) };
    quote! {
        table: &Aligned(*#table).0, stride: #stride, first_row: #first_row, detours: #detours, actions: #actions,
        skips: #skips, start: #start, lookahead: #lookahead, watched: #watched, wide: #wide
    }
}

fn packed(Packed { alphabet: _, bounds, targets, operations, actions, lookahead }: Packed) -> TokenStream {
    let [bounds, targets, operations, actions] = [bounds, targets, operations, actions].map(ints);
    quote!(bounds: #bounds, targets: #targets, operations: #operations, actions: #actions, lookahead: #lookahead)
}

fn nfa(Nfa { alphabet: _, nodes, entries, sets, kinds, looks, shape, threads, tags, searches }: Nfa) -> TokenStream {
    let ([nodes, entries], [sets, kinds, looks]) = ([nodes, entries].map(ints), [sets, kinds, looks].map(bytes));
    let Shape { nodes: count, marks, branches, depth } = shape;
    quote! {
        nodes: #nodes, entries: #entries, sets: #sets, kinds: #kinds, looks: #looks,
        shape: Shape { nodes: #count, marks: #marks, branches: #branches, depth: #depth },
        threads: #threads, tags: #tags, searches: #searches
    }
}

fn backtracker(tables: Backtracker) -> TokenStream {
    let Backtracker {
        alphabet: _,
        sieve: _,
        code,
        entries,
        repeats,
        switches,
        sets,
        wide,
        ranges,
        kinds,
        looks,
        idle,
        required,
        tags,
        slots,
        depth,
        credit,
        searches,
        longest,
    } = tables;
    let ([code, repeats, switches, sets, wide, ranges, kinds, looks, required], entries) =
        ([code, repeats, switches, sets, wide, ranges, kinds, looks, required].map(bytes), ints(entries));
    let Skip { set: Set(set), ranges: record } = idle;
    quote! {
        code: #code, entries: #entries, repeats: #repeats, switches: #switches,
        sets: #sets, wide: #wide, ranges: &Aligned(*#ranges).0,
        kinds: #kinds, looks: #looks, idle: Skip { set: Set(#set), ranges: #record }, required: #required,
        sieve: SIEVE, tags: #tags, slots: #slots, depth: #depth, credit: #credit, searches: #searches, longest: #longest
    }
}

fn trie(Trie { alphabet: _, nodes, labels, kinds, looks, searches }: Trie) -> TokenStream {
    let [nodes, labels, kinds, before, after] = [nodes, labels, kinds, &looks[0], &looks[1]].map(bytes);
    quote!(nodes: &Aligned(*#nodes).0, labels: #labels, kinds: #kinds, looks: [*#before, *#after], searches: #searches)
}

/// The static `BATCH`.
pub fn batch(
    Batch { alphabet: _, columns, cells, mixed, stand_ins, start, firsts, skipped: (first, last) }: Batch,
) -> TokenStream {
    let ([columns, stand_ins], mixed) = ([columns, stand_ins].map(bytes), filters::nibbles(mixed));
    let cells = filters::optional(cells, quote!(target_os = "none", target_pointer_width = "16"));
    quote! {
        pub(super) static BATCH: Batch<'static> = Batch {
            alphabet: ALPHABET, columns: &Aligned(*#columns).0, cells: #cells, stand_ins: #stand_ins,
            mixed: &#mixed, start: #start, firsts: #firsts, skipped: (#first, #last),
        };
    }
}

/// The type `Pattern`, which knows the stencil.
pub fn stencil(Stencil { first, head, head_length, steps, windows, open, trust }: Stencil) -> TokenStream {
    let ([first, head, steps], trust) = ([first, head, steps].map(bytes), format_ident!("{}", format!("{trust:?}")));
    quote! {
        struct Pattern;
        impl Known for Pattern {
            const STENCIL: Stencil<'static> = Stencil {
                first: #first, head: #head, head_length: #head_length, steps: #steps, windows: #windows, open: #open, trust: Trust::#trust,
            };
        }
    }
}

/// `private` is the path of the runtime's internals, or nothing inside the expansion's module.
pub fn group(&Group([(start, to_start), (end, to_end)]): &Group, private: &TokenStream) -> TokenStream {
    quote!(#private Group([(#start, #to_start), (#end, #to_end)]))
}

pub fn machine_type(automaton: &Automaton) -> TokenStream {
    match &automaton.tables {
        Tables::Dense(_) => quote!(Dense::<'static>),
        Tables::Packed(_) => quote!(Packed::<'static>),
        Tables::Backtrack(_) => quote!(Backtracker::<'static>),
        Tables::Nfa(tables) if tables.queues => quote!(Nfa::<'static, true>),
        Tables::Nfa(_) => quote!(Nfa::<'static>),
        Tables::Trie(_) => quote!(Trie::<'static>),
    }
}

/// The static that holds the contexts of an automaton, if it has any.
pub fn contexts(program: &Program, automaton: usize) -> Option<Ident> {
    program.automata[automaton].contexts().map(|_| format_ident!("CONTEXTS_{automaton}"))
}

/// A statement that gives `attempt` on `input` the mode for what came before, with `earlier` before that.
pub fn in_context(program: &Program, automaton: usize, earlier: TokenStream) -> Option<TokenStream> {
    contexts(program, automaton).map(|contexts| quote!(let attempt = #contexts.enter(attempt, #earlier, input);))
}

/// The import that all else relies on. It is no glob, since rustc would follow a wrong `root` with an
/// error for each use of a name.
pub fn imports(root: &TokenStream) -> TokenStream {
    quote! {
        use #root::__private::{
            Aligned, Alphabet, Attempt, Backtracker, Batch, Bounds, Buckets, Contexts, Cursor, Dense, Glushkov, Group, Hashes, Ints, Judge,
            JudgedBacktracker, JudgedTrie, Literal, Log, Machine, Masked, Needle, Nfa, NoLog, None, Option, Outcome,
            Outline, Packed, Parts, Prefilter, Probes, Reading, Recorder, Result, Rival, Run, Set, Shape, Sieve, Skip, Some,
            Known, Stencil, Surroundings, Tail, Trie, Trust, Whole, Wide, by_windows, is_run, opaque, stack_bytes,
            Code, Skips, Lanes, Native, Skipper, with_stencil, with_vectors,
        };
    }
}

/// The import, and each automaton's tables.
pub fn all(program: &Program, root: &TokenStream) -> TokenStream {
    [imports(root), statics(program)].into_iter().collect()
}

pub fn statics(program: &Program) -> TokenStream {
    let alphabet = alphabet(program.alphabet.view());
    let mut items = quote!(static ALPHABET: Alphabet<'static> = #alphabet;);
    if !program.judge.is_empty() {
        let table = bytes(&program.judge);
        items.extend(quote!(static JUDGE: Judge<'static> = Judge(#table);));
    }
    for (index, automaton) in program.automata.iter().enumerate() {
        if let (Some(name), Some(tables)) = (contexts(program, index), automaton.contexts()) {
            let Contexts { alphabet: _, rows, reach, entries } = tables.view(&program.alphabet);
            let rows = ints(rows);
            items.extend(quote! {
                pub(super) static #name: Contexts<'static> = Contexts { alphabet: ALPHABET, rows: #rows, reach: #reach, entries: #entries };
            });
        }
        let fields = match &automaton.tables {
            Tables::Dense(tables) => dense(tables.view(&program.alphabet)),
            Tables::Packed(tables) => packed(tables.view(&program.alphabet)),
            Tables::Backtrack(tables) => backtracker(tables.view(&program.alphabet, &program.sieve)),
            Tables::Nfa(tables) => nfa(tables.view(&program.alphabet)),
            Tables::Trie(tables) => trie(tables.view(&program.alphabet)),
        };
        let (name, machine) = (name(index), machine_type(automaton));
        let value = quote!(#machine { alphabet: ALPHABET, #fields });
        let (machine, value) = match &automaton.tables {
            Tables::Backtrack(_) if !program.judge.is_empty() => {
                (quote!(JudgedBacktracker<'static>), quote!(JudgedBacktracker(#value, JUDGE)))
            }
            Tables::Trie(tables) if !program.judge.is_empty() => {
                let questions = tables.questions().map(bytes);
                (quote!(JudgedTrie<'static>), quote!(JudgedTrie(#value, JUDGE, [#(#questions),*])))
            }
            _ => (machine, value),
        };
        items.extend(quote!(pub(super) static #name: #machine = #value;));
    }
    items
}
