//! The engine for patterns whose DFA would be too large.
//!
//! Its tables are a list of [instructions](instruction), about one for each symbol that the pattern
//! writes, so no count and no ambiguity makes them grow. Three things run a search:
//!
//! - `search` follows one path at a time, in order of precedence. It is fast where the next byte
//!   mostly shows the way, and it pays for every step from fuel that grows with the input read.
//! - [`pike_vm`] follows all paths at once. It takes over wherever the fuel or the memory runs
//!   out, and hands back once no match is under way. So a search is linear.
//! - The [`ApproximateDfa`], a small DFA that accepts too much, passes over input in which no match starts.

pub mod judged;
mod passes;
pub mod pike_vm;
pub mod repeat;
mod ring;
mod search;
pub mod sets;
mod starts;

pub use search::Frame;
pub use starts::PikeVm;
pub use tdfa_format::{
    backtrack::{ALL_WIDE, NONE},
    instruction,
};

use crate::{
    filter::approximate::ApproximateDfa,
    machine::{alphabet::Alphabet, ints::Ints},
};
use instruction::Instruction;
use repeat::Record;
use sets::AcceleratedSet;
use tdfa_format::assertions;

#[derive(Clone, Copy, Debug)]
pub struct Backtracker<'t> {
    pub alphabet: Alphabet<'t>,
    /// As [`Instruction::encode`] gives them.
    pub code: &'t [u8],
    /// The first instruction for each mode.
    pub entries: Ints<'t>,
    /// As [`repeat::Repeat::encode`] gives them.
    pub repeats: &'t [u8],
    /// The rows of the switches: for each class, an instruction in 16 bits.
    pub switches: &'t [u8],
    /// The pages of the [`sets::Set`]s.
    pub sets: &'t [u8],
    /// Sets of characters beyond ASCII. Bit `wide * (edge + 1) + class` says whether one has a class.
    pub wide: &'t [u8],
    /// The vectors of the [`AcceleratedSet`]s.
    pub ranges: &'t [u8],
    /// As in the [`Nfa`](super::nfa::Nfa).
    pub kinds: &'t [u8],
    pub looks: &'t [u8],
    /// The bytes with which no match starts.
    pub idle: AcceleratedSet,
    /// A few bytes that every match of an anchored pattern has.
    pub required: &'t [u8],
    pub approximate: ApproximateDfa<'t>,
    pub tags: usize,
    /// How many of the frames that a search is given serve as its memo.
    pub slots: usize,
    /// How many entries the stack of the Pike VM can have.
    pub depth: usize,
    /// The steps that each byte of input pays for.
    pub fuel_per_byte: u8,
    /// Whether a match may start later than the search does.
    pub searches: bool,
    /// Whether the longest match wins, as in a lexer, and not the first.
    pub longest: bool,
}

impl<'t> Backtracker<'t> {
    #[inline(always)]
    fn instructions(&self) -> &'t [[u8; instruction::BYTES]] {
        self.code.as_chunks().0
    }

    #[inline(always)]
    fn instruction(&self, index: usize) -> Instruction {
        self.instructions().get(index).map_or(Instruction::Fail, Instruction::decode)
    }

    #[inline(always)]
    fn repeat(&self, index: u16) -> Option<Record<'t>> {
        let start = (index as usize).wrapping_mul(repeat::REPEAT_BYTES);
        self.repeats.get(start..start.wrapping_add(repeat::REPEAT_BYTES))?.first_chunk().map(Record)
    }

    /// Where the switch whose row starts at `row` goes, unless the symbol at `at` is none or longer than a byte.
    #[inline(always)]
    fn switch(&self, row: u16, input: &[u8], at: usize) -> Option<u16> {
        let byte = input.get(at).filter(|&&byte| byte < 0x80 || !self.alphabet.text)?;
        let cell = (row as usize).wrapping_add(*self.alphabet.direct.get(*byte as usize)? as usize);
        self.switches.as_chunks().0.get(cell).copied().map(u16::from_le_bytes)
    }

    /// Whether the assertion `look` holds at `at`. `earlier` is what came before `input`.
    #[inline(never)]
    fn holds(&self, look: u16, input: &[u8], at: usize, earlier: &[u8]) -> bool {
        let (alphabet, kind) = (&self.alphabet, |class: usize| self.kinds.get(class).copied().unwrap_or(0));
        let (before, after) = match (input.get(at.wrapping_sub(1)), input.get(at)) {
            (Some(&before @ ..0x80), Some(&after @ ..0x80)) => {
                (alphabet.class(before.into()), alphabet.class(after.into()))
            }
            _ => {
                let after = alphabet.read(input, at).map_or(alphabet.edge as usize, |(class, _)| class);
                (alphabet.last(if at == 0 { earlier } else { input.get(..at).unwrap_or_default() }), after)
            }
        };
        assertions::holds(assertions::row(self.looks, look.into(), kind(before).into()), kind(after).into())
    }
}
