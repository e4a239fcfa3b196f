//! The bounded buffer behind `read_matches`.
//!
//! A match is known only after it has been read, so the buffer must keep the last `capacity` bytes, and a little
//! context on either side. It fills to twice that size and then drops the older half, so that each byte is moved at
//! most once.

use crate::stream::validate::Front;
use std::{io, vec::Vec};

/// The most bytes in a character. A search may have to read one character past a match.
const CHARACTER: usize = 4;
/// The buffer grows by this much at a time, so a generous capacity costs nothing until it is used.
const GROWTH: usize = 1 << 16;

/// The most recent bytes of a reader.
#[derive(Debug)]
pub struct ReadBuffer<R> {
    reader: R,
    buffer: Vec<u8>,
    filled: usize,
    /// The offset of the buffer's first byte.
    origin: u64,
    pub capacity: usize,
    /// How many bytes are kept before a match, for assertions to look at.
    behind: usize,
    pub ended: bool,
    /// How many reads in a row have failed.
    pub failures: usize,
}

impl<R: io::Read> ReadBuffer<R> {
    pub fn new(reader: R, capacity: usize, behind: usize) -> Self {
        let behind = behind.max(CHARACTER);
        Self { reader, buffer: Vec::new(), filled: 0, origin: 0, capacity, behind, ended: false, failures: 0 }
    }

    /// The buffered bytes from `offset` on.
    pub fn from(&self, offset: u64) -> &[u8] {
        self.split(offset).map_or(&[], |parts| parts.1)
    }

    /// The buffered bytes before `offset`, and those from `offset` on. None if `offset`, or the bytes that assertions
    /// need before it, have been dropped.
    pub fn split(&self, offset: u64) -> Option<(&[u8], &[u8])> {
        let at = usize::try_from(offset.checked_sub(self.origin)?).ok()?;
        self.buffer.get(..self.filled)?.split_at_checked(at).filter(|_| self.origin == 0 || at >= self.behind)
    }

    pub fn read(&mut self) -> io::Result<()> {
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
                    self.failures = if result.is_ok() { 0 } else { self.failures.saturating_add(1) };
                    let count = result?;
                    self.filled = self.buffer.len().min(self.filled.saturating_add(count));
                    self.ended = count == 0;
                    return Ok(());
                }
            }
        }
    }

    /// The offset after the symbol at `offset`, if there is one.
    pub fn after_symbol(&mut self, offset: u64, text: bool) -> io::Result<Option<u64>> {
        loop {
            let rest = self.from(offset);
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
