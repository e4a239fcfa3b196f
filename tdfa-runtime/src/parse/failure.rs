//! All that is known of a failure.
//!
//! A conversion's error can be of any type and size, and there may be no allocator. So it is only lent,
//! to a function that makes of it what its caller wants.

use super::ParseError;
use core::{any::Any, fmt, ops::Deref};

/// A field, and those inside it.
#[derive(Clone, Copy)]
pub struct Path<'p> {
    pub name: &'static str,
    pub inner: Option<&'p Path<'p>>,
}

/// The error of a conversion, as far as its type lets it be lent.
#[derive(Clone, Copy)]
pub struct Cause<'e> {
    value: Option<&'e dyn Any>,
    shown: Option<&'e dyn fmt::Display>,
}

impl<'e> Cause<'e> {
    pub const NONE: Self = Self { value: None, shown: None };

    #[inline(always)]
    pub fn known(error: &'e (impl Any + fmt::Display)) -> Self {
        Self { value: Some(error), shown: Some(error) }
    }

    /// For an `error` that is sure to borrow nothing.
    #[inline(always)]
    pub fn typed(self, error: &'e impl Any) -> Self {
        Self { value: Some(error), ..self }
    }
}

/// What [`parse_or_else`](crate::Parse::parse_or_else) lends its function. Its `Display` says all of it.
///
/// ```
/// use tdfa::Parse;
///
/// #[derive(Debug, Parse)]
/// #[tdfa("(?<x>[0-9]+),(?<y>[0-9]+)")]
/// struct Point { x: u8, y: u8 }
///
/// #[derive(Debug, Parse)]
/// #[tdfa("^to (?<to>.*)$")]
/// struct Move { #[tdfa(nested)] to: Point }
///
/// let message = Move::parse_or_else("to 3,400", |failure| {
///     assert!(failure.fields().eq(["to", "y"]));
///     assert_eq!(failure.error().span(), Some(5..8));
///     assert!(failure.cause::<std::num::ParseIntError>().is_some() && failure.reason().is_some());
///     failure.to_string()
/// });
/// assert_eq!(message.unwrap_err(), "in `to`, bytes 5..8 do not convert to the field `y`: number too large to fit in target type");
/// ```
#[derive(Clone, Copy)]
pub struct ParseFailure<'f> {
    error: &'f ParseError,
    path: Option<&'f Path<'f>>,
    cause: Cause<'f>,
}

impl<'f> ParseFailure<'f> {
    pub(super) fn new(error: &'f ParseError, path: Option<&'f Path<'f>>, cause: Cause<'f>) -> Self {
        Self { error, path, cause }
    }

    /// What `parse` would return.
    pub fn error(&self) -> ParseError {
        self.error.clone()
    }

    /// The `nested` fields that lead to the fault, outermost first, and then the field at fault, if there is one.
    pub fn fields(&self) -> impl Iterator<Item = &'static str> + use<'f> {
        core::iter::successors(self.path, |path| path.inner).map(|path| path.name)
    }

    /// The error of the conversion, if it is an `E`.
    ///
    /// That of a `with` function, or of a type with a lifetime, might borrow from the input. It is given
    /// only if it is one of the errors that the standard library parses with.
    pub fn cause<E: Any>(&self) -> Option<&'f E> {
        self.cause.value?.downcast_ref()
    }

    /// The error of the conversion, if it is known to implement `Display`.
    pub fn reason(&self) -> Option<&'f dyn fmt::Display> {
        self.cause.shown
    }
}

impl fmt::Display for ParseFailure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let outer = self.fields().count().saturating_sub(self.error.field().is_some() as usize);
        for (index, name) in self.fields().take(outer).enumerate() {
            write!(f, "{}{name}", if index == 0 { "in `" } else { "." })?;
        }
        write!(f, "{}{}", if outer > 0 { "`, " } else { "" }, self.error)?;
        self.reason().map_or(Ok(()), |reason| write!(f, ": {reason}"))
    }
}

impl fmt::Debug for ParseFailure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "ParseFailure({self})")
    }
}

/// The errors of `core`'s conversions. No bound can ask whether a type borrows, but these are known not to.
pub trait Standard: Any + fmt::Display {}
impl Standard for core::num::ParseIntError {}
impl Standard for core::num::ParseFloatError {}
impl Standard for core::num::TryFromIntError {}
impl Standard for core::char::ParseCharError {}
impl Standard for core::str::ParseBoolError {}
impl Standard for core::str::Utf8Error {}
impl Standard for core::net::AddrParseError {}
impl Standard for ParseError {}

/// `Probe::new(error).__cause()` takes the first of three methods whose bounds the error meets where the
/// call stands, by way of `Deref`.
pub struct Probe<'e, E>(Shown<'e, E>);
pub struct Shown<'e, E>(&'e E);
pub struct Silent;

impl<'e, E> Probe<'e, E> {
    #[inline(always)]
    pub fn new(error: &'e E) -> Self {
        Self(Shown(error))
    }
}

impl<'e, E: Standard> Probe<'e, E> {
    #[inline(always)]
    pub fn __cause(&self) -> Cause<'e> {
        Cause::known(self.0.0)
    }
}

impl<'e, E: fmt::Display> Shown<'e, E> {
    #[inline(always)]
    pub fn __cause(&self) -> Cause<'e> {
        Cause { value: None, shown: Some(self.0) }
    }
}

impl Silent {
    #[inline(always)]
    pub fn __cause(&self) -> Cause<'static> {
        Cause::NONE
    }
}

impl<'e, E> Deref for Probe<'e, E> {
    type Target = Shown<'e, E>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<E> Deref for Shown<'_, E> {
    type Target = Silent;

    #[inline(always)]
    fn deref(&self) -> &Silent {
        &Silent
    }
}
