//! What text and bytes have in common, so that the rest is written once for both.

use crate::machine::utf8;
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
#[cfg(feature = "alloc")]
use core::convert::Infallible;
use core::{
    fmt::{self, Debug},
    ops::Range,
};

mod sealed {
    #[cfg(feature = "alloc")]
    pub trait Sealed: alloc::borrow::ToOwned<Owned: super::Buffer<Self>> {}
    #[cfg(not(feature = "alloc"))]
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
    /// What `Debug` calls a match's part.
    #[doc(hidden)]
    const NAME: &str;

    /// The part in `range`; empty if that is no part of it.
    #[doc(hidden)]
    fn part(&self, range: Range<usize>) -> &Self;

    /// The first offset at or after `at` that does not split a character.
    #[doc(hidden)]
    fn boundary(&self, at: usize) -> usize;

    #[doc(hidden)]
    fn text(&self) -> Option<&str>;

    /// `other` as this kind of haystack, unless that is text and it is not UTF-8.
    #[doc(hidden)]
    fn of<H: Haystack + ?Sized>(other: &H) -> Option<&Self>;

    #[doc(hidden)]
    fn quote(&self, f: &mut fmt::Formatter) -> fmt::Result;

    #[doc(hidden)]
    #[inline(always)]
    fn octets(&self) -> &[u8] {
        self.as_ref()
    }
}

impl Haystack for str {
    const NAME: &str = "string";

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

    #[inline(always)]
    fn of<H: Haystack + ?Sized>(other: &H) -> Option<&Self> {
        other.text()
    }

    fn quote(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.fmt(f)
    }
}

impl Haystack for [u8] {
    const NAME: &str = "bytes";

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

    #[inline(always)]
    fn of<H: Haystack + ?Sized>(other: &H) -> Option<&Self> {
        Some(other.octets())
    }

    fn quote(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("\"")?;
        for chunk in self.utf8_chunks() {
            for c in chunk.valid().chars() {
                let in_hex = matches!(c, '\x01'..'\x1A' | '\x7F') && !matches!(c, '\t' | '\n' | '\r');
                if in_hex { write!(f, "\\x{:02x}", c as u8) } else { write!(f, "{}", c.escape_debug()) }?;
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))?;
        }
        f.write_str("\"")
    }
}

/// A buffer that the pieces of a haystack can be appended to.
#[cfg(feature = "alloc")]
pub trait Buffer<H: ?Sized>: Default {
    fn append_part(&mut self, piece: &H) -> Result<(), Infallible>;
}

#[cfg(feature = "alloc")]
impl Buffer<str> for String {
    fn append_part(&mut self, piece: &str) -> Result<(), Infallible> {
        self.push_str(piece);
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl Buffer<[u8]> for Vec<u8> {
    fn append_part(&mut self, piece: &[u8]) -> Result<(), Infallible> {
        self.extend_from_slice(piece);
        Ok(())
    }
}

/// Shows text or bytes as the regex crate does.
pub(crate) struct Quoted<'h, H: ?Sized>(pub &'h H);

impl<H: Haystack + ?Sized> Debug for Quoted<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.quote(f)
    }
}

/// Implements `Clone`, and `Copy` if asked, without the bound on the haystack that a derive adds.
macro_rules! clone {
    (copy [$($($parameters:tt)+)?] $type:ty) => {
        impl<$($($parameters)+,)? H: ?Sized> Copy for $type {}
        impl<$($($parameters)+,)? H: ?Sized> Clone for $type {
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
