//! The fast table format: a 32-bit cell for each state and column, in rows that may overlap.
//!
//! ```text
//!          31              14 13      8 7    4 3    0
//!         ┌──────────────────┬─────────┬──────┬──────┐
//! cell    │      target      │register │ kind │check │
//!         └──────────────────┴─────────┴──────┴──────┘
//!         ┌─────────┬────────┬─────────┬───┬─────────┬──────┐
//! row     │ default │ decode │ class 0 │ … │ class n │ edge │
//!         └─────────┴────────┴─────────┴───┴─────────┴──────┘
//!         ┌─────────────────────┬──────────┬──────┐
//! table   │ column of each byte │ segments │ rows │
//!         └─────────────────────┴──────────┴──────┘
//! ```
//!
//! Taking a cell stores the position in its register; a cell with nothing to store names the
//! position register itself. The target is the index of the next state's row. So the common step
//! has no branch of its own, and one test of the [`kind`] covers everything else.
//!
//! A row need not have the cells that are all alike, or that are rarely taken and the same as in the row from which it
//! *inherits*. Other rows lie in those gaps, as in Tarjan and Yao's row displacement. A cell's low byte is stored XORed
//! with its column, which leaves the column's low bits in the *check*. So a step of the row's own is a byte that equals the
//! column, and a cell of another row has the wrong check. The row's *default*, which lies before its index, then applies.
//! A full row has none.
//!
//! The start rows, one for each mode, follow one another and are indexed by the symbol *before* the run.
//! Only text tables have the decode column, which all bytes beyond ASCII take. It is all one table so
//! that the hot loop has few values to keep in registers.
//!
//! A run's state is a cell: a step to its row, or any other that it has yet to take.

mod hot;
mod in_place;
pub mod segment;
mod wide;

use crate::{
    machine::{
        Halt, Log, Machine, Run, actions,
        alphabet::Alphabet,
        ints::Ints,
        registers::{self, Offset},
    },
    target::BARE_METAL,
};
use hot::{hurry, step};
use segment::{Input, Segment};
pub use tdfa_format::dense::{ACCELERATOR_BYTES, Cell, kind};

#[derive(Clone, Copy, Debug)]
pub struct Dense<'t> {
    pub alphabet: Alphabet<'t>,
    pub table: &'t [u8],
    /// The cells in a row.
    pub stride: u16,
    /// The index of the first start row.
    pub first_row: u32,
    /// Pairs of 32-bit words: an index into `actions` or an action that is [`BRIEF`](actions::BRIEF), and a cell.
    pub detours: &'t [u8],
    pub actions: Ints<'t>,
    /// Records of [`ACCELERATOR_BYTES`], for the states that loop on some characters beyond ASCII or enter such a loop.
    pub skips: &'t [u8],
    /// The state in which every run starts, if they all start alike with no operation; else 0.
    pub start: u32,
    /// False for TDFA(0), whose tags record the position after the symbol.
    pub lookahead: bool,
    /// Whether it has any segments.
    pub segments: bool,
    /// Whether it has idle cells, for a filter.
    pub watched: bool,
    /// Whether its input is likely to have text beyond ASCII.
    pub wide: bool,
}

#[inline(always)]
fn word(words: &[[u8; 4]], index: usize) -> Option<Cell> {
    if index < words.len() { Some(Cell(u32::from_le_bytes(words[index]))) } else { None }
}

/// The cell that `row` has for `column`, given the word in its place.
#[inline(always)]
fn own(word: Option<Cell>, column: usize) -> Option<Cell> {
    match word {
        Some(word) if !word.checked(column).is_foreign() => Some(word.checked(column)),
        _ => None,
    }
}

#[inline(always)]
fn default(words: &[[u8; 4]], row: usize) -> Cell {
    if let Some(word) = word(words, row.wrapping_sub(1)) { word.checked(usize::MAX) } else { Cell::STOP }
}

/// The cell for `column` in a `row` that is inherited from, and so does not itself inherit.
#[cold]
#[inline(never)]
fn inherited(words: &[[u8; 4]], row: usize, column: usize) -> Cell {
    own(word(words, row.wrapping_add(column)), column).unwrap_or_else(|| default(words, row))
}

/// The cell of `row` for `column`, given the word in its place.
#[inline(always)]
fn resolve(words: &[[u8; 4]], word: Option<Cell>, row: usize, column: usize) -> Cell {
    if let Some(cell) = own(word, column) {
        return cell;
    }
    let default = default(words, row);
    if default.kind() == kind::INHERIT { inherited(words, default.target(), column) } else { default }
}

#[cfg_attr(not(target_os = "none"), inline(always))]
fn cell(words: &[[u8; 4]], row: usize, column: usize) -> Cell {
    resolve(words, word(words, row.wrapping_add(column)), row, column)
}

/// `cell`, or if that names a segment, the cell for just its first byte.
#[inline(always)]
fn single(words: &[[u8; 4]], cell: Cell) -> Cell {
    if cell.kind() != kind::SEGMENT {
        return cell;
    }
    Segment::at(words, cell.target()).map_or(Cell::STOP, |segment| Cell(segment.header().step))
}

impl Dense<'_> {
    #[inline(always)]
    fn words(&self) -> &[[u8; 4]] {
        self.table.as_chunks().0
    }

    #[inline(always)]
    fn column(&self, class: usize) -> usize {
        class.wrapping_add(self.alphabet.text as usize)
    }

    #[inline(always)]
    fn edge(&self) -> usize {
        (self.stride as usize).wrapping_sub(1)
    }

    /// With no byte, that of the edge.
    #[inline(always)]
    fn column_of(&self, byte: Option<&u8>) -> usize {
        byte.map_or(self.edge(), |&byte| self.table.get(byte as usize).map_or(0, |&column| column as usize))
    }

    #[inline(always)]
    fn cell(&self, row: usize, column: usize) -> Cell {
        cell(self.words(), row, column)
    }

    /// Whether `row` has `cell` for every class and for the edge.
    #[inline]
    fn is_all(&self, row: usize, cell: Cell) -> bool {
        (self.column(0)..self.stride as usize).all(|column| self.cell(row, column) == cell)
    }

    /// Does what `cell` asks for one symbol at the position `end`, and returns the cell to go on with.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn take<P: Offset, L: Log>(&self, run: &mut Run<P, L>, cell: Cell, end: P, stamp: P) -> Cell {
        let cell = single(self.words(), cell);
        registers::set(run.registers, cell.register(), stamp);
        let (accept, onward) = match cell.kind() {
            kind::ACCEPT => (cell.target() as u32 + 1, Cell::STOP),
            kind::DETOUR => self.detour(cell, run.registers, &mut run.log, stamp).unwrap_or((0, Cell::STOP)),
            _ => (0, cell),
        };
        run.accept(accept, end);
        onward
    }

    /// Performs the operations of the detour that `cell` names. Returns its accept and its cell.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn detour<P: Offset, L: Log>(&self, cell: Cell, registers: &mut [P], log: &mut L, stamp: P) -> Option<(u32, Cell)> {
        let detour = u64::from_le_bytes(*self.detours.as_chunks().0.get(cell.target())?);
        let (action, onward) = (detour as u32, Cell((detour >> 32) as u32));
        if L::RECORDS && action & actions::BRIEF != 0 {
            return actions::operate_briefly(action, registers, log, stamp).map(|()| (0, onward));
        }
        let action = action as usize;
        // Nearly all actions are bytes, which a plain loop reads in half the time.
        let accept = match self.actions.width {
            1 => actions::operate(
                self.actions.bytes.get(action..)?.iter().map(|&byte| byte.into()),
                registers,
                log,
                stamp,
            ),
            _ => self.wide_action(action, registers, log, stamp),
        };
        Some((accept?, onward))
    }

    #[cold]
    #[inline(never)]
    fn wide_action<P: Offset, L: Log>(&self, action: usize, registers: &mut [P], log: &mut L, stamp: P) -> Option<u32> {
        actions::operate(self.actions.from(action), registers, log, stamp)
    }
}

impl Machine for Dense<'_> {
    const STOPPED: u32 = Cell::STOP.0;

    #[inline(always)]
    fn start<P: Offset, L: Log>(&self, run: &mut Run<P, L>, mode: usize, before: &[u8], position: P) {
        if self.start != 0 {
            run.cursor.state = self.start;
            return;
        }
        let row = mode.wrapping_mul(self.stride as usize).wrapping_add(self.first_row as usize);
        let mut cell = self.cell(row, self.column_of(before.last()));
        if self.alphabet.text && cell.kind() == kind::DECODE {
            cell = self.cell(row, self.column(self.alphabet.last(before)));
        }
        // TDFA(1) has no operations before its first symbol.
        if !self.lookahead {
            cell = self.take(run, cell, position, position);
        }
        run.cursor.state = cell.onward().0;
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
        let (mut cell, vectors, late) = (Cell(run.cursor.state), Input::new(input), !self.lookahead as usize);
        while cell != Cell::STOP {
            if BARE_METAL {
                // All other cells are taken below.
                if cell.kind() == kind::STEP {
                    (at, cell) =
                        step::<P, false>(self.words(), input, (at, 0), cell.target(), run.registers, base.plus(late));
                }
                // The tables of generated code have segments, and the first byte of one may have to be decoded.
                cell = single(self.words(), cell);
            } else if L::RECORDS && base.plus(late) == P::from_index(0) {
                (at, cell) = self.hurry_recording(input, at, cell, run.registers, &mut run.log);
            } else if cell.kind() == kind::STEP {
                let act = |step, registers: &mut [P], stamp| {
                    self.detour(Cell(step), registers, &mut run.log, stamp).is_some()
                };

                let (span, stamp) = ((at, idle_after), base.plus(late));
                (at, cell) = hurry::<P, true>(self.words(), vectors, span, cell, run.registers, stamp, act);
            }
            if cell.kind() == kind::DECODE {
                (at, cell) = self.decode(input, (at, idle_after), cell, run.registers, base);
            }
            if at >= input.len() {
                run.cursor.state = cell.0;
                return Halt::Hungry;
            }
            let mut after = at + 1;
            if cell.kind() == kind::DECODE {
                (cell, after) = self.decode_one(input, at, cell.target());
            }
            cell = self.take(run, cell, base.plus(at), base.plus(if self.lookahead { at } else { after }));
            if after > idle_after && cell.kind() == kind::IDLE {
                return Halt::Idle(after);
            }
            (at, cell) = (after, cell.onward());
        }
        Halt::Stopped(at)
    }

    #[inline(always)]
    fn alphabet(&self) -> &Alphabet<'_> {
        &self.alphabet
    }

    #[inline(always)]
    fn class_of(&self, byte: u8) -> usize {
        self.column_of(Some(&byte)).wrapping_sub(self.column(0))
    }

    #[inline(always)]
    fn consume<P: Offset, L: Log>(&self, run: &mut Run<P, L>, class: usize, from: P, to: P) -> bool {
        let cell = self.cell(Cell(run.cursor.state).target(), self.column(class));
        if cell.kind() == kind::STEP && !BARE_METAL {
            registers::set(run.registers, cell.register(), if self.lookahead { from } else { to });
            run.cursor.state = cell.onward().0;
            return true;
        }
        run.cursor.state = self.take(run, cell, from, if self.lookahead { from } else { to }).onward().0;
        run.cursor.state != Cell::STOP.0
    }

    #[inline(always)]
    fn is_certain<P: Offset, L: Log>(&self, run: &mut Run<P, L>) -> bool {
        let row = Cell(run.cursor.state).target();
        // The edge leads to no row, so a first cell that does settles it.
        let first = self.cell(row, self.column(0));
        first.kind() > kind::IDLE && self.is_all(row, first)
    }
}
