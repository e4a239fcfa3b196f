//! Whether a collection has an item for an iteration in which its group took no part.

use crate::HistorySpans;
use core::{marker::PhantomData, ops::Deref};

/// How a collection holds items of the type `T`.
pub trait Holding<T>: Copy {
    const GAPS: bool;

    /// The item for a gap.
    fn gap() -> Option<T>;
}

/// It passes over gaps.
#[derive(Clone, Copy)]
pub struct Plain;

/// Its items are `Option`s.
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

/// `Items::<T>::NEW.__holding()` tells which of the two goes with `T`, where the derive cannot see that type.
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

/// For a history whose tables had no room for gaps.
#[inline(always)]
pub fn without_gaps<T, H: Holding<T>>(holding: H) -> H {
    const { assert!(!H::GAPS, "the pattern is too large for a collection of `Option`s; raise `max_bytes` or `budget`") };
    holding
}
