//! Writes out the steps that the compiler chose for a search. The choosing is all done there.

use super::{code, filters, tables};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use tdfa_compiler::{
    engine::registers::END,
    program::{
        Program, Tables,
        search::{Ending, Entry, Reading, Recording, Search},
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
pub fn enter(program: &Program, search: &Search) -> TokenStream {
    let (automaton, tables) = (&program.automata[search.automaton], tables::name(search.automaton));
    let (registers, scratch) = (automaton.registers, automaton.scratch);
    let in_context = tables::in_context(program, search.automaton, quote!(&[]));
    let run = match search.entry {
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
            let prefilter = filters::option(program.prefilter.as_ref().map(|_| quote!(PREFILTER.candidates())));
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
        Entry::Trie(whole) => {
            let whole = tables::group(&whole, &TokenStream::new());
            quote!(#tables.search(input, attempt, registers, #whole))
        }
        Entry::Code { wide } if let Some(tdfa) = &automaton.tdfa => code::body(program, automaton, tdfa, &tables, wide),
        Entry::Scan | Entry::Backtrack | Entry::Code { .. } => unreachable!("an entry is chosen by its tables"),
    };
    quote!(#in_context #run)
}

/// A function of `input`, `at`, `mode` and `registers` that gives the rule that matches.
pub fn function(program: &Program, search: &Search, name: &Ident) -> TokenStream {
    let (engine, registers) = (enter(program, search), program.automata[search.automaton].registers);
    let mut innermost = quote!(engine(input, attempt, registers));
    if let Some(stencil) = &program.automata[search.automaton].stencil {
        let known = tables::stencil(stencil.view());
        // In a debug build nothing would fold, and the steps would be slow both to compile and to run.
        innermost = quote!({
            #[cfg(debug_assertions)]
            let outcome = #innermost;
            #[cfg(not(debug_assertions))]
            let outcome = {
                #known
                with_stencil::<Pattern, #registers>(input, attempt.at, registers, #[inline(always)] |registers| #innermost)
            };
            outcome
        });
    }
    let outcome = search.filters.iter().rev().fold(innermost, |rest, filter| filters::step(program, filter, rest));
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

/// A function `name` of `input` and `at` that gives the end of a match. Windows call the module's `find`.
pub fn ending(program: &Program, ending: &Ending, name: &Ident, exact: bool) -> TokenStream {
    let body = match ending {
        Ending::Search(search) => {
            let (steps, registers) = (format_ident!("steps"), program.automata[search.automaton].registers);
            let function = function(program, search, &steps);
            quote! {
                #function
                let mut registers = [usize::MAX; #registers];
                #steps(input, at, 0, &mut registers).map(|_| registers[#END])
            }
        }
        Ending::Windows | Ending::FirstEnd(_) => {
            let text = program.classes.text;
            let (index, end) = match *ending {
                Ending::FirstEnd(index) => (index, quote!(first_end(input, leftmost(input, at)?[0]))),
                _ => (
                    program.searches.find().automaton,
                    quote!(by_windows((input, #text), at, #exact, leftmost, first_end)),
                ),
            };
            let (automaton, tables) = (&program.automata[index], tables::name(index));
            let memory = |scratch: usize| {
                let registers = automaton.registers;
                quote!(&mut [usize::MAX; #registers], &mut [0; #scratch])
            };
            let memory = match &automaton.tables {
                Tables::Trie(_) => TokenStream::new(),
                Tables::Backtrack(tables) => memory(tables.words),
                _ => memory(automaton.scratch),
            };
            // Neither is inlined, so their memory is not on the stack at once.
            quote! {
                #[inline(never)]
                fn leftmost(input: &[u8], at: usize) -> Option<[usize; 2]> {
                    find(input, at)
                }
                #[inline(never)]
                fn first_end(input: &[u8], at: usize) -> Option<usize> {
                    #tables.first_end(input, at, #memory)
                }
                #end
            }
        }
    };
    quote! {
        #[inline]
        fn #name(input: &[u8], at: usize) -> Option<usize> {
            #body
        }
    }
}

/// `record(input, start, mode, log)` gives the registers and the last entry of the history.
pub fn record(program: &Program, &Recording { automaton, last, .. }: &Recording) -> TokenStream {
    let in_context = tables::in_context(program, automaton, quote!(&[]));
    let (tables, automaton) = (tables::name(automaton), &program.automata[automaton]);
    let (registers, scratch) = (automaton.registers, automaton.scratch);
    quote! {
        #[inline]
        pub(super) fn record(input: &[u8], start: usize, mode: usize, log: impl Log) -> Option<([usize; #registers], usize)> {
            let mut registers = [usize::MAX; #registers];
            let attempt = Attempt::new(start, mode);
            #in_context
            #tables.attempt(input, attempt, &mut registers, &mut [0; #scratch], log).rule()?;
            Some((registers, registers[#last]))
        }
    }
}
