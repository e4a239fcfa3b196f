//! Gives the match with no engine, where the pattern is no more than its needle.
//!
//! | Pattern | The match is |
//! |---|---|
//! | `Holmes` | The literal that was found |
//! | `\w+`, `\b[a-z]{12,}\b` | The run that was found, unless a neighbor puts a word boundary in doubt |
//! | `Sherlock\|Watson`, `(?i)Шерлок` | The first of a few literals that stands at the candidate |
//!
//! In `abcdefghijkl1`, the `1` after the run is such a neighbor: it is a word character, so `\b` may fail. Whatever is
//! in doubt goes to the engine as an ordinary candidate, and so does a rare spelling such as the `ſ` that `(?i)s`
//! takes.

use super::{
    Prefilter, has, load,
    needle::{Find, Finder, Needle},
    prefilter::walk_back,
    run::{self, IN_DOUBT, NO_SPAN, Span},
};
use crate::machine::{alphabet::Alphabet, utf8};
use tdfa_format::{
    filter::{ClassRun, DOUBTFUL, Exact, LITERAL_PART_WORDS, MEMBER, MIXED, length},
    lanes::look_up,
};

/// After this many bytes in a row that they would pass over, vectors take over again.
const PLAIN: usize = 16;

pub(crate) enum Verdict {
    Match([usize; 2]),
    /// The engine must decide, from the needle at this offset.
    Needle(usize),
}

/// What the first needle from `at` on shows, if there is one. If `any` match will do, a run is cut short, and its end
/// means nothing.
#[inline(always)]
pub(crate) fn search(
    exact: &Exact<&[u8]>,
    (prefilter, finder): (&Prefilter, Finder),
    alphabet: Option<&Alphabet>,
    (text, any): (bool, bool),
    input: &[u8],
    at: usize,
) -> Option<Verdict> {
    let (start, end) = match (*exact, &prefilter.needle) {
        (Exact::Span(table), Needle::Run(run)) => {
            let short = ClassRun { longest: run.shortest.into(), ..*run };
            let run = if any { &short } else { run };
            let (start, end) = Some(run::span(run, input, at)).filter(|&span| span != NO_SPAN)?;
            let doubts = |at: usize| input.get(at).is_some_and(|&byte| has(table, byte));
            match alphabet {
                _ if !(doubts(start.wrapping_sub(1)) || doubts(end)) => (start, end),
                Some(alphabet) => Some(wide_run(run, table, alphabet, input, start)).filter(|&span| span != NO_SPAN)?,
                None => (start, IN_DOUBT),
            }
        }
        (Exact::Span(_), needle @ Needle::Literal(literal)) => {
            return finder(needle, input, at).map(|start| Verdict::Match([start, start + literal.length()]));
        }
        (Exact::Span(_), needle) => (finder(needle, input, at)?, IN_DOUBT),
        (Exact::Literals(literals), needle) => {
            first_literal(literals, prefilter, text, input, at, finder(needle, input, at)?)
        }
    };
    Some(if end == IN_DOUBT { Verdict::Needle(start) } else { Verdict::Match([start, end]) })
}

/// The span of the first of `literals` that stands where a search from `at` would start for `needle`. If none does, the
/// needle, in doubt.
#[inline(never)]
fn first_literal(
    mut literals: &[u8],
    prefilter: &Prefilter,
    text: bool,
    input: &[u8],
    at: usize,
    needle: usize,
) -> Span {
    let start = walk_back(prefilter, text, input, at, needle);
    'literals: while let Some((&count, rest)) = literals.split_first()
        && let Some((parts, rest)) = rest.split_at_checked(usize::from(count) * 8 * LITERAL_PART_WORDS)
    {
        literals = rest;
        let mut end = start;
        for part in parts.as_chunks::<8>().0.as_chunks::<LITERAL_PART_WORDS>().0 {
            let [upper, differing, lowest, tops] = part.map(u64::from_le_bytes);
            let found = load(input, end) ^ upper;
            // The lowest differing bit of a symbol says which case it is in. Subtracting that from the symbol's top bit
            // sets all the bits between them, of which those that differ must be set in `found`, and no others.
            let expected = tops.wrapping_sub(found & lowest) & differing;
            if (found ^ expected).wrapping_shl(tops.leading_zeros()) != 0 {
                continue 'literals;
            }
            end += 8 - tops.leading_zeros() as usize / 8;
        }
        if end <= input.len() {
            return (start, end);
        }
    }
    (needle, IN_DOUBT)
}

/// The first run from `at` on in text beyond ASCII, where vectors can neither tell the members nor count them.
#[inline(never)]
fn wide_run(run: &ClassRun, table: &[u8], alphabet: &Alphabet, input: &[u8], at: usize) -> Span {
    match table.get(256 / 8..).and_then(<[u8]>::split_first_chunk) {
        Some((pages, classes)) => Wide { alphabet, pages, classes }.find(run, input, at),
        None => (at, IN_DOUBT),
    }
}

/// The flags of an [`Exact::Span`].
struct Wide<'t> {
    alphabet: &'t Alphabet<'t>,
    /// By 256 characters, which spares most ideographs the look-up of their class.
    pages: &'t [u8; 256],
    classes: &'t [u8],
}

impl Wide<'_> {
    /// The flags of the character at `at`, and the offset after it. At the end of the input, no flags and `at`.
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

    /// The first `run` from `at` on, whose lengths count characters. If it is in doubt, its end is [`IN_DOUBT`].
    #[inline(always)]
    fn find(&self, run: &ClassRun, input: &[u8], at: usize) -> Span {
        let mut at = utf8::next_boundary(input, at);
        let mut before = self.before(input, at);
        loop {
            let (mut plain_until, mut count) = (at + PLAIN, 0);
            let (mut bits, mut after) = self.read(input, at);
            while bits & MEMBER == 0 && after > at && at < plain_until {
                // Vectors would stop at this character too.
                let passes = after - at > 1 && input.get(at).is_some_and(|&first| look_up(&run.class, first) != 0);
                plain_until = if passes { after + PLAIN } else { plain_until };
                (before, at) = (bits, after);
                (bits, after) = self.read(input, at);
            }
            let start = at;
            while bits & MEMBER != 0 && count < length(run.longest) {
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
            if count == 0 || at - start <= count + 1 {
                let Some(next) = run.find(input, at) else { return NO_SPAN };
                at = utf8::next_boundary(input, next);
                before = self.before(input, at);
            }
        }
    }
}
