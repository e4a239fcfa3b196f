//! What the functions on a rule may return.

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
    /// Yield [`LexError::Rejected`](super::LexError::Rejected) with this reason. The rule then leaves the mode alone.
    Reject(&'static str),
}

/// What the callback of a variant may return, in a lexer with the error type `E`.
#[diagnostic::on_unimplemented(
    message = "a variant's `callback` cannot return `{Self}`",
    note = "it returns a `Verdict`, or a `Result` of one with the lexer's error type; to make the field's value, use `build`"
)]
pub trait Judged<T, E> {
    fn judged(self) -> Result<Verdict<T>, E>;
}

/// What the callback of a skip rule may return.
#[diagnostic::on_unimplemented(
    message = "the `callback` of a skip rule cannot return `{Self}`",
    note = "it returns `()`, a `Result` of that with the lexer's error type, or a `Verdict`"
)]
pub trait Skipped<T, E> {
    fn judged(self) -> Result<Verdict<T>, E>;
}

macro_rules! judged {
    ($($trait:ident for $type:ty, |$this:pat_param| $verdict:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, E> $trait<T, E> for $type {
            #[inline(always)]
            fn judged(self) -> Result<Verdict<T>, E> {
                let $this = self;
                $verdict
            }
        }
    )*};
}
judged! {
    Judged for Verdict<T>, |verdict| Ok(verdict);
    Judged for Result<Verdict<T>, E>, |result| result;
    Skipped for Verdict<T>, |verdict| Ok(verdict);
    Skipped for (), |()| Ok(Verdict::Skip);
    Skipped for Result<(), E>, |result| result.map(|()| Verdict::Skip);
}

/// What `build` may return for a field of the type `V`.
#[diagnostic::on_unimplemented(
    message = "`build` returns `{Self}`, which does not fill a field of the type `{V}`",
    note = "it returns `{V}`, `Option<{V}>` or `Result<{V}, {E}>`; `Ok(…?)` converts another error"
)]
pub trait Built<V, E> {
    fn built(self) -> Option<Result<V, E>>;
}

#[diagnostic::do_not_recommend]
impl<V, E> Built<V, E> for V {
    #[inline(always)]
    fn built(self) -> Option<Result<V, E>> {
        Some(Ok(self))
    }
}

#[diagnostic::do_not_recommend]
impl<V, E> Built<V, E> for Option<V> {
    #[inline(always)]
    fn built(self) -> Option<Result<V, E>> {
        self.map(Ok)
    }
}

#[diagnostic::do_not_recommend]
impl<V, E> Built<V, E> for Result<V, E> {
    #[inline(always)]
    fn built(self) -> Option<Self> {
        Some(self)
    }
}
