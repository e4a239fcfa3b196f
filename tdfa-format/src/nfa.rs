//! The sizes of the NFA's tables and memory.

use crate::{closure::Shape, registers::RESERVED};

/// The rows of the bit-parallel scan. That of the first class is followed by the others, and then by the positions'.
pub mod row {
    pub const FIRST: usize = 0;
    pub const LAST: usize = 1;
    pub const CHAINED: usize = 2;
    pub const BRANCHING: usize = 3;
    pub const CLASSES: usize = 4;
}

/// The most words in one.
pub const MAX_WORDS: usize = 4;

/// The registers of a Pike VM with these many tags and threads.
pub const fn registers(tags: usize, threads: usize) -> usize {
    RESERVED + tags * (1 + 2 * threads)
}

/// And its words of scratch.
pub const fn scratch_words(shape: &Shape, threads: usize) -> usize {
    2 + 4 * threads + shape.words()
}
