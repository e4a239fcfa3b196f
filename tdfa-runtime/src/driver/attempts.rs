//! Gives the engine what the filters leave. All patterns share these loops.
//!
//! The [`first`] needle is dealt with directly, and the [`Candidates`] are set up only if there is another.

use super::{
    Candidates, LazyDfa, Next, Open, Query, Scan, Stretch,
    candidates::is_long,
    first::{self, Reader},
};
use crate::{
    engine::{Attempts, Drive},
    filter::{Filters, needle::Finder},
    machine::{
        Attempt, Outcome,
        barrier::{opaque, unset},
        registers::Group,
    },
    target::BARE_METAL,
};
use tdfa_format::lazy::LazySearch;

/// The lazy DFA reads so many bytes in the time that it takes to stop for the next needle and start again.
const SHORT: usize = 48;

/// Makes an attempt on each stretch that the filters leave.
#[inline(never)]
pub(super) fn try_each<L: LazyDfa, const PREFILTER: bool, const FALLBACK: bool>(
    (filters, finder): (&Filters, Finder),
    (lazy, search, answer): (L, Option<LazySearch>, Option<Group>),
    input: &[u8],
    (mut at, needle): (usize, Option<usize>),
    registers: &mut [usize],
    attempts: &mut Attempts,
) -> Outcome {
    let mut first = None;
    if PREFILTER && let Some(needle) = needle {
        let Some(stretch) = first::stretch::<FALLBACK>(filters, input, (at, needle), Reader::Engine, false) else {
            return Outcome::NoMatch;
        };
        first = Some(stretch);
    }
    // Bare metal saves the flash for this second call of the engine.
    if !BARE_METAL
        && let Some(Stretch { start, last }) = first.take_if(|first| !(L::EXISTS && is_long(first.start, first.last)))
    {
        match attempts(input, Attempt { idle_after: last, ..Attempt::new(start, 0) }, registers) {
            Outcome::Idle(idle) => at = idle,
            outcome => return outcome,
        }
        let Some(stretch) = second_stretch::<FALLBACK>(filters, finder, input, at) else { return Outcome::NoMatch };
        first = Some(stretch);
        clear(registers);
    }
    let mut candidates = Candidates::<L, PREFILTER, FALLBACK>::new(filters, finder, lazy, search).resuming(first, None);
    go_on(&mut candidates, input, at, None, registers, attempts, answer.filter(|_| L::EXISTS))
}

/// The same where the lazy DFA goes first. The `engine` is not even set up unless that leaves it something to do.
#[inline(never)]
pub(super) fn ask_first<L: LazyDfa, const PREFILTER: bool, const FALLBACK: bool>(
    (filters, finder): (&Filters, Finder),
    (lazy, search, answer): (L, Option<LazySearch>, Option<Group>),
    input: &[u8],
    open: &Open,
    registers: &mut [usize],
    engine: &mut dyn FnMut(&mut Drive) -> Outcome,
) -> Outcome {
    let Some(LazySearch { want, tries, .. }) = search else { return Outcome::NoMatch };
    let (mut at, mut first) = (open.at, None);
    let mut scanned;
    if PREFILTER && let Some(needle) = open.needle {
        let Some(stretch) = first::stretch::<FALLBACK>(filters, input, (at, needle), Reader::Lazy, false) else {
            return Outcome::NoMatch;
        };
        // The rest of a short line is read sooner than it is searched for more needles.
        let last = if input.len().saturating_sub(stretch.last) < SHORT { usize::MAX } else { stretch.last };
        scanned = Some(lazy.scan(input, stretch.start, last, Query { want, tries, is_open: false }));
        first = Some(stretch);
    } else {
        scanned = open.scanned;
    }
    match (scanned, answer) {
        (Some(Scan::Nothing), _) => return Outcome::NoMatch,
        (Some(Scan::Match(span)), Some(answer)) => return Outcome::found(answer, registers, span),
        (Some(Scan::Idle(idle)), _) if first.is_some() => {
            let Some(stretch) = second_stretch::<FALLBACK>(filters, finder, input, idle) else {
                return Outcome::NoMatch;
            };
            (at, scanned, first) = (stretch.start, None, Some(stretch));
        }
        (Some(Scan::Promising(start)), _) => {
            // A search makes only this one tentative attempt, since each may read all the rest.
            let attempt = Attempt { at: start, mode: 0, idle_after: start, is_tentative: true };
            let outcome = engine(&mut |attempts| attempts(input, attempt, registers));
            let Outcome::Idle(idle) = outcome else { return outcome };
            registers.fill(usize::MAX);
            (at, scanned, first) = (idle, None, None);
        }
        _ => {}
    }
    let mut candidates =
        Candidates::<L, PREFILTER, FALLBACK>::new(filters, finder, lazy, search).resuming(first, scanned);
    match (candidates.next_in_whole(input, at), answer) {
        (Next::Stretch(stretch), _) => {
            engine(&mut |attempts| go_on(&mut candidates, input, at, Some(stretch), registers, attempts, answer))
        }
        (Next::Match(span), Some(answer)) => Outcome::found(answer, registers, span),
        _ => Outcome::NoMatch,
    }
}

/// Makes an attempt on each stretch from `at` on, of which the `first` may be known, until one has the answer. The
/// lazy DFA may give that too, for which `answer` is as in [`Steps`](tdfa_format::plan::Steps).
#[inline(always)]
fn go_on<L: LazyDfa, const PREFILTER: bool, const FALLBACK: bool>(
    candidates: &mut Candidates<L, PREFILTER, FALLBACK>,
    input: &[u8],
    mut at: usize,
    mut first: Option<Stretch>,
    registers: &mut [usize],
    attempts: &mut Attempts,
    answer: Option<Group>,
) -> Outcome {
    loop {
        let next =
            if let Some(stretch) = first.take() { Next::Stretch(stretch) } else { candidates.next_in_whole(input, at) };
        let Stretch { start, last } = match (next, answer) {
            (Next::Stretch(stretch), _) => stretch,
            (Next::Match(span), Some(answer)) => return Outcome::found(answer, registers, span),
            _ => return Outcome::NoMatch,
        };
        match attempts(input, Attempt { idle_after: last, ..Attempt::new(start, 0) }, registers) {
            Outcome::Idle(idle) => at = idle,
            outcome => return outcome,
        }
        clear(registers);
    }
}

/// The stretch of the next needle, after a first one that has left the search `idle`.
#[inline(always)]
fn second_stretch<const FALLBACK: bool>(
    filters: &Filters,
    finder: Finder,
    input: &[u8],
    idle: usize,
) -> Option<Stretch> {
    first::stretch::<FALLBACK>(filters, input, first::next_needle(filters, finder, input, idle)?, Reader::Engine, true)
}

/// Unsets the few `registers` that most patterns have sooner than a call to `memset` would.
#[inline(always)]
fn clear(registers: &mut [usize]) {
    registers.iter_mut().for_each(|register| *register = opaque(unset()));
}
