//! How expansions enter a dense table. Most attempts never reach the general loop.

use super::{
    COLUMN_WORDS, Cell, Dense,
    hot::{hurry, step},
    kind,
};
use crate::engine::{
    machine::{Attempt, Cursor, Machine, NoLog, Outcome, Run},
    registers::{self, END, ORIGIN, RESERVED},
    segment::Input,
};

// The loops for a search with TDFA(1). They call nothing, so their values stay in registers.

#[inline(never)]
fn hurry_shared<const IDLE: bool>(
    table: &[[u8; 4]],
    input: &[u8],
    span: (usize, usize),
    row: usize,
    registers: &mut [usize],
) -> (usize, Cell) {
    hurry::<_, IDLE>(table, Input::new(input), span, Cell::new(kind::STEP, 0, row), registers, 0, |_, _, _| false)
}

#[inline(never)]
fn step_shared<const IDLE: bool>(
    table: &[[u8; 4]],
    input: &[u8],
    span: (usize, usize),
    row: usize,
    registers: &mut [usize],
) -> (usize, Cell) {
    step::<_, IDLE>(table, input, span, row, registers, 0)
}

impl Dense<'_> {
    /// Starts an attempt, lets `go` take it from its offset and row as far as it can, and does the
    /// usual endings. Returns the offset and state from which to resume if that does not settle it.
    #[inline(always)]
    fn in_place(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        go: impl FnOnce(usize, &mut [usize]) -> (usize, Cell),
    ) -> Result<Outcome, (usize, Cursor)> {
        let Some(before) = input.get(..attempt.at) else { return Ok(Outcome::NoMatch) };
        registers::set(registers, ORIGIN, attempt.at);
        let mut run = Run::new(registers, &mut [], NoLog);
        self.start(&mut run, attempt.mode, before, attempt.at);
        let start = run.cursor;
        if start.state == Cell::STOP.0 {
            return Ok(Outcome::NoMatch);
        }
        if !self.lookahead {
            return Err((attempt.at, start));
        }
        let stored = if registers.len() > RESERVED { &mut *registers } else { &mut [] };
        let (at, pending) = go(Cell(start.state).target(), stored);
        let cell = if pending.kind() == kind::STEP { self.cell(pending.target(), self.edge()) } else { pending };
        if cell.kind() == kind::ACCEPT {
            registers::set(stored, cell.register(), at);
            registers::set(registers, END, at);
            return Ok(Outcome::Match(cell.target()));
        }
        if pending.kind() == kind::IDLE && at >= attempt.idle_after {
            return Ok(Outcome::Idle(at + 1));
        }
        if cell == Cell::STOP { Ok(Outcome::NoMatch) } else { Err((at, Cursor { state: pending.0, accepted: 0 })) }
    }

    /// As [`Machine::attempt`], for a constant table, with which all but the shared hot loop folds
    /// to a few instructions. On bare metal flash counts for more.
    #[inline(always)]
    pub fn search(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        if cfg!(target_os = "none") {
            return self.attempt(input, attempt, registers, &mut [], NoLog);
        }
        let shared = match (self.first_row as usize == COLUMN_WORDS, self.watched) {
            (true, false) => step_shared::<false>,
            (true, true) => step_shared::<true>,
            (false, false) => hurry_shared::<false>,
            (false, true) => hurry_shared::<true>,
        };
        self.in_place(
            input,
            attempt,
            registers,
            #[inline(always)]
            |row, stored| match (self.wide, (attempt.at, attempt.idle_after)) {
                (true, span) => self.decode(input, span, Cell::new(kind::STEP, 0, row), stored, 0),
                (false, span) => shared(self.words(), input, span, row, stored),
            },
        )
        .unwrap_or_else(|(at, cursor)| self.resume(input, at, attempt.idle_after, cursor, registers))
    }

    /// As [`search`](Self::search), with a copy of the hot loop, since a call would cost a lexer as
    /// much as a token.
    #[inline(always)]
    pub fn token<R: AsMut<[usize]> + Clone>(&self, input: &[u8], attempt: Attempt, registers: &mut R) -> Outcome {
        if cfg!(target_os = "none") {
            return self.search(input, attempt, registers.as_mut());
        }
        let settled = self.in_place(
            input,
            attempt,
            registers.as_mut(),
            #[inline(always)]
            |row, stored| {
                let (at, cell) = step::<_, false>(self.words(), input, (attempt.at, 0), row, stored, 0);
                if cell.kind() != kind::SEGMENT {
                    return (at, cell);
                }
                hurry::<_, false>(self.words(), Input::new(input), (at, 0), cell, stored, 0, |_, _, _| false)
            },
        );
        match settled {
            Ok(outcome) => outcome,
            // Only a copy is lent, so that the caller's registers can stay out of memory.
            Err((at, cursor)) => {
                let mut lent = registers.clone();
                let outcome = self.resume(input, at, attempt.idle_after, cursor, lent.as_mut());
                *registers = lent;
                outcome
            }
        }
    }
}
