//! From a group to the value of a field. The derives pick a method by the field's type and options.

use super::{
    Parse, ParseError,
    convert::{Converted, Explain, FromPart, Item, Nested},
    failure::Cause,
    field::Field,
    gaps::Holding,
    report::{Report, Within},
};
use crate::{Haystack, HistorySpans};
use core::ops::Range;

impl<'h, H: Haystack + ?Sized, R: Report> Field<'h, H, R> {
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
