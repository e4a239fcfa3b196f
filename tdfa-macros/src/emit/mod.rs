//! From a program to the items of a module.
//!
//! Expansions live in a module of their own, where nothing that the user has shadowed is in scope.
//! It holds `TABLES_a` for each automaton `a`, and a function for each of the program's searches.

mod code;
pub mod filters;
mod pieces;
pub mod search;
pub mod set;
pub mod tables;

use proc_macro2::TokenStream;
use quote::quote;
use tdfa_compiler::program::Program;

/// The first rule's `Names`.
pub fn names(program: &Program) -> TokenStream {
    let named = program.groups[0]
        .iter()
        .enumerate()
        .filter_map(|(index, group)| group.name.as_ref().map(|name| quote!((#name, #index))));
    quote!(&[#(#named),*])
}

/// The tables, and the functions that find a match in a slice.
fn searches(program: &Program, root: &TokenStream) -> TokenStream {
    let (mut items, searches) = (tables::all(program, root), &program.searches);
    items.extend(filters::tables(program));
    let all = std::iter::once(&searches.captures).chain(&searches.bounds);
    items.extend(all.map(|search| search::function(program, search, &search::name(search))));
    items
}

/// Those, and the function that records a history.
pub fn automata(program: &Program, root: &TokenStream) -> TokenStream {
    let mut items = searches(program, root);
    items.extend(program.searches.history.as_ref().map(|recording| search::record(program, recording)));
    items
}

/// The same for a lexer, whose slice may be one piece of its input.
pub fn lexer(program: &Program, root: &TokenStream) -> TokenStream {
    let mut items = searches(program, root);
    items.extend(program.batch.as_ref().map(|batch| tables::batch(batch.view(&program.alphabet))));
    items.extend(pieces::search(program));
    items.extend(program.searches.history.as_ref().map(|recording| pieces::record(program, recording)));
    items
}
