//! Finds rare bytes that every match of a pattern must contain, for a pattern that requires no rare word.
//!
//! The set prefilter can then rule the pattern out for input that lacks them. Every match of `[0-9]+[a-z]+[@#]` has a
//! byte of `[@#]` and a byte of `[0-9]`. It has a letter too, but letters are too common to be worth testing.

use crate::{
    expression::{Expression, Kind, Repeat, Sets},
    support::ByteSet,
};
use tdfa_format::set::OTHER_CLAUSES;

/// A set whose ASCII bytes have a larger share of typical input than this occurs in nearly every line, and so filters
/// nothing. The digits have a little less.
const MAX_SHARE: f64 = 0.06;

/// The rarest few sets from each of which every match of `expression` has a byte, rarest first.
pub fn required(expression: &Expression, sets: &Sets) -> Vec<ByteSet> {
    let parts = expression.children().iter().map(|child| required(child, sets));
    let mut all: Vec<ByteSet> = match expression.kind {
        Kind::Symbol { .. } => vec![expression.bytes(sets)],
        Kind::Repeat(_, Repeat { min: 0, .. }) => Vec::new(),
        Kind::Alternation(_) => {
            let mut rarest = parts.map(|branch| branch.first().copied());
            rarest.try_fold(ByteSet::EMPTY, |all, set| Some(all.union(set?))).into_iter().collect()
        }
        _ => parts.flatten().collect(),
    };
    all.retain(|set| set.ascii_frequency() <= MAX_SHARE);
    all.sort_by_key(|&set| (set.ascii_frequency().to_bits(), set.0));
    all.dedup();
    all.truncate(OTHER_CLAUSES);
    all
}
