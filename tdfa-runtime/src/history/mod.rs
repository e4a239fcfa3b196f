//! Storage for every iteration of repeated groups.

mod record;

pub use record::{Gaps, Recorder, record};

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::{fmt, iter::FusedIterator, ops::Range};
use record::{Ends, Entries, Entry, Target};

const BLANK: Entry = Entry { link: 0, group: 0, span: [0; 2] };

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
/// A match needs one span for each iteration of each group that takes part, group 0 included. Paths that do not end up
/// in the match use any spare room. If they crowd out the spans of the match, the search is repeated, at most once for
/// each span.
///
/// ```
/// let digits = tdfa::tdfa!("([0-9])+", history = true);
/// assert!(digits.captures_with_history("123", &mut tdfa::History::<4>::new()).is_ok());
/// assert!(digits.captures_with_history("1234", &mut tdfa::History::<4>::new()).is_err());
/// ```
#[derive(Clone, Debug)]
pub struct History<const CAPACITY: usize> {
    entries: [Entry; CAPACITY],
    ends: Ends,
}

impl<const CAPACITY: usize> History<CAPACITY> {
    /// An empty history.
    ///
    /// ```
    /// assert_eq!(tdfa::History::<8>::new().spans(0).count(), 0);
    /// ```
    pub const fn new() -> Self {
        Self { entries: [BLANK; CAPACITY], ends: Ends::EMPTY }
    }

    /// The spans of `group` in the last search, oldest first.
    ///
    /// ```
    /// let mut log = tdfa::History::<8>::new();
    /// tdfa::tdfa!("(?:(a)|b)+", history = true).captures_with_history("aba", &mut log)?;
    /// assert!(log.spans(1).eq([0..1, 2..3]));
    /// # Ok::<(), tdfa::HistoryError>(())
    /// ```
    pub fn spans(&self, group: usize) -> HistorySpans<'_> {
        HistorySpans::new(&self.entries, self.ends, group)
    }
}

impl<const CAPACITY: usize> Default for History<CAPACITY> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const CAPACITY: usize> HistoryStorage for History<CAPACITY> {}

impl<const CAPACITY: usize> Entries for History<CAPACITY> {
    #[inline]
    fn target(&mut self) -> Target<'_> {
        Target::Fixed(&mut self.entries, &mut self.ends)
    }

    fn parts(&mut self, _: usize) -> (&mut [Entry], &mut Ends) {
        (&mut self.entries, &mut self.ends)
    }
}

/// A history on the heap, which is full only when memory is. It keeps its room between searches.
///
/// ```
/// let mut log = tdfa::GrowingHistory::new();
/// tdfa::tdfa!("(a)+", history = true).captures_with_history(&"a".repeat(1000), &mut log)?;
/// assert_eq!(log.spans(1).count(), 1000);
/// # Ok::<(), tdfa::HistoryError>(())
/// ```
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub struct GrowingHistory {
    entries: Vec<Entry>,
    ends: Ends,
}

#[cfg(feature = "alloc")]
impl GrowingHistory {
    /// An empty history, which has not allocated yet.
    ///
    /// ```
    /// assert_eq!(tdfa::GrowingHistory::new().spans(0).count(), 0);
    /// ```
    pub const fn new() -> Self {
        Self { entries: Vec::new(), ends: Ends::EMPTY }
    }

    /// As [`History::spans`].
    ///
    /// ```
    /// let mut log = tdfa::GrowingHistory::new();
    /// tdfa::tdfa!("(a)+", history = true).captures_with_history("baa", &mut log)?;
    /// assert!(log.spans(1).eq([1..2, 2..3]));
    /// # Ok::<(), tdfa::HistoryError>(())
    /// ```
    pub fn spans(&self, group: usize) -> HistorySpans<'_> {
        HistorySpans::new(&self.entries, self.ends, group)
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
impl record::Sink for GrowingHistory {
    fn push(&mut self, link: usize, group: u32, start: usize, end: usize) -> usize {
        let (entries, ends) = self.parts(self.ends.count.saturating_add(1));
        ends.push(entries, Entry { link, group, span: [start, end] })
    }
}

#[cfg(feature = "alloc")]
impl Entries for GrowingHistory {
    fn target(&mut self) -> Target<'_> {
        Target::Other(self)
    }

    fn parts(&mut self, wanted: usize) -> (&mut [Entry], &mut Ends) {
        let more = wanted.saturating_sub(self.entries.len());
        // Once an entry has been dropped for lack of memory, the vector must not grow again. Otherwise a blank would
        // stand in for that entry, unnoticed.
        if more > 0 && self.ends.count <= self.entries.len() && self.entries.try_reserve(more).is_ok() {
            self.entries.resize(self.entries.capacity(), BLANK);
        }
        (&mut self.entries, &mut self.ends)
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
/// # Ok::<(), tdfa::HistoryError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct HistorySpans<'l> {
    entries: core::slice::Iter<'l, Entry>,
    group: usize,
}

impl<'l> HistorySpans<'l> {
    #[inline]
    fn new(entries: &'l [Entry], ends: Ends, group: usize) -> Self {
        Self { entries: entries.get(..ends.path).unwrap_or_default().iter(), group }
    }
}

impl Iterator for HistorySpans<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        self.entries.find(|entry| entry.group as usize == self.group).map(|entry| entry.span[0]..entry.span[1])
    }
}

impl FusedIterator for HistorySpans<'_> {}

/// Why a pattern that matched has no history.
///
/// ```
/// use tdfa::{History, HistoryError, tdfa};
///
/// let error = |regex: tdfa::Regex<2>| regex.captures_with_history("aaa", &mut History::<2>::new()).unwrap_err();
/// assert_eq!(error(tdfa!("(a)+", history = true)), HistoryError::HistoryFull);
/// assert_eq!(error(tdfa!("(a)+")), HistoryError::NotRecorded);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HistoryError {
    /// The spans of the match do not all fit.
    HistoryFull,
    /// The pattern has a repeated group, and lacks the option `history = true`.
    NotRecorded,
}

impl fmt::Display for HistoryError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::HistoryFull => "the history is full: give it a larger capacity",
            Self::NotRecorded => "the pattern does not record its repeated groups: compile it with `history = true`",
        })
    }
}

impl core::error::Error for HistoryError {}
