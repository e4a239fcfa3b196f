//! Telling whether a needle that is the whole pattern is the match, so that no engine need run.
//!
//! A literal always is, a few literals are compared in turn, and one that ignores case is compared with its
//! usual spellings. A run is too, unless the pattern has word boundaries and a neighbor puts them in *doubt*.
//! In text, vectors see only runs of ASCII, and the others are read a character at a time.

use super::run::{IN_DOUBT, NO_SPAN, Run, Span};
use crate::machine::{alphabet::Alphabet, utf8};
pub use tdfa_format::filter::{DOUBTFUL, MEMBER, MIXED};

/// After this many bytes of ASCII in a row, vectors take over again.
const PLAIN: usize = 16;

#[derive(Clone, Copy, Debug)]
pub enum Exact<'t> {
    /// What the needle spans is the match.
    Span {
        /// The bytes that put it in doubt, as 256 bits. With none it may be empty.
        doubtful: &'t [u8],
        wide: Option<Wide<'t>>,
    },
    /// The first of these literals that stands at the needle is. Each is its length and its bytes.
    Words(&'t [u8]),
    /// This literal is, with each symbol in upper or lower case; the engine knows its other spellings. It is
    /// cut between symbols into pieces of up to eight bytes. Each has four 64-bit words: the upper case, the bits
    /// in which the lower differs, the lowest of those in each symbol, and the top bit of each symbol, which
    /// never differs.
    Cases(&'t [u8]),
}

/// For a run in text that may have characters beyond ASCII, or stand next to them.
#[derive(Clone, Copy, Debug)]
pub struct Wide<'t> {
    pub alphabet: Alphabet<'t>,
    /// For each class, whether it is in the run, and whether it puts one in doubt.
    pub classes: &'t [u8],
    /// The same for each 256 of the first 65,536 characters, which spares most ideographs their class.
    pub pages: &'t [u8; 256],
}

/// Whether a set of bytes, as 256 bits, has `byte`.
#[inline(always)]
pub(super) fn has(set: &[u8], byte: u8) -> bool {
    set.get(byte as usize / 8).is_some_and(|bits| bits >> (byte % 8) & 1 != 0)
}

#[inline(always)]
pub(super) fn is_in_doubt(doubtful: &[u8], input: &[u8], [start, end]: [usize; 2]) -> bool {
    let doubts = |at: usize| input.get(at).is_some_and(|&byte| has(doubtful, byte));
    doubts(start.wrapping_sub(1)) || doubts(end)
}

/// The end of the first of `words` that stands at `at`.
#[inline(always)]
pub(super) fn word_end(mut words: &[u8], input: &[u8], at: usize) -> Option<usize> {
    loop {
        let (&length, others) = words.split_first()?;
        let (word, others) = others.split_at_checked(length as usize)?;
        // Words of one script start alike, so the last bytes tell more.
        if input.get(at..at + word.len()).is_some_and(|found| found.last() == word.last() && found == word) {
            return Some(at + word.len());
        }
        words = others;
    }
}

/// The end of the literal with these `pieces`, if it stands at `at` and not at the very end of the input.
#[inline(always)]
pub(super) fn cased_end(pieces: &[u8], input: &[u8], mut at: usize) -> Option<usize> {
    for piece in pieces.as_chunks::<8>().0.as_chunks::<4>().0 {
        let [upper, differing, lowest, tops] = piece.map(u64::from_le_bytes);
        let found = u64::from_le_bytes(*input.get(at..)?.first_chunk()?) ^ upper;
        // One bit of a symbol says which case it is in, and the borrow spreads that over the others.
        let expected = tops.wrapping_sub(found & lowest) & differing;
        if (found ^ expected).wrapping_shl(tops.leading_zeros()) != 0 {
            return None;
        }
        at += 8 - tops.leading_zeros() as usize / 8;
    }
    Some(at)
}

impl Wide<'_> {
    /// The bits of the character at `at`, and the offset after it. At the end, none and `at`.
    #[inline(always)]
    fn read(&self, input: &[u8], at: usize) -> (u8, usize) {
        if let Some(&[first @ 0xE0..=0xEF, second, _]) = input.get(at..).and_then(<[u8]>::first_chunk)
            && let bits @ ..MIXED = self.pages[(first << 4 | second >> 2 & 15) as usize]
        {
            return (bits, at + 3);
        }
        let Some((symbol, after)) = utf8::decode(input, at) else { return (0, at) };
        (self.classes.get(self.alphabet.class(symbol)).map_or(0, |&bits| bits), after)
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
        loop {
            let (mut plain_until, mut count) = (at + PLAIN, 0);
            let (mut bits, mut after) = self.read(input, at);
            while bits & MEMBER == 0 && after > at && at < plain_until {
                plain_until = if after - at > 1 { after + PLAIN } else { plain_until };
                (before, at) = (bits, after);
                (bits, after) = self.read(input, at);
            }
            let start = at;
            while bits & MEMBER != 0 && count < run.longest {
                (at, count) = (after, count + 1);
                (bits, after) = self.read(input, at);
            }
            if count >= run.shortest.max(1) as usize {
                return (start, if (before | bits) & DOUBTFUL != 0 { IN_DOUBT } else { at });
            }
            if after == at {
                return NO_SPAN;
            }
            (before, at) = (bits, after);
            // Unless the run that was too short had characters beyond ASCII, vectors find the next sooner.
            if at - start <= count + 1 {
                let Some(next) = run.find(input, at) else { return NO_SPAN };
                at = utf8::next_boundary(input, next);
                before = self.before(input, at);
            }
        }
    }
}
