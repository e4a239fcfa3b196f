//! Writes automata in the runtime's formats. Each type here owns the bytes that the runtime's type of that name borrows.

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
mod rows;
mod segments;
mod sharing;
mod skips;
mod stencil;

pub use alphabet::{AlphabetTables, Reader};
pub use batch::{BatchTables, Handling};
pub use dense::{Body, DenseTables};
pub use flow::Watch;
pub use ints::IntTable;
pub(crate) use ints::little_endian;
pub use nfa::{Assertions, NfaTables};
pub use packed::PackedTables;
pub use stencil::StencilTables;
