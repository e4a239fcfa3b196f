//! Decides which group boundaries need a tag: the papers' fixed-tag optimization.
//!
//! Every tag costs registers and operations, but most boundaries can be computed from another. The boundaries on one
//! *level*, with no branch or repeat around just some of them, are passed together or not at all. Those that are also a
//! fixed number of bytes apart form a *chain*, and one tag serves the whole chain. A chain needs no tag if it touches
//! the end of the match, or the start of an anchored match.
//!
//! Anchored, `([a-z]+)=([0-9]+)` has six boundaries in three chains: the start, the two sides of the `=`, and the end.
//! Only the middle chain needs a tag, as the first row shows:
//!
//! | Rule | Group 1 | Group 2 |
//! |---|---|---|
//! | `([a-z]+)=([0-9]+)` | origin .. t0 | t0 + 1 .. end |
//! | ` *([0-9]{2})(%+) *` | t0 .. t0 + 2 | t0 + 2 .. t1 |
//!
//! Each rule of a lexer or an enum is planned alone, so t0 and group 1 mean something else in the second row. All that
//! is derived from tags therefore comes [`ByRule`], and is read only once the matching rule is known.

use crate::{
    expression::{Expression, Kind, Part, Pattern, Repeat, Sets},
    support::{ByteSet, id},
};
use std::ops::Range;

id! {
    /// A position that an automaton tracks. Each rule numbers its own from 0.
    Tag
}

/// What a boundary is measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Tag(Tag),
    /// Where the run began.
    Origin,
    /// The end of the match.
    End,
    /// The group cannot take part, or is not wanted.
    Nil,
}

/// Where a group starts or ends, in a match of its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Boundary {
    pub base: Base,
    /// In bytes.
    pub distance: i16,
}

/// A value for each rule. The value for one rule is meaningless for a match of another.
#[derive(Clone, Debug)]
pub struct ByRule<T>(Vec<T>);

impl<T> Default for ByRule<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> ByRule<T> {
    pub fn new(values: Vec<T>) -> Self {
        Self(values)
    }

    pub fn of(&self, rule: usize) -> &T {
        &self.0[rule]
    }

    /// The value for a pattern or a stream, which has only one rule.
    pub fn only(&self) -> &T {
        &self.0[0]
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }
}

/// What an automaton is to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The earliest offset at which a match ends. This automaton is derived from another DFA, and has no tags.
    Earliest,
    /// The same offset, where look-ahead reads past the end of the match. The backtracker's Pike VM finds it.
    FirstEnd,
    /// Whether a match starts where the run does. Its automaton has no tags.
    Anchor,
    /// Group 0.
    Bounds,
    Captures,
    /// The groups, and every iteration of the recorded ones, for a match whose start is known.
    History,
}

/// The tags of one rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleTags {
    /// Each group's start and end.
    pub boundaries: Vec<[Boundary; 2]>,
    /// For each group's start and end, the tag that is set there.
    pub placed: Vec<[Option<Tag>; 2]>,
    /// How many tags come before each group, and at the end how many there are.
    before: Vec<u32>,
}

impl RuleTags {
    pub fn count(&self) -> usize {
        self.before[self.placed.len()] as usize
    }

    /// The tags of consecutive groups, which are consecutive too.
    pub fn of(&self, groups: &Range<usize>) -> Range<u32> {
        self.before[groups.start]..self.before[groups.end]
    }
}

/// A group, and 0 for its start or 1 for its end.
type Side = (usize, usize);

#[derive(Clone, Copy, PartialEq)]
enum Anchor {
    At(Side),
    Known(Base),
}

struct Chain {
    members: Vec<(Side, i16)>,
    length: i16,
    /// Whether the chain's first symbol cannot belong to the part before the chain. One symbol of lookahead then shows
    /// that the first boundary has been reached.
    decided_early: bool,
}

struct Planner<'p> {
    pattern: &'p Pattern,
    sets: &'p Sets,
    goal: Goal,
    fix: bool,
    anchors: Vec<[(Anchor, i16); 2]>,
}

/// `anchored` says that every match starts where the run begins. Without `fix`, every boundary
/// gets a tag.
pub fn plan(pattern: &Pattern, sets: &Sets, goal: Goal, anchored: bool, fix: bool) -> RuleTags {
    let anchors = vec![[(Anchor::Known(Base::Nil), 0); 2]; pattern.groups.len()];
    let mut planner = Planner { pattern, sets, goal, fix, anchors };
    if goal != Goal::Anchor {
        let (start, end) = (anchored.then_some(Base::Origin), (!pattern.overhangs()).then_some(Base::End));
        planner.level(&pattern.expression, start, end);
    }

    let (mut placed, mut before, mut count) = (Vec::new(), vec![0], 0);
    for (group, anchors) in planner.anchors.iter().enumerate() {
        placed.push([0, 1].map(|side| {
            let own = anchors[side].0 == Anchor::At((group, side));
            count += own as u32;
            own.then(|| Tag(count - 1))
        }));
        before.push(count);
    }
    let resolve = |(anchor, distance)| match anchor {
        Anchor::At((group, side)) => Boundary { base: placed[group][side].map_or(Base::Nil, Base::Tag), distance },
        Anchor::Known(base) => Boundary { base, distance },
    };
    RuleTags { boundaries: planner.anchors.iter().map(|anchors| anchors.map(resolve)).collect(), placed, before }
}

impl Planner<'_> {
    fn level(&mut self, expression: &Expression, mut start: Option<Base>, end: Option<Base>) {
        let mut parts = Vec::new();
        expression.flatten(&mut |part| parts.push(part));
        let mut chain = Chain { members: Vec::new(), length: 0, decided_early: false };
        let mut previous: Option<&Expression> = None;
        for part in parts {
            let piece = match part {
                Part::Piece(piece) => piece,
                Part::Boundary(1.., _) if self.goal == Goal::Bounds => continue,
                Part::Boundary(group, side) => {
                    let boundary = (group, side);
                    // The history reads a recorded group's start from its own register.
                    if !self.fix || (side == 0 && self.goal == Goal::History && self.pattern.groups[group].recorded) {
                        self.anchors[group][side] = (Anchor::At(boundary), 0);
                    } else {
                        chain.members.push((boundary, chain.length));
                    }
                    continue;
                }
            };
            if self.goal != Goal::Bounds && !matches!(piece.kind, Kind::Repeat(_, Repeat { max: Some(0), .. })) {
                for child in piece.children().iter().filter(|child| !child.groups.is_empty()) {
                    self.level(child, None, None);
                }
            }
            match piece.length().and_then(|length| chain.length.checked_add(length.try_into().ok()?)) {
                Some(length) => {
                    if length > 0
                        && !chain.members.is_empty()
                        && let Some(previous) = previous.take()
                    {
                        chain.decided_early = self.are_distinct(previous, piece);
                    }
                    chain.length = length;
                }
                None => {
                    self.settle(&chain, start.take(), None);
                    (chain, previous) = (Chain { members: Vec::new(), length: 0, decided_early: false }, Some(piece));
                }
            }
        }
        self.settle(&chain, start, end);
    }

    fn are_distinct(&self, one: &Expression, other: &Expression) -> bool {
        one.bytes(self.sets).intersection(other.bytes(self.sets)).intersection(ByteSet::ASCII).is_empty()
    }

    /// Picks the base of a chain. The papers tag its last boundary, because paths that fail inside the chain then store
    /// nothing. If lookahead identifies the first boundary, that one is better. In `([^,]*),([^,]*),` the store then
    /// happens on the comma, and the first symbol of the next field is a plain transition like the rest.
    fn settle(&mut self, chain: &Chain, start: Option<Base>, end: Option<Base>) {
        let chosen = if chain.decided_early { chain.members.first() } else { chain.members.last() };
        let (anchor, offset) = match (start, end, chosen) {
            (_, _, None) => return,
            (Some(base), ..) => (Anchor::Known(base), 0),
            (_, Some(base), _) => (Anchor::Known(base), chain.length),
            (.., Some(&(boundary, offset))) => (Anchor::At(boundary), offset),
        };
        for &((group, side), at) in &chain.members {
            self.anchors[group][side] = (anchor, at - offset);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::parse;

    const T0: Base = Base::Tag(Tag(0));
    const T1: Base = Base::Tag(Tag(1));

    fn anchored(pattern: &str, fix: bool) -> RuleTags {
        let patterns = parse(pattern).unwrap();
        plan(&patterns.rules[0], &patterns.sets, Goal::Captures, true, fix)
    }

    /// The start and the end of each group after group 0, as a base and a distance.
    fn groups(pattern: &str) -> Vec<[(Base, i16); 2]> {
        let sides = |group: &[Boundary; 2]| group.map(|side| (side.base, side.distance));
        anchored(pattern, true).boundaries[1..].iter().map(sides).collect()
    }

    #[test]
    fn boundaries_a_fixed_distance_apart_share_a_tag() {
        let pattern = "([a-z]+)=([0-9]+)";
        assert_eq!([false, true].map(|fix| anchored(pattern, fix).count()), [6, 1]);
        assert_eq!(groups(pattern), [[(Base::Origin, 0), (T0, 0)], [(T0, 1), (Base::End, 0)]]);
        assert_eq!(groups(" *([0-9]{2})(%+) *"), [[(T0, 0), (T0, 2)], [(T0, 2), (T1, 0)]]);
    }

    #[test]
    fn a_group_that_may_be_skipped_needs_a_tag_of_its_own() {
        assert_eq!(groups("a(bc)"), [[(Base::Origin, 1), (Base::Origin, 3)]]);
        assert_eq!(groups("a(bc)?"), [[(T0, -2), (T0, 0)]]);
    }

    #[test]
    fn the_tag_goes_before_a_delimiter_only_if_the_field_cannot_contain_it() {
        assert_eq!(groups("([^,]*),([^,]*),")[0][1], (T0, 0));
        assert_eq!(groups("(.*),([^,]*),")[0][1], (T0, -1));
    }
}
