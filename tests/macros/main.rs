//! What a user would write, through the real macros.

#[path = "../support/seeded.rs"]
mod seeded;
#[path = "../support/mod.rs"]
mod support;

/// Defines a module for each engine, in which `$tests!` is given that engine's options.
macro_rules! on_every_engine {
    ($tests:ident) => {
        on_every_engine!($tests: table(engine = table) size(optimize = size) nfa(engine = nfa) code(engine = code) small_code(engine = code, optimize = size));
    };
    ($tests:ident: $($name:ident($($options:tt)*))*) => {$(
        mod $name {
            use super::*;
            $tests!($($options)*);
        }
    )*};
}

mod anchored;
mod any;
mod around;
mod captures;
mod chunks;
mod collections;
mod composition;
mod constants;
mod errors;
mod fields;
mod generics;
mod history;
mod interface;
mod lexer;
mod methods;
mod nested;
mod numbers;
mod parse;
mod sets;
mod spelling;
mod state;
mod stream;
mod syntax;
mod tokens;
