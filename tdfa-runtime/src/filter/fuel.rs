//! Pauses a filter that finds too many false positives.
//!
//! A prefilter for `\[\d+\]` finds every `[` of an access log, and each false positive costs a call to the engine. So a
//! filter earns a unit of fuel for each byte that it passes over, and pays a price for each candidate. At a price of
//! 24, candidates that are 100 bytes apart keep the tank full, and ones that are 10 apart soon empty it. The filter
//! then pauses, and the steps after it run alone for a while.

/// The tank holds the price of this many candidates.
const CANDIDATES: usize = 16;
/// It starts with little, since the input may be one line, in which a few false positives take most of the time. The
/// driver deals with the first candidate by itself, so that one is free.
const FIRST: usize = 96;
/// So many bytes that the engine reads again take as long as a candidate does by itself.
const REREAD: usize = 16;
/// The bytes of the first pause. Each is twice as long as the one before, until the tank has been full again.
const PAUSE: usize = 128;
const LONGEST_PAUSE: usize = 32 << 10;

pub(crate) struct Fuel {
    price: usize,
    left: usize,
    pause: usize,
}

impl Fuel {
    #[inline(always)]
    pub fn new(price: u16) -> Self {
        Self { price: price as usize, left: FIRST, pause: PAUSE }
    }

    /// Pays for a candidate that comes after `skipped` bytes, and for the bytes of it that are `read_twice`, by the
    /// filter and by the engine. Returns the bytes for which the filter must pause, which is mostly none.
    #[inline(always)]
    pub fn pause(&mut self, skipped: usize, read_twice: usize) -> usize {
        // No answer depends on these sums, so on a small target they may wrap.
        let cost = self.price.wrapping_mul(read_twice.wrapping_add(REREAD)) / REREAD;
        let most = self.price.wrapping_mul(CANDIDATES);
        match self.left.wrapping_add(skipped).checked_sub(cost) {
            Some(left) if left >= most => (self.left, self.pause) = (most, PAUSE),
            Some(left) => self.left = left,
            None => {
                core::hint::cold_path();
                let pause = self.pause;
                (self.left, self.pause) = (FIRST, 2 * pause.min(LONGEST_PAUSE / 2));
                return pause;
            }
        }
        0
    }
}
