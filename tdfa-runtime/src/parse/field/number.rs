//! Converts numbers that are written in another radix or in binary, and lets generated code learn whether a type is a
//! number or a `bool`.

use crate::Reason;
use core::{marker::PhantomData, num::NonZero};
pub use tdfa_format::scalar::Scalar;

pub trait Primitive {
    const SCALAR: Scalar;
}

/// `ScalarOf::<T>::VALUE` is the inherent constant if `T` is `Primitive`, and otherwise that of [`OtherScalar`].
pub struct ScalarOf<T>(PhantomData<T>);

impl<T: Primitive> ScalarOf<T> {
    pub const VALUE: Scalar = T::SCALAR;
}

pub trait OtherScalar {
    const VALUE: Scalar = Scalar::Other;
}

impl<T> OtherScalar for ScalarOf<T> {}

#[diagnostic::on_unimplemented(message = "`radix` is for a field that is an integer, and `{Self}` is none")]
pub trait FromRadix: Sized {
    fn from_radix<const RADIX: u32>(digits: &str) -> Result<Self, Reason>;
}

#[diagnostic::on_unimplemented(
    message = "`little_endian` and `big_endian` are for a field that is a number, and `{Self}` is none"
)]
pub trait FromRaw: Sized {
    /// The fewest and the most bytes that the number can be read from.
    const WIDTHS: [usize; 2];

    fn from_raw(bytes: &[u8], big_endian: bool) -> Option<Self>;
}

/// `bytes` in little-endian order, extended to `N` bytes with zeros, or with `signed` by sign extension.
#[inline(always)]
fn widened<const N: usize>(bytes: &[u8], big_endian: bool, signed: bool) -> [u8; N] {
    let top = if big_endian { bytes.first() } else { bytes.last() };
    let mut all = [if signed && top.is_some_and(|&top| top >= 0x80) { 0xFF } else { 0 }; N];
    if big_endian {
        all.iter_mut().zip(bytes.iter().rev()).for_each(|(to, from)| *to = *from);
    } else {
        all.iter_mut().zip(bytes).for_each(|(to, from)| *to = *from);
    }
    all
}

macro_rules! numbers {
    (Float: $($float:ty)*) => {$(
        numbers!(@primitive Float, $float, size_of::<Self>());
    )*};
    ($scalar:ident: $($integer:ty)*) => {$(
        numbers!(@primitive $scalar, $integer, 1);

        impl FromRadix for $integer {
            #[inline(always)]
            fn from_radix<const RADIX: u32>(digits: &str) -> Result<Self, Reason> {
                Self::from_str_radix(digits, RADIX).map_err(|error| Reason::of_integer(&error))
            }
        }

        impl Primitive for NonZero<$integer> {
            const SCALAR: Scalar = Scalar::$scalar;
        }

        impl FromRadix for NonZero<$integer> {
            #[inline(always)]
            fn from_radix<const RADIX: u32>(digits: &str) -> Result<Self, Reason> {
                Self::new(<$integer>::from_radix::<RADIX>(digits)?).ok_or(Reason::Zero)
            }
        }

        impl FromRaw for NonZero<$integer> {
            const WIDTHS: [usize; 2] = <$integer>::WIDTHS;

            #[inline(always)]
            fn from_raw(bytes: &[u8], big_endian: bool) -> Option<Self> {
                Self::new(<$integer>::from_raw(bytes, big_endian)?)
            }
        }
    )*};
    (@primitive $scalar:ident, $number:ty, $fewest:expr) => {
        impl Primitive for $number {
            const SCALAR: Scalar = Scalar::$scalar;
        }

        impl FromRaw for $number {
            const WIDTHS: [usize; 2] = [$fewest, size_of::<Self>()];

            #[inline(always)]
            fn from_raw(bytes: &[u8], big_endian: bool) -> Option<Self> {
                Some(Self::from_le_bytes(widened(bytes, big_endian, matches!(Self::SCALAR, Scalar::Signed))))
            }
        }
    };
}
numbers!(Unsigned: u8 u16 u32 u64 u128 usize);
numbers!(Signed: i8 i16 i32 i64 i128 isize);
numbers!(Float: f32 f64);

impl Primitive for bool {
    const SCALAR: Scalar = Scalar::Bool;
}

// The item of a collection may be an `Option` without the derive seeing it.
impl<T: Primitive> Primitive for Option<T> {
    const SCALAR: Scalar = T::SCALAR;
}

impl<T: Primitive, E> Primitive for Result<T, E> {
    const SCALAR: Scalar = T::SCALAR;
}

#[diagnostic::do_not_recommend]
impl<T: FromRadix> FromRadix for Option<T> {
    #[inline(always)]
    fn from_radix<const RADIX: u32>(digits: &str) -> Result<Self, Reason> {
        T::from_radix::<RADIX>(digits).map(Some)
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromRaw> FromRaw for Option<T> {
    const WIDTHS: [usize; 2] = T::WIDTHS;

    #[inline(always)]
    fn from_raw(bytes: &[u8], big_endian: bool) -> Option<Self> {
        T::from_raw(bytes, big_endian).map(Some)
    }
}
