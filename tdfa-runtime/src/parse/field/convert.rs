//! Which types a group converts to.
//!
//! The derives name the way by the spelling of a field's type. That of a collection's `Item` is not spelled
//! out for them to see, so there rustc infers the way, which also keeps the implementations from overlapping.

use super::{Field, number::Scalar};
use crate::{
    Haystack,
    parse::{
        Parse, ParseError,
        failure::Cause,
        gaps::{Gapped, Plain},
        report::Report,
    },
};
#[cfg(feature = "alloc")]
use alloc::borrow::{Cow, ToOwned};
use core::{convert::Infallible, ops::Range, str::FromStr};

/// By `FromStr`.
pub enum Parsed {}
/// As it is.
pub enum Taken {}
/// Inside an `Option`.
pub struct Optional<Way>(Way);

/// `E` is the error of the conversion. As an associated type, it would make rustc pass over this message.
#[diagnostic::on_unimplemented(
    message = "a group does not convert to `{Self}`",
    label = "this type cannot be filled",
    note = "a group fills `&str`, `&[u8]`, `[u8; N]`, a `Cow` of the haystack, `Range<usize>` or a `FromStr` type",
    note = "add `nested` to the field if its type derives `Parse`, or `with = function` to convert the text; in a lexer, `build = function` on the rule makes any value"
)]
pub trait Item<'h, H: ?Sized, Way, E>: Sized {
    fn from_field(field: Field<'h, H, impl Report>, cause: impl Explain<E>) -> Result<Self, ParseError>;
}

/// Lends an error of the type `E`.
pub trait Explain<E>: FnOnce(&E) -> Cause<'_> {}
impl<E, F: FnOnce(&E) -> Cause<'_>> Explain<E> for F {}

/// Where nobody can ask why.
#[inline(always)]
pub fn no_cause<E>(_: &E) -> Cause<'_> {
    Cause::NONE
}

#[diagnostic::do_not_recommend]
impl<'h, H: Haystack + ?Sized, T: FromStr<Err = E>, E> Item<'h, H, Parsed, E> for T {
    #[inline(always)]
    fn from_field(field: Field<'h, H, impl Report>, cause: impl Explain<E>) -> Result<Self, ParseError> {
        let text = match (field.scalar, field.view::<str>()?) {
            (Scalar::Bool, "0") => "false",
            (Scalar::Bool, "1") => "true",
            (_, text) => text,
        };
        text.parse().map_err(|error| field.fail(cause(&error)))
    }
}

#[diagnostic::do_not_recommend]
impl<'h, H: Haystack + ?Sized, T: Item<'h, H, Way, E>, Way, E> Item<'h, H, Optional<Way>, E> for Option<T> {
    #[inline(always)]
    fn from_field(field: Field<'h, H, impl Report>, cause: impl Explain<E>) -> Result<Self, ParseError> {
        T::from_field(field, cause).map(Some)
    }
}

macro_rules! taken {
    ($($(#[$attribute:meta])* [$($parameters:tt)*] $type:ty, |$field:ident| $value:expr;)*) => {$(
        $(#[$attribute])*
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Item<'h, H, Taken, Infallible> for $type {
            #[inline(always)]
            fn from_field($field: Field<'h, H, impl Report>, _: impl Explain<Infallible>) -> Result<Self, ParseError> {
                $value
            }
        }
    )*};
}
taken! {
    ['a, 'h: 'a, H: Haystack + ?Sized] &'a str, |field| field.view();
    ['a, 'h: 'a, H: Haystack + ?Sized] &'a [u8], |field| Ok(field.part().octets());
    ['h, H: Haystack + ?Sized, const N: usize] [u8; N], |field| field.part().octets().try_into().map_err(|_| field.fail(Cause::NONE));
    ['h, H: Haystack + ?Sized] Range<usize>, |field| Ok(field.range_in_input());
    #[cfg(feature = "alloc")]
    ['a, 'h: 'a, H: Haystack + ToOwned + ?Sized] Cow<'a, H>, |field| Ok(Cow::Borrowed(field.part()));
}

/// What is made from a part `P` of the haystack: a `Cow` of any crate, or a type parameter that stands for text.
#[diagnostic::on_unimplemented(
    message = "a group does not convert to `{Self}`",
    label = "this type is filled by `From<{P}>`",
    note = "to parse a type parameter instead, give it the bound `FromStr`",
    note = "add `nested` to the field if its type derives `Parse`, or `with = function` to convert the text; in a lexer, `build = function` on the rule makes any value"
)]
pub trait FromPart<P>: From<P> {}
#[diagnostic::do_not_recommend]
impl<P, T: From<P>> FromPart<P> for T {}

/// What a `with` function may return for a `T`. Where that is a collection's `Option`, the function makes what is
/// inside it, and a `None` is a failure as anywhere else. To make the item itself, it wraps that once more.
#[diagnostic::on_unimplemented(
    message = "`with` returns `{Self}`, which does not fill a field of the type `{T}`",
    note = "it returns `{T}`, an `Option` of that or a `Result` of that"
)]
pub trait Converted<T, Holding> {
    type Error;

    fn converted(self) -> Result<T, Option<Self::Error>>;
}

macro_rules! converted {
    ($([$($error:ident)?] $type:ty => $target:ty, $holding:ty, $cause:ty, |$this:ident| $value:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, $($error)?> Converted<$target, $holding> for $type {
            type Error = $cause;

            #[inline(always)]
            fn converted(self) -> Result<$target, Option<$cause>> {
                let $this = self;
                $value
            }
        }
    )*};
}
converted! {
    [] T => T, Plain, Infallible, |value| Ok(value);
    [] Option<T> => T, Plain, Infallible, |value| value.ok_or(None);
    [E] Result<T, E> => T, Plain, E, |value| value.map_err(Some);
    [] T => Option<T>, Gapped, Infallible, |value| Ok(Some(value));
    [E] Result<T, E> => Option<T>, Gapped, E, |value| value.map(Some).map_err(Some);
    [] Option<T> => Option<T>, Gapped, Infallible, |value| value.map(Some).ok_or(None);
    [] Option<Option<T>> => Option<T>, Gapped, Infallible, |item| item.ok_or(None);
    [E] Result<Option<T>, E> => Option<T>, Gapped, E, |item| item.map_err(Some);
}

/// What a `nested` field, or its item, can be.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be `nested`",
    note = "a `nested` type derives `tdfa::Parse`; for any other, leave `nested` out or use `with = function`"
)]
pub trait Nested<'h, Holding>: Sized {
    type Value: Parse<'h>;

    fn wrap(value: Self::Value) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'h, T: Parse<'h>> Nested<'h, Plain> for T {
    type Value = T;

    #[inline(always)]
    fn wrap(value: T) -> T {
        value
    }
}

#[diagnostic::do_not_recommend]
impl<'h, T: Parse<'h>> Nested<'h, Gapped> for Option<T> {
    type Value = T;

    #[inline(always)]
    fn wrap(value: T) -> Self {
        Some(value)
    }
}
