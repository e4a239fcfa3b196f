//! The parts that the tables of several engines have.

pub(crate) mod accelerate;
pub(crate) mod actions;
mod alphabet;
mod assertions;
pub(crate) mod bytes;
pub(crate) mod flow;
mod sharing;

pub use alphabet::{AlphabetTables, Reader};
pub use assertions::Assertions;
pub use flow::Watch;
