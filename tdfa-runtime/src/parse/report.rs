//! Who is told of a failure, and where in the whole input the haystack lies.
//!
//! It is a type and not a value, so that `parse`, which tells nobody, links no formatting.

use super::{
    ParseError,
    failure::{Cause, ParseFailure, Path},
};

pub trait Report: Copy {
    const LISTENS: bool;

    /// The offset of the haystack in the whole input.
    fn base(self) -> usize;

    /// `path` has the fields from this type inwards.
    fn tell(self, error: &ParseError, path: Option<&Path>, cause: Cause);

    /// Tells of `error`, whose span counts from the haystack. Returns it with the span in the whole input.
    #[inline(always)]
    fn fail(self, mut error: ParseError, cause: Cause) -> ParseError {
        let mut path = None;
        if let ParseError::Field { name, span } | ParseError::Full { name, span } = &mut error {
            *span = span.start.wrapping_add(self.base())..span.end.wrapping_add(self.base());
            path = Some(Path { name, inner: None });
        }
        self.tell(&error, path.as_ref(), cause);
        error
    }
}

impl Report for () {
    const LISTENS: bool = false;

    #[inline(always)]
    fn base(self) -> usize {
        0
    }

    #[inline(always)]
    fn tell(self, _: &ParseError, _: Option<&Path>, _: Cause) {}
}

#[derive(Clone, Copy)]
pub struct Listener<'l>(pub &'l dyn Fn(ParseFailure));

impl Report for Listener<'_> {
    const LISTENS: bool = true;

    fn base(self) -> usize {
        0
    }

    fn tell(self, error: &ParseError, path: Option<&Path>, cause: Cause) {
        self.0(ParseFailure::new(error, path, cause));
    }
}

/// For a type that is nested in the field `name`. Each level is another type, so types that nest in a circle
/// do not compile, and nothing recurses.
#[derive(Clone, Copy)]
pub struct Within<R> {
    pub outer: R,
    pub name: &'static str,
    pub base: usize,
}

impl<R: Report> Report for Within<R> {
    const LISTENS: bool = R::LISTENS;

    #[inline(always)]
    fn base(self) -> usize {
        self.base
    }

    #[inline(always)]
    fn tell(self, error: &ParseError, inner: Option<&Path>, cause: Cause) {
        self.outer.tell(error, Some(&Path { name: self.name, inner }), cause);
    }
}
