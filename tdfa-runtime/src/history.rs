//! Storage for every iteration of repeated groups.
//!
//! During a search the entries are the papers' prefix tree: each is a span and links to the entry
//! before it on its path, so a whole history is copied by copying one register. After a match, the
//! links of the winning path are turned round, to be read oldest first.

use crate::engine::machine::Log;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator, ops::Range};

/// The link at the end of a path.
const NONE: usize = usize::MAX;
/// Stands for a path of which an entry did not fit. Only a winning path that is lost is an error.
const LOST: usize = usize::MAX - 1;

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    link: usize,
    group: u32,
    span: [usize; 2],
}

pub trait Entries {
    fn clear(&mut self);
    /// Returns the new entry's index, or `LOST`.
    fn push(&mut self, entry: Entry) -> usize;
    /// The entries, and the index of the oldest on the winning path.
    fn parts(&mut self) -> (&mut [Entry], &mut usize);
}

/// Where [`captures_with_history`](crate::Regex::captures_with_history) records: a [`History`],
/// or with `alloc` a `GrowingHistory`.
///
/// ```
/// fn matches(text: &str, log: &mut impl tdfa::HistoryStorage) -> bool {
///     tdfa::tdfa!("(a)+", history = true).captures_with_history(text, log).is_ok_and(|caps| caps.is_some())
/// }
/// assert!(matches("aaa", &mut tdfa::History::<8>::new()));
/// ```
pub trait HistoryStorage: Entries {}

/// Room for `CAPACITY` spans.
///
/// A match takes one for each iteration of each group that takes part, group 0 included. Where a
/// pattern is ambiguous, spans on paths that lose later take room too.
///
/// ```
/// let digits = tdfa::tdfa!("([0-9])+", history = true);
/// assert!(digits.captures_with_history("123", &mut tdfa::History::<4>::new()).is_ok());
/// assert!(digits.captures_with_history("1234", &mut tdfa::History::<4>::new()).is_err());
/// ```
#[derive(Clone, Debug)]
pub struct History<const CAPACITY: usize> {
    entries: [Entry; CAPACITY],
    length: usize,
    first: usize,
}

impl<const CAPACITY: usize> History<CAPACITY> {
    /// An empty history.
    ///
    /// ```
    /// assert_eq!(tdfa::History::<8>::new().spans(0).count(), 0);
    /// ```
    pub const fn new() -> Self {
        Self { entries: [Entry { link: 0, group: 0, span: [0; 2] }; CAPACITY], length: 0, first: NONE }
    }

    /// The spans of `group` in the last search, oldest first.
    ///
    /// ```
    /// let mut log = tdfa::History::<8>::new();
    /// tdfa::tdfa!("(?:(a)|b)+", history = true).captures_with_history("aba", &mut log)?;
    /// assert!(log.spans(1).eq([0..1, 2..3]));
    /// # Ok::<(), tdfa::HistoryFull>(())
    /// ```
    pub fn spans(&self, group: usize) -> HistorySpans<'_> {
        HistorySpans { entries: &self.entries, next: self.first, group }
    }
}

impl<const CAPACITY: usize> Default for History<CAPACITY> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const CAPACITY: usize> HistoryStorage for History<CAPACITY> {}

impl<const CAPACITY: usize> Entries for History<CAPACITY> {
    fn clear(&mut self) {
        (self.length, self.first) = (0, NONE);
    }

    fn push(&mut self, entry: Entry) -> usize {
        let Some(slot) = self.entries.get_mut(self.length) else { return LOST };
        *slot = entry;
        self.length += 1;
        self.length - 1
    }

    fn parts(&mut self) -> (&mut [Entry], &mut usize) {
        (&mut self.entries, &mut self.first)
    }
}

/// A history on the heap, which is full only when memory is. It keeps its room between searches.
///
/// ```
/// let mut log = tdfa::GrowingHistory::new();
/// tdfa::tdfa!("(a)+", history = true).captures_with_history(&"a".repeat(1000), &mut log)?;
/// assert_eq!(log.spans(1).count(), 1000);
/// # Ok::<(), tdfa::HistoryFull>(())
/// ```
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub struct GrowingHistory {
    entries: Vec<Entry>,
    first: usize,
}

#[cfg(feature = "alloc")]
impl GrowingHistory {
    /// An empty history, which has not allocated yet.
    ///
    /// ```
    /// assert_eq!(tdfa::GrowingHistory::new().spans(0).count(), 0);
    /// ```
    pub const fn new() -> Self {
        Self { entries: Vec::new(), first: NONE }
    }

    /// As [`History::spans`].
    ///
    /// ```
    /// let mut log = tdfa::GrowingHistory::new();
    /// tdfa::tdfa!("(a)+", history = true).captures_with_history("baa", &mut log)?;
    /// assert!(log.spans(1).eq([1..2, 2..3]));
    /// # Ok::<(), tdfa::HistoryFull>(())
    /// ```
    pub fn spans(&self, group: usize) -> HistorySpans<'_> {
        HistorySpans { entries: &self.entries, next: self.first, group }
    }
}

#[cfg(feature = "alloc")]
impl Default for GrowingHistory {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "alloc")]
impl HistoryStorage for GrowingHistory {}

#[cfg(feature = "alloc")]
impl Entries for GrowingHistory {
    fn clear(&mut self) {
        self.entries.clear();
        self.first = NONE;
    }

    fn push(&mut self, entry: Entry) -> usize {
        if self.entries.try_reserve(1).is_err() {
            return LOST;
        }
        self.entries.push(entry);
        self.entries.len() - 1
    }

    fn parts(&mut self) -> (&mut [Entry], &mut usize) {
        (&mut self.entries, &mut self.first)
    }
}

/// The history that a derive uses when it is given no capacity.
#[cfg(feature = "alloc")]
pub type Spare = GrowingHistory;
/// The history that a derive uses when it is given no capacity.
#[cfg(not(feature = "alloc"))]
pub type Spare = History<64>;

/// The iterator of [`History::spans`].
///
/// ```
/// let mut log = tdfa::History::<8>::new();
/// tdfa::tdfa!("a(b)").captures_with_history("ab", &mut log)?;
/// assert_eq!(log.spans(1).next(), Some(1..2));
/// # Ok::<(), tdfa::HistoryFull>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct HistorySpans<'l> {
    entries: &'l [Entry],
    next: usize,
    group: usize,
}

impl Iterator for HistorySpans<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        loop {
            let entry = self.entries.get(self.next)?;
            self.next = entry.link;
            if entry.group as usize == self.group {
                return Some(entry.span[0]..entry.span[1]);
            }
        }
    }
}

impl FusedIterator for HistorySpans<'_> {}

/// The pattern matched, but its spans could not all be recorded.
///
/// ```
/// let result = tdfa::tdfa!("(a)+", history = true).captures_with_history("aaa", &mut tdfa::History::<2>::new());
/// assert_eq!(result.unwrap_err(), tdfa::HistoryFull);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HistoryFull;

impl fmt::Display for HistoryFull {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the history is full: give it a larger capacity, and check that the pattern has `history = true`")
    }
}

impl core::error::Error for HistoryFull {}

/// Any storage, as the engines write to it.
pub struct Recorder<'l>(pub &'l mut dyn Entries);

impl Log for Recorder<'_> {
    #[inline]
    fn append(&mut self, parent: usize, group: u32, span: [usize; 2]) -> usize {
        if parent == LOST { LOST } else { self.0.push(Entry { link: parent, group, span }) }
    }
}

impl Recorder<'_> {
    /// Adds the `spans` of the groups that are not `recorded` to the path that ends at `last`, and
    /// makes that path readable.
    pub fn seal(mut self, mut last: usize, spans: &[[usize; 2]], recorded: &[u16]) -> Result<(), HistoryFull> {
        let mut recorded = recorded.iter().peekable();
        for (group, &span) in spans.iter().enumerate() {
            if recorded.next_if(|&&next| next as usize == group).is_none() && span[0] != usize::MAX {
                last = self.append(last, group as u32, span);
            }
        }
        if last == LOST {
            return Err(HistoryFull);
        }
        let (entries, first) = self.0.parts();
        while let Some(entry) = entries.get_mut(last) {
            let before = core::mem::replace(&mut entry.link, *first);
            *first = last;
            last = before;
        }
        Ok(())
    }
}
