//! The plain assertions, such as `\b` and `^`, for the engines that settle them as they run.
//!
//! Such an assertion depends only on the *kind* of the symbol on either side: a word character, a line feed, the edge
//! of the input and so on. So it is a small matrix, with a row for the kind before and a bit for the kind after.

use crate::record::record;

pub const KINDS: usize = 6;

record! {
    pub struct Assertions<B> {
        /// The kind of each class. Empty if the pattern asserts nothing.
        pub kinds: B,
        /// The [`KINDS`] rows of each assertion.
        pub looks: B,
    } or if empty "NONE"
}

pub const NONE: Assertions<&[u8]> = Assertions { kinds: &[], looks: &[] };

impl Assertions<&[u8]> {
    #[inline(always)]
    pub fn kind(&self, class: usize) -> u8 {
        self.kinds.get(class).copied().unwrap_or(0)
    }

    /// The row of the assertion `look` after a symbol of the kind `before`.
    #[inline(always)]
    pub fn row(&self, look: usize, before: usize) -> u8 {
        self.looks.get(look.wrapping_mul(KINDS).wrapping_add(before)).copied().unwrap_or(0)
    }
}

#[inline(always)]
pub const fn holds(row: u8, after: usize) -> bool {
    row.wrapping_shr(after as u32) & 1 != 0
}

/// Whether it matters which kind comes after.
#[inline(always)]
pub const fn looks_ahead(row: u8) -> bool {
    row != 0 && row != (1 << KINDS) - 1
}
