//! Finds where one of many words may start, by a hash of the bytes at each offset.
//!
//! Hundreds of words fill Teddy's buckets, and their DFA does not fit the cache. So the first few bytes of each word,
//! say `Water` of `Waterloo`, set a bit in a table. The search hashes that many bytes at each offset and tests the bit.
//! No offset waits for the one before, so this is several times as fast as an automaton, however many words there are.

use super::needle::Find;
use tdfa_format::filter::{MAX_KEY, hash};

pub type Hashes<'t> = tdfa_format::filter::Hashes<&'t [u8]>;

#[inline(always)]
fn has(hashes: &Hashes, bytes: u64, length: u8) -> bool {
    let index = hash(bytes, length, hashes.fold, hashes.bits.len());
    hashes.bits.as_chunks().0.get(index / 32).is_some_and(|&word| u32::from_le_bytes(word) >> (index % 32) & 1 != 0)
}

impl Find for Hashes<'_> {
    #[inline(always)]
    fn reach(&self) -> usize {
        MAX_KEY
    }

    #[inline(never)]
    fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        let ([long, short], rest) = (self.keys, input.get(from..)?);
        let passes = |bytes: u64| has(self, bytes, long) || has(self, bytes, short);
        let mut keys = rest.array_windows().map(|&window| u64::from_le_bytes(window));
        let found = if long == short { keys.position(|key| has(self, key, long)) } else { keys.position(passes) };
        let near_the_end = || {
            let done = rest.len().saturating_sub(MAX_KEY - 1);
            let last = rest[done..].iter().rev().fold(0, |key, &byte| key << 8 | byte as u64);
            (done..rest.len()).find(|at| passes(last >> (8 * (at - done))))
        };
        found.or_else(near_the_end).map(|at| from + at)
    }
}
