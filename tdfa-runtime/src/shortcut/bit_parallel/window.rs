//! Some bytes of the input in vectors, and masks with a bit for each.
//!
//! No load may pass either end of the input, so the second half of a window is loaded from wherever the
//! input ends and overlaps the first, and both may start before the head has ended. No state is ever at
//! those early bytes.

use crate::{lanes::Lanes, machine::barrier::opaque};

/// Two halves of `P` vectors each.
pub struct Window<V, const P: usize> {
    pub halves: [[V; P]; 2],
    /// How far the second half lies after the first.
    shift: usize,
    /// The offset of bit 0. It wraps if the input is shorter than a half.
    pub base: usize,
    /// The bit of the first byte after the head, and that after the last of the input, if it has one.
    pub start: u64,
    pub end: u64,
    /// The bits that stand for bytes.
    pub all: u64,
}

/// The bytes that end at `end`, of which there are enough.
#[inline(always)]
fn half<V: Lanes, const P: usize>(input: &[u8], end: usize) -> [V; P] {
    let mut vectors = [V::splat(0); P];
    if let Some(bytes) = input.get(end.wrapping_sub(P * V::WIDTH)..end) {
        for (index, vector) in vectors.iter_mut().enumerate() {
            if let Some(loaded) = V::load(bytes, index * V::WIDTH) {
                *vector = loaded;
            }
        }
    }
    vectors
}

/// All of an input that is shorter than a half, in the last lanes.
#[inline(always)]
fn short<V: Lanes, const P: usize>(input: &[u8]) -> [V; P] {
    let mut vectors = [V::splat(0); P];
    for (index, vector) in vectors.iter_mut().rev().enumerate() {
        *vector = V::tail(input.get(..input.len().saturating_sub(index * V::WIDTH)).unwrap_or_default());
    }
    vectors
}

impl<V: Lanes, const P: usize> Window<V, P> {
    /// The bytes from `at` on: with `SINGLE` one half, else up to two less one. Unless the window is `open`,
    /// the input has no more.
    #[inline(always)]
    pub fn new<const SINGLE: bool>(input: &[u8], at: usize, open: bool) -> Self {
        let (length, size) = (input.len(), P * V::WIDTH);
        let last = if open { length.min(at + if SINGLE { size } else { 2 * size - 1 }) } else { length };
        let middle = if SINGLE { last } else { last.min(at + size) };
        let halves = if length >= size { [half(input, middle), half(input, last)] } else { [short(input); 2] };
        let (base, shift) = (opaque(middle.wrapping_sub(size)), (last - middle) % size);
        let after = 1u64.wrapping_shl((size + shift) as u32);
        let end = if last == length { after } else { 0 };
        Self {
            halves,
            shift,
            base,
            start: 1u64.wrapping_shl(at.wrapping_sub(middle).wrapping_add(size) as u32),
            end,
            all: after.wrapping_sub(1),
        }
    }

    /// The bits of the lanes that are flagged.
    #[inline(always)]
    pub fn mask(&self, flags: &[[V; P]; 2]) -> u64 {
        bits(&flags[0]) | bits(&flags[1]).wrapping_shl(self.shift as u32)
    }
}

#[inline(always)]
fn bits<V: Lanes>(flags: &[V]) -> u64 {
    let mut bits = 0;
    for (index, vector) in flags.iter().enumerate() {
        bits |= u64::from(vector.bits()) << (index * V::WIDTH);
    }
    bits
}
