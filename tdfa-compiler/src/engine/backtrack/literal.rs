//! Packs consecutive literal symbols into one instruction, which compares up to four bytes at once.
//!
//! A set is a literal if it has one symbol, or one ASCII letter in both cases. So `(?i)get ` is a single instruction.
//! `(?i:g)et` takes two, because an instruction ignores the case of all its letters or of none.

use tdfa_format::{
    backtrack::NONE,
    instruction::{Instruction, MAX_LITERAL},
};

#[derive(Clone, Copy)]
pub struct Literal {
    bytes: u32,
    length: u8,
    /// Whether the comparison must ignore case or must not. None if either will do, as for bytes below 0x40, which
    /// folding leaves alone.
    fold: Option<bool>,
}

impl Literal {
    pub fn of(ranges: &[[u32; 2]], text: bool) -> Option<Self> {
        match *ranges {
            [[symbol, last]] if symbol == last => {
                let mut bytes = symbol.to_le_bytes();
                let length = if text { char::from_u32(symbol)?.encode_utf8(&mut bytes).len() as u8 } else { 1 };
                Some(Self { bytes: u32::from_le_bytes(bytes), length, fold: (symbol >= 0x40).then_some(false) })
            }
            [[capital @ 0x41..=0x5A, last], small] if capital == last && small == [capital + 0x20; 2] => {
                Some(Self { bytes: small[0], length: 1, fold: Some(true) })
            }
            _ => None,
        }
    }

    /// This followed by `other`, if one instruction can hold both.
    pub fn then(self, other: Self) -> Option<Self> {
        let (length, fold) = (self.length + other.length, self.fold.or(other.fold));
        (length as usize <= MAX_LITERAL && other.fold.or(fold) == fold).then(|| Self {
            bytes: self.bytes | other.bytes << (8 * self.length),
            length,
            fold,
        })
    }

    pub fn instruction(self) -> Instruction {
        Instruction::Literal { length: self.length, fold: self.fold == Some(true), bytes: self.bytes, jump: NONE }
    }
}
