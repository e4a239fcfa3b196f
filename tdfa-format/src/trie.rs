//! The nodes and labels of a trie.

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
