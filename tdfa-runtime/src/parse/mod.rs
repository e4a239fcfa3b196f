//! What `#[derive(Parse)]` implements and returns.

mod collection;
mod error;
#[doc(hidden)]
pub mod field;
#[doc(hidden)]
pub mod gaps;
mod iter;
#[doc(hidden)]
pub mod origin;
mod reason;

pub use collection::{Collection, List};
pub use error::ParseError;
pub use iter::ParseIter;
pub use reason::Reason;

use crate::Haystack;
use core::ops::Range;
use origin::Origin;

/// A value or an error, and the span of the match that gave it.
pub type Converted<T> = (Result<T, ParseError>, Range<usize>);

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

    /// Where `haystack` goes wrong: `None` if the pattern matches all of it, and otherwise the length of its longest
    /// prefix with which some whole match starts. With look-around the offset may be later. Nothing is converted. A
    /// type that implements this trait by hand gives 0.
    ///
    /// ```
    /// #[derive(tdfa::Parse)]
    /// #[tdfa("([0-9]+)x([0-9]+)")]
    /// struct Size(u32, u32);
    ///
    /// assert_eq!(["80x24", "80y24", "80x"].map(Size::mismatch), [None, Some(2), Some(3)]);
    /// ```
    fn mismatch(haystack: &'h Self::Haystack) -> Option<usize> {
        matches!(Self::parse(haystack), Err(ParseError::NoMatch)).then_some(0)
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

    /// The first match from `at` on. With `WHOLE`, only a match of the whole haystack counts.
    #[doc(hidden)]
    fn __find<const WHOLE: bool>(
        haystack: &'h Self::Haystack,
        at: usize,
        origin: impl Origin,
    ) -> Option<Converted<Self>> {
        let result = match (at == 0).then(|| Self::parse(haystack))? {
            Ok(value) => Ok(value),
            Err(ParseError::NoMatch) => return None,
            Err(error) => Err(error.placed(origin)),
        };
        Some((result, 0..haystack.octets().len()))
    }
}
