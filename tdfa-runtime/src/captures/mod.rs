//! The results of a search.

mod packed;
mod slots;
mod span;

pub use span::Match;
pub use tdfa_format::memory::ANY;

use crate::haystack::{Haystack, Quoted, clone};
use core::{
    fmt,
    iter::FusedIterator,
    ops::{Index, Range},
};
use slots::Slots;

// Public signatures spell the number out, since rustdoc cannot show a constant of another crate in one.
const _: () = assert!(ANY == 33);

const UNSET: [usize; 2] = [usize::MAX; 2];

/// The named groups of a pattern, with their numbers.
pub type Names = &'static [(&'static str, usize)];

pub(crate) fn number_of(names: Names, name: &str) -> Option<usize> {
    names.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

pub(crate) fn name_of(names: Names, group: usize) -> Option<&'static str> {
    names.iter().find(|entry| entry.1 == group).map(|entry| entry.0)
}

/// The text of a group, for the tuple that `captures!` returns.
#[doc(hidden)]
#[inline(always)]
pub fn part<H: Haystack + ?Sized>(haystack: &H, [start, end]: [usize; 2]) -> &H {
    haystack.part(start..end)
}

/// The same for a group that may take no part in the match.
#[doc(hidden)]
#[inline(always)]
pub fn optional_part<H: Haystack + ?Sized>(haystack: &H, span: [usize; 2]) -> Option<&H> {
    Match::of_group(haystack, span).map(|group| group.part())
}

/// Searches again from the start of a match, and gives the span of one group.
type Again = fn(&[u8], usize, usize) -> Option<[usize; 2]>;

/// What all the matches of a pattern have in common.
#[derive(Debug)]
#[doc(hidden)]
pub struct Outline {
    pub names: Names,
    /// The number of groups.
    pub count: usize,
    /// Present if there are more groups than a match has slots, so that matches are [`packed`].
    pub again: Option<Again>,
}

/// The outline that all patterns share if they have no named group and their type carries the number of groups.
pub static NAMELESS: Outline = Outline { names: &[], count: 0, again: None };

impl Outline {
    /// The number of groups in a `Captures<N>`. That is the constant `N`, except in an `AnyCaptures`.
    #[inline(always)]
    pub(crate) const fn len<const N: usize>(&self) -> usize {
        if N == ANY { self.count } else { N }
    }

    #[inline(always)]
    pub fn captures<'h, const N: usize, H: ?Sized>(
        &'static self,
        haystack: &'h H,
        spans: [[usize; 2]; N],
    ) -> Captures<'h, N, H> {
        Captures { haystack, outline: self, slots: Slots::all(spans) }
    }

    #[inline(always)]
    pub fn any_captures<'h, const COUNT: usize, H: Haystack + ?Sized>(
        &'static self,
        haystack: &'h H,
        spans: [[usize; 2]; COUNT],
    ) -> AnyCaptures<'h, H> {
        Captures::gather(haystack, self, spans.into_iter())
    }
}

/// The groups of one match of an [`AnyRegex`](crate::AnyRegex) or of a [`RegexSet`](crate::RegexSet).
///
/// It holds 32 groups besides the whole match, and never allocates. Any more are packed into the same
/// room, and one that does not fit even so is found again when it is read.
///
/// ```
/// let upper = tdfa::regex!(r"(\w+)").replace_all("a b", |caps: &tdfa::AnyCaptures| caps[1].to_uppercase());
/// assert_eq!(upper, "A B");
/// ```
pub type AnyCaptures<'h, H = str> = Captures<'h, 33, H>;

/// The `N` groups of one match. Group 0 is the whole match. Without `N` it is [`AnyCaptures`].
///
/// Indexing by number or name panics if the group is missing or took no part; [`get`](Self::get)
/// and [`name`](Self::name) never do.
///
/// ```
/// let caps = tdfa::tdfa!("(?<key>[a-z]+)=([0-9]+)").captures("x: width=80").unwrap();
/// assert_eq!((&caps["key"], &caps[2]), ("width", "80"));
/// ```
pub struct Captures<'h, const N: usize = 33, H: ?Sized = str> {
    haystack: &'h H,
    outline: &'static Outline,
    slots: Slots<N>,
}

clone!(['h, const N: usize] Captures<'h, N, H> { haystack, outline, slots });

impl<'h, H: Haystack + ?Sized> AnyCaptures<'h, H> {
    #[inline(always)]
    pub(crate) fn gather(
        haystack: &'h H,
        outline: &'static Outline,
        spans: impl ExactSizeIterator<Item = [usize; 2]>,
    ) -> Self {
        let slots = if spans.len() > ANY { Slots::all(packed::pack(spans)) } else { Slots::some(spans) };
        Self { haystack, outline, slots }
    }
}

impl<'h, const N: usize, H: Haystack + ?Sized> Captures<'h, N, H> {
    #[inline(always)]
    fn is_packed(&self) -> bool {
        self.slots.get().len() == N && self.len() > N
    }

    /// Group `index`, if there is one and it took part in the match.
    ///
    /// ```
    /// let caps = tdfa::tdfa!("(a)|(b)").captures("b").unwrap();
    /// assert_eq!((caps.get(1), caps.get(2).unwrap().range()), (None, 0..1));
    /// ```
    #[inline]
    pub fn get(&self, index: usize) -> Option<Match<'h, H>> {
        let span = match self.is_packed() {
            true => packed::read(self.slots.get(), self.outline, self.haystack.octets(), index)?,
            false => *self.slots.get().get(index)?,
        };
        Match::of_group(self.haystack, span)
    }

    /// The whole match.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("a(b)").captures("cab").unwrap().get_match().as_str(), "ab");
    /// ```
    #[inline]
    pub fn get_match(&self) -> Match<'h, H> {
        Match::new(self.haystack, self.slots.get().first().copied().unwrap_or_default())
    }

    /// The group called `name`, if there is one and it took part in the match.
    ///
    /// ```
    /// let caps = tdfa::tdfa!("(?<unit>ms|s)").captures("20ms").unwrap();
    /// assert_eq!(caps.name("unit").unwrap().as_str(), "ms");
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h, H>> {
        self.get(number_of(self.outline.names, name)?)
    }

    /// The number of groups in the pattern, group 0 included.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("(a)|(b)").captures("b").unwrap().len(), 3);
    /// ```
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub const fn len(&self) -> usize {
        self.outline.len::<N>()
    }

    /// Every group in order, from group 0.
    ///
    /// ```
    /// let caps = tdfa::tdfa!("(a)|(b)").captures("b").unwrap();
    /// assert!(caps.iter().map(|group| group.is_some()).eq([true, false, true]));
    /// ```
    #[inline]
    pub fn iter(&self) -> Groups<'_, 'h, H> {
        let (haystack, slots) = (self.haystack, self.slots.get());
        match self.is_packed() {
            true => Groups { haystack, spans: [].iter(), packed: Some((slots, self.outline, 0..self.len())) },
            false => Groups { haystack, spans: slots.iter(), packed: None },
        }
    }

    /// The whole match, and the `M` other groups that took part in it.
    ///
    /// # Panics
    ///
    /// If the number that took part is not `M`. Asking for more than `N` allows does not
    /// compile.
    ///
    /// ```
    /// let (_, [id]) = tdfa::tdfa!(r#"id:(?:"([^"]*)"|'([^']*)')"#).captures("id:'x'").unwrap().extract();
    /// assert_eq!(id, "x");
    /// ```
    #[inline]
    #[track_caller]
    pub fn extract<const M: usize>(&self) -> (&'h H, [&'h H; M]) {
        const { assert!(M < N || N == ANY, "`extract` asks for more groups than the pattern has") };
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

impl<'h, const N: usize, H: Haystack + ?Sized> fmt::Debug for Captures<'h, N, H> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let entry = |(index, group): (usize, Option<Match<'h, H>>)| {
            let key = fmt::from_fn(move |f| match name_of(self.outline.names, index) {
                Some(name) => write!(f, "{index}/{name:?}"),
                None => write!(f, "{index}"),
            });
            let value = fmt::from_fn(move |f| match group {
                Some(group) => write!(f, "{:?}/{:?}", group.range(), Quoted(group.part())),
                None => f.write_str("None"),
            });
            (key, value)
        };
        let groups = fmt::from_fn(|f| f.debug_map().entries(self.iter().enumerate().map(entry)).finish());
        f.debug_tuple("Captures").field(&groups).finish()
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
    /// Used instead of `spans` if the match is packed.
    packed: Option<Packed<'c>>,
}

/// The slots of a packed match, and the groups that are left.
type Packed<'c> = (&'c [[usize; 2]], &'static Outline, Range<usize>);

/// The regex crate's name for [`Groups`].
///
/// ```
/// let caps = tdfa::regex!("(a)").captures("a").unwrap();
/// assert_eq!(tdfa::SubCaptureMatches::count(caps.iter()), 2);
/// ```
pub type SubCaptureMatches<'c, 'h, H = str> = Groups<'c, 'h, H>;

clone!(['c, 'h] Groups<'c, 'h, H> { haystack, spans, packed });

impl<'h, H: Haystack + ?Sized> Iterator for Groups<'_, 'h, H> {
    type Item = Option<Match<'h, H>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let span = match self.spans.next() {
            Some(&span) => span,
            None => {
                let (slots, outline, left) = self.packed.as_mut()?;
                packed::read(slots, outline, self.haystack.octets(), left.next()?).unwrap_or(UNSET)
            }
        };
        Some(Match::of_group(self.haystack, span))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.packed.as_ref().map_or(self.spans.size_hint(), |packed| packed.2.size_hint())
    }
}

impl<H: Haystack + ?Sized> ExactSizeIterator for Groups<'_, '_, H> {}
impl<H: Haystack + ?Sized> FusedIterator for Groups<'_, '_, H> {}
