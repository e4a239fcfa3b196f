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
//! Each step of a DFA waits for the load of the one before, so a search runs four *zones* of the input side
//! by side, each as if it were idle at its start. That misses only what is under way between two zones. So
//! each is then followed into the next until it is idle, and from there on the next was right.

use super::{
    Engine,
    credit::{CANDIDATE_COST, Credit},
};
use crate::engine::{
    machine::{Attempt, Outcome},
    utf8,
};

/// A match may end here or later.
pub const HIT: u16 = u16::MAX;
/// No match can.
pub const DEAD: u16 = u16::MAX - 1;

/// How many bytes are read between two looks at whether to hand back to a prefilter.
const STRIDE: usize = 8;
/// Zones grow with the input that has been passed, so that a hit close by wastes little.
const ZONES: usize = 4;
const MIN_ZONE: usize = 24;
const MAX_ZONE: usize = 512;
/// A record mostly matches at once, so the engine has the first bytes to itself.
const ALONE: usize = 4;
/// Less than this is not worth coming to the sieve for.
const WORTHWHILE: usize = 32;

/// An empty table rules nothing out.
#[derive(Clone, Copy, Debug)]
pub struct Sieve<'t>(pub &'t [u8]);

/// A run over the input.
struct Walk<'w> {
    columns: &'w [u8; 256],
    cells: &'w [[u8; 2]],
    input: &'w [u8],
    at: usize,
    row: usize,
    /// An offset at which it was idle: the last, or in zones a recent one.
    start: usize,
}

impl Walk<'_> {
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

    /// From an idle offset, goes on over zones of `zone` bytes, and no further than `end`.
    #[inline(always)]
    fn leap(&mut self, zone: usize, end: usize) -> Option<()> {
        let from = self.at;
        let part = |index: usize| self.input.get(from + index * zone..)?.get(..zone);
        let (zones, mut rows) = ([part(0)?, part(1)?, part(2)?, part(3)?], [0; ZONES]);
        for offset in 0..zone {
            for (row, zone) in rows.iter_mut().zip(zones) {
                let cell = *row + 1 + self.columns[zone[offset] as usize] as usize;
                match self.cells.get(cell) {
                    Some(&cell) => *row = u16::from_le_bytes(cell) as usize,
                    None => core::hint::cold_path(),
                }
            }
        }
        for (index, row) in rows.into_iter().enumerate() {
            let to = from + (index + 1) * zone;
            if self.at >= to || self.row != 0 {
                continue;
            }
            if row >= self.cells.len() {
                self.go::<false>(to);
            } else {
                (self.at, self.row) = (to, row);
                self.start = if row == 0 { to } else { self.start };
            }
            self.go::<true>(end);
        }
        Some(())
    }
}

impl Sieve<'_> {
    #[inline(always)]
    pub(crate) fn exists(&self) -> bool {
        !self.0.is_empty()
    }

    /// Whether it rules out every match from `at` on. The pattern may be anchored.
    #[inline(always)]
    pub(crate) fn rejects(&self, input: &[u8], at: usize) -> bool {
        self.exists() && self.walk(input, at, usize::MAX, false).is_none()
    }

    /// The first offset from `at` on at which a match can start, and the first that it has not looked
    /// at. It stops where no match is under way once it is past `idle_after`.
    #[inline(always)]
    pub(crate) fn sift(&self, input: &[u8], at: usize, idle_after: usize) -> Option<(usize, usize)> {
        // On bare metal loads do not overlap, and flash counts for more.
        self.walk(input, at, idle_after, !cfg!(target_os = "none"))
    }

    #[inline(never)]
    fn walk(&self, input: &[u8], at: usize, idle_after: usize, zones: bool) -> Option<(usize, usize)> {
        let (columns, cells) = self.0.split_first_chunk::<256>()?;
        let mut walk = Walk { columns, cells: cells.as_chunks().0, input, at, row: 0, start: at };
        let mut end = idle_after.min(input.len());
        if !cfg!(target_os = "none") && zones && end.saturating_sub(at) > (ZONES + 1) * MIN_ZONE {
            walk.go::<false>(at + MIN_ZONE);
            walk.go::<true>(end);
            while walk.row == 0 && end - walk.at >= ZONES * MIN_ZONE {
                walk.leap(((walk.at - at) / ZONES).clamp(MIN_ZONE, MAX_ZONE).min((end - walk.at) / ZONES), end)?;
            }
        }
        loop {
            walk.go::<false>(end);
            let Walk { at, row, start, .. } = walk;
            match walk.cells.get(row) {
                Some(&last) if at >= input.len() => return (last == HIT.to_le_bytes()).then_some((start, at + 1)),
                Some(_) if at >= end => {}
                _ => return (row == HIT as usize).then_some((start, at)),
            }
            if start > idle_after {
                return Some((start, start));
            }
            end = input.len().min(at + STRIDE);
        }
    }

    /// Runs `attempt` on an engine that goes idle, and keeps from it what the sieve rules out.
    #[inline(always)]
    pub fn search(
        &self,
        (input, text): (&[u8], bool),
        attempt: Attempt,
        registers: &mut [usize],
        engine: &mut Engine,
    ) -> Outcome {
        if cfg!(target_os = "none")
            || !self.exists()
            || attempt.idle_after.min(input.len()).saturating_sub(attempt.at) < WORTHWHILE
        {
            return engine(input, attempt, registers);
        }
        match engine(input, Attempt { idle_after: attempt.at + ALONE, ..attempt }, registers) {
            Outcome::Idle(at) => self.take_hits((input, text), Attempt { at, ..attempt }, registers, engine),
            outcome => outcome,
        }
    }

    #[inline(never)]
    fn take_hits(
        &self,
        (input, text): (&[u8], bool),
        attempt: Attempt,
        registers: &mut [usize],
        engine: &mut Engine,
    ) -> Outcome {
        let (mut at, mut credit) = (attempt.at, Credit::NEW);
        while at <= attempt.idle_after {
            let Some((start, seen)) = self.sift(input, at, attempt.idle_after) else { return Outcome::NoMatch };
            let start = if text { utf8::next_boundary(input, start) } else { start };
            if start > attempt.idle_after {
                return Outcome::Idle(start);
            }
            let pause = credit.pause(start - at, CANDIDATE_COST + seen.saturating_sub(start));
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
