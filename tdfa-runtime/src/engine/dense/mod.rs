//! Runs the [dense](tdfa_format::dense) tables of a tagged DFA. This is the engine that most patterns get.
//!
//! A step looks up the column of the next byte, loads the cell of the current row in that column, stores the position
//! in the cell's register, and goes to the cell's row. `(\w+)@(\w+)` has four rows: idle, in the first word, after the
//! `@`, and in the second word. On `ann@host`, the step on the first `a` stores 0 as the start of the match, and the
//! step on `@` stores 3. The other bounds lie at fixed distances from those two or from the end, so they need no
//! register. At the end of the input, the cell in the edge column accepts.
//!
//! On a likely path, a cell names a [`segment`] that takes many such steps by one vector test, and does their storing.
//! Here one segment takes `ann`, and the next `@host`.
//!
//! | File | Has |
//! |---|---|
//! | This one | The general loop, which takes any cell |
//! | `hot` | The loops for the common cells: plain steps, and [`segment`]s |
//! | `wide` | The loop for characters beyond ASCII |
//! | `entry` | The way in from the driver, which tries the hot loops before it sets up the general one |
//!
//! A run's state is a cell: a step to its row, or any other that it has yet to take.

mod entry;
mod hot;
pub mod segment;
mod wide;

pub use entry::Token;

use crate::machine::{
    Halt, Log, Machine, Run, actions,
    alphabet::Alphabet,
    registers::{self, Offset},
};
use hot::{hurry, step};
use segment::{Input, Segment};
use tdfa_format::dense::{ACCELERATOR_BYTES, Cell, DenseTables, kind};

/// Without `HOT` there is only the general loop, which takes the least flash. The tables then have no segments and no
/// accelerators.
#[derive(Clone, Copy, Debug)]
pub struct Dense<'t, const HOT: bool> {
    pub alphabet: Alphabet<'t>,
    pub tables: DenseTables<&'t [u8]>,
}

derefs_to_tables!(['t, const HOT: bool] Dense<'t, HOT> => DenseTables<&'t [u8]>);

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

impl<const HOT: bool> Dense<'_, HOT> {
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
        let cell = if HOT { single(self.words(), cell) } else { cell };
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

impl<const HOT: bool> Machine for Dense<'_, HOT> {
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
            if const { !HOT } {
                // All other cells are taken below.
                if cell.kind() == kind::STEP {
                    (at, cell) =
                        step::<P, false>(self.words(), input, (at, 0), cell.target(), run.registers, base.plus(late));
                }
            } else if const { L::RECORDS } && base.plus(late) == P::from_index(0) {
                (at, cell) = self.hurry_recording(input, at, cell, run.registers, &mut run.log);
            } else if cell.kind() == kind::STEP {
                let act = |step, registers: &mut [P], stamp| {
                    self.detour(Cell(step), registers, &mut run.log, stamp).is_some()
                };

                let (span, stamp) = ((at, idle_after), base.plus(late));
                (at, cell) = hurry::<P, true>(self.words(), vectors, span, cell, run.registers, stamp, act);
            }
            if HOT && cell.kind() == kind::DECODE {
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
        if cell.kind() == kind::STEP && HOT {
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
