//! Works out which filters a pattern can have. The plan decides which it gets.
//!
//! | For | The passes are |
//! |---|---|
//! | A prefilter | `widen` adds the text of look-around; `prefixes` lists how a match can go on from a point; `needle` or `hashes` rates a search for that; `cuts` picks the best point, unless `exact` finds that the needle is the whole pattern; `fallback` may add a second |
//! | A lazy DFA, forwards or backwards | `lazy` writes the NFA from which the runtime builds it |
//! | A set | `keys` makes Teddy for its words |
//!
//! The needles go by `spelling`, which has the bytes of each symbol and a guess at how often each occurs.

mod cuts;
mod exact;
mod fallback;
mod hashes;
mod keys;
mod lazy;
mod needle;
mod prefilter;
mod prefixes;
mod spelling;
mod widen;

pub use keys::teddy_for;
pub use lazy::keeping;
pub use prefilter::Prefilters;

use crate::{
    alphabet::Alphabet,
    expression::{Expression, Patterns},
    request::{Request, Usage},
    support::{ByteSet, Table},
};
use spelling::Spellings;
use std::cell::OnceCell;
use tdfa_format::{bounds::Bounds, filter::Prefilter, lazy::LazyTables};

/// A match that ends at `$` and is no longer than this is as quickly tried forwards, unless it has many starts to try.
const SHORT_MATCH: u64 = 32;
/// It has if its length varies by more than this, as that of `.{4}$` does from 4 to 16 bytes.
const FEW_STARTS: u64 = 4;

/// A filter, or why it does not suit the pattern.
pub type Suited<T> = Result<T, &'static str>;

#[derive(Clone, Copy)]
pub struct Reverse {
    /// Whether the pattern ends with something like `.*`, which nearly any input passes.
    pub open: bool,
}

/// Makes the filters of one request.
pub struct Analysis<'p> {
    request: &'p Request,
    patterns: &'p Patterns,
    alphabet: &'p Alphabet,
    spellings: OnceCell<Spellings<'p>>,
    lazy: OnceCell<Option<LazyTables<Table>>>,
}

impl<'p> Analysis<'p> {
    pub fn new(request: &'p Request, patterns: &'p Patterns, alphabet: &'p Alphabet) -> Self {
        Self { request, patterns, alphabet, spellings: OnceCell::new(), lazy: OnceCell::new() }
    }

    fn spellings(&self) -> &Spellings<'p> {
        self.spellings.get_or_init(|| Spellings::new(&self.patterns.sets, self.request.text))
    }

    fn searches(&self) -> Suited<()> {
        if self.patterns.is_anchored() { Err("a match can start only where the input does") } else { Ok(()) }
    }

    pub fn bounds(&self) -> Suited<Bounds> {
        let patterns = self.patterns;
        let shortest = patterns.rules.iter().map(|rule| rule.expression.shortest).min().unwrap_or(0);
        let bounds = Bounds {
            text: self.request.text,
            shortest: shortest.try_into().unwrap_or(u32::MAX),
            from_end: patterns.longest().filter(|_| patterns.ends_at_end()).and_then(|longest| longest.try_into().ok()),
            anchored: patterns.is_anchored(),
            first: Bounds::ANY,
        };
        Some(bounds)
            .filter(|bounds| bounds.shortest > 1 || bounds.from_end.is_some())
            .ok_or("a match can be as short as one byte")
    }

    /// For an anchored pattern, bounds with only the bytes that a match can start with.
    pub fn first_byte(&self) -> Suited<Bounds> {
        let rules = || self.patterns.rules.iter().map(|rule| &rule.expression);
        if !self.patterns.is_anchored() {
            return Err("a match can start anywhere");
        }
        let bytes = rules().fold(ByteSet::EMPTY, |all, rule| all.union(self.spellings().first_bytes(rule)));
        if rules().any(|rule| rule.shortest == 0) || bytes.ascii_frequency() > cuts::BROAD {
            return Err("nearly any byte can start a match");
        }
        let mut first = [0; 3];
        bytes.bytes().for_each(|byte| first[usize::from(byte / 64).min(2)] |= 1 << (byte % 64));
        Ok(Bounds { text: self.request.text, shortest: 0, from_end: None, anchored: true, first })
    }

    /// With `trie`, the engine is likely to be that.
    pub fn prefilters(&self, trie: bool) -> Suited<Prefilters> {
        self.searches()?;
        Prefilters::new(self.patterns, self.alphabet, &self.request.options, trie, self.spellings())
            .ok_or("no part that every match has is likely to be rare")
    }

    /// For an anchored pattern, a needle that spares its engine reading far into a line that has no match.
    pub fn late_needle(&self) -> Suited<Prefilter<Table>> {
        let [rule] = &self.patterns.rules[..] else { return Err("it takes a pattern with one rule") };
        prefilter::late_needle(&rule.expression, &self.request.options, self.spellings())
            .ok_or("no rare part comes late in every match")
    }

    /// The programs of the lazy DFAs.
    pub fn lazy(&self) -> Suited<&LazyTables<Table>> {
        // A stream's filters read bytes that may not be UTF-8, and do not see the chunk before.
        let write = || lazy::write(self.patterns, self.alphabet, self.request.usage != Usage::Stream);
        self.lazy.get_or_init(write).as_ref().ok_or("the pattern is too large for it")
    }

    /// Whether there are any. Mostly that is plain without writing them.
    pub fn fits_lazy(&self) -> bool {
        lazy::is_sure_to_fit(self.patterns, self.alphabet) || self.lazy().is_ok()
    }

    /// Whether those accept just what the pattern does.
    pub fn is_lazy_exact(&self) -> bool {
        self.alphabet.arounds.is_empty() && self.request.usage != Usage::Stream
    }

    /// Whether `piece` is something like `.*`, which nearly any input passes.
    fn is_broad(&self, piece: &Expression) -> bool {
        piece.longest.is_none() && prefilter::is_broad(piece, self.spellings())
    }

    /// Whether it is `.*` or the like, which stops at nothing in a line.
    pub fn is_gap(&self, piece: &Expression) -> bool {
        let printable = ByteSet::range(b' ', b'~');
        piece.longest.is_none() && self.spellings().bytes(piece).intersection(printable) == printable
    }

    pub fn reverse(&self) -> Suited<Reverse> {
        if !self.patterns.ends_at_end() {
            return Err("a match need not end where the input does");
        }
        self.searches()?;
        let shortest = self.patterns.rules.iter().map(|rule| rule.expression.shortest).min().unwrap_or(0);
        if self.patterns.longest().is_some_and(|longest| longest <= SHORT_MATCH.min(shortest + FEW_STARTS)) {
            return Err("a match is so short that the length bounds serve");
        }
        self.lazy()?;
        let is_open = |pieces: Vec<&Expression>| {
            pieces[pieces.iter().rposition(|piece| piece.shortest > 0).unwrap_or(0)..]
                .iter()
                .any(|piece| self.is_broad(piece))
        };
        Ok(Reverse { open: self.patterns.rules.iter().any(|rule| is_open(rule.expression.pieces())) })
    }

    /// Whether the lazy DFA is to stand before a tagged DFA. It is the faster only where it can run zones side by side.
    pub fn lazy_before_dfa(&self, prefilters: Option<&Prefilters>) -> Suited<()> {
        self.searches()?;
        match prefilters {
            Some(prefilters) if prefilters.leaves_little_input => Err("the prefilter should leave little input"),
            _ if self.patterns.ends_at_end() => Err("a match ends where the input does"),
            _ if !self.alphabet.arounds.is_empty() => Err("it would leave out the look-around"),
            _ if self.patterns.rules.iter().any(|rule| rule.expression.shortest == 0) => Err("a match may be empty"),
            _ => self.lazy().map(|_| ()),
        }
    }
}
