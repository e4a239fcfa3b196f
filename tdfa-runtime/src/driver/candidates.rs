//! Takes turns among the filters that pass over input, and says which stretches of it the engine must read.
//!
//! No filter is good on all input. For `\d+;` the search for `;` is the fastest on a log, but in source code it stops
//! on every line. So the filters form a chain, from the fastest to the most selective:
//!
//! ```text
//! prefilter (`;`)  →  fallback prefilter (a digit and `;`)  →  approximate DFA  →  engine
//! ```
//!
//! A pattern may have any of the three. Each rules out what it can, and leaves a *stretch* to the next. That is mostly
//! the few bytes up to its needle, which go straight to the engine. But each pays for its false positives with
//! [`Fuel`], and when that runs out it leaves a stretch of some kilobytes, in which the next filter takes its place.
//!
//! The engine reads from the start of a stretch until it is past the end and no match is under way. The filters go on
//! from there, and none goes back over what the engine has read, so a search stays linear.

use crate::{
    engine::Attempts,
    filter::{
        Filters, Prefilter,
        approximate::{self, ApproximateDfa},
        fuel::Fuel,
        needle::{self, Find, Finder},
        prefilter,
    },
    machine::{Attempt, Outcome, utf8},
};
use tdfa_format::filter::{ENGINE_BYTES, LONGEST_NEEDLE};

/// No match starts between the offset that was asked about and `start`. The engine must try the starts up to `last`.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub start: usize,
    pub last: usize,
}

/// The state of one prefilter in one search.
struct Turn {
    fuel: Fuel,
    /// The offset after the stretch that it has left to the later filters.
    resumes: usize,
}

/// The state of all the filters in one search, or in one chunk of a stream. `CHAIN` is that of a [`Plan`](super::Plan).
pub struct Candidates<'f, const CHAIN: bool> {
    filters: &'f Filters<'f>,
    finder: Finder,
    /// The first needle, if the caller has found that already.
    first: Option<usize>,
    turns: [Turn; 2],
    /// As [`Steps::approximate`](tdfa_format::plan::Steps::approximate).
    head_start: Option<u8>,
    /// Whether the engine has had its head start since the search began, or since a prefilter found its last needle.
    has_started: bool,
    approximate_fuel: Fuel,
}

impl<'f, const CHAIN: bool> Candidates<'f, CHAIN> {
    /// `finder` is that of the first prefilter's needle.
    #[inline(always)]
    pub fn new(filters: &'f Filters<'f>, finder: Finder, head_start: Option<u8>) -> Self {
        let turn = |prefilter: &Option<Prefilter>| Turn {
            fuel: Fuel::new(prefilter.as_ref().map_or(0, |prefilter| prefilter.price)),
            resumes: 0,
        };
        let (turns, approximate_fuel) = ([turn(&filters.prefilter), turn(&filters.fallback)], Fuel::new(ENGINE_BYTES));
        Self { filters, finder, first: None, turns, head_start, has_started: false, approximate_fuel }
    }

    /// Makes an attempt on each stretch from `at` on, until one has the answer. All patterns share this loop.
    #[inline(never)]
    pub(super) fn try_each(
        filters: &'f Filters<'f>,
        finder: Finder,
        head_start: Option<u8>,
        input: &[u8],
        (mut at, first): (usize, Option<usize>),
        registers: &mut [usize],
        attempts: &mut Attempts,
    ) -> Outcome {
        let mut candidates = Self { first, ..Self::new(filters, finder, head_start) };
        while let Some(Stretch { start, last }) = candidates.next::<false>(input, at) {
            match attempts(input, Attempt { at: start, mode: 0, idle_after: last }, registers) {
                Outcome::Idle(idle) => at = idle,
                outcome => return outcome,
            }
            registers.fill(usize::MAX);
        }
        Outcome::NoMatch
    }

    /// The next stretch from `at` on, or none if no match is left. An `OPEN` input may go on, so whatever a later match
    /// could start with is left to the engine.
    #[inline(always)]
    pub fn next<const OPEN: bool>(&mut self, input: &[u8], at: usize) -> Option<Stretch> {
        let (filters, mut stretch) = (self.filters, Stretch { start: at, last: usize::MAX });
        loop {
            if let Some(prefilter) = &filters.prefilter {
                stretch = self.narrow::<OPEN>(0, prefilter, self.finder, input, stretch)?;
            }
            if !CHAIN {
                return Some(stretch);
            }
            if let Some(fallback) =
                filters.fallback.as_ref().filter(|_| approximate::is_long(stretch.start, stretch.last))
            {
                stretch = self.narrow::<OPEN>(1, fallback, needle::ANY_FINDER, input, stretch)?;
            }
            let Stretch { start: at, last } = stretch;
            if !approximate::is_worthwhile(self.head_start, input, at, last) {
                return Some(stretch);
            }
            if let (false, Some(bytes @ 1..)) = (core::mem::replace(&mut self.has_started, true), self.head_start) {
                return Some(Stretch { start: at, last: at + usize::from(bytes) });
            }
            let (start, read) = ApproximateDfa(filters.approximate).scan(input, at, last, OPEN)?;
            let start = if filters.text { utf8::next_boundary(input, start) } else { start };
            if start <= last {
                let pause = self.approximate_fuel.pause(start - at, read.saturating_sub(start));
                return Some(Stretch { start, last: read.saturating_sub(1).max(start).saturating_add(pause) });
            }
            // The approximate DFA has ruled out all of the stretch, so the prefilters go on after it.
            stretch = Stretch { start, last: usize::MAX };
        }
    }

    /// What the prefilter with this `number` leaves of `stretch`. Until it resumes, that is all of it.
    #[inline(always)]
    fn narrow<const OPEN: bool>(
        &mut self,
        number: usize,
        prefilter: &Prefilter,
        find: Finder,
        input: &[u8],
        Stretch { start: mut at, last }: Stretch,
    ) -> Option<Stretch> {
        let turn = &mut self.turns[number];
        if at >= turn.resumes {
            let needle_at = match self.first.take() {
                Some(found) => found,
                None => next_needle::<OPEN>(prefilter, find, input, at, (number > 0).then_some(last))?,
            };
            let start = prefilter::walk_back(prefilter, self.filters.text, input, at, needle_at);
            // A match with this needle may start up to this far after it. In an open input, the end may have cut the
            // needle short.
            let covered = if OPEN { prefilter.needle.reach() } else { usize::from(prefilter.behind) + 1 };
            turn.resumes = needle_at.saturating_add(covered + turn.fuel.pause(start - at, 0)).max(start + 1);
            (at, self.has_started) = (start, false);
        }
        Some(Stretch { start: at, last: last.min(turn.resumes - 1) })
    }
}

/// The offset of the first needle that a match from `at` on could have, or an earlier one. None if there is no needle.
///
/// A fallback looks only as far as the `last` offset of its stretch. If the needle is not there, that offset stands in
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
