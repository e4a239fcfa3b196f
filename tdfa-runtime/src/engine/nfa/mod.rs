//! The tagged NFA: its nodes, its closure, and its simulation.

pub mod glushkov;

mod simulate;

pub use simulate::{KINDS, Nfa};
pub use tdfa_format::{closure, node};
