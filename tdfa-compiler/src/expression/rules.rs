//! A request's rules: an expression for each, and what is known of its groups.

use super::{Expression, Kind, Sets, look::Look};
use crate::{request::Policy, source::Place, support::Gather};

/// Whether a field of a derived type takes a group, and why that one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Taken {
    No,
    /// The field has its name, or asks for it.
    ByChoice,
    ByPosition,
}

/// What is known of a group.
#[derive(Clone, Debug)]
pub struct Group {
    pub name: Option<String>,
    pub place: Place,
    /// Whether it lies in a branch, or in a repeat that may be skipped.
    pub optional: bool,
    /// Whether it lies in a negative assertion, and so is always unset.
    pub negated: bool,
    /// Whether it lies in a repeat that can loop.
    pub repeated: bool,
    /// Whether its iterations go into the history.
    pub recorded: bool,
    /// Whether the history also gets an entry with no start for each iteration of the nearest loop
    /// around the group in which it takes no part.
    pub gaps: bool,
    pub taken: Taken,
}

impl Group {
    pub fn new(place: Place) -> Self {
        Self {
            name: None,
            place,
            optional: false,
            negated: false,
            repeated: false,
            recorded: false,
            gaps: false,
            taken: Taken::No,
        }
    }
}

/// One rule. Group 0 is in the expression, followed by any trailing context.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub expression: Expression,
    pub groups: Vec<Group>,
    /// How many of the groups come before the trailing context.
    pub own_groups: usize,
    pub policy: Policy,
}

impl Pattern {
    /// Whether look-around may keep an automaton reading past the end of a match.
    pub fn overhangs(&self) -> bool {
        self.expression.overhang() > 0 && !self.expression.requires(Look::END)
    }

    /// Group 0, without the trailing context.
    pub fn token(&self) -> &Expression {
        if let Kind::Concat(parts) = &self.expression.kind { &parts[0] } else { &self.expression }
    }
}

/// All the rules of a request.
#[derive(Clone, Debug)]
pub struct Patterns {
    pub rules: Vec<Pattern>,
    pub sets: Sets,
}

impl Patterns {
    /// Whether every match starts where the input does.
    pub fn is_anchored(&self) -> bool {
        self.rules.iter().all(|rule| rule.expression.requires(Look::START))
    }

    /// Whether every match ends where the input does.
    pub fn ends_at_end(&self) -> bool {
        self.rules.iter().all(|rule| rule.expression.requires(Look::END))
    }

    /// Whether a match of the first rule may end later than one that it wins over.
    pub fn may_end_later(&self) -> bool {
        !self.ends_at_end() && self.rules[0].expression.length().is_none()
    }

    /// The same rules for a match of the whole input.
    pub fn anchored(&self) -> Self {
        let anchor = |rule: &Pattern| {
            let [start, end] = [Look::START, Look::END].map(|look| Expression::look(look, rule.groups[0].place));
            let body = Expression::concat(vec![start, rule.expression.children()[0].clone(), end]);
            Pattern { expression: Expression::group(body, 0), ..rule.clone() }
        };
        Self { rules: self.rules.iter().map(anchor).gather(), sets: self.sets.clone() }
    }

    /// Those, unless a search finds that match wherever there is one.
    pub fn whole(&self) -> Option<Self> {
        let may_end_early = !self.ends_at_end() && self.rules.iter().any(|rule| rule.policy == Policy::Leftmost);
        may_end_early.then(|| self.anchored())
    }

    /// The bytes of the longest match.
    pub fn longest(&self) -> Option<u64> {
        self.rules.iter().try_fold(0, |most, rule| Some(rule.expression.longest?.max(most)))
    }

    /// The most bytes before the start of a match that an assertion sees.
    pub fn behind(&self, text: bool) -> u64 {
        self.rules.iter().map(|rule| rule.expression.behind(text)).max().unwrap_or(0)
    }

    pub fn size(&self) -> u64 {
        self.rules.iter().map(|rule| rule.expression.size).sum()
    }
}
