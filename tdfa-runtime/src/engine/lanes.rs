//! Range tests on several bytes at once: SSE2 on x86-64, a machine word elsewhere.
//!
//! A range is a *bias* and a *limit*: a byte lies outside it when `byte + bias`, wrapped and read
//! as signed, exceeds the limit. Ranges may wrap past 255, so `[^;]` is one range.

/// The bias and limit of the bytes from `first` up to `last`, wrapping if `last < first`.
#[inline(always)]
pub const fn range(first: u8, last: u8) -> [u8; 2] {
    [0x80u8.wrapping_sub(first), last.wrapping_sub(first) ^ 0x80]
}

pub trait Lanes: Copy {
    /// At most 16.
    const WIDTH: usize;

    fn load(bytes: &[u8], at: usize) -> Option<Self>;
    fn splat(byte: u8) -> Self;
    /// Flags the lanes that lie outside a range.
    fn outside(self, bias: Self, limit: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// How far past lane `from` the first flagged lane is. `from` is less than the width.
    fn first_flag(self, from: usize) -> Option<usize>;
}

/// The widest lanes that the target is sure to have.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub type Native = sse2::Sse2;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub type Native = Word;

/// Lanes in an integer. A flag is a lane's high bit.
#[derive(Clone, Copy)]
pub struct Word(usize);

const ONES: usize = usize::MAX / 0xFF;
const HIGH: usize = ONES << 7;

impl Lanes for Word {
    const WIDTH: usize = size_of::<usize>();

    #[inline]
    fn load(bytes: &[u8], at: usize) -> Option<Self> {
        Some(Self(usize::from_le_bytes(*bytes.get(at..)?.first_chunk()?)))
    }

    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self(ONES * byte as usize)
    }

    #[inline]
    fn outside(self, bias: Self, limit: Self) -> Self {
        let sum = ((self.0 & !HIGH) + (bias.0 & !HIGH)) ^ ((self.0 ^ bias.0) & HIGH);
        // With the sign bits flipped, `sum > limit` exactly when `sum + !limit` carries.
        let (left, right) = (sum ^ HIGH, !limit.0 ^ HIGH);
        let carry = (left & !HIGH) + (right & !HIGH);
        Self(((left & right) | ((left | right) & carry)) & HIGH)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline]
    fn first_flag(self, from: usize) -> Option<usize> {
        let flags = self.0.wrapping_shr(8 * from as u32);
        (flags != 0).then(|| flags.trailing_zeros() as usize / 8)
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::*;

    #[derive(Clone, Copy)]
    pub struct Sse2(__m128i);

    impl super::Lanes for Sse2 {
        const WIDTH: usize = 16;

        #[inline(always)]
        fn load(bytes: &[u8], at: usize) -> Option<Self> {
            let block = bytes.get(at..at.wrapping_add(16))?;
            // SAFETY: `block` has 16 bytes, the load may be unaligned, and the target has SSE2.
            Some(Self(unsafe { _mm_loadu_si128(block.as_ptr().cast()) }))
        }

        #[inline(always)]
        fn splat(byte: u8) -> Self {
            // SAFETY: this module is compiled only for targets with SSE2.
            Self(unsafe { _mm_set1_epi8(byte as i8) })
        }

        #[inline(always)]
        fn outside(self, bias: Self, limit: Self) -> Self {
            // SAFETY: this module is compiled only for targets with SSE2.
            Self(unsafe { _mm_cmpgt_epi8(_mm_add_epi8(self.0, bias.0), limit.0) })
        }

        #[inline(always)]
        fn and(self, other: Self) -> Self {
            // SAFETY: this module is compiled only for targets with SSE2.
            Self(unsafe { _mm_and_si128(self.0, other.0) })
        }

        #[inline(always)]
        fn first_flag(self, from: usize) -> Option<usize> {
            // SAFETY: this module is compiled only for targets with SSE2.
            let flags = (unsafe { _mm_movemask_epi8(self.0) } as u32).wrapping_shr(from as u32);
            if flags == 0 { None } else { Some(flags.trailing_zeros() as usize) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flags_exactly_the_bytes_outside<V: Lanes>() {
        let bytes: [u8; 272] = core::array::from_fn(|index| (index * 167) as u8);
        for first in (0..=255u8).step_by(3) {
            for last in (0..=255u8).step_by(5) {
                let [bias, limit] = range(first, last).map(V::splat);
                for at in 0..256 {
                    let from = at % V::WIDTH;
                    let expected = bytes[at + from..at + V::WIDTH]
                        .iter()
                        .position(|byte| byte.wrapping_sub(first) > last.wrapping_sub(first));
                    let flags = V::load(&bytes, at).unwrap().outside(bias, limit);
                    assert_eq!(flags.first_flag(from), expected, "{first}..={last} at {at}");
                }
            }
        }
    }

    #[test]
    fn words_flag_exactly_the_bytes_outside_a_range() {
        flags_exactly_the_bytes_outside::<Word>();
    }

    #[test]
    fn native_lanes_flag_exactly_the_bytes_outside_a_range() {
        flags_exactly_the_bytes_outside::<Native>();
    }
}
