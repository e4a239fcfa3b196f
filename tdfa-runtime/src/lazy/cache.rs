//! The memory of all lazy DFAs, and the protocol by which threads share it without ever waiting.
//!
//! ```text
//! arena:  zeros │ states of any DFA, in the order in which they were made │ free words, all zero
//! ```
//!
//! - **A reader** takes no lock and writes nothing. A word of the arena is zero until it is filled, so a plain load
//!   gives either a right value or "not known yet".
//! - **A writer** claims one of a few *benches*, each of which has the scratch memory for one step of determinization.
//!   Several writers may work at once, even on one DFA. If two make the same state, both copies are right.
//! - **A full arena** is cleared by a thread that can claim all the benches. That starts a new *generation*. Readers
//!   may be under way meanwhile, so each checks at the end that the generation is still its own, as under a seqlock.
//!
//! Whoever cannot go on gets a [`Refusal`], and leaves that input to an engine.
//!
//! One DFA may take only a share of the arena, its *quota*, so that a pattern whose states never repeat does not push
//! out the others. Its quota may have gone to input that will not come again. So once it has been refused for long
//! enough, the DFA is dropped and starts anew.
//!
//! `tests/loom` compiles this file against loom's atomics, and checks every interleaving of a few threads.

use super::atomic::{
    AtomicBool, AtomicU32,
    Ordering::{Acquire, Relaxed, Release},
    fence,
};

/// The bytes that engines must read for a DFA which has spent its quota before it starts anew. They double each time,
/// up to so many times, since the input may be such that no quota would do.
const RENEWAL: u32 = 256 << 10;
const DOUBLINGS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The arena has been cleared since the reader began, so nothing that it has read holds. It may begin again.
    Stale,
    /// The arena has no room left, and is to be [cleared](Cache::clear).
    Full,
    /// The DFA has spent its quota, all benches are taken, or a state is too large for one.
    Declined,
}

#[derive(Clone, Copy)]
pub struct Cache<'c> {
    pub generation: &'c AtomicU32,
    /// How many words have been handed out in this generation.
    pub used: &'c AtomicU32,
    /// For each bench, whether it is taken.
    pub benches: &'c [AtomicBool],
    pub arena: &'c [AtomicU32],
    /// The words at its start that are never handed out, and so stay zero. There is at least one.
    pub zeros: u32,
    pub quota: u32,
}

/// The words that a DFA has outside the arena: its generation, the index of its first word, the bytes for which it has
/// been refused, and how often it has started anew. Its first word in the arena counts what it has taken of its quota.
pub type Root = [AtomicU32; 4];

/// One DFA in one generation.
#[derive(Clone, Copy, Debug)]
pub struct Lease {
    generation: u32,
    pub first: u32,
}

/// The right to write. The arena is not cleared while there is one.
pub struct Writer<'c> {
    cache: Cache<'c>,
    pub bench: usize,
}

impl<'c> Cache<'c> {
    /// The DFA of `root`, if it has been started in this generation.
    #[inline(always)]
    pub fn lease(&self, [generation, first, ..]: &Root) -> Option<Lease> {
        // `first` may be of a later generation than the one that is read before it, and then the comparison fails.
        let lease = Lease { generation: generation.load(Acquire), first: first.load(Acquire) };
        (lease.first != 0 && lease.generation == self.generation.load(Relaxed)).then_some(lease)
    }

    /// Whether all that has been read under `lease` so far is right.
    #[inline(always)]
    pub fn holds(&self, lease: Lease) -> bool {
        // If a load has seen a word that was cleared, or written after that, this pairs with the fence in `clear`. It
        // also pairs with each `publish` that a load has seen, so that the words behind it may now be read.
        fence(Acquire);
        lease.generation == self.generation.load(Relaxed)
    }

    fn claim(&self, bench: usize) -> bool {
        self.benches.get(bench).is_some_and(|taken| taken.compare_exchange(false, true, Acquire, Relaxed).is_ok())
    }

    fn writer(&self) -> Result<Writer<'c>, Refusal> {
        let bench = (0..self.benches.len()).find(|&bench| self.claim(bench)).ok_or(Refusal::Declined)?;
        // A reader of an earlier generation that sees a word from this writer must then see the new generation too.
        fence(Release);
        Ok(Writer { cache: *self, bench })
    }

    /// Starts the DFA of `root` with so many `words` after its first, which `fill` is given the index of.
    pub fn start(&self, root: &Root, words: u32, fill: impl FnOnce(&Writer, u32)) -> Result<Lease, Refusal> {
        let writer = self.writer()?;
        let lease = Lease { generation: self.generation.load(Relaxed), first: writer.take(words.saturating_add(1))? };
        fill(&writer, lease.first + 1);
        root[1].store(lease.first, Release);
        root[0].store(lease.generation, Release);
        Ok(lease)
    }

    /// Lets the DFA of `lease` grow.
    pub fn write(&self, lease: Lease) -> Result<Writer<'c>, Refusal> {
        let writer = self.writer();
        if self.holds(lease) { writer } else { Err(Refusal::Stale) }
    }

    /// Whether the DFA of `lease` has spent its quota.
    pub fn is_spent(&self, lease: Lease) -> bool {
        self.arena.get(lease.first as usize).is_none_or(|spent| spent.load(Relaxed) >= self.quota)
    }

    /// Notes that an engine must read so many `bytes` since the DFA of `root` has spent its quota.
    pub fn complain(&self, [_, first, refused, renewals]: &Root, bytes: u32) {
        // These only steer when it starts anew, so a count that a race loses does no harm.
        let (sum, doublings) = (refused.load(Relaxed).saturating_add(bytes), renewals.load(Relaxed).min(DOUBLINGS));
        let renews = sum >= RENEWAL << doublings;
        refused.store(if renews { 0 } else { sum }, Relaxed);
        if renews {
            renewals.store(doublings + 1, Relaxed);
            first.store(0, Relaxed);
        }
    }

    /// Drops all DFAs, unless a writer is at work. Returns whether it has.
    pub fn clear(&self) -> bool {
        let claimed = (0..self.benches.len()).take_while(|&bench| self.claim(bench)).count();
        // The count of generations must not come round, since a root of long ago would then seem current.
        let next = self.generation.load(Relaxed).checked_add(1).filter(|_| claimed == self.benches.len());
        if let Some(next) = next {
            self.generation.store(next, Relaxed);
            fence(Release);
            let used = self.used.swap(0, Relaxed) as usize;
            self.arena.iter().take(used + self.zeros as usize).for_each(|word| word.store(0, Relaxed));
        }
        self.benches.iter().take(claimed).for_each(|taken| taken.store(false, Release));
        next.is_some()
    }
}

impl Writer<'_> {
    fn take(&self, words: u32) -> Result<u32, Refusal> {
        let Cache { used, arena, zeros, .. } = self.cache;
        // A loop on `compare_exchange` could go round without end. This sum passes the arena's length by no more than
        // one request for each bench.
        if words as usize >= arena.len() {
            return Err(Refusal::Declined);
        }
        if used.load(Relaxed) as usize >= arena.len() {
            return Err(Refusal::Full);
        }
        let first = used.fetch_add(words, Relaxed) + zeros;
        if (first + words) as usize <= arena.len() { Ok(first) } else { Err(Refusal::Full) }
    }

    /// The index of so many `words` for the DFA of `lease`. They are zero, and lie after all that it has so far.
    pub fn allocate(&self, lease: Lease, words: u32) -> Result<u32, Refusal> {
        let first = self.take(words)?;
        if let Some(spent) = self.cache.arena.get(lease.first as usize) {
            spent.fetch_add(words, Relaxed);
        }
        Ok(first)
    }

    /// Fills a word that no other thread can reach yet.
    #[inline(always)]
    pub fn set(&self, index: u32, value: u32) {
        if let Some(word) = self.cache.arena.get(index as usize) {
            word.store(value, Relaxed);
        }
    }

    /// Fills a word that other threads can reach, with a `value` that may lead them to words which have been `set`.
    pub fn publish(&self, index: u32, value: u32) {
        if let Some(word) = self.cache.arena.get(index as usize) {
            word.store(value, Release);
        }
    }

    /// A word of the arena. If it was published, the words that it leads to may be read next.
    #[inline(always)]
    pub fn get(&self, index: u32) -> u32 {
        self.cache.arena.get(index as usize).map_or(0, |word| word.load(Acquire))
    }
}

impl Drop for Writer<'_> {
    fn drop(&mut self) {
        if let Some(taken) = self.cache.benches.get(self.bench) {
            taken.store(false, Release);
        }
    }
}
