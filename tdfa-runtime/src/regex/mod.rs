//! A compiled pattern.
//!
//! It is a few pointers to small generated functions, each of which sets aside the registers that
//! its automaton needs and calls the shared interpreter. That keeps register counts and engines
//! out of the type. The methods are always inlined, so a call on a constant becomes a direct call
//! and the linker drops the automata that nothing uses.

#[cfg(all(target_has_atomic = "32", not(target_os = "none")))]
pub mod large;
#[cfg(feature = "alloc")]
mod locations;

#[cfg(feature = "alloc")]
pub use locations::CaptureLocations;

use crate::{
    captures::{Captures, Match, Outline},
    haystack::{Haystack, clone},
    history::{HistoryError, HistoryStorage, Recorder, record},
    iter::{Capture, CaptureMatches, CaptureNames, Find, Matches, Split, SplitN},
};
use core::fmt;
use tdfa_format::memory::FRAMES;

/// Gives the end of a match.
type End = fn(&[u8], usize) -> Option<usize>;
/// Gives the groups, and the last entry of the history.
type Record<const N: usize, H> = for<'h> fn(&'h H, Recorder) -> Option<(Captures<'h, N, H>, usize)>;

/// The stack for a search that keeps this many words, and this many of 32 bits.
#[doc(hidden)]
pub const fn stack_bytes(words: usize, scratch: usize) -> usize {
    (words + FRAMES) * size_of::<usize>() + scratch * size_of::<u32>()
}

/// What the macro fills in.
#[doc(hidden)]
pub struct Parts<const N: usize, H: ?Sized> {
    pub pattern: &'static str,
    pub outline: &'static Outline,
    pub static_len: Option<usize>,
    pub find: Find,
    /// The end of any match, and of the first to end, where `find` does not serve as well.
    pub any: Option<End>,
    pub shortest: Option<End>,
    /// Tells whether a match starts at an offset. A pattern that starts with `^` needs none.
    pub anchor: Option<fn(&[u8], usize) -> bool>,
    pub captures: Capture<N, H>,
    /// Present if the pattern has repeated groups and records them.
    pub record: Option<Record<N, H>>,
    /// The groups that lie in a repeat.
    pub repeated: &'static [u16],
    pub table_bytes: usize,
    pub stack_bytes: usize,
}

clone!(copy [const N: usize] Parts<N, H>);

impl<const N: usize, H: ?Sized> Parts<N, H> {
    /// `Regex` has no constructor of its own, since rustc would suggest that to whoever writes `Regex::new`.
    pub const fn regex(self) -> Regex<N, H> {
        Regex(self)
    }
}

/// A pattern with any number of groups, as `regex!` compiles it. It has all the methods of [`Regex`].
///
/// ```
/// use tdfa::{AnyRegex, regex};
///
/// static PLURALS: &[(AnyRegex, &str)] = &[(regex!("(ox)$"), "${1}en"), (regex!("(m)(an)$"), "${1}en")];
///
/// let (rule, ending) = PLURALS.iter().find(|(rule, _)| rule.is_match("woman")).unwrap();
/// assert_eq!(rule.replace("woman", *ending), "women");
/// ```
pub type AnyRegex<H = str> = Regex<33, H>;

/// A pattern with `N` groups, group 0 included, as `tdfa!` compiles it. Without `N` it is [`AnyRegex`].
///
/// Any number of threads can share it, and each search takes time linear in the haystack.
///
/// ```
/// use tdfa::{Regex, tdfa};
///
/// static DATE: Regex<4> = tdfa!(r"(?<year>[0-9]{4})-([0-9]{2})-([0-9]{2})");
///
/// let (_, [year, month, day]) = DATE.captures("due 2026-12-21").unwrap().extract();
/// assert_eq!([year, month, day], ["2026", "12", "21"]);
/// ```
pub struct Regex<const N: usize = 33, H: ?Sized = str>(Parts<N, H>);

clone!(copy [const N: usize] Regex<N, H>);

impl<const N: usize, H: Haystack + ?Sized> Regex<N, H> {
    /// Whether the pattern matches anywhere in `haystack`. It stops as soon as a match is certain, unless the pattern is
    /// optimized for size, or is too large for a DFA and has look-around or runs on an embedded system.
    ///
    /// ```
    /// assert!(tdfa::tdfa!("(a|b)*c").is_match("abc"));
    /// ```
    #[inline(always)]
    pub fn is_match(&self, haystack: &H) -> bool {
        self.end(self.0.any, haystack, 0).is_some()
    }

    /// Whether [`find_at`](Self::find_at) finds a match.
    ///
    /// ```
    /// assert!(!tdfa::tdfa!(r"\bchew").is_match_at("eschew", 2));
    /// ```
    #[inline(always)]
    pub fn is_match_at(&self, haystack: &H, start: usize) -> bool {
        self.end(self.0.any, haystack, haystack.boundary(start)).is_some()
    }

    /// The least offset at which any match ends. That may be before the end of the one that
    /// [`find`](Self::find) gives, and is the same under every policy and engine.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("a+").shortest_match("baaaa"), Some(2));
    /// ```
    #[inline(always)]
    pub fn shortest_match(&self, haystack: &H) -> Option<usize> {
        self.end(self.0.shortest, haystack, 0)
    }

    /// The same, of the matches that start at `start` or later, as for [`find_at`](Self::find_at).
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!(r"\b[a-z]+").shortest_match_at("ab cd", 1), Some(4));
    /// ```
    #[inline(always)]
    pub fn shortest_match_at(&self, haystack: &H, start: usize) -> Option<usize> {
        self.end(self.0.shortest, haystack, haystack.boundary(start))
    }

    #[inline(always)]
    fn end(&self, search: Option<End>, haystack: &H, at: usize) -> Option<usize> {
        match search {
            Some(search) => search(haystack.octets(), at),
            None => (self.0.find)(haystack.octets(), at).map(|[_, end]| end),
        }
    }

    /// The leftmost match. It does no work for groups.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("[0-9]+").find("port 8080").unwrap().as_str(), "8080");
    /// ```
    #[inline(always)]
    pub fn find<'h>(&self, haystack: &'h H) -> Option<Match<'h, H>> {
        (self.0.find)(haystack.octets(), 0).map(|span| Match::new(haystack, span))
    }

    /// The leftmost match that starts at `start` or later. Assertions still see what comes before.
    ///
    /// A `start` inside a character moves to the next one, and past the end there is no match.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!(r"\b[a-z]").find_at("ab cd", 1).unwrap().range(), 3..4);
    /// ```
    #[inline(always)]
    pub fn find_at<'h>(&self, haystack: &'h H, start: usize) -> Option<Match<'h, H>> {
        (self.0.find)(haystack.octets(), haystack.boundary(start)).map(|span| Match::new(haystack, span))
    }

    /// The match that starts exactly at `at`. Assertions still see what comes before, as they would not in a slice.
    ///
    /// If there is none, it reads no further than it takes to tell. None starts inside a character or past the end.
    ///
    /// ```
    /// let word = tdfa::tdfa!(r"\b[a-z]+");
    /// assert_eq!(word.find_anchored("ab cd", 3).unwrap().as_str(), "cd");
    /// assert_eq!([word.find_anchored("ab cd", 1), word.find_anchored("ab cd", 2)], [None, None]);
    /// ```
    #[inline(always)]
    pub fn find_anchored<'h>(&self, haystack: &'h H, at: usize) -> Option<Match<'h, H>> {
        if self.may_start(haystack, at) { self.find_at(haystack, at) } else { None }
    }

    /// Whether a search from `at` finds no match that starts later.
    #[inline(always)]
    fn may_start(&self, haystack: &H, at: usize) -> bool {
        let is_offset = at <= haystack.octets().len() && haystack.boundary(at) == at;
        is_offset && self.0.anchor.is_none_or(|matches_at| matches_at(haystack.octets(), at))
    }

    /// Successive matches that do not overlap.
    ///
    /// ```
    /// assert!(tdfa::tdfa!("[0-9]+").find_iter("1, 22").map(|m| m.as_str()).eq(["1", "22"]));
    /// ```
    #[inline(always)]
    pub fn find_iter<'h>(&self, haystack: &'h H) -> Matches<'h, H> {
        Matches::new(self.0.find, haystack)
    }

    /// The groups of the leftmost match.
    ///
    /// ```
    /// assert_eq!(&tdfa::tdfa!("([0-9]+)ms").captures("in 20ms").unwrap()[1], "20");
    /// ```
    #[inline(always)]
    pub fn captures<'h>(&self, haystack: &'h H) -> Option<Captures<'h, N, H>> {
        (self.0.captures)(haystack, 0)
    }

    /// The groups of the match that [`find_at`](Self::find_at) finds.
    ///
    /// ```
    /// assert_eq!(&tdfa::tdfa!("([0-9]+)ms").captures_at("1ms 20ms", 3).unwrap()[1], "20");
    /// ```
    #[inline(always)]
    pub fn captures_at<'h>(&self, haystack: &'h H, start: usize) -> Option<Captures<'h, N, H>> {
        (self.0.captures)(haystack, haystack.boundary(start))
    }

    /// The groups of the match that [`find_anchored`](Self::find_anchored) finds.
    ///
    /// ```
    /// let time = tdfa::tdfa!("([0-9]+)ms");
    /// assert_eq!(&time.captures_anchored("in 20ms", 3).unwrap()[1], "20");
    /// assert!(time.captures_anchored("in 20ms", 2).is_none());
    /// ```
    #[inline(always)]
    pub fn captures_anchored<'h>(&self, haystack: &'h H, at: usize) -> Option<Captures<'h, N, H>> {
        if self.may_start(haystack, at) { self.captures_at(haystack, at) } else { None }
    }

    /// The groups of successive matches that do not overlap.
    ///
    /// ```
    /// let pairs = tdfa::tdfa!("([a-z])=([0-9])").captures_iter("a=1 b=2");
    /// assert!(pairs.map(|caps| caps.extract().1).eq([["a", "1"], ["b", "2"]]));
    /// ```
    #[inline(always)]
    pub fn captures_iter<'h>(&self, haystack: &'h H) -> CaptureMatches<'h, N, H> {
        CaptureMatches::new(self.0.captures, haystack)
    }

    /// As [`captures`](Self::captures), and fills `history` with every iteration of every group.
    ///
    /// # Errors
    ///
    /// If the pattern matches and its spans do not all fit, or it has a repeated group and is not compiled with
    /// `history = true`. The history is then left empty.
    ///
    /// ```
    /// let mut log = tdfa::History::<64>::new();
    /// let list = tdfa::tdfa!(r"^(?:([a-z]+),)*$", history = true);
    /// assert!(list.captures_with_history("a,bc,", &mut log)?.is_some());
    /// assert!(log.spans(1).eq([0..1, 2..4]));
    /// # Ok::<(), tdfa::HistoryError>(())
    /// ```
    #[inline(always)]
    pub fn captures_with_history<'h>(
        &self,
        haystack: &'h H,
        history: &mut impl HistoryStorage,
    ) -> Result<Option<Captures<'h, N, H>>, HistoryError> {
        match self.0.record {
            Some(search) => record(history, self.0.repeated, |log| search(haystack, log)),
            // Without a recording automaton the groups are the history, unless some of them repeat.
            None => {
                let found = self.captures(haystack);
                let complete = found.as_ref().filter(|_| self.0.repeated.is_empty());
                let recorded = record(history, &[], |_| Some((complete?.clone(), usize::MAX)))?;
                if recorded.is_some() == found.is_some() { Ok(recorded) } else { Err(HistoryError::NotRecorded) }
            }
        }
    }

    /// The parts of `haystack` between matches.
    ///
    /// ```
    /// assert!(tdfa::tdfa!(", *").split("a, b,c").eq(["a", "b", "c"]));
    /// ```
    #[inline(always)]
    pub fn split<'h>(&self, haystack: &'h H) -> Split<'h, H> {
        Split::new(self.find_iter(haystack))
    }

    /// At most `limit` parts, of which the last is all the rest.
    ///
    /// ```
    /// assert!(tdfa::tdfa!(", *").splitn("a, b,c", 2).eq(["a", "b,c"]));
    /// ```
    #[inline(always)]
    pub fn splitn<'h>(&self, haystack: &'h H, limit: usize) -> SplitN<'h, H> {
        SplitN::new(self.split(haystack), limit)
    }

    /// The pattern. Bytes that are not ASCII in a byte-string literal appear as `\xNN`.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("a+").as_str(), "a+");
    /// ```
    #[inline(always)]
    pub const fn as_str(&self) -> &'static str {
        self.0.pattern
    }

    /// The name of each group, from group 0.
    ///
    /// ```
    /// assert!(tdfa::tdfa!("(?<a>.)(.)").capture_names().eq([None, Some("a"), None]));
    /// ```
    #[inline(always)]
    pub fn capture_names(&self) -> CaptureNames {
        CaptureNames::new(self.0.outline.names, self.captures_len())
    }

    /// The number of groups, group 0 included.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("(a)(b)").captures_len(), 3);
    /// ```
    #[inline(always)]
    pub const fn captures_len(&self) -> usize {
        self.0.outline.len::<N>()
    }

    /// How many groups take part in a match, if every branch has as many and none can be skipped.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("(a)|(b)").static_captures_len(), Some(2));
    /// assert_eq!(tdfa::tdfa!("(a)?").static_captures_len(), None);
    /// ```
    #[inline(always)]
    pub const fn static_captures_len(&self) -> Option<usize> {
        self.0.static_len
    }

    /// The bytes of all the pattern's tables, but for those that only [`shortest_match`](Self::shortest_match) and
    /// [`find_anchored`](Self::find_anchored) use. A program links only those that its calls use.
    ///
    /// ```
    /// const WORD: tdfa::bytes::Regex<1> = tdfa::tdfa!(b"[a-z]+", optimize = size);
    /// const _: () = assert!(WORD.table_bytes() <= 100);
    /// ```
    #[inline(always)]
    pub const fn table_bytes(&self) -> usize {
        self.0.table_bytes
    }

    /// An upper bound on the stack that a search takes in an optimized build, whatever the haystack: its registers
    /// and result, and an allowance for call frames. An unoptimized build takes far more.
    ///
    /// ```
    /// const WORD: tdfa::bytes::Regex<1> = tdfa::tdfa!(b"[a-z]+", optimize = size);
    /// const _: () = assert!(WORD.stack_bytes() <= 1024);
    /// ```
    #[inline(always)]
    pub const fn stack_bytes(&self) -> usize {
        self.0.stack_bytes
    }
}

impl<const N: usize, H: ?Sized> fmt::Debug for Regex<N, H> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.0.pattern).finish()
    }
}

impl<const N: usize, H: ?Sized> fmt::Display for Regex<N, H> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0.pattern)
    }
}
