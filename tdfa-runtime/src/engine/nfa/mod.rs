//! The engine that follows all paths of the tagged NFA at once, and a scan that tells it where to start.

pub mod glushkov;

mod simulate;

pub use simulate::Nfa;
pub use tdfa_format::{closure, node};
