//! The parts of the step that takes one token. The code that `#[derive(Lexer)]` generates puts them together.

use super::{
    LexError, Lexer, Tokens, Verdict,
    foresight::{Foresight, Next},
    modes::Switch,
    verdict::{Built, Judged, Skipped},
};
use crate::{
    Haystack, ParseError, Reason,
    machine::{
        Outcome, Surroundings,
        registers::{self, END, ORIGIN},
    },
    shortcut::batch::Batch,
};

/// A token or an error. None if the text is skipped, or if the token must wait for the next chunk.
pub type Step<'h, T> = Option<Made<'h, T>>;

/// A token, or why there is none.
type Made<'h, T> = Result<T, <T as Lexer<'h>>::TokenError>;
type Judgement<'h, T> = Result<Verdict<T>, <T as Lexer<'h>>::TokenError>;

#[doc(hidden)]
impl<'h, T: Lexer<'h>> Tokens<'h, T> {
    /// The haystack, the offset of the next token, and the mode.
    #[inline(always)]
    pub fn __place(&self, chunk: bool) -> (&'h T::Haystack, usize, usize) {
        let mode = if T::MODES.len() > 1 { self.modes.current as usize } else { 0 };
        (if chunk { self.haystack } else { self.plain }, self.end, mode)
    }

    /// The rule of the next token, if a batch has found it. The `registers` are then as a search leaves them. Either
    /// way, skipped text may have been passed.
    #[inline(always)]
    pub fn __foreseen(&mut self, batch: &Batch, chunk: bool, registers: &mut [usize]) -> Option<usize> {
        let (haystack, at, 0) = self.__place(chunk) else { return None };
        match self.ahead.next(batch, haystack.octets(), at) {
            Next::Token(rule, [start, end]) => {
                self.start = start;
                registers::set(registers, ORIGIN, start);
                registers::set(registers, END, end);
                Some(rule)
            }
            Next::Unknown(at) => {
                (self.start, self.end) = (at, at);
                None
            }
        }
    }

    /// Takes the next token if a batch has found it and it is *bare*, so that its rule alone gives the variant and
    /// nothing else need run. `bare` has a nonzero byte for each such rule.
    #[inline(always)]
    pub fn __take_bare(&mut self, bare: &[u8]) -> Option<usize> {
        let (_, at, 0) = self.__place(false) else { return None };
        let (rule, [start, end]) = self.ahead.take(at, |rule| bare.get(rule).is_some_and(|&byte| byte != 0))?;
        (self.start, self.end) = (start, end);
        Some(rule)
    }

    /// The rule that `search` finds in a chunk. The outer `None` means that the result depends on the next chunk, and
    /// the inner one that no rule matches.
    #[inline(always)]
    pub fn __decide(&mut self, search: impl FnOnce(Surroundings) -> Option<Outcome>) -> Option<Option<usize>> {
        let outcome = search(self.chunk.surroundings());
        self.chunk.waiting = outcome.is_none();
        outcome.map(Outcome::rule)
    }

    /// The text around the haystack, for repeating a search whose result is known. A chunk then counts as the last.
    #[inline(always)]
    pub fn __around(&self, chunk: bool) -> Surroundings<'_> {
        if chunk { Surroundings { open: false, ..self.chunk.surroundings() } } else { Surroundings::NONE }
    }

    #[inline(always)]
    pub fn __take(&mut self, end: usize) {
        self.end = end;
    }

    #[inline]
    pub fn __no_match(&mut self, haystack: &T::Haystack) -> Step<'h, T> {
        self.end = haystack.boundary(self.end + 1);
        Some(Err(T::__error(LexError::NoMatch, self)))
    }

    #[inline(always)]
    pub fn __filled(&mut self, token: Result<T, ParseError>) -> Made<'h, T> {
        token.map_err(|error| T::__error(LexError::Field(error), self))
    }

    /// `outcome`, unless the function that gave it needs more input. No other function may then run.
    #[inline(always)]
    fn unless_waiting<R>(&self, chunk: bool, outcome: R) -> Option<R> {
        if chunk && self.chunk.waiting { None } else { Some(outcome) }
    }

    // The user's functions are called through these methods, whose bounds let rustc infer the parameter types of a
    // closure.

    #[inline(always)]
    pub fn __build<V, R: Built<V, T::TokenError>>(
        &mut self,
        chunk: bool,
        name: &'static str,
        build: impl FnOnce(&mut Self) -> R,
    ) -> Option<Result<V, T::TokenError>> {
        let built = build(self).built();
        Some(self.unless_waiting(chunk, built)?.unwrap_or_else(|| {
            Err(T::__error(LexError::Field(ParseError::in_field(name, self.span(), Reason::Invalid)), self))
        }))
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

    #[inline(always)]
    pub fn __on_error(
        &mut self,
        error: LexError,
        on_error: impl FnOnce(LexError, &mut Self) -> T::TokenError,
    ) -> T::TokenError {
        on_error(error, self)
    }

    /// Turns a rule's `verdict` into a step, and applies the rule's change of mode unless the verdict is `Reject`.
    #[inline(always)]
    pub fn __conclude(&mut self, chunk: bool, verdict: Judgement<'h, T>, switch: Option<Switch>) -> Step<'h, T> {
        let step = match self.unless_waiting(chunk, verdict)? {
            Ok(Verdict::Emit(token)) => Some(Ok(token)),
            Ok(Verdict::Skip) => None,
            Ok(Verdict::Reject(reason)) => return Some(Err(T::__error(LexError::Rejected(reason), self))),
            Err(error) => Some(Err(error)),
        };
        let Some(refused) = switch.filter(|&switch| self.modes.switch(switch).is_none()) else { return step };
        match (step, refused) {
            // If the token is an error already, that error is reported and not the failed change of mode.
            (Some(Err(error)), _) => Some(Err(error)),
            (_, Switch::Pop) => Some(Err(T::__error(LexError::Unopened, self))),
            _ => Some(Err(T::__error(LexError::TooDeep, self))),
        }
    }
}
