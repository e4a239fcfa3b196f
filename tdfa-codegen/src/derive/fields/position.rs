//! Refuses a field that takes an unnamed group by its position, where the parentheses may be meant only to group.
//!
//! In `-?(0|[1-9][0-9]*)` they are needed for the alternation, and a number that took them would read `-42` as 42.

use super::{
    notation::{ascii, has_only},
    scalar::Scalar,
};
use tdfa_compiler::{
    diagnostic::Diagnostic,
    expression::{Expression, Group, Kind, Pattern, Sets},
};

const LAST_ONLY: &str = "a field takes this group, which repeats, and so would get only its last iteration";
const LEFT_OVER: &str = "a field takes this group because of its position, and other groups are left over";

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
        Some(c) if unicode || c.is_ascii() => c.to_uppercase().flat_map(char::to_lowercase).map(u32::from).collect(),
        _ => vec![point],
    };
    let mut folded = ranges.iter().flat_map(|&[first, last]| first..=last).map(fold);
    folded.next().is_none_or(|first| folded.all(|other| other == first))
}

/// Whether the pattern needs the parentheses of `group`, whether or not they capture.
fn is_needed(group: &Group) -> bool {
    group.branches || group.repeat.is_some()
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

    fn is_needed(&self) -> bool {
        is_needed(&self.pattern.groups[self.group])
    }

    /// In a lexer, where the whole token is what a field mostly wants, and where logos's parentheses only group.
    pub fn in_token(&self) -> Option<Diagnostic> {
        let (pattern, repeated) = (self.pattern, self.pattern.groups[self.group].repeated);
        Some(self.error(match () {
            () if repeated && !self.collects => LAST_ONLY,
            () if (1..pattern.own_groups).any(|other| !self.taken.contains(&other)) => LEFT_OVER,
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
        let group = &self.pattern.groups[self.group];
        let is_numeral = |body: &Expression| has_only(body, self.sets, |byte| byte.is_ascii_digit() || byte == b'.');
        match () {
            () if self.collects || !self.is_needed() => None,
            () if group.repeat.is_some_and(|repeat| repeat.loops()) => Some(self.error(LAST_ONLY)),
            () if (self.group..self.pattern.own_groups).any(|other| self.is_left_over_after(other)) => {
                Some(self.error(LEFT_OVER))
            }
            // Whatever its type, such a field was meant to have all of the number.
            () if self.pattern.expression.body_of(self.group).is_some_and(is_numeral) => {
                self.in_number(Scalar::Unsigned, 10)
            }
            () => None,
        }
    }

    /// Whether no field takes `other`, which follows the group and has parentheses only in order to capture.
    fn is_left_over_after(&self, other: usize) -> bool {
        let is_inside = self.pattern.expression.body_of(self.group).is_some_and(|body| body.groups.contains(&other));
        !self.taken.contains(&other) && !is_inside && !is_needed(&self.pattern.groups[other])
    }

    /// Whether `part` is in no field, and all its ASCII is `wanted`.
    fn is_loose(&self, part: &Expression, wanted: impl Fn(u8) -> bool) -> bool {
        !self.taken.iter().any(|group| part.groups.contains(group)) && has_only(part, self.sets, wanted)
    }

    /// Whether the parts `before` the group, nearest first, have a dash that is more likely a minus sign than a
    /// separator.
    fn has_sign(&self, before: &[&Expression], scalar: Scalar) -> bool {
        let is_dash = |part: &&Expression| {
            self.is_loose(part, |byte| matches!(byte, b'+' | b'-' | b' ' | b'\t'..=b'\r'))
                && ascii(part, self.sets).contains(b'-')
        };
        // As in `-?\s*`, `-?\$` and `-0x`.
        let is_prefix = |part: &&Expression| self.is_loose(part, |byte| b"0xXob$".contains(&byte));
        let may_intervene =
            |part: &&Expression| is_prefix(part) || (part.shortest == 0 && self.is_loose(part, |_| true));
        let Some(at) = before.iter().position(is_dash).filter(|&at| before[..at].iter().all(may_intervene)) else {
            return false;
        };
        let (earlier, is_signed) = (&before[at + 1..], scalar != Scalar::Unsigned);
        let previous = earlier.iter().find(|part| part.shortest > 0);
        if self.varies(before[at]) {
            // `([0-9]{4})-?([0-9]{2})` is a date.
            let joins_digits =
                earlier.first().is_some_and(|part| has_only(part, self.sets, |byte| byte.is_ascii_digit()));
            !joins_digits && (is_signed || self.is_needed() || previous.is_none())
        } else {
            // `id-([0-9]+)` is a name.
            let follows_word =
                previous.is_some_and(|part| ascii(part, self.sets).bytes().any(|byte| byte.is_ascii_alphanumeric()));
            before[..at].iter().all(is_prefix)
                && !follows_word
                && (is_signed || (self.is_needed() && previous.is_none()))
        }
    }

    /// For a field that is a number, of which a sign, digits or a fraction may lie outside the group.
    pub fn in_number(&self, scalar: Scalar, radix: u32) -> Option<Diagnostic> {
        if self.pattern.groups[self.group].repeated && !self.collects {
            return Some(self.error(LAST_ONLY));
        }
        let [before, after] = self.pattern.token().beside(self.group);
        if self.has_sign(&before, scalar) {
            return Some(self.error("a field takes this group, and so would lose the minus sign before it"));
        }
        let is_float = scalar == Scalar::Float;
        let is_numeral =
            |byte: u8| char::from(byte).is_digit(radix) || byte == b'_' || (is_float && b".eE+-".contains(&byte));
        // No number goes on across a lone dash.
        let goes_on =
            |part: &&&Expression| self.is_loose(part, is_numeral) && !self.is_loose(part, |byte| b"+-".contains(&byte));
        let has = |side: &[&Expression], wanted: &dyn Fn(u8) -> bool| {
            side.iter().take_while(goes_on).any(|part| ascii(part, self.sets).bytes().any(wanted))
        };
        // Zeros before a number change nothing, unless a point follows them.
        let is_digit = |byte: u8| char::from(byte).is_digit(radix);
        let is_cut = has(&before, &|byte| byte == b'.' || (is_digit(byte) && byte != b'0')) || has(&after, &is_digit);
        (is_cut && (is_float || self.is_needed()) && !self.collects)
            .then(|| self.error("a field takes this group, and so would lose the rest of its number"))
    }
}
