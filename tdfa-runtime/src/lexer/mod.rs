//! What `#[derive(Lexer)]` implements and returns.

/// Documents a method of `Tokens` with an example on a lexer of letters.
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

mod ahead;
mod chunks;
#[doc(hidden)]
pub mod error;
mod foresight;
mod modes;
#[doc(hidden)]
pub mod retry;
mod steps;
mod tokens;
mod verdict;

pub use chunks::Paused;
pub use error::LexError;
pub use modes::Switch;
pub use steps::Step;
pub use tokens::Tokens;
pub use verdict::Verdict;

use crate::Haystack;

/// The foresight of a lexer that has a table for batches.
pub type Batched = ahead::Ahead;

/// An enum of tokens. Derive it.
///
/// The derive makes its functions inherent ones too, so only generic code needs this trait.
///
/// ```
/// #[derive(tdfa::Lexer)]
/// enum Bit {
///     #[tdfa("0")] Zero,
///     #[tdfa("1")] One,
/// }
///
/// fn all<'h, T: tdfa::Lexer<'h, Extras: Default>>(input: &'h T::Haystack) -> Result<Vec<T>, T::TokenError> {
///     T::lex(input).map(|(token, _)| token).collect()
/// }
/// assert!(all::<Bit>("0110").is_ok() && all::<Bit>("012").is_err());
/// ```
pub trait Lexer<'h>: Sized {
    /// `str` or `[u8]`, as the rules' literals say.
    type Haystack: Haystack + ?Sized;
    /// What `extras = Type` names, or else `()`.
    type Extras;
    /// What `error = Type` names, or else [`LexError`]. It is not called `Error`, since `Self::Error` would then be
    /// ambiguous in a lexer that has a variant of that name.
    type TokenError;

    /// The tokens of `haystack`, each with its span.
    #[inline]
    fn lex(haystack: &'h Self::Haystack) -> Tokens<'h, Self>
    where
        Self::Extras: Default,
    {
        Tokens::new(haystack, Default::default())
    }

    /// The same, starting from `extras`.
    #[inline]
    fn lex_with(haystack: &'h Self::Haystack, extras: Self::Extras) -> Tokens<'h, Self> {
        Tokens::new(haystack, extras)
    }

    /// The tokens of `haystack` up to the first that more input could change. [`Tokens::pause`] leads on to
    /// the next chunk.
    #[inline]
    fn lex_partial(haystack: &'h Self::Haystack) -> Tokens<'h, Self>
    where
        Self::Extras: Default,
    {
        Paused::default().resume_partial(haystack)
    }

    /// What it keeps of the input ahead.
    #[doc(hidden)]
    type __Ahead: foresight::Foresight;

    /// Empty if no rule changes the mode, which lets the stack of modes compile to nothing.
    #[doc(hidden)]
    const MODES: &'static [&'static str];

    /// The extras, if they are `()`.
    #[doc(hidden)]
    const __NO_EXTRAS: Option<Self::Extras> = None;

    /// The `clone` of the extras, if they have one.
    #[doc(hidden)]
    const __CLONE: retry::Cloner<Self::Extras>;

    /// If it has look-around, how many bytes before a token that may see.
    #[doc(hidden)]
    const __BEHIND: usize = 0;

    /// Takes the next token if it is only a name, and has been found already.
    #[doc(hidden)]
    #[inline(always)]
    fn __ready(_: &mut Tokens<'h, Self>) -> Option<Self> {
        None
    }

    /// Makes the lexer's error, by `on_error` or by `From`.
    #[doc(hidden)]
    fn __error(error: LexError, tokens: &mut Tokens<'h, Self>) -> Self::TokenError;

    /// Takes one token from the start of the remainder, which is not empty.
    #[doc(hidden)]
    fn __step<const CHUNK: bool>(tokens: &mut Tokens<'h, Self>) -> Step<'h, Self>;
}
