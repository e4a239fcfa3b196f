//! The warning for a token's field that takes an unnamed group which was meant only for grouping.

use crate::{
    diagnostic::Diagnostic,
    expression::{Expression, Kind, Pattern, Sets, Taken},
    support::Gather,
};

/// Whether the set is one symbol, or one letter in its cases.
fn is_one_letter(ranges: &[[u32; 2]], unicode: bool) -> bool {
    let fold = |point: u32| match char::from_u32(point) {
        Some(c) if unicode || c.is_ascii() => c.to_uppercase().flat_map(char::to_lowercase).map(u32::from).gather(),
        _ => vec![point],
    };
    let mut folded = ranges.iter().flat_map(|&[first, last]| first..=last).map(fold);
    folded.next().is_none_or(|first| folded.all(|other| other == first))
}

/// Whether the text that `expression` matches outside `group` can vary.
fn varies(expression: &Expression, group: usize, sets: &Sets) -> bool {
    match &expression.kind {
        _ if expression.longest == Some(0) => false,
        Kind::Group(_, index) if *index == group => false,
        Kind::Symbol { set, unicode } => !is_one_letter(sets.get(*set), *unicode),
        Kind::Alternation(_) => true,
        // Whether a repeat around the group is taken shows in the field.
        Kind::Repeat(body, repeat) if repeat.max != Some(repeat.min) && !body.groups.contains(&group) => true,
        _ => expression.children().iter().any(|child| varies(child, group, sets)),
    }
}

/// What shows that `group`, which a field takes by its position, may not be meant for it.
fn sign(pattern: &Pattern, sets: &Sets, group: usize) -> Option<&'static str> {
    let (groups, this) = (&pattern.groups[1..], &pattern.groups[group]);
    let collected = this.repeated && this.recorded;
    if this.repeated && !collected {
        return Some("a field takes this group, which repeats, and so gets only its last iteration");
    }
    if groups[..pattern.own_groups - 1].iter().any(|other| other.taken == Taken::No) {
        return Some("a field takes this group because of its position, and other groups are left over");
    }
    // Several fields, or a collection, could not have been meant to take the whole token.
    let alone = !collected && groups.iter().filter(|other| other.taken != Taken::No).count() == 1;
    (alone && varies(pattern.token(), group, sets))
        .then_some("a field takes only this group, and so loses the text outside it, which can vary")
}

pub fn check(pattern: &Pattern, sets: &Sets) -> Option<Diagnostic> {
    let mut groups = pattern.groups.iter().enumerate().skip(1);
    groups.find_map(|(index, group)| {
        let implicit = group.taken == Taken::ByPosition && group.name.is_none();
        let message = implicit.then(|| sign(pattern, sets, index))??;
        Some(Diagnostic::new(group.place, message).help(format!(
            "write `(?:…)` where parentheses only group, or put `groups = named` on the enum, or `#[tdfa(group = 0)]` on the field for the whole token; if the group is meant, put `#[tdfa(group = {index})]` there or add `allow(implicit_group)`"
        )))
    })
}
