//! From a group to the value of a field. The derives pick a method by the field's type.

use super::ParseError;
use crate::{Haystack, HistorySpans};
#[cfg(feature = "alloc")]
use alloc::borrow::{Cow, ToOwned};
use core::{ops::Range, str::FromStr};

/// What a `with` function may return: the value, an `Option` of it or a `Result` of it.
pub trait Converted<T> {
    fn converted(self) -> Option<T>;
}

impl<T> Converted<T> for T {
    #[inline(always)]
    fn converted(self) -> Option<T> {
        Some(self)
    }
}

impl<T> Converted<T> for Option<T> {
    #[inline(always)]
    fn converted(self) -> Option<T> {
        self
    }
}

impl<T, E> Converted<T> for Result<T, E> {
    #[inline(always)]
    fn converted(self) -> Option<T> {
        self.ok()
    }
}

/// What the item of a collection can be. Its type is not spelled out for the derive to see, so rustc
/// picks the conversion: it infers `Way`, which keeps the implementations from overlapping.
#[diagnostic::on_unimplemented(
    message = "a group does not convert to `{Self}`, the item of this collection",
    note = "an item can be `&str`, `&[u8]`, a `Cow` of the haystack, `Range<usize>` or a `FromStr` type; for any other, add `with = path`"
)]
pub trait Item<'h, H: ?Sized, Way>: Sized {
    fn from_field(field: Field<'h, H>) -> Result<Self, ParseError>;
}

pub enum Parsed {}
pub enum Taken {}

#[diagnostic::do_not_recommend]
impl<'h, H: Haystack + ?Sized, T: FromStr> Item<'h, H, Parsed> for T {
    #[inline(always)]
    fn from_field(field: Field<'h, H>) -> Result<Self, ParseError> {
        field.parsed()
    }
}

impl<'a, 'h: 'a, H: Haystack + ?Sized> Item<'h, H, Taken> for &'a str {
    #[inline(always)]
    fn from_field(field: Field<'h, H>) -> Result<Self, ParseError> {
        field.text()
    }
}

impl<'a, 'h: 'a, H: Haystack + ?Sized> Item<'h, H, Taken> for &'a [u8] {
    #[inline(always)]
    fn from_field(field: Field<'h, H>) -> Result<Self, ParseError> {
        field.bytes()
    }
}

impl<'h, H: Haystack + ?Sized> Item<'h, H, Taken> for Range<usize> {
    #[inline(always)]
    fn from_field(field: Field<'h, H>) -> Result<Self, ParseError> {
        field.span()
    }
}

#[cfg(feature = "alloc")]
impl<'a, 'h: 'a, H: Haystack + ToOwned + ?Sized> Item<'h, H, Taken> for Cow<'a, H> {
    #[inline(always)]
    fn from_field(field: Field<'h, H>) -> Result<Self, ParseError> {
        field.with(Cow::Borrowed)
    }
}

/// A group on its way into a field.
pub struct Field<'h, H: ?Sized> {
    pub haystack: &'h H,
    pub name: &'static str,
    pub span: [usize; 2],
}

impl<'h, H: Haystack + ?Sized> Field<'h, H> {
    #[inline(always)]
    fn range(&self) -> Range<usize> {
        self.span[0]..self.span[1]
    }

    #[inline(always)]
    fn or_fail<T>(&self, value: Option<T>) -> Result<T, ParseError> {
        value.ok_or(ParseError::Field { name: self.name, span: self.range() })
    }

    #[inline(always)]
    pub fn span(self) -> Result<Range<usize>, ParseError> {
        Ok(self.range())
    }

    #[inline(always)]
    pub fn bytes(self) -> Result<&'h [u8], ParseError> {
        Ok(self.haystack.octets().part(self.range()))
    }

    #[inline(always)]
    pub fn text(self) -> Result<&'h str, ParseError> {
        self.or_fail(self.haystack.part(self.range()).text())
    }

    #[inline(always)]
    pub fn parsed<T: FromStr>(self) -> Result<T, ParseError> {
        self.or_fail(self.haystack.part(self.range()).text().and_then(|text| text.parse().ok()))
    }

    #[inline(always)]
    pub fn item<T: Item<'h, H, Way>, Way>(self) -> Result<T, ParseError> {
        T::from_field(self)
    }

    #[inline(always)]
    pub fn with<T, R: Converted<T>>(self, convert: impl FnOnce(&'h H) -> R) -> Result<T, ParseError> {
        self.or_fail(convert(self.haystack.part(self.range())).converted())
    }

    #[inline(always)]
    pub fn optional<T>(self, convert: impl FnOnce(Self) -> Result<T, ParseError>) -> Result<Option<T>, ParseError> {
        if self.span[0] == usize::MAX { Ok(None) } else { convert(self).map(Some) }
    }

    /// Converts each of `spans` in place of the field's own. `push` says whether there was room.
    #[inline]
    pub fn each<C: Default, T>(
        self,
        spans: HistorySpans,
        convert: impl Fn(Self) -> Result<T, ParseError>,
        push: impl Fn(&mut C, T) -> bool,
    ) -> Result<C, ParseError> {
        let mut all = C::default();
        for span in spans {
            if !push(&mut all, convert(Self { span: [span.start, span.end], ..self })?) {
                return Err(ParseError::Full { name: self.name, span });
            }
        }
        Ok(all)
    }
}
