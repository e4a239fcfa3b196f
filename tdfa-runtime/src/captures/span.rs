//! One stretch of a haystack.

use crate::haystack::{Haystack, Quoted, clone};
use core::{fmt, ops::Range};

/// A stretch of the haystack: a whole match or one group. Offsets are in bytes.
///
/// ```
/// let found = tdfa::tdfa!("[0-9]+").find("é 42").unwrap();
/// assert_eq!((found.start(), found.end(), found.len()), (3, 5, 2));
/// assert_eq!((found.range(), found.as_str(), found.is_empty()), (3..5, "42", false));
/// ```
#[derive(PartialEq, Eq)]
pub struct Match<'h, H: ?Sized = str> {
    haystack: &'h H,
    start: usize,
    end: usize,
}

clone!(copy ['h] Match<'h, H>);

impl<'h, H: Haystack + ?Sized> Match<'h, H> {
    #[inline(always)]
    pub(crate) fn new(haystack: &'h H, [start, end]: [usize; 2]) -> Self {
        Self { haystack, start, end }
    }

    /// None if the group took no part.
    #[inline(always)]
    pub(super) fn of_group(haystack: &'h H, span: [usize; 2]) -> Option<Self> {
        (span[0] != usize::MAX).then(|| Self::new(haystack, span))
    }

    /// The offset of the first byte.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("b+").find("abbc").unwrap().start(), 1);
    /// ```
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset after the last byte.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("b+").find("abbc").unwrap().end(), 3);
    /// ```
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// From the start to the end.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("b+").find("abbc").unwrap().range(), 1..3);
    /// ```
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The length in bytes.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!(".").find("é").unwrap().len(), 2);
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.end.wrapping_sub(self.start)
    }

    /// Whether the length is zero.
    ///
    /// ```
    /// assert!(tdfa::tdfa!("b*").find("abbc").unwrap().is_empty());
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The matched bytes.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!(b"b+").find(b"abbc").unwrap().as_bytes(), b"bb");
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.haystack.octets().part(self.range())
    }

    #[inline]
    pub(crate) fn part(&self) -> &'h H {
        self.haystack.part(self.range())
    }
}

impl<'h> Match<'h> {
    /// The matched text.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("b+").find("abbc").unwrap().as_str(), "bb");
    /// ```
    #[inline]
    pub fn as_str(&self) -> &'h str {
        self.part()
    }
}

impl<H: Haystack + ?Sized> fmt::Debug for Match<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("Match");
        fields.field("start", &self.start).field("end", &self.end).field(H::NAME, &Quoted(self.part())).finish()
    }
}

impl<'h> From<Match<'h>> for &'h str {
    fn from(found: Match<'h>) -> Self {
        found.part()
    }
}

impl<'h> From<Match<'h, [u8]>> for &'h [u8] {
    fn from(found: Match<'h, [u8]>) -> Self {
        found.part()
    }
}

impl<H: Haystack + ?Sized> From<Match<'_, H>> for Range<usize> {
    fn from(found: Match<H>) -> Self {
        found.range()
    }
}
