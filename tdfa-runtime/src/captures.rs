//! The results of a search.

use crate::haystack::{Haystack, clone};
use core::{
    fmt,
    iter::FusedIterator,
    ops::{Index, Range},
};

/// The named groups of a pattern, with their numbers.
pub type Names = &'static [(&'static str, usize)];

pub(crate) fn number_of(names: Names, name: &str) -> Option<usize> {
    names.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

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
        write!(f, "{:?}/{:?}", self.range(), self.part())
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

/// The `N` groups of one match. Group 0 is the whole match.
///
/// Indexing by number or name panics if the group is missing or took no part; [`get`](Self::get)
/// and [`name`](Self::name) never do.
///
/// ```
/// let caps = tdfa::tdfa!("(?<key>[a-z]+)=([0-9]+)").captures("x: width=80").unwrap();
/// assert_eq!((&caps["key"], &caps[2]), ("width", "80"));
/// ```
pub struct Captures<'h, const N: usize, H: ?Sized = str> {
    haystack: &'h H,
    names: Names,
    spans: [[usize; 2]; N],
}

clone!(['h, const N: usize] Captures<'h, N, H> { haystack, names, spans });

impl<'h, const N: usize, H: Haystack + ?Sized> Captures<'h, N, H> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn __new(haystack: &'h H, names: Names, spans: [[usize; 2]; N]) -> Self {
        Self { haystack, names, spans }
    }

    #[inline(always)]
    pub(crate) fn spans(&self) -> &[[usize; 2]; N] {
        &self.spans
    }

    /// Group `index`, if there is one and it took part in the match.
    ///
    /// ```
    /// let caps = tdfa::tdfa!("(a)|(b)").captures("b").unwrap();
    /// assert_eq!((caps.get(1), caps.get(2).unwrap().range()), (None, 0..1));
    /// ```
    #[inline]
    pub fn get(&self, index: usize) -> Option<Match<'h, H>> {
        let span = *self.spans.get(index)?;
        (span[0] != usize::MAX).then(|| Match::new(self.haystack, span))
    }

    /// The whole match.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("a(b)").captures("cab").unwrap().get_match().as_str(), "ab");
    /// ```
    #[inline]
    pub fn get_match(&self) -> Match<'h, H> {
        Match::new(self.haystack, self.spans.first().copied().unwrap_or_default())
    }

    /// The group called `name`, if there is one and it took part in the match.
    ///
    /// ```
    /// let caps = tdfa::tdfa!("(?<unit>ms|s)").captures("20ms").unwrap();
    /// assert_eq!(caps.name("unit").unwrap().as_str(), "ms");
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h, H>> {
        self.get(number_of(self.names, name)?)
    }

    /// The number of groups, which is `N`.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("(a)|(b)").captures("b").unwrap().len(), 3);
    /// ```
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub const fn len(&self) -> usize {
        N
    }

    /// Every group in order, from group 0.
    ///
    /// ```
    /// let caps = tdfa::tdfa!("(a)|(b)").captures("b").unwrap();
    /// assert!(caps.iter().map(|group| group.is_some()).eq([true, false, true]));
    /// ```
    #[inline]
    pub fn iter(&self) -> Groups<'_, 'h, H> {
        Groups { haystack: self.haystack, spans: self.spans.iter() }
    }

    /// The whole match, and the `M` other groups that took part in it.
    ///
    /// # Panics
    ///
    /// If the number that took part is not `M`. Asking for more than the pattern has does not
    /// compile.
    ///
    /// ```
    /// let (_, [id]) = tdfa::tdfa!(r#"id:(?:"([^"]*)"|'([^']*)')"#).captures("id:'x'").unwrap().extract();
    /// assert_eq!(id, "x");
    /// ```
    #[inline]
    #[track_caller]
    pub fn extract<const M: usize>(&self) -> (&'h H, [&'h H; M]) {
        const { assert!(M < N, "`extract` asks for more groups than the pattern has") };
        let whole = self.get_match().part();
        let mut parts = [whole; M];
        let mut count = 0;
        for group in self.iter().skip(1).flatten() {
            if let Some(part) = parts.get_mut(count) {
                *part = group.part();
            }
            count += 1;
        }
        assert!(count == M, "`extract` asks for {M} groups, but {count} took part in the match");
        (whole, parts)
    }
}

impl<const N: usize, H: Haystack + ?Sized> Index<usize> for Captures<'_, N, H> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &H {
        match self.get(index) {
            Some(group) => group.part(),
            None => panic!("no group {index} took part in the match"),
        }
    }
}

impl<const N: usize, H: Haystack + ?Sized> Index<&str> for Captures<'_, N, H> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &H {
        match self.name(name) {
            Some(group) => group.part(),
            None => panic!("no group named `{name}` took part in the match"),
        }
    }
}

impl<const N: usize, H: Haystack + ?Sized> fmt::Debug for Captures<'_, N, H> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_map().entries(self.iter().enumerate()).finish()
    }
}

impl<'c, 'h, const N: usize, H: Haystack + ?Sized> IntoIterator for &'c Captures<'h, N, H> {
    type Item = Option<Match<'h, H>>;
    type IntoIter = Groups<'c, 'h, H>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The iterator of [`Captures::iter`].
///
/// ```
/// assert_eq!(tdfa::tdfa!("(a)(b)?").captures("a").unwrap().iter().flatten().count(), 2);
/// ```
#[derive(Debug)]
pub struct Groups<'c, 'h, H: ?Sized = str> {
    haystack: &'h H,
    spans: core::slice::Iter<'c, [usize; 2]>,
}

clone!(['c, 'h] Groups<'c, 'h, H> { haystack, spans });

impl<'h, H: Haystack + ?Sized> Iterator for Groups<'_, 'h, H> {
    type Item = Option<Match<'h, H>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let span = *self.spans.next()?;
        Some((span[0] != usize::MAX).then(|| Match::new(self.haystack, span)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.spans.size_hint()
    }
}

impl<H: Haystack + ?Sized> ExactSizeIterator for Groups<'_, '_, H> {}
impl<H: Haystack + ?Sized> FusedIterator for Groups<'_, '_, H> {}
