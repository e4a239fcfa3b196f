//! The hot loops, for steps and segments.

use super::{
    Cell, Dense, cell, kind, resolve,
    segment::{Act, Input, Segment},
    single, word,
};
use crate::machine::{
    Log,
    registers::{self, Offset},
};

#[inline(always)]
fn rarely(cell: Cell) -> Cell {
    core::hint::cold_path();
    cell
}

/// Takes plain steps, and with `IDLE` the idle ones before `idle_after`. Returns the first cell of another kind and the
/// offset of its symbol, or at the end of the input a step to the row that it reached.
#[inline(always)]
pub fn step<P: Offset, const IDLE: bool>(
    table: &[[u8; 4]],
    input: &[u8],
    (mut at, idle_after): (usize, usize),
    mut row: usize,
    registers: &mut [P],
    stamp: P,
) -> (usize, Cell) {
    let Some(columns) = table.as_flattened().first_chunk::<256>() else { return (at, Cell::STOP) };
    if IDLE {
        let calm = input.get(..idle_after).unwrap_or(input);
        while at < calm.len() {
            // These rows of steps are long. With the column added first, less waits for the step before.
            let column = columns[calm[at] as usize] as usize;
            let cell = match word(table.get(column..).unwrap_or_default(), row) {
                Some(word) if word.checked(column).kind() & !kind::IDLE == kind::STEP => word,
                word => match resolve(table, word, row, column) {
                    cell if cell.kind() & !kind::IDLE != kind::STEP => return (at, cell),
                    cell => rarely(cell),
                },
            };
            registers::set(registers, cell.register(), stamp.plus(at));
            (row, at) = (cell.target(), at + 1);
        }
    }
    while at < input.len() {
        let column = columns[input[at] as usize] as usize;
        let cell = match word(table, row + column) {
            Some(word) if word.checked(column).kind() == kind::STEP => word,
            word => match resolve(table, word, row, column) {
                cell if cell.kind() != kind::STEP => return (at, cell),
                cell => rarely(cell),
            },
        };
        registers::set(registers, cell.register(), stamp.plus(at));
        (row, at) = (cell.target(), at + 1);
    }
    (at, Cell::new(kind::STEP, 0, row))
}

/// The row to which the byte before `end` steps from `row`.
#[inline(always)]
fn retreat(table: &[[u8; 4]], row: usize, input: &[u8], end: usize) -> Option<usize> {
    let column = *table.as_flattened().get(*input.get(end.wrapping_sub(1))? as usize)?;
    Some(single(table, cell(table, row, column as usize)).target())
}

/// The hot loop: goes on from a step or a segment, takes all others, and returns as [`step`] does.
#[inline(always)]
pub fn hurry<P: Offset, const IDLE: bool>(
    table: &[[u8; 4]],
    input: Input,
    (mut at, idle_after): (usize, usize),
    mut cell: Cell,
    registers: &mut [P],
    stamp: P,
    mut act: impl Act<P>,
) -> (usize, Cell) {
    loop {
        if cell.kind() == kind::STEP {
            (at, cell) = step::<P, IDLE>(table, input.0, (at, idle_after), cell.target(), registers, stamp);
        }
        if cell.kind() & kind::SEGMENT == 0 {
            return (at, cell);
        }
        let Some(segment) = Segment::at(table, cell.target()) else { return (at, Cell::STOP) };
        let retreat = |row, end| retreat(table, row, input.0, end).unwrap_or(row);
        if let Some((end, row)) = segment.follow(table, input, at, (registers, stamp, &mut act), retreat) {
            (at, cell) = (end, Cell::new(kind::STEP, 0, row));
            continue;
        }
        cell = Cell(segment.header().step);
        if cell.kind() != kind::STEP {
            return (at, cell);
        }
        registers::set(registers, cell.register(), stamp.plus(at));
        at += 1;
    }
}

impl Dense<'_> {
    /// The hot loop of a run that records, in a function of its own so that it has fewer values to keep.
    #[inline(never)]
    pub(super) fn hurry_recording<P: Offset, L: Log>(
        &self,
        input: &[u8],
        at: usize,
        cell: Cell,
        registers: &mut [P],
        log: &mut L,
    ) -> (usize, Cell) {
        let act = |step, registers: &mut [P], stamp| self.detour(Cell(step), registers, log, stamp).is_some();
        hurry::<P, false>(self.words(), Input::new(input), (at, 0), cell, registers, P::from_index(0), act)
    }
}
