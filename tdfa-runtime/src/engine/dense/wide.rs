//! The hot loop for text beyond ASCII, which it passes by skips where it can, and else decodes.

use super::{ACCELERATOR_BYTES, Cell, Dense, hot::hurry, kind, segment::Input, single};
use crate::{
    lanes::{self, Lanes, WideJob, accelerate::Accelerator},
    machine::registers::{self, Offset},
    target::BARE_METAL,
};

struct Decoding<'d, P> {
    dense: &'d Dense<'d>,
    span: (usize, usize),
    cell: Cell,
    registers: &'d mut [P],
    base: P,
}

impl Dense<'_> {
    /// The class of the symbols at `at` that the row of `cell` takes at once, and the offset after them.
    #[inline(always)]
    fn pass<V: Lanes>(&self, cell: Cell, input: &[u8], text: &mut Accelerator<V>, at: usize) -> Option<(usize, usize)> {
        let skip = self.skips.get(cell.register().wrapping_sub(1).wrapping_mul(ACCELERATOR_BYTES)..);
        if let Some(skip) = skip.and_then(<[u8]>::first_chunk::<ACCELERATOR_BYTES>) {
            let (after, &[.., a, b, c, d]) = (text.skip_wide(skip, at), skip);
            if after > at {
                return Some((u32::from_le_bytes([a, b, c, d]) as usize, after));
            }
        }
        self.alphabet.read(input, at)
    }

    /// The cell in `row` of the character at `at`, and the offset after that.
    #[inline(never)]
    pub(super) fn decode_one(&self, input: &[u8], at: usize, row: usize) -> (Cell, usize) {
        self.alphabet
            .read(input, at)
            .map_or((Cell::STOP, at), |(class, after)| (self.cell(row, self.column(class)), after))
    }

    /// Goes on from a step or a cell that decodes, and returns as [`hurry`] does. It leaves a character with other
    /// operations to be decoded again.
    #[inline(always)]
    pub(super) fn decode<P: Offset>(
        &self,
        input: &[u8],
        span: (usize, usize),
        cell: Cell,
        registers: &mut [P],
        base: P,
    ) -> (usize, Cell) {
        if BARE_METAL {
            return (span.0, cell);
        }
        lanes::apart(Decoding { dense: self, span, cell, registers, base }, input)
    }
}

impl<P: Offset> WideJob for Decoding<'_, P> {
    type Output = (usize, Cell);

    #[inline(always)]
    fn run<V: Lanes>(self, input: &[u8]) -> (usize, Cell) {
        let Self { dense, span: (mut at, idle_after), mut cell, registers, base } = self;
        let mut spare = None;
        let (words, vectors, mut text) =
            (dense.words(), Input::new(input), Accelerator::<V>::new(input, at, &mut spare));
        let stamp = base.plus(!dense.lookahead as usize);
        loop {
            (at, cell) = hurry::<P, true>(words, vectors, (at, idle_after), cell, registers, stamp, |_, _, _| false);
            if cell.kind() != kind::DECODE {
                return (at, cell);
            }
            let Some((class, after)) = dense.pass(cell, input, &mut text, at) else { return (at, Cell::STOP) };
            let taken = single(words, dense.cell(cell.target(), class.wrapping_add(1)));
            if taken.kind() & !((after <= idle_after) as u8 * kind::IDLE) != kind::STEP {
                return (at, if matches!(taken.kind(), kind::ACCEPT | kind::STOP) { taken } else { cell });
            }
            registers::set(registers, taken.register(), base.plus(if dense.lookahead { at } else { after }));
            (at, cell) = (after, Cell::new(kind::STEP, 0, taken.target()));
        }
    }
}
