//! The parts that the tables of several engines have.

pub(crate) mod accelerate;
pub(crate) mod actions;
mod alphabet;

pub(crate) mod bytes;
pub(crate) mod flow;
mod sharing;

pub use alphabet::{ClassMap, Reader, assertions, class_map, serve_any_engine};
pub use flow::Front;
