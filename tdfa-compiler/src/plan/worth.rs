//! Weighs what a tagged DFA would cost against what it would gain, for a pattern that can have a lazy DFA instead.
//!
//! A DFA costs build time and bytes, both about in proportion to the steps of its construction. The lazy DFA and the
//! backtracker cost next to none. What the DFA gains depends on how much it has to do:
//!
//! - It finds the bounds of a match hardly faster than the lazy DFA, so for those alone only a small one is worth it.
//! - It takes groups about twice as fast as the backtracker, so each group is worth more steps.
//! - For `[^ ]{1,512}` it has 512 states, which it takes one at a time. The backtracker has one instruction and a vector.
//! - Behind a needle such as `Attempting claim: memory `, no engine runs but on the lines that match, so a DFA is worth
//!   less. For a log message, which is such text with `(.*)` in between, none is tried for. It would be large, and the
//!   backtracker passes over both by whole words.

use crate::{
    alphabet::Alphabet,
    expression::{Expression, Kind, Patterns, Repeat},
    filter::{Analysis, Prefilters},
};

/// The steps that a DFA is worth, and those that each group adds: for an engine that reads much of the input, and for
/// one that rarely runs. The macro takes about 30,000 in a millisecond, and they make one or two kilobytes.
const OFTEN: [u64; 2] = [60_000, 250_000];
const RARELY: [u64; 2] = [25_000, 40_000];
/// So many letters in a row are text, and not just a delimiter.
const TEXT: usize = 6;
/// The least that each cell of a DFA takes, for one that is anchored and for one that searches.
const CELL_STEPS: [u64; 2] = [4, 10];
/// The optional copies of its counts that a DFA may have, and so many more for each group.
const COPIES: u64 = 64;

/// Whether `pieces` are a text with gaps, as `Took (.*) seconds to (.*)` is. With no `groups`, a gap at either end does not
/// count, since it costs a DFA nothing.
fn is_template(pieces: &[&Expression], groups: u64, is_rare: bool, patterns: &Patterns, analysis: &Analysis) -> bool {
    let is_letter =
        |piece: &&Expression| matches!(piece.kind, Kind::Symbol { set, .. } if patterns.sets.points(set) <= 3);
    let (Some(first), Some(last)) = (pieces.iter().position(is_letter), pieces.iter().rposition(is_letter)) else {
        return false;
    };
    let is_gap = |piece: &&Expression| analysis.is_gap(piece);
    (is_rare || pieces.chunk_by(|one, other| is_letter(one) && is_letter(other)).any(|text| text.len() >= TEXT))
        && pieces.iter().all(|piece| piece.longest == Some(0) || is_letter(piece) || is_gap(piece))
        && if groups > 0 { pieces } else { &pieces[first..last] }.iter().any(is_gap)
}

/// The steps for which the DFA is to be tried. There are none if even a state for each symbol would take more.
pub fn steps(patterns: &Patterns, alphabet: &Alphabet, analysis: &Analysis, prefilters: Option<&Prefilters>) -> u64 {
    let is_rare = prefilters.is_some_and(|prefilters| prefilters.is_word);
    let ([base, group], groups) = (
        if is_rare { RARELY } else { OFTEN },
        patterns.rules.iter().map(|rule| rule.groups.len() as u64 - 1).sum::<u64>(),
    );
    if patterns.rules.iter().any(|rule| is_template(&rule.expression.pieces(), groups, is_rare, patterns, analysis)) {
        return 0;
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
