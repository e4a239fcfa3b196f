//! Which group each field takes.

use super::options::{Conversion, FieldOptions};
use proc_macro2::Span;
use syn::{Error, Result};
use tdfa_compiler::{
    diagnostic::nearest,
    expression::{Group, Pattern},
};

/// The groups that `fields` of a tuple take in turn.
fn in_turn(fields: &[&FieldOptions], pattern: &Pattern) -> Vec<usize> {
    let all = 1..pattern.groups.len();
    let named: Vec<usize> = all.clone().filter(|&group| pattern.groups[group].name.is_some()).collect();
    // The whole match always takes part, so a field that asks whether its group did cannot mean it.
    let asks = |field: &FieldOptions| field.default.is_some() || matches!(field.conversion, Some(Conversion::Flag));
    match fields {
        [only] if pattern.own_groups == 1 && named.is_empty() && !asks(only) => vec![0],
        _ if fields.len() == named.len() => named,
        _ => all.collect(),
    }
}

/// The group at the position of each field of a tuple. Where there are too few, the last fields with a
/// default go without.
pub fn by_position(fields: &[FieldOptions], pattern: &Pattern) -> Vec<Option<usize>> {
    let mut takers: Vec<usize> = (0..fields.len()).collect();
    loop {
        let groups = in_turn(&takers.iter().map(|&index| &fields[index]).collect::<Vec<_>>(), pattern);
        match takers.iter().rposition(|&index| fields[index].default.is_some()) {
            Some(last) if groups.len() < takers.len() => _ = takers.remove(last),
            _ => {
                let mut paired = vec![None; fields.len()];
                takers.into_iter().zip(groups).for_each(|(index, group)| paired[index] = Some(group));
                return paired;
            }
        }
    }
}

/// The group with the name or number `wanted`.
pub fn by_name(wanted: &str, groups: &[Group], span: Span) -> Result<usize> {
    let by_number = wanted.parse().ok().filter(|&number| number < groups.len());
    by_number.or_else(|| groups.iter().position(|group| group.name.as_deref() == Some(wanted))).ok_or_else(|| {
        let help = match nearest(wanted, groups.iter().filter_map(|group| group.name.as_deref())) {
            Some(near) => format!("did you mean the group `{near}`?"),
            None if wanted.parse::<usize>().is_ok() => {
                format!("its groups are numbered from 0 to {}", groups.len() - 1)
            }
            None => format!("add `(?<{wanted}>…)` to the pattern; a field with `default` and no `group` needs none"),
        };
        Error::new(span, format!("the pattern has no group `{wanted}` for this field\nhelp: {help}"))
    })
}
