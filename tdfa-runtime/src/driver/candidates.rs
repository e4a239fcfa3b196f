//! Takes turns among the filters that pass over input, and says which stretches of it the engine must read.
//!
//! No filter is good on all input. For `\d+;` the search for `;` is the fastest on a log, but in source code it stops
//! on every line. So the filters form a chain, from the fastest to the most selective:
//!
//! ```text
//! prefilter (`;`)  →  fallback prefilter (a digit and `;`)  →  lazy DFA  →  engine
//! ```
//!
//! A pattern may have any of the three. Each rules out what it can, and leaves a *stretch* to the next. That is mostly
//! the few bytes up to its needle, which the lazy DFA dismisses or the engine reads. But each pays for its false
//! positives with [`Fuel`], and when that runs out it leaves a long stretch, in which the next filter takes its place.
//!
//! A fallback that is a literal is as fast as the prefilter, and either may be the rarer: `at \w+\(` has the `at ` that
//! prose is full of, and the `(` that source code is. So such a *peer* need not wait for a long stretch. The two take turns,
//! each going on from where the other has stopped.
//!
//! The engine reads from the start of a stretch until it is past the end and no match is under way. The filters go on
//! from there, and none goes back over what the engine has read, so a search stays linear.

use super::{Glance, LazyDfa, Query, Scan};
use crate::{
    filter::{
        Filters, Prefilter,
        fuel::Fuel,
        needle::{self, Find, Finder},
        prefilter,
    },
    machine::utf8,
};
use tdfa_format::{
    filter::{ENGINE_BYTES, LONGEST_NEEDLE},
    lazy::{LazySearch, Want},
};

/// An engine reads a shorter stretch than this in the time that it takes to start another filter.
const WORTHWHILE: usize = 32;
/// A prefilter that passes over so many bytes for each false positive has no need of its peer.
const FAR: usize = 1024;

/// Whether a stretch is long enough for one more filter.
#[inline(always)]
pub(super) fn is_long(start: usize, last: usize) -> bool {
    last.saturating_sub(start) >= WORTHWHILE
}

/// Whether the symbol at `at` need not be decoded. Where it must, a fast engine is not so fast, and gets no head start.
#[inline(always)]
pub(super) fn is_plain(filters: &Filters, input: &[u8], at: usize) -> bool {
    !filters.text || input.get(at).is_none_or(u8::is_ascii)
}

/// No match starts between the offset that was asked about and `start`. The engine must try the starts up to `last`.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub start: usize,
    pub last: usize,
}

/// What the filters have come to.
#[derive(Clone, Copy)]
pub enum Next {
    Nothing,
    Stretch(Stretch),
    /// As in [`Scan`].
    Match([usize; 2]),
}

/// The state of one prefilter in one search.
struct Turn {
    fuel: Fuel,
    /// The offset after the stretch that it has left to the later filters.
    resumes: usize,
}

/// The state of all the filters in one search, or in one chunk of a stream. Its parameters are those of a
/// [`Plan`](super::Plan).
pub struct Candidates<'f, L, const PREFILTER: bool, const FALLBACK: bool> {
    filters: &'f Filters<'f>,
    finder: Finder,
    /// The first stretch that the prefilters leave, and the result of its scan, if the caller has them.
    first: Option<Stretch>,
    scanned: Option<Scan>,
    turns: [Turn; 2],
    lazy: L,
    search: Option<LazySearch>,
    /// Whether the engine has had its head start since the search began, or since a prefilter found its last needle.
    has_started: bool,
    lazy_fuel: Fuel,
}

impl<'f, L: LazyDfa, const PREFILTER: bool, const FALLBACK: bool> Candidates<'f, L, PREFILTER, FALLBACK> {
    /// `finder` is that of the first prefilter's needle.
    #[inline(always)]
    pub fn new(filters: &'f Filters<'f>, finder: Finder, lazy: L, search: Option<LazySearch>) -> Self {
        let turn = |prefilter: &Option<Prefilter>, exists: bool| Turn {
            fuel: Fuel::new(prefilter.as_ref().filter(|_| exists).map_or(0, |prefilter| prefilter.price)),
            resumes: 0,
        };
        let (turns, lazy_fuel) =
            ([turn(&filters.prefilter, PREFILTER), turn(&filters.fallback, FALLBACK)], Fuel::new(ENGINE_BYTES));
        Self { filters, finder, first: None, scanned: None, turns, lazy, search, has_started: false, lazy_fuel }
    }

    /// Goes on from the first steps of a search.
    #[inline(always)]
    pub(super) fn resuming(mut self, first: Option<Stretch>, scanned: Option<Scan>) -> Self {
        (self.first, self.scanned) = (first, scanned);
        // With no prefilter, a fast engine has had its head start.
        self.has_started = !PREFILTER;
        self
    }

    /// [`next`](Self::next) for a whole input. With a lazy DFA that is large, so its callers share one copy.
    #[inline(always)]
    pub(super) fn next_in_whole(&mut self, input: &[u8], at: usize) -> Next {
        if L::EXISTS { self.next_apart(input, at) } else { self.next::<false>(input, at) }
    }

    #[inline(never)]
    fn next_apart(&mut self, input: &[u8], at: usize) -> Next {
        self.next::<false>(input, at)
    }

    /// What the filters make of the input from `at` on. An `OPEN` input may go on, so whatever a later match could start
    /// with is left to the engine.
    #[inline(always)]
    pub fn next<const OPEN: bool>(&mut self, input: &[u8], mut at: usize) -> Next {
        loop {
            let Some(stretch @ Stretch { start, last }) =
                (if self.first.is_some() { self.first.take() } else { self.prefiltered::<OPEN>(input, at) })
            else {
                return Next::Nothing;
            };
            let Some(LazySearch { want, head_start, .. }) = self.search.filter(|_| L::EXISTS) else {
                return Next::Stretch(stretch);
            };
            let boundary = |at| if self.filters.text { utf8::next_boundary(input, at) } else { at };
            if head_start > 0 && is_plain(self.filters, input, start) {
                // A fast engine takes the last few bytes, and the first few of a long stretch.
                if !is_long(start, input.len()) && last >= input.len().saturating_sub(1) {
                    return Next::Stretch(stretch);
                }
                if is_long(start, last) && !core::mem::replace(&mut self.has_started, true) {
                    return Next::Stretch(Stretch { start, last: start + usize::from(head_start) });
                }
            }
            let scan = || self.lazy.scan(input, start, last, Query { want, tries: false, is_open: OPEN });
            match self.scanned.take().unwrap_or_else(scan) {
                Scan::Nothing => return Next::Nothing,
                Scan::Idle(idle) => at = boundary(idle),
                Scan::Match(span) => return Next::Match(span),
                Scan::Start(start) | Scan::Promising(start) => {
                    return Next::Stretch(Stretch { start, last: usize::MAX });
                }
                Scan::Stretch { start: from, read } => {
                    let (from, pauses) = (boundary(from), head_start > 0 && want == Want::Candidate);
                    let pause = if pauses { self.lazy_fuel.pause(from - start, read.saturating_sub(from)) } else { 0 };
                    let last = read.saturating_sub(1).max(from).saturating_add(pause);
                    return Next::Stretch(Stretch { start: from, last });
                }
            }
        }
    }

    /// The next stretch from `at` on that the prefilters leave.
    #[inline(always)]
    fn prefiltered<const OPEN: bool>(&mut self, input: &[u8], at: usize) -> Option<Stretch> {
        let (filters, all) = (self.filters, Stretch { start: at, last: usize::MAX });
        let Some(prefilter) = filters.prefilter.as_ref().filter(|_| PREFILTER) else { return Some(all) };
        let fallback = filters.fallback.as_ref().filter(|_| FALLBACK);
        let peer = fallback.filter(|_| filters.has_peer());
        let peer_resumes = peer.map_or(usize::MAX, |_| self.turns[1].resumes);
        let stretch = self.narrow::<OPEN>(0, (prefilter, self.finder), input, all, peer_resumes)?;
        let Stretch { start, last } = stretch;
        match (peer, fallback) {
            (Some(_), _) if start - at >= FAR && !is_long(start, last) => Some(stretch),
            (Some(peer), _) => {
                let left = self.narrow::<OPEN>(1, (peer, needle::ANY_FINDER), input, Stretch { start, ..all }, 0)?;
                Some(Stretch { last: left.last.min(last).max(left.start), ..left })
            }
            (_, Some(fallback)) if is_long(start, last) => {
                self.narrow::<OPEN>(1, (fallback, needle::ANY_FINDER), input, stretch, usize::MAX)
            }
            _ => Some(stretch),
        }
    }

    /// What the prefilter with this `number` leaves of `stretch`. Until it resumes, that is all of it. It dismisses its
    /// own false positives, but from the offset `yields` on, it returns them so that its peer gets a turn.
    #[inline(always)]
    fn narrow<const OPEN: bool>(
        &mut self,
        number: usize,
        (prefilter, find): (&Prefilter, Finder),
        input: &[u8],
        Stretch { start: mut at, last }: Stretch,
        yields: usize,
    ) -> Option<Stretch> {
        let turn = &mut self.turns[number];
        // A match may start up to this far after its needle. In an open input, the end may have cut the needle short.
        let covered = if OPEN { prefilter.needle.reach() } else { usize::from(prefilter.behind) + 1 };
        let (text, dismisses) = (self.filters.text, L::EXISTS && self.search.is_some());
        while at >= turn.resumes {
            let needle_at = next_needle::<OPEN>(prefilter, find, input, at, (number > 0).then_some(last))?;
            let start = prefilter::walk_back(prefilter, text, input, at, needle_at);
            let (end, pause) =
                (needle_at.wrapping_add(covered), turn.fuel.pause(start - at, needle_at.saturating_sub(start)));
            if dismisses
                && pause == 0
                && end <= last
                && (!FALLBACK || start < yields || (number == 0 && start - at >= FAR))
                && let Glance::Idle(idle) = self.lazy.glance::<false>(input, start, end)
            {
                // This may lie inside a character, but the next walk back ends between two.
                at = idle;
                continue;
            }
            (at, turn.resumes, self.has_started) = (start, end.saturating_add(pause).max(start + 1), false);
        }
        Some(Stretch { start: at, last: last.min(turn.resumes - 1) })
    }
}

/// The offset of the first needle that a match from `at` on could have, or an earlier one. None if there is no needle.
///
/// A fallback looks only as far as the `last` offset of its stretch, unless it is a peer. If the needle is not there, that offset stands in
/// for it, since no later needle lets a match start any earlier. So does the place at which the end of an `OPEN` input
/// may have cut one short.
#[inline(always)]
fn next_needle<const OPEN: bool>(
    prefilter: &Prefilter,
    find: Finder,
    input: &[u8],
    at: usize,
    last: Option<usize>,
) -> Option<usize> {
    // A match at offset 0 has no line break before it to be found by.
    if prefilter.lines && at == 0 {
        return Some(0);
    }
    let (searched, stand_in) = match last.and_then(|last| input.get(..last.saturating_add(LONGEST_NEEDLE))) {
        Some(stretch) => (stretch, last),
        None => (input, OPEN.then(|| needle::first_cut(&prefilter.needle, input))),
    };
    find(&prefilter.needle, searched, at.saturating_sub(prefilter.behind.into())).into_iter().chain(stand_in).min()
}
