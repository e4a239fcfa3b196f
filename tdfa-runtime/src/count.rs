//! Turns a wrong or missing `N` in the type of a `tdfa!` into a helpful error.
//!
//! `static R: Regex<1> = tdfa!("(a)")` should say `Regex<2>`. To tell the user so, the macro expands to a call of
//! [`counted`], whose arguments rustc checks in order. The first takes its `N` from the expected type of the result.
//! Only the second reveals the pattern's type, which must implement [`Compiled`] for that `N`, or else rustc prints the
//! trait's message. Where no `N` is expected, the only implementation supplies it.

use crate::Regex;

#[doc(hidden)]
pub struct Written<const N: usize> {}

/// Each expansion implements this once, with `N` equal to `GROUPS`.
#[diagnostic::on_unimplemented(
    message = "this pattern is a `Regex<{GROUPS}>`, where the number counts its groups and the whole match",
    label = "expected to have another number of groups",
    note = "write `Regex<{GROUPS}>`, or use `regex!`, whose type `AnyRegex` is the same for all patterns"
)]
#[doc(hidden)]
pub trait Compiled<const GROUPS: usize, const N: usize, H: ?Sized> {
    const REGEX: Regex<N, H>;
}

#[doc(hidden)]
pub const fn counted<P: Compiled<GROUPS, N, H>, const GROUPS: usize, const N: usize, H: ?Sized>(
    _: Written<N>,
    _: &P,
) -> Regex<N, H> {
    P::REGEX
}
