//! Tells whether a match starts at one offset, for `find_anchored`.
//!
//! A search for `[a-z]+=` from the `a` of `ab!…` reads all the rest before it knows that nothing starts at the `a`.
//! This small DFA gives up at the `!`. It stops at its first accept, and the ordinary search then finds the match at
//! once.
//!
//! A `Regex` that is kept in a table links this whether or not it is used, so it is as small as can be. It has
//! [packed](crate::engine::packed) rows with no operations, and takes its classes from the search's tables.
//!
//! ```text
//! cells  │ bound │ target │ bound │ target │ …      a target of 0 fails, and one past the end accepts
//! ```

use crate::{
    engine::packed::run_of,
    machine::{Machine, ints::Ints, utf8},
};

/// `classes` are the tables of the pattern's search.
#[inline(never)]
pub fn matches_at(input: &[u8], mut at: usize, cells: &[u8], width: u8, classes: &impl Machine) -> bool {
    let (cells, alphabet) = (Ints { bytes: cells, width }, classes.alphabet());
    let Some(before) = input.get(..at) else { return false };
    let last = if alphabet.text { utf8::last_start(before) } else { at.wrapping_sub(1) };
    let (edge, mut row) = (alphabet.edge as usize, 0);
    let mut symbol = Some((classes.read(before, last).map_or(edge, |(class, _)| class), at));
    loop {
        let run = run_of(|index| cells.get(2 * index), row, symbol.map_or(edge, |(class, _)| class), edge);
        row = run.and_then(|run| cells.get(2 * run + 1)).unwrap_or(0) as usize;
        match symbol {
            _ if row >= cells.count() / 2 => return true,
            Some((_, after)) if row != 0 => at = after,
            _ => return false,
        }
        symbol = classes.read(input, at);
    }
}
