//! Runs the plan that the compiler has made for a search. Start here to see how a pattern is matched.
//!
//! Patterns, derived types, lexers, the members of a set and the interpreter all call [`Plan::search`]. It takes the
//! [filters](crate::filter) that the plan names, in a fixed order, and gives the input that they leave to an
//! [engine](crate::engine). It chooses nothing: `tdfa explain` shows what the compiler chose, and why. A stream has no
//! whole input, so it takes only the filters of [`Candidates`], for each chunk.
//!
//! This is `captures` with `(\w+)@(\w+)` on `mail to ann@host now`:
//!
//! 1. The length bounds see that there are at least the 3 bytes of the shortest match.
//! 2. There is no reverse search, since the pattern does not end with `$`.
//! 3. The prefilter finds its needle, the `@`, at offset 11. On a line without one, the search would end here.
//! 4. The driver walks back from there over all that could be the `\w+` before the needle, to offset 8.
//! 5. The engine, a tagged DFA in [dense](crate::engine::dense) tables, reads on from offset 8. It stores the offsets 8 and 11
//!    in registers, and at the space after `host` it accepts.
//!
//! The expansion then reads each group out of the registers. Had the input been `ann@ host`, the DFA would have come to
//! a state in which no match is under way. It reports that as [`Outcome::Idle`], and the prefilter looks for the next
//! `@`. From then on the [lazy DFA](crate::lazy) takes a first look at each, since it is rid of a false positive sooner.
//!
//! Before a slow engine, and for `is_match`, the lazy DFA goes first. The engine then runs only for the groups of a match.
//!
//! With no filter, the driver calls [`Engine::run`] once. With one, the engine lends it a function for each attempt:
//!
//! ```text
//! Plan::search → Engine::with_attempts → attempts::try_each → that function: here Dense::enter → hot::hurry
//! ```
//!
//! `tdfa-codegen/tests/snapshots/search.txt` in the repository has the expansion of this pattern.

mod attempts;
mod candidates;
mod first;
mod lazy;

pub use candidates::{Candidates, Next, Stretch};
pub use lazy::{Glance, LazyDfa, Query, Scan};

use crate::{
    engine::{Drive, Engine},
    filter::{
        Filters, exact,
        needle::{ANY_FINDER, Finder, finder},
        prefilter, reverse,
    },
    machine::{
        Attempt, Outcome,
        alphabet::Alphabet,
        barrier::unset,
        registers::{self, Group},
    },
};
use attempts::{ask_first, try_each};
use candidates::{is_long, is_plain};
use first::{GLANCED, glance_at_all, glance_at_needles};
use tdfa_format::{
    bounds::Bounds,
    lazy::{LazySearch, Want},
    plan::{Steps, Unfiltered},
};

/// No more input than this is taken for one line.
const LINE: usize = 512;

#[inline(always)]
fn is_line(input: &[u8], at: usize) -> bool {
    input.len().wrapping_sub(at) <= LINE
}

/// One search of a pattern. In an expansion it is a constant, so the optimizer removes the steps that it lacks.
///
/// Three facts are part of its type, so that a program never links the larger steps without need: whether it has a
/// `PREFILTER`, whether it has a `FALLBACK` for that, and its lazy DFA `L`, which may be `()`.
#[derive(Clone, Copy)]
pub struct Plan<'t, E, L, const PREFILTER: bool, const FALLBACK: bool> {
    pub bounds: Option<Bounds>,
    pub steps: Steps,
    pub filters: &'t Filters<'t>,
    /// That of the prefilter's needle.
    pub finder: Finder,
    /// Present if an exact match must look up the classes of characters.
    pub alphabet: Option<&'t Alphabet<'t>>,
    pub lazy: L,
    pub engine: E,
}

/// The plan with these parts, as an expansion writes it.
#[inline(always)]
pub const fn planned<'t, const PREFILTER: bool, const FALLBACK: bool, E, L>(
    filters: &'t Filters<'t>,
    bounds: Option<Bounds>,
    steps: Steps,
    lazy: L,
    engine: E,
) -> Plan<'t, E, L, PREFILTER, FALLBACK> {
    Plan { bounds, steps, filters, finder: finder(filters), alphabet: None, lazy, engine }
}

/// What the first steps of a search have found, before anything is set up for an engine.
#[derive(Clone, Copy)]
pub enum Screened {
    /// A filter knows the match.
    Match([usize; 2]),
    Open(Open),
}

/// Where the rest of a search starts, and what the filters have found from there.
#[derive(Clone, Copy)]
pub struct Open {
    at: usize,
    /// The first needle of the prefilter, if it has been sought.
    needle: Option<usize>,
    scanned: Option<Scan>,
}

// A debug build folds nothing, so there a copy of these for each pattern would only slow the build.
impl<E: Engine + Copy, L: LazyDfa, const PREFILTER: bool, const FALLBACK: bool> Plan<'_, E, L, PREFILTER, FALLBACK> {
    /// The rule of the leftmost match that starts at `at` or later, in a lexer's `mode`. The `registers` must be unset,
    /// and hold the groups after a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn search(self, input: &[u8], at: usize, mode: usize, registers: &mut [usize]) -> Option<usize> {
        self.finish(input, &self.screen(input, at)?, mode, registers)
    }

    /// The bounds of that match, which an engine with so many `REGISTERS` leaves in `whole`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn bounds<const REGISTERS: usize>(self, input: &[u8], at: usize, whole: Group) -> Option<[usize; 2]> {
        match self.screen(input, at)? {
            Screened::Match(span) => Some(span),
            open => {
                let registers = &mut [unset(); REGISTERS];
                self.finish(input, &open, 0, registers).map(|_| whole.read_present(registers))
            }
        }
    }

    /// Where the match ends that the search stops at. The engine has so many `REGISTERS`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn end<const REGISTERS: usize>(self, input: &[u8], at: usize) -> Option<usize> {
        match self.screen(input, at)? {
            Screened::Match([_, end]) => Some(end),
            open => {
                let registers = &mut [usize::MAX; REGISTERS];
                self.finish(input, &open, 0, registers).map(|_| registers::get(registers, registers::END))
            }
        }
    }

    /// The steps that need no registers. They settle most lines that have no match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn screen(self, input: &[u8], mut at: usize) -> Option<Screened> {
        let Self { bounds, steps, filters, finder, alphabet, lazy, .. } = self;

        if let Some(bounds) = bounds {
            at = bounds.first_start(input, at)?;
        }

        if let Some(search) = steps.reverse.filter(|_| L::EXISTS) {
            if PREFILTER
                && search.needle_first
                && reverse::is_record(input, at)
                && let Some(prefilter) = &filters.prefilter
            {
                prefilter::first_needle(prefilter, finder, input, at)?;
            }
            let is_exact;
            (at, is_exact) = reverse::first_start(lazy, search, input, at)?;
            if is_exact && steps.answer.is_some() {
                return Some(Screened::Match([at, input.len()]));
            }
        }

        let mut open = Open { at, needle: None, scanned: None };
        let is_filtered = match steps.unfiltered.filter(|_| is_line(input, at)) {
            None => PREFILTER,
            Some(Unfiltered::Always) => false,
            Some(Unfiltered::InRun) => PREFILTER && !prefilter::starts_run(filters, input, at),
        };
        if is_filtered && let Some(prefilter) = &filters.prefilter {
            if let (Some(exact), Some(_)) = (&filters.exact, steps.answer) {
                let any = matches!(steps.lazy, Some(LazySearch { want: Want::FirstEnd, .. }));
                match exact::search(exact, (prefilter, finder), alphabet, (filters.text, any), input, at)? {
                    exact::Verdict::Match(span) => return Some(Screened::Match(span)),
                    exact::Verdict::Needle(needle_at) => open.needle = Some(needle_at),
                }
            } else {
                open.needle = Some(prefilter::first_needle(prefilter, finder, input, at)?);
            }
        }
        // This is the late needle of an anchored pattern.
        if FALLBACK
            && !PREFILTER
            && let Some(late) = filters.fallback.as_ref().filter(|_| is_line(input, at))
        {
            prefilter::first_needle(late, ANY_FINDER, input, at)?;
        }
        if L::EXISTS && matches!(steps.lazy, Some(LazySearch { glances: true, .. })) && is_line(input, at) {
            // There are no zones for an anchored pattern, however long its line is.
            let is_brief = input.len().wrapping_sub(at) <= GLANCED || bounds.is_some_and(|bounds| bounds.anchored);
            let glance = match (is_filtered, is_brief) {
                (true, _) => glance_at_needles::<FALLBACK>((filters, finder), lazy, input, &mut open),
                (false, true) => glance_at_all(lazy, input, at),
                (false, false) => Glance::Unknown,
            };
            match glance {
                Glance::Nothing => return None,
                Glance::End(end) => return Some(Screened::Match([at, end])),
                Glance::Idle(_) | Glance::Unknown => {}
            }
        }
        if !is_filtered && let Some(LazySearch { want, head_start: 0, tries, .. }) = steps.lazy.filter(|_| L::EXISTS) {
            match lazy.scan(input, at, usize::MAX, Query { want, tries, is_open: false }) {
                Scan::Nothing => return None,
                Scan::Match(span) => return Some(Screened::Match(span)),
                scan => open.scanned = Some(scan),
            }
        }
        Some(Screened::Open(open))
    }

    /// The rest of a [`search`](Self::search).
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn finish(self, input: &[u8], screened: &Screened, mode: usize, registers: &mut [usize]) -> Option<usize> {
        let Self { steps, filters, finder, lazy, engine, .. } = self;
        let open = match screened {
            &Screened::Match(span) => return Outcome::found(steps.answer?, registers, span).rule(),
            Screened::Open(open) => open,
        };
        let (prefilters, lazy) = ((filters, finder), (lazy, steps.lazy.filter(|_| L::EXISTS), steps.answer));
        if let Some(LazySearch { head_start: 0, .. }) = lazy.1 {
            let engine = &mut move |drive: &mut Drive| engine.with_attempts(input, drive);
            return ask_first::<L, PREFILTER, FALLBACK>(prefilters, lazy, input, open, registers, engine).rule();
        }
        let mut at = open.at;
        if !PREFILTER || (steps.unfiltered.is_some() && open.needle.is_none()) {
            // The engine starts alone, and hands over to the lazy DFA when it is idle after its head start. It keeps a
            // short line, unless that ends with characters which it would have to decode.
            let head_start = lazy.1.map(|search| search.head_start);
            if head_start.is_none() || is_plain(filters, input, at) {
                let hands_over = is_long(at, input.len()) || !is_plain(filters, input, input.len().wrapping_sub(2));
                let idle_after = head_start.filter(|_| hands_over).map_or(usize::MAX, |bytes| at + usize::from(bytes));
                match engine.run(input, Attempt { idle_after, ..Attempt::new(at, mode) }, registers) {
                    Outcome::Idle(idle) if lazy.1.is_some() => at = idle,
                    outcome => return outcome.rule(),
                }
                registers.fill(usize::MAX);
            }
        }
        let outcome = engine.with_attempts(
            input,
            #[inline(always)]
            |attempts| {
                try_each::<L, PREFILTER, FALLBACK>(prefilters, lazy, input, (at, open.needle), registers, attempts)
            },
        );
        outcome.rule()
    }
}

/// A search whose type is known only at run time, as those of a set's patterns are. They share one copy of the driver
/// for each kind of engine, since a copy for each of thousands of patterns would take minutes to compile.
pub trait Search: Sync + core::panic::RefUnwindSafe {
    /// Whether there is a match. Otherwise as [`Plan::search`].
    fn matches(&self, input: &[u8], at: usize, registers: &mut [usize]) -> bool;
}

impl<E: Engine + Copy, L: LazyDfa, const PREFILTER: bool, const FALLBACK: bool> Search
    for Plan<'_, E, L, PREFILTER, FALLBACK>
where
    Self: Sync + core::panic::RefUnwindSafe,
{
    fn matches(&self, input: &[u8], at: usize, registers: &mut [usize]) -> bool {
        self.search(input, at, 0, registers).is_some()
    }
}

/// An engine stands for a plan with no steps, so that a set without filters links none.
impl<E: Engine + Sync + core::panic::RefUnwindSafe> Search for E {
    fn matches(&self, input: &[u8], at: usize, registers: &mut [usize]) -> bool {
        self.run(input, Attempt::new(at, 0), registers).rule().is_some()
    }
}
