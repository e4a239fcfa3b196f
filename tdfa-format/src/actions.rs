//! The marks in lists of register operations.

use crate::registers::END;

/// Marks an append. No operation reads [`END`], which frees its number.
pub const APPEND: u32 = END as u32;

/// Marks an action that is its own operations: `history ← history · (group, start, position)`, and `other ← position`.
/// They are its bytes, in that order. Most actions of a history are such, as they end one iteration and start another.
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
