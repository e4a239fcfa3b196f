//! The marks in lists of register operations.

use crate::registers::END;

/// Stands in place of a source register to mark an append. No operation reads [`END`], so its number is free for this.
pub const APPEND: u32 = END as u32;

/// Marks an action that holds its operands inline, and is not an index into the lists. Its four bytes are `history`,
/// `group`, `start` and `other`, and it does `history ← history · (group, start, position)` and `other ← position`.
/// Most actions of a history have this form, since they end one iteration and start the next.
pub const BRIEF: u32 = 1 << 31;

/// The action with these operands, if each has no more than seven bits.
pub fn brief(operands: [u32; 4]) -> Option<u32> {
    let fits = operands.iter().all(|&operand| operand < 0x80);
    fits.then(|| u32::from_le_bytes(operands.map(|operand| operand as u8)) | BRIEF)
}

#[inline(always)]
pub const fn operands(brief: u32) -> [u8; 4] {
    (brief & !BRIEF).to_le_bytes()
}
