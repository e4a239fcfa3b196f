//! Writes out the steps that the compiler chose for a search. The choosing is all done there.

use super::{code, tables};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use tdfa_compiler::{
    engine::search::Bounds,
    program::{
        Program, Tables,
        search::{Entry, Filter, Reading, Recording, Search},
    },
};

/// The name of the search's [`function`].
pub fn name(search: &Search) -> Ident {
    format_ident!("search_{}", search.automaton)
}

/// The `[start, end]` of a group, from the `__registers` of its search. Each is written out, so that
/// it folds to two loads and needs neither a table nor a copy.
pub fn span(reading: &Reading, private: &TokenStream) -> TokenStream {
    let (place, method) = match reading {
        Reading::Present(place) => (place, quote!(read_present)),
        Reading::Optional(place) => (place, quote!(read)),
    };
    let place = tables::group(place, private);
    quote!(#place.#method(&__registers))
}

/// The `Outcome` of the engine for `input`, `attempt` and `registers`.
fn enter(program: &Program, search: &Search) -> TokenStream {
    let (automaton, tables) = (&program.automata[search.automaton], tables::name(search.automaton));
    let (registers, scratch) = (automaton.registers, automaton.scratch);
    match search.entry {
        Entry::Interpret => quote!(#tables.attempt(input, attempt, registers, &mut [0; #scratch], NoLog)),
        Entry::InPlace => quote!(#tables.search(input, attempt, registers)),
        Entry::Token => quote! {
            let Some(registers) = registers.first_chunk_mut::<#registers>() else { return Outcome::NoMatch };
            #tables.token(input, attempt, registers)
        },
        Entry::Scan
            if let Tables::Nfa(nfa) = &automaton.tables
                && let Some(scan) = nfa.scanned(&program.alphabet) =>
        {
            let (words, rows) = (scan.words, tables::bytes(scan.rows));
            quote! {
                static SCAN: Glushkov<'static> = Glushkov { nfa: #tables, words: #words, rows: #rows };
                SCAN.attempt(input, attempt, registers, &mut [0; #scratch], NoLog)
            }
        }
        Entry::Backtrack if let Tables::Backtrack(backtracker) = &automaton.tables => {
            let (frames, words) = (backtracker.frames, backtracker.words);
            let prefilter = program.prefilter.as_ref().map_or(quote!(None), |_| quote!(Some(&PREFILTER)));
            quote! {
                #[inline(never)]
                fn simulate(input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
                    #tables.simulate(input, attempt, registers, &mut [0; #words])
                }
                if !#tables.may_start(input, attempt.at) {
                    return Outcome::NoMatch;
                }
                #tables.search(input, attempt, registers, &mut [[0; 3]; #frames], #prefilter, &mut simulate)
            }
        }
        Entry::Code if let Some(tdfa) = &automaton.tdfa => code::body(program, automaton, tdfa, &tables),
        Entry::Scan | Entry::Backtrack | Entry::Code => unreachable!("an entry is chosen by its tables"),
    }
}

/// The same for `filter`, followed by the steps whose outcome is `rest`.
fn filter(rest: TokenStream, filter: &Filter) -> TokenStream {
    match *filter {
        Filter::Bounds(Bounds { text, shortest, from_end }) => {
            let from_end = from_end.map_or(quote!(None), |longest| quote!(Some(#longest)));
            quote! {
                match (Bounds { text: #text, shortest: #shortest, from_end: #from_end }).first_start(input, attempt.at) {
                    Some(at) => { let attempt = Attempt { at, ..attempt }; #rest }
                    None => Outcome::NoMatch,
                }
            }
        }
        Filter::Prefilter => {
            quote!(PREFILTER.search(input, attempt.at, registers, &mut |input, attempt, registers| #rest))
        }
    }
}

/// A function of `input`, `at`, `mode` and `registers` that gives the rule that matches.
pub fn function(program: &Program, search: &Search) -> TokenStream {
    let (name, engine, registers) =
        (name(search), enter(program, search), program.automata[search.automaton].registers);
    let outcome = search.filters.iter().rev().fold(quote!(engine(input, attempt, registers)), filter);
    quote! {
        #[inline(always)]
        pub(super) fn #name(input: &[u8], at: usize, mode: usize, registers: &mut [usize; #registers]) -> Option<usize> {
            #[inline(always)]
            fn engine(input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
                #engine
            }

            let attempt = Attempt::new(at, mode);
            Outcome::rule(#outcome)
        }
    }
}

/// `record(input, start, mode, log)` gives the registers and the last entry of the history.
pub fn record(program: &Program, &Recording { automaton, last, .. }: &Recording) -> TokenStream {
    let (tables, automaton) = (tables::name(automaton), &program.automata[automaton]);
    let (registers, scratch) = (automaton.registers, automaton.scratch);
    quote! {
        #[inline]
        pub(super) fn record(input: &[u8], start: usize, mode: usize, log: Recorder<'_>) -> Option<([usize; #registers], usize)> {
            let mut registers = [usize::MAX; #registers];
            #tables.attempt(input, Attempt::new(start, mode), &mut registers, &mut [0; #scratch], log).rule()?;
            Some((registers, registers[#last]))
        }
    }
}
