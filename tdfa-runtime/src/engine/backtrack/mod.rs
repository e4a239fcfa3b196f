//! The engine for patterns whose DFA would be too large, such as `Mozilla.{1,200}Mobile.{1,100}Safari`.
//!
//! Its tables are a list of [instructions](instruction), about one for each symbol that the pattern writes, so no count
//! and no ambiguity makes them grow. That pattern has three literals and two repeats. The first repeat passes 200 bytes
//! by vector, and then gives them back, trying the rest of the pattern only where the next byte is an `M`.
//!
//! Plain backtracking can take exponential time, so three things share the work:
//!
//! - `search` follows one path at a time, in order of precedence. It is fast where the next byte mostly shows the way. It
//!   pays for every step with fuel, which it earns by reading further into the input.
//! - The [`pike_vm`] follows all paths at once. It takes over wherever the fuel or the memory runs out, and hands back once no
//!   match is under way. So a search is linear.
//! - Where there is a [lazy DFA](crate::lazy), the driver has that find the match first, unless a *tentative* attempt
//!   does before many paths have failed.

mod entry;
mod passes;
pub mod pike_vm;
pub mod repeat;
mod ring;
mod search;
pub mod sets;
mod starts;

pub use entry::{Backtracking, Loops, backtracking};

use crate::machine::alphabet::Alphabet;
use instruction::Instruction;
use repeat::Record;
use tdfa_format::{
    assertions,
    backtrack::{ALL_WIDE, BacktrackTables, NONE},
    instruction,
};

#[derive(Clone, Copy, Debug)]
pub struct Backtracker<'t> {
    pub alphabet: Alphabet<'t>,
    pub tables: BacktrackTables<&'t [u8]>,
}

derefs_to_tables!(['t] Backtracker<'t> => BacktrackTables<&'t [u8]>);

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
        let (alphabet, kind) = (&self.alphabet, |class| self.assertions.kind(class));
        let (before, after) = match (input.get(at.wrapping_sub(1)), input.get(at)) {
            (Some(&before @ ..0x80), Some(&after @ ..0x80)) => {
                (alphabet.class(before.into()), alphabet.class(after.into()))
            }
            _ => {
                let after = alphabet.read(input, at).map_or(alphabet.edge as usize, |(class, _)| class);
                (alphabet.last(if at == 0 { earlier } else { input.get(..at).unwrap_or_default() }), after)
            }
        };
        assertions::holds(self.assertions.row(look.into(), kind(before).into()), kind(after).into())
    }
}
