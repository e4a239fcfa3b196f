//! Every match in an [`io::Read`], from a bounded buffer.

mod buffer;
mod error;

pub use error::ReadError;

use super::{Gather, Progress, Stream, StreamPattern, span, validate::Front};
use crate::{
    captures::{Names, number_of},
    iteration::Iteration,
};
use buffer::ReadBuffer;
use core::{iter::FusedIterator, ops::Range};
use std::{format, io, vec::Vec};

/// The failed reads in a row after which the iterator ends, by default.
const MAX_FAILURES: usize = 8;

impl<P: StreamPattern> Stream<P> {
    /// Every match in `reader`, as `captures_iter` would give them on all that it holds.
    ///
    /// A match may be up to `capacity` bytes long, counting what must be read after it to be sure
    /// of it. The buffer grows to about twice that. With a text pattern, bytes that are not UTF-8 are an
    /// [error](ReadError::NotUtf8), after which the search goes on.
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
        ReadMatches {
            stream: self,
            buffer: ReadBuffer::new(reader, capacity, P::LOOK_BEHIND),
            iteration: Iteration::default(),
            checked: if P::TEXT { 0 } else { u64::MAX },
            invalid: None,
            earlier_end: None,
            has_met_invalid: false,
            max_failures: MAX_FAILURES,
            done: false,
        }
    }
}

/// The iterator of [`Stream::read_matches`].
///
/// After an error it goes on where it can: a failed read is tried again, and bytes that are not UTF-8 and a match that
/// is too long are passed over. It ends after [`ReadError::Overrun`], and after [eight](Self::max_failures) failed
/// reads in a row.
///
/// ```
/// let found = tdfa::stream!(b"a+").read_matches(&b"a aaaaa a"[..], 3);
/// assert!(found.map(|result| result.is_ok()).eq([true, false, true]));
/// ```
#[derive(Debug)]
#[must_use]
pub struct ReadMatches<P: StreamPattern, R> {
    stream: Stream<P>,
    buffer: ReadBuffer<R>,
    iteration: Iteration<u64>,
    /// The input up to this offset is valid UTF-8, or has been reported as invalid. The stream is never fed beyond it.
    checked: u64,
    /// The last invalid bytes that were reported, and the end of the invalid bytes before those.
    invalid: Option<Range<u64>>,
    earlier_end: Option<u64>,
    /// Whether the current search was still undecided when it reached the `invalid` bytes.
    has_met_invalid: bool,
    max_failures: usize,
    done: bool,
}

impl<P: StreamPattern, R: io::Read> ReadMatches<P, R> {
    /// Ends the iterator after `count` failed reads in a row, in place of eight. A reader that times out or would block
    /// counts as failing, so a port that may stay silent needs `usize::MAX`.
    ///
    /// ```
    /// struct Broken;
    ///
    /// impl std::io::Read for Broken {
    ///     fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
    ///         Err(std::io::ErrorKind::BrokenPipe.into())
    ///     }
    /// }
    /// assert_eq!(tdfa::stream!("a").read_matches(Broken, 64).max_failures(2).count(), 2);
    /// ```
    pub fn max_failures(self, count: usize) -> Self {
        Self { max_failures: count, ..self }
    }

    /// Validates more input and advances `checked`, or reads more if there is none to validate. Returns whether the
    /// input ends at `checked`.
    fn check(&mut self) -> Result<bool, ReadError> {
        let (start, rest) = (self.checked, self.buffer.from(self.checked));
        let invalid = match Front::of(rest) {
            Front::Valid(length) => {
                self.checked += length as u64;
                return Ok(false);
            }
            Front::Invalid(length) => length,
            Front::Partial if !self.buffer.ended => return Ok(self.buffer.read().map(|()| false)?),
            Front::Partial if rest.is_empty() => return Ok(true),
            Front::Partial => rest.len(),
        };
        self.checked += invalid as u64;
        self.earlier_end = self.invalid.replace(start..self.checked).map(|earlier| earlier.end);
        Err(ReadError::NotUtf8 { span: start..self.checked })
    }

    /// Feeds the stream until it has an answer.
    fn search(&mut self) -> Result<Option<P::Spans>, ReadError> {
        loop {
            // The step after an empty match may have passed bytes that nothing has checked.
            let position = self.stream.position();
            while self.checked < position && !self.check()? {}
            // At first the stream is fed only up to the invalid bytes. A match that is certain without them is then
            // found before `has_met_invalid` is set.
            let invalid = self.invalid.as_ref().map(|invalid| invalid.start);
            let end = invalid.filter(|&invalid| position < invalid).unwrap_or(self.checked);
            let (rest, most) = (self.buffer.from(position), usize::try_from(end.saturating_sub(position)));
            let rest = rest.get(..most.unwrap_or(usize::MAX)).unwrap_or(rest);
            let mut progress = self.stream.feed([]);
            if matches!(progress, Progress::NeedMore) && !rest.is_empty() {
                self.has_met_invalid |= invalid == Some(position);
                progress = self.stream.feed(rest);
            } else if matches!(progress, Progress::NeedMore) {
                let has_ended = match P::TEXT {
                    true => self.check()?,
                    false => self.buffer.ended || self.buffer.read().map(|()| false)?,
                };
                if has_ended {
                    progress = self.stream.finish();
                }
            }
            match progress {
                Progress::NeedMore => {}
                Progress::Match(spans) => return Ok(Some(spans)),
                Progress::NoMatch => return Ok(None),
            }
        }
    }

    /// Whether the match at `whole` might have been different if the invalid bytes beside it were a character. On
    /// Latin-1 input, `\w+` would find `M` and `ller` in `Müller`, so both are dropped. `[0-9]+` matches nothing beyond
    /// ASCII, so the `25` in `25°` is kept.
    fn may_be_cut(&self, whole: &Range<u64>) -> bool {
        let (Some(invalid), [at_start, anywhere]) = (&self.invalid, P::BEYOND_ASCII) else { return false };
        let follows = [Some(invalid.end), self.earlier_end].contains(&Some(whole.start));
        (at_start && follows) || (anywhere && self.has_met_invalid && invalid.start >= whole.end)
    }

    fn restart(&mut self, offset: u64) -> Option<()> {
        self.stream.restart_at(offset, self.buffer.split(offset)?.0);
        self.has_met_invalid = false;
        Some(())
    }

    fn advance(&mut self) -> Result<Option<ReadMatch>, ReadError> {
        while let Some(spans) = self.search()? {
            let whole = span(spans.all(), 0).unwrap_or_default();
            let capacity = self.buffer.capacity;
            if self.buffer.split(whole.end).is_none() {
                self.done = true;
                return Err(ReadError::Overrun { span: whole, capacity });
            }
            if !self.iteration.takes(whole.end) {
                let next = self.buffer.after_symbol(whole.end, P::TEXT)?;
                let Some(next) = next.filter(|&next| self.restart(next).is_some()) else { break };
                self.iteration.pass_to(next);
                continue;
            }
            let may_be_cut = self.may_be_cut(&whole);
            self.restart(whole.end);
            if may_be_cut {
                continue;
            }
            let length = usize::try_from(whole.end - whole.start).ok().filter(|&length| length <= capacity);
            return match self.buffer.split(whole.start).zip(length).and_then(|(parts, length)| parts.1.get(..length)) {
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
        if self.done {
            return None;
        }
        let result = match self.advance() {
            Err(ReadError::Io(error)) if self.buffer.failures >= self.max_failures => {
                self.done = true;
                // Callers often ignore these two kinds of error and try again, and would then mistake the end of the
                // iterator for the end of the input. So the last error gets another kind.
                let is_passing = matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut);
                let count = self.buffer.failures;
                let last = || io::Error::other(format!("{error}, {count} times in a row; `max_failures` allows more"));
                Err(ReadError::Io(if is_passing { last() } else { error }))
            }
            result => result,
        };
        result.transpose()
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
