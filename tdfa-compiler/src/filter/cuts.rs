//! Chooses where in a pattern its needle is.
//!
//! The pattern is cut at each point of its top-level sequence. What follows the cut gives a needle, and what precedes
//! it is the prefix. The cut that is expected to be the cheapest wins. `\w+\s+Holmes` has three: before `\w+`, where
//! nearly every offset would be a candidate; before `\s+`, where every space would; and before `Holmes`, which wins
//! though its prefix must be walked back over. Each branch of an alternation may be cut in a place of its own.

use super::{
    hashes,
    needle::{self, LITERAL_COST, Rated},
    prefixes::{Prefixes, Sequence, Starts},
    spelling::Spellings,
};
use crate::{
    expression::{Expression, Kind, look::Look},
    request::{Options, Shortcut},
    support::{ByteSet, Table},
};
use std::ops::Range;
use tdfa_format::filter::{Literal, Needle, UNBOUNDED};

const MAX_CUTS: usize = 32;
/// Of an alternation whose branches are cut apart.
const MAX_BRANCHES: usize = 16;
const MAX_DEPTH: usize = 2;
/// A needle with a prefix has its candidates read twice.
const PREFIX_PENALTY: f64 = 1.5;
/// In cycles: what each byte of a prefix, up to [`SHORT_PREFIX`], adds to a candidate.
const PREFIX_BYTE_COST: f64 = 12.0;
const SHORT_PREFIX: u64 = 16;
/// Neighbors in a prefix that are no longer than this make one part; walking back a little too far is cheap.
const SHORT_PART: u32 = 8;
/// In cycles for each byte. A costlier prefilter does not beat the automaton by enough. The guess may be far
/// off, and a needle that is too common steps aside, so this errs towards having one.
pub const MAX_COST: f64 = 4.0;
/// Words that are to stand in for a needle of punctuation must be this cheap.
const MAX_WORDS_COST: f64 = 1.0;
/// Hashes cannot step aside for the cost of their own scan, which is near that of a DFA.
const MAX_LIST_RANK: f64 = 4.0;
/// The nodes from which an alternation is such a list.
const LIST: u64 = 100;
/// A prefilter that costs less than this leaves little to gain.
pub const SHARP_COST: f64 = 0.3;
/// A byte with this share of the input tells nothing: it is a space, or starts every letter of a script.
const COMMON: f64 = 0.12;
/// A set with more of the input than this stops hardly anywhere.
pub const BROAD: f64 = 0.9;

/// Some bytes, and the most of them or [`UNBOUNDED`].
pub type Part = (ByteSet, u32);

pub struct Cut {
    pub starts: Starts,
    pub rated: Rated,
    /// Last first.
    pub prefix: Vec<Part>,
    /// How many pieces of the top-level sequence come before it.
    pub place: usize,
}

impl From<Rated> for Cut {
    fn from(rated: Rated) -> Self {
        Self { starts: Starts::default(), rated, prefix: Vec::new(), place: 0 }
    }
}

impl Cut {
    pub fn prefix_length(&self) -> u64 {
        self.prefix.iter().map(|part| u64::from(part.1)).sum()
    }

    /// The prefix as the runtime has it.
    pub fn prefix_table(&self) -> Table {
        self.prefix.iter().flat_map(|&(bytes, most)| bytes.bits().chain(most.to_le_bytes())).collect()
    }

    /// Whether the walk back from the needle may stop hardly anywhere.
    pub fn has_broad_prefix(&self) -> bool {
        self.prefix.iter().any(|&(bytes, most)| most == UNBOUNDED && bytes.ascii_frequency() > BROAD)
    }

    /// Whether the needle is a literal of which only one byte tells much.
    pub fn is_one_byte(&self) -> bool {
        matches!(&self.rated.needle, Needle::Literal(literal) if telling_bytes(literal) == 1)
    }

    /// Whether the needle leans on classes or on many words. What a pattern's classes describe is often what its input
    /// is full of, so the guess at such a needle's frequency is poor.
    pub fn is_vague(&self) -> bool {
        let least = match self.rated.needle {
            Needle::Run(_) | Needle::Hashes(_) => return true,
            Needle::Literal(_) => 1,
            Needle::Teddy(_) => 2,
        };
        let spelled = |&(set, share): &(ByteSet, f64)| set.count() <= 2 && share < COMMON && !set.contains(b'\n');
        self.starts.sequences.iter().any(|sequence| {
            sequence.bytes.iter().filter(|byte| spelled(byte)).count() < least || (least > 1 && self.is_punctuation())
        })
    }

    /// Whether the needle may have no letter. It is then a piece of syntax, as `://` and `:\d\d:` are. Some input is full
    /// of that and other input has none, whatever the frequencies of its bytes suggest.
    pub fn is_punctuation(&self) -> bool {
        let is_letter =
            |set: ByteSet| set.count() <= 4 && set.bytes().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii());
        self.starts.sequences.iter().any(|sequence| !sequence.bytes.iter().any(|byte| is_letter(byte.0)))
    }

    fn rank(&self) -> f64 {
        let prefix = self.prefix_length().min(SHORT_PREFIX) as f64;
        self.rated.cost * if prefix > 0.0 { PREFIX_PENALTY } else { 1.0 }
            + self.rated.passing * PREFIX_BYTE_COST * prefix
    }
}

/// How many bytes of `literal` have few enough choices to tell much.
pub fn telling_bytes(literal: &Literal<Table>) -> usize {
    literal.masks().iter().filter(|mask| mask.count_ones() < 4).count()
}

/// Whether `sequence` starts with no letter, digit or space. Such a byte is rare in much input, so a needle for it is
/// worth a try at a higher cost.
fn starts_with_a_sign(sequence: &Sequence) -> bool {
    let is_sign = |byte: u8| byte.is_ascii() && !byte.is_ascii_alphanumeric() && byte != b' ';
    sequence.bytes.first().is_some_and(|first| first.0.bytes().all(is_sign))
}

fn better(best: Option<Cut>, other: Option<Cut>) -> Option<Cut> {
    best.into_iter().chain(other).min_by(|one, other| one.rank().total_cmp(&other.rank()))
}

pub struct Cutter<'p> {
    pub spellings: &'p Spellings<'p>,
    prefixes: Prefixes<'p>,
    pub options: &'p Options,
    /// Whether even a costly needle is better than none.
    at_any_cost: bool,
    /// Whether only a needle with letters will do.
    wants_words: bool,
}

impl<'p> Cutter<'p> {
    pub fn new(spellings: &'p Spellings, options: &'p Options, at_any_cost: bool) -> Self {
        Self { spellings, prefixes: Prefixes::new(spellings), options, at_any_cost, wants_words: false }
    }

    /// One that takes only a needle with letters.
    pub fn for_words(&self) -> Self {
        Self { wants_words: true, ..Self::new(self.spellings, self.options, false) }
    }

    fn is_worthwhile(&self, cut: &Cut) -> bool {
        let is_cheap = match cut.rated.needle {
            Needle::Hashes(_) if !self.wants_words => cut.rank() <= MAX_LIST_RANK,
            _ if self.wants_words => {
                cut.rated.cost <= MAX_WORDS_COST && !cut.starts.sequences.is_empty() && !cut.is_punctuation()
            }
            Needle::Teddy(_) if cut.starts.sequences.iter().all(starts_with_a_sign) => cut.rated.cost <= 2.0 * MAX_COST,
            _ => cut.rated.cost <= MAX_COST,
        };
        self.at_any_cost || is_cheap
    }

    /// The best cut for matches of any of `rules`.
    pub fn best(&mut self, rules: &[&Expression]) -> Option<Cut> {
        let best = match rules {
            [rule] => self.sequence(&rule.pieces(), &[], 0),
            _ => self.branches(rules, &[], 0),
        };
        best.filter(|best| self.is_worthwhile(best))
    }

    /// The best cut at a literal of `rule`. It looks further into a long pattern than [`best`](Self::best) does.
    pub fn literal(&self, rule: &Expression) -> Option<Cut> {
        let (pieces, mut prefixes) = (rule.pieces(), Prefixes::new(self.spellings));
        self.literals(&pieces).into_iter().fold(None, |best, row| {
            let needle = needle::literal(&prefixes.of(&pieces[row.clone()], false).sequences, self.spellings);
            let cut = needle.filter(|needle| needle.cost <= MAX_COST).map(Cut::from);
            better(best, self.behind(&pieces[..row.start], cut))
        })
    }

    /// The rows of `pieces` that spell something out.
    pub fn literals(&self, pieces: &[&Expression]) -> Vec<Range<usize>> {
        let is_spelled = |piece: &Expression| match piece.kind {
            Kind::Symbol { set, unicode } => {
                self.spellings.sets.points(set) <= 2 && self.spellings.of(set, unicode).len() == 1
            }
            _ => false,
        };
        let (mut rows, mut end) = (Vec::new(), 0);
        for row in pieces.chunk_by(|one, other| is_spelled(one) && is_spelled(other)).take(MAX_CUTS) {
            end += row.len();
            rows.extend(is_spelled(row[0]).then_some(end - row.len()..end));
        }
        rows
    }

    /// The cut at the start of `pieces`.
    fn at(&mut self, pieces: &[&Expression]) -> Option<Cut> {
        let mut cut = |anchors| {
            let starts = self.prefixes.of(pieces, anchors);
            let needle = needle::choose(&starts.sequences, self.spellings, self.options);
            (starts.lines, needle.map(|needle| Cut { starts, ..needle.into() }))
        };
        let anchored = match cut(self.options.allows(Shortcut::LineStart)) {
            (true, anchored) => anchored,
            (false, plain) => return plain,
        };
        // Trying offset 0 costs a short input more than a slightly better needle gains.
        match cut(false).1 {
            Some(plain) if plain.rated.cost <= SHARP_COST => Some(plain),
            plain => better(plain, anchored),
        }
    }

    /// `cut`, with `pieces` before its prefix.
    pub fn behind(&self, pieces: &[&Expression], cut: Option<Cut>) -> Option<Cut> {
        let mut cut = Cut { place: pieces.len(), ..cut? };
        for piece in pieces.iter().rev().filter(|piece| piece.longest != Some(0)) {
            let most = piece.longest.and_then(|most| most.try_into().ok()).unwrap_or(UNBOUNDED);
            let bytes = self.spellings.bytes(piece);
            match cut.prefix.last_mut() {
                Some(last) if last.0 == bytes || last.1.saturating_add(most) <= SHORT_PART => {
                    *last = (last.0.union(bytes), last.1.saturating_add(most))
                }
                _ => cut.prefix.push((bytes, most)),
            }
        }
        Some(cut).filter(|cut| cut.prefix.is_empty() || self.options.allows(Shortcut::InnerNeedle))
    }

    /// The best cut in `pieces`, which `after` follows.
    fn sequence(&mut self, pieces: &[&Expression], after: &[&Expression], depth: usize) -> Option<Cut> {
        let all = [pieces, after].concat();
        let mut best = self.at(&all).filter(|cut| depth > 0 || self.is_worthwhile(cut));
        let is_symbol = |index: usize| matches!(pieces[index].kind, Kind::Symbol { .. });
        for index in (0..pieces.len()).filter(|&index| pieces[index].shortest > 0).take(MAX_CUTS) {
            let (piece, rest) = (pieces[index], &all[index + 1..]);
            let is_below = |best: &Option<Cut>, cost| best.as_ref().is_some_and(|best| best.rank() <= cost);
            if is_below(&best, PREFIX_PENALTY * LITERAL_COST) {
                break;
            }
            let mut cuts = Vec::new();
            // A cut inside a row of symbols sees little that the cut before it did not.
            if index > 0 && (index % 8 == 0 || !is_symbol(index - 1) || pieces[index - 1].length().is_none()) {
                cuts.push(self.at(&all[index..]));
            }
            if depth == 0 && piece.shortest > 3 && self.options.allows(Shortcut::ClassRun) {
                let (needle, _) = needle::run(self.spellings.bytes(piece), piece.shortest, self.spellings);
                cuts.push(Some(needle.into()));
            }
            let list = matches!(piece.kind, Kind::Alternation(_)) && piece.size >= LIST;
            let hashes =
                depth == 0 && (list || (index == 0 && self.at_any_cost)) && self.options.allows(Shortcut::Hashes);
            if hashes && !is_below(&best, hashes::KEY_COST) {
                cuts.push(hashes::choose(&all[index..], self.spellings).map(Cut::from));
            }
            match &piece.kind {
                _ if self.prefixes.is_spent() || is_below(&best, SHARP_COST) => {}
                // The last iteration is next to what follows.
                Kind::Repeat(body, _) if piece.length().is_none() && !rest.is_empty() => {
                    let last = self.at(&[&[&**body], rest].concat());
                    cuts.push(self.behind(&[piece], last));
                }
                Kind::Alternation(branches) if branches.len() <= MAX_BRANCHES && depth < MAX_DEPTH => {
                    cuts.push(self.branches(&branches.iter().collect::<Vec<_>>(), rest, depth));
                }
                _ => {}
            }
            for cut in cuts {
                // A prefix only makes a cut worse, and takes time to work out.
                let cut = cut.filter(|cut| !is_below(&best, cut.rank()) && self.is_worthwhile(cut));
                best = better(best, self.behind(&pieces[..index], cut));
            }
        }
        best
    }

    /// One needle for the best cuts of all `branches`, with one prefix that covers all of theirs.
    fn branches(&mut self, branches: &[&Expression], after: &[&Expression], depth: usize) -> Option<Cut> {
        let (mut starts, mut prefix) = (Starts::default(), (ByteSet::EMPTY, 0));
        for branch in branches {
            if branch.requires(Look::START) && self.options.allows(Shortcut::LineStart) {
                starts.lines = true;
                continue;
            }
            let cut = match branches.len() <= MAX_BRANCHES {
                true => self.sequence(&branch.pieces(), after, depth + 1)?,
                false => self.at(&[branch])?,
            };
            let bytes = cut.prefix.iter().fold(prefix.0, |all, part| all.union(part.0));
            prefix = (bytes, prefix.1.max(cut.prefix_length().min(UNBOUNDED.into()) as u32));
            starts.lines |= cut.starts.lines;
            starts.sequences.extend(cut.starts.sequences);
        }
        let needle = needle::choose(&starts.sequences, self.spellings, self.options)?;
        Some(Cut { starts, rated: needle, prefix: (prefix.1 > 0).then_some(prefix).into_iter().collect(), place: 0 })
    }
}
