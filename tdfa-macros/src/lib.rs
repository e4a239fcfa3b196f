//! The procedural macros of [`tdfa`](https://docs.rs/tdfa). Depend on that crate, which
//! re-exports and documents them.

#![forbid(unsafe_code)]

use proc_macro::{Delimiter, Group, TokenStream, TokenTree};
use tdfa_codegen::Macro;

#[doc(hidden)]
#[proc_macro]
pub fn tdfa(input: TokenStream) -> TokenStream {
    Macro::Tdfa.expand(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    Macro::Regex.expand(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn captures(input: TokenStream) -> TokenStream {
    Macro::Captures.expand(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn resume(input: TokenStream) -> TokenStream {
    Macro::Resume.expand(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn not_a_pattern(input: TokenStream) -> TokenStream {
    Macro::NotAPattern.expand(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn set(input: TokenStream) -> TokenStream {
    Macro::Set.expand(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn stream(input: TokenStream) -> TokenStream {
    Macro::Stream.expand(input)
}

#[doc(hidden)]
#[proc_macro]
pub fn unicode(input: TokenStream) -> TokenStream {
    Macro::Unicode.expand(input)
}

#[doc(hidden)]
#[proc_macro_derive(StreamPattern, attributes(__tdfa_stream))]
pub fn derive_stream_pattern(input: TokenStream) -> TokenStream {
    Macro::StreamPattern.expand(input)
}

/// `docs/syntax.md` in the repository is the manual.
#[proc_macro_attribute]
pub fn pattern(options: TokenStream, item: TokenStream) -> TokenStream {
    Macro::Pattern.expand([TokenTree::from(Group::new(Delimiter::Bracket, options))].into_iter().chain(item).collect())
}

/// `docs/parse.md` in the repository is the manual.
#[proc_macro_derive(Parse, attributes(tdfa))]
pub fn derive_parse(input: TokenStream) -> TokenStream {
    Macro::Parse.expand(input)
}

/// `docs/lexer.md` in the repository is the manual.
#[proc_macro_derive(Lexer, attributes(tdfa))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    Macro::Lexer.expand(input)
}
