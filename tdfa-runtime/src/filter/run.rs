//! Finding a run of bytes of one class, by a bit for each byte.

use super::teddy::look_up;
use crate::lanes::{Job, Nibbles, Shuffles, Width, dispatch};
pub use tdfa_format::filter::MAX_SHORTEST;

#[derive(Clone, Copy, Debug)]
pub struct Run<'t> {
    /// A byte is of the class if it is in any of the eight sets.
    pub class: &'t Nibbles,
    /// From 1 up to [`MAX_SHORTEST`].
    pub shortest: u8,
    /// The end of the run is sought no further from its start than this.
    pub longest: usize,
    /// Whether the end is at the first byte that is not ASCII, though the class has it.
    pub ascii: bool,
}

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
        // The last load starts early, if the input is long enough for that.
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

impl Run<'_> {
    /// The start of the first at or after `from`. To seek its end as well could make a search quadratic.
    #[inline(always)]
    pub fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        Some(Self { longest: 0, ..*self }.span(input, from).0).filter(|&start| start != NO_SPAN.0)
    }

    #[inline(never)]
    pub fn span(&self, input: &[u8], from: usize) -> Span {
        dispatch(self, Width::to_fill(input.len()), input, from)
    }

    #[inline(always)]
    fn shortest(&self) -> usize {
        (self.shortest as usize).clamp(1, MAX_SHORTEST)
    }

    /// The bits at which the shortest run of bits starts.
    #[inline(always)]
    fn starts(&self, mut bits: u64) -> u64 {
        let (mut length, shortest) = (1, self.shortest());
        while 2 * length < shortest {
            bits &= bits >> length;
            length *= 2;
        }
        bits & bits >> (shortest - length)
    }

    /// How many bytes from the one at `offset` on belong to a run.
    #[inline(always)]
    fn length(&self, (inside, wide): (u64, u64), offset: u32) -> usize {
        ((inside & !(wide & (self.ascii as u64).wrapping_neg())) >> offset).trailing_ones() as usize
    }
}

impl Job for &Run<'_> {
    type Output = Span;

    #[inline(never)]
    fn singly(self, input: &[u8], from: usize) -> Span {
        let (mut start, mut at) = (from, from);
        while at - start < self.shortest() {
            let Some(&byte) = input.get(at) else { return NO_SPAN };
            at += 1;
            start = if look_up(self.class, byte) == 0 { at } else { start };
        }
        let inside = |&&byte: &&u8| look_up(self.class, byte) != 0 && (byte < 0x80 || !self.ascii);
        (start, start + input.get(start..).unwrap_or_default().iter().take(self.longest).take_while(inside).count())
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
            match self.starts(window.0) {
                0 if seen >= input.len() => return NO_SPAN,
                0 => at = seen + 1 - self.shortest(),
                starts => break starts.trailing_zeros(),
            }
            (window, seen) = (bits::<V, 64>(tables, input, at), at + 64);
        };
        let start = at + offset as usize;
        let mut end = start + self.length(window, offset);
        while end == seen && end - start < self.longest {
            seen += 64;
            end += self.length(bits::<V, 64>(tables, input, end), 0);
        }
        (start, start + self.longest.min(end - start))
    }
}
