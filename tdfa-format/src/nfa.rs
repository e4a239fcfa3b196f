//! The sizes of the NFA's tables and memory.

use crate::{closure::Shape, registers::RESERVED};

/// How many kinds of symbol the assertions tell apart.
pub const KINDS: usize = 6;

/// The most words in a row.
pub const MAX_WORDS: usize = 4;

/// The registers of a simulation with these many tags and threads.
pub const fn registers(tags: usize, threads: usize) -> usize {
    RESERVED + tags * (1 + 2 * threads)
}

/// And its words of scratch.
pub const fn scratch_words(shape: &Shape, threads: usize) -> usize {
    2 + 4 * threads + shape.words()
}
