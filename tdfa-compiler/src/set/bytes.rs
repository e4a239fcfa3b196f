//! For a pattern that requires no word, the rare bytes that it does: sets of which every match has one.

use crate::{
    expression::{Expression, Kind, Repeat, Sets},
    support::ByteSet,
};
use tdfa_format::set::OTHER_CLAUSES;

/// Few lines are without a set that has a larger share of the ASCII in them. The digits have less.
const MAX_SHARE: f64 = 0.06;

fn share(set: ByteSet) -> f64 {
    set.intersection(ByteSet::ASCII).frequency()
}

/// The rarest few, rarest first.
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
    all.retain(|&set| share(set) <= MAX_SHARE);
    all.sort_by_key(|&set| (share(set).to_bits(), set.0));
    all.dedup();
    all.truncate(OTHER_CLAUSES);
    all
}
