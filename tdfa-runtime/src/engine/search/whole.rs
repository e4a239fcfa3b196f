//! Telling whether a needle that is the whole pattern is the match, so that no engine need run.
//!
//! A literal always is. So is a run, unless the pattern has word boundaries and a neighbor puts them in
//! *doubt*. In text, vectors see only runs of ASCII, and the others are read a character at a time.

use super::run::{NO_SPAN, Run, Span};
use crate::engine::{alphabet::Alphabet, utf8};

/// The bits of [`Wide::classes`].
pub const MEMBER: u8 = 1;
pub const DOUBTFUL: u8 = 2;
/// After this many bytes of ASCII in a row, vectors take over again.
const PLAIN: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Whole<'t> {
    /// The bytes that put it in doubt, as 256 bits. With none it may be empty.
    pub doubtful: &'t [u8],
    pub wide: Option<Wide<'t>>,
}

/// For a run in text that may have characters beyond ASCII, or stand next to them.
#[derive(Clone, Copy, Debug)]
pub struct Wide<'t> {
    pub alphabet: Alphabet<'t>,
    /// For each class, whether it is in the run, and whether it puts one in doubt.
    pub classes: &'t [u8],
}

/// Whether a set of bytes, as 256 bits, has `byte`.
#[inline(always)]
pub(super) fn has(set: &[u8], byte: u8) -> bool {
    set.get(byte as usize / 8).is_some_and(|bits| bits >> (byte % 8) & 1 != 0)
}

impl Whole<'_> {
    #[inline(always)]
    pub(super) fn is_sure(&self, input: &[u8], [start, end]: [usize; 2]) -> bool {
        let doubts = |at: usize| input.get(at).is_some_and(|&byte| has(self.doubtful, byte));
        !doubts(start.wrapping_sub(1)) && !doubts(end)
    }
}

impl Wide<'_> {
    /// The bits of the character at `at`, and the offset after it.
    #[inline(always)]
    fn read(&self, input: &[u8], at: usize) -> Option<(u8, usize)> {
        let (class, after) = self.alphabet.read(input, at)?;
        Some((*self.classes.get(class)?, after))
    }

    #[inline(always)]
    fn before(&self, input: &[u8], at: usize) -> u8 {
        self.classes.get(self.alphabet.last(input.get(..at).unwrap_or_default())).map_or(0, |&bits| bits)
    }

    /// The first `run` from `at` on, whose lengths count characters. If it is in doubt, its end is 0.
    #[inline(never)]
    pub(super) fn find(&self, run: &Run, input: &[u8], at: usize) -> Span {
        let mut at = utf8::next_boundary(input, at);
        let mut before = self.before(input, at);
        let mut last_wide = at;
        loop {
            let (start, mut count) = (at, 0);
            let mut next = self.read(input, at);
            while let Some((bits, after)) = next
                && bits & MEMBER != 0
                && count < run.longest
            {
                last_wide = if after - at > 1 { after } else { last_wide };
                (at, count, next) = (after, count + 1, self.read(input, after));
            }
            if count >= run.shortest as usize {
                let doubt = (before | next.map_or(0, |(bits, _)| bits)) & DOUBTFUL != 0;
                return (start, if doubt { 0 } else { at });
            }
            let Some((bits, after)) = next else { return NO_SPAN };
            last_wide = if after - at > 1 { after } else { last_wide };
            (before, at) = (bits, after);
            if at - last_wide > PLAIN {
                let (start, _) = run.find(input, at);
                if start == NO_SPAN.0 {
                    return NO_SPAN;
                }
                (at, last_wide) = (utf8::next_boundary(input, start), start);
                before = self.before(input, at);
            }
        }
    }
}
