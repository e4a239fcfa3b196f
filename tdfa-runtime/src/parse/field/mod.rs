//! From a group to the value of a field. The derives pick a method by the field's type and options.

pub mod convert;
pub mod number;

use super::{
    Parse, ParseError, Reason,
    gaps::Holding,
    origin::{Origin, Within},
};
use crate::{Haystack, HistorySpans};
use convert::{Converted, FromPart, Item, Nested};
use core::{marker::PhantomData, ops::Range};
use number::{FromRadix, FromRaw, Scalar};

/// A group on its way into a field.
pub struct Field<'h, H: ?Sized, O> {
    pub haystack: &'h H,
    pub name: &'static str,
    pub span: [usize; 2],
    /// The kind of number or `bool` that the group converts to. It may be `Other` where the kind makes no difference.
    pub scalar: Scalar,
    pub origin: O,
}

impl<'h, H: Haystack + ?Sized, O: Origin> Field<'h, H, O> {
    #[inline(always)]
    fn range(&self) -> Range<usize> {
        self.span[0]..self.span[1]
    }

    #[inline(always)]
    pub(super) fn range_in_input(&self) -> Range<usize> {
        let [start, end] = self.span.map(|offset| offset.wrapping_add(self.origin.offset()));
        start..end
    }

    #[inline(always)]
    pub(super) fn part(&self) -> &'h H {
        self.haystack.part(self.range())
    }

    #[inline(always)]
    pub(super) fn fail(&self, reason: Reason) -> ParseError {
        ParseError::in_field(self.name, self.range_in_input(), reason)
    }

    /// The group as text or as bytes.
    #[inline(always)]
    pub(super) fn view<V: Haystack + ?Sized>(&self) -> Result<&'h V, ParseError> {
        V::of(self.part()).ok_or_else(|| self.fail(Reason::NotUtf8))
    }

    /// The group as text for `FromStr`. For a `bool`, `0` and `1` become `false` and `true`.
    #[inline(always)]
    pub(super) fn text(&self) -> Result<&'h str, ParseError> {
        Ok(match (self.scalar, self.view::<str>()?) {
            (Scalar::Bool, "0") => "false",
            (Scalar::Bool, "1") => "true",
            (_, text) => text,
        })
    }

    #[inline(always)]
    pub fn took_part(&self) -> bool {
        self.span[0] != usize::MAX
    }

    /// Whether the field is a number and its group is empty, like the fields of `$GPGGA,,,`.
    #[inline(always)]
    fn is_blank(&self) -> bool {
        self.scalar.is_number() && self.span[0] == self.span[1]
    }

    #[inline(always)]
    pub fn flag(self) -> Result<bool, ParseError> {
        Ok(self.took_part())
    }

    #[inline(always)]
    pub fn item<T: Item<'h, H, Way>, Way>(self) -> Result<T, ParseError> {
        T::from_field(self)
    }

    #[inline(always)]
    pub fn radix<T: FromRadix, const RADIX: u32>(self) -> Result<T, ParseError> {
        T::from_radix::<RADIX>(self.view()?).map_err(|reason| self.fail(reason))
    }

    /// Reads the group, which has `WIDTH` bytes, as a binary number.
    #[inline(always)]
    pub fn raw<T: FromRaw, const WIDTH: usize>(self, big_endian: bool) -> Result<T, ParseError> {
        const {
            assert!(
                T::WIDTHS[0] <= WIDTH && WIDTH <= T::WIDTHS[1],
                "the width of the group does not fit the type of its field"
            )
        };
        let bytes = self.part().octets().first_chunk::<WIDTH>();
        bytes.and_then(|bytes| T::from_raw(bytes, big_endian)).ok_or_else(|| self.fail(Reason::Zero))
    }

    #[inline(always)]
    pub fn made<T: FromPart<&'h H>>(self) -> Result<T, ParseError> {
        Ok(T::from(self.part()))
    }

    #[inline(always)]
    pub fn with<T, K, C: Converted<T, K>>(
        self,
        _holding: K,
        convert: impl FnOnce(&'h H) -> C,
    ) -> Result<T, ParseError> {
        convert(self.part()).converted().map_err(|reason| self.fail(reason))
    }

    #[inline]
    pub fn nested<T: Nested<'h, K>, K>(self, _holding: K) -> Result<T, ParseError> {
        let within = Within::<O>(self.range_in_input().start, PhantomData);
        match T::Value::__find::<true>(self.view()?, 0, within) {
            Some((result, _)) => result.map(T::wrap),
            None => Err(self.fail(Reason::NoMatch)),
        }
    }

    #[inline(always)]
    pub fn optional<T>(self, convert: impl FnOnce(Self) -> Result<T, ParseError>) -> Result<Option<T>, ParseError> {
        if self.took_part() && !self.is_blank() { convert(self).map(Some) } else { Ok(None) }
    }

    /// Fills a collection by converting each of `spans`, the iterations of the group, in place of `self.span`. `push`
    /// returns whether there was room.
    #[inline]
    pub fn each<C: Default, T, K: Holding<T>>(
        self,
        spans: HistorySpans,
        _holding: K,
        convert: impl Fn(Self) -> Result<T, ParseError>,
        push: impl Fn(&mut C, T) -> bool,
    ) -> Result<C, ParseError> {
        let mut all = C::default();
        for Range { start, end } in spans {
            let field = Self { span: [start, end], ..self };
            let is_gap = !field.took_part() || (K::GAPS && field.is_blank());
            let (item, span) = if is_gap { (K::gap(), end..end) } else { (Some(convert(field)?), start..end) };
            if item.is_some_and(|item| !push(&mut all, item)) {
                return Err(ParseError::Full { name: self.name, span }.placed(self.origin));
            }
        }
        Ok(all)
    }
}
