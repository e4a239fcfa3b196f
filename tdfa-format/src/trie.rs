//! The tree of a long list of words.
//!
//! Nodes are numbered breadth first from the root, so a node's children end where those of the next node begin. A
//! node's *rank* is 0 unless a word ends there. Of the words that match at one offset the lowest rank wins, and then
//! the longest.

use crate::{assertions::Assertions, record::record, registers::Group};

record! {
    pub struct TrieTables<B> {
        /// A [`Node`] each, and one more than there are.
        pub nodes: B,
        /// For each node, the label that leads to it. [`PADDING`] follows.
        pub labels: B,
        /// Two of them: what is asserted before each word, and what after it.
        pub assertions: Assertions<B>,
        /// The look-around before each word and after it, as questions for the assertion DFAs in 16 bits each.
        pub questions: [B; 2],
        /// The registers in which a match leaves its bounds.
        pub whole: Group,
        /// Whether a match may start later than the search does.
        pub searches: bool,
    }
}

/// ```text
///          31            8 7      0
///         ┌───────────────┬────────┐
/// node    │  first child  │  rank  │
///         └───────────────┴────────┘
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Node(pub u32);

impl Node {
    pub const fn new(first_child: usize, rank: u8) -> Self {
        Self((first_child as u32) << 8 | rank as u32)
    }

    #[inline(always)]
    pub const fn first_child(self) -> usize {
        (self.0 >> 8) as usize
    }

    #[inline(always)]
    pub const fn rank(self) -> u8 {
        self.0 as u8
    }
}

/// The labels of a class. One of the first 128 is its own, and any other has two, so that no node has many
/// children. Classes have 13 bits.
#[inline(always)]
pub const fn labels(class: usize) -> (Option<u8>, u8) {
    if class < 128 { (None, class as u8) } else { (Some(128 | (class / 64) as u8), class as u8 % 64) }
}

/// The labels go on for this many bytes after the last, so that a vector can be loaded at any.
pub const PADDING: usize = 16;
