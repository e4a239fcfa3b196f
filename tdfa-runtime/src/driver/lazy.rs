//! What the driver asks of a [lazy DFA](crate::lazy). It is a trait, so that a pattern without one links none, and a
//! target without one compiles none.

use tdfa_format::lazy::Want;

#[derive(Clone, Copy)]
pub struct Query {
    pub want: Want,
    /// Whether it may stop at a start that is [promising](Scan::Promising).
    pub tries: bool,
    /// Whether the input may go on.
    pub is_open: bool,
}

/// What a scan has found. No match starts before the first offset that it names, which may lie inside a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scan {
    Nothing,
    Idle(usize),
    /// The answer. For [`Want::FirstEnd`], only the end counts.
    Match([usize; 2]),
    /// The leftmost match starts here.
    Start(usize),
    /// A match seems to be under way from here, which a fast engine would read sooner than both would.
    Promising(usize),
    /// The engine must decide on the starts before `read`.
    Stretch {
        start: usize,
        read: usize,
    },
}

/// What a [glance](LazyDfa::glance) has shown.
#[derive(Clone, Copy)]
pub enum Glance {
    Unknown,
    Nothing,
    /// No match starts before this offset, which may lie inside a character.
    Idle(usize),
    /// The first match to end does so here.
    End(usize),
}

pub trait LazyDfa: Copy {
    const EXISTS: bool = false;

    /// Reads forwards from `at`. It may stop where it is idle past the offset `idle_after`.
    #[inline(always)]
    fn scan(self, _input: &[u8], at: usize, _idle_after: usize, _query: Query) -> Scan {
        Scan::Stretch { start: at, read: usize::MAX }
    }

    /// Reads from `at` by the cells that are there already, and may stop where it is idle from the offset `end` on. This is
    /// the cheapest way to tell whether a `LINE` has a match. Of other input it reads only a few bytes, to be rid of a
    /// prefilter's false positive.
    #[inline(always)]
    fn glance<const LINE: bool>(self, _input: &[u8], _at: usize, _end: usize) -> Glance {
        Glance::Unknown
    }

    /// The first offset from `floor` on at which a match starts that ends with the input, or with `any` the last. Also
    /// whether one could start before `floor`. It gives nothing if it cannot tell.
    #[inline(always)]
    fn read_backwards(self, _input: &[u8], _floor: usize, _any: bool) -> Option<(Option<usize>, bool)> {
        None
    }
}

impl LazyDfa for () {}
