//! Whether a collection has an item for a *gap*: an iteration in which its group took no part.
//!
//! On `1,,3,`, the pattern `(?:([0-9])?,)*` has a gap in its second iteration. A `Vec<u8>` gets `[1, 3]`, and a
//! `Vec<Option<u8>>` gets `[Some(1), None, Some(3)]`.

use crate::HistorySpans;
use core::{marker::PhantomData, ops::Deref};

/// How a collection holds items of the type `T`.
pub trait Holding<T>: Copy {
    const GAPS: bool;

    /// The item for a gap.
    fn gap() -> Option<T>;
}

/// The collection leaves gaps out.
#[derive(Clone, Copy)]
pub struct Plain;

/// The collection's items are `Option`s, and a gap is a `None`.
#[derive(Clone, Copy)]
pub struct Gapped;

impl<T> Holding<T> for Plain {
    const GAPS: bool = false;

    #[inline(always)]
    fn gap() -> Option<T> {
        None
    }
}

impl<T> Holding<Option<T>> for Gapped {
    const GAPS: bool = true;

    #[inline(always)]
    fn gap() -> Option<Option<T>> {
        Some(None)
    }
}

/// `Items::<T>::NEW.__holding()` gives [`Gapped`] if `T` is an `Option`, and otherwise [`Plain`] by way of `Deref`. The
/// derive uses this where it cannot see the item type.
pub struct Items<T>(PhantomData<T>);

impl<T> Items<T> {
    pub const NEW: Self = Self(PhantomData);
}

impl<T> Items<Option<T>> {
    #[inline(always)]
    pub fn __holding(&self) -> Gapped {
        Gapped
    }
}

impl<T> Deref for Items<T> {
    type Target = Plain;

    #[inline(always)]
    fn deref(&self) -> &Plain {
        &Plain
    }
}

impl Plain {
    #[inline(always)]
    pub fn __holding(&self) -> Self {
        Self
    }
}

#[inline(always)]
pub fn has_gaps<T, H: Holding<T>>(_: H) -> bool {
    H::GAPS
}

/// Whether a group's `spans` give any item.
#[inline]
pub fn has_items<T, H: Holding<T>>(mut spans: HistorySpans, _: H) -> bool {
    spans.any(|span| H::GAPS || span.start != usize::MAX)
}

/// Fails to compile if the items are `Option`s. The derive uses this where the pattern's tables do not record gaps.
#[inline(always)]
pub fn without_gaps<T, H: Holding<T>>(holding: H) -> H {
    const { assert!(!H::GAPS, "the pattern is too large for a collection of `Option`s; raise `max_bytes` or `budget`") };
    holding
}
