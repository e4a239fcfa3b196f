//! Needles on x86-64: compares with SSE2 or AVX2, shuffles with SSSE3 or AVX2.

use super::needle::{Needle, PROBES, Test, Way};
use core::arch::x86_64::*;

macro_rules! has {
    ($feature:tt) => {{
        #[cfg(feature = "std")]
        let present = std::is_x86_feature_detected!($feature);
        #[cfg(not(feature = "std"))]
        let present = cfg!(target_feature = $feature);
        present
    }};
}

#[inline(always)]
pub fn find(needle: &Needle, way: Way, input: &[u8], from: usize) -> Option<usize> {
    if way == Way::Avx2 && input.len() >= needle.reach() + 32 && has!("avx2") {
        // SAFETY: the processor has AVX2.
        unsafe { find_avx2(needle, input, from) }
    } else {
        find_narrow(needle, way, input, from)
    }
}

/// Inlined, it would have its callers fill vectors that they rarely use.
#[inline(never)]
fn find_narrow(needle: &Needle, way: Way, input: &[u8], from: usize) -> Option<usize> {
    let candidates = input.len().saturating_sub(needle.reach());
    match needle.test {
        // SAFETY: this module is compiled only for targets with SSE2, which is all that masks use.
        Test::Masked(tests) if candidates >= 16 => unsafe { masked::<__m128i>(needle, tests, input, from) },
        // SAFETY: the processor has SSSE3.
        Test::Nibbles(table) if way != Way::Sse2 && candidates >= 16 && has!("ssse3") => unsafe {
            nibbles_ssse3(needle, table, input, from)
        },
        _ => needle.find_portably(input, from),
    }
}

#[target_feature(enable = "avx2")]
fn find_avx2(needle: &Needle, input: &[u8], from: usize) -> Option<usize> {
    // SAFETY: this function runs only with AVX2.
    unsafe {
        match needle.test {
            Test::Masked(tests) => masked::<__m256i>(needle, tests, input, from),
            Test::Nibbles(table) => nibbles::<__m256i>(needle, table, input, from),
        }
    }
}

#[target_feature(enable = "ssse3")]
fn nibbles_ssse3(needle: &Needle, table: &[u8; 32 * PROBES], input: &[u8], from: usize) -> Option<usize> {
    // SAFETY: this function runs only with SSSE3.
    unsafe { nibbles::<__m128i>(needle, table, input, from) }
}

/// Every method requires the instructions that it uses, and `load` that `WIDTH` bytes be readable.
trait Vector: Copy {
    const WIDTH: usize;
    unsafe fn load(from: *const u8) -> Self;
    /// The same 16 bytes in each half.
    unsafe fn table(bytes: &[u8; 16]) -> Self;
    unsafe fn splat(byte: u8) -> Self;
    unsafe fn and(self, other: Self) -> Self;
    unsafe fn or(self, other: Self) -> Self;
    unsafe fn equal(self, other: Self) -> Self;
    unsafe fn shift_by_nibble(self) -> Self;
    unsafe fn shuffle(self, indices: Self) -> Self;
    unsafe fn high_bits(self) -> u32;
}

macro_rules! vector {
    ($vector:ty, $width:literal: $(fn $name:ident($($parameters:tt)*) -> $result:ty = $body:expr;)*) => {
        impl Vector for $vector {
            const WIDTH: usize = $width;
            $(
                #[inline(always)]
                unsafe fn $name($($parameters)*) -> $result {
                    // SAFETY: the caller keeps the trait's contract, which is the intrinsic's.
                    unsafe { $body }
                }
            )*
        }
    };
}

vector! { __m128i, 16:
    fn load(from: *const u8) -> Self = _mm_loadu_si128(from.cast());
    fn table(bytes: &[u8; 16]) -> Self = Self::load(bytes.as_ptr());
    fn splat(byte: u8) -> Self = _mm_set1_epi8(byte as i8);
    fn and(self, other: Self) -> Self = _mm_and_si128(self, other);
    fn or(self, other: Self) -> Self = _mm_or_si128(self, other);
    fn equal(self, other: Self) -> Self = _mm_cmpeq_epi8(self, other);
    fn shift_by_nibble(self) -> Self = _mm_srli_epi16::<4>(self);
    fn shuffle(self, indices: Self) -> Self = _mm_shuffle_epi8(self, indices);
    fn high_bits(self) -> u32 = _mm_movemask_epi8(self) as u32;
}

vector! { __m256i, 32:
    fn load(from: *const u8) -> Self = _mm256_loadu_si256(from.cast());
    fn table(bytes: &[u8; 16]) -> Self = _mm256_broadcastsi128_si256(__m128i::table(bytes));
    fn splat(byte: u8) -> Self = _mm256_set1_epi8(byte as i8);
    fn and(self, other: Self) -> Self = _mm256_and_si256(self, other);
    fn or(self, other: Self) -> Self = _mm256_or_si256(self, other);
    fn equal(self, other: Self) -> Self = _mm256_cmpeq_epi8(self, other);
    fn shift_by_nibble(self) -> Self = _mm256_srli_epi16::<4>(self);
    fn shuffle(self, indices: Self) -> Self = _mm256_shuffle_epi8(self, indices);
    fn high_bits(self) -> u32 = _mm256_movemask_epi8(self) as u32;
}

/// A test on the probed bytes of `WIDTH` candidates, which sets the lanes of those that pass.
///
/// A trait and not a closure, because a closure would not inherit its caller's target features.
trait Kernel<V> {
    /// Requires the instructions of `V`.
    unsafe fn test(&self, probes: [V; PROBES]) -> V;
}

struct Masks<V>([[V; 2]; PROBES]);

impl<V: Vector> Kernel<V> for Masks<V> {
    #[inline(always)]
    unsafe fn test(&self, [a, b, c]: [V; PROBES]) -> V {
        let [one, two, three] = self.0;
        // SAFETY: the caller has the instructions.
        unsafe { a.or(one[0]).equal(one[1]).and(b.or(two[0]).equal(two[1])).and(c.or(three[0]).equal(three[1])) }
    }
}

/// The first two of the masks, which pass more and take fewer loads.
struct Pair<'m, V>(&'m Masks<V>);

impl<V: Vector> Kernel<V> for Pair<'_, V> {
    #[inline(always)]
    unsafe fn test(&self, [a, b, _]: [V; PROBES]) -> V {
        let [one, two, _] = self.0.0;
        // SAFETY: the caller has the instructions.
        unsafe { a.or(one[0]).equal(one[1]).and(b.or(two[0]).equal(two[1])) }
    }
}

struct Tables<V>([V; 2 * PROBES]);

impl<V: Vector> Kernel<V> for Tables<V> {
    #[inline(always)]
    unsafe fn test(&self, probes: [V; PROBES]) -> V {
        // SAFETY: the caller has the instructions.
        unsafe {
            let (nibble, zero, mut alternatives) = (V::splat(0x0F), V::splat(0), V::splat(0xFF));
            for (probe, bytes) in probes.into_iter().enumerate() {
                let low = self.0[2 * probe].shuffle(bytes.and(nibble));
                let high = self.0[2 * probe + 1].shuffle(bytes.shift_by_nibble().and(nibble));
                alternatives = alternatives.and(low).and(high);
            }
            alternatives.equal(zero).equal(zero)
        }
    }
}

/// Two probes pass over input until they fire, and then all three take this many bytes. So a pair
/// that fires often costs next to nothing.
const STRETCH: usize = 2048;

/// Requires the instructions of `V`, except for shuffles.
#[inline(always)]
unsafe fn masked<V: Vector>(needle: &Needle, tests: [[u8; 2]; PROBES], input: &[u8], mut from: usize) -> Option<usize> {
    let [[a, b], [c, d], [e, f]] = tests;
    // SAFETY: the caller has the instructions.
    unsafe {
        let masks = Masks([[V::splat(a), V::splat(b)], [V::splat(c), V::splat(d)], [V::splat(e), V::splat(f)]]);
        while let Some(stretch) = input.get(..from.saturating_add(STRETCH + needle.reach())) {
            if let Some(found) = scan(needle, &masks, stretch, from) {
                return Some(found);
            }
            from = scan(needle, &Pair(&masks), input, from + STRETCH)?;
        }
        scan(needle, &masks, input, from)
    }
}

/// Requires the instructions of `V`.
#[inline(always)]
unsafe fn nibbles<V: Vector>(needle: &Needle, table: &[u8; 32 * PROBES], input: &[u8], from: usize) -> Option<usize> {
    // SAFETY: the caller has the instructions.
    unsafe {
        let mut tables = Tables([V::splat(0); 2 * PROBES]);
        for (vector, bytes) in tables.0.iter_mut().zip(table.as_chunks().0) {
            *vector = V::table(bytes);
        }
        scan(needle, &tables, input, from)
    }
}

/// Requires the instructions of `V`, and that `at + reach + WIDTH` not exceed the input's length.
#[inline(always)]
unsafe fn block<V: Vector>(needle: &Needle, kernel: &impl Kernel<V>, input: &[u8], at: usize) -> V {
    let [a, b, c] = needle.distances;
    // SAFETY: no distance exceeds the reach, so by the caller's promise each load is in bounds.
    unsafe {
        let start = input.as_ptr().add(at);
        kernel.test([V::load(start.add(a as usize)), V::load(start.add(b as usize)), V::load(start.add(c as usize))])
    }
}

/// Requires the instructions of `V`.
#[inline(always)]
unsafe fn scan<V: Vector>(needle: &Needle, kernel: &impl Kernel<V>, input: &[u8], mut at: usize) -> Option<usize> {
    let last = input.len().checked_sub(needle.reach() + V::WIDTH)?;
    // SAFETY: the caller has the instructions, and no block starts after `last`.
    unsafe {
        while at < last.saturating_sub(V::WIDTH) {
            let one = block(needle, kernel, input, at);
            let two = block(needle, kernel, input, at + V::WIDTH);
            if one.or(two).high_bits() != 0 {
                let found = one.high_bits() as u64 | (two.high_bits() as u64) << V::WIDTH;
                return Some(at + found.trailing_zeros() as usize);
            }
            at += 2 * V::WIDTH;
        }
        while at < last + V::WIDTH {
            let start = at.min(last);
            let found = block(needle, kernel, input, start).high_bits() >> (at - start);
            if found != 0 {
                return Some(at + found.trailing_zeros() as usize);
            }
            at = start + V::WIDTH;
        }
    }
    None
}
