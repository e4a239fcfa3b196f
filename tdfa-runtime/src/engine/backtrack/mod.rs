//! The engine for patterns whose DFA would be too large.
//!
//! Its tables are a list of [instructions](instruction), about one for each symbol that the pattern
//! writes, so no count and no ambiguity makes them grow. Three things run a search:
//!
//! - [`search`] follows one path at a time, in order of precedence. It is fast where the next byte
//!   mostly shows the way, and it pays for every step from a credit that grows with the input read.
//! - [`simulate`] follows all paths at once. It takes over wherever the credit or the memory runs
//!   out, and hands back once no match is under way. So a search is linear.
//! - The [`sieve`], a small DFA that accepts too much, passes over input in which no match starts.

pub mod instruction;
pub mod repeat;
mod search;
pub mod sieve;
pub mod simulate;
pub mod skip;

pub use search::{Frame, Simulation};

use super::{alphabet::Alphabet, ints::Ints, nfa::KINDS};
use instruction::Instruction;
use sieve::Sieve;
use skip::Skip;

/// As an index into any table here, none.
pub const NONE: u16 = u16::MAX;
/// As the characters beyond ASCII that a set has, all of them.
pub const ALL_WIDE: u16 = u16::MAX - 1;

#[derive(Clone, Copy, Debug)]
pub struct Backtracker<'t> {
    pub alphabet: Alphabet<'t>,
    /// As [`Instruction::encode`] gives them.
    pub code: &'t [u8],
    /// The first instruction for each mode.
    pub entries: Ints<'t>,
    /// As [`repeat::Repeat::encode`] gives them.
    pub repeats: &'t [u8],
    /// Sets of bytes. Bit `set % 8` of byte `256 * (set / 8) + byte` says whether a set has a byte.
    pub sets: &'t [u8],
    /// Sets of characters beyond ASCII. Bit `wide * (edge + 1) + class` says whether one has a class.
    pub wide: &'t [u8],
    /// The vectors of the [`Skip`]s.
    pub ranges: &'t [u8],
    /// As in the [`Nfa`](super::nfa::Nfa).
    pub kinds: &'t [u8],
    pub looks: &'t [u8],
    /// The bytes with which no match starts.
    pub idle: Skip,
    pub sieve: Sieve<'t>,
    pub tags: usize,
    /// How many of the frames that a search is given serve as its memo.
    pub slots: usize,
    /// How many entries the stack of the simulation can have.
    pub depth: usize,
    /// The steps that each byte of input pays for.
    pub credit: u8,
    /// Whether a match may start later than the search does.
    pub searches: bool,
    /// Whether the longest match wins, as in a lexer, and not the first.
    pub longest: bool,
}

impl Backtracker<'_> {
    #[inline(always)]
    fn instructions(&self) -> &[[u8; instruction::BYTES]] {
        self.code.as_chunks().0
    }

    #[inline(always)]
    fn instruction(&self, index: usize) -> Instruction {
        self.instructions().get(index).map_or(Instruction::Fail, Instruction::decode)
    }

    /// The 256 bytes that hold `set`, and its bit in them.
    #[inline(always)]
    fn page(&self, set: u16) -> Option<(&[u8; 256], u8)> {
        Some((self.sets.as_chunks().0.get(set as usize / 8)?, 1 << (set % 8)))
    }

    #[inline(always)]
    fn has(&self, set: u16, byte: u8) -> bool {
        self.page(set).is_some_and(|(page, bit)| page[byte as usize] & bit != 0)
    }

    /// Whether a path that starts with a byte of `set` may go on at `at`. At the end, any may.
    #[inline(always)]
    fn admits(&self, set: u16, input: &[u8], at: usize) -> bool {
        input.get(at).is_none_or(|&byte| self.has(set, byte))
    }

    /// The offset after the symbol at `at`, if that is a byte of `set` or a character of `wide`.
    #[inline(always)]
    fn symbol(&self, set: u16, wide: u16, input: &[u8], at: usize) -> Option<usize> {
        match *input.get(at)? {
            byte if self.has(set, byte) => Some(at + 1),
            0x80.. if wide != NONE => self.wide_symbol(wide, input, at),
            _ => None,
        }
    }

    #[inline(never)]
    fn wide_symbol(&self, wide: u16, input: &[u8], at: usize) -> Option<usize> {
        let (symbol, after) = super::utf8::decode(input, at)?;
        if wide == ALL_WIDE {
            return Some(after);
        }
        // A 16-bit `usize` can count a table's bytes, but not its bits.
        let bit = (wide as u32 * (self.alphabet.edge as u32 + 1)).wrapping_add(self.alphabet.class(symbol) as u32);
        (self.wide.get((bit / 8) as usize)? >> (bit % 8) & 1 != 0).then_some(after)
    }

    #[inline(never)]
    fn holds(&self, look: u16, input: &[u8], at: usize) -> bool {
        let kind = |class: usize| self.kinds.get(class).copied().unwrap_or(0);
        let before = kind(self.alphabet.last(input.get(..at).unwrap_or_default()));
        let after = kind(self.alphabet.read(input, at).map_or(self.alphabet.edge as usize, |(class, _)| class));
        let kinds = self.looks.get((look as usize).wrapping_mul(KINDS).wrapping_add(before as usize));
        kinds.is_some_and(|kinds| kinds.wrapping_shr(after as u32) & 1 != 0)
    }
}
