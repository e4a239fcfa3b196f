//! The tokens that a lexer has found ahead of its caller, by [batches](crate::shortcut::batch).
//!
//! Each holds only if the lexer comes to it straight from the one before, in the first mode. A batch that
//! gives few tokens has cost more than it saved, so the next one then waits twice as long.

use super::foresight::{Foresight, Next};
use crate::shortcut::batch::{AGAIN, BLOCK, Batch, LOST, Lexeme, ROOM, WORD};

/// The tokens that the engine takes alone before a batch: at first, and at most.
const PATIENCE: u32 = 2;
const MOST_PATIENCE: u32 = 1024;
/// Where tokens are longer than this, the engine is faster, since it passes them by vector.
const LONG_TOKEN: usize = 24;

const NOWHERE: usize = usize::MAX;

#[derive(Clone, Copy)]
pub struct Ahead {
    /// The offset of the block and its size, which is zero between batches.
    base: usize,
    size: usize,
    /// Where the last token that was given ends, or [`NOWHERE`].
    reached: usize,
    /// How many tokens have been given and how many there are, and where the skipped text after them ends.
    given: usize,
    count: usize,
    rest: usize,
    /// The tokens that the engine is yet to take before the next batch, and that it took before the last.
    waiting: u32,
    patience: u32,
    /// None before the first batch, so that a short input does not pay for filling it. After its tokens comes one that
    /// is lost.
    list: Option<[Lexeme; ROOM]>,
}

impl Foresight for Ahead {
    const NEW: Self = Self {
        base: 0,
        size: 0,
        reached: NOWHERE,
        given: 0,
        count: 0,
        rest: 0,
        waiting: PATIENCE,
        patience: PATIENCE,
        list: None,
    };

    #[inline(always)]
    fn next(&mut self, batch: &Batch, input: &[u8], mut at: usize) -> Next {
        if self.given == self.count || at != self.reached {
            if self.waiting > 0 {
                self.waiting -= 1;
                return Next::Unknown(at);
            }
            at = self.refill(batch, input, at);
        }
        match self.take(at, |_| true) {
            Some((rule, span)) if rule < LOST.into() => Next::Token(rule, span),
            Some((rule, [start, _])) => {
                if rule != AGAIN.into() {
                    self.discard();
                }
                Next::Unknown(start)
            }
            None => Next::Unknown(at),
        }
    }

    #[inline(always)]
    fn take(&mut self, at: usize, wanted: impl FnOnce(usize) -> bool) -> Option<(usize, [usize; 2])> {
        let found = self.list.as_ref().filter(|_| at == self.reached)?[self.given % ROOM];
        if !wanted(found.rule()) {
            return None;
        }
        let [start, end] = found.span().map(|offset| self.base.wrapping_add(offset));
        (self.given, self.reached) = (self.given.wrapping_add(1), end);
        Some((found.rule(), [start, end]))
    }

    #[inline(always)]
    fn discard(&mut self) {
        self.reached = NOWHERE;
    }
}

impl Ahead {
    fn wait(&mut self) {
        (self.waiting, self.patience) = (self.patience, MOST_PATIENCE.min(2 * self.patience));
    }

    /// Finds more tokens, unless the engine would be faster. Returns the offset to go on from in place of `at`.
    #[inline(never)]
    fn refill(&mut self, batch: &Batch, input: &[u8], mut at: usize) -> usize {
        let is_done = self.size > 0 && at == self.reached;
        if is_done {
            at = self.base.wrapping_add(self.rest);
        }
        let (size, given) = (core::mem::take(&mut self.size), core::mem::take(&mut self.given));
        let has_paid = given * LONG_TOKEN > size;
        (self.count, self.reached) = (0, NOWHERE);
        if size > 0 && !has_paid {
            self.wait();
            return at;
        }
        if is_done && size == BLOCK {
            self.patience = PATIENCE;
        }
        let left = input.len().saturating_sub(at);
        if left < WORD {
            self.waiting = u32::MAX;
            return at;
        }
        let list = match &mut self.list {
            Some(list) => list,
            none => none.insert([Lexeme::LOST; _]),
        };
        let (size, found) = match is_done && left >= BLOCK {
            true => (BLOCK, batch.run::<BLOCK>(input, at, list)),
            false => (WORD, batch.run::<WORD>(input, at, list)),
        };
        let (count, rest) = found.unwrap_or_default();
        if count == 0 {
            self.wait();
            return at.wrapping_add(rest);
        }
        list[count % ROOM] = Lexeme::LOST;
        (self.base, self.reached, self.size, self.count, self.rest) = (at, at, size, count, rest);
        at
    }
}
