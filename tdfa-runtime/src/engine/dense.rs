//! The fast table format: one 32-bit cell for each state and column.
//!
//! ```text
//!  31              14 13      8 7       0
//! ┌──────────────────┬─────────┬─────────┐
//! │      target      │register │  kind   │
//! └──────────────────┴─────────┴─────────┘
//! ```
//!
//! Taking a cell stores the position in its register; a cell with nothing to store names the
//! position register itself. The target is the index of the next state's row. So the common step
//! has no branch of its own, and one test of the [`kind`] covers everything else.
//!
//! The start rows come first, one for each mode, and are indexed by the symbol *before* the run.
//! A column is a class. Text tables have one more in front, which all non-ASCII bytes take to be
//! decoded.

use super::{
    accelerate::{self, RUN_BYTES, SKIP_BYTES},
    actions,
    alphabet::Alphabet,
    ints::Ints,
    machine::{Halt, Log, Machine, Run},
    registers::{self, Offset},
    utf8,
};

/// What a cell does besides storing the position.
pub mod kind {
    /// Go to the target.
    pub const STEP: u8 = 0;
    /// Go to the target, where no match is under way.
    pub const IDLE: u8 = 1;
    /// Stop with a match of rule `target` that ends before this symbol.
    pub const ACCEPT: u8 = 2;
    /// Stop with the last accepted match, if any.
    pub const STOP: u8 = 3;
    /// Decode a character and take its cell.
    pub const DECODE: u8 = 4;
    /// Perform the action of detour `target`, then take the detour's cell.
    pub const DETOUR: u8 = 5;
    /// From here up: go to the target and try run `kind - RUN`.
    pub const RUN: u8 = 8;
    /// From here up: go to the target and apply skip `kind - SKIP`.
    pub const SKIP: u8 = 128;
}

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
    pub cells: &'t [u8],
    /// Pairs of 32-bit words: an index into `actions`, and a cell.
    pub detours: &'t [u8],
    pub actions: Ints<'t>,
    pub skips: &'t [u8],
    pub runs: &'t [u8],
    /// False for TDFA(0), whose tags record the position after the symbol.
    pub lookahead: bool,
}

/// An idle check that is put off for longer than this is switched off until then.
const QUIET: usize = 64;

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
        self.column(self.alphabet.edge as usize)
    }

    #[inline(always)]
    fn cell(&self, index: usize) -> Cell {
        word(self.cells, index).map_or(Cell::STOP, Cell)
    }

    /// Does what `cell` asks for at the position `end`, and returns the cell to go on with.
    #[inline(always)]
    fn take<P: Offset, L: Log>(&self, run: &mut Run<P, L>, cell: Cell, end: P, stamp: P) -> Cell {
        registers::set(run.registers, cell.register(), stamp);
        match cell.kind() {
            kind::ACCEPT => {
                run.accept(cell.target() as u32, end);
                Cell::STOP
            }
            kind::DETOUR => self.detour(run, cell.target(), end, stamp).unwrap_or(Cell::STOP),
            _ => cell,
        }
    }

    #[inline(always)]
    fn detour<P: Offset, L: Log>(&self, run: &mut Run<P, L>, index: usize, end: P, stamp: P) -> Option<Cell> {
        actions::perform(&self.actions, word(self.detours, 2 * index)? as usize, run, end, stamp)?;
        word(self.detours, 2 * index + 1).map(Cell)
    }
}

impl Machine for Dense<'_> {
    #[inline(always)]
    fn start<P: Offset, L: Log>(&self, run: &mut Run<P, L>, mode: usize, before: &[u8], position: P) {
        let row = mode.wrapping_mul(self.edge() + 1);
        let column = before.last().map_or(self.edge(), |&byte| self.columns[byte as usize] as usize);
        let mut cell = self.cell(row.wrapping_add(column));
        if cell.kind() == kind::DECODE {
            cell = self.cell(row.wrapping_add(self.column(self.alphabet.last(before))));
        }
        // TDFA(1) has no operations before its first symbol.
        if !self.lookahead {
            cell = self.take(run, cell, position, position);
        }
        run.cursor.state = cell.0;
    }

    #[inline(always)]
    fn advance<P: Offset, L: Log>(
        &self,
        run: &mut Run<P, L>,
        whole: &[u8],
        mut at: usize,
        base: P,
        idle_after: usize,
    ) -> Halt {
        let cells = self.cells.as_chunks::<4>().0;
        let columns = self.columns;
        let stamp = base.plus(!self.lookahead as usize);
        // Cells up to the kind `plain` stay in the inner loop. While no prefilter is waiting,
        // that includes the idle ones.
        let (mut input, mut plain) = (whole, kind::STEP);
        if idle_after > at.saturating_add(QUIET) {
            plain = kind::IDLE;
            if idle_after < whole.len() {
                let end = if self.alphabet.text { utf8::next_boundary(whole, idle_after) } else { idle_after };
                input = whole.get(..end).unwrap_or(whole);
            }
        }

        let mut cell = Cell(run.cursor.state);
        loop {
            // `cell` has been taken, and `at` is past its symbol.
            if cell.kind() >= kind::SKIP {
                let index = (cell.kind() - kind::SKIP) as usize;
                if let Some(record) = self.skips.as_chunks::<SKIP_BYTES>().0.get(index) {
                    at = accelerate::skip(record, input, at);
                }
            } else if cell.kind() >= kind::RUN {
                let index = (cell.kind() - kind::RUN) as usize;
                if let Some(record) = self.runs.as_chunks::<RUN_BYTES>().0.get(index)
                    && let Some(end) = accelerate::run(record, input, at)
                {
                    at = end;
                    cell = word(record, 0).map_or(Cell::STOP, Cell);
                    continue;
                }
            } else if cell.kind() > kind::IDLE {
                return Halt::Stopped(at);
            } else if cell.kind() == kind::IDLE && at > idle_after {
                return Halt::Idle(at);
            }

            let mut row = cell.target();
            loop {
                if at >= input.len() {
                    if input.len() < whole.len() {
                        (input, plain) = (whole, kind::STEP);
                        continue;
                    }
                    run.cursor.state = Cell::new(kind::STEP, 0, row).0;
                    return Halt::Hungry;
                }
                let index = row + columns[input[at] as usize] as usize;
                if index >= cells.len() {
                    return Halt::Stopped(at);
                }
                cell = Cell(u32::from_le_bytes(cells[index]));
                registers::set(run.registers, cell.register(), stamp.plus(at));
                if cell.kind() > plain {
                    break;
                }
                row = cell.target();
                at += 1;
            }

            if cell.kind() >= kind::RUN {
                at += 1;
            } else if cell.kind() == kind::ACCEPT {
                run.accept(cell.target() as u32, base.plus(at));
                return Halt::Stopped(at + 1);
            } else {
                let mut after = at + 1;
                if cell.kind() == kind::DECODE {
                    let Some((symbol, end)) = utf8::decode(input, at) else {
                        return Halt::Stopped(at);
                    };
                    cell = self.cell(row + 1 + self.alphabet.class(symbol));
                    after = end;
                }
                let stamp = base.plus(if self.lookahead { at } else { after });
                cell = self.take(run, cell, base.plus(at), stamp);
                at = after;
            }
        }
    }

    #[inline(always)]
    fn alphabet(&self) -> &Alphabet<'_> {
        &self.alphabet
    }

    #[inline(always)]
    fn consume<P: Offset, L: Log>(&self, run: &mut Run<P, L>, class: usize, from: P, to: P) -> bool {
        let cell = self.cell(Cell(run.cursor.state).target() + self.column(class));
        let cell = self.take(run, cell, from, if self.lookahead { from } else { to });
        run.cursor.state = cell.0;
        cell.kind() != kind::STOP
    }

    fn is_certain<P: Offset, L: Log>(&self, run: &mut Run<P, L>) -> bool {
        let row = Cell(run.cursor.state).target();
        let last = self.cell(row + self.edge());
        (self.column(0)..self.edge()).all(|column| self.cell(row + column) == last)
    }
}
