//! The errors of `read_matches`.

use core::{fmt, ops::Range};
use std::io;

/// Why [`ReadMatches`](super::ReadMatches) could not give a match.
///
/// ```
/// let error = tdfa::stream!(b"a+").read_matches(&b"aaaaa"[..], 3).next().unwrap().unwrap_err();
/// assert_eq!(error.to_string(), "the match at bytes 0..5 does not fit in a buffer of 3 bytes");
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// The reader failed. The message and the `source` are those of its error.
    Io(io::Error),
    /// The pattern is for text, and these bytes are not UTF-8. No match contains them, and a match that they may have
    /// cut short is not reported.
    NotUtf8 {
        /// Where they lie: as much as `String::from_utf8_lossy` replaces with one character.
        span: Range<u64>,
    },
    /// A match, with what was read after it, is longer than the buffer.
    TooLong {
        /// Where the match lies.
        span: Range<u64>,
        /// The buffer's capacity.
        capacity: usize,
    },
    /// A match was certain only after its end had left the buffer, so the search cannot go on.
    Overrun {
        /// Where the match lies.
        span: Range<u64>,
        /// The buffer's capacity.
        capacity: usize,
    },
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::NotUtf8 { span } => write!(
                f,
                "the input is not UTF-8 at bytes {span:?}; convert it, or search it with a byte-string pattern"
            ),
            Self::TooLong { span, capacity } => {
                write!(f, "the match at bytes {span:?} does not fit in a buffer of {capacity} bytes")
            }
            Self::Overrun { span, capacity } => write!(
                f,
                "the match at bytes {span:?} was certain only after more than the buffer's {capacity} bytes had followed it, so the rest was not searched"
            ),
        }
    }
}

impl core::error::Error for ReadError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Io(error) => error.source(),
            _ => None,
        }
    }
}
