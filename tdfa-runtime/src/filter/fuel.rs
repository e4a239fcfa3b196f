//! Keeps a filter that finds false positives from costing much more than having none.

pub use tdfa_format::filter::ENGINE_BYTES;

/// The candidates that a filter can pay for at its start, which is also the most that it can put by.
const CANDIDATES: usize = 16;
/// How far the steps after a filter run alone once its fuel is spent. That doubles while it stays spent.
const PAUSE: usize = 2048;
const LONGEST_PAUSE: usize = 16 * PAUSE;

pub(crate) struct Fuel {
    price: usize,
    left: usize,
    pause: usize,
}

impl Fuel {
    #[inline(always)]
    pub fn new(price: u8) -> Self {
        Self { price: price as usize, left: CANDIDATES * price as usize, pause: PAUSE }
    }

    /// Accounts for a candidate after `skipped` bytes, with some that are `read_twice`. Returns the pause
    /// that is due.
    #[inline(always)]
    pub fn pause(&mut self, skipped: usize, read_twice: usize) -> usize {
        let most = CANDIDATES * self.price;
        match self.left.saturating_add(skipped).checked_sub(self.price.saturating_add(read_twice)) {
            Some(left) if left >= most => (self.left, self.pause) = (most, PAUSE),
            Some(left) => self.left = left,
            None => {
                let pause = self.pause;
                (self.left, self.pause) = (most / 4, 2 * pause.min(LONGEST_PAUSE / 2));
                return pause;
            }
        }
        0
    }
}
