//! Runs the backward DFA from the end of a match to its start.
//!
//! It is anchored at that end, and its threads have no order. So the last offset at which it accepts is the first at
//! which a match with that end can start, under every policy.

use super::{
    cache::Refusal,
    states::{ACCEPT, DEAD, Dfa, is_plain, row_of},
};
use crate::machine::utf8;

/// The first offset from `floor` on at which a match that ends at `end` starts, or with `any` the last. Also whether a
/// match could start before `floor`.
#[inline(always)]
pub(super) fn first_start<const QUICK: bool>(
    dfa: Dfa<QUICK>,
    input: &[u8],
    [floor, end]: [usize; 2],
    any: bool,
) -> Result<(Option<usize>, bool), Refusal> {
    let (mut row, mut at, mut start) = (dfa.start_beside(input, end), end.min(input.len()), usize::MAX);
    let is_alive = loop {
        while at > floor
            && let Some(&byte) = input.get(at - 1)
            && let cell = dfa.peek(row, byte)
            && is_plain(cell)
        {
            (row, at) = (cell as usize, at - 1);
        }
        // A character is taken at its first byte, which comes last.
        let byte = at.wrapping_sub(1);
        let cell = dfa.cell(row, input, byte)?;
        start = if cell & ACCEPT != 0 { at } else { start };
        if cell & (if any { DEAD | ACCEPT } else { DEAD }) != 0 || at == 0 {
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
