//! Factors the common prefixes out of an alternation, so that an automaton follows one thread through a list of words
//! and not one for each word.
//!
//! `ab|c|ad|e` becomes `a(?:b|d)|c|e`. A branch moves only past branches that start with other symbols. So two branches
//! that can match the same input never change places, and the answers stay the same under every policy.

use crate::expression::{Expression, Kind, SetId, Sets};

/// Fewer branches than this are left alone.
const MIN_BRANCHES: usize = 4;
/// How deep the tree gets, and how far back a branch may move.
const MAX_DEPTH: usize = 24;
const MAX_DISTANCE: usize = 128;

/// A branch's parts, last first.
type Parts = Vec<Expression>;

/// The alternation of `branches`, factored. A branch with groups is never factored. If there is such a branch, the
/// others are factored only with `thorough`.
pub fn alternation(branches: Vec<Expression>, sets: &Sets, thorough: bool) -> Expression {
    let plain = branches.iter().filter(|branch| branch.groups.is_empty()).count();
    if plain < MIN_BRANCHES || (plain < branches.len() && !thorough) {
        return Expression::alternation(branches);
    }
    let parts = branches.into_iter().map(|branch| match branch.kind {
        Kind::Concat(parts) if branch.groups.is_empty() => parts.into_iter().rev().collect(),
        _ => vec![branch],
    });
    tree(parts.collect(), sets, 0)
}

fn head(parts: &Parts) -> Option<(SetId, bool)> {
    match parts.last()?.kind {
        Kind::Symbol { set, unicode } => Some((set, unicode)),
        _ => None,
    }
}

/// The earlier family that a branch starting with `wanted` can join. A family is branches with the same first symbol.
fn family(families: &[Vec<Parts>], wanted: (SetId, bool), sets: &Sets) -> Option<usize> {
    for (index, family) in families.iter().enumerate().rev().take(MAX_DISTANCE) {
        let other = head(&family[0])?;
        if other == wanted {
            return Some(index);
        }
        // A byte that is not ASCII may be the start of a character.
        let raw =
            |(set, unicode): (SetId, bool)| !unicode && sets.get(set).last().is_some_and(|range| range[1] >= 0x80);
        if sets.overlap(other.0, wanted.0) || (other.1 && raw(wanted)) || (wanted.1 && raw(other)) {
            break;
        }
    }
    None
}

fn tree(branches: Vec<Parts>, sets: &Sets, depth: usize) -> Expression {
    let mut families: Vec<Vec<Parts>> = Vec::new();
    for branch in branches {
        match head(&branch).filter(|_| depth < MAX_DEPTH).and_then(|head| family(&families, head, sets)) {
            Some(index) => families[index].push(branch),
            None => families.push(vec![branch]),
        }
    }
    let join = |mut family: Vec<Parts>| {
        if let [only] = family.as_mut_slice() {
            return Expression::concat(only.drain(..).rev().collect());
        }
        let mut parts = Vec::new();
        while head(&family[0]).is_some_and(|first| family.iter().all(|branch| head(branch) == Some(first))) {
            parts.extend(family.iter_mut().filter_map(Vec::pop).reduce(|first, _| first));
        }
        parts.push(tree(family, sets, depth + 1));
        Expression::concat(parts)
    };
    Expression::alternation(families.into_iter().map(join).collect())
}

#[cfg(test)]
mod tests {
    use crate::tnfa::testing::lowered;

    #[test]
    fn words_share_their_prefixes() {
        assert_eq!(lowered("ab|c|ad|e"), "a(?:b|d)|c|e");
        assert_eq!(lowered("for|form|fox|if"), "fo(?:r(?:|m)|x)|if");
    }

    #[test]
    fn a_branch_does_not_pass_one_that_can_start_with_the_same_symbol() {
        assert_eq!(lowered("ab|[ax]c|ad|ae"), "ab|[ax]c|a(?:d|e)");
    }

    #[test]
    fn a_branch_with_a_group_stays_in_place() {
        assert_eq!(lowered("ab|ac|a(d)|ae|af"), "a(?:b|c)|a(d)|a(?:e|f)");
    }
}
