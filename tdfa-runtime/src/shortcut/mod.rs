//! What is tried before an engine, and gives its answer or leaves the input to it.

pub mod batch;
pub mod bit_parallel;
