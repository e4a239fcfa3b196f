//! Stopping soon after the first match ends, for engines that have no automaton that stops there.
//!
//! They search ever longer beginnings of the input, *windows*. An assertion takes the end of a window for
//! that of the input, so only a match that ends inside it counts.

use crate::machine::utf8;

/// Each window is `GROWTH` times the one before, so those that are searched in vain add little.
const FIRST_WINDOW: usize = 1024;
const GROWTH: usize = 8;

/// Where the first match to end does, or without `exact` where any does. `first_end` tells the former,
/// slowly, given where the leftmost match starts.
#[inline(always)]
pub fn by_windows(
    (input, text): (&[u8], bool),
    at: usize,
    exact: bool,
    find: impl Fn(&[u8], usize) -> Option<[usize; 2]>,
    first_end: impl Fn(&[u8], usize) -> Option<usize>,
) -> Option<usize> {
    let (rest, mut length) = (input.len().checked_sub(at)?, FIRST_WINDOW);
    loop {
        let whole = length > rest / 4;
        let cut = if whole { input.len() } else { at + length };
        let window = input.get(..if text { utf8::next_boundary(input, cut) } else { cut })?;
        let counts = |end: &usize| whole || *end < window.len();
        let end = find(window, at).and_then(|[start, end]| match !exact && counts(&end) {
            true => Some(end),
            false => first_end(window, start).filter(counts),
        });
        if end.is_some() || whole {
            return end;
        }
        length = length.saturating_mul(GROWTH);
    }
}
