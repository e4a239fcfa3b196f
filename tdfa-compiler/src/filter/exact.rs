//! The patterns that are nothing but their needle: a literal in one case or any, a few of them, and a run of
//! one class.

use super::{
    cuts::MAX_COST,
    needle::{self, Choice, Tables},
    prefixes::Prefixes,
    spelling::Spellings,
};
use crate::{
    alphabet::Alphabet,
    expression::{
        Expression, Kind, Patterns, encode,
        look::{Look, Neighbor},
    },
    request::Policy,
    support::ByteSet,
};
use std::cmp::Reverse;
use tdfa_format::filter::{DOUBTFUL, MAX_SHORTEST, MEMBER, MIXED};

/// More are told apart sooner by the automaton.
const MAX_WORDS: usize = 12;
/// No letter has more forms, and no longer literal is compared with them.
const MAX_CASES: u32 = 4;
const MAX_CASED: usize = 64;

/// As the runtime's `Whole`. What is not needed is empty.
#[derive(Clone, Debug)]
pub enum ExactTables {
    Span { doubtful: Vec<u8>, classes: Vec<u8>, pages: Vec<u8> },
    Words(Vec<u8>),
    Cases(Vec<u8>),
}

impl ExactTables {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Span { doubtful, classes, pages } => doubtful.len() + classes.len() + pages.len(),
            Self::Words(table) | Self::Cases(table) => table.len(),
        }
    }
}

/// The base-2 logarithm of how many strings `expression` matches, if it is a fixed row of symbols and that
/// is a whole number.
fn choices(expression: &Expression, spellings: &Spellings) -> Option<u32> {
    match &expression.kind {
        Kind::Symbol { set, .. } => {
            // A range may span the surrogates, which are no characters.
            let spans = spellings.sets.get(*set).iter().any(|range| range[0] < 0xD800 && range[1] > 0xDFFF);
            let count = spellings.sets.points(*set) - if spans { 0x800 } else { 0 };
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
pub fn literal(expression: &Expression, spellings: &Spellings) -> Option<(Choice, ExactTables)> {
    let (length, choices) = (expression.length()?, choices(expression, spellings)?);
    let needle = needle::literal(&Prefixes::new(spellings).of(&[expression], false).sequences, spellings)?;
    let Tables::Literal { masks, .. } = &needle.tables else { return None };
    let exact = masks.len() as u64 == length && masks.iter().map(|mask| mask.count_ones()).sum::<u32>() == choices;
    (exact && (needle.cost <= MAX_COST || length == 1))
        .then_some((needle, ExactTables::Span { doubtful: Vec::new(), classes: Vec::new(), pages: Vec::new() }))
}

/// The strings that `expression` matches in order of precedence, if they are few and it only lists them.
fn words(expression: &Expression, spellings: &Spellings) -> Option<Vec<Vec<u8>>> {
    let mut parts = expression.children().iter().map(|part| words(part, spellings));
    let few = |words: Vec<Vec<u8>>| Some(words).filter(|words| words.len() <= MAX_WORDS);
    match expression.kind {
        Kind::Symbol { set, unicode } => Some(vec![spellings.sets.only(set, unicode)?]),
        Kind::Alternation(_) => parts.try_fold(Vec::new(), |all, more| few([all, more?].concat())),
        Kind::Concat(_) | Kind::Group(..) => parts.try_fold(vec![Vec::new()], |starts, ends| {
            let ends = ends?;
            few(starts.iter().flat_map(|start| ends.iter().map(|end| [start.as_slice(), end].concat())).collect())
        }),
        Kind::Look(..) | Kind::Around(..) | Kind::Repeat(..) => None,
    }
}

pub fn list(patterns: &Patterns, spellings: &Spellings) -> Option<ExactTables> {
    let ([rule], Some(..=255)) = (patterns.rules.as_slice(), patterns.longest()) else { return None };
    let mut words = words(&rule.expression, spellings)?;
    if rule.policy != Policy::Leftmost {
        words.sort_by_key(|word| Reverse(word.len()));
    }
    Some(ExactTables::Words(words.into_iter().flat_map(|word| [vec![word.len() as u8], word].concat()).collect()))
}

/// The upper and lower case of a symbol that has few forms, as words, and the bits that they take. Without two
/// cases of one length, it is one form twice.
fn both_cases(symbol: &Expression, spellings: &Spellings) -> Option<([u64; 2], usize)> {
    let Kind::Symbol { set, unicode } = symbol.kind else { return None };
    let ranges = Some(spellings.sets.get(set)).filter(|_| spellings.sets.points(set) <= MAX_CASES)?;
    let forms: Vec<char> = ranges.iter().flat_map(|range| range[0]..=range[1]).filter_map(char::from_u32).collect();
    let upper = *forms.iter().find(|form| form.is_uppercase()).or(forms.first())?;
    let lower = upper.to_lowercase().find(|lower| forms.contains(lower) && lower.len_utf8() == upper.len_utf8());
    let cases = [upper, lower.unwrap_or(upper)].map(|form| encode(form.into(), unicode));
    let word = |bytes: &Vec<u8>| bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
    Some((cases.each_ref().map(word), 8 * cases[0].len()))
}

/// A literal that ignores case.
pub fn cases(expression: &Expression, spellings: &Spellings) -> Option<ExactTables> {
    let (mut pieces, mut used) = (vec![[0u64; 4]], 0);
    for symbol in Some(expression.pieces()).filter(|symbols| symbols.len() <= MAX_CASED)? {
        let ([upper, lower], bits) = both_cases(symbol, spellings)?;
        if used + bits > 64 {
            pieces.push([0; 4]);
            used = 0;
        }
        let differing = upper ^ lower;
        let words = [upper, differing, differing & differing.wrapping_neg(), 1 << (bits - 1)];
        pieces.last_mut()?.iter_mut().zip(words).for_each(|(all, word)| *all |= word << used);
        used += bits;
    }
    let differs = pieces.iter().any(|piece| piece[1] != 0);
    differs.then(|| ExactTables::Cases(pieces.into_iter().flatten().flat_map(u64::to_le_bytes).collect()))
}

/// The run that a greedy repeat of one class is, perhaps between word boundaries.
pub fn run(expression: &Expression, alphabet: &Alphabet, spellings: &Spellings) -> Option<(Choice, ExactTables)> {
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
    let page = |page: u32| {
        let stretches = &alphabet.stretches[alphabet.stretch_of(page << 8)..=alphabet.stretch_of(page << 8 | 0xFF)];
        let bits = stretches.iter().map(|stretch| classes[stretch.1.index()]);
        bits.reduce(|all, bits| if all == bits { all } else { MIXED }).unwrap_or(MIXED)
    };
    let pages = (0..256).filter(|_| wide).map(page).collect::<Vec<_>>();
    classes.retain(|_| wide);
    Some((
        needle,
        ExactTables::Span { doubtful: doubtful.bits().filter(|_| !doubtful.is_empty()).collect(), classes, pages },
    ))
}
