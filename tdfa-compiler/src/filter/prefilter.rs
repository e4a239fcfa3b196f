//! Puts a prefilter together: its needle, its prefix, a fallback, and how to tell a match from the needle alone.
//!
//! `\w+@\w+` has the needle `@` and the prefix `\w+`. `Holmes` is nothing but its needle, so it needs no engine.

use super::{
    cuts::{BROAD, Cut, Cutter, SHARP_COST},
    exact,
    spelling::Spellings,
    widen::widen,
};
use crate::{
    alphabet::Alphabet,
    expression::{Expression, Patterns},
    request::{Options, Shortcut},
    support::{ByteSet, Table},
};
use tdfa_format::{
    filter::{ClassRun, ENGINE_BYTES, Exact, Needle, Prefilter},
    lanes::look_up,
    plan::{Filters, Unfiltered},
};

/// A run that passes more of the input than this is near wherever a search starts.
const EVERYWHERE: f64 = 1.0 / 12.0;
/// One that passes more than this is in most lines of some input.
const COMMON: f64 = 1.0 / 1000.0;

/// A needle that passes more than this is in a line several times.
const WEAK: f64 = 1.0 / 200.0;
/// One that passes less than this is in hardly any line.
const RARE: f64 = 1e-5;

/// An engine comes to a needle with no more bytes than this before it as soon as a search for it would.
const LATE: u64 = 32;

/// A pattern's prefilters, and what they are expected to leave to the steps after them.
pub struct Prefilters {
    /// With only `prefilter`, `exact` and `fallback`.
    pub tables: Filters<Table>,
    /// The bytes of typical input for each candidate of the prefilter, and of its fallback.
    pub gaps: [f64; 2],
    /// Whether the needle has the text of look-around.
    pub is_widened: bool,
    /// Whether either spells out a word that is expected in hardly any line.
    pub is_word: bool,
    /// Whether it should be rare.
    pub sharp: bool,
    /// Whether the pattern is one run of a class, whose span the needle gives.
    pub is_run: bool,
    /// The lines on which `is_match` is to do without it.
    pub unfiltered: Option<Unfiltered>,
    /// Whether it should leave a DFA little to read.
    pub leaves_little_input: bool,
}

/// The bytes of the class of a run.
fn members(run: &ClassRun) -> ByteSet {
    let mut members = ByteSet::EMPTY;
    (0..=u8::MAX).filter(|&byte| look_up(&run.class, byte) != 0).for_each(|byte| members.insert(byte));
    members
}

/// Whether nearly any input passes `piece`, as far as it reaches.
pub fn is_broad(piece: &Expression, spellings: &Spellings) -> bool {
    spellings.bytes(piece).ascii_frequency() > BROAD
}

/// For an anchored pattern, a rare needle that comes late in every match.
pub fn late_needle(rule: &Expression, options: &Options, spellings: &Spellings) -> Option<Prefilter<Table>> {
    // The engine rejects most lines at the first letter or sign that the pattern spells out.
    let is_spelled = |piece: &Expression| {
        let bytes = spellings.bytes(piece);
        piece.shortest > 0 && bytes.intersection(ByteSet::ASCII).count() <= 2 && !bytes.contains(b' ')
    };
    let is_gap = |piece: &Expression| piece.longest.is_none_or(|most| most > LATE) && is_broad(piece, spellings);
    let pieces = rule.pieces();
    let first = pieces.iter().find(|piece| is_spelled(piece) || is_gap(piece))?;
    let cut = is_gap(first).then(|| Cutter::new(spellings, options, false).best(&[rule]))??;
    let is_late = cut.rated.cost <= 2.0 * SHARP_COST && cut.prefix_length() > LATE && !cut.starts.lines;
    is_late.then(|| Prefilter {
        needle: cut.rated.needle,
        prefix: Table::default(),
        lines: false,
        behind: 0,
        price: 0,
        is_weak: false,
    })
}

impl Prefilters {
    /// None if no needle is worth looking for. A `trie` tries each offset anew, so for it any is better than none.
    pub fn new(
        patterns: &Patterns,
        alphabet: &Alphabet,
        options: &Options,
        trie: bool,
        spellings: &Spellings,
    ) -> Option<Self> {
        let mut rules: Vec<&Expression> = patterns.rules.iter().map(|rule| &rule.expression).collect();
        // The widened rule keeps its assertions, so its needle is never taken for the whole of it.
        let widened =
            if let ([rule], true) = (&rules[..], options.allows(Shortcut::AroundNeedle)) { widen(rule) } else { None };
        let behind = widened.as_ref().map_or(0, |widened| widened.1);
        rules[0] = widened.as_ref().map_or(rules[0], |widened| &widened.0);
        let only = |shortcut| Some(rules[0]).filter(|_| rules.len() == 1 && options.allows(shortcut));

        let span = only(Shortcut::ExactSpan).and_then(|rule| {
            let literal = only(Shortcut::Literal).and_then(|_| exact::literal(rule, spellings));
            let wide = options.allows(Shortcut::ExactWideRun);
            literal.or_else(|| exact::run(only(Shortcut::ClassRun)?, alphabet, spellings, wide))
        });
        let mut cutter = Cutter::new(spellings, options, trie);
        let (cut, exact) = match span {
            Some((rated, exact)) => (Cut::from(rated), Some(exact)),
            None => (
                cutter.best(&rules).or_else(|| cutter.literal(only(Shortcut::Literal)?))?,
                only(Shortcut::ExactLiterals).and_then(|_| exact::literals(&patterns.rules[0], spellings)),
            ),
        };
        let (paired, cut) = match only(Shortcut::Fallback).filter(|_| exact.is_none() && behind == 0) {
            Some(rule) => cutter.pair(rule, cut),
            None => (None, cut),
        };
        let literal = paired.as_ref().map(|paired| &paired.0);

        let (sharp, needle) =
            (literal.into_iter().chain([&cut]).any(|cut| cut.rated.cost <= SHARP_COST), &cut.rated.needle);
        // Text beyond ASCII makes a run of any class that has some of it.
        let wide = matches!(needle, Needle::Run(_)) && alphabet.text;
        let first = literal.unwrap_or(&cut);
        // Some input is full of any one byte.
        let is_one_byte = first.is_one_byte();
        let is_run = exact.is_some() && matches!(needle, Needle::Run(_));
        let leaves_little_input = (matches!(exact, Some(Exact::Span(_))) && !is_run)
            || matches!(needle, Needle::Hashes(_))
            || (sharp && !is_run && !wide && !is_one_byte && !cut.has_broad_prefix());
        let unfiltered = match needle {
            Needle::Run(_) if is_run => (cut.rated.passing > EVERYWHERE).then_some(Unfiltered::Always),
            Needle::Run(run) if literal.is_none() && cut.rated.passing > COMMON => {
                members(run).has_most_text().then_some(Unfiltered::InRun)
            }
            _ => None,
        };
        let is_word = literal
            .into_iter()
            .chain([&cut])
            .any(|cut| cut.rated.passing < RARE && !cut.is_vague() && !cut.is_punctuation());
        let gaps = [first, &cut].map(|cut| cut.rated.passing.recip());

        let table = |cut: Cut, price| {
            let (prefix, lines) = (cut.prefix_table(), cut.starts.lines);
            let is_weak = cut.rated.passing > WEAK || cut.prefix.len() > 1 || cut.has_broad_prefix();
            Prefilter { needle: cut.rated.needle, prefix, lines, behind: behind + lines as u8, price, is_weak }
        };
        let best = Some(table(cut, if trie { 0 } else { ENGINE_BYTES }));
        let (prefilter, fallback) = match paired {
            Some((literal, price)) => (Some(table(literal, price)), best),
            None => (best, None),
        };
        let tables = Filters { prefilter, exact, fallback, ..Filters::default() };
        Some(Self {
            tables,
            gaps,
            is_word,
            is_widened: widened.is_some(),
            sharp,
            is_run,
            unfiltered,
            leaves_little_input,
        })
    }
}
