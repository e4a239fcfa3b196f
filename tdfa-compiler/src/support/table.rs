//! The bytes of a table, as the compiler owns them.

use std::{fmt, ops::Deref};
use tdfa_format::{Record, ints::Ints};

/// What the compiler puts in place of the `B` of a [`Record`].
#[derive(Clone, Debug, Default)]
pub struct Table {
    bytes: Vec<u8>,
    is_aligned: bool,
}

impl Table {
    /// A table that vectors read, or whose cells should not straddle cache lines.
    pub fn aligned(bytes: Vec<u8>) -> Self {
        Self { bytes, is_aligned: true }
    }
}

impl From<Vec<u8>> for Table {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, is_aligned: false }
    }
}

impl FromIterator<u8> for Table {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        Vec::from_iter(bytes).into()
    }
}

impl Deref for Table {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Record for Table {
    type Lent<'r> = &'r [u8];

    fn lend_with<'r>(&'r self, each: &mut impl FnMut(&'r [u8]) -> &'r [u8]) -> &'r [u8] {
        each(&self.bytes)
    }

    fn emit(&self, source: &mut dyn fmt::Write) -> fmt::Result {
        let escaped = self.bytes.escape_ascii();
        match self.is_aligned {
            // rustc checks a constant faster than it infers and promotes `&[]`.
            _ if self.is_empty() => source.write_str("rt::EMPTY"),
            true => write!(source, "&rt::Aligned(*b\"{escaped}\").0"),
            false => write!(source, "b\"{escaped}\""),
        }
    }
}

/// `values` in the narrowest integers that hold them all.
pub fn ints(values: &[u32]) -> Ints<Table> {
    let (mut all, mut index) = (0, 0);
    while index < values.len() {
        all |= values[index];
        index += 1;
    }
    let width = match all {
        0..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    };
    Ints { bytes: little_endian(values, width).into(), width: width as u8 }
}

/// The low `width` bytes of each value.
pub fn little_endian(values: &[u32], width: usize) -> Vec<u8> {
    let mut table = vec![0; values.len() * width];
    let (bytes, mut index) = (table.as_mut_slice(), 0);
    while index < bytes.len() {
        bytes[index] = (values[index / width] >> (8 * (index % width))) as u8;
        index += 1;
    }
    table
}
