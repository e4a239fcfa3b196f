//! The marks in lists of register operations.

use crate::registers::END;

/// Marks an append. No operation reads [`END`], which frees its number.
pub const APPEND: u32 = END as u32;

/// Marks an action that is its own operations: `history ← history · (group, start, position)`, and `other ← position`.
/// They are its bytes, in that order. Most actions of a history are such, as they end one iteration and start another.
pub const BRIEF: u32 = 1 << 31;
