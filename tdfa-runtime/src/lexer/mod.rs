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

#[cfg(not(any(target_os = "none", feature = "__bare_metal")))]
mod ahead;
mod error;
mod foresight;
mod modes;
mod pieces;
mod steps;
mod tokens;
mod verdict;

pub use error::LexError;
pub use modes::Switch;
pub use pieces::Paused;
pub use steps::Step;
pub use tokens::Tokens;
pub use verdict::Verdict;

use crate::Haystack;
use core::panic::{RefUnwindSafe, UnwindSafe};

/// The foresight of a lexer that has a table for batches.
#[cfg(not(any(target_os = "none", feature = "__bare_metal")))]
pub type Batched = ahead::Ahead;
/// On bare metal flash and stack count for more.
#[cfg(any(target_os = "none", feature = "__bare_metal"))]
pub type Batched = ();

/// An enum of tokens whose errors are [`LexError`]s, and whose extras, if it has any, are plain data. Derive it.
///
/// The derive also makes `lex` an inherent function. Code that is generic over other lexers too needs
/// [`AnyLexer`].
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
#[diagnostic::on_unimplemented(
    note = "`Lexer` is for a derived lexer with no `error` of its own, whose `extras` are `Clone`, `Default`, `Send`, `Sync` and unwind safe; `tdfa::AnyLexer` is for all"
)]
pub trait Lexer<'h>:
    AnyLexer<
        'h,
        TokenInput = <Self as Lexer<'h>>::Haystack,
        TokenError = LexError,
        Extras: Clone + Default + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe,
    >
{
    /// `str` or `[u8]`, as the rules' literals say.
    type Haystack: Haystack + ?Sized;

    /// The tokens of `haystack`, each with its span.
    #[inline]
    fn lex(haystack: &'h Self::Haystack) -> Tokens<'h, Self> {
        Tokens::new(haystack, Default::default())
    }

    /// The same, starting from `extras`.
    #[inline]
    fn lex_with(haystack: &'h Self::Haystack, extras: Self::Extras) -> Tokens<'h, Self> {
        Tokens::new(haystack, extras)
    }

    /// The tokens of `haystack` up to the first that more input could change. [`Tokens::pause`] leads on to
    /// the next piece.
    #[inline]
    fn lex_partial(haystack: &'h Self::Haystack) -> Tokens<'h, Self> {
        Paused::default().resume_partial(haystack)
    }
}

#[diagnostic::do_not_recommend]
impl<'h, T> Lexer<'h> for T
where
    T: AnyLexer<'h, TokenError = LexError>,
    T::Extras: Clone + Default + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe,
{
    type Haystack = T::TokenInput;
}

/// Any enum that derives [`Lexer`], whatever its extras and its errors.
///
/// ```
/// use tdfa::{AnyLexer, Tokens};
///
/// #[derive(tdfa::Lexer)]
/// #[tdfa(extras = usize, error = Box<dyn std::error::Error>)]
/// enum Bit {
///     #[tdfa("[01]")] Any,
/// }
///
/// fn all<'h, T: AnyLexer<'h>>(input: &'h T::TokenInput, extras: T::Extras) -> Result<Vec<T>, T::TokenError> {
///     Tokens::new(input, extras).map(|(token, _)| token).collect()
/// }
/// assert!(all::<Bit>("0110", 0).is_ok() && all::<Bit>("012", 0).is_err());
/// ```
pub trait AnyLexer<'h>: HasExtras + Sized {
    /// `str` or `[u8]`, as the rules' literals say.
    type TokenInput: Haystack + ?Sized;
    /// What `error = Type` names, or else [`LexError`].
    type TokenError: From<LexError>;

    /// What it keeps of the input ahead.
    #[doc(hidden)]
    type __Ahead: foresight::Foresight;

    /// Empty if no rule changes the mode, which lets the stack of modes compile to nothing.
    #[doc(hidden)]
    const MODES: &'static [&'static str];

    /// The extras, if they are `()`.
    #[doc(hidden)]
    const __NO_EXTRAS: Option<Self::Extras> = None;

    /// If it has look-around, how many bytes before a token that may see.
    #[doc(hidden)]
    const __BEHIND: usize = 0;

    /// Takes the next token if it is only a name, and has been found already.
    #[doc(hidden)]
    #[inline(always)]
    fn __ready(_: &mut Tokens<'h, Self>) -> Option<Self> {
        None
    }

    /// Takes one token from the start of the remainder, which is not empty.
    #[doc(hidden)]
    fn __step<const PIECE: bool>(tokens: &mut Tokens<'h, Self>) -> Step<'h, Self>;
}

/// The state of an [`AnyLexer`]. It stands apart from the input's lifetime, which it can outlast.
///
/// ```
/// #[derive(tdfa::Lexer)]
/// #[tdfa(extras = u8)]
/// enum Bit {
///     #[tdfa("[01]")] Any,
/// }
///
/// assert_eq!(<Bit as tdfa::HasExtras>::Extras::MAX, 255);
/// ```
pub trait HasExtras {
    /// What `extras = Type` names, or else `()`.
    type Extras;
}
