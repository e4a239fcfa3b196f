//! The error that `parse` returns.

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
/// assert_eq!(Listen::parse("port 70000").unwrap_err(), ParseError::Field { name: "port", span: 5..10 });
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The pattern does not match all of the input, or for `find` any part of it.
    NoMatch,
    /// A group does not convert to the type of its field. Where types are `nested`, it is the innermost
    /// field. [`parse_or_else`](crate::Parse::parse_or_else) tells why.
    Field {
        /// The field's name, or in a tuple its number.
        name: &'static str,
        /// Where the group lies.
        span: Range<usize>,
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
    /// The name of the field at fault, if there is one.
    ///
    /// ```
    /// assert_eq!(tdfa::ParseError::Field { name: "port", span: 5..10 }.field(), Some("port"));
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
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoMatch => f.write_str("the pattern does not match"),
            Self::Field { name, span } => write!(f, "bytes {span:?} do not convert to the field `{name}`"),
            Self::Full { name, span } => write!(f, "the field `{name}` has no room for bytes {span:?}"),
            Self::HistoryFull => f.write_str("the repeated groups have more iterations than there is room for"),
        }
    }
}

impl core::error::Error for ParseError {}
