//! The hot loops of the dense engine, which take plain steps and segments.
//!
//! A plain step looks up the byte's column, loads the cell at `row + column`, stores the position in the cell's
//! register and goes to its target. On `ab,12`, the pattern `^([a-z]+),([0-9]+)$` needs only such steps, or segments in
//! their place, until the input ends. Any other cell, such as one that accepts or decodes, is returned to the caller,
//! which keeps these loops small.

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

/// Takes plain steps from `row`. With `IDLE`, a step into an idle state counts as plain before the offset `idle_after`.
/// Returns the offset of the first symbol whose cell is of another kind, and that cell. At the end of the input, the
/// cell is a step to the row that was reached.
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
            // Runs of steps are long here, so latency counts. Adding the column to the table's address first takes that
            // addition off the dependency chain from one step to the next.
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

/// The row to which the byte before `end` leads from `row`. A segment that retreats finds its final state this way.
#[inline(always)]
fn retreat(table: &[[u8; 4]], row: usize, input: &[u8], end: usize) -> Option<usize> {
    let column = *table.as_flattened().get(*input.get(end.wrapping_sub(1))? as usize)?;
    Some(single(table, cell(table, row, column as usize)).target())
}

/// Starts from `cell`, and takes steps and segments until it meets a cell of another kind. Returns as [`step`] does.
/// `act` performs the detour of a segment that has one.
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

impl<const HOT: bool> Dense<'_, HOT> {
    /// [`hurry`] for a run that records a history. It is a function of its own so that the loop has fewer values to
    /// keep in registers.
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
