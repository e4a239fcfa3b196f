//! Builds the nodes of repeats, and those that record gaps in a history.
//!
//! An NFA cannot count, so the body is copied: `a{2,4}` is built as `aa(?:aa?)?`, and `a{3,}` as `aaa+`.
//!
//! A *gap* is an iteration in which a group takes no part. On `ab`, the group of `(?:(a)|b)*` has a span and then a
//! gap.

use super::{Builder, Scope};
use crate::{
    expression::{Expression, Kind, Repeat, SetId},
    request::Policy,
    tags::Goal,
};
use tdfa_format::node::Node;

impl Builder<'_> {
    /// The groups of `expression` whose gaps are recorded, except those in a loop within `expression`.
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

    /// The set that `body` consumes, if the NFA is compact and the whole repeat can be one node.
    fn single_set(&self, mut body: &Expression, repeat: &Repeat, scope: Scope) -> Option<SetId> {
        while let Kind::Group(inner, group) = &body.kind
            && scope.tags.placed[*group] == [None; 2]
        {
            body = inner;
        }
        // In an outer loop, a path can leave `x*?` and return to its split without consuming. The closure drops such a
        // path, and a single node could not reproduce that.
        let revisited = scope.hollow && !repeat.greedy && repeat.min == 0 && repeat.max.is_none();
        match body.kind {
            Kind::Symbol { set, unicode } if self.alphabet.text || !unicode => {
                (self.compact.is_some() && repeat.loops() && !revisited).then_some(set)
            }
            _ => None,
        }
    }

    /// `repeat` without the iterations that cannot be observed. If the body consumes nothing, all its iterations are
    /// alike, and only a history can count them.
    pub(super) fn needed(&self, body: &Expression, repeat: Repeat, scope: Scope) -> Repeat {
        let counted = self.goal == Goal::History && !body.groups.is_empty();
        if body.longest != Some(0) || repeat.max == Some(0) || (counted && scope.pattern.policy != Policy::Posix) {
            return repeat;
        }
        let min = if counted { repeat.min } else { repeat.min.min(1) };
        Repeat { min, max: Some(min.max(1)), ..repeat }
    }

    /// Builds a repeat. Loops have the same shape as in the regex crate, because the answers for empty iterations
    /// depend on the shape. A path with no iteration goes on to `passed`, and any other to `exit`.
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
        // POSIX allows an empty iteration only as the first. Trying the exit first rules out later ones. It does not
        // make the repeat lazy, because a path that exits waits at the close and ranks below all longer paths.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::Example;

    fn count(pattern: &str, wanted: fn(&Node) -> bool) -> usize {
        Example::new(pattern).tnfa.nodes.into_iter().filter(wanted).count()
    }

    #[test]
    fn a_greedy_loop_prefers_its_body_and_a_lazy_one_its_exit() {
        // Node 0 accepts, node 1 is the split of the loop, and node 2 is the body.
        assert_eq!(Example::new("^a*").tnfa.nodes[1], Node::Split { first: 2, second: 0 });
        assert_eq!(Example::new("^a*?").tnfa.nodes[1], Node::Split { first: 0, second: 2 });
    }

    #[test]
    fn a_counted_repeat_is_written_out() {
        let symbols = |pattern| count(pattern, |node| matches!(node, Node::Symbol { .. }));
        let splits = |pattern| count(pattern, |node| matches!(node, Node::Split { .. }));
        assert_eq!(["^a{3}", "^a{3,}", "^a{2,4}"].map(symbols), [3, 3, 4]);
        assert_eq!(["^a{3}", "^a{3,}", "^a{2,4}"].map(splits), [0, 1, 2]);
    }

    #[test]
    fn a_body_that_consumes_nothing_is_built_once() {
        assert_eq!(count(r"(?:\b){5}", |node| matches!(node, Node::Look { .. })), 1);
    }
}
