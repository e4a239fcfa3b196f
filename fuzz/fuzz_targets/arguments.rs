//! Any tokens give each macro either an error or valid Rust, never a panic.

#![no_main]

extern crate proc_macro;

// A proc-macro crate cannot be linked, so its modules are compiled again here.
#[path = "../../tdfa-macros/src/arguments/mod.rs"]
mod arguments;
#[path = "../../tdfa-macros/src/derive/mod.rs"]
mod derive;
#[path = "../../tdfa-macros/src/emit/mod.rs"]
mod emit;
#[path = "../../tdfa-macros/src/files.rs"]
mod files;
#[path = "../../tdfa-macros/src/job.rs"]
mod job;
#[path = "../../tdfa-macros/src/literal.rs"]
mod literal;
#[path = "../../tdfa-macros/src/options.rs"]
mod options;
#[path = "../../tdfa-macros/src/regex.rs"]
mod regex;
#[path = "../../tdfa-macros/src/set.rs"]
mod set;
#[path = "../../tdfa-macros/src/stream.rs"]
mod stream;

use proc_macro2::TokenStream;
use quote::quote;

libfuzzer_sys::fuzz_target!(|source: &str| {
    // A raised budget is a request for a long build.
    let Some(tokens) = source.parse::<TokenStream>().ok().filter(|_| !source.contains("budget")) else { return };
    let (arguments, list) = (quote!(tdfa, #tokens), quote!(tdfa, [#tokens]));
    let expansions =
        [regex::counted(arguments.clone()), regex::any(arguments.clone()), set::expand(arguments), set::expand(list)];
    for expansion in expansions.into_iter().flatten() {
        syn::parse2::<syn::Expr>(expansion).expect("the expansion is an expression");
    }
    // These repeat the user's own paths and attributes, which need not be valid.
    let _ = stream::expand(quote!(tdfa, #tokens)).and_then(stream::derive);
    let _ = derive::parse::expand(tokens.clone());
    let _ = derive::lexer::expand(tokens);
});
