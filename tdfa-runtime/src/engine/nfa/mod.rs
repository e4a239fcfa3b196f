//! The tagged NFA: its nodes, its closure, and its simulation.

pub mod closure;
pub mod glushkov;
pub mod node;
mod simulate;

pub use simulate::{KINDS, Nfa};
