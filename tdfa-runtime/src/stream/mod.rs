//! Matching input that arrives in chunks.

#[cfg(feature = "std")]
mod read;
mod session;

mod validate;

#[cfg(feature = "std")]
pub use read::{ReadError, ReadMatch, ReadMatches};
pub use session::{Session, StreamFilters};

use crate::{
    around::Contexts,
    captures::{Names, number_of},
    driver::LazyDfa,
    machine::{Machine, registers::Group},
};
use core::{fmt, ops::Range};

/// `R` registers and `S` words of scratch.
#[derive(Clone)]
pub struct Memory<const R: usize, const S: usize>([u64; R], [u32; S]);

pub trait Lend: Clone {
    const NEW: Self;
    fn lend(&mut self) -> session::Lent<'_>;
}

impl<const R: usize, const S: usize> Lend for Memory<R, S> {
    // All zeros, so that a `static` stream takes no flash.
    const NEW: Self = Self([0; R], [0; S]);

    #[inline(always)]
    fn lend(&mut self) -> session::Lent<'_> {
        (&mut self.0, &mut self.1)
    }
}

pub trait Gather {
    fn gather(groups: &[Group], names: Names, registers: &[u64]) -> Self;
    fn all(&self) -> &[[u64; 2]];
}

/// A pattern compiled for a [`Stream`]. Only `stream!` implements this.
///
/// ```
/// tdfa::stream!(struct Ok = b"OK\r\n");
///
/// fn wait_for<P: tdfa::StreamPattern>(bytes: &[u8]) -> bool {
///     matches!(tdfa::Stream::<P>::new().feed(bytes), tdfa::Progress::Match(_))
/// }
/// assert!(wait_for::<Ok>(b"AT\r\nOK\r\n"));
/// ```
pub trait StreamPattern {
    /// [`Spans`] with the pattern's number of groups.
    type Spans: Gather;

    /// The bytes of the pattern's tables.
    const TABLE_BYTES: usize;

    /// How many of the bytes before a search its assertions can see, and so how many to keep for
    /// [`Stream::restart_at`]. It is never less than one character, or for a byte pattern one byte.
    const LOOK_BEHIND: usize;

    #[doc(hidden)]
    type Machine: Machine + 'static;
    #[doc(hidden)]
    type Memory: Lend;
    #[doc(hidden)]
    const MACHINE: &'static Self::Machine;
    #[doc(hidden)]
    const CONTEXTS: Option<&'static Contexts<'static>>;
    #[doc(hidden)]
    const FILTERS: Option<&'static StreamFilters<'static>> = None;
    #[doc(hidden)]
    type Lazy: LazyDfa;
    #[doc(hidden)]
    const LAZY: Self::Lazy;
    #[doc(hidden)]
    const TEXT: bool;
    /// Whether a match can start with a character beyond ASCII, and whether it can have one anywhere.
    #[doc(hidden)]
    const BEYOND_ASCII: [bool; 2];
    #[doc(hidden)]
    const GROUPS: &'static [Group];
    #[doc(hidden)]
    const NAMES: Names;
}

/// What a [`Stream`] knows so far.
///
/// ```
/// use tdfa::Progress;
///
/// let mut stream = tdfa::stream!("^ab");
/// assert_eq!(stream.feed("a"), Progress::NeedMore);
/// assert_eq!(stream.feed("x"), Progress::NoMatch);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress<S> {
    /// The answer depends on input that has not come yet.
    NeedMore,
    /// The pattern matches with these [`Spans`], whatever follows.
    Match(S),
    /// The pattern does not match, whatever follows.
    NoMatch,
}

/// The `N` groups of a match in a stream, as offsets from its start.
///
/// ```
/// let tdfa::Progress::Match(spans) = tdfa::stream!("=(.);").feed("x=1;") else { panic!() };
/// assert_eq!((spans.range(), spans.get(1)), (1..4, Some(2..3)));
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Spans<const N: usize> {
    names: Names,
    spans: [[u64; 2]; N],
}

impl<const N: usize> Spans<N> {
    /// Group `index`, if there is one and it took part in the match.
    ///
    /// ```
    /// let tdfa::Progress::Match(spans) = tdfa::stream!("(a)|(b)").feed("b") else { panic!() };
    /// assert_eq!((spans.get(1), spans.get(2)), (None, Some(0..1)));
    /// ```
    #[inline]
    pub fn get(&self, index: usize) -> Option<Range<u64>> {
        span(&self.spans, index)
    }

    /// The group called `name`, if there is one and it took part in the match.
    ///
    /// ```
    /// let tdfa::Progress::Match(spans) = tdfa::stream!("a(?<here>)b").feed("ab") else { panic!() };
    /// assert_eq!(spans.name("here"), Some(1..1));
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<Range<u64>> {
        self.get(number_of(self.names, name)?)
    }

    /// The whole match.
    ///
    /// ```
    /// let tdfa::Progress::Match(spans) = tdfa::stream!("b").feed("ab") else { panic!() };
    /// assert_eq!(spans.range(), 1..2);
    /// ```
    #[inline]
    pub fn range(&self) -> Range<u64> {
        self.get(0).unwrap_or_default()
    }
}

#[inline]
fn span(spans: &[[u64; 2]], index: usize) -> Option<Range<u64>> {
    let [start, end] = *spans.get(index)?;
    (start != u64::MAX).then_some(start..end)
}

impl<const N: usize> Gather for Spans<N> {
    #[inline]
    fn gather(groups: &[Group], names: Names, registers: &[u64]) -> Self {
        let mut spans = [[u64::MAX; 2]; N];
        for (span, group) in spans.iter_mut().zip(groups) {
            let read = group.read(registers);
            if read[0] != u64::MAX {
                *span = read;
            }
        }
        Self { names, spans }
    }

    fn all(&self) -> &[[u64; 2]] {
        &self.spans
    }
}

impl<const N: usize> fmt::Debug for Spans<N> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries((0..N).map(|index| self.get(index))).finish()
    }
}

/// A search that is fed its input in chunks. It has a fixed size and keeps no input.
///
/// It gives the answer that `captures` gives on all the chunks joined, as soon as that is certain.
/// A text stream takes bytes too, so a chunk may end inside a character. Bytes that are not UTF-8
/// are never part of a match, and the search goes on after them.
///
/// ```
/// use tdfa::{Progress, Stream};
///
/// tdfa::stream!(struct Gga = br"\$GPGGA,([0-9.]+),");
///
/// struct Receiver {
///     stream: Stream<Gga>,
/// }
///
/// let mut receiver = Receiver { stream: Stream::new() };
/// assert_eq!(receiver.stream.feed(b"$GPGGA,12"), Progress::NeedMore);
/// let Progress::Match(spans) = receiver.stream.feed(b"35.19,") else { panic!() };
/// assert_eq!(spans.get(1), Some(7..14));
/// ```
pub struct Stream<P: StreamPattern> {
    session: Session,
    memory: P::Memory,
}

impl<P: StreamPattern> Stream<P> {
    /// The pattern's [`LOOK_BEHIND`](StreamPattern::LOOK_BEHIND).
    ///
    /// ```
    /// tdfa::stream!(struct Price = br"(?<=EUR )[0-9]+");
    /// let kept = [0; tdfa::Stream::<Price>::LOOK_BEHIND];
    /// assert_eq!(kept.len(), 4);
    /// ```
    pub const LOOK_BEHIND: usize = P::LOOK_BEHIND;

    /// A stream at its start.
    ///
    /// ```
    /// tdfa::stream!(struct Ring = b"RING");
    /// static CALLS: std::sync::Mutex<tdfa::Stream<Ring>> = std::sync::Mutex::new(tdfa::Stream::new());
    /// assert_eq!(CALLS.lock().unwrap().position(), 0);
    /// ```
    pub const fn new() -> Self {
        Self { session: Session::NEW, memory: P::Memory::NEW }
    }

    /// Reads `chunk`, as far as the answer needs. Once there is an answer, further calls repeat it.
    ///
    /// ```
    /// let mut stream = tdfa::stream!("é!");
    /// assert_eq!(stream.feed([0xC3]), tdfa::Progress::NeedMore);
    /// assert!(matches!(stream.feed([0xA9, b'!']), tdfa::Progress::Match(_)));
    /// ```
    #[inline]
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Progress<P::Spans> {
        if const { P::FILTERS.is_some() } {
            self.feed_filtered(chunk.as_ref());
        } else if P::TEXT {
            self.session.feed::<true>(P::MACHINE, self.memory.lend(), chunk.as_ref());
        } else {
            self.session.feed::<false>(P::MACHINE, self.memory.lend(), chunk.as_ref());
        }
        self.progress()
    }

    /// Ends the input. The answer is never [`Progress::NeedMore`].
    ///
    /// ```
    /// let mut stream = tdfa::stream!("[0-9]+");
    /// assert_eq!(stream.feed("12"), tdfa::Progress::NeedMore);
    /// assert!(matches!(stream.finish(), tdfa::Progress::Match(spans) if spans.range() == (0..2)));
    /// ```
    #[inline]
    pub fn finish(&mut self) -> Progress<P::Spans> {
        self.session.finish(P::MACHINE, self.memory.lend());
        self.progress()
    }

    /// Starts again, with the next byte at offset 0.
    ///
    /// ```
    /// let mut stream = tdfa::stream!("^a");
    /// assert_eq!(stream.feed("b"), tdfa::Progress::NoMatch);
    /// stream.reset();
    /// assert!(matches!(stream.feed("a"), tdfa::Progress::Match(_)));
    /// ```
    #[inline]
    pub fn reset(&mut self) {
        self.session = Session::NEW;
    }

    /// Starts a new search in the same input, with the next byte at `offset`.
    ///
    /// `before` ends with what comes before `offset`, for assertions to look at. The last
    /// [`LOOK_BEHIND`](Self::LOOK_BEHIND) bytes are enough, and without look-behind so is one character. What
    /// lies before them is taken for the start of input. A stream may read past a match to be sure of
    /// it, so to go on after one, restart at its end and feed the input from there again.
    ///
    /// ```
    /// use tdfa::Progress;
    ///
    /// let input = "12 345 ";
    /// let mut stream = tdfa::stream!(r"\b[0-9]+");
    /// let Progress::Match(first) = stream.feed(input) else { panic!() };
    /// let (before, rest) = input.split_at(first.range().end as usize);
    /// stream.restart_at(first.range().end, before);
    /// assert!(matches!(stream.feed(rest), Progress::Match(second) if second.range() == (3..6)));
    /// ```
    #[inline]
    pub fn restart_at(&mut self, offset: u64, before: impl AsRef<[u8]>) {
        let before = before.as_ref();
        let mode = P::CONTEXTS.map_or(0, |contexts| contexts.stream_mode(P::TEXT, before));
        self.session.start(P::MACHINE, self.memory.lend(), mode, offset, before);
    }

    /// The offset after the last byte that was read.
    ///
    /// ```
    /// let mut stream = tdfa::stream!("x");
    /// stream.feed("abc");
    /// assert_eq!(stream.position(), 3);
    /// ```
    pub const fn position(&self) -> u64 {
        self.session.position()
    }

    #[inline(never)]
    fn feed_filtered(&mut self, chunk: &[u8]) {
        let Some(filters) = P::FILTERS else { return };
        if P::TEXT {
            self.session.feed_filtered::<true>(P::MACHINE, self.memory.lend(), chunk, (filters, P::LAZY));
        } else {
            self.session.feed_filtered::<false>(P::MACHINE, self.memory.lend(), chunk, (filters, P::LAZY));
        }
    }

    #[inline]
    fn progress(&mut self) -> Progress<P::Spans> {
        match self.session.answer() {
            None => Progress::NeedMore,
            Some(true) => Progress::Match(P::Spans::gather(P::GROUPS, P::NAMES, self.memory.lend().0)),
            Some(false) => Progress::NoMatch,
        }
    }
}

impl<P: StreamPattern> Default for Stream<P> {
    fn default() -> Self {
        Self::new()
    }
}

impl<P: StreamPattern> Clone for Stream<P> {
    fn clone(&self) -> Self {
        Self { session: self.session, memory: self.memory.clone() }
    }
}

impl<P: StreamPattern> fmt::Debug for Stream<P> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Stream").field("position", &self.position()).finish_non_exhaustive()
    }
}
