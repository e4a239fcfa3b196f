//! Lanes in an integer, for processors whose vectors this crate does not know.

use super::{Lanes, Ranges};

/// A flag is a lane's high bit.
#[derive(Clone, Copy)]
pub struct Word(usize);

const ONES: usize = usize::MAX / 0xFF;
const HIGH: usize = ONES << 7;

impl super::sealed::Sealed for Word {}

impl Lanes for Word {
    const WIDTH: usize = size_of::<usize>();

    #[inline(always)]
    unsafe fn read(from: *const u8) -> Self {
        // SAFETY: the caller vouches for the bytes.
        Self(usize::from_le(unsafe { from.cast::<usize>().read_unaligned() }))
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn load(bytes: &[u8], at: usize) -> Option<Self> {
        Some(Self(usize::from_le_bytes(*bytes.get(at..)?.first_chunk()?)))
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8; 32]) {
        bytes[..Self::WIDTH].copy_from_slice(&self.0.to_le_bytes());
    }

    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self(ONES * byte as usize)
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        let difference = self.0 ^ other.0;
        Self(!(((difference & !HIGH) + !HIGH) | difference) & HIGH)
    }

    #[inline]
    fn tail(bytes: &[u8]) -> Self {
        let last = bytes.iter().skip(bytes.len().saturating_sub(Self::WIDTH));
        Self(last.fold(0, |word, &byte| word >> 8 | (byte as usize) << (usize::BITS - 8)))
    }

    #[inline]
    fn inside(self, bias: Self, limit: Self) -> Self {
        let sum = ((self.0 & !HIGH) + (bias.0 & !HIGH)) ^ ((self.0 ^ bias.0) & HIGH);
        // With the sign bits flipped, `sum < limit` exactly when `limit + !sum` carries.
        let (left, right) = (limit.0 ^ HIGH, !sum ^ HIGH);
        let carry = (left & !HIGH) + (right & !HIGH);
        Self(((left & right) | ((left | right) & carry)) & HIGH)
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.0 != 0
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        // Each shift doubles the bits that stand together.
        let gather = |bits: usize, shift| bits | bits.checked_shr(shift).unwrap_or(0);
        gather(gather(gather((self.0 & HIGH) >> 7, 7), 14), 28) as u8 as u32
    }

    #[inline(always)]
    fn until(self, from: usize) -> usize {
        Self(!self.0).leading(from)
    }
}

impl Ranges for Word {
    #[inline(always)]
    fn all(self) -> bool {
        self.0 == HIGH
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn leading(self, from: usize) -> usize {
        (!self.0.wrapping_shr(8 * from as u32) & HIGH).trailing_zeros() as usize / 8
    }

    #[inline]
    fn trailing(self) -> usize {
        (!self.0 & HIGH).leading_zeros() as usize / 8
    }
}
