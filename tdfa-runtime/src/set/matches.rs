//! Which patterns of a set have matched.

use core::{fmt, iter::FusedIterator, ops::Range};
use tdfa_format::set::MAX_PATTERNS;

const BITS: usize = usize::BITS as usize;

/// What [`RegexSet::matches`](crate::RegexSet::matches) gives: a bit for each pattern.
///
/// ```
/// let matches = tdfa::set!(["a", "b", "c"]).matches("ca");
/// assert!(matches.matched(2) && matches.matched_any() && !matches.matched_all());
/// assert_eq!(matches.into_iter().collect::<Vec<_>>(), [0, 2]);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct SetMatches {
    bits: [usize; MAX_PATTERNS / BITS],
    len: usize,
    /// How many of the bits are set, and from the first of them to the last.
    count: usize,
    among: Range<usize>,
}

impl SetMatches {
    #[inline(always)]
    pub(super) fn none_of(len: usize) -> Self {
        Self { bits: [0; _], len, count: 0, among: Range { start: len, end: 0 } }
    }

    /// Each pattern is inserted at most once.
    #[inline(always)]
    pub(super) fn insert(&mut self, pattern: usize) {
        if let Some(word) = self.bits.get_mut(pattern / BITS) {
            *word |= 1 << (pattern % BITS);
            self.count += 1;
            self.among = self.among.start.min(pattern)..self.among.end.max(pattern + 1);
        }
    }

    /// Whether pattern `index` matched. One that the set does not have did not.
    ///
    /// ```
    /// assert!(tdfa::set!(["a", "b"]).matches("b").matched(1));
    /// ```
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        self.bits.get(index / BITS).is_some_and(|word| word >> (index % BITS) & 1 != 0)
    }

    /// Whether any pattern matched.
    ///
    /// ```
    /// assert!(!tdfa::set!(["a", "b"]).matches("c").matched_any());
    /// ```
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.count > 0
    }

    /// Whether every pattern matched.
    ///
    /// ```
    /// assert!(tdfa::set!(["a", "b"]).matches("ba").matched_all());
    /// ```
    #[inline]
    pub fn matched_all(&self) -> bool {
        self.count == self.len
    }

    /// The number of patterns in the set, whether they matched or not.
    ///
    /// ```
    /// assert_eq!(tdfa::set!(["a", "b"]).matches("").len(), 2);
    /// ```
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "it would be taken for the opposite of `matched_any`")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The patterns that matched, ascending.
    ///
    /// ```
    /// assert!(tdfa::set!(["a", "b", "c"]).matches("ca").iter().eq([0, 2]));
    /// ```
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { matches: self, left: self.among.clone() }
    }

    /// Takes the first pattern that matched from those that are `left`.
    #[inline]
    fn next(&self, left: &mut Range<usize>) -> Option<usize> {
        loop {
            let pattern = left.next()?;
            match self.bits.get(pattern / BITS)? >> (pattern % BITS) {
                0 => left.start = pattern - pattern % BITS + BITS,
                word if word & 1 != 0 => return Some(pattern),
                word => left.start = pattern + word.trailing_zeros() as usize,
            }
        }
    }
}

impl fmt::Debug for SetMatches {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("SetMatches").field(&fmt::from_fn(|f| f.debug_set().entries(self).finish())).finish()
    }
}

/// The iterator of [`SetMatches::iter`].
///
/// ```
/// assert_eq!(tdfa::set!(["a", "b", "c"]).matches("ab").iter().next_back(), Some(1));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIter<'m> {
    matches: &'m SetMatches,
    left: Range<usize>,
}

/// The same, which owns its [`SetMatches`].
///
/// ```
/// assert_eq!(tdfa::set!(["a", "b", "c"]).matches("bc").into_iter().next(), Some(1));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIntoIter {
    matches: SetMatches,
    left: Range<usize>,
}

macro_rules! iterators {
    ($($iterator:ty),*) => {$(
        impl Iterator for $iterator {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                self.matches.next(&mut self.left)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.left.len().min(self.matches.count)))
            }
        }

        impl DoubleEndedIterator for $iterator {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.left.rfind(|&pattern| self.matches.matched(pattern))
            }
        }

        impl FusedIterator for $iterator {}
    )*};
}

iterators!(SetMatchesIter<'_>, SetMatchesIntoIter);

impl<'m> IntoIterator for &'m SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'m>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        SetMatchesIntoIter { left: self.among.clone(), matches: self }
    }
}
