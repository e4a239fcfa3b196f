//! How expansions enter a dense table. Most attempts never reach the general loop.

use super::{
    Cell, Dense,
    hot::{hurry, step},
    kind,
    segment::Input,
};
use crate::{
    machine::{
        Attempt, Cursor, Machine, NoLog, Outcome, Run,
        registers::{self, END, ORIGIN, RESERVED},
    },
    target::BARE_METAL,
};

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

    /// A search, with the hot loop for a table with `SEGMENTS` or without, and with `IDLE` cells or without. It calls
    /// nothing on its usual way, so its values stay in registers.
    #[inline(never)]
    fn narrow<const SEGMENTS: bool, const IDLE: bool>(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
    ) -> Outcome {
        let span = (attempt.at, attempt.idle_after);
        self.in_place(
            input,
            attempt,
            registers,
            #[inline(always)]
            |row, stored| {
                let (words, cell) = (self.words(), Cell::new(kind::STEP, 0, row));
                match SEGMENTS {
                    true => hurry::<_, IDLE>(words, Input::new(input), span, cell, stored, 0, |_, _, _| false),
                    false => step::<_, IDLE>(words, input, span, row, stored, 0),
                }
            },
        )
        .unwrap_or_else(|(at, cursor)| self.resume(input, at, attempt.idle_after, cursor, registers))
    }

    /// The same for text beyond ASCII. Its loop is a call in any case, and the rest folds for a constant table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn wide(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        let span = (attempt.at, attempt.idle_after);
        self.in_place(input, attempt, registers, |row, stored| {
            self.decode(input, span, Cell::new(kind::STEP, 0, row), stored, 0)
        })
        .unwrap_or_else(|(at, cursor)| self.resume(input, at, attempt.idle_after, cursor, registers))
    }

    #[inline(always)]
    fn enter<const IDLE: bool>(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        match self {
            _ if BARE_METAL => self.attempt(input, attempt, registers, &mut [], NoLog),
            Self { wide: true, .. } => self.wide(input, attempt, registers),
            Self { segments: true, .. } => self.narrow::<true, IDLE>(input, attempt, registers),
            _ => self.narrow::<false, IDLE>(input, attempt, registers),
        }
    }

    /// As [`Machine::attempt`]. For a constant table it folds to one call.
    #[inline(always)]
    pub fn search(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        match self.watched {
            true => self.enter::<true>(input, attempt, registers),
            false => self.enter::<false>(input, attempt, registers),
        }
    }

    /// The same for a filter to call. All patterns share its code.
    #[inline(always)]
    pub fn engine(&self) -> impl FnMut(&[u8], Attempt, &mut [usize]) -> Outcome {
        |input, attempt, registers| self.enter::<true>(input, attempt, registers)
    }

    /// As [`search`](Self::search), with a copy of the hot loop, since a call would cost a lexer as
    /// much as a token.
    #[inline(always)]
    pub fn token<R: AsMut<[usize]> + Clone>(&self, input: &[u8], attempt: Attempt, registers: &mut R) -> Outcome {
        if BARE_METAL {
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
