//! Weighs what a tagged DFA would cost against what it would gain, for a pattern that can have a lazy DFA instead.
//!
//! A DFA costs build time and bytes, both about in proportion to the steps of its construction. The lazy DFA and the
//! backtracker cost next to none. What the DFA gains depends on how much it has to do:
//!
//! - It finds the bounds of a match hardly faster than the lazy DFA, so for those alone only a small one is worth it.
//! - It takes groups about twice as fast as the backtracker, so each group is worth more steps.
//! - For `[^ ]{1,512}` it has 512 states, which it takes one at a time. The backtracker has one instruction and a vector.
//! - Behind a needle such as `Attempting claim: memory `, no engine runs but on the lines that match. If a `.*`
//!   stands beside that needle, the DFA would be large and no faster, so none is tried for.

use crate::{
    alphabet::Alphabet,
    expression::{Expression, Kind, Patterns, Repeat},
    filter::{Analysis, Prefilters},
};

/// The steps that a DFA is worth, and those that each group adds: for an engine that reads much of the input, and for
/// one that rarely runs. The macro takes about 30,000 in a millisecond, and they make one or two kilobytes.
const OFTEN: [u64; 2] = [60_000, 250_000];
const RARELY: [u64; 2] = [25_000, 40_000];
/// An engine rarely runs if its needle is expected once in more bytes than this.
const RARE_GAP: f64 = 100_000.0;
/// So many letters in a row are text, and not just a delimiter.
const TEXT: usize = 6;
/// The least that each cell of a DFA takes, for one that is anchored and for one that searches.
const CELL_STEPS: [u64; 2] = [4, 10];
/// The optional copies of its counts that a DFA may have, and so many more for each group.
const COPIES: u64 = 64;

/// Whether `pieces` are a text with gaps, as `^Took (.*) seconds to (.*)$` is. The backtracker passes both by whole words.
fn is_template(pieces: &[&Expression], patterns: &Patterns, analysis: &Analysis) -> bool {
    let is_letter =
        |piece: &&Expression| matches!(piece.kind, Kind::Symbol { set, .. } if patterns.sets.points(set) <= 3);
    pieces.chunk_by(|one, other| is_letter(one) && is_letter(other)).any(|text| text.len() >= TEXT)
        && pieces.iter().all(|piece| piece.longest == Some(0) || is_letter(piece) || analysis.is_broad(piece))
}

/// `pieces` from the first to the last that must take a symbol.
fn trimmed<'p>(pieces: &'p [&Expression]) -> &'p [&'p Expression] {
    let is_needed = |piece: &&Expression| piece.shortest > 0;
    &pieces
        [pieces.iter().position(is_needed).unwrap_or(0)..pieces.iter().rposition(is_needed).map_or(0, |last| last + 1)]
}

/// The steps for which the DFA is to be tried. There are none if even a state for each symbol would take more.
pub fn steps(patterns: &Patterns, alphabet: &Alphabet, analysis: &Analysis, prefilters: Option<&Prefilters>) -> u64 {
    let is_rare = prefilters.is_some_and(|prefilters| prefilters.gaps.iter().any(|&gap| gap > RARE_GAP));
    let ([base, group], groups) = (
        if is_rare { RARELY } else { OFTEN },
        patterns.rules.iter().map(|rule| rule.groups.len() as u64 - 1).sum::<u64>(),
    );
    for rule in &patterns.rules {
        let pieces = rule.expression.pieces();
        // With no groups, a gap at either end costs a DFA nothing.
        let inner = if groups > 0 { &pieces[..] } else { trimmed(&pieces) };
        if (is_rare || is_template(&pieces, patterns, analysis)) && inner.iter().any(|piece| analysis.is_broad(piece)) {
            return 0;
        }
    }
    let worth = base + group * groups;
    let least = patterns.symbols() * alphabet.count() as u64 * CELL_STEPS[usize::from(!patterns.is_anchored())];
    let mut optional = 0;
    patterns.rules.iter().for_each(|rule| {
        rule.expression.walk(&mut |part| {
            if let Kind::Repeat(_, Repeat { min, max: Some(max), .. }) = part.kind {
                optional += u64::from(max - min);
            }
        })
    });
    if least > worth || optional > COPIES * (1 + groups) { 0 } else { worth }
}
