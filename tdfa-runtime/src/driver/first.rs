//! Deals with the first needles of a search directly.
//!
//! Most searches are of one line, which has a needle or two. Setting up the [`Candidates`](super::Candidates), which keep
//! each filter's fuel, would take as long as all the rest.

use super::{Glance, LazyDfa, Open, Stretch, is_line};
use crate::{
    filter::{
        Filters,
        needle::{self, Finder},
        prefilter,
    },
    machine::utf8,
};
use tdfa_format::filter::PART_BYTES;

/// The lazy DFA reads so many bytes in the time that it takes to walk back from a needle, and so many more for each part
/// of the prefix.
const NEAR: [usize; 2] = [12, 6];
/// It reads a longer stretch than this sooner in zones than in a glance.
pub(super) const GLANCED: usize = 120;
/// The most needles of a line that get a glance.
const GLANCES: usize = 3;

/// Who is to read a stretch first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    Engine,
    Lazy,
}

/// The stretch that is left from `at` on by a `needle` of the prefilter.
///
/// A line is too short to learn from false positives. So if the prefilter is weak, or `has_failed` on this line, the
/// fallback's needle is sought at once, and nothing is left without it.
#[inline(always)]
pub(super) fn stretch<const FALLBACK: bool>(
    filters: &Filters,
    input: &[u8],
    (mut at, mut needle): (usize, usize),
    reader: Reader,
    has_failed: bool,
) -> Option<Stretch> {
    let mut prefilter = filters.prefilter.as_ref()?;
    if FALLBACK
        && (prefilter.is_weak || has_failed)
        && is_line(input, at)
        && let Some(fallback) = &filters.fallback
    {
        if prefilter.prefix.is_empty() {
            at = prefilter::walk_back(prefilter, filters.text, input, at, needle);
        }
        let second = prefilter::first_needle(fallback, needle::ANY_FINDER, input, at)?;
        if second >= needle {
            (prefilter, needle) = (fallback, second);
        }
    }
    let is_near = reader == Reader::Lazy
        && !prefilter.prefix.is_empty()
        && needle.wrapping_sub(at) < NEAR[0] + prefilter.prefix.len() / (PART_BYTES / NEAR[1]);
    let start = if is_near { at } else { prefilter::walk_back(prefilter, filters.text, input, at, needle) };
    Some(Stretch { start, last: needle.saturating_add(prefilter.behind.into()).max(start) })
}

/// Where the search goes on after a false positive that has left it `idle`, and the next needle from there.
#[inline(always)]
pub(super) fn next_needle(filters: &Filters, finder: Finder, input: &[u8], idle: usize) -> Option<(usize, usize)> {
    let at = if filters.text { utf8::next_boundary(input, idle) } else { idle };
    Some((at, prefilter::first_needle(filters.prefilter.as_ref()?, finder, input, at)?))
}

/// Whether a line has a match, by a glance from each of its first needles. If that does not tell, `open` has moved past
/// the false positives.
#[inline(never)]
pub(super) fn glance_at_needles<const FALLBACK: bool>(
    (filters, finder): (&Filters, Finder),
    lazy: impl LazyDfa,
    input: &[u8],
    open: &mut Open,
) -> Glance {
    for failures in 0..GLANCES {
        let Some(needle) = open.needle else { break };
        let Some(Stretch { start, last }) =
            stretch::<FALLBACK>(filters, input, (open.at, needle), Reader::Lazy, failures > 0)
        else {
            return Glance::Nothing;
        };
        if last - start > GLANCED {
            break;
        }
        let glance = glance_past(lazy, input, start, last);
        let Glance::Idle(idle) = glance else { return glance };
        let Some((at, needle)) = next_needle(filters, finder, input, idle) else { return Glance::Nothing };
        (open.at, open.needle) = (at, Some(needle));
    }
    Glance::Unknown
}

/// This loop and the next are functions of their own, so that all their values stay in registers.
#[inline(never)]
fn glance_past(lazy: impl LazyDfa, input: &[u8], at: usize, last: usize) -> Glance {
    lazy.glance::<true>(input, at, last.saturating_add(1))
}

#[inline(never)]
pub(super) fn glance_at_all(lazy: impl LazyDfa, input: &[u8], at: usize) -> Glance {
    lazy.glance::<true>(input, at, usize::MAX)
}
