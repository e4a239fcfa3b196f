//! The patterns of a set, whose searches are chains of constants, and its screen.

use super::{
    filters::{self, option},
    search, tables,
};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tdfa_compiler::{
    ANY,
    engine::set::{Screen, gates::Gates, words::Words},
    program::{
        Program,
        search::{Ending, Entry, Reading, Search},
    },
};

/// The `Chain` for `search`. If its engine needs a function, that is added to `items`.
fn chain(program: &Program, search: &Search, items: &mut Vec<(usize, TokenStream)>) -> TokenStream {
    let engine = if search.entry == Entry::InPlace && program.automata[search.automaton].contexts().is_none() {
        let tables = tables::name(search.automaton);
        quote!(&#tables)
    } else {
        let name = format_ident!("engine_{}", search.automaton);
        if items.iter().all(|item| item.0 != search.automaton) {
            let body = search::enter(program, search);
            let function =
                quote!(fn #name(input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome { #body });
            items.push((search.automaton, function));
        }
        quote!(&Entered(#name))
    };
    let first = search.filters.iter().rev().fold(engine, |rest, filter| {
        let filter = filters::link(program, filter);
        quote!(&Then(#filter, #rest))
    });
    let registers = program.automata[search.automaton].registers;
    quote!(Chain(#first, #registers))
}

/// The items of one pattern's module, among them `TEST` and `MEMBER`.
pub fn member(program: &Program) -> TokenStream {
    let (searches, mut functions) = (&program.searches, Vec::new());
    let any = if let Some(Ending::Search(any)) = &searches.any { any } else { searches.find() };
    let [test, captures] = [any, &searches.captures].map(|search| chain(program, search, &mut functions));
    let groups = searches.captures.groups[0].iter().map(|reading| {
        let (Reading::Present(place) | Reading::Optional(place)) = reading;
        let (place, sure) = (tables::group(place, &TokenStream::new()), matches!(reading, Reading::Present(_)));
        quote!((#place, #sure))
    });
    let (count, names, registers) = (program.groups[0].len(), super::names(program), program.captures().registers);
    let again = option((count > ANY).then(|| quote!(|input, at, group| MEMBER.again::<#registers>(input, at, group))));
    let (tables, filters) = (tables::statics(program), filters::tables(program));
    let functions = functions.into_iter().map(|function| function.1);
    quote! {
        #tables
        #filters
        #(#functions)*
        pub(super) static TEST: Chain = #test;
        pub(super) static MEMBER: Member = Member {
            chain: #captures,
            groups: &[#(#groups),*],
            outline: Outline { names: #names, count: #count, again: #again },
        };
    }
}

pub fn screen(Screen { words, patterns, unconditional, clauses, leads, sets, first_word }: Screen) -> TokenStream {
    let Words { gates: Gates(gates), buckets, slots, records, cells } = words;
    let [gates, slots, records, cells, unconditional, clauses, leads, sets] =
        [gates, slots, records, cells, unconditional, clauses, leads, sets].map(tables::bytes);
    let buckets = option(buckets.map(filters::buckets));
    quote! {
        Screen {
            words: Words {
                gates: Gates(&Aligned(*#gates).0), buckets: #buckets, slots: #slots, records: &Aligned(*#records).0, cells: #cells,
            },
            patterns: #patterns, unconditional: #unconditional, clauses: #clauses, leads: #leads, sets: #sets, first_word: #first_word,
        }
    }
}
