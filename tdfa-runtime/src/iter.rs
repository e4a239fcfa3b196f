//! Iterators over matches and over what lies between them.

use crate::{
    captures::{Captures, Match, Names, name_of},
    haystack::{Haystack, clone},
    iteration::Iteration,
};
use core::{iter::FusedIterator, ops::Range};

/// The searches that an expansion has written, which start at an offset.
pub(crate) type Find = fn(&[u8], usize) -> Option<[usize; 2]>;
pub(crate) type Capture<const N: usize, H> = for<'h> fn(&'h H, usize) -> Option<Captures<'h, N, H>>;

/// The iterator of [`Regex::find_iter`](crate::Regex::find_iter).
///
/// ```
/// assert!(tdfa::tdfa!("a*").find_iter("baa").map(|m| m.range()).eq([0..0, 1..3]));
/// ```
#[derive(Debug)]
#[must_use]
pub struct Matches<'h, H: ?Sized = str> {
    find: Find,
    haystack: &'h H,
    iteration: Iteration,
}

clone!(['h] Matches<'h, H> { find, haystack, iteration });

impl<'h, H: ?Sized> Matches<'h, H> {
    #[inline(always)]
    pub(crate) fn new(find: Find, haystack: &'h H) -> Self {
        Self { find, haystack, iteration: Iteration::default() }
    }
}

impl<'h, H: Haystack + ?Sized> Iterator for Matches<'h, H> {
    type Item = Match<'h, H>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let span = self.iteration.next(self.haystack, |at| (self.find)(self.haystack.octets(), at), |span| span[1])?;
        Some(Match::new(self.haystack, span))
    }
}

/// The iterator of [`Regex::captures_iter`](crate::Regex::captures_iter).
///
/// ```
/// assert_eq!(&tdfa::tdfa!("<(.)>").captures_iter("<a><b>").last().unwrap()[1], "b");
/// ```
#[derive(Debug)]
#[must_use]
pub struct CaptureMatches<'h, const N: usize = 33, H: ?Sized = str> {
    captures: Capture<N, H>,
    haystack: &'h H,
    iteration: Iteration,
}

clone!(['h, const N: usize] CaptureMatches<'h, N, H> { captures, haystack, iteration });

impl<'h, const N: usize, H: ?Sized> CaptureMatches<'h, N, H> {
    #[inline(always)]
    pub(crate) fn new(captures: Capture<N, H>, haystack: &'h H) -> Self {
        Self { captures, haystack, iteration: Iteration::default() }
    }
}

impl<'h, const N: usize, H: Haystack + ?Sized> Iterator for CaptureMatches<'h, N, H> {
    type Item = Captures<'h, N, H>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.iteration.next(self.haystack, |at| (self.captures)(self.haystack, at), |caps| caps.get_match().end())
    }
}

/// The iterator of [`Regex::split`](crate::Regex::split).
///
/// ```
/// assert!(tdfa::tdfa!(",").split(",a,").eq(["", "a", ""]));
/// ```
#[derive(Debug)]
#[must_use]
pub struct Split<'h, H: ?Sized = str> {
    matches: Matches<'h, H>,
    /// Where the next part starts, until the last has been given.
    from: Option<usize>,
}

clone!(['h] Split<'h, H> { matches, from });

impl<'h, H: Haystack + ?Sized> Split<'h, H> {
    #[inline(always)]
    pub(crate) fn new(matches: Matches<'h, H>) -> Self {
        Self { matches, from: Some(0) }
    }

    fn rest(&mut self) -> Option<&'h H> {
        let haystack = self.matches.haystack;
        Some(haystack.part(self.from.take()?..haystack.octets().len()))
    }
}

impl<'h, H: Haystack + ?Sized> Iterator for Split<'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<&'h H> {
        let from = self.from?;
        let Some(found) = self.matches.next() else { return self.rest() };
        self.from = Some(found.end());
        Some(self.matches.haystack.part(from..found.start()))
    }
}

/// The iterator of [`Regex::splitn`](crate::Regex::splitn).
///
/// ```
/// assert!(tdfa::tdfa!("=").splitn("a=b=c", 2).eq(["a", "b=c"]));
/// ```
#[derive(Debug)]
#[must_use]
pub struct SplitN<'h, H: ?Sized = str> {
    split: Split<'h, H>,
    left: usize,
}

clone!(['h] SplitN<'h, H> { split, left });

impl<'h, H: ?Sized> SplitN<'h, H> {
    #[inline(always)]
    pub(crate) fn new(split: Split<'h, H>, left: usize) -> Self {
        Self { split, left }
    }
}

impl<'h, H: Haystack + ?Sized> Iterator for SplitN<'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<&'h H> {
        self.left = self.left.checked_sub(1)?;
        if self.left == 0 { self.split.rest() } else { self.split.next() }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.left))
    }
}

/// The iterator of [`Regex::capture_names`](crate::Regex::capture_names).
///
/// ```
/// assert!(tdfa::tdfa!("(?<x>.)(.)(?<y>.)").capture_names().flatten().eq(["x", "y"]));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct CaptureNames {
    names: Names,
    groups: Range<usize>,
}

impl CaptureNames {
    pub(crate) fn new(names: Names, count: usize) -> Self {
        Self { names, groups: 0..count }
    }
}

impl Iterator for CaptureNames {
    type Item = Option<&'static str>;

    fn next(&mut self) -> Option<Self::Item> {
        self.groups.next().map(|group| name_of(self.names, group))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.groups.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames {}
impl FusedIterator for CaptureNames {}
impl<H: Haystack + ?Sized> FusedIterator for Matches<'_, H> {}
impl<const N: usize, H: Haystack + ?Sized> FusedIterator for CaptureMatches<'_, N, H> {}
impl<H: Haystack + ?Sized> FusedIterator for Split<'_, H> {}
impl<H: Haystack + ?Sized> FusedIterator for SplitN<'_, H> {}
