//! From a program to the items of a module.
//!
//! Expansions live in a module of their own, where nothing that the user has shadowed is in scope and `rt` is the
//! runtime's internals. It holds `TABLES_a` for each automaton `a`, and a function for each of the program's searches.
//!
//! They are written as text, because rustc's own lexer is much faster than an unoptimized `quote!`. The text is made of
//! numbers, of names chosen here, and of literals that [`bytes`] or `Debug` has escaped.

mod code;

pub mod regex;
pub mod search;
pub mod set;
pub mod tables;

use proc_macro2::TokenStream;
use quote::quote;
use std::fmt::{Display, Write};
use tdfa_compiler::program::Program;
use tdfa_format::Record;

pub fn tokens(text: &str) -> TokenStream {
    // proc-macro2 would first check the text with a lexer of its own.
    let tokens = if proc_macro::is_available() {
        text.parse::<proc_macro::TokenStream>().ok().map(TokenStream::from)
    } else {
        text.parse().ok()
    };
    tokens.unwrap_or_else(|| {
        quote!(::core::compile_error! { "tdfa wrote tokens that are not valid; please report this" })
    })
}

/// A byte string, which rustc reads far faster than a token for each number.
pub fn bytes(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

/// The constant expression for a table.
pub fn record(record: &impl Record) -> String {
    let mut text = String::new();
    _ = record.emit(&mut text);
    text
}

pub fn option(value: Option<impl Display>) -> String {
    value.map_or("None".to_owned(), |value| format!("Some({value})"))
}

/// An array.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut text = "[".to_owned();
    for item in items {
        _ = write!(text, "{item},");
    }
    text + "]"
}

/// The first rule's `Names`.
pub fn names(program: &Program) -> String {
    let groups = program.groups[0].iter().enumerate();
    format!(
        "&{}",
        list(groups.filter_map(|(index, group)| group.name.as_ref().map(|name| format!("({name:?}, {index})"))))
    )
}

/// The imports of a module, and then its `items`. They are no glob, since rustc would follow a wrong `root` with an
/// error for each use of a name.
pub fn module(root: &TokenStream, items: &str) -> TokenStream {
    let (imports, items) =
        (tokens("{__private as rt, __private::{Machine, None, Option, Some}, __unicode}"), tokens(items));
    quote!(use #root::#imports; #items)
}

/// The tables, and the functions that find a match in a slice.
fn searches(program: &Program) -> String {
    let mut items = tables::statics(program);
    for search in std::iter::once(&program.searches.captures).chain(&program.searches.bounds) {
        items += &search::function(program, search);
    }
    items
}

/// Those, and the function that records a history.
pub fn automata(program: &Program) -> String {
    searches(program)
        + &program.searches.history.as_ref().map_or(String::new(), |recording| search::history(program, recording))
}

/// The same for a lexer, whose slice may be one chunk of its input.
pub fn lexer(program: &Program) -> String {
    searches(program)
        + &search::chunk(program)
        + &program
            .searches
            .history
            .as_ref()
            .map_or(String::new(), |recording| search::chunk_history(program, recording))
}
