//! A request's rules: an expression for each, and what is known of its groups.

use super::{Expression, Kind, Repeat, Sets, look::Look};
use crate::{request::Policy, source::Place};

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
    /// The repeat that applies directly to the group, as in `(a)+`.
    pub repeat: Option<Repeat>,
    /// Whether the group's body is an alternation, as in `(a|b)`.
    pub branches: bool,
    /// Whether its iterations go into the history.
    pub recorded: bool,
    /// Whether the history also gets an entry with no start for each iteration of the nearest loop
    /// around the group in which it takes no part.
    pub gaps: bool,
}

impl Group {
    pub fn new(place: Place) -> Self {
        Self {
            name: None,
            place,
            optional: false,
            negated: false,
            repeated: false,
            repeat: None,
            branches: false,
            recorded: false,
            gaps: false,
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
    /// Whether this is a lexer's rule with lazy repeats that may go on past its first match. Its policy is `leftmost`,
    /// but precedence decides only inside the lazy repeats. Elsewhere the longest token wins, so `'[^']*'|'''.*?'''`
    /// takes all of `'''a'''`.
    pub extends: bool,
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

    /// Whether any rule [extends](Pattern::extends).
    pub fn extends(&self) -> bool {
        self.rules.iter().any(|rule| rule.extends)
    }

    /// Whether the first rule's preferred match may end later than another match from the same search.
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
        Self { rules: self.rules.iter().map(anchor).collect(), sets: self.sets.clone() }
    }

    /// The [`anchored`](Self::anchored) rules, or `None` if every match already spans the whole input.
    pub fn whole(&self) -> Option<Self> {
        (!self.is_anchored() || !self.ends_at_end()).then(|| self.anchored())
    }

    /// The bytes of the longest match.
    pub fn longest(&self) -> Option<u64> {
        self.rules.iter().try_fold(0, |most, rule| Some(rule.expression.longest?.max(most)))
    }

    /// The same as tables have it.
    pub fn longest_in_tables(&self) -> u32 {
        self.longest().and_then(|bytes| bytes.try_into().ok()).unwrap_or(tdfa_format::filter::UNBOUNDED)
    }

    /// The most bytes before the start of a match that an assertion sees.
    pub fn behind(&self, text: bool) -> u64 {
        self.rules.iter().map(|rule| rule.expression.behind(text)).max().unwrap_or(0)
    }

    /// How many symbols the rules have, with their counts written out.
    pub fn symbols(&self) -> u64 {
        self.rules.iter().map(|rule| rule.expression.symbols()).sum()
    }

    pub fn size(&self) -> u64 {
        self.rules.iter().map(|rule| rule.expression.size).sum()
    }
}
