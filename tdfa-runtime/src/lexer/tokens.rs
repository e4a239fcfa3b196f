//! The iterator, as a parser or a callback sees it.

use super::{LexError, Lexer, chunks::Chunk, foresight::Foresight, modes::Modes, retry::Habits, steps::Step};
use crate::Haystack;
use core::{fmt, iter::FusedIterator, ops::Range};

/// A lexer at work: the iterator of `lex`. A clone goes on from the same place, for looking ahead.
///
/// ```
/// #[derive(Debug, PartialEq, tdfa::Lexer)]
/// #[tdfa(skip = " +")]
/// enum Token<'a> {
///     #[tdfa("[a-z]+")] Word(&'a str),
/// }
///
/// let mut tokens = Token::lex(" one two");
/// assert_eq!(tokens.next(), Some((Ok(Token::Word("one")), 1..4)));
/// assert_eq!((tokens.span(), tokens.slice(), tokens.remainder()), (1..4, "one", " two"));
/// assert_eq!((tokens.mode(), tokens.depth()), ("main", 0));
/// assert_eq!(tokens.clone().count(), 1);
/// ```
#[must_use]
pub struct Tokens<'h, T: Lexer<'h>> {
    /// The state that `extras = Type` gives the lexer, for its callbacks and its caller.
    pub extras: T::Extras,
    pub(super) haystack: &'h T::Haystack,
    /// The haystack, or an empty slice while `in_chunk` must find the tokens. One comparison with its length thus
    /// detects both that case and the end of the input.
    pub(super) plain: &'h T::Haystack,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) modes: Modes,
    pub(super) chunk: Chunk,
    pub(super) ahead: T::__Ahead,
    /// `next_in_chunk`, if the input comes in chunks. It is a pointer so that only a program that uses chunks links
    /// that code.
    pub(super) in_chunk: Option<fn(&mut Self) -> Step<'h, T>>,
}

impl<'h, T: Lexer<'h>> Tokens<'h, T> {
    /// The tokens of `haystack`. It is the same as `lex_with`.
    ///
    #[doc = example!("assert_eq!(tdfa::Tokens::<Letter>::new(\"abc\", ()).count(), 3);")]
    #[inline]
    pub fn new(haystack: &'h T::Haystack, extras: T::Extras) -> Self {
        let (plain, modes) = (haystack, Modes::new(T::MODES));
        Self {
            extras,
            haystack,
            plain,
            start: 0,
            end: 0,
            modes,
            chunk: Chunk::WHOLE,
            ahead: Foresight::NEW,
            in_chunk: None,
        }
    }

    /// All of the input, or of the chunk.
    ///
    #[doc = example!("assert_eq!(tokens.source(), \"abc\");")]
    #[inline]
    pub fn source(&self) -> &'h T::Haystack {
        self.haystack
    }

    /// Where the last token lies.
    ///
    #[doc = example!("assert_eq!(tokens.span(), 0..1);")]
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The text of the last token.
    ///
    #[doc = example!("assert_eq!(tokens.slice(), \"a\");")]
    #[inline]
    pub fn slice(&self) -> &'h T::Haystack {
        self.haystack.part(self.span())
    }

    /// What comes after the last token.
    ///
    #[doc = example!("assert_eq!(tokens.remainder(), \"bc\");")]
    #[inline]
    pub fn remainder(&self) -> &'h T::Haystack {
        self.haystack.part(self.end..self.haystack.octets().len())
    }

    /// Makes the last token `count` bytes longer, as a callback does for a length-prefixed field.
    /// Returns false and does nothing if that passes the end or splits a character. To pass the end is
    /// also to call [`need_more`](Self::need_more).
    ///
    #[doc = example!("assert!(tokens.bump(1) && tokens.slice() == \"ab\" && !tokens.bump(2));")]
    #[must_use]
    pub fn bump(&mut self, count: usize) -> bool {
        self.chunk.is_reading_on = true;
        let end = self.end.saturating_add(count);
        if end > self.haystack.octets().len() {
            self.need_more();
            return false;
        }
        let fits = self.haystack.boundary(end) == end;
        if fits {
            self.end = end;
        }
        fits
    }

    /// The name of the current mode.
    ///
    #[doc = example!("assert_eq!(tokens.mode(), \"main\");")]
    pub fn mode(&self) -> &'static str {
        T::MODES.get(self.modes.current as usize).copied().unwrap_or("main")
    }

    /// How many modes have been pushed and not popped.
    ///
    #[doc = example!("assert_eq!(tokens.depth(), 0);")]
    pub fn depth(&self) -> usize {
        if T::MODES.is_empty() { 0 } else { self.modes.depth() }
    }

    /// Goes on from the same place with the rules of `Other`.
    ///
    /// If `Other` has no modes, the stack of modes is kept for a return to this lexer. If `Other` has modes of other
    /// names, it starts in `main`.
    ///
    /// ```
    /// # #[derive(tdfa::Lexer)] enum Letter { #[tdfa("[a-z]")] Any }
    /// #[derive(Debug, PartialEq, tdfa::Lexer)]
    /// enum Rest<'a> { #[tdfa(".+")] All(&'a str) }
    ///
    /// let mut tokens = Letter::lex("abc");
    /// tokens.next();
    /// assert_eq!(tokens.morph::<Rest>().next(), Some((Ok(Rest::All("bc")), 1..3)));
    /// ```
    #[inline]
    pub fn morph<Other>(self) -> Tokens<'h, Other>
    where
        Other: Lexer<'h, Haystack = T::Haystack>,
        T::Extras: Into<Other::Extras>,
    {
        self.morph_with(Into::into)
    }

    /// As [`morph`](Self::morph), where `convert` makes the new extras from the old.
    ///
    /// ```
    /// # #[derive(tdfa::Lexer)] enum Letter { #[tdfa("[a-z]")] Any }
    /// #[derive(tdfa::Lexer)]
    /// #[tdfa(extras = u8)]
    /// enum Digit { #[tdfa("[0-9]")] Any }
    ///
    /// assert_eq!(Letter::lex("a1").morph_with::<Digit>(|()| 7).extras, 7);
    /// ```
    #[inline]
    pub fn morph_with<Other>(self, convert: impl FnOnce(T::Extras) -> Other::Extras) -> Tokens<'h, Other>
    where
        Other: Lexer<'h, Haystack = T::Haystack>,
    {
        let Self { extras, haystack, plain, start, end, modes, mut chunk, in_chunk, .. } = self;
        chunk.habits = Habits::UNKNOWN;
        let in_chunk = in_chunk.map(|_| Tokens::next_in_chunk as _);
        // The other lexer may look further behind, into the chunk before, so it must start on the path for chunks.
        let plain = if in_chunk.is_some() { haystack.part(0..0) } else { plain };
        Tokens {
            extras: convert(extras),
            haystack,
            plain,
            start,
            end,
            modes: modes.adopted(Other::MODES),
            chunk,
            ahead: Foresight::NEW,
            in_chunk,
        }
    }

    #[inline]
    fn advance(&mut self) -> Option<<Self as Iterator>::Item> {
        loop {
            self.start = self.end;
            if self.end >= self.plain.octets().len() {
                return Some((self.past_plain()?, self.span()));
            }
            if let Some(token) = T::__step::<false>(self) {
                return Some((token, self.span()));
            }
        }
    }

    #[inline(always)]
    pub(super) fn at_end(&mut self) -> Step<'h, T> {
        if T::MODES.is_empty() { None } else { self.unclosed() }
    }

    #[cold]
    fn unclosed(&mut self) -> Step<'h, T> {
        let error = (self.depth() > 0).then(|| LexError::Unclosed(self.mode()))?;
        self.modes = Modes::new(T::MODES);
        Some(Err(T::__error(error, self)))
    }

    #[inline(always)]
    fn past_plain(&mut self) -> Step<'h, T> {
        core::hint::cold_path();
        match (self.in_chunk, T::__NO_EXTRAS) {
            (None, _) => self.at_end(),
            // The call gets a copy of the lexer, and `in_chunk` is never changed. Where `lex` is inlined, the optimizer
            // can then remove this arm and keep the lexer's fields in registers.
            (Some(next), Some(extras)) if T::MODES.is_empty() && size_of::<T::__Ahead>() == 0 => {
                let mut lent = Self { extras, ..*self };
                let token = next(&mut lent);
                *self = Self { in_chunk: self.in_chunk, ..lent };
                token
            }
            (Some(next), _) => next(self),
        }
    }
}

impl<'h, T: Lexer<'h>> Iterator for Tokens<'h, T> {
    type Item = (Result<T, T::TokenError>, Range<usize>);

    /// Only the fast path, for a token that a batch has found already, is always inlined. A call would cost as much as
    /// that path does.
    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match T::__ready(self) {
            Some(token) => Some((Ok(token), self.span())),
            None => self.advance(),
        }
    }
}

impl<'h, T: Lexer<'h>> FusedIterator for Tokens<'h, T> {}

impl<'h, T: Lexer<'h, Extras: Clone>> Clone for Tokens<'h, T> {
    fn clone(&self) -> Self {
        Self { extras: self.extras.clone(), ..*self }
    }
}

impl<'h, T: Lexer<'h>> fmt::Debug for Tokens<'h, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tokens").field("span", &self.span()).field("mode", &self.mode()).finish_non_exhaustive()
    }
}
