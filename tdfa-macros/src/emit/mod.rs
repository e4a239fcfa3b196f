//! From a program to the items of a module.
//!
//! Expansions live in a module of their own, where nothing that the user has shadowed is in scope.
//! For automaton `a` it holds `TABLES_a` and `search_a`.

mod code;
pub mod tables;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tdfa_compiler::{
    engine::search::Bounds,
    program::{Program, Tables},
    request::{Engine, Usage},
};

/// The first rule's `Names`.
pub fn names(program: &Program) -> TokenStream {
    let named = program.groups[0]
        .iter()
        .enumerate()
        .filter_map(|(index, group)| group.name.as_ref().map(|name| quote!((#name, #index))));
    quote!(&[#(#named),*])
}

/// The `[start, end]` of a group of a rule, from the `__registers` of an automaton. Each is written
/// out, so that it folds to two loads and needs neither a table nor a copy.
pub fn span(program: &Program, [automaton, rule, group]: [usize; 3], private: &TokenStream) -> TokenStream {
    let place = tables::group(&program.automata[automaton].groups[rule][group], private);
    if program.groups[rule][group].optional {
        quote!(#place.read(&__registers))
    } else {
        quote!(#place.read_present(&__registers))
    }
}

/// The tables, and the functions that run them over a slice.
pub fn automata(program: &Program, root: &TokenStream) -> TokenStream {
    let mut items = tables::all(program, root);
    if let Some(prefilter) = &program.prefilter {
        items.extend(tables::prefilter(&prefilter.view()));
    }
    for index in 0..program.automata.len() {
        items.extend(if program.history == Some(index) { record(program, index) } else { search(program, index) });
    }
    items
}

/// `search_a(input, at, mode, registers)` gives the rule that matches.
fn search(program: &Program, index: usize) -> TokenStream {
    let automaton = &program.automata[index];
    let (name, attempt, tables) =
        (format_ident!("search_{index}"), format_ident!("attempt_{index}"), format_ident!("TABLES_{index}"));
    let (registers, scratch) = (automaton.registers, automaton.scratch);
    let scanned = match &automaton.tables {
        Tables::Nfa(nfa) => nfa.scanned(&program.alphabet),
        _ => None,
    };
    let body = match (&automaton.tdfa, scanned) {
        (Some(tdfa), _) if program.engine == Engine::Code => code::body(program, automaton, tdfa, &tables),
        (_, Some(scanned)) => {
            let (words, rows) = (scanned.words, tables::bytes(scanned.rows));
            quote! {
                static SCAN: Glushkov<'static> = Glushkov { nfa: #tables, words: #words, rows: #rows };
                SCAN.attempt(input, attempt, registers, &mut [0; #scratch], NoLog)
            }
        }
        _ if matches!(automaton.tables, Tables::Dense(_)) => match program.usage {
            Usage::Lexer => quote! {
                let Some(registers) = registers.first_chunk_mut::<#registers>() else { return Outcome::NoMatch };
                #tables.token(input, attempt, registers)
            },
            _ => quote!(#tables.search(input, attempt, registers)),
        },
        _ => quote!(#tables.attempt(input, attempt, registers, &mut [0; #scratch], NoLog)),
    };
    let Bounds { text, shortest, from_end } = program.bounds;
    let bounds = (shortest > 1 || from_end.is_some()).then(|| {
        let from_end = from_end.map_or(quote!(None), |longest| quote!(Some(#longest)));
        quote!(let at = Bounds { text: #text, shortest: #shortest, from_end: #from_end }.first_start(input, at)?;)
    });
    let call = match program.prefilter {
        Some(_) => quote!({ let _ = mode; PREFILTER.search(input, at, registers, &mut #attempt) }),
        None => quote!(#attempt(input, Attempt::new(at, mode), registers)),
    };
    quote! {
        #[inline(always)]
        fn #attempt(input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
            #body
        }

        #[inline(always)]
        pub(super) fn #name(input: &[u8], at: usize, mode: usize, registers: &mut [usize; #registers]) -> Option<usize> {
            #bounds
            let outcome = #call;
            outcome.rule()
        }
    }
}

/// `record(input, start, mode, log)` gives the registers and the last entry of the history.
fn record(program: &Program, index: usize) -> TokenStream {
    let automaton = &program.automata[index];
    let (tables, registers, scratch, last) =
        (format_ident!("TABLES_{index}"), automaton.registers, automaton.scratch, automaton.history);
    quote! {
        #[inline]
        pub(super) fn record(input: &[u8], start: usize, mode: usize, log: Recorder<'_>) -> Option<([usize; #registers], usize)> {
            let mut registers = [usize::MAX; #registers];
            #tables.attempt(input, Attempt::new(start, mode), &mut registers, &mut [0; #scratch], log).rule()?;
            Some((registers, registers[#last]))
        }
    }
}
