//! Any tokens give each macro either an error or valid Rust, never a panic.

#![no_main]

use proc_macro2::TokenStream;
use quote::quote;
use tdfa_codegen::{Macro, Target};

libfuzzer_sys::fuzz_target!(|source: &str| {
    // A raised budget is a request for a long build.
    let Some(tokens) = source.parse::<TokenStream>().ok().filter(|_| !source.contains("budget")) else { return };
    let target = [Target::Hosted, Target::BareMetal, Target::SixteenBit][source.len() % 3];
    let (arguments, list) = (quote!(tdfa, #tokens), quote!(tdfa, [#tokens]));
    let expansions = [Macro::Tdfa, Macro::Regex, Macro::Captures, Macro::Set]
        .map(|called| called.try_expand(arguments.clone(), target));
    for expansion in expansions.into_iter().chain([Macro::Set.try_expand(list, target)]).flatten() {
        syn::parse2::<syn::Expr>(expansion).expect("the expansion is an expression");
    }
    // These repeat the user's own paths and attributes, which need not be valid.
    let _ = Macro::Stream.try_expand(arguments, target).and_then(|item| Macro::StreamPattern.try_expand(item, target));
    let _ = Macro::Pattern.try_expand(quote!([] #tokens), target);
    let _ = Macro::Resume.try_expand(tokens.clone(), target);
    let _ = Macro::Parse.try_expand(tokens.clone(), target);
    let _ = Macro::Lexer.try_expand(tokens, target);
});
