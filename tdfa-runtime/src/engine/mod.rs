//! The ways of running an automaton. Each module runs what the compiler's module of that name writes.
//!
//! | Module | Runs | Streams and histories |
//! |---|---|---|
//! | [`dense`] | A DFA with a cell for each state and class | Yes |
//! | [`packed`] | A DFA whose rows are lists | Yes |
//! | [`code`] | A DFA that was written out as Rust | By its tables |
//! | [`backtrack`] | Instructions, with a memo and with limited fuel | No |
//! | [`trie`] | A tree of words | No |
//! | [`nfa`] | All paths of the NFA at once | Yes |
//!
//! Those that say yes are a [`Machine`](crate::machine::Machine).

pub mod backtrack;
pub mod code;
pub mod dense;
pub mod nfa;
pub mod packed;
pub mod trie;
