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
//! 4. [`Candidates`] walks back from there over all that could be the `\w+` before the needle, to offset 8.
//! 5. The engine, a tagged DFA in [dense](crate::engine::dense) tables, reads on from offset 8. It stores the offsets 8 and 11
//!    in registers, and at the space after `host` it accepts.
//!
//! The expansion then reads each group out of the registers. Had the input been `ann@ host`, the DFA would have come to
//! a state in which no match is under way. It reports that as [`Outcome::Idle`], and the prefilter looks for the next
//! `@`.
//!
//! With no filter, the driver calls [`Engine::run`] once. With one, the engine lends it a function for each attempt:
//!
//! ```text
//! Plan::search → Engine::with_attempts → Candidates::try_each → that function: here Dense::enter → hot::hurry
//! ```
//!
//! `tdfa-codegen/tests/snapshots/search.txt` in the repository has the expansion of this pattern.

mod candidates;

pub use candidates::{Candidates, Stretch};

use crate::{
    engine::Engine,
    filter::{Filters, approximate, exact, needle::Finder, reverse},
    machine::{Attempt, Outcome, alphabet::Alphabet},
};
use tdfa_format::plan::Steps;

/// One search of a pattern. In an expansion it is a constant, so the optimizer removes the steps that it lacks.
///
/// Two facts are part of its type, so that a program never links the larger steps without need. Without `PREFILTER` it
/// has no prefilter. Without `CHAIN` it has no fallback prefilter and does not use the approximate DFA.
#[derive(Clone, Copy)]
pub struct Plan<'t, E, const PREFILTER: bool, const CHAIN: bool> {
    pub steps: Steps,
    pub filters: &'t Filters<'t>,
    /// That of the prefilter's needle.
    pub finder: Finder,
    /// Present if an exact match must look up the classes of characters.
    pub alphabet: Option<&'t Alphabet<'t>>,
    pub engine: E,
}

impl<E: Engine, const PREFILTER: bool, const CHAIN: bool> Plan<'_, E, PREFILTER, CHAIN> {
    /// The rule of the leftmost match that starts at `at` or later, in a lexer's `mode`. The `registers` must be unset,
    /// and hold the groups after a match.
    // A debug build folds nothing, so there a copy for each pattern would only slow the build.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn search(&self, input: &[u8], mut at: usize, mode: usize, registers: &mut [usize]) -> Option<usize> {
        let Self { steps, filters, finder, alphabet, ref engine } = *self;

        if let Some(bounds) = steps.bounds {
            at = bounds.first_start(input, at)?;
        }

        if let Some(search) = steps.reverse {
            let is_exact;
            (at, is_exact) = reverse::first_start(filters.reverse, search, input, at)?;
            if let (true, Some(answer)) = (is_exact, steps.answer) {
                return Outcome::found(answer, registers, [at, input.len()]).rule();
            }
        }

        // Most lines have no needle, so the first one is sought before anything is set up for an engine.
        let mut first = None;
        if PREFILTER && let Some(prefilter) = &filters.prefilter {
            if let (Some(exact), Some(answer)) = (&filters.exact, steps.answer) {
                match exact::search(exact, (prefilter, finder), alphabet, filters.text, input, at)? {
                    exact::Verdict::Match(span) => return Outcome::found(answer, registers, span).rule(),
                    exact::Verdict::Needle(needle_at) => first = Some(needle_at),
                }
            } else if !(prefilter.lines && at == 0) {
                first = Some(finder(&prefilter.needle, input, at.saturating_sub(prefilter.behind.into()))?);
            }
        } else if !(CHAIN && approximate::is_worthwhile(steps.approximate, input, at, usize::MAX)) {
            return engine.run(input, Attempt::new(at, mode), registers).rule();
        }

        let outcome = engine.with_attempts(
            input,
            #[inline(always)]
            |attempts| {
                Candidates::<CHAIN>::try_each(
                    filters,
                    finder,
                    steps.approximate,
                    input,
                    (at, first),
                    registers,
                    attempts,
                )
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

impl<E: Engine + Sync + core::panic::RefUnwindSafe, const PREFILTER: bool, const CHAIN: bool> Search
    for Plan<'_, E, PREFILTER, CHAIN>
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
