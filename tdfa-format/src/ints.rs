//! Arrays of the narrowest integer that holds their values.

use crate::record::record;

record! {
    /// Little-endian unsigned integers of `width` bytes each: 1, 2 or 4.
    pub struct Ints<B> {
        pub bytes: B,
        pub width: u8,
    } or if empty "NONE"
}

pub const NONE: Ints<&[u8]> = Ints { bytes: &[], width: 1 };

/// Keeps the cells and vectors of a hot table from straddling cache lines. Nothing relies on it.
#[repr(C, align(16))]
pub struct Aligned<T>(pub T);

impl Ints<&[u8]> {
    #[inline]
    pub fn get(&self, index: usize) -> Option<u32> {
        Some(match self.width {
            1 => *self.bytes.get(index)? as u32,
            2 => u16::from_le_bytes(*self.bytes.as_chunks().0.get(index)?) as u32,
            _ => u32::from_le_bytes(*self.bytes.as_chunks().0.get(index)?),
        })
    }

    /// The integers from `index` on.
    #[inline(always)]
    pub fn from(&self, index: usize) -> impl Iterator<Item = u32> {
        let mut next = index;
        core::iter::from_fn(move || {
            next = next.wrapping_add(1);
            self.get(next.wrapping_sub(1))
        })
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.bytes.len() >> ((self.width >> 1) & 3)
    }
}
