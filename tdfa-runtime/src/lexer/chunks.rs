//! Lexes input that comes in chunks.
//!
//! A token may straddle two chunks. So the lexer stops before the first token that more input could change, and the
//! caller starts the next chunk with that remainder. With rules for `[a-z]+` and for spaces, the chunk `ab cd` yields
//! `ab` and leaves `cd`. Every token therefore lies in one slice, and can borrow from it. No automaton is suspended:
//! only the state between two tokens is carried over.

use super::{Lexer, Tokens, foresight::Foresight, modes::Modes, retry::Habits, steps::Step};
use crate::{Haystack, around::LEXER_BEHIND, machine::Surroundings};

/// The input before a chunk.
#[derive(Clone, Copy, Debug)]
struct Past {
    length: u64,
    /// The last bytes of that input, for look-behind, padded in front with zeros. None at the start of the input, so
    /// that a lexer without chunks need not fill the array.
    tail: Option<[u8; LEXER_BEHIND]>,
}

impl Past {
    const NONE: Self = Self { length: 0, tail: None };

    fn followed_by(self, bytes: &[u8]) -> Self {
        let (old, new) =
            (self.tail.unwrap_or([0; _]), bytes.get(bytes.len().saturating_sub(LEXER_BEHIND)..).unwrap_or_default());
        let mut tail = [0; _];
        tail.iter_mut().zip(old.iter().skip(new.len()).chain(new)).for_each(|(place, byte)| *place = *byte);
        Self { length: self.length.saturating_add(bytes.len() as u64), tail: Some(tail) }
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        let missing = (LEXER_BEHIND as u64).saturating_sub(self.length) as usize;
        self.tail.as_ref().and_then(|tail| tail.get(missing..)).unwrap_or_default()
    }
}

/// Where a haystack stands in the input.
#[derive(Clone, Copy, Debug)]
pub struct Chunk {
    past: Past,
    /// Whether more may follow.
    pub open: bool,
    /// Whether the next token cannot be decided without more input.
    pub waiting: bool,
    /// Whether the user's function that is running has called `bump` or `need_more`.
    pub is_reading_on: bool,
    pub habits: Habits,
}

impl Chunk {
    pub const WHOLE: Self =
        Self { past: Past::NONE, open: false, waiting: false, is_reading_on: false, habits: Habits::UNKNOWN };

    #[inline(always)]
    pub fn surroundings(&self) -> Surroundings<'_> {
        Surroundings { before: self.past.bytes(), open: self.open }
    }
}

/// A lexer between two chunks of its input: its extras, its modes, and what assertions can see of the text
/// before. It does not borrow the input, so a buffer can be refilled.
///
/// ```
/// #[derive(Debug, PartialEq, tdfa::Lexer)]
/// enum Token<'a> {
///     #[tdfa(r"\[([a-z]+)\]")] Section(&'a str),
/// }
///
/// let mut tokens = Token::lex_partial("[a][bc");
/// assert!(tokens.by_ref().eq([(Ok(Token::Section("a")), 0..3)]));
/// let next = tokens.remainder().to_owned() + "d]";
/// assert!(tokens.pause().resume(&next).eq([(Ok(Token::Section("bcd")), 0..5)]));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Paused<Extras = ()> {
    /// As in [`Tokens`].
    pub extras: Extras,
    modes: Modes,
    past: Past,
    habits: Habits,
}

impl<Extras> Paused<Extras> {
    /// A lexer before its first chunk.
    ///
    /// ```
    /// assert_eq!(tdfa::Paused::new(7).extras, 7);
    /// ```
    pub const fn new(extras: Extras) -> Self {
        Self { extras, modes: Modes::new(&[]), past: Past::NONE, habits: Habits::UNKNOWN }
    }

    /// The tokens of the last chunk, which starts with the remainder of the one before.
    ///
    #[doc = example!("assert_eq!(tokens.pause().resume::<Letter>(\"bcd\").count(), 3);")]
    pub fn resume<'h, T: Lexer<'h, Extras = Extras>>(
        self,
        chunk: &'h (impl AsRef<T::Haystack> + ?Sized),
    ) -> Tokens<'h, T> {
        self.enter(chunk.as_ref(), false)
    }

    /// The same for a chunk that more may follow, up to the first token that more could change.
    ///
    #[doc = example!("assert!(tokens.pause().resume_partial::<Letter>(\"bcd\").is_partial());")]
    pub fn resume_partial<'h, T: Lexer<'h, Extras = Extras>>(
        self,
        chunk: &'h (impl AsRef<T::Haystack> + ?Sized),
    ) -> Tokens<'h, T> {
        self.enter(chunk.as_ref(), true)
    }

    #[inline]
    fn enter<'h, T: Lexer<'h, Extras = Extras>>(self, haystack: &'h T::Haystack, open: bool) -> Tokens<'h, T> {
        let Self { extras, modes, past, habits } = self;
        let (modes, chunk) = (modes.adopted(T::MODES), Chunk { past, open, habits, ..Chunk::WHOLE });
        let (plain, in_chunk) = (haystack.part(0..0), Some(Tokens::next_in_chunk as _));
        Tokens { extras, haystack, plain, start: 0, end: 0, modes, chunk, ahead: Foresight::NEW, in_chunk }
    }
}

impl<Extras: Default> Default for Paused<Extras> {
    fn default() -> Self {
        Self::new(Extras::default())
    }
}

impl<'h, T: Lexer<'h>> Tokens<'h, T> {
    /// Finds the next token of a chunk, where the plain loop of `next` does not apply.
    pub(super) fn next_in_chunk(&mut self) -> Step<'h, T> {
        while self.end < self.haystack.octets().len() && !self.chunk.waiting {
            self.start = self.end;
            // Once look-behind can no longer reach the chunk before, the last chunk is like a whole input, and the
            // tokens after this one take the plain loop.
            if !self.chunk.open && self.end >= T::__BEHIND {
                self.plain = self.haystack;
            }
            if let Some(token) = T::__step::<true>(self) {
                return Some(token);
            }
        }
        self.start = self.end;
        // If a callback has come here by calling `next`, it has read past the chunk, and its own token must wait.
        self.need_more();
        if self.chunk.open { None } else { self.at_end() }
    }

    /// Lets go of the input, to go on at the [`remainder`](Self::remainder) in another chunk.
    ///
    #[doc = example!("assert_eq!(tokens.pause().resume::<Letter>(\"bcd\").offset(), 1);")]
    pub fn pause(self) -> Paused<T::Extras> {
        let past = self.chunk.past.followed_by(self.haystack.octets().part(0..self.end));
        Paused { extras: self.extras, modes: self.modes, past, habits: self.chunk.habits }
    }

    /// How many bytes of the input came before this chunk. Spans count from the start of the chunk.
    ///
    #[doc = example!("assert_eq!(tokens.offset(), 0);")]
    pub fn offset(&self) -> u64 {
        self.chunk.past.length
    }

    /// Whether more input may follow.
    ///
    #[doc = example!("assert!(!tokens.is_partial() && Letter::lex_partial(\"a\").is_partial());")]
    #[inline]
    pub fn is_partial(&self) -> bool {
        self.chunk.open
    }

    /// For a callback that has searched the remainder and not found what it needs. If more input may follow, this ends
    /// the chunk before the callback's token, whatever the callback returns. The callback is then called again in the
    /// next chunk, with the extras as they were. If no more input may follow, this does nothing.
    ///
    #[doc = example!("tokens.need_more();\nassert_eq!(tokens.count(), 2);")]
    #[inline]
    pub fn need_more(&mut self) {
        (self.chunk.waiting, self.chunk.is_reading_on) = (self.chunk.open, true);
        if self.chunk.open {
            self.ahead.discard();
        }
    }
}
