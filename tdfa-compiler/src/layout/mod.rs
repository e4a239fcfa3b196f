//! Writes automata in the runtime's formats. Each type here owns the bytes that its `view` lends.

mod actions;
mod alphabet;
mod batch;
pub mod code;
mod dense;
mod flow;
mod glushkov;
mod ints;
mod nfa;
mod packed;
mod segments;
mod skips;
mod stencil;

pub use alphabet::AlphabetTables;
pub use batch::{BatchTables, Handling};
pub use dense::DenseTables;
pub use flow::Watch;
pub(crate) use ints::{IntTable, little_endian};
pub(crate) use nfa::Assertions;
pub use nfa::NfaTables;
pub use packed::PackedTables;
pub use stencil::StencilTables;
