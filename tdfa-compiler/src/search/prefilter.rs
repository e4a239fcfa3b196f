//! The tables of a prefilter, and the patterns that are nothing but their needle.

use super::{
    cuts::{Cut, Cutter, MAX_COST, SHARP_COST, SHORT_LEAD},
    needle::{self, Choice, Tables},
    prefixes::Prefixes,
    spelling::Spellings,
};
use crate::{
    expression::{Expression, Kind, Patterns},
    look::{Look, Neighbor},
    support::ByteSet,
};
use tdfa_runtime::engine::search::{UNBOUNDED, prefilter::Prefilter, run::MAX_SHORTEST};

/// A set with more of the input than this stops hardly anywhere.
pub const BROAD: f64 = 0.9;

#[derive(Clone, Debug)]
pub struct PrefilterTables {
    text: bool,
    needle: Choice,
    lead: Vec<u8>,
    lines: bool,
    complete: Option<Vec<u8>>,
    /// Whether it should leave few starts to try, and whether it should leave a DFA little to read.
    pub leaves_few_starts: bool,
    pub leaves_little_input: bool,
}

fn bits(set: ByteSet) -> impl Iterator<Item = u8> {
    set.0.into_iter().flat_map(u64::to_le_bytes)
}

/// The base-2 logarithm of how many strings `expression` matches, if it is a fixed row of symbols and that
/// is a whole number.
fn choices(expression: &Expression, spellings: &Spellings) -> Option<u32> {
    match &expression.kind {
        Kind::Symbol { set, .. } => {
            let count = spellings.sets.get(*set).iter().map(|[first, last]| last - first + 1).sum::<u32>();
            count.is_power_of_two().then(|| count.ilog2())
        }
        Kind::Concat(_) | Kind::Group(..) => expression.children().iter().map(|part| choices(part, spellings)).sum(),
        Kind::Repeat(body, repeat) if repeat.max == Some(repeat.min) => {
            choices(body, spellings)?.checked_mul(repeat.min)
        }
        _ => None,
    }
}

/// A literal whose masks pass exactly what `expression` matches.
fn whole_literal(expression: &Expression, spellings: &Spellings) -> Option<(Choice, ByteSet)> {
    let (length, choices) = (expression.length()?, choices(expression, spellings)?);
    let needle = needle::literal(&Prefixes::new(spellings).of(&[expression], false).sequences, spellings)?;
    let Tables::Literal { masks, .. } = &needle.tables else { return None };
    let exact = masks.len() as u64 == length && masks.iter().map(|mask| mask.count_ones()).sum::<u32>() == choices;
    (exact && (needle.cost <= MAX_COST || length == 1)).then_some((needle, ByteSet::EMPTY))
}

/// For a greedy repeat of one class, perhaps between word boundaries, its run and the bytes that put one
/// in doubt.
fn whole_run(expression: &Expression, text: bool, spellings: &Spellings) -> Option<(Choice, ByteSet)> {
    let (before, pieces, after) = expression.split_looks();
    let [piece] = pieces[..] else { return None };
    let (symbol, min, max) = match &piece.kind {
        Kind::Repeat(body, repeat) if repeat.greedy => (&**body, repeat.min, repeat.max),
        _ => (piece, 1, Some(1)),
    };
    let (Kind::Symbol { set, unicode }, 1..=MAX_SHORTEST) = (&symbol.kind, min as usize) else { return None };
    let bytes = spellings.bytes(symbol);
    // Characters that are not ASCII are left to the engine, unless they need be neither told apart nor counted.
    let ascii = *unicode && !(text && spellings.has_all_wide(*set) && (min, max) == (1, None));
    let mut doubtful = if ascii { ByteSet::NOT_ASCII } else { ByteSet::EMPTY };
    let sure = bytes.intersection(doubtful.complement());
    if [before, after] != [Look::ALWAYS; 2] {
        let word = ByteSet::from_ranges(&[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);
        let holds = |outer| before.holds(outer, Neighbor::AsciiWord) && after.holds(Neighbor::AsciiWord, outer);
        let outside = [Neighbor::Other, Neighbor::Edge, Neighbor::LineFeed, Neighbor::CarriageReturn];
        if sure.union(word) != word || !outside.into_iter().all(holds) {
            return None;
        }
        doubtful = doubtful.union(word).union(if holds(Neighbor::UnicodeWord) { doubtful } else { ByteSet::NOT_ASCII });
    }
    let (mut needle, passed) = needle::run(bytes, min.into(), spellings);
    let Tables::Run { longest, ascii: stops, .. } = &mut needle.tables else { return None };
    (*longest, *stops) = (max.map_or(usize::MAX, |max| max as usize), ascii);
    let exact = if ascii { passed.intersection(ByteSet::ASCII) } else { passed } == sure;
    (exact && !sure.is_empty()).then_some((needle, doubtful))
}

impl PrefilterTables {
    pub fn new(patterns: &Patterns, text: bool, spellings: &Spellings) -> Option<Self> {
        let rules: Vec<&Expression> = patterns.rules.iter().map(|rule| &rule.expression).collect();
        let whole = match rules[..] {
            [rule] => whole_literal(rule, spellings).or_else(|| whole_run(rule, text, spellings)),
            _ => None,
        };
        let (cut, doubtful) = match whole {
            Some((needle, doubtful)) => (Cut { starts: Default::default(), needle, lead: Vec::new() }, Some(doubtful)),
            None => (Cutter::new(spellings).best(&rules)?, None),
        };
        let wide = matches!(cut.needle.tables, Tables::Run { .. }) && text;
        let sharp = cut.needle.cost <= SHARP_COST;
        let broad = cut.lead.iter().any(|&(bytes, most)| most == UNBOUNDED && bytes.frequency() > BROAD);
        Some(Self {
            text,
            leaves_few_starts: sharp && cut.lead_length() <= SHORT_LEAD,
            leaves_little_input: doubtful == Some(ByteSet::EMPTY) || (sharp && !broad && !wide),
            lead: cut.lead.iter().flat_map(|&(bytes, most)| bits(bytes).chain(most.to_le_bytes())).collect(),
            lines: cut.starts.lines,
            complete: doubtful.map(|doubtful| bits(doubtful).filter(|_| !doubtful.is_empty()).collect()),
            needle: cut.needle,
        })
    }

    pub fn view(&self) -> Prefilter<'_> {
        let (needle, complete) = (self.needle.view(), self.complete.as_deref());
        Prefilter { text: self.text, needle, lead: &self.lead, lines: self.lines, complete }
    }

    pub fn bytes(&self) -> usize {
        self.needle.bytes() + self.lead.len() + self.complete.as_ref().map_or(0, Vec::len)
    }
}
