//! Works out the filters that let a search pass over input.
//!
//! `spelling` → `prefixes` → `needle` or `hashes` → `cuts` or `whole` → `prefilter`, and `spelling` → `relax` → `approximate`
//!
//! `widen` first adds the text of look-around. `keys` is the needle of a set, and `skipper` has the filters of a stream.

mod approximate;
mod cuts;
mod exact;
mod hashes;
mod keys;
mod needle;
mod prefilter;
mod prefixes;
mod relax;
mod skipper;
mod spelling;
mod widen;

pub use exact::ExactTables;
pub use keys::teddy_for;
pub use needle::{Choice, Probes, Tables as NeedleTables};
pub use prefilter::PrefilterTables;
pub use skipper::SkipperTables;

use crate::{
    alphabet::Alphabet,
    expression::{Expression, Kind, Patterns, look::Look},
    layout::Watch,
    request::{Request, Usage},
    support::ByteSet,
};
use approximate::{Direction, Table};
use spelling::Spellings;
use std::cell::OnceCell;
use tdfa_format::bounds::Bounds;

const MAX_REQUIRED: usize = 4;
/// A match that ends at `$` and is no longer than this is as quickly tried forwards.
const SHORT_MATCH: u64 = 32;
/// An approximate DFA that lets more through than this is no faster than the DFA alone.
const MAX_PASSING: f64 = 0.01;
/// The counts that an approximate DFA keeps, in a first try and in one for a pattern that proves too large for that.
const DFA_COUNTS: [u32; 2] = [64, 4];
const BACKTRACKER_COUNTS: [u32; 2] = [4, 1];
/// The steps for each try, and the most bytes.
const APPROXIMATE_LIMITS: (u64, usize) = (1_500_000, 48 << 10);
const REVERSE_LIMITS: (u64, usize) = (300_000, 16 << 10);

#[derive(Clone, Debug)]
pub struct ReverseTable {
    pub table: Vec<u8>,
    /// Whether it accepts just what the pattern does.
    pub exact: bool,
    /// Whether the pattern ends with something like `.*`, which nearly any input passes.
    pub open: bool,
}

/// The filters of one request.
pub struct Filters<'p> {
    request: &'p Request,
    patterns: &'p Patterns,
    spellings: Spellings<'p>,
    pub bounds: Option<Bounds>,
    pub reverse: Option<ReverseTable>,
    pub prefilter: Option<PrefilterTables>,
    approximate: OnceCell<Vec<u8>>,
}

/// The bounds, if they say more than the automaton finds out at its first symbol.
fn bounds(patterns: &Patterns, text: bool) -> Option<Bounds> {
    let shortest = patterns.rules.iter().map(|rule| rule.expression.shortest).min().unwrap_or(0);
    let bounds = Bounds {
        text,
        shortest: shortest.try_into().unwrap_or(u32::MAX),
        from_end: patterns.longest().filter(|_| patterns.ends_at_end()).and_then(|longest| longest.try_into().ok()),
        anchored: patterns.is_anchored(),
    };
    (bounds.shortest > 1 || bounds.from_end.is_some()).then_some(bounds)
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
    bytes.sort_by_key(|&byte| ByteSet::share(byte).to_bits());
    bytes.truncate(MAX_REQUIRED);
    bytes
}

impl<'p> Filters<'p> {
    /// With `trie`, the engine is likely to be that.
    pub fn new(request: &'p Request, patterns: &'p Patterns, alphabet: &Alphabet, trie: bool) -> Self {
        let (spellings, searches) = (Spellings::new(&patterns.sets, request.text), !patterns.is_anchored());
        let prefilter = searches.then(|| PrefilterTables::new(patterns, alphabet, trie, &spellings)).flatten();
        let bounds = bounds(patterns, request.text);
        let mut filters =
            Self { request, patterns, spellings, bounds, reverse: None, prefilter, approximate: OnceCell::new() };
        let has_end = request.usage != Usage::Stream && patterns.ends_at_end();
        if searches && has_end && patterns.longest().is_none_or(|longest| longest > SHORT_MATCH) {
            filters.reverse = filters.reverse();
        }
        filters
    }

    /// The better table of up to two tries, and whether it accepts just what the pattern without its
    /// assertions does.
    fn table(&self, direction: Direction, counts: [u32; 2], limits: (u64, usize)) -> (Table, bool) {
        let build = |count| {
            let reversed = direction == Direction::Backward;
            let relaxed = relax::relax(self.patterns, self.request.text, &self.spellings, count, reversed);
            let table = approximate::table(self.request, &relaxed.patterns, &self.spellings, direction, limits);
            let exact = relaxed.exact && table.whole;
            (table, exact)
        };
        let first = build(counts[0]);
        Some(counts[1])
            .filter(|_| !first.0.whole)
            .map(build)
            .filter(|second| second.0.passing < first.0.passing)
            .unwrap_or(first)
    }

    fn reverse(&self) -> Option<ReverseTable> {
        let (Table { table, .. }, mut exact) = self.table(Direction::Backward, DFA_COUNTS, REVERSE_LIMITS);
        let mut open = false;
        for rule in &self.patterns.rules {
            let (before, pieces, after) = rule.expression.split_looks();
            exact &= [before, after] == [Look::ALWAYS, Look::END] && !pieces.iter().any(|piece| piece.asserts());
            let broad = |piece: &&Expression| {
                piece.longest.is_none()
                    && self.spellings.bytes(piece).intersection(ByteSet::ASCII).frequency() > prefilter::BROAD
            };
            open |= pieces[pieces.iter().rposition(|piece| piece.shortest > 0).unwrap_or(0)..].iter().any(broad);
        }
        (!table.is_empty()).then_some(ReverseTable { table, exact, open })
    }

    /// The approximate DFA for a pattern that has a DFA. It is empty unless it is worth having.
    pub fn approximate(&self) -> &[u8] {
        self.approximate.get_or_init(|| {
            let filtered = self.prefilter.as_ref().is_some_and(|prefilter| prefilter.leaves_little_input);
            if filtered || self.patterns.is_anchored() || self.patterns.ends_at_end() {
                return Vec::new();
            }
            let (Table { table, passing, .. }, _) = self.table(Direction::Search, DFA_COUNTS, APPROXIMATE_LIMITS);
            if passing <= MAX_PASSING { table } else { Vec::new() }
        })
    }

    /// The approximate DFA for the backtracker, in no more than `room` bytes. May be empty.
    pub fn backtracker_approximate(&self, room: usize) -> Vec<u8> {
        if self.prefilter.as_ref().is_some_and(|prefilter| prefilter.leaves_few_starts) {
            return Vec::new();
        }
        let direction = if self.patterns.is_anchored() { Direction::Anchored } else { Direction::Search };
        self.table(direction, BACKTRACKER_COUNTS, (APPROXIMATE_LIMITS.0, APPROXIMATE_LIMITS.1.min(room))).0.table
    }

    pub fn watch(&self) -> Watch {
        match &self.prefilter {
            Some(prefilter) if prefilter.sharp => Watch::SharpFilter,
            None if self.approximate().is_empty() => Watch::Nothing,
            _ => Watch::Filter,
        }
    }
}
