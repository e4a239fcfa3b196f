//! Keeps a filter that fires in vain from costing much more than having none.

/// A false candidate costs about as much as running the automaton over this many bytes.
pub const CANDIDATE_COST: usize = 24;
/// The savings that a filter starts with, and the most that it can put by.
const MOST: usize = 16 * CANDIDATE_COST;
/// How far the steps after a filter run alone once its credit is spent.
const PAUSE: usize = 4096;

pub struct Credit(usize);

impl Credit {
    pub const NEW: Self = Self(MOST);

    /// Accounts for a candidate that `cost` some bytes, after `skipped` ones. Returns the pause that is due.
    #[inline(always)]
    pub fn pause(&mut self, skipped: usize, cost: usize) -> usize {
        let left = self.0.saturating_add(skipped).checked_sub(cost);
        self.0 = left.map_or(MOST / 2, |left| left.min(MOST));
        if left.is_some() { 0 } else { PAUSE }
    }
}
