//! The compiler behind [`tdfa`](https://docs.rs/tdfa). Depend on that crate: nothing here is a
//! stable interface.
//!
//! It turns patterns into programs and knows nothing of tokens. Data moves one way:
//!
//! `syntax` → `expression` → `alphabet` → `tags` → `tnfa` → `determinize` → `optimize` → `layout` → `program`
//!
//! With look-around, `around` comes after `tnfa`. Where the DFA would be too large,
//! `backtrack` or `trie` takes the place of the three stages after `tnfa`.
//! `pipeline` calls the stages, and `set` calls that for each of many patterns.
//!
//! Every user builds this crate, and cargo builds it unoptimized. That is why the hottest loops index slices where an
//! iterator would read better, and why `support` stands in for the standard library's sorts, maps and `collect`.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod alphabet;
pub mod around;
pub mod backtrack;
pub mod budget;
pub mod definitions;
mod determinize;
pub mod diagnostic;
pub mod expression;
pub mod layout;
mod lint;
pub mod look;
mod optimize;
mod pipeline;
mod plan;
pub mod program;
pub mod request;
pub mod search;
pub mod set;
mod size;
mod strategy;
pub mod support;
mod syntax;
pub mod tags;
pub mod tdfa;
pub mod tnfa;
pub mod trie;
pub mod unicode;

pub use pipeline::{build, compile};
pub use syntax::parse;
