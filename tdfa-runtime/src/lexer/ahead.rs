//! The tokens that a lexer has found ahead of its caller, by [batches](crate::engine::batch).
//!
//! They hold only while each token starts where the one before ends, and in the first mode. A *run* of batches
//! that ends after few tokens has cost more than it saved, so the next one then waits twice as long.

use crate::engine::batch::{AGAIN, BLOCK, Batch, Trace, WORD};
use core::{
    hint::select_unpredictable,
    panic::{RefUnwindSafe, UnwindSafe},
};

/// The tokens that the engine takes alone before a run: at first, and at most.
const PATIENCE: u32 = 2;
const MOST_PATIENCE: u32 = 1024;
/// The tokens after which a run takes whole blocks, and after which it has paid for itself.
const PROMISING: usize = 12;
const PROFITABLE: usize = 48;
/// Where tokens are longer than this, the engine is faster, since it passes them by vector.
const LONG_TOKEN: usize = 16;

/// What comes next in the input.
pub enum Next {
    /// A token of this rule, with its start and end.
    Token(usize, [usize; 2]),
    /// Skipped text up to this offset, and then what the engine must find.
    Unknown(usize),
}

/// What a lexer keeps of the input ahead: [`Ahead`], or nothing.
pub trait Foresight: Copy + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {
    const NEW: Self;

    #[inline(always)]
    fn next(&mut self, _: &Batch, _: &[u8], at: usize) -> Next {
        Next::Unknown(at)
    }

    /// Forgets all that it has found.
    #[inline(always)]
    fn discard(&mut self) {}
}

impl Foresight for () {
    const NEW: Self = ();
}

/// The foresight of a lexer that has a table for it. On bare metal flash and stack count for more.
#[cfg(not(target_os = "none"))]
pub type Batched = Ahead;
#[cfg(target_os = "none")]
pub type Batched = ();

#[derive(Clone, Copy)]
pub struct Ahead {
    /// The offset of the current word, and where the trace has the state before it.
    base: usize,
    word: usize,
    /// The ends of its tokens that are left, the start of the first, and those of the others.
    ends: u64,
    start: usize,
    starts: u64,
    /// Where the last token starts that has been seen, though not its end.
    open: usize,
    /// The bytes that the trace stands for. There are none between runs.
    filled: usize,
    /// While the engine looks at a token again, `ends`, and where that token should end.
    held: Option<(u64, usize)>,
    /// The tokens that this run has seen, and had seen before this block.
    seen: usize,
    seen_before: usize,
    /// The tokens that the engine is yet to take before the next run, and that it took before the last.
    waiting: u32,
    patience: u32,
    trace: Trace,
}

impl Foresight for Ahead {
    const NEW: Self = Self {
        base: 0,
        word: 0,
        ends: 0,
        start: 0,
        starts: 0,
        open: 0,
        filled: 0,
        held: None,
        seen: 0,
        seen_before: 0,
        waiting: PATIENCE,
        patience: PATIENCE,
        trace: [0; _],
    };

    #[inline(always)]
    fn next(&mut self, batch: &Batch, input: &[u8], at: usize) -> Next {
        if self.ends == 0 {
            if self.waiting > 0 {
                self.waiting -= 1;
                return Next::Unknown(at);
            }
            let from = self.refill(batch, input, at);
            if self.ends == 0 {
                return Next::Unknown(from);
            }
        }
        let (start, index) = (self.start, self.ends.trailing_zeros() as usize);
        let (rule, end) = (batch.rule(self.trace[(self.word + index) % BLOCK]), self.base.wrapping_add(index));
        self.ends &= self.ends - 1;
        self.pop_start();
        if rule == AGAIN {
            core::hint::cold_path();
            self.held = Some((core::mem::take(&mut self.ends), end));
            return Next::Unknown(start);
        }
        Next::Token(rule as usize, [start, end])
    }

    #[inline]
    fn discard(&mut self) {
        if self.filled > 0 {
            self.patience = if self.seen < PROFITABLE { MOST_PATIENCE.min(2 * self.patience) } else { PATIENCE };
            (self.ends, self.filled, self.held, self.waiting) = (0, 0, None, self.patience);
        }
    }
}

impl Ahead {
    #[inline(always)]
    fn pop_start(&mut self) {
        self.start = self.base.wrapping_add((self.starts | 1 << 63).trailing_zeros() as usize);
        self.starts &= self.starts.wrapping_sub(1);
    }

    /// Finds more ends. If it cannot, it returns the offset from which the engine is to go on in place of `at`.
    #[inline(never)]
    fn refill(&mut self, batch: &Batch, input: &[u8], at: usize) -> usize {
        match self.held.take() {
            Some((ends, end)) if end == at => self.ends = ends,
            Some(_) => {
                self.discard();
                return at;
            }
            None if self.filled == 0 => {
                (self.base, self.word, self.open, self.seen) = (at.wrapping_sub(WORD), 0, at, 0);
                (self.trace[0], self.seen_before) = (batch.start, 0);
            }
            None => {}
        }
        while self.ends == 0 {
            (self.base, self.word) = (self.base.wrapping_add(WORD), self.word + WORD);
            if self.word >= self.filled && self.fill(batch, input).is_none() {
                self.discard();
                if input.len().saturating_sub(self.open) < WORD {
                    self.waiting = u32::MAX;
                }
                return self.open;
            }
            self.mark(batch);
        }
        at
    }

    /// Runs the next block, unless the engine would be faster.
    #[inline(always)]
    fn fill(&mut self, batch: &Batch, input: &[u8]) -> Option<()> {
        if self.seen.wrapping_sub(self.seen_before) < self.filled / LONG_TOKEN {
            return None;
        }
        (self.trace[0], self.word, self.seen_before) = (*self.trace.get(self.filled)?, 0, self.seen);
        if self.seen >= PROMISING && input.len().saturating_sub(self.base) >= BLOCK {
            self.filled = BLOCK;
            batch.run::<BLOCK>(input, self.base, &mut self.trace)
        } else {
            self.filled = WORD;
            batch.run::<WORD>(input, self.base, &mut self.trace)
        }
    }

    /// Reads the tokens of the current word from the trace.
    #[inline(always)]
    fn mark(&mut self, batch: &Batch) {
        let Some(states) = self.trace.get(self.word..).and_then(|states| states.first_chunk()) else { return };
        let (all, ends) = batch.marks(states);
        // With the bits reversed, a carry runs from each end back to its start.
        let backwards = all.reverse_bits();
        let starts = ((ends.reverse_bits() << 1).wrapping_add(!backwards) & backwards).reverse_bits();
        (self.ends, self.starts) = (ends, starts);
        self.pop_start();
        let began_before = all & all.wrapping_neg() & ends != 0;
        (self.start, self.starts) = select_unpredictable(began_before, (self.open, starts), (self.start, self.starts));
        if all != 0 {
            self.open = self.base.wrapping_add(63 - backwards.trailing_zeros() as usize);
        }
        self.seen = self.seen.saturating_add(all.count_ones() as usize);
    }
}
