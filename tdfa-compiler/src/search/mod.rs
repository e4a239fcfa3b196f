//! Works out what lets a search pass over input: length bounds, and a prefilter.
//!
//! The pattern is cut at each point of its top-level sequence. What follows the cut gives a needle,
//! what precedes it is the lead, and the cut whose needle should fire least often wins. The first
//! cut gives prefixes; the others give inner and suffix literals.

mod needle;
mod prefixes;

use crate::{
    expression::{Expression, Kind, Patterns, Sets},
    look::Look,
    support::ByteSet,
};
use needle::Choice;
use tdfa_runtime::engine::search::{Bounds, Prefilter, SEGMENT_BYTES, UNBOUNDED};

const MAX_CUTS: usize = 32;
const MAX_LITERAL: usize = 64;
const MAX_REQUIRED: usize = 4;
/// A needle with a lead has its candidates read twice.
const LEAD_PENALTY: f64 = 1.5;
/// In cycles: what each byte of a lead, up to [`SHORT_LEAD`], adds to a candidate.
const LEAD_BYTE_COST: f64 = 12.0;
/// In cycles for each byte. A costlier prefilter does not beat the automaton by enough.
const MAX_COST: f64 = 2.5;
/// And a cheaper one leaves nothing for a sieve to do.
const SHARP_COST: f64 = 0.3;
/// That is, unless its lead can be longer than this, since a match is tried from each byte of it.
const SHORT_LEAD: u64 = 16;

/// The bounds, if they say more than the automaton finds out at its first symbol.
pub fn bounds(patterns: &Patterns, text: bool) -> Option<Bounds> {
    let expressions = || patterns.rules.iter().map(|rule| &rule.expression);
    let from_end = |most: u32, expression: &Expression| {
        Some(most.max(expression.longest.filter(|_| expression.requires(Look::END))?.try_into().ok()?))
    };
    let bounds = Bounds {
        text,
        shortest: expressions().map(|expression| expression.shortest).min().unwrap_or(0).try_into().unwrap_or(u32::MAX),
        from_end: expressions().try_fold(0, from_end).filter(|_| !patterns.is_anchored()),
    };
    (bounds.shortest > 1 || bounds.from_end.is_some()).then_some(bounds)
}

#[derive(Clone, Debug)]
pub struct PrefilterTables {
    text: bool,
    needle: Choice,
    lead: Vec<u8>,
    literal: Vec<u8>,
    complete: bool,
}

fn flatten<'e>(expression: &'e Expression, pieces: &mut Vec<&'e Expression>) {
    match expression.kind {
        Kind::Concat(_) | Kind::Group(..) => expression.children().iter().for_each(|part| flatten(part, pieces)),
        _ => pieces.push(expression),
    }
}

/// The bytes of a piece that is one given symbol.
fn literal(piece: &Expression, sets: &Sets) -> Option<Vec<u8>> {
    let Kind::Symbol { set, unicode } = piece.kind else { return None };
    match *sets.get(set) {
        [[first, last]] if first == last && unicode => char::from_u32(first).map(|c| String::from(c).into_bytes()),
        [[first, last]] if first == last => Some(vec![first as u8]),
        _ => None,
    }
}

/// The rarest few bytes that every match has.
pub fn required(patterns: &Patterns) -> Vec<u8> {
    let ([rule], mut pieces) = (patterns.rules.as_slice(), Vec::new()) else { return Vec::new() };
    flatten(&rule.expression, &mut pieces);
    let mut set = ByteSet::EMPTY;
    pieces.iter().filter_map(|piece| literal(piece, &patterns.sets)).flatten().for_each(|byte| set.insert(byte));
    let mut bytes: Vec<u8> = set.bytes().collect();
    bytes.sort_by_key(|&byte| ByteSet::range(byte, byte).frequency().to_bits());
    bytes.truncate(MAX_REQUIRED);
    bytes
}

/// The runtime's segments for `pieces`.
fn lead(pieces: &[&Expression], sets: &Sets) -> Vec<u8> {
    let mut segments: Vec<(ByteSet, u32)> = Vec::new();
    for piece in pieces.iter().rev().filter(|piece| piece.longest != Some(0)) {
        let (bytes, most) =
            (piece.bytes(sets), piece.longest.and_then(|most| most.try_into().ok()).unwrap_or(UNBOUNDED));
        match segments.last_mut() {
            // Neighbors of bounded length make one segment; walking back a little too far is cheap.
            Some(last) if last.0 == bytes || last.1.saturating_add(most) <= 16 => {
                *last = (last.0.union(bytes), last.1.saturating_add(most))
            }
            _ => segments.push((bytes, most)),
        }
    }
    segments
        .iter()
        .flat_map(|(bytes, most)| bytes.0.into_iter().flat_map(u64::to_le_bytes).chain(most.to_le_bytes()))
        .collect()
}

impl PrefilterTables {
    /// `untagged` says that the end of a match is all that its groups are measured from.
    pub fn new(patterns: &Patterns, text: bool, untagged: bool) -> Option<Self> {
        let sets = &patterns.sets;
        let mut prefixes = prefixes::Prefixes::new(sets);
        let [rule] = patterns.rules.as_slice() else {
            let sequences: Vec<_> = patterns.rules.iter().flat_map(|rule| prefixes.of(&[&rule.expression])).collect();
            let needle = needle::choose(&sequences).filter(|needle| needle.cost <= MAX_COST)?;
            return Some(Self { text, needle, lead: Vec::new(), literal: Vec::new(), complete: false });
        };
        let mut pieces = Vec::new();
        flatten(&rule.expression, &mut pieces);

        let mut best: Option<(f64, usize, Choice)> = None;
        for cut in (0..pieces.len()).filter(|&cut| cut == 0 || pieces[cut].shortest > 0).take(MAX_CUTS) {
            // A cut inside a short literal sees little that the cut before it did not.
            if cut % 8 != 0 && literal(pieces[cut - 1], sets).is_some() {
                continue;
            }
            let Some(needle) = needle::choose(&prefixes.of(&pieces[cut..])) else { continue };
            let lead: u64 = pieces[..cut].iter().map(|piece| piece.longest.unwrap_or(u64::MAX).min(SHORT_LEAD)).sum();
            let cost = needle.cost * if lead > 0 { LEAD_PENALTY } else { 1.0 };
            let rank = cost + needle.passing * LEAD_BYTE_COST * lead.min(SHORT_LEAD) as f64;
            if cost <= MAX_COST && best.as_ref().is_none_or(|best| rank < best.0) {
                best = Some((rank, cut, needle));
            }
        }
        let (_, cut, needle) = best?;
        let symbols: Vec<Vec<u8>> =
            pieces[cut..].iter().take(MAX_LITERAL).map_while(|piece| literal(piece, sets)).collect();
        let complete = untagged && symbols.len() == pieces.len();
        let literal = Some(symbols.concat()).filter(|literal| complete || literal.len() > 3).unwrap_or_default();
        Some(Self { text, needle, lead: lead(&pieces[..cut], sets), literal, complete })
    }

    /// Whether it should leave few starts to try.
    pub fn is_sharp(&self) -> bool {
        let most = |&[.., a, b, c, d]: &[u8; SEGMENT_BYTES]| u64::from(u32::from_le_bytes([a, b, c, d]));
        self.needle.cost <= SHARP_COST && self.lead.as_chunks().0.iter().map(most).sum::<u64>() <= SHORT_LEAD
    }

    pub fn view(&self) -> Prefilter<'_> {
        Prefilter {
            text: self.text,
            needle: self.needle.view(),
            lead: &self.lead,
            literal: &self.literal,
            complete: self.complete,
        }
    }

    pub fn bytes(&self) -> usize {
        self.needle.bytes() + self.lead.len() + self.literal.len()
    }
}
