//! The cells of a dense table.

use crate::lanes::WIDE_BYTES;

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
    /// row's skip, from 1.
    pub const DECODE: u8 = 0x80;
    /// Perform the action of detour `target`, then take the detour's cell.
    pub const DETOUR: u8 = 0xA0;
    /// Take the cell that the target row has for this column. Only a default does that.
    pub const INHERIT: u8 = 0xC0;
}

/// The tables for a wide skip, and a class that they pass, in 32 bits. Its cell is taken at the first symbol.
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
