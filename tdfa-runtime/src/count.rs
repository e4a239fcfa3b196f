//! Turns a wrong or missing `N` on a `tdfa!` into an error of our own.
//!
//! rustc checks the arguments of [`counted`] in order. The first takes the `N` that is expected of the
//! result, and only the second says whose [`Compiled`] that must satisfy. Where no `N` is expected,
//! the one implementation supplies it.

use crate::Regex;

#[doc(hidden)]
pub struct Written<const N: usize> {}

/// Each expansion implements this once, with both numbers alike.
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
