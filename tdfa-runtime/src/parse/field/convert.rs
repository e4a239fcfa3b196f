//! Which types a group converts to.
//!
//! [`Item`] has a parameter `Way` that names the conversion: [`Parsed`] for a `u8`, [`Taken`] for a `&str`. Without it,
//! the blanket implementations would overlap. The derives choose the way from how a field's type is written. They
//! cannot always see the item type of a collection, so there rustc infers the way.

use super::Field;
use crate::{
    Haystack,
    parse::{
        Parse, ParseError, Reason,
        gaps::{Gapped, Plain},
        origin::Origin,
    },
};
#[cfg(feature = "alloc")]
use alloc::borrow::{Cow, ToOwned};
use core::{ops::Range, str::FromStr};

/// Converts by `FromStr`.
pub enum Parsed {}
/// The same, with the error kept in a `Result`.
pub enum Kept {}
/// Takes the group's text, bytes or span without parsing.
pub enum Taken {}
/// Converts by `Way`, and wraps the value in `Some`.
pub struct Optional<Way>(Way);

#[diagnostic::on_unimplemented(
    message = "a group does not convert to `{Self}`",
    label = "this type cannot be filled",
    note = "a group fills `&str`, `&[u8]`, `[u8; N]`, a `Cow` of the haystack, `Range<usize>`, a `FromStr` type, or a `Result` of that and its `Err`",
    note = "add `nested` to the field if its type derives `Parse`, or `with = function` to convert the text; in a lexer, `build = function` on the rule makes any value"
)]
pub trait Item<'h, H: ?Sized, Way>: Sized {
    fn from_field(field: Field<'h, H, impl Origin>) -> Result<Self, ParseError>;
}

#[diagnostic::do_not_recommend]
impl<'h, H: Haystack + ?Sized, T: FromStr<Err = E>, E> Item<'h, H, Kept> for Result<T, E> {
    #[inline(always)]
    fn from_field(field: Field<'h, H, impl Origin>) -> Result<Self, ParseError> {
        Ok(field.text()?.parse())
    }
}

#[diagnostic::do_not_recommend]
impl<'h, H: Haystack + ?Sized, T: FromStr> Item<'h, H, Parsed> for T {
    #[inline(always)]
    fn from_field(field: Field<'h, H, impl Origin>) -> Result<Self, ParseError> {
        field.text()?.parse().map_err(|error| field.fail(Reason::of(&error)))
    }
}

#[diagnostic::do_not_recommend]
impl<'h, H: Haystack + ?Sized, T: Item<'h, H, Way>, Way> Item<'h, H, Optional<Way>> for Option<T> {
    #[inline(always)]
    fn from_field(field: Field<'h, H, impl Origin>) -> Result<Self, ParseError> {
        T::from_field(field).map(Some)
    }
}

macro_rules! taken {
    ($($(#[$attribute:meta])* [$($parameters:tt)*] $type:ty, |$field:ident| $value:expr;)*) => {$(
        $(#[$attribute])*
        #[diagnostic::do_not_recommend]
        impl<$($parameters)*> Item<'h, H, Taken> for $type {
            #[inline(always)]
            fn from_field($field: Field<'h, H, impl Origin>) -> Result<Self, ParseError> {
                $value
            }
        }
    )*};
}
taken! {
    ['a, 'h: 'a, H: Haystack + ?Sized] &'a str, |field| field.view();
    ['a, 'h: 'a, H: Haystack + ?Sized] &'a [u8], |field| Ok(field.part().octets());
    ['h, H: Haystack + ?Sized, const N: usize] [u8; N], |field| field.part().octets().try_into().map_err(|_| field.fail(Reason::Invalid));
    ['h, H: Haystack + ?Sized] Range<usize>, |field| Ok(field.range_in_input());
    #[cfg(feature = "alloc")]
    ['a, 'h: 'a, H: Haystack + ToOwned + ?Sized] Cow<'a, H>, |field| Ok(Cow::Borrowed(field.part()));
}

/// A type that is made by `From` from a part `P` of the haystack: a `Cow` of any crate, or a type parameter that stands
/// for text.
#[diagnostic::on_unimplemented(
    message = "a group does not convert to `{Self}`",
    label = "this type is filled by `From<{P}>`",
    note = "to parse a type parameter instead, give it the bound `FromStr`",
    note = "add `nested` to the field if its type derives `Parse`, or `with = function` to convert the text; in a lexer, `build = function` on the rule makes any value"
)]
pub trait FromPart<P>: From<P> {}
#[diagnostic::do_not_recommend]
impl<P, T: From<P>> FromPart<P> for T {}

/// What a `with` function may return to fill a `T`. If `T` is the `Option` item of a collection, the function returns
/// the value inside, and `None` is a failure as anywhere else. To make the item `None`, it returns `Some(None)` or
/// `Ok(None)`.
#[diagnostic::on_unimplemented(
    message = "`with` returns `{Self}`, which does not fill a field of the type `{T}`",
    note = "it returns `{T}`, an `Option` of that or a `Result` of that"
)]
pub trait Converted<T, Holding> {
    fn converted(self) -> Result<T, Reason>;
}

macro_rules! converted {
    ($([$($error:ident)?] $type:ty => $target:ty, $holding:ty, |$this:ident| $value:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, $($error)?> Converted<$target, $holding> for $type {
            #[inline(always)]
            fn converted(self) -> Result<$target, Reason> {
                let $this = self;
                $value
            }
        }
    )*};
}
converted! {
    [] T => T, Plain, |value| Ok(value);
    [] Option<T> => T, Plain, |value| value.ok_or(Reason::Invalid);
    [E] Result<T, E> => T, Plain, |value| value.map_err(|error| Reason::of(&error));
    [] T => Option<T>, Gapped, |value| Ok(Some(value));
    [E] Result<T, E> => Option<T>, Gapped, |value| value.map(Some).map_err(|error| Reason::of(&error));
    [] Option<T> => Option<T>, Gapped, |value| value.map(Some).ok_or(Reason::Invalid);
    [] Option<Option<T>> => Option<T>, Gapped, |item| item.ok_or(Reason::Invalid);
    [E] Result<Option<T>, E> => Option<T>, Gapped, |item| item.map_err(|error| Reason::of(&error));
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
