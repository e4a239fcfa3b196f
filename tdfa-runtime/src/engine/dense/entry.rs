//! How the driver enters a dense table.
//!
//! Most attempts start in one state, take only plain steps and segments, and end at a cell that accepts, stops or is
//! idle. For a short record, setting up the general loop would cost as much as that. So an attempt goes straight to a
//! hot loop, and the general one takes over only at a cell that is none of these.

use super::{
    Cell, Dense,
    hot::{hurry, step},
    kind,
    segment::Input,
};
use crate::{
    engine::{Attempts, Earliest, Engine, Starts},
    machine::{
        Attempt, Cursor, Machine, NoLog, Outcome, Reach, Run,
        registers::{self, END, ORIGIN, RESERVED},
    },
};

impl<const HOT: bool> Dense<'_, HOT> {
    /// Starts an attempt, lets `go` take it from its offset and row as far as it can, and does the
    /// usual endings. Returns the offset and state from which to resume if that does not settle it.
    #[inline(always)]
    fn attempt_hot(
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
        // A DFA with no tags need store nothing, and with no registers to store in, the optimizer drops the stores.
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
    fn search<const SEGMENTS: bool, const IDLE: bool>(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
    ) -> Outcome {
        self.attempt_hot(
            input,
            attempt,
            registers,
            #[inline(always)]
            |row, stored| {
                let (words, mut at, mut cell) = (self.words(), attempt.at, Cell::new(kind::STEP, 0, row));
                loop {
                    let span = (at, attempt.idle_after);
                    (at, cell) = match SEGMENTS {
                        true => hurry::<_, IDLE>(words, Input::new(input), span, cell, stored, 0, |_, _, _| false),
                        false => step::<_, IDLE>(words, input, span, cell.target(), stored, 0),
                    };
                    if cell.kind() != kind::DECODE || at != attempt.at {
                        return (at, cell);
                    }
                    // A first character beyond ASCII often settles it, as for `^\s*#` and `\w` on a line of Russian.
                    match self.decode_one(input, at, cell.target()) {
                        (first, after) if first.kind() == kind::STEP => {
                            registers::set(stored, first.register(), at);
                            (at, cell) = (after, first);
                        }
                        (first, _) => {
                            return (
                                at,
                                if first.kind() == kind::ACCEPT || first == Cell::STOP { first } else { cell },
                            );
                        }
                    }
                }
            },
        )
        .unwrap_or_else(|(at, cursor)| self.resume(input, at, attempt.idle_after, cursor, registers))
    }

    #[inline(always)]
    fn enter<const IDLE: bool>(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        match self.segments {
            _ if const { !HOT } => self.attempt(input, attempt, registers, &mut [], NoLog),
            true => self.search::<true, IDLE>(input, attempt, registers),
            false => self.search::<false, IDLE>(input, attempt, registers),
        }
    }

    /// As [`Engine::run`], with the hot loop inlined, since a call would cost a lexer as much as a token.
    #[inline(always)]
    pub fn token<R: AsMut<[usize]> + Clone>(&self, input: &[u8], attempt: Attempt, registers: &mut R) -> Outcome {
        let settled = self.attempt_hot(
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
            // The call gets a copy, so that the optimizer can keep the caller's registers out of memory.
            Err((at, cursor)) => {
                let mut lent = registers.clone();
                let outcome = self.resume(input, at, attempt.idle_after, cursor, lent.as_mut());
                *registers = lent;
                outcome
            }
        }
    }
}

impl<const HOT: bool> Engine for &Dense<'_, HOT> {
    /// For a constant table this folds to one call.
    #[inline(always)]
    fn run(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        match self.idles {
            true => self.enter::<true>(input, attempt, registers),
            false => self.enter::<false>(input, attempt, registers),
        }
    }

    /// A table that has a filter in front has idle cells.
    #[inline(always)]
    fn with_attempts(&self, _: &[u8], mut drive: impl FnMut(&mut Attempts) -> Outcome) -> Outcome {
        let dense = *self;
        drive(&mut move |input, attempt, registers| dense.enter::<true>(input, attempt, registers))
    }
}

impl<const HOT: bool> Earliest for &Dense<'_, HOT> {
    #[inline(always)]
    fn reach(&self, input: &[u8], attempt: Attempt, starts: Starts, registers: &mut [usize]) -> Reach {
        self.first_accept(input, attempt, starts, registers, &mut [])
    }
}

/// The table of a lexer with `N` registers, entered by [`Dense::token`].
#[derive(Clone, Copy)]
pub struct Token<'t, const N: usize>(pub &'t Dense<'t, true>);

impl<const N: usize> Engine for Token<'_, N> {
    #[inline(always)]
    fn run(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        let Some(registers) = registers.first_chunk_mut::<N>() else { return Outcome::NoMatch };
        self.0.token(input, attempt, registers)
    }
}
