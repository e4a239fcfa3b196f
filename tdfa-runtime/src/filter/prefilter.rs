//! Searches for a part that every match has, and works out from it where a match can start.
//!
//! Every match is a *prefix*, then a [*needle*](super::needle), and then anything. For `\w+\s+Holmes` the needle is
//! `Holmes`, and the prefix has two parts: any number of the bytes of `\w`, and any number of those of `\s`. In
//! `said Mr Holmes` the search finds the needle at offset 8, and walks back over the space and then over `Mr`, to
//! offset 5. No match starts earlier, not even one whose own needle comes later, so the engine starts there.
//!
//! The walk tests only bytes and counts, so it may go back too far, which costs time and no answer. It stops at what
//! the engine has read before, so no byte is walked over twice.

use super::{Filters, Prefilter, has, needle::Finder};
use crate::machine::utf8;
use tdfa_format::{
    filter::{Needle, PART_BYTES, UNBOUNDED, length},
    lanes::look_up,
};

/// The first needle that a match from `at` on can have. A match at offset 0 has no line break before it to be found by,
/// so that offset may stand in for one.
#[inline(always)]
pub(crate) fn first_needle(prefilter: &Prefilter, find: Finder, input: &[u8], at: usize) -> Option<usize> {
    if prefilter.lines && at == 0 {
        return Some(0);
    }
    find(&prefilter.needle, input, at.saturating_sub(prefilter.behind.into()))
}

/// Whether the prefilter's needle is a run, and the byte at `at` is of its class.
#[inline(always)]
pub(crate) fn starts_run(filters: &Filters, input: &[u8], at: usize) -> bool {
    matches!((&filters.prefilter, input.get(at)), (Some(Prefilter { needle: Needle::Run(run), .. }), Some(&byte))
        if look_up(&run.class, byte) != 0)
}

/// The earliest offset, not before `floor`, from which the prefix can reach a needle at `needle`.
#[inline]
pub(crate) fn walk_back(prefilter: &Prefilter, text: bool, input: &[u8], floor: usize, needle: usize) -> usize {
    let mut at = needle.max(floor);
    for part in prefilter.prefix.as_chunks::<PART_BYTES>().0 {
        let [.., a, b, c, d] = *part;
        let limit = match u32::from_le_bytes([a, b, c, d]) {
            UNBOUNDED => floor,
            most => at.saturating_sub(length(most)).max(floor),
        };
        at -= input.get(limit..at).unwrap_or_default().iter().rev().take_while(|&&byte| has(part, byte)).count();
    }
    if text { utf8::next_boundary(input, at) } else { at }
}
