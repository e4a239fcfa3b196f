//! What text and bytes have in common, so that the rest is written once for both.

use crate::engine::utf8;
use core::{fmt::Debug, ops::Range};

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

/// What a pattern searches: `str` or `[u8]`.
///
/// ```
/// use tdfa::{Haystack, Regex, tdfa};
///
/// fn count<const N: usize, H: Haystack + ?Sized>(re: &Regex<N, H>, haystack: &H) -> usize {
///     re.find_iter(haystack).count()
/// }
/// assert_eq!(count(&tdfa!("."), "é"), 1);
/// assert_eq!(count(&tdfa!(b"."), "é".as_bytes()), 2);
/// ```
pub trait Haystack: sealed::Sealed + Debug + Eq + AsRef<[u8]> + AsRef<Self> + 'static {
    /// The part in `range`; empty if that is no part of it.
    #[doc(hidden)]
    fn part(&self, range: Range<usize>) -> &Self;

    /// The first offset at or after `at` that does not split a character.
    #[doc(hidden)]
    fn boundary(&self, at: usize) -> usize;

    #[doc(hidden)]
    fn text(&self) -> Option<&str>;

    #[doc(hidden)]
    #[inline(always)]
    fn octets(&self) -> &[u8] {
        self.as_ref()
    }
}

impl Haystack for str {
    #[inline(always)]
    fn part(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_default()
    }

    #[inline(always)]
    fn boundary(&self, at: usize) -> usize {
        utf8::next_boundary(self.as_bytes(), at)
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Haystack for [u8] {
    #[inline(always)]
    fn part(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_default()
    }

    #[inline(always)]
    fn boundary(&self, at: usize) -> usize {
        at
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        core::str::from_utf8(self).ok()
    }
}

/// Implements `Clone`, and `Copy` if asked, without the bound on the haystack that a derive adds.
macro_rules! clone {
    (copy [$($parameters:tt)*] $type:ty) => {
        impl<$($parameters)*, H: ?Sized> Copy for $type {}
        impl<$($parameters)*, H: ?Sized> Clone for $type {
            fn clone(&self) -> Self {
                *self
            }
        }
    };
    ([$($parameters:tt)*] $type:ty { $($field:ident),* }) => {
        impl<$($parameters)*, H: ?Sized> Clone for $type {
            fn clone(&self) -> Self {
                Self { $($field: self.$field.clone()),* }
            }
        }
    };
}
pub(crate) use clone;
