//! Undoes a token when a function on its rule reads past the end of a chunk.
//!
//! The next chunk calls that function again. If it counts a line in the extras and then fails to `bump`, the line must
//! not count twice, so the extras are cloned before the call and restored after it.
//!
//! Extras that own memory, such as a `Vec` of line starts, would make lexing quadratic if they were cloned for each
//! token, and most functions never read past their token. So such extras are cloned only for a rule that has done so
//! before, or that has not run yet. If a token must wait for the next chunk and the extras cannot be restored, the
//! result is [`LexError::CutShort`].

use super::{LexError, Lexer, Tokens, modes::Modes, steps::Step};
use core::{marker::PhantomData, mem::needs_drop};

pub type Cloner<E> = Option<fn(&E) -> E>;

/// `CloneOf::<E>::CLONE` is the inherent constant if `E` is `Clone`, and otherwise that of [`NoClone`].
pub struct CloneOf<E>(PhantomData<E>);

impl<E: Clone> CloneOf<E> {
    pub const CLONE: Cloner<E> = Some(E::clone);
}

pub trait NoClone<E> {
    const CLONE: Cloner<E> = None;
}

impl<E> NoClone<E> for CloneOf<E> {}

/// Which functions have run so far, and which have ever read past their token. Bit 0 is for `on_error`, and the others
/// for the first 63 rules that have a function. Later rules have no bit, and always clone.
#[derive(Clone, Copy, Debug)]
pub struct Habits {
    has_run: u64,
    has_read_on: u64,
}

impl Habits {
    pub const UNKNOWN: Self = Self { has_run: 0, has_read_on: 0 };
}

/// What it takes to put a lexer back before a token.
struct Mark<E> {
    start: usize,
    modes: Modes,
    extras: Option<E>,
}

#[doc(hidden)]
impl<'h, T: Lexer<'h>> Tokens<'h, T> {
    /// Runs a `step` that calls the user's functions, and undoes it if one of them needs the next chunk. `number` is
    /// the rule's bit in [`Habits`].
    #[inline(always)]
    pub fn __attempt(&mut self, chunk: bool, number: u32, step: impl FnOnce(&mut Self) -> Step<'h, T>) -> Step<'h, T> {
        let bit = 1u64.checked_shl(number).unwrap_or(0);
        let mark = (chunk && self.chunk.open).then(|| self.mark(bit));
        let step = step(self);
        match mark {
            Some(mark) => self.settle(mark, bit, step),
            None => step,
        }
    }

    #[inline]
    fn mark(&mut self, bit: u64) -> Mark<T::Extras> {
        let Habits { has_run, has_read_on } = self.chunk.habits;
        let is_wanted = !needs_drop::<T::Extras>() || has_run & !has_read_on & bit == 0;
        let extras = T::__CLONE.filter(|_| is_wanted).map(|clone| clone(&self.extras));
        self.chunk.is_reading_on = false;
        Mark { start: self.start, modes: self.modes, extras }
    }

    #[inline]
    fn settle(&mut self, mark: Mark<T::Extras>, bit: u64, step: Step<'h, T>) -> Step<'h, T> {
        // A function that calls `next` reads past its token too, which shows in a changed `start`.
        self.chunk.habits.has_read_on |= if self.chunk.is_reading_on || self.start != mark.start { bit } else { 0 };
        self.chunk.habits.has_run |= bit;
        if !self.chunk.waiting {
            return step;
        }
        self.start = mark.start;
        match mark.extras {
            Some(extras) => self.extras = extras,
            None if size_of::<T::Extras>() == 0 => {}
            None => {
                let error = T::__error(LexError::CutShort, self);
                self.chunk.waiting = false;
                return Some(Err(error));
            }
        }
        (self.end, self.modes) = (mark.start, mark.modes);
        None
    }
}
