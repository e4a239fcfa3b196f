//! The expansions of the macros of [`tdfa`](https://docs.rs/tdfa). Depend on that crate: nothing here is a stable
//! interface.
//!
//! It is a plain library so that cargo can start on it before the compiler's code is generated, and so that it can be
//! fuzzed.

#![doc(hidden)]
#![forbid(unsafe_code)]

extern crate proc_macro;

mod arguments;
mod captures;
mod constants;
mod derive;
mod editor;
mod emit;
mod files;
mod job;
mod literal;
mod options;
mod regex;
mod set;
mod stream;
mod tokens;
mod unicode;

use proc_macro2::TokenStream;
use syn::{Error, Result};
pub use tdfa_compiler::request::Target;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Macro {
    Tdfa,
    Regex,
    Captures,
    Set,
    Stream,
    StreamPattern,
    Parse,
    Lexer,
    /// Its input is the attribute's arguments in brackets, and then the item.
    Pattern,
    Resume,
    NotAPattern,
    Unicode,
}

impl Macro {
    /// Those that an expansion calls by name.
    const NAMED: [Self; 10] = [
        Self::Tdfa,
        Self::Regex,
        Self::Captures,
        Self::Set,
        Self::Stream,
        Self::StreamPattern,
        Self::Parse,
        Self::Lexer,
        Self::Pattern,
        Self::Resume,
    ];

    fn named(name: &str) -> Option<Self> {
        Self::NAMED.into_iter().find(|kind| name == format!("{kind:?}"))
    }

    pub fn try_expand(self, input: TokenStream, target: Target) -> Result<TokenStream> {
        editor::note_input(&input);
        constants::fetch(self, &input).map_or_else(|| self.expand_literals(input, target), Ok)
    }

    /// The constants in `input` have been replaced with their values.
    fn expand_literals(self, input: TokenStream, target: Target) -> Result<TokenStream> {
        match self {
            Self::Tdfa => regex::expand(input, target, true),
            Self::Regex => regex::expand(input, target, false),
            Self::Captures => captures::expand(input, target),
            Self::Set => set::expand(input, target),
            Self::Stream => stream::expand(input, target),
            Self::StreamPattern => stream::derive(input, target),
            Self::Parse => derive::parse::expand(input, target),
            Self::Lexer => derive::lexer::expand(input, target),
            Self::Pattern => constants::declare::expand(input),
            Self::Resume => Ok(constants::resume(input).map_or_else(TokenStream::new, |(kind, input)| {
                kind.expand_literals(input, target).unwrap_or_else(|errors| kind.report(errors))
            })),
            Self::NotAPattern => constants::not_a_pattern(input),
            Self::Unicode => Ok(unicode::expand()),
        }
    }

    fn report(self, errors: Error) -> TokenStream {
        match self {
            // Several errors make one expression only in a block.
            Self::Set => {
                let errors = errors.into_iter().map(Error::into_compile_error);
                quote::quote!({ #(#errors);* })
            }
            _ => errors.into_compile_error(),
        }
    }

    /// Expands the macro that the first word of `input` names, with the rest.
    pub fn expand_named(input: proc_macro::TokenStream, target: Target) -> proc_macro::TokenStream {
        let mut tokens = input.into_iter();
        let kind = tokens.next().and_then(|name| Self::named(&name.to_string()));
        kind.map_or_else(Default::default, |kind| kind.expand(tokens.collect(), target))
    }

    pub fn expand(self, input: proc_macro::TokenStream, target: Target) -> proc_macro::TokenStream {
        self.try_expand(input.into(), target).unwrap_or_else(|errors| self.report(errors)).into()
    }
}
