//! The fast format of a DFA: a 32-bit cell for each state and column, in rows that may overlap.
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
//! Taking a cell stores the position in its register; a cell with nothing to store names the position register itself.
//! The target is the index of the next state's row. So the common step has no branch of its own, and one test of the
//! [`kind`] covers everything else.
//!
//! A row leaves out the cells that equal its *default*, and other rows lie in those gaps, as in Tarjan and Yao's row
//! displacement. To tell whose cell it has loaded, a reader XORs the low byte with the column. The row's own cell then
//! has a *check* of zero, since it was stored XORed with that column, and another row's cell does not. In that case the
//! default applies, which is the word before the row. A default may also say that the row *inherits* its missing cells
//! from another row, which suits states that are rarely reached. A full row has no default.
//!
//! The start rows, one for each mode, follow one another and are indexed by the symbol *before* the run. Only text
//! tables have the decode column, which all bytes beyond ASCII take. It is all one table so that the hot loop has few
//! values to keep in registers.

use crate::{ints::Ints, lanes::WIDE_BYTES, record::record};

record! {
    pub struct DenseTables<B> {
        pub table: B,
        /// The cells in a row.
        pub stride: u16,
        /// The index of the first start row.
        pub first_row: u32,
        /// The transitions that do more than one cell can say. Each is a pair of 32-bit words: an index into `actions`
        /// or an action that is [`BRIEF`](crate::actions::BRIEF), and the cell to take after it.
        pub detours: B,
        pub actions: Ints<B>,
        /// Records of [`ACCELERATOR_BYTES`], for the states that loop on characters beyond ASCII or enter such a loop.
        pub accelerators: B,
        /// The state in which every run starts, if they all start alike with no operation; else 0.
        pub start: u32,
        /// False for TDFA(0), whose tags record the position after the symbol.
        pub lookahead: bool,
        /// Whether it has any [segments](crate::segment).
        pub segments: bool,
        /// Whether it has [`IDLE`](kind::IDLE) cells, at which it hands back to a filter.
        pub idles: bool,
    }
}

/// What a cell does besides storing the position. It is the high half of a byte, and only a segment's is odd.
pub mod kind {
    /// Go to the target.
    pub const STEP: u8 = 0x00;
    /// Try segment `target`, which does its own storing.
    pub const SEGMENT: u8 = 0x10;
    /// Go to the target, where no match is under way.
    pub const IDLE: u8 = 0x20;
    /// Stop with a match of rule `target` that ends before this symbol.
    pub const ACCEPT: u8 = 0x40;
    /// Stop with the last accepted match, if any.
    pub const STOP: u8 = 0x60;
    /// Decode a character and take its cell in the target, which is this row. The register is the number of the
    /// row's accelerator, from 1.
    pub const DECODE: u8 = 0x80;
    /// Perform the action of detour `target`, then take the detour's cell.
    pub const DETOUR: u8 = 0xA0;
    /// Take the cell that the target row has for this column. Only a default does that.
    pub const INHERIT: u8 = 0xC0;
}

/// An accelerated state: the tables by which a vector passes its characters, and then in 32 bits the class of one of
/// those. The cell of that class is taken at the first character.
pub const ACCELERATOR_BYTES: usize = WIDE_BYTES + 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(pub u32);

impl Cell {
    pub const TARGETS: u32 = 1 << 18;
    pub const REGISTERS: usize = 1 << 6;
    /// How many columns a cell's check tells apart.
    pub const CHECKS: usize = 1 << 4;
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

    /// The cell as the table has it in `column`, and the other way round.
    #[inline(always)]
    pub const fn checked(self, column: usize) -> Self {
        Self(self.0 ^ column as u8 as u32)
    }

    /// Whether it was read in a column that is not its own, and so belongs to another row or to none.
    #[inline(always)]
    pub const fn is_foreign(self) -> bool {
        !(self.kind() as usize).is_multiple_of(Self::CHECKS)
    }

    /// The state after a step, an idle step or a stop has been taken.
    #[inline(always)]
    pub const fn onward(self) -> Self {
        if self.kind() > kind::IDLE { Self::STOP } else { Self::new(kind::STEP, 0, self.target()) }
    }
}
