//! What the length of the input shows, and its first byte.
//!
//! `^\w{10}$` matches between 10 and 40 bytes, so a line of 100 is rejected unread. `\w{10}$` can match only in the
//! last 40. And most lines lack the first byte of `^\s*#`, which is a `#` or starts a space.

use crate::{filter::length, record::record, utf8};
use core::hint::select_unpredictable;

record! {
    /// Bounds on the length of a match, in bytes, and on how it starts.
    pub struct Bounds {
        pub text: bool,
        pub shortest: u32,
        /// For a pattern that must end where the input does, its longest match.
        pub from_end: Option<u32>,
        /// Whether it must also start where the input does.
        pub anchored: bool,
        /// For such a pattern, a bit for each byte that a match can start with. The bytes beyond ASCII share the last word.
        pub first: [u64; 3],
    }
}

impl Bounds {
    /// As `first`, any byte.
    pub const ANY: [u64; 3] = [u64::MAX; 3];

    /// The first offset from `at` on at which a match can start.
    #[inline(always)]
    pub fn first_start(&self, input: &[u8], at: usize) -> Option<usize> {
        if input.len().checked_sub(at)? < length(self.shortest) {
            return None;
        }
        let longest = self.from_end.map(length);
        if !self.anchored {
            let Some(start) = longest.map(|longest| input.len().saturating_sub(longest).max(at)) else {
                return Some(at);
            };
            return Some(if self.text { utf8::next_boundary(input, start) } else { start });
        }
        let starts = |&byte: &u8| {
            let [low, high, wide] = self.first;
            select_unpredictable(byte.is_ascii(), select_unpredictable(byte < 64, low, high), wide) >> (byte % 64) & 1
                != 0
        };
        (longest.is_none_or(|longest| input.len() <= longest) && input.get(at).is_none_or(starts)).then_some(at)
    }
}
