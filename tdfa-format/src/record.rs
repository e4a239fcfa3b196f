//! How one definition of a table serves the compiler, the macros and the runtime.
//!
//! A *record* is a struct or an enum that is generic over `B`, the type that holds its bytes. The compiler fills a
//! `Teddy<Table>`, which owns them. The macros [emit](Record::emit) that as a constant expression of the type
//! `Teddy<&[u8]>`, which is what the runtime reads. The interpreter has no rustc to do that for it, so it
//! [borrows](Record::lend) the same value from the compiler's. `record!` derives both conversions from the fields.

use core::fmt::{Result, Write};

pub trait Record {
    /// The same record with borrowed bytes.
    type Lent<'r>: Copy
    where
        Self: 'r;

    /// Borrows the record, with what `each` gives in place of each of its byte strings.
    fn lend_with<'r>(&'r self, each: &mut impl FnMut(&'r [u8]) -> &'r [u8]) -> Self::Lent<'r>;

    /// Writes the borrowed form as Rust, in which `rt` is the runtime's `__private`.
    fn emit(&self, source: &mut dyn Write) -> Result;

    /// Writes an array. Bytes override this with a string, which rustc reads far faster than a token for each.
    fn emit_array(items: &[Self], source: &mut dyn Write) -> Result
    where
        Self: Sized,
    {
        source.write_str("[")?;
        for item in items {
            item.emit(source)?;
            source.write_str(",")?;
        }
        source.write_str("]")
    }

    fn lend(&self) -> Self::Lent<'_> {
        self.lend_with(&mut |bytes| bytes)
    }

    /// The summed length of its byte strings.
    fn bytes(&self) -> usize {
        let mut sum = 0;
        self.lend_with(&mut |bytes| {
            sum += bytes.len();
            bytes
        });
        sum
    }
}

/// Writes the path by which expansions reach the item `name` of one of this crate's modules.
pub(crate) fn emit_path(module: &str, name: &str, source: &mut dyn Write) -> Result {
    write!(source, "rt::{}::{name}", module.trim_start_matches("tdfa_format::"))
}

/// Defines a struct with public fields, or an enum whose variants have one each, and makes it a [`Record`].
///
/// rustc takes time for each token of an expansion. So a struct that often has no bytes may name a constant to write then.
macro_rules! record {
    ($(#[$attribute:meta])* pub struct $name:ident $(<$($B:ident),+>)? {
        $($(#[$doc:meta])* pub $field:ident: $type:ty,)*
    } $(or if empty $empty:literal)?) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name $(<$($B),+>)? { $($(#[$doc])* pub $field: $type,)* }

        impl $(<$($B: $crate::Record),+>)? $crate::Record for $name $(<$($B),+>)? {
            type Lent<'r> = $name $(<$($B::Lent<'r>),+>)? where Self: 'r;

            fn lend_with<'r>(&'r self, each: &mut impl FnMut(&'r [u8]) -> &'r [u8]) -> Self::Lent<'r> {
                $name { $($field: self.$field.lend_with(each),)* }
            }

            #[inline]
            fn emit(&self, source: &mut dyn core::fmt::Write) -> core::fmt::Result {
                $(if self.bytes() == 0 {
                    return $crate::record::emit_path(module_path!(), $empty, source);
                })?
                $crate::record::emit_path(module_path!(), concat!(stringify!($name), "{"), source)?;
                $(
                    source.write_str(concat!(stringify!($field), ":"))?;
                    self.$field.emit(source)?;
                    source.write_str(",")?;
                )*
                source.write_str("}")
            }
        }
    };
    ($(#[$attribute:meta])* pub enum $name:ident<$B:ident> { $($(#[$doc:meta])* $variant:ident($type:ty),)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name<$B> { $($(#[$doc])* $variant($type),)* }

        impl<$B: $crate::Record> $crate::Record for $name<$B> {
            type Lent<'r> = $name<$B::Lent<'r>> where Self: 'r;

            fn lend_with<'r>(&'r self, each: &mut impl FnMut(&'r [u8]) -> &'r [u8]) -> Self::Lent<'r> {
                match self { $(Self::$variant(inner) => $name::$variant(inner.lend_with(each)),)* }
            }

            #[inline]
            fn emit(&self, source: &mut dyn core::fmt::Write) -> core::fmt::Result {
                $crate::record::emit_path(module_path!(), stringify!($name), source)?;
                match self { $(Self::$variant(inner) => {
                    source.write_str(concat!("::", stringify!($variant), "("))?;
                    inner.emit(source)?;
                })* }
                source.write_str(")")
            }
        }
    };
}
pub(crate) use record;

/// Makes a [`Record`] of a type that has no byte strings, given the methods that write it.
macro_rules! plain_record {
    ($type:ty $(where const $N:ident)? { $($methods:tt)* }) => {
        impl $(<const $N: usize>)? $crate::Record for $type {
            type Lent<'r> = Self;

            fn lend_with<'r>(&'r self, _: &mut impl FnMut(&'r [u8]) -> &'r [u8]) -> Self {
                *self
            }

            $($methods)*
        }
    };
    // The path of its module and `$prefix` go before what `Debug` writes.
    ($type:ty, $prefix:literal) => {
        $crate::record::plain_record!($type {
            #[inline]
            fn emit(&self, source: &mut dyn core::fmt::Write) -> core::fmt::Result {
                $crate::record::emit_path(module_path!(), $prefix, source)?;
                write!(source, "{self:?}")
            }
        });
    };
}
pub(crate) use plain_record;

macro_rules! scalars {
    ($($type:ty { $($methods:tt)* })*) => {$(
        plain_record!($type {
            #[inline]
            fn emit(&self, source: &mut dyn Write) -> Result {
                write!(source, "{self:?}")
            }

            $($methods)*
        });
    )*};
}

scalars! {
    bool {} u16 {} u32 {} u64 {} usize {}
    u8 {
        fn emit_array(bytes: &[u8], source: &mut dyn Write) -> Result {
            write!(source, "*b\"{}\"", bytes.escape_ascii())
        }
    }
}

impl<T: Record> Record for Option<T> {
    type Lent<'r>
        = Option<T::Lent<'r>>
    where
        Self: 'r;

    fn lend_with<'r>(&'r self, each: &mut impl FnMut(&'r [u8]) -> &'r [u8]) -> Self::Lent<'r> {
        Some(self.as_ref()?.lend_with(each))
    }

    #[inline]
    fn emit(&self, source: &mut dyn Write) -> Result {
        let Some(inner) = self else { return source.write_str("None") };
        source.write_str("Some(")?;
        inner.emit(source)?;
        source.write_str(")")
    }
}

impl<T: Record, const N: usize> Record for [T; N] {
    type Lent<'r>
        = [T::Lent<'r>; N]
    where
        Self: 'r;

    fn lend_with<'r>(&'r self, each: &mut impl FnMut(&'r [u8]) -> &'r [u8]) -> Self::Lent<'r> {
        core::array::from_fn(|index| self[index].lend_with(each))
    }

    #[inline]
    fn emit(&self, source: &mut dyn Write) -> Result {
        T::emit_array(self, source)
    }
}
