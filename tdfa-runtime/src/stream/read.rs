//! Every match in an [`io::Read`], from a bounded buffer.

use super::{Gather, Progress, Stream, StreamPattern, span, validate::Front};
use crate::{
    captures::{Names, number_of},
    walk::Walk,
};
use core::{fmt, iter::FusedIterator, ops::Range};
use std::{io, vec::Vec};

/// The longest character. One may be read after a match.
const CHARACTER: usize = 4;
/// The buffer grows by this much at a time, so a generous capacity costs nothing until it is used.
const GROWTH: usize = 1 << 16;

impl<P: StreamPattern> Stream<P> {
    /// Every match in `reader`, as `captures_iter` would give them on all that it holds.
    ///
    /// A match may be up to `capacity` bytes long, counting what must be read after it to be sure
    /// of it. The buffer grows to about twice that.
    ///
    /// ```
    /// let file: &[u8] = b"a=1 b=22";
    /// let mut values = Vec::new();
    /// for found in tdfa::stream!("([a-z])=([0-9]+)").read_matches(file, 4096) {
    ///     values.push(found?.get_str(2).unwrap().to_owned());
    /// }
    /// assert_eq!(values, ["1", "22"]);
    /// # Ok::<(), tdfa::ReadError>(())
    /// ```
    pub fn read_matches<R: io::Read>(mut self, reader: R, capacity: usize) -> ReadMatches<P, R> {
        self.reset();
        let window = Window {
            reader,
            buffer: Vec::new(),
            filled: 0,
            origin: 0,
            capacity,
            behind: P::LOOK_BEHIND.max(CHARACTER),
            ended: false,
        };
        ReadMatches { stream: self, window, walk: Walk::default(), done: false }
    }
}

/// The most recent bytes of a reader.
#[derive(Debug)]
struct Window<R> {
    reader: R,
    buffer: Vec<u8>,
    filled: usize,
    /// The offset of the buffer's first byte.
    origin: u64,
    capacity: usize,
    /// The bytes that are kept before a match.
    behind: usize,
    ended: bool,
}

impl<R: io::Read> Window<R> {
    /// What is held before `offset` and from it on, unless `offset` or what assertions see before it
    /// has been dropped.
    fn split(&self, offset: u64) -> Option<(&[u8], &[u8])> {
        let at = usize::try_from(offset.checked_sub(self.origin)?).ok()?;
        self.buffer.get(..self.filled)?.split_at_checked(at).filter(|_| self.origin == 0 || at >= self.behind)
    }

    fn read(&mut self) -> io::Result<()> {
        let kept = self.capacity.saturating_add(self.behind + 2 * CHARACTER);
        let limit = kept.saturating_mul(2);
        if self.filled == limit {
            self.buffer.copy_within(kept.., 0);
            self.origin += kept as u64;
            self.filled = kept;
        } else if self.filled == self.buffer.len() {
            self.buffer.resize(limit.min(self.filled + GROWTH), 0);
        }
        loop {
            match self.reader.read(&mut self.buffer[self.filled..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => {
                    let count = result?;
                    self.filled = self.buffer.len().min(self.filled.saturating_add(count));
                    self.ended = count == 0;
                    return Ok(());
                }
            }
        }
    }

    /// The offset after the symbol at `offset`, if there is one.
    fn after_symbol(&mut self, offset: u64, text: bool) -> io::Result<Option<u64>> {
        loop {
            let rest = self.split(offset).map_or(&[][..], |parts| parts.1);
            let length = match rest.first() {
                None => None,
                Some(_) if !text => Some(1),
                Some(lead) => match Front::of(rest.get(..CHARACTER).unwrap_or(rest)) {
                    Front::Valid(_) => Some(lead.leading_ones().max(1) as usize),
                    Front::Invalid(length) => Some(length),
                    Front::Partial => self.ended.then_some(rest.len()),
                },
            };
            if length.is_some() || self.ended {
                return Ok(length.map(|length| offset + length as u64));
            }
            self.read()?;
        }
    }
}

/// The iterator of [`Stream::read_matches`].
///
/// After an error it goes on where it can: a failed read is tried again, and a match that is too
/// long is passed over. It ends after [`ReadError::Overrun`].
///
/// ```
/// let found = tdfa::stream!(b"a+").read_matches(&b"a aaaaa a"[..], 3);
/// assert!(found.map(|result| result.is_ok()).eq([true, false, true]));
/// ```
#[derive(Debug)]
#[must_use]
pub struct ReadMatches<P: StreamPattern, R> {
    stream: Stream<P>,
    window: Window<R>,
    walk: Walk<u64>,
    done: bool,
}

impl<P: StreamPattern, R: io::Read> ReadMatches<P, R> {
    /// Feeds the stream until it has an answer.
    fn search(&mut self) -> io::Result<Option<P::Spans>> {
        loop {
            let rest = self.window.split(self.stream.position()).map_or(&[][..], |parts| parts.1);
            let progress = match self.stream.feed(rest) {
                Progress::NeedMore if self.window.ended => self.stream.finish(),
                progress => progress,
            };
            match progress {
                Progress::NeedMore => self.window.read()?,
                Progress::Match(spans) => return Ok(Some(spans)),
                Progress::NoMatch => return Ok(None),
            }
        }
    }

    fn restart(&mut self, offset: u64) -> Option<()> {
        self.stream.restart_at(offset, self.window.split(offset)?.0);
        Some(())
    }

    fn advance(&mut self) -> Result<Option<ReadMatch>, ReadError> {
        while let Some(spans) = self.search()? {
            let whole = span(spans.all(), 0).unwrap_or_default();
            let capacity = self.window.capacity;
            if self.window.split(whole.end).is_none() {
                self.done = true;
                return Err(ReadError::Overrun { span: whole, capacity });
            }
            if !self.walk.takes(whole.end) {
                let next = self.window.after_symbol(whole.end, P::TEXT)?;
                let Some(next) = next.filter(|&next| self.restart(next).is_some()) else { break };
                self.walk.pass_to(next);
                continue;
            }
            self.restart(whole.end);
            let length = usize::try_from(whole.end - whole.start).ok().filter(|&length| length <= capacity);
            return match self.window.split(whole.start).zip(length).and_then(|(parts, length)| parts.1.get(..length)) {
                Some(bytes) => Ok(Some(ReadMatch { bytes: bytes.into(), spans: spans.all().into(), names: P::NAMES })),
                None => Err(ReadError::TooLong { span: whole, capacity }),
            };
        }
        self.done = true;
        Ok(None)
    }
}

impl<P: StreamPattern, R: io::Read> Iterator for ReadMatches<P, R> {
    type Item = Result<ReadMatch, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.done { None } else { self.advance().transpose() }
    }
}

impl<P: StreamPattern, R: io::Read> FusedIterator for ReadMatches<P, R> {}

/// A match from a reader, with its own copy of the bytes.
///
/// ```
/// let found = tdfa::stream!("(?<n>[0-9]+)").read_matches(&b"x 42"[..], 64).next().unwrap()?;
/// assert_eq!((found.span(0), found.get_str(0)), (Some(2..4), Some("42")));
/// # Ok::<(), tdfa::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadMatch {
    bytes: Vec<u8>,
    spans: Vec<[u64; 2]>,
    names: Names,
}

impl ReadMatch {
    /// Where group `index` lies in the reader's input, if it took part.
    ///
    /// ```
    /// let found = tdfa::stream!(b"a(b)").read_matches(&b"xab"[..], 64).next().unwrap().unwrap();
    /// assert_eq!(found.span(1), Some(2..3));
    /// ```
    pub fn span(&self, index: usize) -> Option<Range<u64>> {
        span(&self.spans, index)
    }

    /// The bytes of group `index`, if it took part.
    ///
    /// ```
    /// let found = tdfa::stream!(b"a(b)").read_matches(&b"xab"[..], 64).next().unwrap().unwrap();
    /// assert_eq!(found.get(1), Some(&b"b"[..]));
    /// ```
    pub fn get(&self, index: usize) -> Option<&[u8]> {
        let (origin, span) = (self.span(0)?.start, self.span(index)?);
        self.bytes.get(span.start.checked_sub(origin)? as usize..span.end.checked_sub(origin)? as usize)
    }

    /// The text of group `index`, if it took part and is UTF-8, as it always is for a text pattern.
    ///
    /// ```
    /// let found = tdfa::stream!("a(.)").read_matches("aé".as_bytes(), 64).next().unwrap().unwrap();
    /// assert_eq!(found.get_str(1), Some("é"));
    /// ```
    pub fn get_str(&self, index: usize) -> Option<&str> {
        core::str::from_utf8(self.get(index)?).ok()
    }

    /// The bytes of the group called `name`, if it took part.
    ///
    /// ```
    /// let found = tdfa::stream!(b"a(?<x>b)").read_matches(&b"ab"[..], 64).next().unwrap().unwrap();
    /// assert_eq!(found.name("x"), Some(&b"b"[..]));
    /// ```
    pub fn name(&self, name: &str) -> Option<&[u8]> {
        self.get(number_of(self.names, name)?)
    }
}

/// Why [`ReadMatches`] could not give a match.
///
/// ```
/// let error = tdfa::stream!(b"a+").read_matches(&b"aaaaa"[..], 3).next().unwrap().unwrap_err();
/// assert_eq!(error.to_string(), "the match at bytes 0..5 does not fit in a buffer of 3 bytes");
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// The reader failed.
    Io(io::Error),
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
            Self::Io(error) => write!(f, "cannot read the input: {error}"),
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
            Self::Io(error) => Some(error),
            _ => None,
        }
    }
}
