//! From a group to the value of a field. The derives pick a method by the field's type and options.

pub mod convert;

use super::{
    Parse, ParseError,
    failure::Cause,
    gaps::Holding,
    report::{Report, Within},
};
use crate::{Haystack, HistorySpans};
use convert::{Converted, Explain, FromPart, Item, Nested};
use core::ops::Range;

/// A group on its way into a field.
pub struct Field<'h, H: ?Sized, R> {
    pub haystack: &'h H,
    pub name: &'static str,
    pub span: [usize; 2],
    pub report: R,
}

impl<'h, H: Haystack + ?Sized, R: Report> Field<'h, H, R> {
    #[inline(always)]
    fn range(&self) -> Range<usize> {
        self.span[0]..self.span[1]
    }

    #[inline(always)]
    pub(super) fn range_in_input(&self) -> Range<usize> {
        let [start, end] = self.span.map(|offset| offset.wrapping_add(self.report.base()));
        start..end
    }

    #[inline(always)]
    pub(super) fn part(&self) -> &'h H {
        self.haystack.part(self.range())
    }

    #[inline(always)]
    pub(super) fn fail(&self, cause: Cause) -> ParseError {
        self.report.fail(ParseError::Field { name: self.name, span: self.range() }, cause)
    }

    /// The group as text or as bytes.
    #[inline(always)]
    pub(super) fn view<V: Haystack + ?Sized>(&self) -> Result<&'h V, ParseError> {
        V::of(self.part()).ok_or_else(|| {
            let error = if R::LISTENS { core::str::from_utf8(self.part().octets()).err() } else { None };
            self.fail(error.as_ref().map_or(Cause::NONE, Cause::known))
        })
    }

    #[inline(always)]
    pub fn took_part(&self) -> bool {
        self.span[0] != usize::MAX
    }

    #[inline(always)]
    pub fn flag(self) -> Result<bool, ParseError> {
        Ok(self.took_part())
    }

    #[inline(always)]
    pub fn item<T: Item<'h, H, Way, E>, Way, E>(self, cause: impl Explain<E>) -> Result<T, ParseError> {
        T::from_field(self, cause)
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
        cause: impl Explain<C::Error>,
    ) -> Result<T, ParseError> {
        convert(self.part()).converted().map_err(|error| self.fail(error.as_ref().map_or(Cause::NONE, cause)))
    }

    #[inline]
    pub fn nested<T: Nested<'h, K>, K>(self, _holding: K) -> Result<T, ParseError> {
        let within = Within { outer: self.report, name: self.name, base: self.range_in_input().start };
        match T::Value::__find::<true>(self.view()?, 0, within) {
            Some((result, _)) => result.map(T::wrap),
            None => Err(self.fail(Cause::known(&ParseError::NoMatch))),
        }
    }

    #[inline(always)]
    pub fn optional<T>(self, convert: impl FnOnce(Self) -> Result<T, ParseError>) -> Result<Option<T>, ParseError> {
        if self.took_part() { convert(self).map(Some) } else { Ok(None) }
    }

    /// Converts each of `spans` in place of the field's own. `push` says whether there was room.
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
            let (item, span) =
                if field.took_part() { (Some(convert(field)?), start..end) } else { (K::gap(), end..end) };
            if item.is_some_and(|item| !push(&mut all, item)) {
                return Err(self.report.fail(ParseError::Full { name: self.name, span }, Cause::NONE));
            }
        }
        Ok(all)
    }
}
