//! The tokens that a lexer has found ahead of its caller, by [batches](crate::shortcut::batch).
//!
//! A batch lexes a block of input at once, and its tokens are then handed out one by one. A rule may read on or change
//! the mode in between, so a listed token is valid only if the lexer is in its first mode and stands exactly at the end
//! of the token before. If `a b c` is listed and the callback of `a` consumes ` b`, the rest of the list is dropped.
//!
//! A batch that yields few tokens costs more than it saves. The engine then lexes alone for a while, and for twice as
//! long each time that this happens again.

use super::foresight::{Foresight, Next};
use crate::shortcut::batch::{AGAIN, BLOCK, Batch, LOST, Lexeme, ROOM, WORD};

/// How many tokens the engine lexes alone before a batch is tried: at first, and at most.
const PATIENCE: u32 = 2;
const MOST_PATIENCE: u32 = 1024;
/// If tokens average this many bytes or more, the engine is faster, since it scans over them by vector.
const LONG_TOKEN: usize = 24;

const NOWHERE: usize = usize::MAX;

#[derive(Clone, Copy)]
pub struct Ahead {
    /// The offset of the block and its size, which is zero between batches.
    base: usize,
    size: usize,
    /// Where the last token that was handed out ends, or [`NOWHERE`] if the list is not valid.
    reached: usize,
    /// How many tokens have been handed out, how many are listed, and the offset in the block at which lexing resumes
    /// after them and any skipped text.
    given: usize,
    count: usize,
    rest: usize,
    /// How many more tokens the engine lexes alone before the next batch, and how many it will after the next batch
    /// that does not pay.
    waiting: u32,
    patience: u32,
    /// None before the first batch, so that a short input does not pay for initializing the list. The entry after the
    /// last token is the sentinel [`Lexeme::LOST`].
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

    /// Runs the next batch, unless the engine would be faster. Returns the offset to continue from, which is past `at`
    /// if skipped text has been consumed.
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
