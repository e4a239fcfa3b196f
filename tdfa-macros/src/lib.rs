//! The procedural macros of [`tdfa`](https://docs.rs/tdfa). Depend on that crate, which
//! re-exports and documents them.

#![forbid(unsafe_code)]

mod arguments;
mod derive;
mod emit;
mod files;
mod job;
mod literal;
mod options;
mod regex;
mod set;
mod stream;

use proc_macro::TokenStream;

fn expand(
    input: TokenStream,
    expander: fn(proc_macro2::TokenStream) -> syn::Result<proc_macro2::TokenStream>,
) -> TokenStream {
    expander(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn tdfa(input: TokenStream) -> TokenStream {
    expand(input, regex::counted)
}

#[doc(hidden)]
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    expand(input, regex::any)
}

#[doc(hidden)]
#[proc_macro]
pub fn set(input: TokenStream) -> TokenStream {
    // Several errors make one expression only in a block.
    expand(input, |input| {
        set::expand(input).or_else(|errors| {
            let errors = errors.into_iter().map(syn::Error::into_compile_error);
            Ok(quote::quote!({ #(#errors);* }))
        })
    })
}

#[doc(hidden)]
#[proc_macro]
pub fn stream(input: TokenStream) -> TokenStream {
    expand(input, stream::expand)
}

#[doc(hidden)]
#[proc_macro_derive(StreamPattern, attributes(__tdfa_stream))]
pub fn derive_stream_pattern(input: TokenStream) -> TokenStream {
    expand(input, stream::derive)
}

/// `docs/parse.md` in the repository is the manual.
#[proc_macro_derive(Parse, attributes(tdfa))]
pub fn derive_parse(input: TokenStream) -> TokenStream {
    expand(input, derive::parse::expand)
}

/// `docs/lexer.md` in the repository is the manual.
#[proc_macro_derive(Lexer, attributes(tdfa))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    expand(input, derive::lexer::expand)
}
