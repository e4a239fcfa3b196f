//! Small data structures. They use plain loops, because macros run unoptimized.

mod byte_set;
mod interner;

mod likeliest;

mod memo;
pub mod nibbles;
mod table;

pub use byte_set::ByteSet;
pub use interner::Interner;
pub use likeliest::Likeliest;
pub use table::{Table, ints, little_endian};

pub use memo::{Cache, Memo};

/// Defines an index with a type of its own.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;
