//! The vectors of aarch64. This module is compiled only for little-endian targets with NEON.

use super::{Job, Lanes, Ranges, Shuffles, Width, compare, tail::{short_tail, slide}, word::Word};
use core::arch::aarch64::*;

/// Runs `job` in the best way that is no wider than `most`.
#[inline(always)]
pub fn dispatch<J: Job>(job: J, most: Width, input: &[u8], from: usize) -> J::Output {
    match most {
        Width::Wide | Width::Narrow => shuffle(job, input, from),
        Width::Compares => compare::<Neon, J>(job, input, from),
        Width::Word => compare::<Word, J>(job, input, from),
        Width::Byte => job.singly(input, from),
    }
}

#[inline(never)]
fn shuffle<J: Job>(job: J, input: &[u8], from: usize) -> J::Output {
    job.shuffling::<Neon>(input, from)
}

#[derive(Clone, Copy)]
pub struct Neon(uint8x16_t);

impl Neon {
    // NEON has no instruction that takes a bit from each lane, but a narrowing shift takes four.
    intrinsics! {
        fn nibbles(self) -> u64 = vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(self.0))));
    }
}

impl super::sealed::Sealed for Neon {}

impl Lanes for Neon {
    const WIDTH: usize = 16;
    shuffles!();

    intrinsics! {
        read(from) = Self(vld1q_u8(from));
        fn store(self, bytes: &mut [u8; 32]) -> () = vst1q_u8(bytes.as_mut_ptr(), self.0);
        fn splat(byte: u8) -> Self = Self(vdupq_n_u8(byte));
        fn or(self, other: Self) -> Self = Self(vorrq_u8(self.0, other.0));
        fn and(self, other: Self) -> Self = Self(vandq_u8(self.0, other.0));
        fn equal(self, other: Self) -> Self = Self(vceqq_u8(self.0, other.0));
        fn tail(bytes: &[u8]) -> Self = match bytes.last_chunk::<16>() {
            Some(last) => Self::table(last),
            None => {
                let [low, high] = short_tail(bytes);
                Self(vcombine_u8(vcreate_u8(low), vcreate_u8(high)))
            }
        };
        fn inside(self, bias: Self, limit: Self) -> Self =
            Self(vcltq_s8(vreinterpretq_s8_u8(vaddq_u8(self.0, bias.0)), vreinterpretq_s8_u8(limit.0)));
        fn following(self) -> Self = Self(vextq_u8::<1>(self.0, vdupq_n_u8(0)));
        fn bits(self) -> u32 = {
            let weights = Self::table(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
            let weighted = vandq_u8(vcltzq_s8(vreinterpretq_s8_u8(self.0)), weights.0);
            // With the halves interleaved, one sum of 16-bit lanes gathers both.
            vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(weighted, vextq_u8::<8>(weighted, weighted)))) as u32
        };
    }

    #[inline(always)]
    fn any(self) -> bool {
        self.nibbles() != 0
    }

    #[inline(always)]
    fn until(self, from: usize) -> usize {
        (!self.nibbles()).wrapping_shr(4 * from as u32).trailing_ones() as usize / 4
    }
}

impl Ranges for Neon {
    #[inline(always)]
    fn all(self) -> bool {
        self.nibbles() == u64::MAX
    }

    #[inline(always)]
    fn leading(self, from: usize) -> usize {
        self.nibbles().wrapping_shr(4 * from as u32).trailing_ones() as usize / 4
    }

    #[inline(always)]
    fn trailing(self) -> usize {
        self.nibbles().leading_ones() as usize / 4
    }
}

impl Shuffles for Neon {
    intrinsics! {
        fn table(entries: &[u8; 16]) -> Self = Self(vld1q_u8(entries.as_ptr()));
        fn look_up(self, low: Self, high: Self) -> Self =
            Self(vandq_u8(vqtbl1q_u8(low.0, self.and(Self::splat(0x0F)).0), vqtbl1q_u8(high.0, vshrq_n_u8::<4>(self.0))));
        fn padded(bytes: &[u8], at: usize) -> Self = match Self::load(bytes, at) {
            Some(block) => block,
            None => Self(vqtbl1q_u8(Self::tail(bytes).0, Self::table(slide(bytes, at)).0)),
        };
    }
}
