//! A small DFA that accepts more than the pattern does, and so can rule input out.
//!
//! `\w{5}\s\w{6}` has no literal to look for, and the engine for `.{0,80}\d{4}` is slow. An *approximate DFA* reads
//! such input at one look-up a byte. It has no tags, no precedence and no assertion but `$`. Its counts may be relaxed,
//! so that it takes `.{0,80}` for `.*`. And it may have only its likeliest states, with a [`HIT`] in place of the
//! others.
//!
//! Its start state is *idle*: no match is under way there. On `abc abcde abcdef` the DFA for the first pattern is idle
//! for the last time at offset 4, and hits at the end. So the engine starts at 4.
//!
//! Each step of a DFA waits for the load of the one before, so long input is cut into *zones* that are run side by
//! side, each as if the DFA were idle at its start. That misses only a match that is under way between two zones. So
//! each zone's run is then followed into the next zone until it is idle, and from there on the next zone's own run was
//! right.

use crate::target::BARE_METAL;
use tdfa_format::filter::HIT;

/// How many bytes are read between two looks at whether to hand back to a prefilter.
const STRIDE: usize = 8;
/// The bytes that are read singly first, in case a hit is near, and the bytes of the smallest leap over zones.
const NEAR: usize = 24;
const SMALL_LEAP: usize = 4 * NEAR;
/// An engine reads a shorter stretch than this in the time that it takes to start another filter.
const WORTHWHILE: usize = 32;

/// Whether a stretch is long enough for one more filter.
#[inline(always)]
pub(crate) fn is_long(start: usize, last: usize) -> bool {
    last.saturating_sub(start) >= WORTHWHILE
}

/// Whether a search with this [`head_start`](tdfa_format::plan::Steps::approximate) is to use the DFA from `at` up to
/// `last`.
#[inline(always)]
pub(crate) fn is_worthwhile(head_start: Option<u8>, input: &[u8], at: usize, last: usize) -> bool {
    head_start.is_some_and(|bytes| is_long(at, if bytes == 0 { last } else { last.min(input.len()) }))
}

/// [The table](tdfa_format::filter#approximate-dfas). An empty one rules nothing out.
#[derive(Clone, Copy, Debug)]
pub struct ApproximateDfa<'t>(pub &'t [u8]);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Reject,
    Search,
    /// A search in input that may go on.
    SearchOpen,
}

/// A run over the input.
#[derive(Clone, Copy)]
struct Scanner<'w> {
    columns: &'w [u8; 256],
    cells: &'w [[u8; 2]],
    input: &'w [u8],
    at: usize,
    row: usize,
    /// The last offset at which the DFA was idle. After a leap over zones it may be an earlier one.
    start: usize,
}

impl Scanner<'_> {
    /// None after a hit.
    #[inline(always)]
    fn step(&self, row: usize, byte: u8) -> Option<usize> {
        // The column is added first, so that one load is all that waits for the step before.
        let column = self.cells.get(1 + self.columns[byte as usize] as usize..)?;
        Some(u16::from_le_bytes(*column.get(row)?) as usize)
    }

    /// Goes on to `end`, or to a hit, or with `SETTLE` until it is idle.
    #[inline(always)]
    fn go<const SETTLE: bool>(&mut self, end: usize) {
        let stretch = self.input.get(..end).unwrap_or(self.input);
        while self.at < stretch.len() && !(SETTLE && self.row == 0) {
            let Some(row) = self.step(self.row, stretch[self.at]) else { break };
            (self.row, self.at) = (row, self.at + 1);
            self.start = core::hint::select_unpredictable(row == 0, self.at, self.start);
        }
    }

    /// From an idle offset, goes on over `ZONES` zones of `LENGTH` bytes, and no further than `end`.
    #[inline(always)]
    fn leap<const ZONES: usize, const LENGTH: usize>(&mut self, end: usize) -> Option<()> {
        let (from, zones) = (self.at, self.input.get(self.at..)?.as_chunks().0.first_chunk()?);
        self.join(&side_by_side::<ZONES, LENGTH>(self.columns, self.cells.get(1..)?, zones), LENGTH, end);
        // Only a malformed table stands still.
        (self.at > from).then_some(())
    }

    /// Goes on over zones of `length` bytes that have been run to `rows`.
    #[inline(never)]
    fn join(&mut self, rows: &[usize], length: usize, end: usize) {
        let (mut walk, mut to) = (*self, self.at);
        for &row in rows {
            to += length;
            if walk.at >= to || walk.row != 0 {
                continue;
            }
            if row >= walk.cells.len() {
                walk.go::<false>(to);
            } else {
                (walk.at, walk.row) = (to, row);
                walk.start = if row == 0 { to } else { walk.start };
            }
            walk.go::<true>(end);
        }
        *self = walk;
    }
}

/// The row to which each zone leads from the start. `cells` lacks the first.
#[inline(never)]
fn side_by_side<const ZONES: usize, const LENGTH: usize>(
    columns: &[u8; 256],
    cells: &[[u8; 2]],
    zones: &[[u8; LENGTH]; ZONES],
) -> [usize; ZONES] {
    let mut rows = [0; ZONES];
    for offset in 0..LENGTH {
        for (row, zone) in rows.iter_mut().zip(zones) {
            match cells.get(*row + columns[zone[offset] as usize] as usize) {
                Some(&cell) => *row = u16::from_le_bytes(cell) as usize,
                None => core::hint::cold_path(),
            }
        }
    }
    rows
}

impl ApproximateDfa<'_> {
    #[inline(always)]
    pub(crate) fn exists(&self) -> bool {
        !self.0.is_empty()
    }

    /// Whether it rules out every match from `at` on. The pattern may be anchored.
    #[inline(always)]
    pub(crate) fn rejects(&self, input: &[u8], at: usize) -> bool {
        self.exists() && self.walk(input, at, usize::MAX, Task::Reject).is_none()
    }

    /// The first offset from `at` on at which a match can start, and the offset up to which the DFA has read. It also
    /// stops where it is idle past `idle_after`. `open` input may go on.
    #[inline(always)]
    pub(crate) fn scan(&self, input: &[u8], at: usize, idle_after: usize, open: bool) -> Option<(usize, usize)> {
        self.walk(input, at, idle_after, if open { Task::SearchOpen } else { Task::Search })
    }

    #[inline(never)]
    fn walk(&self, input: &[u8], at: usize, idle_after: usize, task: Task) -> Option<(usize, usize)> {
        let (columns, cells) = self.0.split_first_chunk::<256>()?;
        let mut walk = Scanner { columns, cells: cells.as_chunks().0, input, at, row: 0, start: at };
        let mut end = idle_after.min(input.len());
        // On bare metal loads do not overlap, and flash counts for more.
        if !BARE_METAL && task != Task::Reject && end.saturating_sub(at) > NEAR + SMALL_LEAP {
            walk.go::<false>(at + NEAR);
            walk.go::<true>(end);
            let mut leaping = walk;
            while leaping.row == 0 && end - leaping.at >= SMALL_LEAP {
                // Leaps grow with the input that has been passed, so that a hit close by wastes little.
                match (leaping.at - at).saturating_mul(2).min(end - leaping.at) {
                    4032.. => leaping.leap::<8, 504>(end),
                    768.. => leaping.leap::<8, 96>(end),
                    _ => leaping.leap::<4, NEAR>(end),
                }?;
            }
            walk = leaping;
            // After a hit between two zones the start may be that of the first, and is sought again.
            if walk.row == HIT as usize {
                (walk.at, walk.row) = (walk.start, 0);
            }
        }
        loop {
            walk.go::<false>(end);
            let Scanner { at, row, start, .. } = walk;
            match walk.cells.get(row) {
                Some(&last) if at >= input.len() => {
                    return (last == HIT.to_le_bytes() || task == Task::SearchOpen).then_some((start, at + 1));
                }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_that_lacks_a_column_does_not_hold_a_search_up() {
        let (mut table, mut input) = ([0; 260], [0; 400]);
        (table[1], input[NEAR]) = (9, 1);
        assert_eq!(ApproximateDfa(&table).scan(&input, 0, usize::MAX, false), None);
    }
}
