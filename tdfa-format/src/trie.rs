//! The labels of a trie.

/// The labels of a class. One of the first 128 is its own, and any other has two, so that no node has many
/// children. Classes have 13 bits.
#[inline(always)]
pub const fn labels(class: usize) -> (Option<u8>, u8) {
    if class < 128 { (None, class as u8) } else { (Some(128 | (class / 64) as u8), class as u8 % 64) }
}

/// The labels go on for this many bytes after the last, so that a vector can be loaded at any.
pub const PADDING: usize = 16;
