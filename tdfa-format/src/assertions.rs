//! The plain assertions, such as `\b`. Each has a row for each *kind* of symbol before it, with a bit for each kind after.

pub const KINDS: usize = 6;

#[inline(always)]
pub fn row(looks: &[u8], look: usize, before: usize) -> u8 {
    looks.get(look.wrapping_mul(KINDS).wrapping_add(before)).copied().unwrap_or(0)
}

#[inline(always)]
pub const fn holds(row: u8, after: usize) -> bool {
    row.wrapping_shr(after as u32) & 1 != 0
}

/// Whether it matters which kind comes after.
#[inline(always)]
pub const fn looks_ahead(row: u8) -> bool {
    row != 0 && row != (1 << KINDS) - 1
}
