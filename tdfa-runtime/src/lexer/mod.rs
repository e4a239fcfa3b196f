//! What `#[derive(Lexer)]` implements and returns.

mod modes;

pub use modes::Switch;

use crate::{Haystack, ParseError};
use core::{fmt, iter::FusedIterator, marker::PhantomData, ops::Range};
use modes::{MAX_CHANGES, Modes};

/// A token, an error, or nothing if the text is skipped.
pub type Step<T> = Option<Result<T, LexError>>;

/// An enum of tokens. Derive it.
///
/// The derive also makes `lex` an inherent function, so only generic code needs this trait.
///
/// ```
/// #[derive(tdfa::Lexer)]
/// enum Bit {
///     #[tdfa("0")] Zero,
///     #[tdfa("1")] One,
/// }
///
/// fn is_valid<'h, T: tdfa::Lexer<'h>>(input: &'h T::Haystack) -> bool {
///     T::lex(input).all(|(token, _)| token.is_ok())
/// }
/// assert!(is_valid::<Bit>("0110") && !is_valid::<Bit>("012"));
/// ```
pub trait Lexer<'h>: Sized {
    /// `str` or `[u8]`, as the rules' literals say.
    type Haystack: Haystack + ?Sized;

    /// The tokens of `haystack`, each with its span.
    #[inline]
    fn lex(haystack: &'h Self::Haystack) -> Tokens<'h, Self> {
        Tokens { haystack, start: 0, end: 0, modes: Modes::NEW, token: PhantomData }
    }

    /// Empty if no rule changes the mode, which lets the stack of modes compile to nothing.
    #[doc(hidden)]
    const MODES: &'static [&'static str];

    /// Takes one token from the start of the remainder, which is not empty.
    #[doc(hidden)]
    fn __step(tokens: &mut Tokens<'h, Self>) -> Step<Self>;
}

/// What a rule's callback makes of its token.
///
/// ```
/// use tdfa::{LexError, Tokens, Verdict};
///
/// #[derive(Debug, PartialEq, tdfa::Lexer)]
/// enum Token {
///     #[tdfa("[0-9]", callback = judge)]
///     Digit(u8),
/// }
///
/// fn judge(token: Token, _: &mut Tokens<Token>) -> Verdict<Token> {
///     match token {
///         Token::Digit(0) => Verdict::Skip,
///         Token::Digit(8..) => Verdict::Reject("not octal"),
///         token => Verdict::Emit(token),
///     }
/// }
///
/// let tokens: Vec<_> = Token::lex("079").map(|(token, _)| token).collect();
/// assert_eq!(tokens, [Ok(Token::Digit(7)), Err(LexError::Rejected("not octal"))]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict<T> {
    /// Yield this token.
    Emit(T),
    /// Yield nothing.
    Skip,
    /// Yield [`LexError::Rejected`] with this reason. The rule then leaves the mode alone.
    Reject(&'static str),
}

/// Why a stretch of input gave no token. Lexing goes on after it.
///
/// ```
/// #[derive(Debug, PartialEq, tdfa::Lexer)]
/// enum Token {
///     #[tdfa("a")] A,
/// }
///
/// assert!(Token::lex("éa").eq([(Err(tdfa::LexError::NoMatch), 0..2), (Ok(Token::A), 2..3)]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LexError {
    /// No rule matches here. The span is one character, or for bytes one byte.
    NoMatch,
    /// A rule matches, but its groups do not fill its fields.
    Field(ParseError),
    /// A callback rejected the token, for this reason.
    Rejected(&'static str),
    /// The rule pushes a mode, and the stack of modes is full.
    TooDeep,
    /// The rule pops a mode, and none was pushed.
    Unopened,
    /// The input ends in this mode, which was pushed and never popped. The span is empty.
    Unclosed(&'static str),
}

impl From<ParseError> for LexError {
    fn from(error: ParseError) -> Self {
        Self::Field(error)
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoMatch => f.write_str("no rule matches"),
            Self::Field(error) => error.fmt(f),
            Self::Rejected(reason) => f.write_str(reason),
            Self::TooDeep => write!(f, "different modes are nested more than {MAX_CHANGES} deep"),
            Self::Unopened => f.write_str("this closes a mode, but none is open"),
            Self::Unclosed(mode) => write!(f, "the input ends inside the mode `{mode}`"),
        }
    }
}

impl core::error::Error for LexError {}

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
    haystack: &'h T::Haystack,
    start: usize,
    end: usize,
    modes: Modes,
    token: PhantomData<fn() -> T>,
}

/// Documents a method of [`Tokens`] with an example on a lexer of letters.
macro_rules! example {
    ($line:literal) => {
        concat!(
            "```\n# #[derive(tdfa::Lexer)] enum Letter { #[tdfa(\"[a-z]\")] Any }\n",
            "let mut tokens = Letter::lex(\"abc\");\ntokens.next();\n",
            $line,
            "\n```"
        )
    };
}

impl<'h, T: Lexer<'h>> Tokens<'h, T> {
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
    /// Returns false and does nothing if that passes the end or splits a character.
    ///
    #[doc = example!("assert!(tokens.bump(1) && tokens.slice() == \"ab\" && !tokens.bump(2));")]
    #[must_use]
    pub fn bump(&mut self, count: usize) -> bool {
        let end = self.end.saturating_add(count);
        let fits = end <= self.haystack.octets().len() && self.haystack.boundary(end) == end;
        self.end = if fits { end } else { self.end };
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
        self.modes.depth()
    }

    /// The haystack, the offset of the next token, and the mode.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __place(&self) -> (&'h T::Haystack, usize, usize) {
        (self.haystack, self.end, if T::MODES.len() > 1 { self.modes.current as usize } else { 0 })
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn __take(&mut self, end: usize) {
        self.end = end;
    }

    #[doc(hidden)]
    #[inline]
    pub fn __no_match(&mut self) -> Step<T> {
        self.end = self.haystack.boundary(self.end + 1);
        Some(Err(LexError::NoMatch))
    }

    /// Calls `callback`, and so gives a closure its types.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __call(&mut self, token: T, callback: impl FnOnce(T, &mut Self) -> Verdict<T>) -> Verdict<T> {
        callback(token, self)
    }

    /// Ends a rule that gave `verdict`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __conclude(&mut self, verdict: Result<Verdict<T>, ParseError>, switch: Option<Switch>) -> Step<T> {
        let step = match verdict {
            Ok(Verdict::Emit(token)) => Some(Ok(token)),
            Ok(Verdict::Skip) => None,
            Ok(Verdict::Reject(reason)) => return Some(Err(LexError::Rejected(reason))),
            Err(error) => Some(Err(LexError::Field(error))),
        };
        match switch {
            Some(Switch::Pop) if self.modes.switch(Switch::Pop).is_none() => Some(Err(LexError::Unopened)),
            Some(switch @ (Switch::Push(_) | Switch::To(_))) if self.modes.switch(switch).is_none() => {
                Some(Err(LexError::TooDeep))
            }
            _ => step,
        }
    }

    #[cold]
    fn at_end(&mut self) -> Option<(Result<T, LexError>, Range<usize>)> {
        let error = (self.depth() > 0).then(|| LexError::Unclosed(self.mode()))?;
        self.modes = Modes::NEW;
        Some((Err(error), self.span()))
    }
}

impl<'h, T: Lexer<'h>> Iterator for Tokens<'h, T> {
    type Item = (Result<T, LexError>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.start = self.end;
            if self.end >= self.haystack.octets().len() {
                return if T::MODES.is_empty() { None } else { self.at_end() };
            }
            if let Some(token) = T::__step(self) {
                return Some((token, self.span()));
            }
        }
    }
}

impl<'h, T: Lexer<'h>> FusedIterator for Tokens<'h, T> {}

impl<'h, T: Lexer<'h>> Clone for Tokens<'h, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'h, T: Lexer<'h>> fmt::Debug for Tokens<'h, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tokens").field("span", &self.span()).field("mode", &self.mode()).finish_non_exhaustive()
    }
}
