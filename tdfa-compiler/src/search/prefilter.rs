//! The tables of a prefilter, and the patterns that are nothing but their needle.

use super::{
    cuts::{Cut, Cutter, MAX_COST, SHARP_COST, SHORT_LEAD},
    needle::{self, Choice, Tables},
    prefixes::Prefixes,
    spelling::Spellings,
};
use crate::{
    alphabet::Alphabet,
    expression::{Expression, Kind, Patterns},
    layout::AlphabetTables,
    look::{Look, Neighbor},
    support::ByteSet,
};
use tdfa_runtime::engine::search::{
    UNBOUNDED,
    credit::ENGINE_BYTES,
    prefilter::Prefilter,
    run::MAX_SHORTEST,
    whole::{DOUBTFUL, MEMBER, Whole, Wide},
};

/// A set with more of the input than this stops hardly anywhere.
pub const BROAD: f64 = 0.9;

#[derive(Clone, Debug)]
pub struct PrefilterTables {
    text: bool,
    needle: Choice,
    lead: Vec<u8>,
    lines: bool,
    pub price: u8,
    whole: Option<WholeTables>,
    /// Whether it should leave few starts to try, and whether it should leave a DFA little to read.
    pub leaves_few_starts: bool,
    pub leaves_little_input: bool,
}

/// As the runtime's `Whole`. What is not needed is empty.
#[derive(Clone, Debug, Default)]
struct WholeTables {
    doubtful: Vec<u8>,
    classes: Vec<u8>,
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
fn whole_literal(expression: &Expression, spellings: &Spellings) -> Option<(Choice, WholeTables)> {
    let (length, choices) = (expression.length()?, choices(expression, spellings)?);
    let needle = needle::literal(&Prefixes::new(spellings).of(&[expression], false).sequences, spellings)?;
    let Tables::Literal { masks, .. } = &needle.tables else { return None };
    let exact = masks.len() as u64 == length && masks.iter().map(|mask| mask.count_ones()).sum::<u32>() == choices;
    (exact && (needle.cost <= MAX_COST || length == 1)).then_some((needle, WholeTables::default()))
}

/// The run that a greedy repeat of one class is, perhaps between word boundaries.
fn whole_run(expression: &Expression, alphabet: &Alphabet, spellings: &Spellings) -> Option<(Choice, WholeTables)> {
    let (before, pieces, after) = expression.split_looks();
    let [piece] = pieces[..] else { return None };
    let (symbol, min, max) = match &piece.kind {
        Kind::Repeat(body, repeat) if repeat.greedy => (&**body, repeat.min, repeat.max),
        _ => (piece, 1, Some(1)),
    };
    let (&Kind::Symbol { set, unicode }, 1..=MAX_SHORTEST) = (&symbol.kind, min as usize) else { return None };
    let (bytes, bounded) = (spellings.bytes(symbol), [before, after] != [Look::ALWAYS; 2]);
    // Vectors take characters beyond ASCII only if those need be neither told apart nor counted.
    let ascii = unicode && !(alphabet.text && spellings.has_all_wide(set) && (min, max) == (1, None));
    let (mut needle, passed) = needle::run(bytes, min.into(), spellings);
    let Tables::Run { longest, ascii: stops, .. } = &mut needle.tables else { return None };
    (*longest, *stops) = (max.map_or(usize::MAX, |max| max as usize), ascii);
    let seen = if ascii { ByteSet::ASCII } else { ByteSet::ALL };
    if passed.intersection(seen) != bytes.intersection(seen) || (unicode && !alphabet.text) {
        return None;
    }

    // A neighbor is beyond doubt if the assertions hold between it and each member.
    let members = &alphabet.members[set.index()];
    let mut inside = Neighbor::ALL.to_vec();
    inside.retain(|&neighbor| members.iter().any(|class| alphabet.neighbors[class.index()] == neighbor));
    let holds = |outer| inside.iter().all(|&inner| before.holds(outer, inner) && after.holds(inner, outer));
    if !holds(Neighbor::Edge) || !holds(Neighbor::Other) {
        return None;
    }
    let mut classes: Vec<u8> =
        alphabet.neighbors.iter().map(|&outer| if holds(outer) { 0 } else { DOUBTFUL }).collect();
    let doubted = alphabet.bytes.iter().zip(&classes).filter(|class| *class.1 != 0);
    let wide = ascii || (bounded && alphabet.wide.iter().any(|class| classes[class.index()] != 0));
    let doubtful =
        doubted.fold(if wide { ByteSet::NOT_ASCII } else { ByteSet::EMPTY }, |all, class| all.union(*class.0));
    members.iter().for_each(|class| classes[class.index()] |= MEMBER);
    classes.retain(|_| wide);
    Some((needle, WholeTables { doubtful: bits(doubtful).filter(|_| !doubtful.is_empty()).collect(), classes }))
}

impl PrefilterTables {
    pub fn new(patterns: &Patterns, alphabet: &Alphabet, spellings: &Spellings) -> Option<Self> {
        let rules: Vec<&Expression> = patterns.rules.iter().map(|rule| &rule.expression).collect();
        let whole = match rules[..] {
            [rule] => whole_literal(rule, spellings).or_else(|| whole_run(rule, alphabet, spellings)),
            _ => None,
        };
        let (cut, whole) = match whole {
            Some((needle, whole)) => (Cut { starts: Default::default(), needle, lead: Vec::new() }, Some(whole)),
            None => (Cutter::new(spellings).best(&rules)?, None),
        };
        let wide = matches!(cut.needle.tables, Tables::Run { .. }) && alphabet.text;
        let sharp = cut.needle.cost <= SHARP_COST;
        let broad = |&(bytes, most): &(ByteSet, u32)| {
            most == UNBOUNDED && bytes.intersection(ByteSet::ASCII).frequency() > BROAD
        };
        Some(Self {
            text: alphabet.text,
            leaves_few_starts: sharp && cut.lead_length() <= SHORT_LEAD,
            leaves_little_input: whole.is_some() || (sharp && !wide && !cut.lead.iter().any(broad)),
            lead: cut.lead.iter().flat_map(|&(bytes, most)| bits(bytes).chain(most.to_le_bytes())).collect(),
            lines: cut.starts.lines,
            price: ENGINE_BYTES,
            whole,
            needle: cut.needle,
        })
    }

    pub fn view<'t>(&'t self, alphabet: &'t AlphabetTables) -> Prefilter<'t> {
        let whole = self.whole.as_ref().map(|WholeTables { doubtful, classes }| Whole {
            doubtful,
            wide: (!classes.is_empty()).then(|| Wide { alphabet: alphabet.view(), classes }),
        });
        let Self { text, lines, price, .. } = *self;
        Prefilter { text, needle: self.needle.view(), lead: &self.lead, lines, price, whole }
    }

    pub fn bytes(&self) -> usize {
        let whole = self.whole.as_ref().map_or(0, |whole| whole.doubtful.len() + whole.classes.len());
        self.needle.bytes() + self.lead.len() + whole
    }
}
