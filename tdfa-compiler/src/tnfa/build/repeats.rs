//! The shapes of repeats, and the gaps that their iterations leave in a history.

use super::{Builder, Scope};
use crate::{
    expression::{Expression, Kind, Repeat, SetId},
    request::Policy,
    tags::Goal,
};
use tdfa_format::node::Node;

impl Builder<'_> {
    /// The groups of `expression` whose gaps are recorded, and which no loop inside it holds.
    pub(super) fn with_gaps(&self, expression: &Expression, scope: Scope) -> Vec<usize> {
        let (mut found, groups) = (Vec::new(), &scope.pattern.groups);
        let wanted = |part: &&Expression| self.goal == Goal::History && part.groups.clone().any(|at| groups[at].gaps);
        let mut stack = Some(expression).filter(wanted).into_iter().collect::<Vec<_>>();
        while let Some(part) = stack.pop() {
            match part.kind {
                Kind::Repeat(_, repeat) if repeat.loops() => continue,
                Kind::Group(_, group) if groups[group].gaps => found.push(group),
                _ => {}
            }
            stack.extend(part.children().iter().filter(wanted));
        }
        found
    }

    /// Records that the groups `passed` take no part in this iteration.
    pub(super) fn gaps<'g>(&mut self, passed: impl IntoIterator<Item = &'g usize>, next: u32) -> u32 {
        let start = self.no_tag;
        passed.into_iter().fold(next, |next, &group| self.add(Node::Record { group: group as u32, start, next }))
    }

    /// The set that `body` consumes, if `repeat` of it is to be one node.
    fn single_set(&self, mut body: &Expression, repeat: &Repeat, scope: Scope) -> Option<SetId> {
        while let Kind::Group(inner, group) = &body.kind
            && scope.tags.placed[*group] == [None; 2]
        {
            body = inner;
        }
        // A path that leaves `x*?` and comes round to it again ends there, which one node cannot tell.
        let revisited = scope.hollow && !repeat.greedy && repeat.min == 0 && repeat.max.is_none();
        match body.kind {
            Kind::Symbol { set, unicode } if self.alphabet.text || !unicode => {
                (self.compact.is_some() && repeat.loops() && !revisited).then_some(set)
            }
            _ => None,
        }
    }

    /// `repeat` without the iterations that nobody could observe. Those of a body that consumes
    /// nothing are all alike, and only a history counts them.
    pub(super) fn needed(&self, body: &Expression, repeat: Repeat, scope: Scope) -> Repeat {
        let counted = self.goal == Goal::History && !body.groups.is_empty();
        if body.longest != Some(0) || repeat.max == Some(0) || (counted && scope.pattern.policy != Policy::Posix) {
            return repeat;
        }
        let min = if counted { repeat.min } else { repeat.min.min(1) };
        Repeat { min, max: Some(min.max(1)), ..repeat }
    }

    /// The loops have the regex crate's shapes, on which its answers for empty iterations depend.
    /// A path with no iteration leaves by `passed`.
    pub(super) fn repeat(&mut self, body: &Expression, repeat: &Repeat, [exit, passed]: [u32; 2], scope: Scope) -> u32 {
        if let Some(set) = self.single_set(body, repeat, scope) {
            let node = self.add(Node::Symbol { set: set.0, next: exit });
            self.note(|compact, _| compact.counts.push((node, *repeat)));
            return node;
        }
        let split = |again, out, prefer_again| match prefer_again {
            true => Node::Split { first: again, second: out },
            false => Node::Split { first: out, second: again },
        };
        // POSIX takes an empty iteration only as the first. Trying the exit first rules out the
        // others, and costs nothing, since the exit waits at its close for all longer paths.
        let eager = repeat.greedy && scope.pattern.policy != Policy::Posix;
        let skip = if repeat.min == 0 { self.negate(body.groups.clone(), passed, scope) } else { exit };
        let (mut next, mut mandatory) = (if repeat.max == Some(0) { passed } else { exit }, repeat.min);
        match repeat.max {
            None => {
                let turn = self.add(Node::Fail);
                let entry = self.build(body, turn, Scope { hollow: scope.hollow || body.shortest == 0, ..scope });
                if body.shortest == 0 && !scope.hollow {
                    self.hollow.push(turn..self.nodes.len() as u32);
                }
                self.nodes[turn as usize] = split(entry, exit, eager);
                next = match repeat.min {
                    0 if body.shortest > 0
                        && skip == exit
                        && (repeat.greedy || scope.pattern.policy == Policy::Leftmost) =>
                    {
                        turn
                    }
                    0 => self.add(split(entry, skip, repeat.greedy)),
                    _ => entry,
                };
                mandatory = mandatory.saturating_sub(1);
            }
            Some(max) => {
                let first = self.nodes.len() as u32;
                for iteration in (repeat.min..max).rev() {
                    let entry = self.build(body, next, scope);
                    next = self.add(if iteration == 0 {
                        split(entry, skip, repeat.greedy)
                    } else {
                        split(entry, exit, eager)
                    });
                }
                if max - repeat.min > 1 {
                    self.note(|compact, end| compact.copies.push((first..end, (end - first) / (max - repeat.min))));
                }
            }
        }
        (0..mandatory).fold(next, |next, _| self.build(body, next, scope))
    }
}
