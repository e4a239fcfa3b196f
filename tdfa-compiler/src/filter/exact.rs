//! Recognizes the patterns that are nothing but their needle, so that the filter can give the match.
//!
//! There are three kinds. The masks of a literal needle may pass just what the pattern does, as for `Holmes` and
//! `(?i)error`. The pattern may be a greedy run of one class, as `\b\w+\b` is. Or it may be a few literals, as
//! `Sherlock|Watson` and `(?i)Шерлок` are, which are compared in turn at a candidate.

use super::{
    cuts::MAX_COST,
    needle::{self, Rated},
    prefixes::Prefixes,
    spelling::Spellings,
};
use crate::{
    alphabet::Alphabet,
    expression::{
        Expression, Kind, Pattern, SetId, encode,
        look::{Look, Neighbor},
    },
    request::Policy,
    support::{ByteSet, Table},
};

use tdfa_format::filter::{DOUBTFUL, Exact, LITERAL_PART_WORDS, MAX_SHORTEST, MEMBER, MIXED, Needle, UNBOUNDED};

/// More literals are told apart sooner by the automaton.
const MAX_LITERALS: usize = 12;
/// No letter has more forms, and no literal of more symbols is compared.
const MAX_CASES: u32 = 4;
const MAX_SYMBOLS: usize = 64;
/// Many words of prose and of source code have more letters than this.
const SHORT_WORD: u32 = 4;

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
pub fn literal(expression: &Expression, spellings: &Spellings) -> Option<(Rated, Exact<Table>)> {
    let (length, choices) = (expression.length()?, choices(expression, spellings)?);
    let needle = needle::literal(&Prefixes::new(spellings).of(&[expression], false).sequences, spellings)?;
    let Needle::Literal(literal) = &needle.needle else { return None };
    let masks = literal.masks();
    let exact = masks.len() as u64 == length && masks.iter().map(|mask| mask.count_ones()).sum::<u32>() == choices;
    (exact && (needle.cost <= MAX_COST || length == 1)).then_some((needle, Exact::Span(Table::default())))
}

/// One symbol of a literal.
#[derive(Clone, Copy)]
struct Cased {
    /// Its upper and lower case as little-endian words. Without two cases of one length, it is one form twice.
    cases: [u64; 2],
    bits: usize,
    /// Whether it has no other form, as `s` has in `ſ`.
    is_complete: bool,
}

fn cased(set: SetId, unicode: bool, spellings: &Spellings) -> Option<Cased> {
    let ranges = Some(spellings.sets.get(set)).filter(|_| spellings.sets.points(set) <= MAX_CASES)?;
    let forms: Vec<char> = ranges.iter().flat_map(|range| range[0]..=range[1]).filter_map(char::from_u32).collect();
    let upper = *forms.iter().find(|form| form.is_uppercase()).or(forms.first())?;
    let lower = upper
        .to_lowercase()
        .find(|&lower| lower != upper && forms.contains(&lower) && lower.len_utf8() == upper.len_utf8());
    let cases = [upper, lower.unwrap_or(upper)].map(|form| encode(form.into(), unicode));
    let word = |bytes: &Vec<u8>| bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
    let is_complete = forms.len() == 1 + lower.is_some() as usize;
    Some(Cased { cases: cases.each_ref().map(word), bits: 8 * cases[0].len(), is_complete })
}

/// The literals that `expression` matches in order of precedence, if they are few and it only lists them.
fn list(expression: &Expression, spellings: &Spellings) -> Option<Vec<Vec<Cased>>> {
    let mut parts = expression.children().iter().map(|part| list(part, spellings));
    let few = |literals: Vec<Vec<Cased>>| Some(literals).filter(|literals| literals.len() <= MAX_LITERALS);
    match expression.kind {
        Kind::Symbol { set, unicode } => Some(vec![vec![cased(set, unicode, spellings)?]]),
        Kind::Alternation(_) => parts.try_fold(Vec::new(), |all, more| few([all, more?].concat())),
        Kind::Concat(_) | Kind::Group(..) => parts.try_fold(vec![Vec::new()], |starts, ends| {
            let ends = ends.filter(|ends| starts.iter().chain(ends).all(|literal| literal.len() < MAX_SYMBOLS))?;
            few(starts.iter().flat_map(|start| ends.iter().map(|end| [start.as_slice(), end].concat())).collect())
        }),
        Kind::Look(..) | Kind::Around(..) | Kind::Repeat(..) => None,
    }
}

/// The parts of one literal, as [`Exact::Literals`] has them.
fn parts(literal: &[Cased]) -> Vec<u8> {
    let (mut parts, mut used) = (vec![[0u64; LITERAL_PART_WORDS]], 0);
    for &Cased { cases: [upper, lower], bits, .. } in literal {
        if used + bits > 64 {
            parts.push([0; LITERAL_PART_WORDS]);
            used = 0;
        }
        let (differing, last) = (upper ^ lower, parts.len() - 1);
        let words = [upper, differing, differing & differing.wrapping_neg(), 1 << (bits - 1)];
        parts[last].iter_mut().zip(words).for_each(|(all, word)| *all |= word << used);
        used += bits;
    }
    [parts.len() as u8].into_iter().chain(parts.into_iter().flatten().flat_map(u64::to_le_bytes)).collect()
}

/// For a pattern that is a few literals.
pub fn literals(rule: &Pattern, spellings: &Spellings) -> Option<Exact<Table>> {
    let mut literals = list(&rule.expression, spellings).filter(|_| rule.expression.shortest > 0)?;
    // A literal in a rare spelling is left to the engine, so no other must be able to take its place.
    let is_complete = literals.iter().flatten().all(|symbol| symbol.is_complete);
    let ignores_case = literals.iter().flatten().any(|symbol| symbol.cases[0] != symbol.cases[1]);
    if rule.policy != Policy::Leftmost {
        literals.sort_by_cached_key(|literal| !literal.iter().map(|symbol| symbol.bits as u64).sum::<u64>());
    }
    (is_complete || (literals.len() == 1 && ignores_case))
        .then(|| Exact::Literals(literals.iter().flat_map(|literal| parts(literal)).collect()))
}

/// The run that a greedy repeat of one class is, perhaps between word boundaries. Unless it `reads_wide` characters,
/// those put it in doubt.
pub fn run(
    expression: &Expression,
    alphabet: &Alphabet,
    spellings: &Spellings,
    reads_wide: bool,
) -> Option<(Rated, Exact<Table>)> {
    let (before, pieces, after) = expression.split_looks();
    let [piece] = pieces[..] else { return None };
    let (symbol, min, max) = match &piece.kind {
        Kind::Repeat(body, repeat) if repeat.greedy => (&**body, repeat.min, repeat.max),
        _ => (piece, 1, Some(1)),
    };
    let (&Kind::Symbol { set, unicode }, 1..=MAX_SHORTEST) = (&symbol.kind, min as usize) else { return None };
    let (bytes, bounded) = (spellings.bytes(symbol), [before, after] != [Look::ALWAYS; 2]);
    // Each word that is too long for `\b\w{1,3}\b` would be a false positive, so the engine is faster alone.
    if bounded && max.is_some_and(|max| max <= SHORT_WORD) && bytes.has_most_text() {
        return None;
    }
    // Vectors take characters beyond ASCII only if those need be neither told apart nor counted.
    let ascii = unicode && !(alphabet.text && spellings.has_all_wide(set) && (min, max) == (1, None));
    // One character is told by its first byte. The others would pass in nearly any script.
    let bytes = if ascii && min == 1 { bytes.intersection(ByteSet::CONTINUATIONS.complement()) } else { bytes };
    let (mut needle, passed) = needle::run(bytes, min.into(), spellings);
    let Needle::Run(run) = &mut needle.needle else { return None };
    (run.longest, run.ascii) = (max.unwrap_or(UNBOUNDED), ascii);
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
    let mut table: Vec<u8> = doubtful.bits().filter(|_| !doubtful.is_empty()).collect();
    if wide && reads_wide {
        table.extend((0..256).map(page));
        table.extend(&classes);
    }
    Some((needle, Exact::Span(table.into())))
}
