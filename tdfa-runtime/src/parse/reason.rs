//! Why a group does not convert.
//!
//! A conversion's error can be of any type and size, and there may be no allocator to box it. So an error keeps only a
//! [`Reason`], which tells the failures of the standard library's conversions apart.

use core::{
    any::TypeId,
    char::ParseCharError,
    fmt,
    marker::PhantomData,
    net::AddrParseError,
    num::{IntErrorKind, ParseFloatError, ParseIntError, TryFromIntError},
    str::{ParseBoolError, Utf8Error},
};

/// Why a group does not convert to its field. A conversion of your own may give one as its error.
///
/// ```
/// #[derive(Debug, tdfa::Parse)]
/// #[tdfa("level (?<level>[0-9]+)")]
/// struct Setting { level: u8 }
///
/// let error = Setting::parse("level 300").unwrap_err();
/// assert_eq!(error.reason(), Some(tdfa::Reason::TooLarge));
/// assert_eq!(error.to_string(), "`level`: number too large");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
// As one byte, a reason would leave padding in an error, which makes each token of a lexer slower to copy.
#[repr(usize)]
pub enum Reason {
    /// The number is above the range of its type.
    TooLarge,
    /// The number is below the range of its type.
    TooSmall,
    /// The number is outside the range of its type, and the conversion does not say on which side.
    OutOfRange,
    /// The number is zero, and its type is a `NonZero`.
    Zero,
    /// The group is empty, and an integer is needed.
    Empty,
    /// The group is not a valid number of the field's type.
    NotNumber,
    /// The group is none of `true`, `false`, `1` and `0`.
    NotBool,
    /// The group is not exactly one character.
    NotChar,
    /// The group is not a valid IP address or socket address.
    NotAddress,
    /// The group is not UTF-8, and text is needed.
    NotUtf8,
    /// The pattern of a `nested` type does not match all of the group.
    NoMatch,
    /// A function gave `None`, or the conversion has an error of its own. A field of the type `Result<T, T::Err>` keeps
    /// such an error.
    Invalid,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::TooLarge => "number too large",
            Self::TooSmall => "number too small",
            Self::OutOfRange => "number out of range",
            Self::Zero => "must not be zero",
            Self::Empty => "must not be empty",
            Self::NotNumber => "not a valid number",
            Self::NotBool => "neither true nor false",
            Self::NotChar => "not one character",
            Self::NotAddress => "not a valid address",
            Self::NotUtf8 => "not UTF-8",
            Self::NoMatch => "does not match the pattern of its type",
            Self::Invalid => "invalid value",
        })
    }
}

/// The `TypeId` of `T` with all its lifetimes replaced by `'static`. `TypeId::of` would refuse an error that borrows
/// from the input.
#[inline(always)]
fn erased_id<T>() -> TypeId {
    trait Identify {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }

    impl<T> Identify for PhantomData<T> {
        #[inline(always)]
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<T>()
        }
    }

    // SAFETY: only a lifetime changes. The object holds no data, and its one method reads none.
    unsafe { core::mem::transmute::<&dyn Identify, &(dyn Identify + 'static)>(&PhantomData::<T>) }.id()
}

impl Reason {
    /// The reason that `error` stands for. All the tests compare types, so the optimizer keeps only one arm.
    #[inline(always)]
    pub(super) fn of<E>(error: &E) -> Self {
        let (id, error) = (erased_id::<E>(), &raw const *error);
        match () {
            // SAFETY: `Reason` has no lifetime parameters, so an `E` with the same erased id is `Reason` itself.
            () if id == TypeId::of::<Self>() => unsafe { *error.cast::<Self>() },
            // SAFETY: as above, since `ParseIntError` has no lifetime parameters.
            () if id == TypeId::of::<ParseIntError>() => Self::of_integer(unsafe { &*error.cast() }),
            () if id == TypeId::of::<ParseFloatError>() => Self::NotNumber,
            () if id == TypeId::of::<TryFromIntError>() => Self::OutOfRange,
            () if id == TypeId::of::<ParseBoolError>() => Self::NotBool,
            () if id == TypeId::of::<ParseCharError>() => Self::NotChar,
            () if id == TypeId::of::<AddrParseError>() => Self::NotAddress,
            () if id == TypeId::of::<Utf8Error>() => Self::NotUtf8,
            // SAFETY: as above, since `ParseError` has no lifetime parameters.
            () if id == TypeId::of::<super::ParseError>() => Self::of_inner(unsafe { &*error.cast() }),
            () => Self::Invalid,
        }
    }

    #[inline(always)]
    pub(super) fn of_integer(error: &ParseIntError) -> Self {
        match error.kind() {
            IntErrorKind::Empty => Self::Empty,
            IntErrorKind::PosOverflow => Self::TooLarge,
            IntErrorKind::NegOverflow => Self::TooSmall,
            IntErrorKind::Zero => Self::Zero,
            _ => Self::NotNumber,
        }
    }

    /// The reason for a field whose `FromStr` or `with` function fails with a `ParseError` of its own.
    #[inline(always)]
    fn of_inner(error: &super::ParseError) -> Self {
        error.reason().unwrap_or(if *error == super::ParseError::NoMatch { Self::NoMatch } else { Self::Invalid })
    }
}
