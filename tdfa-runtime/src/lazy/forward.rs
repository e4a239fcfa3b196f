//! Runs the forward DFA, to the first match that ends and then on to the end of the leftmost.
//!
//! A run notes where it was last idle, since no match starts before that. On `abc abcde abcdef` the DFA for
//! `\w{5}\s\w{6}` is idle for the last time at offset 4.
//!
//! Each step of a DFA waits for the load of the one before, so long input is cut into *zones* that are run side by
//! side, each as if the DFA were idle at its start. That misses only a match that is under way between two zones. So
//! each zone's run is then followed into the next zone until it is idle, and from there on the next zone's own run was
//! right.

use super::{
    cache::Refusal,
    memory::WORDS,
    states::{ACCEPT, BY_ELDER, DEAD, Dfa, is_plain, row_of},
};
use crate::driver::{Query, Scan};
use core::hint::select_unpredictable;
use tdfa_format::filter::{UNBOUNDED, length};

/// The bytes that are read singly before a first leap over zones, in case a match is near. It is also the length of
/// the shortest zone.
const NEAR: usize = 24;
const SMALL_LEAP: usize = 4 * NEAR;
/// A run makes sure after so many bytes that the cache has not been cleared, so that it never has far to go back.
const BLOCK: usize = 32 << 10;
/// A start whose threads live for about so many bytes looks like a match.
pub(super) const PROMISING: usize = 24;

/// Why a run has stopped short of where it was to go.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// At this cell, which accepts or is dead, and which it has not taken.
    Cell(u32),
    Refused(Refusal),
}

#[derive(Clone, Copy)]
pub(super) struct Run<'r, const QUICK: bool> {
    dfa: Dfa<'r, QUICK>,
    input: &'r [u8],
    /// The rows below this are idle.
    busy: usize,
    pub at: usize,
    pub row: usize,
    /// The last offset at which the DFA was idle.
    pub start: usize,
}

impl<'r, const QUICK: bool> Run<'r, QUICK> {
    #[inline(always)]
    pub fn new(dfa: Dfa<'r, QUICK>, input: &'r [u8], at: usize) -> Self {
        Self { dfa, input, busy: dfa.past_starts(), at, row: dfa.start_beside(input, at.wrapping_sub(1)), start: at }
    }

    #[inline(always)]
    fn is_idle(&self) -> bool {
        self.row < self.busy
    }

    /// Goes on to `end`, or with `SETTLE` until it is idle.
    #[inline(always)]
    fn go<const SETTLE: bool>(&mut self, end: usize) -> Result<(), Stop> {
        let (dfa, busy, stretch) = (self.dfa, self.busy, self.input.get(..end).unwrap_or(self.input));
        let (mut row, mut at, mut start, mut stopped) = (self.row % WORDS, self.at, self.start, Ok(()));
        while at < stretch.len() && !(SETTLE && row < busy) {
            let mut cell = dfa.peek(row, stretch[at]);
            if !is_plain(cell) {
                core::hint::cold_path();
                match if cell == 0 { dfa.cell(row, self.input, at) } else { Ok(cell) } {
                    Ok(found) if is_plain(found) => cell = found,
                    found => {
                        stopped = Err(found.map_or_else(Stop::Refused, Stop::Cell));
                        break;
                    }
                }
            }
            (row, at) = (cell as usize, at + 1);
            start = select_unpredictable(row < busy, at, start);
        }
        (self.row, self.at, self.start) = (row, at, start);
        stopped
    }

    /// The same over zones, if there is enough input up to `end`. It may stop a little earlier. `origin` is where the
    /// search began.
    #[inline(always)]
    fn hurry(&mut self, origin: usize, end: usize) -> Result<(), Stop> {
        if end.saturating_sub(self.at) <= NEAR + SMALL_LEAP {
            return Ok(());
        }
        self.go::<false>(origin + NEAR)?;
        self.go::<true>(end)?;
        if end - self.at < SMALL_LEAP {
            return Ok(());
        }
        while self.is_idle() && end.saturating_sub(self.at) >= SMALL_LEAP {
            // Leaps grow with the input that has been passed, so that a match close by wastes little.
            match (self.at - origin).saturating_mul(2).min(end - self.at) {
                4032.. => self.join(&self.side_by_side::<8, 504>(), 504, end),
                768.. => self.join(&self.side_by_side::<8, 96>(), 96, end),
                _ => self.join(&self.side_by_side::<4, NEAR>(), NEAR, end),
            }?;
        }
        Ok(())
    }

    /// The row to which each of the next zones leads, or zero if it has met a cell that is not plain.
    #[inline(never)]
    fn side_by_side<const ZONES: usize, const LENGTH: usize>(&self) -> [usize; ZONES] {
        let (dfa, rest) = (self.dfa, self.input.get(self.at..).unwrap_or_default());
        let Some(zones) = rest.as_chunks::<LENGTH>().0.first_chunk::<ZONES>() else { return [0; ZONES] };
        let mut rows =
            core::array::from_fn(|zone| dfa.start_beside(self.input, (self.at + zone * LENGTH).wrapping_sub(1)));
        for offset in 0..LENGTH {
            for (row, zone) in rows.iter_mut().zip(zones) {
                *row = dfa.peek_plain(*row, zone[offset]);
            }
        }
        rows
    }

    /// Goes on over zones of `length` bytes that have been run to `rows`, and no further than `end`.
    #[inline(never)]
    fn join(&mut self, rows: &[usize], length: usize, end: usize) -> Result<(), Stop> {
        let (mut to, run) = (self.at, self);
        for &row in rows {
            to += length;
            if run.at >= to || !run.is_idle() {
                continue;
            }
            if row != 0 {
                let mut ahead = Self { at: to, row, start: to, ..*run };
                // Where the zone was last idle is not known, so its end counts only if what was under way there fails.
                if ahead.go::<true>(end).is_ok() && ahead.is_idle() {
                    *run = ahead;
                    continue;
                }
            }
            run.go::<false>(to)?;
            run.go::<true>(end)?;
        }
        Ok(())
    }

    /// [`first_end`](Self::first_end) for a few bytes. It gives nothing if there are enough for zones.
    #[inline(always)]
    pub fn first_end_nearby(&mut self, idle_after: usize, query: Query) -> Result<Option<Scan>, Stop> {
        let length = self.input.len();
        let limit = if query.tries { length.min(self.at + PROMISING) } else { length };
        let end = limit.min(idle_after.saturating_add(1));
        let is_long = end.saturating_sub(self.at) > NEAR + SMALL_LEAP;
        self.go::<false>(if is_long { self.at + NEAR } else { end })?;
        self.go::<true>(limit)?;
        match self.at < length {
            true if self.is_idle() => Ok((self.at > idle_after).then_some(Scan::Idle(self.at))),
            true => Ok(self.promise().filter(|_| query.tries)),
            false if query.is_open => Ok(None),
            false => Err(self.at_the_end()),
        }
    }

    #[inline(always)]
    fn at_the_end(&self) -> Stop {
        self.dfa.cell(self.row, self.input, self.input.len()).map_or_else(Stop::Refused, Stop::Cell)
    }

    #[inline(always)]
    fn promise(&self) -> Option<Scan> {
        (2 * (self.at - self.start) >= PROMISING && self.dfa.has_elders(self.row))
            .then_some(Scan::Promising(self.start))
    }

    /// Goes on to the first cell that accepts or is dead, unless the `query` lets it stop sooner. It keeps `sure` at the
    /// last `start` that it has checked.
    #[inline(always)]
    pub fn first_end(
        &mut self,
        idle_after: usize,
        Query { mut tries, is_open, .. }: Query,
        sure: &mut usize,
    ) -> Result<Scan, Stop> {
        let (origin, length) = (self.at, self.input.len());
        loop {
            let block = length.min(self.at + if tries { PROMISING } else { BLOCK });
            let end = block.min(idle_after.saturating_add(1));
            self.hurry(origin, end)?;
            self.go::<false>(end)?;
            self.go::<true>(block)?;
            match self.at < length {
                true if self.at > idle_after && self.is_idle() => return Ok(Scan::Idle(self.at)),
                true if tries && let Some(scan) = self.promise() => return Ok(scan),
                true => (*sure, tries) = (self.dfa.check().map(|()| self.start).map_err(Stop::Refused)?, false),
                false if is_open => return Ok(Scan::Stretch { start: self.earliest_start(), read: length + 1 }),
                false => return Err(self.at_the_end()),
            }
        }
    }

    /// The first offset at which a match can start, if none has ended yet. `.{0,80}x` is never idle, but no thread of it
    /// is older than its longest match.
    #[inline(always)]
    pub fn earliest_start(&self) -> usize {
        match self.dfa.longest() {
            UNBOUNDED => self.start,
            longest => self.start.max(self.at.saturating_sub(length(longest))),
        }
    }

    /// From the `cell` of the first accept, the end of the match that `leftmost` prefers, and whether that match starts
    /// at `start`.
    #[inline(always)]
    pub fn last_end(&mut self, mut cell: u32) -> Result<(usize, bool), Refusal> {
        let (dfa, input, mut at) = (self.dfa, self.input, self.at);
        let (mut end, mut last) = (at, cell);
        while cell & DEAD == 0 && at < input.len() {
            let row = row_of(cell);
            at += 1;
            cell = input.get(at).map_or(0, |&byte| dfa.peek(row, byte));
            if cell == 0 {
                core::hint::cold_path();
                self.at = at;
                cell = dfa.cell(row, input, at)?;
            }
            let accepts = cell & ACCEPT != 0;
            (end, last) = (select_unpredictable(accepts, at, end), select_unpredictable(accepts, cell, last));
        }
        self.at = at;
        Ok((end, last & BY_ELDER != 0))
    }
}
