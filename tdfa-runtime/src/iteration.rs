//! The rule for going from one match to the next: an empty match may not touch the one before.
//!
//! On `ab`, the pattern `a*` matches 0..1. The next search finds an empty match at 1, which is dropped, and the search
//! resumes one symbol later, at 2.

use crate::haystack::Haystack;

/// The offset is a `usize` in a slice and a `u64` in a reader.
#[derive(Clone, Copy, Debug, Default)]
pub struct Iteration<P = usize> {
    /// Where the next search starts, and whether a match ended there.
    at: P,
    after_match: bool,
}

impl<P: Copy + Eq> Iteration<P> {
    /// Returns whether the match that ends at `end` counts, and if so moves there. An empty match at the end of the one
    /// before does not count.
    #[inline(always)]
    pub(crate) fn takes(&mut self, end: P) -> bool {
        if end == self.at && self.after_match {
            return false;
        }
        *self = Self { at: end, after_match: true };
        true
    }

    /// Moves to `at`, one symbol past an empty match that did not count.
    #[inline(always)]
    pub(crate) fn pass_to(&mut self, at: P) {
        *self = Self { at, after_match: false };
    }
}

impl Iteration {
    /// The next result of `search`. `end` gives the offset at which the whole match of a result ends.
    #[inline(always)]
    pub fn next<H: Haystack + ?Sized, T>(
        &mut self,
        haystack: &H,
        mut search: impl FnMut(usize) -> Option<T>,
        end: impl Fn(&T) -> usize,
    ) -> Option<T> {
        while self.at <= haystack.octets().len() {
            let found = search(self.at);
            match found.as_ref().map(&end) {
                None => break,
                Some(end) if self.takes(end) => return found,
                Some(end) => self.pass_to(haystack.boundary(end + 1)),
            }
        }
        self.at = usize::MAX;
        None
    }
}
