//! A small DFA that finds where a match might start.
//!
//! It has no tags, no precedence and no assertion but `$`, its counts are relaxed, and it has only its
//! likeliest states. So it accepts more than the pattern does, never less, and can only rule input out.
//!
//! ```text
//! table:  column of each byte │ rows of 16-bit cells, each the index of a row or one of the two below
//! row:    cell for the end of the input │ cell for each column
//! ```
//!
//! Row 0 is the start. In a search, no match is under way there.

/// A match may end here or later.
pub const HIT: u16 = u16::MAX;
/// No match can.
pub const DEAD: u16 = u16::MAX - 1;

/// How many bytes are read between two looks at whether to hand back to a prefilter.
const STRIDE: usize = 8;

/// An empty table rules nothing out.
#[derive(Clone, Copy, Debug)]
pub struct Sieve<'t>(pub &'t [u8]);

impl Sieve<'_> {
    #[inline(always)]
    pub(super) fn exists(&self) -> bool {
        !self.0.is_empty()
    }

    /// Whether it rules out every match from `at` on.
    #[inline(always)]
    pub(super) fn rejects(&self, input: &[u8], at: usize) -> bool {
        self.exists() && self.sift(input, at, usize::MAX).is_none()
    }

    /// The first offset from `at` on at which a match can start, and the first that it has not looked
    /// at. It stops where no match is under way once it is past `idle_after`.
    #[inline(never)]
    pub(super) fn sift(&self, input: &[u8], mut at: usize, idle_after: usize) -> Option<(usize, usize)> {
        let (columns, cells) = self.0.split_first_chunk::<256>()?;
        let (cells, mut row, mut start) = (cells.as_chunks().0, 0usize, at);
        let mut end = idle_after.min(input.len());
        loop {
            let stretch = input.get(..end)?;
            while at < stretch.len() {
                // The column is added first, so that one load is all that waits for the step before.
                let column = cells.get(1 + columns[stretch[at] as usize] as usize..)?;
                let Some(&cell) = column.get(row) else { break };
                (row, at) = (u16::from_le_bytes(cell) as usize, at + 1);
                start = core::hint::select_unpredictable(row == 0, at, start);
            }
            match cells.get(row) {
                Some(&last) if at == input.len() => return (last == HIT.to_le_bytes()).then_some((start, at + 1)),
                Some(_) if at >= end => {}
                _ => return (row == HIT as usize).then_some((start, at)),
            }
            if start > idle_after {
                return Some((start, start));
            }
            end = input.len().min(at + STRIDE);
        }
    }
}
