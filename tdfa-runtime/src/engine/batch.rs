//! Finds the tokens of a block of input with no branch that depends on them.
//!
//! The lexer's automaton is closed into one that never stops: where a token ends, it takes the same byte
//! from the start, into a copy of the state there that is marked as *first*. A run over a block leaves a *trace*,
//! the state after each byte, from which vector tests give the ends of the tokens as bits.
//!
//! Each step waits for the load before it, so a block is cut in four parts that run side by side. The later
//! three guess that a token starts with them. The run that is known to be right then goes on into each
//! part until it meets the guess, which takes a byte or two, or the rest of a comment.
//!
//! ```text
//! cells     │ rule of each state │ targets for column 1 │ … │      16 bits each, by state
//! states    │ first ──────────────────│
//!                       │ skipped ────────────────│ others │
//! ```

use super::{
    alphabet::Alphabet,
    lanes::{Lanes, Native, range},
    utf8,
};

/// The bytes that one mask stands for, which is the least block, and the largest block.
pub const WORD: usize = 64;
pub const BLOCK: usize = 4 * WORD;
const PARTS: usize = 4;
/// The rule of a state in which the table cannot tell the token. The lexer's engine then looks at it again.
pub const AGAIN: u16 = u16::MAX;

/// The state before a block, and after each of its bytes.
pub type Trace = [u16; 1 + BLOCK];

#[derive(Clone, Copy, Debug)]
pub struct Batch<'t> {
    pub alphabet: Alphabet<'t>,
    /// For each byte, the index of the cell at which its column starts, in 32 bits. In text, the first byte of a
    /// character takes its transition, and the others change nothing.
    pub columns: &'t [u8; 1024],
    pub cells: &'t [u8],
    /// For each class, a byte that has its column. Empty if the characters beyond ASCII are all alike.
    pub stand_ins: &'t [u8],
    pub start: u16,
    /// How many states are first, and the first and the last in which a skipped token ends. All are below 255.
    pub firsts: u8,
    pub skipped: (u8, u8),
}

impl Batch<'_> {
    /// The rule of a token that ends in `state`.
    #[inline(always)]
    pub fn rule(&self, state: u16) -> u16 {
        self.cells.as_chunks().0.get(state as usize).map_or(AGAIN, |&cell| u16::from_le_bytes(cell))
    }

    #[inline(always)]
    fn step(&self, state: u16, byte: u8) -> Option<u16> {
        let column = u32::from_le_bytes(self.columns.as_chunks().0[byte as usize]);
        self.cells.as_chunks().0.get((column as usize).wrapping_add(state as usize)).copied().map(u16::from_le_bytes)
    }

    /// Fills `trace` for the `N` bytes at `at`, from its first entry.
    #[inline(never)]
    pub fn run<const N: usize>(&self, input: &[u8], at: usize, trace: &mut Trace) -> Option<()> {
        let (mut block, spelled): (&[u8; N], _) = (input.get(at..)?.first_chunk()?, &mut None);
        if !self.stand_ins.is_empty() && block.iter().fold(0, |bits, byte| bits | byte) >= 0x80 {
            block = self.spell(input, at, spelled.insert(*block));
        }
        let (&mut before, trace) = trace.split_first_mut()?;
        let (this, trace, part) = (*self, trace.first_chunk_mut::<N>()?, N / PARTS);

        let mut states = [before, this.start, this.start, this.start];
        for index in 0..part {
            for (number, state) in states.iter_mut().enumerate() {
                *state = this.step(*state, block[number * part + index])?;
                trace[number * part + index] = *state;
            }
        }
        for number in 1..PARTS {
            let (mut index, end) = (number * part, (number + 1) * part);
            let mut state = trace[index - 1];
            while index < end {
                let next = this.step(state, block[index])?;
                if core::mem::replace(&mut trace[index], next) == next {
                    break;
                }
                index += 1;
                // In a comment or a string, no step need wait for another.
                if next == state {
                    while index < end && this.step(state, block[index])? == state {
                        trace[index] = state;
                        index += 1;
                    }
                }
                state = next;
            }
        }
        Some(())
    }

    /// Replaces the first byte of each character beyond ASCII by the stand-in for its class.
    #[inline(always)]
    fn spell<'b, const N: usize>(&self, input: &[u8], at: usize, block: &'b mut [u8; N]) -> &'b [u8; N] {
        for (number, word) in block.as_chunks_mut::<WORD>().0.iter_mut().enumerate() {
            let mut leads = inside(word, (0xC0, 0xFF));
            while leads != 0 {
                let index = leads.trailing_zeros() as usize;
                let point = utf8::decode(input, at + number * WORD + index).map_or(0, |decoded| decoded.0);
                word[index] = self.stand_ins.get(self.alphabet.class(point)).copied().unwrap_or(0);
                leads &= leads - 1;
            }
        }
        block
    }

    /// Of the bytes that `states` lie between, those with which a token starts, and those of them before which
    /// one ends that is not skipped.
    #[inline(always)]
    pub fn marks(&self, states: &[u16; 1 + WORD]) -> (u64, u64) {
        let mut after = [0; WORD];
        for (narrow, &state) in after.iter_mut().zip(&states[1..]) {
            *narrow = (state as i16).clamp(0, 255) as u8;
        }
        let starts = inside(&after, (0, self.firsts.wrapping_sub(1)));
        let was_skipped = (self.skipped.0.into()..=self.skipped.1.into()).contains(&states[0]);
        (starts, starts & !(inside(&after, self.skipped) << 1 | was_skipped as u64))
    }
}

/// A bit for each of the bytes that lie in a range.
#[inline(always)]
fn inside(bytes: &[u8; WORD], (first, last): (u8, u8)) -> u64 {
    let ([bias, limit], mut bits, mut at) = (range(first, last), 0, 0);
    while let Some(block) = Native::load(bytes, at) {
        bits |= u64::from(block.inside(Native::splat(bias), Native::splat(limit)).bits()) << at;
        at += Native::WIDTH;
    }
    bits
}
