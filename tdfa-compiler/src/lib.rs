//! The compiler behind [`tdfa`](https://docs.rs/tdfa). Depend on that crate: nothing here is a
//! stable interface.
//!
//! It turns patterns into programs and knows nothing of tokens. Data moves one way:
//!
//! ```text
//! request → syntax → expression → alphabet → plan → program → lint → anchor
//!
//! plan:  filter;  tags → tnfa → around → determinize → tdfa → optimize → engine;  shortcut
//! ```
//!
//! `pipeline` calls the stages, and `set` calls that for each of many patterns. `plan` is where to start reading: it
//! makes all the choices, and calls the stages of the second line as it needs them. Some engines need no DFA. `layout`
//! has the parts that their tables share.
//!
//! Every user builds this crate, and cargo builds it unoptimized. That is why the hottest loops index slices where an
//! iterator would read better. It is also why most sorts are `sort_by_cached_key` with a `u64`: those share one copy of
//! the sort.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod alphabet;
mod anchor;
pub mod around;

pub mod budget;
pub mod determinize;
pub mod diagnostic;
pub mod engine;
pub mod expression;
pub mod filter;
pub mod layout;
mod lint;
pub mod optimize;
mod pipeline;
pub mod plan;
pub mod program;
pub mod request;
pub mod set;
pub mod shortcut;
pub mod source;
pub mod support;
pub mod syntax;
pub mod tags;
pub mod tdfa;
pub mod tnfa;

pub use pipeline::{alphabet, build, compile};
pub use syntax::parse;
