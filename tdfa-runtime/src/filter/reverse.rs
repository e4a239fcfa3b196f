//! A reverse anchored search: reads backwards from the end of the input, for a pattern whose every match ends there.
//!
//! A forward search for `[ \t]+$` reads all of a line, and starts a match at every space. An [approximate
//! DFA](super::approximate) for the reversed pattern reads only the trailing blanks and the byte before them. The
//! earliest offset at which it accepts is where the engine starts. If the DFA is exact, that is the match.

use tdfa_format::{
    filter::{HIT, RECORD},
    plan::ReverseSearch,
};

/// The first offset from `floor` on at which a match may start, and whether one is sure to start there.
#[inline(always)]
pub fn first_start(table: &[u8], search: ReverseSearch, input: &[u8], floor: usize) -> Option<(usize, bool)> {
    // A record mostly matches, and is then read forwards as well, so it gets only a glance.
    let is_record = input.len().wrapping_sub(floor) <= RECORD;
    let limit = if is_record { input.len().saturating_sub(search.glance).max(floor) } else { floor };
    let (start, row) = walk(table, input, limit, search.any);
    if row == HIT as usize || (limit > floor && row < table.len() / 2) {
        // The DFA has left the states that it has, or it was still alive at the limit.
        return Some((floor, false));
    }
    (start != usize::MAX).then_some((start, search.exact))
}

/// The first offset from `limit` on at which a match may start, or `usize::MAX`, and the row in which the DFA has
/// stopped.
#[inline]
fn walk(table: &[u8], input: &[u8], limit: usize, any: bool) -> (usize, usize) {
    let (mut start, mut row) = (usize::MAX, 0);
    let (Some((columns, cells)), Some(rest)) = (table.split_first_chunk::<256>(), input.get(limit..)) else {
        return (start, HIT as usize);
    };
    let (cells, mut left) = (cells.as_chunks().0, rest.len());
    while let Some(&first) = cells.get(row) {
        start = core::hint::select_unpredictable(first == HIT.to_le_bytes(), limit + left, start);
        let Some(&byte) = rest.get(left.wrapping_sub(1)).filter(|_| !any || start == usize::MAX) else { break };
        let column = cells.get(1 + columns[byte as usize] as usize..).unwrap_or_default();
        let Some(&cell) = column.get(row) else { return (start, HIT as usize) };
        (row, left) = (u16::from_le_bytes(cell) as usize, left - 1);
    }
    (start, row)
}
