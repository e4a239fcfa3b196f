//! The map from symbols to classes.

pub const BLOCK: usize = 64;

/// The characters of a page of a shared property, as a power of two.
pub const PROPERTY_PAGE_BITS: u32 = 10;

/// Whether `point` has the Unicode property of this `table`.
///
/// ```text
/// 16-bit words:  offset of the pages │ lists of 16 leaves, each by its index │ leaves of 64 bits
/// then bytes:    for each page up to the last that has any, the number of its list
/// ```
#[inline(always)]
pub fn has_property(table: &[u8], point: u32) -> Option<bool> {
    let word = |index: usize| table.as_chunks().0.get(index).map(|&word| u16::from_le_bytes(word) as usize);
    let list = *table.get(word(0)?.wrapping_add((point >> PROPERTY_PAGE_BITS) as usize))? as usize;
    let leaf = word(1 + 16 * list + point as usize / BLOCK % 16)?;
    Some(word(leaf.wrapping_add(point as usize / 16 % 4))? >> (point % 16) & 1 != 0)
}

/// In a table of sets of so many `classes`, the bit that says whether `set` has `class`. A 16-bit `usize` can count a
/// table's bytes, but not its bits.
#[inline(always)]
pub const fn class_bit(set: u32, classes: u32, class: usize) -> u32 {
    set.wrapping_mul(classes).wrapping_add(class as u32)
}
