//! Works out which filters a pattern can have. The plan decides which it gets.
//!
//! | For | The passes are |
//! |---|---|
//! | A prefilter | `widen` adds the text of look-around; `prefixes` lists how a match can go on from a point; `needle` or `hashes` rates a search for that; `cuts` picks the best point, unless `exact` finds that the needle is the whole pattern |
//! | An approximate DFA, forwards or backwards | `relax` loosens the pattern, and `approximate` builds the DFA |
//! | A set | `keys` makes Teddy for its words |
//!
//! All of them go by `spelling`, which has the bytes of each symbol and a guess at how often each occurs.

mod approximate;
mod cuts;
mod exact;
mod hashes;
mod keys;
mod needle;
mod prefilter;
mod prefixes;
mod relax;
mod spelling;
mod widen;

pub use keys::teddy_for;
pub use prefilter::Prefilters;

use crate::{
    alphabet::Alphabet,
    expression::{Expression, Kind, Patterns, look::Look},
    request::Request,
    support::{ByteSet, Table},
};
use approximate::{Approximation, Direction};
use spelling::Spellings;
use std::cell::OnceCell;
use tdfa_format::bounds::Bounds;

const MAX_REQUIRED: usize = 4;
/// A match that ends at `$` and is no longer than this is as quickly tried forwards.
const SHORT_MATCH: u64 = 32;
/// An approximate DFA that lets more through than this is no faster than the tagged DFA alone.
const MAX_PASSING: f64 = 0.01;
/// The counts that an approximate DFA keeps, in a first try and in one for a pattern that proves too large for that.
const DFA_COUNTS: [u32; 2] = [64, 4];
const SLOW_ENGINE_COUNTS: [u32; 2] = [4, 1];
/// The steps for each try, and the most bytes.
const APPROXIMATE_LIMITS: (u64, usize) = (1_500_000, 48 << 10);
const REVERSE_LIMITS: (u64, usize) = (300_000, 16 << 10);

/// A filter, or why it does not suit the pattern.
pub type Suited<T> = Result<T, &'static str>;

pub struct Reverse {
    pub table: Table,
    /// Whether it accepts just what the pattern does.
    pub exact: bool,
    /// Whether the pattern ends with something like `.*`, which nearly any input passes.
    pub open: bool,
}

/// The rarest few bytes that every match has.
pub fn required(patterns: &Patterns) -> Vec<u8> {
    let ([rule], mut set) = (patterns.rules.as_slice(), ByteSet::EMPTY) else { return Vec::new() };
    for piece in rule.expression.pieces() {
        if let Kind::Symbol { set: symbols, unicode } = piece.kind {
            patterns.sets.only(symbols, unicode).into_iter().flatten().for_each(|byte| set.insert(byte));
        }
    }
    let mut bytes: Vec<u8> = set.bytes().collect();
    bytes.sort_by_cached_key(|&byte| ByteSet::share(byte).to_bits());
    bytes.truncate(MAX_REQUIRED);
    bytes
}

/// Makes the filters of one request.
pub struct Analysis<'p> {
    request: &'p Request,
    patterns: &'p Patterns,
    spellings: OnceCell<Spellings<'p>>,
    approximate: OnceCell<Suited<Table>>,
}

impl<'p> Analysis<'p> {
    pub fn new(request: &'p Request, patterns: &'p Patterns) -> Self {
        Self { request, patterns, spellings: OnceCell::new(), approximate: OnceCell::new() }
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
        };
        Some(bounds)
            .filter(|bounds| bounds.shortest > 1 || bounds.from_end.is_some())
            .ok_or("a match can be as short as one byte")
    }

    /// With `trie`, the engine is likely to be that.
    pub fn prefilters(&self, alphabet: &Alphabet, trie: bool) -> Suited<Prefilters> {
        self.searches()?;
        Prefilters::new(self.patterns, alphabet, &self.request.options, trie, self.spellings())
            .ok_or("no part that every match has is likely to be rare")
    }

    /// The better DFA of up to two tries, and whether it accepts just what the pattern without its assertions does.
    fn dfa(&self, direction: Direction, counts: [u32; 2], limits: (u64, usize)) -> Suited<(Approximation, bool)> {
        let build = |count| {
            let reversed = direction == Direction::Backward;
            let relaxed = relax::relax(self.patterns, self.request.text, self.spellings(), count, reversed);
            let dfa = approximate::table(self.request, &relaxed.patterns, self.spellings(), direction, limits);
            let exact = relaxed.exact && dfa.whole;
            (dfa, exact)
        };
        let first = build(counts[0]);
        let second = (!first.0.whole).then(|| build(counts[1])).filter(|second| second.0.passing < first.0.passing);
        Some(second.unwrap_or(first)).filter(|best| !best.0.table.is_empty()).ok_or("it would rule nothing out")
    }

    pub fn reverse(&self) -> Suited<Reverse> {
        if !self.patterns.ends_at_end() {
            return Err("a match need not end where the input does");
        }
        self.searches()?;
        if self.patterns.longest().is_some_and(|longest| longest <= SHORT_MATCH) {
            return Err("a match is so short that the length bounds serve");
        }
        let ((dfa, mut exact), mut open) = (self.dfa(Direction::Backward, DFA_COUNTS, REVERSE_LIMITS)?, false);
        for rule in &self.patterns.rules {
            let (before, pieces, after) = rule.expression.split_looks();
            exact &= [before, after] == [Look::ALWAYS, Look::END] && !pieces.iter().any(|piece| piece.asserts());
            let broad = |piece: &&Expression| {
                piece.longest.is_none()
                    && self.spellings().bytes(piece).intersection(ByteSet::ASCII).frequency() > prefilter::BROAD
            };
            open |= pieces[pieces.iter().rposition(|piece| piece.shortest > 0).unwrap_or(0)..].iter().any(broad);
        }
        Ok(Reverse { table: Table::aligned(dfa.table), exact, open })
    }

    /// The approximate DFA to stand before a tagged DFA, which is fast enough that it must rule out nearly all input.
    pub fn approximate(&self, prefilters: Option<&Prefilters>) -> Suited<&Table> {
        if prefilters.is_some_and(|prefilters| prefilters.leaves_little_input) {
            return Err("the prefilter should leave little input");
        }
        let build = || {
            self.searches()?;
            if self.patterns.ends_at_end() {
                return Err("a match ends where the input does");
            }
            let (dfa, _) = self.dfa(Direction::Search, DFA_COUNTS, APPROXIMATE_LIMITS)?;
            (dfa.passing <= MAX_PASSING).then(|| Table::aligned(dfa.table)).ok_or("it would let too much input through")
        };
        self.approximate.get_or_init(build).as_ref().map_err(|reason| *reason)
    }

    /// The one for the backtracker or the NFA, in no more than `room` bytes.
    pub fn approximate_for_slow_engine(&self, prefilters: Option<&Prefilters>, room: usize) -> Suited<Table> {
        if prefilters.is_some_and(|prefilters| prefilters.leaves_few_starts) {
            return Err("the prefilter should leave few starts to try");
        }
        let direction = if self.patterns.is_anchored() { Direction::Anchored } else { Direction::Search };
        let limits = (APPROXIMATE_LIMITS.0, APPROXIMATE_LIMITS.1.min(room));
        Ok(Table::aligned(self.dfa(direction, SLOW_ENGINE_COUNTS, limits)?.0.table))
    }
}
