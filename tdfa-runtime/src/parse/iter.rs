//! The values of all matches.

use super::{Converted, Parse};
use crate::iteration::Iteration;
use core::{fmt, iter::FusedIterator, marker::PhantomData};

/// The iterator of [`Parse::parse_iter`].
///
/// ```
/// use tdfa::Parse;
///
/// #[derive(Parse)]
/// #[tdfa("[0-9]+")]
/// struct Level(u8);
///
/// assert!(Level::parse_iter("3 300").map(|(level, _span)| level.is_ok()).eq([true, false]));
/// ```
#[must_use]
pub struct ParseIter<'h, T: Parse<'h>> {
    haystack: &'h T::Haystack,
    iteration: Iteration,
    value: PhantomData<fn() -> T>,
}

impl<'h, T: Parse<'h>> ParseIter<'h, T> {
    #[inline]
    pub(super) fn new(haystack: &'h T::Haystack) -> Self {
        Self { haystack, iteration: Iteration::default(), value: PhantomData }
    }
}

impl<'h, T: Parse<'h>> Iterator for ParseIter<'h, T> {
    type Item = Converted<T>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.iteration.next(self.haystack, |at| T::__find::<false>(self.haystack, at, ()), |found| found.1.end)
    }
}

impl<'h, T: Parse<'h>> FusedIterator for ParseIter<'h, T> {}

impl<'h, T: Parse<'h>> Clone for ParseIter<'h, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'h, T: Parse<'h>> fmt::Debug for ParseIter<'h, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("ParseIter").field("haystack", &self.haystack).finish_non_exhaustive()
    }
}
