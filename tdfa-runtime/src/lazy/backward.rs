//! Runs the backward DFA from the end of a match to its start.
//!
//! It is anchored at that end, and its threads have no order. So the last offset at which it accepts is the first at
//! which a match with that end can start, under every policy.

use super::{
    cache::Refusal,
    states::{ACCEPT, DEAD, Dfa, row_of},
};
use crate::machine::utf8;
use core::hint::select_unpredictable;

/// The first offset from `floor` on at which a match that ends at `end` starts, or with `any` the last. Also whether a
/// match could start before `floor`.
#[inline(always)]
pub(super) fn first_start(
    dfa: Dfa,
    input: &[u8],
    [floor, end]: [usize; 2],
    any: bool,
) -> Result<(Option<usize>, bool), Refusal> {
    let (mut row, mut at, mut start) = (dfa.start_beside(input, end), end, usize::MAX);
    let is_alive = loop {
        // A character is taken at its first byte, which comes last.
        let byte = at.wrapping_sub(1);
        let mut cell = input.get(byte).map_or(0, |&byte| dfa.peek(row, byte));
        if cell == 0 {
            core::hint::cold_path();
            cell = dfa.cell(row, input, byte)?;
        }
        start = select_unpredictable(cell & ACCEPT != 0, at, start);
        if cell & (DEAD | u32::from(any) * ACCEPT) != 0 || at == 0 {
            break false;
        }
        // Whether a match starts at `floor` is seen on the symbol before it.
        if at <= floor && !(dfa.is_text() && input.get(byte).is_some_and(|&byte| utf8::is_continuation(byte))) {
            break true;
        }
        (row, at) = (row_of(cell), byte);
    };
    dfa.check()?;
    let boundary = |start| if dfa.is_text() { utf8::next_boundary(input, start) } else { start };
    Ok(((start != usize::MAX).then(|| boundary(start)), is_alive))
}
