//! Runs patterns in process, through the compiler and the loops that expansions call.

#[path = "../support/seeded.rs"]
mod seeded;
#[path = "../support/mod.rs"]
mod support;

mod around;
mod conformance;
mod derives;
mod large;
mod limits;
mod loops;
mod packing;
mod properties;
mod search;
mod sets;
mod syntax;
