//! What the length of the input alone shows.
//!
//! `^\w{10}$` matches between 10 and 40 bytes, so a line of 100 is rejected unread. `\w{10}$` can match only in the
//! last 40.

use crate::{filter::length, record::record, utf8};

record! {
    /// Bounds on the length of a match, in bytes.
    pub struct Bounds {
        pub text: bool,
        pub shortest: u32,
        /// For a pattern that must end where the input does, its longest match.
        pub from_end: Option<u32>,
        /// Whether it must also start where the input does.
        pub anchored: bool,
    }
}

impl Bounds {
    /// The first offset from `at` on at which a match can start.
    #[inline(always)]
    pub fn first_start(&self, input: &[u8], at: usize) -> Option<usize> {
        if input.len().checked_sub(at)? < length(self.shortest) {
            return None;
        }
        let Some(longest) = self.from_end else { return Some(at) };
        if self.anchored {
            return (input.len() <= length(longest)).then_some(at);
        }
        let start = input.len().saturating_sub(length(longest)).max(at);
        Some(if self.text { utf8::next_boundary(input, start) } else { start })
    }
}
