//! The expansions of the macros of [`tdfa`](https://docs.rs/tdfa). Depend on that crate: nothing here is a stable
//! interface.
//!
//! It is a plain library so that cargo can start on it before the compiler's code is generated, and so that it can be
//! fuzzed.

#![doc(hidden)]
#![forbid(unsafe_code)]

extern crate proc_macro;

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
mod unicode;

use proc_macro2::TokenStream;
use syn::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub enum Macro {
    Tdfa,
    Regex,
    Set,
    Stream,
    StreamPattern,
    Parse,
    Lexer,
    Unicode,
}

impl Macro {
    pub fn try_expand(self, input: TokenStream) -> Result<TokenStream> {
        match self {
            Self::Tdfa => regex::expand(input, true),
            Self::Regex => regex::expand(input, false),
            Self::Set => set::expand(input),
            Self::Stream => stream::expand(input),
            Self::StreamPattern => stream::derive(input),
            Self::Parse => derive::parse::expand(input),
            Self::Lexer => derive::lexer::expand(input),
            Self::Unicode => Ok(unicode::expand()),
        }
    }

    pub fn expand(self, input: proc_macro::TokenStream) -> proc_macro::TokenStream {
        let report = |errors: Error| match self {
            // Several errors make one expression only in a block.
            Self::Set => {
                let errors = errors.into_iter().map(Error::into_compile_error);
                quote::quote!({ #(#errors);* })
            }
            _ => errors.into_compile_error(),
        };
        self.try_expand(input.into()).unwrap_or_else(report).into()
    }
}
