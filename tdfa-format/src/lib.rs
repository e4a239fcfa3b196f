//! What the compiler and the runtime of [`tdfa`](https://docs.rs/tdfa) must agree on. Depend on that crate: nothing
//! here is a stable interface.
//!
//! It has the numbers and records of the table formats, and the one closure that both sides take. A diagram of
//! each whole table stands in the runtime, beside the loop that reads it. With this crate apart, a build need not compile
//! those loops for the machine that runs the macros.

#![no_std]
#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod actions;
pub mod alphabet;
pub mod around;
pub mod assertions;
pub mod backtrack;
pub mod batch;
pub mod bit_parallel;
pub mod bounds;
pub mod closure;
pub mod dense;
pub mod filter;
pub mod instruction;
pub mod lanes;
pub mod memory;
pub mod nfa;
pub mod node;
pub mod packed;
pub mod registers;
pub mod scalar;
pub mod segment;
pub mod set;
pub mod trie;
pub mod utf8;
