//! Finding where one of many words may start, by a hash of the bytes at each offset.
//!
//! No offset waits for another, so this is several times as fast as an automaton, however many the words.

use crate::target::BARE_METAL;
pub use tdfa_format::filter::MAX_KEY;
use tdfa_format::filter::hash;

#[derive(Clone, Copy, Debug)]
pub struct Hashes<'t> {
    /// A bit for each [`hash`], in as many 32-bit words as a power of two.
    pub bits: &'t [u8],
    /// The bytes that are hashed of most words, and of those that have fewer. They may be the same.
    pub keys: [u8; 2],
    /// The bits that are set in each byte first, so that both cases of a letter hash alike.
    pub fold: u8,
}

impl Hashes<'_> {
    #[inline(always)]
    fn has(&self, bytes: u64, length: u8) -> bool {
        let index = hash(bytes, length, self.fold, self.bits.len());
        self.bits.as_chunks().0.get(index / 32).is_some_and(|&word| u32::from_le_bytes(word) >> (index % 32) & 1 != 0)
    }

    /// The first candidate at or after `from`.
    #[inline(never)]
    pub fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        // A small processor takes longer over the product than over a step, and has no table.
        if BARE_METAL || cfg!(target_pointer_width = "16") {
            return (from < input.len()).then_some(from);
        }
        let ([long, short], rest) = (self.keys, input.get(from..)?);
        let passes = |bytes: u64| self.has(bytes, long) || self.has(bytes, short);
        let mut keys = rest.array_windows().map(|&window| u64::from_le_bytes(window));
        let found = if long == short { keys.position(|key| self.has(key, long)) } else { keys.position(passes) };
        let near_the_end = || {
            let done = rest.len().saturating_sub(MAX_KEY - 1);
            let last = rest[done..].iter().rev().fold(0, |key, &byte| key << 8 | byte as u64);
            (done..rest.len()).find(|at| passes(last >> (8 * (at - done))))
        };
        found.or_else(near_the_end).map(|at| from + at)
    }
}
