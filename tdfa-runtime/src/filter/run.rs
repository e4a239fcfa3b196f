//! Finds a run of bytes of one class, as `[0-9a-f]{8,}` and `\w+` have.
//!
//! A vector look-up turns up to 64 bytes into a bit for each, which is set if the byte is of the class. ANDing those
//! bits with themselves, shifted, leaves the offsets at which enough follow one another. For a run of three:
//!
//! ```text
//! input            a 1 x b 2 3 4 x
//! bits             1 1 0 1 1 1 1 0
//! three in a row   0 0 0 1 1 0 0 0
//! ```

use super::needle::Find;
use crate::lanes::{Job, Shuffles, Width, dispatch};
use tdfa_format::{
    filter::{ClassRun, MAX_SHORTEST, length},
    lanes::look_up,
};

/// The start of the first run, and its end. Without one, the start is `usize::MAX`. A pair is
/// returned in registers, which an `Option` of it would not be.
pub type Span = (usize, usize);
pub const NO_SPAN: Span = (usize::MAX, 0);
/// In place of the end of a run, which is never empty: a neighbor puts a word boundary in doubt.
pub const IN_DOUBT: usize = 0;

/// Of the `N` bytes from `at` on, which is no further than the end, those of the class and those
/// that are not ASCII.
#[inline(always)]
fn bits<V: Shuffles, const N: usize>([low, high]: [V; 2], input: &[u8], at: usize) -> (u64, u64) {
    let (rest, mut lane) = (input.get(at..).unwrap_or_default(), 0);
    let (mut outside, mut wide) = (0, 0);
    if let Some(window) = rest.first_chunk::<N>() {
        while let Some(bytes) = V::load(window, lane) {
            outside |= (bytes.look_up(low, high).equal(V::splat(0)).bits() as u64) << lane;
            wide |= (bytes.bits() as u64) << lane;
            lane += V::WIDTH;
        }
        return (outside ^ u64::MAX >> (64 - N), wide);
    }
    while lane < rest.len() {
        // The last load overlaps the one before, if the input is long enough for that.
        let start = (at + lane).min(input.len().wrapping_sub(V::WIDTH));
        let (bytes, early) = match V::load(input, start) {
            Some(bytes) => (bytes, at + lane - start),
            None => (V::padded(rest, lane), 0),
        };
        outside |= (bytes.look_up(low, high).equal(V::splat(0)).bits() as u64) >> early << lane;
        wide |= (bytes.bits() as u64) >> early << lane;
        lane += V::WIDTH;
    }
    (!outside & !(u64::MAX << rest.len()), wide)
}

impl Find for ClassRun {
    /// To seek the end of the run as well could make a search quadratic.
    #[inline(always)]
    fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        Some(span(&Self { longest: 0, ..*self }, input, from).0).filter(|&start| start != NO_SPAN.0)
    }

    #[inline(always)]
    fn reach(&self) -> usize {
        (self.shortest as usize).clamp(1, MAX_SHORTEST)
    }
}

/// The first run at or after `from`.
#[inline(never)]
pub fn span(run: &ClassRun, input: &[u8], from: usize) -> Span {
    dispatch(run, Width::to_fill(input.len()), input, from)
}

/// Those of `bits` at which `shortest` of them in a row start.
#[inline(always)]
fn starts(mut bits: u64, shortest: usize) -> u64 {
    let mut length = 1;
    while 2 * length < shortest {
        bits &= bits >> length;
        length *= 2;
    }
    bits & bits >> (shortest - length)
}

/// How many bytes from the one at `offset` on belong to a run.
#[inline(always)]
fn members(run: &ClassRun, (inside, wide): (u64, u64), offset: u32) -> usize {
    ((inside & !(wide & (run.ascii as u64).wrapping_neg())) >> offset).trailing_ones() as usize
}

impl Job for &ClassRun {
    type Output = Span;

    #[inline(never)]
    fn singly(self, input: &[u8], from: usize) -> Span {
        let (mut start, mut at) = (from, from);
        while at - start < self.reach() {
            let Some(&byte) = input.get(at) else { return NO_SPAN };
            at += 1;
            start = if look_up(&self.class, byte) == 0 { at } else { start };
        }
        let inside = |&&byte: &&u8| look_up(&self.class, byte) != 0 && (byte < 0x80 || !self.ascii);
        (
            start,
            start + input.get(start..).unwrap_or_default().iter().take(length(self.longest)).take_while(inside).count(),
        )
    }

    #[inline(always)]
    fn shuffling<V: Shuffles>(self, input: &[u8], mut at: usize) -> Span {
        if at >= input.len() {
            return NO_SPAN;
        }
        let tables = [V::table(&self.class[0]), V::table(&self.class[1])];
        // Words are short and close together, and one small window shows both ends of the next.
        let (mut window, mut seen) = (bits::<V, 32>(tables, input, at), at + 32);
        let offset = loop {
            match starts(window.0, self.reach()) {
                0 if seen >= input.len() => return NO_SPAN,
                0 => at = seen + 1 - self.reach(),
                starts => break starts.trailing_zeros(),
            }
            (window, seen) = (bits::<V, 64>(tables, input, at), at + 64);
        };
        let start = at + offset as usize;
        let mut end = start + members(self, window, offset);
        while end == seen && end - start < length(self.longest) {
            seen += 64;
            end += members(self, bits::<V, 64>(tables, input, end), 0);
        }
        (start, start + length(self.longest).min(end - start))
    }
}
