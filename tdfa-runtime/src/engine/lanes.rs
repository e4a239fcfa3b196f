//! Range tests on several bytes at once: SSE2 on x86-64, a machine word elsewhere.
//!
//! A range is a *bias* and a *limit*: a byte lies inside it when `byte + bias`, wrapped and read as
//! signed, is less than the limit. Ranges may wrap past 255, so `[^;]` is one range. One can be
//! empty, but it takes two to hold all 256 bytes.

/// The range that holds nothing.
pub const EMPTY: [u8; 2] = [0, 0x80];

/// The bias and limit of the bytes from `first` up to `last`, wrapping if `last < first`.
#[inline(always)]
pub const fn range(first: u8, last: u8) -> [u8; 2] {
    [0x80u8.wrapping_sub(first), last.wrapping_sub(first).wrapping_add(0x81)]
}

pub trait Lanes: Copy {
    /// At most 16.
    const WIDTH: usize;

    fn load(bytes: &[u8], at: usize) -> Option<Self>;
    /// The last bytes, in the last lanes. There may be fewer bytes than lanes.
    fn tail(bytes: &[u8]) -> Self;
    fn splat(byte: u8) -> Self;
    /// Flags the lanes that lie inside a range.
    fn inside(self, bias: Self, limit: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn all(self) -> bool;
    /// How many lanes in a row are flagged, from the lane `from` on, which is less than the width.
    fn leading(self, from: usize) -> usize;
    /// How many of the last lanes are flagged.
    fn trailing(self) -> usize;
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

    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn load(bytes: &[u8], at: usize) -> Option<Self> {
        Some(Self(usize::from_le_bytes(*bytes.get(at..)?.first_chunk()?)))
    }

    #[inline]
    fn tail(bytes: &[u8]) -> Self {
        let last = bytes.iter().skip(bytes.len().saturating_sub(Self::WIDTH));
        Self(last.fold(0, |word, &byte| word >> 8 | (byte as usize) << (usize::BITS - 8)))
    }

    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self(ONES * byte as usize)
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
    fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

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

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::*;

    #[derive(Clone, Copy)]
    pub struct Sse2(__m128i);

    impl Sse2 {
        #[inline(always)]
        fn bits(self) -> u32 {
            // SAFETY: this module is compiled only for targets with SSE2.
            unsafe { _mm_movemask_epi8(self.0) as u32 }
        }
    }

    /// Fewer than 16 bytes at the top of two words, by loads that may overlap.
    #[inline(always)]
    fn short_tail(bytes: &[u8]) -> [u64; 2] {
        let missing = 8 * (16 - bytes.len() % 16) as u32;
        if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            return [u64::from_le_bytes(*first).wrapping_shl(missing), u64::from_le_bytes(*last)];
        }
        if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            let (first, last) = (u32::from_le_bytes(*first) as u64, u32::from_le_bytes(*last) as u64);
            return [0, first.wrapping_shl(missing) | last << 32];
        }
        match *bytes {
            [.., a, b, c] => [0, u64::from_le_bytes([0, 0, 0, 0, 0, a, b, c])],
            [a, b] => [0, u64::from_le_bytes([0, 0, 0, 0, 0, 0, a, b])],
            [a] => [0, (a as u64) << 56],
            [] => [0, 0],
        }
    }

    impl super::Lanes for Sse2 {
        const WIDTH: usize = 16;

        #[inline(always)]
        fn load(bytes: &[u8], at: usize) -> Option<Self> {
            if at >= bytes.len() || at + 16 > bytes.len() {
                return None;
            }
            // SAFETY: the 16 bytes are in bounds, the load may be unaligned, and the target has SSE2.
            Some(Self(unsafe { _mm_loadu_si128(bytes.as_ptr().add(at).cast()) }))
        }

        #[inline(always)]
        fn tail(bytes: &[u8]) -> Self {
            if let Some(last) = bytes.last_chunk::<16>().and_then(|last| Self::load(last, 0)) {
                return last;
            }
            let [low, high] = short_tail(bytes);
            // SAFETY: this module is compiled only for targets with SSE2.
            Self(unsafe { _mm_set_epi64x(high as i64, low as i64) })
        }

        #[inline(always)]
        fn splat(byte: u8) -> Self {
            // SAFETY: this module is compiled only for targets with SSE2.
            Self(unsafe { _mm_set1_epi8(byte as i8) })
        }

        #[inline(always)]
        fn inside(self, bias: Self, limit: Self) -> Self {
            // SAFETY: this module is compiled only for targets with SSE2.
            Self(unsafe { _mm_cmpgt_epi8(limit.0, _mm_add_epi8(self.0, bias.0)) })
        }

        #[inline(always)]
        fn or(self, other: Self) -> Self {
            // SAFETY: this module is compiled only for targets with SSE2.
            Self(unsafe { _mm_or_si128(self.0, other.0) })
        }

        #[inline(always)]
        fn all(self) -> bool {
            self.bits() == 0xFFFF
        }

        #[inline(always)]
        fn leading(self, from: usize) -> usize {
            (self.bits().wrapping_shr(from as u32) + 1).trailing_zeros() as usize
        }

        #[inline(always)]
        fn trailing(self) -> usize {
            (self.bits() << 16).leading_ones() as usize
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn flags_exactly_the_bytes_inside<V: Lanes>() {
        let bytes: [u8; 272] = core::array::from_fn(|index| (index * 167) as u8);
        for (first, count) in
            (0..=255u8).step_by(3).flat_map(|first| (0..=255u8).step_by(5).map(move |count| (first, count)))
        {
            let [bias, limit] =
                if count == 0 { EMPTY } else { range(first, first.wrapping_add(count - 1)) }.map(V::splat);
            for at in 0..256 {
                let (from, flags) = (at % V::WIDTH, V::load(&bytes, at).unwrap().inside(bias, limit));
                let lanes = &bytes[at + from..at + V::WIDTH];
                let expected = lanes.iter().take_while(|byte| byte.wrapping_sub(first) < count).count();
                assert_eq!(flags.leading(from), expected, "{count} from {first}, at {at}");
                assert_eq!(
                    V::tail(lanes).inside(bias, limit).leading(from),
                    expected,
                    "tail, {count} from {first}, at {at}"
                );
                let last = bytes[at..at + V::WIDTH].iter().rev().take_while(|byte| byte.wrapping_sub(first) < count);
                assert_eq!(flags.trailing(), last.count(), "the last lanes, {count} from {first}, at {at}");
                assert_eq!(flags.all(), flags.leading(0) == V::WIDTH);
            }
        }
    }

    #[test]
    fn words_flag_exactly_the_bytes_inside_a_range() {
        flags_exactly_the_bytes_inside::<Word>();
    }

    #[test]
    fn native_lanes_flag_exactly_the_bytes_inside_a_range() {
        flags_exactly_the_bytes_inside::<Native>();
    }
}
