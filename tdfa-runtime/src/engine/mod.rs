//! The table formats, and the loops that run them.
//!
//! Nothing here is for users: the compiler writes these formats and the macros name them.
//! Tables are borrowed byte strings with little-endian numbers, so they depend on neither the
//! build machine's nor the target's byte order, word size or alignment.
//!
//! Anyone can make up a table in safe code, so every read is checked. A malformed table gives a
//! meaningless answer, never undefined behaviour.

pub mod actions;
pub mod alphabet;
pub mod around;
pub mod backtrack;
pub mod barrier;
pub mod batch;
pub mod code;
pub mod dense;
pub mod ints;
pub mod lanes;
pub mod machine;
pub mod nfa;
pub mod packed;

pub mod search;
pub mod segment;
pub mod set;
pub mod skip;
pub mod stencil;
pub mod trie;

pub use tdfa_format::{registers, utf8};
