//! Reading backwards from the end of the input, at which every match ends.
//!
//! The table is a [`approximate`](super::approximate)'s, for the pattern reversed. The first cell of a row says
//! whether a match may start where the row is reached.

use super::approximate::HIT;
use crate::machine::Outcome;
pub use tdfa_format::filter::{RECORD, ReverseSearch};

/// An empty table rules nothing out.
#[derive(Clone, Copy, Debug)]
pub struct ReverseDfa<'t>(pub &'t [u8]);

impl ReverseDfa<'_> {
    /// The offset from `floor` on at which the steps after this one are to start, or else the outcome.
    #[inline(always)]
    pub fn search(
        &self,
        reading: ReverseSearch,
        input: &[u8],
        floor: usize,
        registers: &mut [usize],
    ) -> Result<usize, Outcome> {
        let record = input.len().wrapping_sub(floor) <= RECORD;
        let limit = if record { input.len().saturating_sub(reading.glance).max(floor) } else { floor };
        let (start, row) = self.walk(input, limit, reading.any);
        match reading.answer {
            _ if row == HIT as usize || (limit > floor && row < self.0.len() / 2) => Ok(floor),
            _ if start == usize::MAX => Err(Outcome::NoMatch),
            Some(whole) => Err(Outcome::found(whole, registers, [start, input.len()])),
            None => Ok(start),
        }
    }

    /// The first offset from `limit` on at which a match may start, or `usize::MAX`, and the last row.
    #[inline]
    fn walk(&self, input: &[u8], limit: usize, any: bool) -> (usize, usize) {
        let (mut start, mut row) = (usize::MAX, 0);
        let (Some((columns, cells)), Some(rest)) = (self.0.split_first_chunk::<256>(), input.get(limit..)) else {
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
}
