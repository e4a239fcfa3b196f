//! Refuses a field that takes an unnamed group by its position, where the parentheses may be meant only to group.
//!
//! In `-?(0|[1-9][0-9]*)` they are needed for the alternation, and a number that took them would read `-42` as 42.

use super::scalar::Scalar;
use tdfa_compiler::{
    diagnostic::Diagnostic,
    expression::{Expression, Kind, Pattern, Sets},
    support::{ByteSet, Gather},
};

const LAST_ONLY: &str = "a field takes this group, which repeats, and so would get only its last iteration";

/// A group that a field takes by its position.
pub struct Position<'p> {
    pub pattern: &'p Pattern,
    pub sets: &'p Sets,
    pub group: usize,
    /// Whether the field takes every iteration.
    pub collects: bool,
    /// The groups that any field takes, each once.
    pub taken: &'p [usize],
}

/// Whether the set is one symbol, or one letter in its cases.
fn is_one_letter(ranges: &[[u32; 2]], unicode: bool) -> bool {
    let fold = |point: u32| match char::from_u32(point) {
        Some(c) if unicode || c.is_ascii() => c.to_uppercase().flat_map(char::to_lowercase).map(u32::from).gather(),
        _ => vec![point],
    };
    let mut folded = ranges.iter().flat_map(|&[first, last]| first..=last).map(fold);
    folded.next().is_none_or(|first| folded.all(|other| other == first))
}

impl Position<'_> {
    fn error(&self, message: &str) -> Diagnostic {
        Diagnostic::new(self.pattern.groups[self.group].place, message).help(format!(
            "write `(?:…)` where parentheses only group, or put `groups = named` on the type; if the field is meant to take this group, give it a name, as in `(?<name>…)`, or put `#[tdfa(group = {})]` on the field",
            self.group
        ))
    }

    /// Whether the text that `expression` matches outside the group can vary.
    fn varies(&self, expression: &Expression) -> bool {
        match &expression.kind {
            _ if expression.longest == Some(0) => false,
            Kind::Group(_, index) if *index == self.group => false,
            Kind::Symbol { set, unicode } => !is_one_letter(self.sets.get(*set), *unicode),
            Kind::Alternation(_) => true,
            // Whether a repeat around the group is taken shows in the field.
            Kind::Repeat(body, repeat) if repeat.max != Some(repeat.min) && !body.groups.contains(&self.group) => true,
            _ => expression.children().iter().any(|child| self.varies(child)),
        }
    }

    /// Whether the group is all that `expression` consumes.
    fn is_all_of(&self, expression: &Expression) -> bool {
        match &expression.kind {
            Kind::Group(_, index) if *index == self.group => true,
            Kind::Group(..) | Kind::Concat(_) => {
                expression.children().iter().all(|part| part.longest == Some(0) || self.is_all_of(part))
            }
            _ => false,
        }
    }

    /// Whether the pattern needs these parentheses, whether or not they capture.
    fn is_needed(&self) -> bool {
        let group = &self.pattern.groups[self.group];
        group.branches || group.repeat.is_some()
    }

    /// In a lexer, where the whole token is what a field mostly wants, and where logos's parentheses only group.
    pub fn in_token(&self) -> Option<Diagnostic> {
        let (pattern, repeated) = (self.pattern, self.pattern.groups[self.group].repeated);
        Some(self.error(match () {
            () if repeated && !self.collects => LAST_ONLY,
            () if (1..pattern.own_groups).any(|other| !self.taken.contains(&other)) => {
                "a field takes this group because of its position, and other groups are left over"
            }
            // A collection could not have been meant to take the whole token.
            () if repeated => return None,
            () if self.taken.len() == 1 && self.varies(pattern.token()) => {
                "a field takes only this group, and so would lose the text outside it, which can vary"
            }
            () if self.is_needed() && !self.is_all_of(pattern.token()) => {
                "a field takes this group, which is not the whole token and may be there only for its alternation or its repeat"
            }
            () => return None,
        }))
    }

    /// In a type that derives `Parse`, where text outside the groups is mostly meant to be dropped.
    pub fn in_value(&self) -> Option<Diagnostic> {
        let loops = self.pattern.groups[self.group].repeat.is_some_and(|repeat| repeat.loops());
        (loops && !self.collects).then(|| self.error(LAST_ONLY))
    }

    /// For a field that is a number, of which a sign, digits or a fraction may lie outside the group.
    pub fn in_number(&self, scalar: Scalar) -> Option<Diagnostic> {
        if self.pattern.groups[self.group].repeated && !self.collects {
            return Some(self.error(LAST_ONLY));
        }
        let [before, after] = self.pattern.token().beside(self.group);
        let has_only = |part: &Expression, bytes: &[u8]| {
            !self.taken.iter().any(|group| part.groups.contains(group))
                && part.bytes(self.sets).bytes().all(|byte| bytes.contains(&byte))
        };
        let has = |part: &Expression, first, last| {
            !part.bytes(self.sets).intersection(ByteSet::range(first, last)).is_empty()
        };

        // A dash after a digit or a letter, as in `([0-9]{2})-?([0-9]{2})`, is a separator.
        let separates = |part: &&Expression| has(part, b'0', b'9') || has(part, b'A', b'Z') || has(part, b'a', b'z');
        let is_sign = match before[..] {
            [sign, ref rest @ ..] if has_only(sign, b"+-") && has(sign, b'-', b'-') => match self.varies(sign) {
                true => !rest.iter().find(|part| part.shortest > 0).is_some_and(separates),
                false => rest.is_empty() && (scalar != Scalar::Unsigned || self.is_needed()),
            },
            _ => false,
        };
        if is_sign {
            return Some(self.error("a number takes this group, and so would lose the minus sign before it"));
        }
        let is_float = scalar == Scalar::Float;
        let bytes: &[u8] = if is_float { b"0123456789.eE+-" } else { b"0123456789" };
        let has_digits = |side: &[&Expression]| {
            // No number goes on after a lone dash.
            let parts = side.iter().take_while(|part| has_only(part, bytes) && !has_only(part, b"+-"));
            parts.into_iter().any(|part| has(part, b'1', b'9'))
        };
        ((is_float || self.is_needed()) && !self.collects && (has_digits(&before) || has_digits(&after)))
            .then(|| self.error("a number takes this group, and so would lose the digits beside it"))
    }
}
