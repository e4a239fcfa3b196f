//! What `#[derive(Parse)]` implements and returns.

mod collection;
mod error;
#[doc(hidden)]
pub mod failure;
#[doc(hidden)]
pub mod field;
#[doc(hidden)]
pub mod gaps;
mod iter;
#[doc(hidden)]
pub mod report;

pub use collection::{Collection, List};
pub use error::ParseError;
pub use failure::ParseFailure;
pub use iter::ParseIter;

use crate::Haystack;
use core::{cell::Cell, ops::Range};
use failure::Cause;
use report::{Listener, Report};

/// A value or an error, and the span of the match that gave it.
pub type Found<T> = (Result<T, ParseError>, Range<usize>);

/// A type that is filled from the groups of a pattern. Derive it.
///
/// The derive makes its functions inherent ones too, so only generic code needs this trait.
///
/// ```
/// #[derive(tdfa::Parse)]
/// #[tdfa("([0-9]+)x([0-9]+)")]
/// struct Size(u32, u32);
///
/// fn count<'h, T: tdfa::Parse<'h, Haystack = str>>(text: &'h str) -> usize {
///     text.lines().flat_map(T::parse).count()
/// }
/// assert_eq!(count::<Size>("80x24\nwide\n132x43"), 2);
/// ```
pub trait Parse<'h>: Sized {
    /// `str` or `[u8]`, as the pattern's literal says.
    type Haystack: Haystack + ?Sized;

    /// Matches all of `haystack` and converts the groups.
    ///
    /// # Errors
    ///
    /// If the pattern does not match all of it, or a group does not convert to its field.
    fn parse(haystack: &'h Self::Haystack) -> Result<Self, ParseError>;

    /// Finds the leftmost match in `haystack` and converts its groups.
    ///
    /// ```
    /// #[derive(Debug, PartialEq, tdfa::Parse)]
    /// #[tdfa("([0-9]+)x([0-9]+)")]
    /// struct Size(u32, u32);
    ///
    /// assert_eq!(Size::find("at 80x24 or more"), Ok(Size(80, 24)));
    /// assert!(Size::parse("at 80x24 or more").is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no match, or a group does not convert to its field.
    #[inline]
    fn find(haystack: &'h Self::Haystack) -> Result<Self, ParseError> {
        Self::__find::<false>(haystack, 0, ()).map_or(Err(ParseError::NoMatch), |found| found.0)
    }

    /// As [`parse`](Self::parse), with the error that `explain` makes from all that is known of a failure.
    ///
    /// ```
    /// use std::num::{IntErrorKind, ParseIntError};
    ///
    /// #[derive(Debug, tdfa::Parse)]
    /// #[tdfa("^[0-9]+$")]
    /// struct Level(u8);
    ///
    /// let cause = Level::parse_or_else("300", |failure| failure.cause::<ParseIntError>().cloned()).unwrap_err();
    /// assert_eq!(cause.unwrap().kind(), &IntErrorKind::PosOverflow);
    /// ```
    ///
    /// # Errors
    ///
    /// Where `parse` gives one.
    fn parse_or_else<E>(haystack: &'h Self::Haystack, explain: impl Fn(ParseFailure) -> E) -> Result<Self, E> {
        let explained = Cell::new(None);
        let listener = Listener(&|failure: ParseFailure| explained.set(Some(explain(failure))));
        let result = Self::__find::<true>(haystack, 0, listener).map_or(Err(ParseError::NoMatch), |found| found.0);
        result
            .map_err(|error| explained.take().unwrap_or_else(|| explain(ParseFailure::new(&error, None, Cause::NONE))))
    }

    /// The value or the error of each match in turn, with the span of the match. A type that implements
    /// this trait by hand has one match at most, which is all of `haystack`.
    ///
    /// ```
    /// #[derive(Debug, PartialEq, tdfa::Parse)]
    /// #[tdfa("([0-9]+)x([0-9]+)")]
    /// struct Size(u32, u32);
    ///
    /// assert!(Size::parse_iter("80x24 or 132x43").eq([(Ok(Size(80, 24)), 0..5), (Ok(Size(132, 43)), 9..15)]));
    /// ```
    #[inline]
    fn parse_iter(haystack: &'h Self::Haystack) -> ParseIter<'h, Self> {
        ParseIter::new(haystack)
    }

    /// Whether the pattern matches anywhere. Nothing is converted, so `find` may yet fail.
    ///
    /// ```
    /// #[derive(tdfa::Parse)]
    /// #[tdfa("^[0-9]+$")]
    /// struct Level(u8);
    ///
    /// assert!(Level::is_match("300") && !Level::is_match("high"));
    /// ```
    fn is_match(haystack: &'h Self::Haystack) -> bool {
        !matches!(Self::parse(haystack), Err(ParseError::NoMatch))
    }

    /// The first match from `at` on. With `WHOLE`, only one of all the haystack.
    #[doc(hidden)]
    fn __find<const WHOLE: bool>(haystack: &'h Self::Haystack, at: usize, report: impl Report) -> Option<Found<Self>> {
        let result = match (at == 0).then(|| Self::parse(haystack))? {
            Ok(value) => Ok(value),
            Err(ParseError::NoMatch) => return None,
            Err(error) => Err(report.fail(error, Cause::NONE)),
        };
        Some((result, 0..haystack.octets().len()))
    }
}
