//! A window of the input, loaded into vectors, and the masks that have a bit for each of its bytes.
//!
//! No load may pass either end of the input, so the second half of a window ends where the input does, and overlaps the
//! first. With halves of 16 bytes, an input of 20 is loaded as 0..16 and 4..20, and the mask of the second half is
//! shifted by 4 before the two are merged.
//!
//! A half may also start inside the head, the fixed sequence that is checked separately. That is harmless, since no
//! state's bit is ever at those bytes.

use crate::{lanes::Lanes, machine::barrier::opaque};

/// Two halves of `P` vectors each.
pub struct Window<V, const P: usize> {
    pub halves: [[V; P]; 2],
    /// How far the second half lies after the first.
    shift: usize,
    /// The offset of bit 0. It wraps if the input is shorter than a half.
    pub base: usize,
    /// The bit of the first byte after the head, and the bit just past the end of the input. The latter is zero if the
    /// input goes on beyond the window.
    pub start: u64,
    pub end: u64,
    /// The bits that stand for bytes.
    pub all: u64,
}

/// The `P` vectors that end at the offset `end`. The input must have that many bytes before it.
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
    /// Loads the bytes from `at` on: up to one half with `SINGLE`, and otherwise up to two halves less one byte, which
    /// leaves a bit for the end of the input. Unless the window is `open`, the input must end within these bytes.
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
