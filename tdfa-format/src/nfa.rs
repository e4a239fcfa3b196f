//! The tables of the tagged NFA, and the sizes of the memory in which the Pike VM runs it.

use crate::{
    assertions::Assertions,
    closure::Shape,
    ints::Ints,
    record::{plain_record, record},
    registers::RESERVED,
};

record! {
    pub struct NfaTables<B> {
        /// Four integers for each node, as [`Node::encode`](crate::node::Node::encode) gives them.
        pub nodes: Ints<B>,
        /// The first node for each mode.
        pub entries: Ints<B>,
        /// Bit `set * (edge + 1) + class` says whether a set has a class.
        pub sets: B,
        pub assertions: Assertions<B>,
        pub shape: Shape,
        /// The most threads that survive one symbol.
        pub threads: usize,
        /// The tags of a thread. A history, if there is one, is the last.
        pub tags: usize,
        /// Whether the entry loops over any symbol, to find a match that starts later.
        pub searches: bool,
    }
}

plain_record!(Shape {
    fn emit(&self, source: &mut dyn core::fmt::Write) -> core::fmt::Result {
        write!(source, "rt::closure::{self:?}")
    }
});

/// The registers of a Pike VM with these many tags and threads.
pub const fn registers(tags: usize, threads: usize) -> usize {
    RESERVED + tags * (1 + 2 * threads)
}

/// And its words of scratch.
pub const fn scratch_words(shape: &Shape, threads: usize) -> usize {
    2 + 4 * threads + shape.words()
}
