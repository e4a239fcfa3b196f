//! The fast table format: one 32-bit cell for each state and column.
//!
//! ```text
//!          31              14 13      8 7       0
//!         ┌──────────────────┬─────────┬─────────┐
//! cell    │      target      │register │  kind   │
//!         └──────────────────┴─────────┴─────────┘
//!         ┌────────┬─────────┬───┬─────────┬──────┬─────────────┐
//! row     │ decode │ class 0 │ … │ class n │ edge │ accelerator │
//!         └────────┴─────────┴───┴─────────┴──────┴─────────────┘
//! ```
//!
//! Taking a cell stores the position in its register; a cell with nothing to store names the
//! position register itself, so the common operation needs no branch. The target is the index of
//! the next state's row.
//!
//! A step that reads its target waits for a load, which waits for the step before. Where the way
//! on is easy to guess, the cell's [`kind`] says so: stay, or go to the next row. The processor
//! then predicts a branch and runs ahead. Where it is hard to guess, a plain step never mispredicts.
//!
//! The start rows come first, one for each mode, and are indexed by the symbol *before* the run.
//! Only text tables have the decode column, which all bytes beyond ASCII take. The accelerator is
//! the offset of the state's skip or run.

use super::{
    accelerate, actions,
    alphabet::Alphabet,
    ints::Ints,
    machine::{Attempt, Cursor, Halt, Log, Machine, NoLog, Outcome, Run},
    registers::{self, END, ORIGIN, Offset},
};

/// What a cell does. The common kinds are bits, which keeps the hot loop free of a jump table.
pub mod kind {
    /// The target is this row, and there is nothing to store.
    pub const STAY: u8 = 0;
    /// The target is the next row.
    pub const NEXT: u8 = 1;
    /// Go to the target.
    pub const STEP: u8 = 2;
    /// Stay, and apply the state's skip.
    pub const SKIP: u8 = 4;
    /// Try the state's run, or else go to the target.
    pub const RUN: u8 = 8;
    /// Go to the target. The register field is the number of a batch of registers to store in.
    pub const BATCH: u8 = 16;
    /// Go to the target, where no match is under way.
    pub const IDLE: u8 = 32;
    /// Stop with a match of rule `target` that ends before this symbol.
    pub const ACCEPT: u8 = 64;
    /// Stop with the last accepted match, if any.
    pub const STOP: u8 = 128;
    /// Decode a character and take its cell.
    pub const DECODE: u8 = STOP | IDLE;
    /// Perform the action of detour `target`, then take the detour's cell.
    pub const DETOUR: u8 = STOP | ACCEPT;
}

/// How many registers a batch names.
pub const BATCH_REGISTERS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(pub u32);

impl Cell {
    pub const TARGETS: usize = 1 << 18;
    pub const REGISTERS: usize = 1 << 6;
    pub const STOP: Self = Self::new(kind::STOP, 0, 0);

    #[inline(always)]
    pub const fn new(kind: u8, register: usize, target: usize) -> Self {
        Self(kind as u32 | (register as u32) << 8 | (target as u32) << 14)
    }

    #[inline(always)]
    pub const fn kind(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub const fn register(self) -> usize {
        (self.0 >> 8) as usize % Self::REGISTERS
    }

    #[inline(always)]
    pub const fn target(self) -> usize {
        (self.0 >> 14) as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Dense<'t> {
    pub alphabet: Alphabet<'t>,
    /// The column of each byte.
    pub columns: &'t [u8; 256],
    /// The cells in a row.
    pub stride: u16,
    pub cells: &'t [u8],
    /// Pairs of 32-bit words: an index into `actions`, and a cell.
    pub detours: &'t [u8],
    pub actions: Ints<'t>,
    pub accelerators: &'t [u8],
    /// Registers, a byte each.
    pub batches: &'t [u8],
    /// The row in which every run starts, if they all start in one with no operation; else 0.
    pub start: u32,
    /// False for TDFA(0), whose tags record the position after the symbol.
    pub lookahead: bool,
}

#[inline(always)]
fn word(table: &[u8], index: usize) -> Option<u32> {
    let words = table.as_chunks().0;
    if index < words.len() { Some(u32::from_le_bytes(words[index])) } else { None }
}

impl Dense<'_> {
    #[inline(always)]
    fn column(&self, class: usize) -> usize {
        class + self.alphabet.text as usize
    }

    #[inline(always)]
    fn edge(&self) -> usize {
        (self.stride as usize).wrapping_sub(2)
    }

    /// With no byte, that of the edge.
    #[inline(always)]
    fn column_of(&self, byte: Option<&u8>) -> usize {
        byte.map_or(self.edge(), |&byte| self.columns[byte as usize] as usize)
    }

    #[inline(always)]
    fn cell(&self, row: usize, column: usize) -> Cell {
        word(self.cells, row.wrapping_add(column)).map_or(Cell::STOP, Cell)
    }

    #[inline(always)]
    fn accelerator<const BYTES: usize>(&self, row: usize) -> Option<&[u8; BYTES]> {
        let start = word(self.cells, (row + self.stride as usize).wrapping_sub(1))? as usize;
        self.accelerators.get(start..start.wrapping_add(BYTES))?.try_into().ok()
    }

    #[inline(always)]
    fn store_batch<P: Offset>(&self, registers: &mut [P], cell: Cell, stamp: P) {
        if let Some(batch) = self.batches.as_chunks::<BATCH_REGISTERS>().0.get(cell.register()) {
            batch.iter().for_each(|&register| registers::set(registers, register as usize, stamp));
        }
    }

    /// Does what `cell` asks for at the position `end`, and returns the cell to go on with.
    #[inline(always)]
    fn take<P: Offset, L: Log>(&self, run: &mut Run<P, L>, cell: Cell, end: P, stamp: P) -> Cell {
        if cell.kind() == kind::DETOUR {
            return self.detour(run, cell.target(), end, stamp).unwrap_or(Cell::STOP);
        }
        if cell.kind() == kind::BATCH {
            self.store_batch(run.registers, cell, stamp);
        } else {
            registers::set(run.registers, cell.register(), stamp);
        }
        if cell.kind() == kind::ACCEPT {
            run.accept(cell.target() as u32, end);
            return Cell::STOP;
        }
        cell
    }

    #[inline(never)]
    fn detour<P: Offset, L: Log>(&self, run: &mut Run<P, L>, index: usize, end: P, stamp: P) -> Option<Cell> {
        actions::perform(&self.actions, word(self.detours, 2 * index)? as usize, run, end, stamp)?;
        word(self.detours, 2 * index + 1).map(Cell)
    }

    /// The hot loop: takes the kinds up to `BATCH`, and characters that need no more than those.
    /// Returns the offset and row where it meets another kind, or the end of the input.
    #[inline(always)]
    fn hurry<P: Offset>(
        &self,
        registers: &mut [P],
        input: &[u8],
        mut at: usize,
        mut row: usize,
        stamp: P,
    ) -> (usize, usize) {
        let (cells, columns, stride) = (self.cells.as_chunks::<4>().0, self.columns, self.stride as usize);
        while at < input.len() {
            let index = row.wrapping_add(columns[input[at] as usize] as usize);
            if index >= cells.len() {
                break;
            }
            let cell = Cell(u32::from_le_bytes(cells[index]));
            if cell.kind() == kind::STAY {
                at += 1;
                continue;
            }
            if cell.kind() & kind::NEXT != 0 {
                registers::set(registers, cell.register(), stamp.plus(at));
                (row, at) = (row + stride, at + 1);
            } else if cell.kind() & kind::STEP != 0 {
                registers::set(registers, cell.register(), stamp.plus(at));
                (row, at) = (cell.target(), at + 1);
            } else if cell.kind() & kind::SKIP != 0 {
                let Some(record) = self.accelerator(row) else { break };
                at = accelerate::skip(record, input, at + 1);
            } else if cell.kind() & kind::RUN != 0 {
                let Some(record) = self.accelerator(row) else { break };
                (row, at) = match accelerate::run(record, input, at) {
                    Some(end) => (word(record, 0).unwrap_or(0) as usize, end),
                    None => (cell.target(), at + 1),
                };
            } else if cell.kind() & kind::BATCH != 0 {
                self.store_batch(registers, cell, stamp.plus(at));
                (row, at) = (cell.target(), at + 1);
            } else {
                break;
            }
        }
        (at, row)
    }

    #[inline(never)]
    fn hurry_shared<P: Offset>(
        &self,
        registers: &mut [P],
        input: &[u8],
        at: usize,
        row: usize,
        stamp: P,
    ) -> (usize, usize) {
        self.hurry(registers, input, at, row, stamp)
    }

    /// As [`Machine::attempt`], for a constant table. It does the start and the usual endings in
    /// place, where they fold to a few instructions. With `OWN_LOOP` the hot loop is copied too,
    /// for a lexer, where a call would cost as much as a token.
    #[inline(always)]
    pub fn attempt_in_place<const OWN_LOOP: bool>(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
    ) -> Outcome {
        let Some(before) = input.get(..attempt.at) else { return Outcome::NoMatch };
        registers::set(registers, ORIGIN, attempt.at);
        let mut run = Run::new(registers, &mut [], NoLog);
        self.start(&mut run, attempt.mode, before, attempt.at);
        let (row, stamp) = (run.cursor.state as usize, !self.lookahead as usize);
        if row == 0 {
            return Outcome::NoMatch;
        }
        let (at, row) = match OWN_LOOP {
            true => self.hurry(registers, input, attempt.at, row, stamp),
            false => self.hurry_shared(registers, input, attempt.at, row, stamp),
        };
        let cell = self.cell(row, self.column_of(input.get(at)));
        if cell.kind() != kind::ACCEPT {
            return self.resume(input, at, attempt.idle_after, Cursor { state: row as u32, accepted: 0 }, registers);
        }
        registers::set(registers, cell.register(), at);
        registers::set(registers, END, at);
        Outcome::Match(cell.target())
    }
}

impl Machine for Dense<'_> {
    #[inline(always)]
    fn start<P: Offset, L: Log>(&self, run: &mut Run<P, L>, mode: usize, before: &[u8], position: P) {
        if self.start != 0 {
            run.cursor.state = self.start;
            return;
        }
        let row = mode.wrapping_mul(self.stride as usize);
        let mut cell = self.cell(row, self.column_of(before.last()));
        if self.alphabet.text && cell.kind() == kind::DECODE {
            cell = self.cell(row, self.column(self.alphabet.last(before)));
        }
        // TDFA(1) has no operations before its first symbol.
        if !self.lookahead {
            cell = self.take(run, cell, position, position);
        }
        run.cursor.state = cell.target() as u32;
    }

    #[inline(always)]
    fn advance<P: Offset, L: Log>(
        &self,
        run: &mut Run<P, L>,
        input: &[u8],
        mut at: usize,
        base: P,
        idle_after: usize,
    ) -> Halt {
        let mut row = run.cursor.state as usize;
        while row != 0 {
            let Some(&byte) = input.get(at) else {
                run.cursor.state = row as u32;
                return Halt::Hungry;
            };
            let (mut cell, mut after) = (self.cell(row, self.columns[byte as usize] as usize), at + 1);
            if cell.kind() <= kind::BATCH {
                let before = at;
                (at, row) = self.hurry_shared(run.registers, input, at, row, base.plus(!self.lookahead as usize));
                if at == before {
                    break;
                }
                continue;
            }
            // Text that has one character beyond ASCII has many, so those are stepped through here.
            while cell.kind() == kind::DECODE {
                let Some((class, end)) = self.alphabet.read(input, at) else { return Halt::Stopped(at) };
                (cell, after) = (self.cell(row + 1, class), end);
                if cell.kind() > kind::RUN || after >= input.len() {
                    break;
                }
                registers::set(run.registers, cell.register(), base.plus(if self.lookahead { at } else { after }));
                (row, at, after) = (cell.target(), after, after + 1);
                cell = self.cell(row, self.columns[input[at] as usize] as usize);
            }
            cell = self.take(run, cell, base.plus(at), base.plus(if self.lookahead { at } else { after }));
            (row, at) = (cell.target(), after);
            if at > idle_after && cell.kind() == kind::IDLE {
                return Halt::Idle(at);
            }
        }
        Halt::Stopped(at)
    }

    #[inline(always)]
    fn alphabet(&self) -> &Alphabet<'_> {
        &self.alphabet
    }

    #[inline(always)]
    fn consume<P: Offset, L: Log>(&self, run: &mut Run<P, L>, class: usize, from: P, to: P) -> bool {
        let cell = self.cell(run.cursor.state as usize, self.column(class));
        run.cursor.state = self.take(run, cell, from, if self.lookahead { from } else { to }).target() as u32;
        run.cursor.state != 0
    }

    fn is_certain<P: Offset, L: Log>(&self, run: &mut Run<P, L>) -> bool {
        let row = run.cursor.state as usize;
        let last = self.cell(row, self.edge());
        (self.column(0)..=self.alphabet.edge as usize).all(|column| self.cell(row, column) == last)
    }
}
