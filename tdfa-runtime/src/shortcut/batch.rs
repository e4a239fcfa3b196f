//! Finds the tokens of a block of input with few branches that depend on them.
//!
//! A lexer that takes one token at a time mispredicts a branch at the end of nearly every token. So its automaton is closed
//! into [one that never stops](tdfa_format::batch). A run over a block leaves a *trace*, the state after each byte, and vector
//! tests turn that into a bit for each byte that starts a token. For `x = 12` those are the bytes 0 to 4. The state before each
//! such byte gives the rule of the token that has ended, and the two spaces are dropped as skipped.
//!
//! Each step waits for the load before it, so a block is cut in four parts that run side by side. The later three guess
//! that a token starts with them. The run that is known to be right then goes on into each part until it is in the same
//! state as the guess, which takes a byte or two, or the rest of a comment. A guess that meets an error assumes that it
//! is inside a string.

use crate::{
    engine::derefs_to_tables,
    lanes::{self, Lanes, WideJob, range},
    machine::{alphabet::Alphabet, utf8},
};
use core::hint::select_unpredictable;
pub use tdfa_format::batch::{AGAIN, LOST};
use tdfa_format::batch::{BatchTables, RULE_BITS};

/// The bytes that one mask stands for, which is the least block, and the largest block.
pub const WORD: usize = 64;
pub const BLOCK: usize = 8 * WORD;
/// The most tokens that a batch lists, with one more place after them.
pub const ROOM: usize = 256;
const PARTS: usize = 4;

const OFFSET_BITS: u32 = BLOCK.ilog2();
const _: () = assert!(RULE_BITS + 2 * OFFSET_BITS == u32::BITS);

/// A token: from the top its rule, and its start and end in the block.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme(u32);

impl Lexeme {
    pub const LOST: Self = Self::new(LOST, 0, 0);

    #[inline(always)]
    const fn new(rule: u16, start: usize, end: usize) -> Self {
        Self(
            ((rule as u32) << (2 * OFFSET_BITS)).wrapping_add(((start as u32) << OFFSET_BITS).wrapping_add(end as u32)),
        )
    }

    #[inline(always)]
    pub fn rule(self) -> usize {
        (self.0 >> (2 * OFFSET_BITS)) as usize
    }

    #[inline(always)]
    pub fn span(self) -> [usize; 2] {
        [(self.0 >> OFFSET_BITS) as usize % BLOCK, self.0 as usize % BLOCK]
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Batch<'t> {
    pub alphabet: Alphabet<'t>,
    pub tables: BatchTables<&'t [u8]>,
}

derefs_to_tables!(['t] Batch<'t> => BatchTables<&'t [u8]>);

impl Batch<'_> {
    #[inline(always)]
    fn cell(&self, index: usize) -> Option<u16> {
        self.cells.as_chunks().0.get(index).copied().map(u16::from_le_bytes)
    }

    #[inline(always)]
    fn step(&self, state: usize, byte: u8) -> Option<usize> {
        let column = u32::from_le_bytes(self.columns.as_chunks().0.first_chunk::<256>()?[byte as usize]);
        self.cell(column.wrapping_add(state as u32) as usize).map(usize::from)
    }

    /// Lists the tokens that are not skipped in the `N` bytes at `at`, where one starts. Returns how many there are,
    /// and the offset in the block of the first that it has not seen the end of.
    #[inline(always)]
    pub fn run<const N: usize>(&self, input: &[u8], at: usize, list: &mut [Lexeme; ROOM]) -> Option<(usize, usize)> {
        lanes::apart(Listing::<N>(self, list), input.get(at..)?)
    }

    #[inline(always)]
    fn trace<const N: usize>(&self, block: &[u8; N], trace: &mut [u16; N]) -> Option<()> {
        let (this, part) = (*self, N / PARTS);
        // Checked here, the length of the columns need not be in the loops.
        this.columns.first_chunk::<1024>()?;
        let mut states = [this.start as usize; PARTS];
        for index in 0..part {
            for (number, state) in states.iter_mut().enumerate() {
                *state = this.step(*state, block[number * part + index])?;
                trace[number * part + index] = *state as u16;
            }
        }
        for number in 1..PARTS {
            let (mut index, end) = (number * part, (number + 1) * part);
            let mut state = trace[index - 1] as usize;
            while index < end {
                let next = this.step(state, block[index])?;
                if core::mem::replace(&mut trace[index], next as u16) == next as u16 {
                    break;
                }
                index += 1;
                // In a comment or a string, no step need wait for another.
                if next == state {
                    while index < end && this.step(state, block[index])? == state {
                        trace[index] = state as u16;
                        index += 1;
                    }
                }
                state = next;
            }
        }
        Some(())
    }

    /// Replaces each first byte that does not tell the class of its character by the stand-in for that.
    #[inline(always)]
    fn spell<'b, V: Lanes, const N: usize>(&self, input: &[u8], block: &'b mut [u8; N]) -> &'b [u8; N] {
        for (number, word) in block.as_chunks_mut::<WORD>().0.iter_mut().enumerate() {
            let mut leads = !bits(
                word,
                #[inline(always)]
                |bytes: V| {
                    if V::SHUFFLES { bytes.buckets(&self.mixed).equal(V::splat(0)) } else { bytes.between((0, 0xBF)) }
                },
            );
            while leads != 0 {
                let index = leads.trailing_zeros() as usize;
                let point = utf8::decode(input, number * WORD + index).map_or(0, |decoded| decoded.0);
                word[index] = self.stand_ins.get(self.alphabet.class(point)).copied().unwrap_or(0);
                leads &= leads - 1;
            }
        }
        block
    }
}

/// A bit for each of the `bytes` that `test` flags.
#[inline(always)]
fn bits<V: Lanes>(bytes: &[u8; WORD], test: impl Fn(V) -> V) -> u64 {
    let (mut bits, mut at) = (0, 0);
    while let Some(block) = V::load(bytes, at) {
        (bits, at) = (bits | u64::from(test(block).bits()) << at, at + V::WIDTH);
    }
    bits
}

struct Listing<'l, const N: usize>(&'l Batch<'l>, &'l mut [Lexeme; ROOM]);

impl<const N: usize> WideJob for Listing<'_, N> {
    type Output = Option<(usize, usize)>;

    #[inline(always)]
    fn run<V: Lanes>(self, input: &[u8]) -> Option<(usize, usize)> {
        let (Self(batch, list), spelled) = (self, &mut None);
        let mut block: &[u8; N] = input.first_chunk()?;
        if !batch.stand_ins.is_empty() && block.iter().fold(0, |bits, byte| bits | byte) >= 0x80 {
            block = batch.spell::<V, N>(input, spelled.insert(*block));
        }
        // The state before each byte, and after the last.
        let mut trace = [0; 1 + BLOCK];
        batch.trace(block, trace[1..].first_chunk_mut()?)?;

        let [bias, limit] = range(batch.skipped[0], batch.skipped[1]);
        // The last start in the words before, and whether a token that ends with this word is skipped.
        let (mut count, mut open, mut was_skipped) = (0, 0, 1);
        for number in 0..N / WORD {
            let [before, states]: [&[u16; WORD]; 2] =
                [trace[number * WORD..].first_chunk()?, trace[number * WORD + 1..].first_chunk()?];
            let mut bytes = [0; WORD];
            for (byte, &state) in bytes.iter_mut().zip(states) {
                *byte = (state as i16).clamp(0, 255) as u8;
            }
            let skipped = bits(
                &bytes,
                #[inline(always)]
                |states: V| states.inside(V::splat(bias), V::splat(limit)),
            );
            let starts = bits(
                &bytes,
                #[inline(always)]
                |states: V| states.inside(V::splat(0x80), V::splat(batch.firsts ^ 0x80)),
            );
            let mut ends = starts & !(skipped << 1 | was_skipped);
            let last = |starts: u64| (number * WORD + WORD - 1).wrapping_sub(starts.leading_zeros() as usize);
            let (first, began_before) = (count, starts & starts.wrapping_neg() & ends != 0);
            if count + WORD >= ROOM {
                break;
            }
            while ends != 0 {
                let index = ends.trailing_zeros() as usize;
                let (start, end) = (last(starts & !ends & (ends - 1)), number * WORD + index);
                list[count % ROOM] = Lexeme::new(batch.cell(before[index].into())?, start, end);
                (count, ends) = (count + 1, ends & (ends - 1));
            }
            // A token that began in an earlier word was given the byte before this one as its start.
            let lead = select_unpredictable(began_before, (number * WORD).wrapping_sub(1 + open), 0);
            list[first].0 = list[first].0.wrapping_sub((lead as u32) << OFFSET_BITS);
            (open, was_skipped) = (select_unpredictable(starts != 0, last(starts), open), skipped >> (WORD - 1));
        }
        Some((count, open))
    }
}
