//! A small DFA that finds where a match might start.
//!
//! It has no tags, no precedence and no assertion but `$`, its counts may be relaxed, and it may have only
//! its likeliest states. So it accepts more than the pattern does, never less, and can only rule input out.
//!
//! ```text
//! table:  column of each byte │ rows of 16-bit cells, each the index of a row or one of the two below
//! row:    cell for the end of the input │ cell for each column
//! ```
//!
//! Row 0 is the start. In a search it is *idle* there: no match is under way.
//!
//! Each step of a DFA waits for the load of the one before, so a search runs several *zones* of the input side
//! by side, each as if it were idle at its start. That misses only what is under way between two zones. So
//! each is then followed into the next until it is idle, and from there on the next was right.

use super::{
    Engine,
    fuel::{ENGINE_BYTES, Fuel},
};
use crate::{
    machine::{Attempt, Outcome, utf8},
    target::BARE_METAL,
};
pub use tdfa_format::filter::HIT;

/// How many bytes are read between two looks at whether to hand back to a prefilter.
const STRIDE: usize = 8;
/// The bytes that are read singly first, and that the smallest leap takes.
const NEAR: usize = 24;
const SMALL_LEAP: usize = 4 * NEAR;
/// A record mostly matches at once, so an engine that is not slow has the first bytes to itself.
const ALONE: usize = 4;
/// Less than this is not worth coming to the approximate DFA for.
const WORTHWHILE: usize = 32;

/// An empty table rules nothing out.
#[derive(Clone, Copy, Debug)]
pub struct ApproximateDfa<'t>(pub &'t [u8]);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Reject,
    Search,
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
    /// An offset at which it was idle: the last, or in zones a recent one.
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

    /// The first offset from `at` on at which a match can start, and the first that it has not looked
    /// at. It stops where no match is under way once it is past `idle_after`.
    #[inline(always)]
    pub(crate) fn scan(&self, input: &[u8], at: usize, idle_after: usize) -> Option<(usize, usize)> {
        self.walk(input, at, idle_after, Task::Search)
    }

    /// The same for input that may go on.
    #[inline(always)]
    pub(crate) fn scan_chunk(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        self.walk(input, at, usize::MAX, Task::SearchOpen)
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

    /// Runs `attempt` on an engine that goes idle, and keeps from it what the approximate DFA rules out. A `slow`
    /// engine takes several times as long for a byte.
    #[inline(always)]
    pub fn search(
        &self,
        input: (&[u8], bool),
        slow: bool,
        mut attempt: Attempt,
        registers: &mut [usize],
        engine: &mut Engine,
    ) -> Outcome {
        let end = if slow { attempt.idle_after } else { attempt.idle_after.min(input.0.len()) };
        if BARE_METAL || !self.exists() || end.saturating_sub(attempt.at) < WORTHWHILE {
            return engine(input.0, attempt, registers);
        }
        if !slow {
            match engine(input.0, Attempt { idle_after: attempt.at + ALONE, ..attempt }, registers) {
                Outcome::Idle(at) => attempt.at = at,
                outcome => return outcome,
            }
        }
        self.take_hits(input, attempt, registers, engine)
    }

    /// The same for a prefilter to call. All patterns share its code.
    #[inline(always)]
    pub fn then<'e>(
        &'e self,
        text: bool,
        slow: bool,
        engine: &'e mut Engine,
    ) -> impl FnMut(&[u8], Attempt, &mut [usize]) -> Outcome {
        move |input, attempt, registers| self.search((input, text), slow, attempt, registers, engine)
    }

    #[inline(never)]
    fn take_hits(
        &self,
        (input, text): (&[u8], bool),
        attempt: Attempt,
        registers: &mut [usize],
        engine: &mut Engine,
    ) -> Outcome {
        let (mut at, mut fuel) = (attempt.at, Fuel::new(ENGINE_BYTES));
        while at <= attempt.idle_after {
            let Some((start, seen)) = self.scan(input, at, attempt.idle_after) else { return Outcome::NoMatch };
            let start = if text { utf8::next_boundary(input, start) } else { start };
            if start > attempt.idle_after {
                return Outcome::Idle(start);
            }
            let pause = fuel.pause(start - at, seen.saturating_sub(start));
            let idle_after = seen.saturating_sub(1).max(start).saturating_add(pause);
            registers.fill(usize::MAX);
            match engine(input, Attempt { at: start, idle_after, ..attempt }, registers) {
                Outcome::Idle(idle) => at = idle,
                outcome => return outcome,
            }
        }
        Outcome::Idle(at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_that_lacks_a_column_does_not_hold_a_search_up() {
        let (mut table, mut input) = ([0; 260], [0; 400]);
        (table[1], input[NEAR]) = (9, 1);
        assert_eq!(ApproximateDfa(&table).scan(&input, 0, usize::MAX), None);
    }
}
