//! A reverse anchored search: reads backwards from the end of the input, for a pattern whose every match ends there.
//!
//! A forward search for `[ \t]+$` reads all of a line, and starts a match at every space. The backward
//! [lazy DFA](crate::lazy) reads only the trailing blanks and the byte before them. The earliest offset at which it
//! accepts is where the engine starts. If the DFA is exact, that is the match.

use crate::driver::LazyDfa;
use tdfa_format::{filter::RECORD, plan::ReverseSearch};

#[inline(always)]
pub fn is_record(input: &[u8], at: usize) -> bool {
    input.len().saturating_sub(at) <= RECORD
}

/// The first offset from `floor` on at which a match may start, and whether one is sure to start there.
#[inline(always)]
pub fn first_start(lazy: impl LazyDfa, search: ReverseSearch, input: &[u8], floor: usize) -> Option<(usize, bool)> {
    // A record mostly matches, and is then read forwards as well, so only its last bytes are read backwards.
    let is_record = is_record(input.get(floor..)?, 0);
    let limit = if is_record { input.len().saturating_sub(search.most_read.into()).max(floor) } else { floor };
    match (search.most_read > 0 || !is_record).then(|| lazy.read_backwards(input, limit, search.any)).flatten() {
        Some((start, is_alive)) if limit == floor || !is_alive => Some((start?, search.exact)),
        _ => Some((floor, false)),
    }
}
