//! A group on its way into a field.

use super::{ParseError, failure::Cause, report::Report};
use crate::Haystack;
use core::ops::Range;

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
}
