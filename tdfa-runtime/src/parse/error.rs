//! The error that `parse` returns.

use super::{Reason, origin::Origin};
use core::{fmt, ops::Range};

/// Why `parse` failed.
///
/// ```
/// use tdfa::ParseError;
///
/// #[derive(Debug, tdfa::Parse)]
/// #[tdfa("^port (?<port>[0-9]+)$")]
/// struct Listen { port: u16 }
///
/// assert_eq!(Listen::parse("host").unwrap_err(), ParseError::NoMatch);
/// let error = Listen::parse("port 70000").unwrap_err();
/// assert_eq!((error.span(), error.to_string().as_str()), (Some(5..10), "`port`: number too large"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The pattern does not match all of the input, or for `find` any part of it.
    NoMatch,
    /// A group does not convert to the type of its field. Where types are `nested`, it is the innermost
    /// field.
    #[non_exhaustive]
    Field {
        /// The field's name, or in a tuple its number.
        name: &'static str,
        /// Where the group lies.
        span: Range<usize>,
        /// Why it does not convert.
        reason: Reason,
    },
    /// A repeated group has more iterations than its field can hold.
    Full {
        /// The field's name, or in a tuple its number.
        name: &'static str,
        /// The first iteration that does not fit. It is empty for a `None`.
        span: Range<usize>,
    },
    /// The iterations of the repeated groups do not fit the history that records them.
    HistoryFull,
}

impl ParseError {
    /// A [`Field`](Self::Field) error, for a `parse` that is written by hand or for a test.
    ///
    /// ```
    /// let error = tdfa::ParseError::in_field("port", 5..6, tdfa::Reason::Zero);
    /// assert_eq!(error.to_string(), "`port`: must not be zero");
    /// ```
    #[inline(always)]
    pub const fn in_field(name: &'static str, span: Range<usize>, reason: Reason) -> Self {
        Self::Field { name, span, reason }
    }

    /// The name of the field at fault, if there is one.
    ///
    /// ```
    /// assert_eq!(tdfa::ParseError::in_field("port", 5..6, tdfa::Reason::Zero).field(), Some("port"));
    /// ```
    pub fn field(&self) -> Option<&'static str> {
        match self {
            Self::Field { name, .. } | Self::Full { name, .. } => Some(name),
            Self::NoMatch | Self::HistoryFull => None,
        }
    }

    /// Where the text at fault lies, if a field is at fault.
    ///
    /// ```
    /// assert_eq!(tdfa::ParseError::NoMatch.span(), None);
    /// ```
    pub fn span(&self) -> Option<Range<usize>> {
        match self {
            Self::Field { span, .. } | Self::Full { span, .. } => Some(span.clone()),
            Self::NoMatch | Self::HistoryFull => None,
        }
    }

    /// Why a group does not convert, if that is the fault.
    ///
    /// ```
    /// assert_eq!(tdfa::ParseError::NoMatch.reason(), None);
    /// ```
    #[inline]
    pub fn reason(&self) -> Option<Reason> {
        if let Self::Field { reason, .. } = self { Some(*reason) } else { None }
    }

    /// The same error, with its span counted from the start of the whole input and not from the haystack at `origin`.
    #[inline(always)]
    pub(super) fn placed(mut self, origin: impl Origin) -> Self {
        if let Self::Field { span, .. } | Self::Full { span, .. } = &mut self {
            *span = span.start.wrapping_add(origin.offset())..span.end.wrapping_add(origin.offset());
        }
        self
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoMatch => f.write_str("the pattern does not match"),
            Self::Field { name, reason, .. } => write!(f, "`{name}`: {reason}"),
            Self::Full { name, span } => write!(f, "the field `{name}` has no room for bytes {span:?}"),
            Self::HistoryFull => f.write_str("the repeated groups have more iterations than there is room for"),
        }
    }
}

impl core::error::Error for ParseError {}
