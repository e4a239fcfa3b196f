//! The vectors of x86-64.
//!
//! This module is compiled only for targets with SSE2. `Ssse3` and `Avx2` are private to it, and are used only after
//! [`dispatch`] or [`widest`] has seen that the processor has their instructions.

use super::{Job, Lanes, Ranges, Shuffles, WideJob, Width, compare, tail::{short_tail, slide}, word::Word};
use core::arch::x86_64::*;

/// Bit 1 is set if the processor has SSSE3, and bit 2 if it has AVX2 with BMI. Bit 0 is set once they have been
/// detected.
///
/// The standard library caches the answer too, but its check for the first use costs every call a stack frame.
#[cfg(feature = "std")]
static FEATURES: core::sync::atomic::AtomicU8 = core::sync::atomic::AtomicU8::new(0);

/// Without `std`, the features that the target guarantees, in the same bits.
#[cfg(not(feature = "std"))]
const FEATURES: u8 = features(
    cfg!(target_feature = "ssse3"),
    cfg!(all(target_feature = "avx2", target_feature = "bmi1", target_feature = "bmi2", target_feature = "lzcnt")),
);

#[cfg(feature = "std")]
#[cold]
#[inline(never)]
fn ask() -> u8 {
    use std::is_x86_feature_detected as has;
    let features = features(has!("ssse3"), has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt"));
    FEATURES.store(features, core::sync::atomic::Ordering::Relaxed);
    features
}

#[cfg(feature = "std")]
#[cold]
#[inline(never)]
fn detect<J: Job>(job: J, most: Width, input: &[u8], from: usize) -> J::Output {
    choose(job, (most, ask()), input, from)
}

const fn features(ssse3: bool, avx2: bool) -> u8 {
    1 | (ssse3 as u8) << 1 | (avx2 as u8) << 2
}

/// Runs `job` in the best way that the processor has and that is no wider than `most`.
#[inline(always)]
pub fn dispatch<J: Job>(job: J, most: Width, input: &[u8], from: usize) -> J::Output {
    cfg_select! {
        feature = "std" => match FEATURES.load(core::sync::atomic::Ordering::Relaxed) {
            0 => detect(job, most, input, from),
            features => choose(job, (most, features), input, from),
        },
        _ => choose(job, (most, FEATURES), input, from),
    }
}

/// Runs `job`, or gives it back if the processor lacks the vectors that it is compiled for. Those are AVX2 with `std`
/// or with the target features, and otherwise SSE2.
#[inline(always)]
pub fn widest<J: WideJob>(job: J, input: &[u8]) -> Result<J::Output, J> {
    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
    #[inline(never)]
    fn with_avx2<J: WideJob>(job: J, input: &[u8]) -> J::Output {
        job.run::<Avx2>(input)
    }

    cfg_select! {
        feature = "std" => {
            let features = FEATURES.load(core::sync::atomic::Ordering::Relaxed);
            let wide = features & 4 != 0 || (features == 0 && ask() & 4 != 0);
        }
        _ => {
            let wide = FEATURES & 4 != 0;
            if const { FEATURES & 4 == 0 } {
                return Ok(job.run::<Sse2>(input));
            }
        }
    }
    // SAFETY: the processor has AVX2 and BMI.
    if wide { Ok(unsafe { with_avx2(job, input) }) } else { Err(job) }
}

#[inline(always)]
fn choose<J: Job>(job: J, (most, features): (Width, u8), input: &[u8], from: usize) -> J::Output {
    match most {
        // SAFETY: the processor has AVX2.
        Width::Wide if features & 4 != 0 => unsafe { with_avx2(job, input, from) },
        // SAFETY: the processor has SSSE3.
        Width::Wide | Width::Narrow if features & 2 != 0 => unsafe { with_ssse3(job, input, from) },
        Width::Wide | Width::Narrow | Width::Compares => compare::<Sse2, J>(job, input, from),
        Width::Word => compare::<Word, J>(job, input, from),
        Width::Byte => job.singly(input, from),
    }
}

#[target_feature(enable = "avx2")]
#[inline(never)]
fn with_avx2<J: Job>(job: J, input: &[u8], from: usize) -> J::Output {
    job.shuffling::<Avx2>(input, from)
}

#[target_feature(enable = "ssse3")]
#[inline(never)]
fn with_ssse3<J: Job>(job: J, input: &[u8], from: usize) -> J::Output {
    job.shuffling::<Ssse3>(input, from)
}

#[derive(Clone, Copy)]
pub struct Sse2(__m128i);

#[derive(Clone, Copy)]
struct Ssse3(__m128i);

#[derive(Clone, Copy)]
struct Avx2(__m256i);

macro_rules! sixteen_lanes {
    ($($vector:ty { $($own:tt)* })*) => {$(
        impl super::sealed::Sealed for $vector {}

        impl Lanes for $vector {
            const WIDTH: usize = 16;
            $($own)*

            intrinsics! {
                read(from) = Self(_mm_loadu_si128(from.cast()));
                fn store(self, bytes: &mut [u8; 32]) -> () = _mm_storeu_si128(bytes.as_mut_ptr().cast(), self.0);
                fn splat(byte: u8) -> Self = Self(_mm_set1_epi8(byte as i8));
                fn or(self, other: Self) -> Self = Self(_mm_or_si128(self.0, other.0));
                fn and(self, other: Self) -> Self = Self(_mm_and_si128(self.0, other.0));
                fn equal(self, other: Self) -> Self = Self(_mm_cmpeq_epi8(self.0, other.0));
                fn tail(bytes: &[u8]) -> Self = match bytes.last_chunk::<16>() {
                    Some(last) => Self(_mm_loadu_si128(last.as_ptr().cast())),
                    None => {
                        let [low, high] = short_tail(bytes);
                        Self(_mm_set_epi64x(high as i64, low as i64))
                    }
                };
                fn inside(self, bias: Self, limit: Self) -> Self = Self(_mm_cmpgt_epi8(limit.0, _mm_add_epi8(self.0, bias.0)));
                fn any(self) -> bool = _mm_movemask_epi8(self.0) != 0;
                fn bits(self) -> u32 = _mm_movemask_epi8(self.0) as u32;
            }
        }
    )*};
}
sixteen_lanes! {
    Sse2 {
        const IS_SPARE: bool = cfg!(feature = "std");
    }
    Ssse3 {
        const IS_SPARE: bool = cfg!(feature = "std");
        shuffles!();
        intrinsics!(fn following(self) -> Self = Self(_mm_srli_si128::<1>(self.0)););
    }
}

impl Ranges for Sse2 {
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

impl Shuffles for Ssse3 {
    intrinsics! {
        fn table(entries: &[u8; 16]) -> Self = Self(_mm_loadu_si128(entries.as_ptr().cast()));
        fn look_up(self, low: Self, high: Self) -> Self = {
            let (nibble, shifted) = (Self::splat(0x0F), Self(_mm_srli_epi16::<4>(self.0)));
            Self(_mm_shuffle_epi8(low.0, self.and(nibble).0)).and(Self(_mm_shuffle_epi8(high.0, shifted.and(nibble).0)))
        };
        fn padded(bytes: &[u8], at: usize) -> Self = match Self::load(bytes, at) {
            Some(block) => block,
            None => Self(_mm_shuffle_epi8(Sse2::tail(bytes).0, Self::table(slide(bytes, at)).0)),
        };
    }
}

impl super::sealed::Sealed for Avx2 {}

impl Lanes for Avx2 {
    const WIDTH: usize = 32;
    shuffles!();

    intrinsics! {
        read(from) = Self(_mm256_loadu_si256(from.cast()));
        fn store(self, bytes: &mut [u8; 32]) -> () = _mm256_storeu_si256(bytes.as_mut_ptr().cast(), self.0);
        fn splat(byte: u8) -> Self = Self(_mm256_set1_epi8(byte as i8));
        fn or(self, other: Self) -> Self = Self(_mm256_or_si256(self.0, other.0));
        fn and(self, other: Self) -> Self = Self(_mm256_and_si256(self.0, other.0));
        fn equal(self, other: Self) -> Self = Self(_mm256_cmpeq_epi8(self.0, other.0));
        fn inside(self, bias: Self, limit: Self) -> Self = Self(_mm256_cmpgt_epi8(limit.0, _mm256_add_epi8(self.0, bias.0)));
        fn tail(bytes: &[u8]) -> Self = match (bytes.last_chunk::<32>(), bytes.first_chunk()) {
            (Some(last), _) => Self::read(last.as_ptr()),
            // Four 64-bit loads, each clamped to the start of `bytes` and then shifted into place, so that the lengths
            // from 8 to 31 need no branch.
            (None, Some::<&[u8; 8]>(_)) => {
                let word = |back: usize| bytes.as_ptr().add(bytes.len().saturating_sub(back)).cast::<i64>().read_unaligned();
                let words = _mm256_set_epi64x(word(8), word(16), word(24), word(32));
                let shifts = _mm256_subs_epu16(_mm256_set_epi64x(64, 128, 192, 256), _mm256_set1_epi64x(8 * bytes.len() as i64));
                Self(_mm256_sllv_epi64(words, shifts))
            }
            (None, None) => Self(_mm256_set_m128i(Sse2::tail(bytes).0, _mm_setzero_si128())),
        };
        fn any(self) -> bool = _mm256_movemask_epi8(self.0) != 0;
        fn bits(self) -> u32 = _mm256_movemask_epi8(self.0) as u32;
        fn following(self) -> Self = Self(_mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x81>(self.0, self.0), self.0));
    }
}

// AVX2 includes SSSE3.
impl Shuffles for Avx2 {
    intrinsics! {
        fn table(entries: &[u8; 16]) -> Self = Self(_mm256_broadcastsi128_si256(Ssse3::table(entries).0));
        fn look_up(self, low: Self, high: Self) -> Self = {
            let (nibble, shifted) = (Self::splat(0x0F), Self(_mm256_srli_epi16::<4>(self.0)));
            let low = Self(_mm256_shuffle_epi8(low.0, self.and(nibble).0));
            low.and(Self(_mm256_shuffle_epi8(high.0, shifted.and(nibble).0)))
        };
        fn padded(bytes: &[u8], at: usize) -> Self =
            Self(_mm256_set_m128i(Ssse3::padded(bytes, at.saturating_add(16)).0, Ssse3::padded(bytes, at).0));
    }
}
