//! Where a haystack lies in the whole input, from whose start all spans count.

use core::marker::PhantomData;

pub trait Origin: Copy {
    fn offset(self) -> usize;
}

/// The origin of the whole input.
impl Origin for () {
    #[inline(always)]
    fn offset(self) -> usize {
        0
    }
}

/// The origin of a `nested` field. Each level of nesting has a distinct type, so types that nest in a cycle fail to
/// compile, and parsing never recurses.
#[derive(Clone, Copy)]
pub struct Within<Outer>(pub usize, pub PhantomData<Outer>);

impl<Outer: Origin> Origin for Within<Outer> {
    #[inline(always)]
    fn offset(self) -> usize {
        self.0
    }
}
