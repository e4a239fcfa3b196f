//! The loop for text beyond ASCII, which is decoded.

use super::{Cell, Dense, hot::hurry, kind};
use crate::engine::{
    lanes::{self, Lanes, Native, WideJob},
    registers::{self, Offset},
    skip::{Input, WIDE_BYTES},
};

/// The offset of a symbol that is left to take, its cell, and the offset after it. A step may stand for no symbol.
type Left = (usize, Cell, usize);

struct Decoding<'d, P> {
    dense: &'d Dense<'d>,
    at: usize,
    idle_after: usize,
    row: usize,
    registers: &'d mut [P],
    base: P,
}

impl<P: Offset> WideJob for Decoding<'_, P> {
    type Output = Left;

    #[inline(always)]
    fn run<V: Lanes>(self, input: &[u8]) -> Left {
        let Self { dense, mut at, idle_after, mut row, registers, base } = self;
        loop {
            let Some((class, after)) = dense.alphabet.read(input, at) else { return (at, Cell::STOP, at) };
            let mut cell = dense.cell(row + 1, class);
            if cell.kind() == kind::SEGMENT {
                cell = dense.single(cell);
            }
            // A space or a comma between words is not worth leaving for.
            let is_wide = |at: usize| input.get(at).is_some_and(|&byte| byte >= 0x80);
            let leaves = !V::SHUFFLES && !(is_wide(after) || is_wide(after + 1));
            if leaves || cell.kind() & !((after <= idle_after) as u8 * kind::IDLE) != kind::STEP {
                return (at, cell, after);
            }
            registers::set(registers, cell.register(), base.plus(if dense.lookahead { at } else { after }));
            (row, at) = (cell.target(), after);
            if !V::SHUFFLES {
                continue;
            }
            let number = dense.cell(row, 0);
            if number.kind() == kind::DECODE
                && let Some(tables) = dense.skips.as_chunks::<WIDE_BYTES>().0.get(number.register().wrapping_sub(1))
            {
                at = Input::<V>::new(input).skip_wide(tables, at);
            } else if number.kind() == kind::DECODE && is_wide(at) {
                continue;
            }
            // The tables take all that need not be decoded.
            let (step, stamp) = (Cell::new(kind::STEP, 0, row), base.plus(!dense.lookahead as usize));
            let (words, span) = (dense.words(), (at, idle_after));
            (at, cell) = hurry::<P, true>(words, Input::new(input), span, step, registers, stamp, |_, _, _| false);
            if cell.kind() != kind::DECODE {
                return (at, cell, at + (cell.kind() != kind::STEP) as usize);
            }
            row = cell.target();
        }
    }
}

impl Dense<'_> {
    /// Goes on from a character beyond ASCII at `at` for as long as symbols only step.
    #[inline(never)]
    pub(super) fn decode<P: Offset>(
        &self,
        input: &[u8],
        (at, idle_after): (usize, usize),
        row: usize,
        registers: &mut [P],
        base: P,
    ) -> Left {
        let job = Decoding { dense: self, at, idle_after, row, registers, base };
        lanes::widest(job, input).unwrap_or_else(|job| job.run::<Native>(input))
    }
}
