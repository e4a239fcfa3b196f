//! Writes automata in the runtime's formats. Each type here owns the bytes that its `view` lends.

pub mod accelerate;
mod actions;
mod alphabet;
pub mod code;
mod dense;
mod glushkov;
mod ints;
mod nfa;
mod packed;

pub use alphabet::AlphabetTables;
pub use dense::DenseTables;
pub use nfa::NfaTables;
pub use packed::PackedTables;
