//! The parts of a step, which an expansion puts together.

use super::{
    AnyLexer, LexError, Tokens, Verdict,
    modes::Switch,
    verdict::{Built, Judged, Skipped},
};
use crate::{
    Haystack, ParseError,
    engine::machine::{Attempt, Surroundings},
};

#[doc(hidden)]
pub enum Step<T> {
    Yield(T),
    Skip,
    /// No token comes out of the remainder.
    End,
}

/// Where the next token starts.
#[doc(hidden)]
pub struct Next<'h, H: ?Sized> {
    pub haystack: &'h H,
    /// What the plain search may run on. If `at` is not inside it, the piece decides.
    pub plain: &'h [u8],
    pub at: usize,
    pub mode: usize,
}

/// A token, or why there is none.
type Made<'h, T> = Result<T, <T as AnyLexer<'h>>::TokenError>;
type Judgement<'h, T> = Result<Verdict<T>, <T as AnyLexer<'h>>::TokenError>;

#[doc(hidden)]
impl<'h, T: AnyLexer<'h>> Tokens<'h, T> {
    #[inline(always)]
    pub fn __next(&self) -> Next<'h, T::Input> {
        let mode = if T::MODES.len() > 1 { self.modes.current as usize } else { 0 };
        Next { haystack: self.haystack, plain: self.plain, at: self.end, mode }
    }

    /// The rule that matches in a piece, if any, and its registers. Nothing at the end of what can be lexed.
    #[inline(always)]
    pub fn __in_piece<const N: usize>(&mut self) -> Option<(Option<usize>, [usize; N])> {
        let (Next { haystack, at, mode, .. }, mut registers) = (self.__next(), [usize::MAX; N]);
        core::hint::cold_path();
        let outcome = self.piece.attempt(haystack.octets(), Attempt::new(at, mode), &mut registers)?;
        // Past its first token, the last piece is like a whole input.
        if !self.piece.open {
            self.plain = haystack.octets();
        }
        Some((outcome.rule(), registers))
    }

    /// Calls `record` with what lies around the haystack, to repeat a search that has been decided.
    #[inline(always)]
    pub fn __surround<R>(&self, record: impl FnOnce(Surroundings) -> R) -> R {
        self.piece.surround(|around| record(Surroundings { open: false, ..around }))
    }

    #[inline(always)]
    pub fn __take(&mut self, end: usize) {
        self.end = end;
    }

    #[inline]
    pub fn __no_match(&mut self) -> Step<Made<'h, T>> {
        self.end = self.haystack.boundary(self.end + 1);
        Step::Yield(Err(LexError::NoMatch.into()))
    }

    #[inline(always)]
    pub fn __filled(&self, token: Result<T, ParseError>) -> Made<'h, T> {
        token.map_err(|error| LexError::Field(error).into())
    }

    // These call the user's functions, and so give a closure its types.

    #[inline(always)]
    pub fn __build<V, R>(&mut self, name: &'static str, build: impl FnOnce(&mut Self) -> R) -> Result<V, T::TokenError>
    where
        R: Built<V, T::TokenError>,
    {
        build(self).built(name, self.span())
    }

    #[inline(always)]
    pub fn __call(&mut self, token: T, callback: impl FnOnce(T, &mut Self) -> Verdict<T>) -> Judgement<'h, T> {
        Ok(callback(token, self))
    }

    #[inline(always)]
    pub fn __try_call<R>(&mut self, token: T, callback: impl FnOnce(T, &mut Self) -> R) -> Judgement<'h, T>
    where
        R: Judged<T, T::TokenError>,
    {
        callback(token, self).judged()
    }

    #[inline(always)]
    pub fn __skip<R>(&mut self, callback: impl FnOnce(&mut Self) -> R) -> Judgement<'h, T>
    where
        R: Skipped<T, T::TokenError>,
    {
        callback(self).judged()
    }

    /// Whether one of those needs more input. The token at `at` is then given back.
    #[inline(always)]
    pub fn __withdrawn(&mut self, at: usize) -> bool {
        if self.piece.waiting {
            (self.start, self.end) = (at, at);
        }
        self.piece.waiting
    }

    /// Ends a rule that gave `verdict`.
    #[inline(always)]
    pub fn __conclude(&mut self, verdict: Judgement<'h, T>, switch: Option<Switch>) -> Step<Made<'h, T>> {
        let fail = |error: LexError| Step::Yield(Err(error.into()));
        let step = match verdict {
            Ok(Verdict::Emit(token)) => Step::Yield(Ok(token)),
            Ok(Verdict::Skip) => Step::Skip,
            Ok(Verdict::Reject(reason)) => return fail(LexError::Rejected(reason)),
            Err(error) => Step::Yield(Err(error)),
        };
        match switch {
            Some(Switch::Pop) if self.modes.switch(Switch::Pop).is_none() => fail(LexError::Unopened),
            Some(switch @ (Switch::Push(_) | Switch::To(_))) if self.modes.switch(switch).is_none() => {
                fail(LexError::TooDeep)
            }
            _ => step,
        }
    }
}
