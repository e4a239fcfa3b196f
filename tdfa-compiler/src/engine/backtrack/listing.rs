//! The instructions and their tables, while they are being written.

use super::sets::Sets;
use crate::support::Interner;
use tdfa_format::instruction::Instruction;

#[derive(Clone, Debug, Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub entries: Vec<u32>,
    pub repeats: Interner,
    pub switches: Vec<u32>,
    pub sets: Sets,
    pub slots: usize,
    /// How many registers the [`Instruction::Once`] instructions use.
    pub marks: usize,
}
