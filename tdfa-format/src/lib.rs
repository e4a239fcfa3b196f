//! What the compiler and the runtime of [`tdfa`](https://docs.rs/tdfa) must agree on. Depend on that crate: nothing
//! here is a stable interface.
//!
//! Each table is defined here, once, as a [`Record`] with a diagram of its bytes. The compiler fills it in and the
//! runtime reads it. The crate also has the one epsilon closure that both sides take. With this crate apart, a build
//! need not compile the runtime's loops for the machine that runs the macros.
//!
//! Tables are byte strings with little-endian numbers, so they depend on neither the build machine's nor the target's
//! byte order, word size or alignment. Anyone can make one up in safe code, so every read is checked: a malformed table
//! gives a meaningless answer, never undefined behaviour.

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
pub mod ints;
pub mod lanes;
pub mod lazy;
pub mod memory;
pub mod nfa;
pub mod node;
pub mod packed;
pub mod plan;
mod record;
pub mod registers;
pub mod scalar;
pub mod segment;
pub mod set;
pub mod trie;
pub mod utf8;

pub use record::Record;
