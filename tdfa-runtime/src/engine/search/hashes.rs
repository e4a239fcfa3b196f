//! Finding where one of many words may start, by a hash of the bytes at each offset.
//!
//! No offset waits for another, so this is several times as fast as an automaton, however many the words.

/// The most bytes that are hashed.
pub const MAX_KEY: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Hashes<'t> {
    /// A bit for each [`index`](Self::index), in as many 32-bit words as a power of two.
    pub bits: &'t [u8],
    /// The bytes that are hashed of most words, and of those that have fewer. They may be the same.
    pub keys: [u8; 2],
    /// The bits that are set in each byte first, so that both cases of a letter hash alike.
    pub fold: u8,
}

impl Hashes<'_> {
    /// The bit for the first `length` of the little-endian `bytes`.
    #[inline(always)]
    pub fn index(&self, bytes: u64, length: u8) -> usize {
        // The factor's low zeros push the other bytes out of the product.
        let factor = 0x9E37_79B9_7F4A_7C15u64.wrapping_shl(64u32.wrapping_sub(8 * length as u32));
        let product = (bytes | u64::from_le_bytes([self.fold; 8])).wrapping_mul(factor);
        product.wrapping_shr(61u32.wrapping_sub(self.bits.len().trailing_zeros())) as usize
    }

    #[inline(always)]
    fn has(&self, bytes: u64, length: u8) -> bool {
        let index = self.index(bytes, length);
        self.bits.as_chunks().0.get(index / 32).is_some_and(|&word| u32::from_le_bytes(word) >> (index % 32) & 1 != 0)
    }

    /// The first candidate at or after `from`.
    #[inline(never)]
    pub fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        // A small processor takes longer over the product than over a step, and has no table.
        if cfg!(any(target_os = "none", target_pointer_width = "16")) {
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
