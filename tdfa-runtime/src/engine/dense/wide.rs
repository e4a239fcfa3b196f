//! The hot loop for text beyond ASCII.
//!
//! All such bytes take the decode column, whose cell sends the run here. A state that loops on a script, as that of
//! `[а-яё]+` does, is *accelerated*: a vector passes its characters without decoding them. Any other character is
//! decoded, and its class gives the cell.

use super::{ACCELERATOR_BYTES, Cell, Dense, hot::hurry, kind, segment::Input, single};
use crate::{
    lanes::{self, Lanes, WideJob, accelerate::Accelerator},
    machine::registers::{self, Offset},
};

struct Decoding<'d, P, const HOT: bool> {
    dense: &'d Dense<'d, HOT>,
    span: (usize, usize),
    cell: Cell,
    registers: &'d mut [P],
    base: P,
}

impl<const HOT: bool> Dense<'_, HOT> {
    /// The class of the symbols at `at` that the row of `cell` takes at once, and the offset after them.
    #[inline(always)]
    fn pass<V: Lanes>(&self, cell: Cell, input: &[u8], text: &mut Accelerator<V>, at: usize) -> Option<(usize, usize)> {
        let accelerator = self.accelerators.get(cell.register().wrapping_sub(1).wrapping_mul(ACCELERATOR_BYTES)..);
        if let Some(accelerator) = accelerator.and_then(<[u8]>::first_chunk::<ACCELERATOR_BYTES>) {
            let (after, &[.., a, b, c, d]) = (text.skip_wide(accelerator, at), accelerator);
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

    /// Goes on from a cell that decodes, and returns as [`hurry`] does. It leaves a character with other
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
        lanes::apart(Decoding { dense: self, span, cell, registers, base }, input)
    }
}

impl<P: Offset, const HOT: bool> WideJob for Decoding<'_, P, HOT> {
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
