//! Builds the tagged NFA by Thompson's construction.
//!
//! It works from the end of the pattern to its start, so that a node's successor exists before the node does. Every
//! path sets or clears each tag, so a run needs no initial values. `^(a)?b` has one tag, at the end of its group:
//!
//! ```text
//! 6 Look ^ → 5    5 Split → 4, 2    4 Symbol a → 3    3 Tag t0 → 1      1 Symbol b → 0    0 Accept
//!                                                     2 Clear t0 → 1
//! ```
//!
//! The later stages need not know the policy, because the shape of the NFA holds it. Under `leftmost`, the order of
//! each split decides. `longest` wraps the whole pattern in an open and a close, between which the longest match wins,
//! and `posix` also wraps each subexpression of varying length.

mod repeats;

use super::{Compact, Tnfa};
use crate::{
    alphabet::Alphabet,
    expression::{Expression, Kind, Pattern, Patterns, SetId, Sets},
    request::{Policy, Request, Usage},
    source::Place,
    tags::{self, ByRule, Goal, RuleTags, Tag},
};
use std::collections::HashMap;
use std::ops::Range;
use tdfa_format::node::Node;

#[derive(Clone, Copy)]
struct Scope<'p> {
    pattern: &'p Pattern,
    tags: &'p RuleTags,
    /// Whether a path that skips a group clears its tags. Under `leftmost`, a group in a loop keeps its earlier value.
    negative: bool,
    /// Whether this part lies in a loop whose body can match the empty string.
    hollow: bool,
    depth: usize,
}

struct Builder<'a> {
    alphabet: &'a Alphabet,
    goal: Goal,
    lexer: bool,
    /// A number that no tag has.
    no_tag: u32,
    nodes: Vec<Node>,
    depth: usize,
    repeats: Vec<(Range<u32>, Place)>,
    hollow: Vec<Range<u32>>,
    lazy: Vec<Range<u32>>,
    compact: Option<&'a mut Compact>,
}

pub fn build(request: &Request, patterns: &Patterns, alphabet: &Alphabet, goal: Goal) -> Tnfa {
    construct(request, patterns, alphabet, goal, None)
}

/// The backtracker's NFA. It has the same tags, but a repeat of one symbol is one node, and the entry does not loop.
pub fn build_compact(request: &Request, patterns: &Patterns, alphabet: &Alphabet, goal: Goal) -> (Tnfa, Compact) {
    let mut compact = Compact::default();
    (construct(request, patterns, alphabet, goal, Some(&mut compact)), compact)
}

/// The nodes for the body of a look-around, and their entry. Node 0 accepts.
pub fn build_body(body: &Expression, alphabet: &Alphabet) -> (Vec<Node>, u32) {
    let pattern = Pattern {
        expression: Expression::concat(Vec::new()),
        groups: Vec::new(),
        own_groups: 0,
        policy: Policy::Leftmost,
        extends: false,
    };
    let tags = tags::plan(&pattern, &Sets::default(), Goal::Bounds, true, true);
    let mut builder = Builder::new(alphabet, Goal::Bounds);
    let end = builder.add(Node::Accept);
    let entry =
        builder.build(body, end, Scope { pattern: &pattern, tags: &tags, negative: false, hollow: false, depth: 0 });
    (builder.nodes, entry)
}

fn construct(
    request: &Request,
    patterns: &Patterns,
    alphabet: &Alphabet,
    goal: Goal,
    compact: Option<&mut Compact>,
) -> Tnfa {
    let lexer = request.usage == Usage::Lexer;
    let searches = !(lexer || matches!(goal, Goal::History | Goal::Anchor) || patterns.is_anchored());
    let plan = |pattern| tags::plan(pattern, &patterns.sets, goal, !searches, request.options.optimize_automaton);
    let rules: Vec<RuleTags> = patterns.rules.iter().map(plan).collect();
    let most = rules.iter().map(RuleTags::count).max().unwrap_or(0);
    let history = (goal == Goal::History).then_some(Tag::new(most));

    let longest = lexer || patterns.rules.iter().any(|rule| rule.policy != Policy::Leftmost);
    let mut builder = Builder { lexer, no_tag: most as u32 + 1, compact, ..Builder::new(alphabet, goal) };
    let mut end = builder.add(Node::Accept);
    if longest {
        end = builder.add(Node::Close { next: end });
    }
    let (mut rule_entries, mut rule_nodes) = (Vec::new(), Vec::new());
    for (index, (pattern, tags)) in patterns.rules.iter().zip(&rules).enumerate() {
        let first = builder.nodes.len() as u32;
        let next = if rules.len() > 1 { builder.add(Node::Rule { rule: index as u32, next: end }) } else { end };
        let scope = Scope { pattern, tags, negative: true, hollow: false, depth: longest as usize };
        rule_entries.push(if longest && pattern.policy == Policy::Leftmost && !pattern.extends {
            builder.wrap(Node::Commit { next }, scope, |builder, next, scope| {
                builder.build(&pattern.expression, next, scope)
            })
        } else {
            builder.build(&pattern.expression, next, scope)
        });
        rule_nodes.push(first..builder.nodes.len() as u32);
    }

    let entry = |mode| {
        let applies = request.rules.iter().zip(&rule_entries).filter(|(rule, _)| rule.modes.contains(&mode));
        let mut next = builder.choice(applies.map(|(_, &entry)| entry).collect());
        next = builder.clear(history.map_or(0..0, |tag| tag.0..tag.0 + 1), next);
        if longest {
            next = builder.add(Node::Open { next });
        }
        if searches && builder.compact.is_none() {
            let again = builder.add(Node::Symbol { set: alphabet.any().0, next: builder.nodes.len() as u32 + 1 });
            next = builder.add(Node::Split { first: next, second: again });
        }
        next
    };
    let entries: Vec<u32> = (0..request.modes()).map(entry).collect();

    let Builder { nodes, depth, repeats, hollow, lazy, .. } = builder;
    let shape = super::shape(&nodes, depth.max(longest as usize), false);
    Tnfa {
        nodes,
        idle: entries.iter().copied().filter(|_| searches).collect(),
        entries,
        by_class: None,
        rule_entries,
        rule_nodes,
        rules: ByRule::new(rules),
        tags: most + history.is_some() as usize,
        history,
        searches,
        ordered: true,
        shape,
        repeats,
        hollow,
        lazy,
        sets: Vec::new(),
        queues: false,
    }
}

impl<'a> Builder<'a> {
    fn new(alphabet: &'a Alphabet, goal: Goal) -> Self {
        let (nodes, repeats, hollow, lazy) = Default::default();
        Self { alphabet, goal, lexer: false, no_tag: 0, nodes, depth: 0, repeats, hollow, lazy, compact: None }
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// If the NFA is compact, calls `write` with its [`Compact`] and the number of nodes so far.
    fn note(&mut self, write: impl FnOnce(&mut Compact, u32)) {
        if let Some(compact) = &mut self.compact {
            write(compact, self.nodes.len() as u32);
        }
    }

    /// A node that tries `entries` in order.
    fn choice(&mut self, entries: Vec<u32>) -> u32 {
        let chain = entries.into_iter().rev().reduce(|second, first| self.add(Node::Split { first, second }));
        chain.unwrap_or_else(|| self.add(Node::Fail))
    }

    fn clear(&mut self, tags: Range<u32>, next: u32) -> u32 {
        if tags.is_empty() { next } else { self.add(Node::Clear { from: tags.start, to: tags.end, next }) }
    }

    fn negate(&mut self, groups: Range<usize>, next: u32, scope: Scope) -> u32 {
        if scope.negative && !groups.is_empty() { self.clear(scope.tags.of(&groups), next) } else { next }
    }

    fn tag(&mut self, tag: Option<Tag>, next: u32) -> u32 {
        tag.map_or(next, |tag| self.add(Node::Tag { tag: tag.0, next }))
    }

    fn wrap(&mut self, close: Node, scope: Scope, inside: impl FnOnce(&mut Self, u32, Scope) -> u32) -> u32 {
        self.depth = self.depth.max(scope.depth + 1);
        let close = self.add(close);
        let next = inside(self, close, Scope { depth: scope.depth + 1, ..scope });
        self.add(Node::Open { next })
    }

    fn build(&mut self, expression: &Expression, next: u32, scope: Scope) -> u32 {
        // POSIX ranking decides only how the subexpressions divide a match, so the bounds alone do not need it.
        let ranked = scope.pattern.policy == Policy::Posix
            && self.goal != Goal::Bounds
            && (scope.pattern.groups.len() > 1 || self.lexer);
        let compound = matches!(expression.kind, Kind::Concat(_) | Kind::Alternation(_) | Kind::Repeat(..));
        if ranked && compound && expression.length().is_none() {
            self.wrap(Node::Close { next }, scope, |builder, next, scope| builder.bare(expression, next, scope))
        } else {
            self.bare(expression, next, scope)
        }
    }

    fn bare(&mut self, expression: &Expression, next: u32, scope: Scope) -> u32 {
        let alphabet = self.alphabet;
        match &expression.kind {
            Kind::Symbol { set, unicode: true } if !alphabet.text => {
                self.spell(&alphabet.spellings[set], 0, next, &mut HashMap::new())
            }
            Kind::Symbol { set, .. } => self.add(Node::Symbol { set: set.0, next }),
            Kind::Look(look, _) => self.add(Node::Look { look: alphabet.plain_look(*look), next }),
            Kind::Around(around, negated) => self.add(Node::Look { look: alphabet.look_of(around, *negated), next }),
            Kind::Concat(parts) => parts.iter().rev().fold(next, |next, part| self.build(part, next, scope)),
            Kind::Alternation(branches) => {
                let (all, gaps) = (&expression.groups, self.with_gaps(expression, scope));
                let mut past_all = None;
                let mut entry = |branch: &Expression| {
                    let own = if branch.groups.is_empty() { all.end..all.end } else { branch.groups.clone() };
                    let next = match gaps.iter().any(|group| own.contains(group)) {
                        true => self.gaps(gaps.iter().filter(|group| !own.contains(group)), next),
                        false => *past_all.get_or_insert_with(|| self.gaps(&gaps, next)),
                    };
                    let next = self.negate(own.end..all.end, next, scope);
                    let next = self.negate(all.start..own.start, next, scope);
                    self.build(branch, next, scope)
                };
                let entries = branches.iter().map(&mut entry).collect::<Vec<_>>();
                self.choice(entries)
            }
            Kind::Repeat(body, repeat) => {
                let gaps = if repeat.min == 0 { self.with_gaps(expression, scope) } else { Vec::new() };
                let passed = self.gaps(&gaps, next);
                let is_lazy = !repeat.greedy && repeat.max != Some(repeat.min);
                let (first, repeat) = (self.nodes.len() as u32, &self.needed(body, *repeat, scope));
                let entry = if scope.pattern.policy == Policy::Leftmost && repeat.loops() {
                    let entry = self.repeat(body, repeat, [next, passed], Scope { negative: false, ..scope });
                    self.negate(body.groups.clone(), entry, scope)
                } else {
                    self.repeat(body, repeat, [next, passed], scope)
                };
                self.repeats.push((first..self.nodes.len() as u32, repeat.place));
                if is_lazy && scope.pattern.extends {
                    self.lazy.push(first..self.nodes.len() as u32);
                }
                entry
            }
            Kind::Group(body, group) => {
                let [start, end] = scope.tags.placed[*group];
                let mut next = self.tag(end, next);
                if let Some(start) = start
                    && self.goal == Goal::History
                    && scope.pattern.groups[*group].recorded
                {
                    next = self.add(Node::Record { group: *group as u32, start: start.0, next });
                }
                let next = self.build(body, next, scope);
                self.tag(start, next)
            }
        }
    }

    /// The nodes for the UTF-8 `sequences` from byte `at` on. Common prefixes and suffixes are shared.
    fn spell(&mut self, sequences: &[Vec<SetId>], at: usize, next: u32, known: &mut HashMap<Node, u32>) -> u32 {
        let mut entry = None;
        for family in sequences.chunk_by(|one, other| one[at] == other[at]) {
            let next = if family[0].len() == at + 1 { next } else { self.spell(family, at + 1, next, known) };
            let mut shared = |node| *known.entry(node).or_insert_with(|| self.add(node));
            let first = shared(Node::Symbol { set: family[0][at].0, next });
            entry = Some(entry.map_or(first, |second| shared(Node::Split { first, second })));
        }
        entry.unwrap_or_else(|| self.add(Node::Fail))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::Example;

    #[test]
    fn a_path_that_skips_a_group_clears_its_tag() {
        let nodes = [
            Node::Accept,
            Node::Symbol { set: 1, next: 0 },
            Node::Clear { from: 0, to: 1, next: 1 },
            Node::Tag { tag: 0, next: 1 },
            Node::Symbol { set: 0, next: 3 },
            Node::Split { first: 4, second: 2 },
            Node::Look { look: 0, next: 5 },
        ];
        assert_eq!(Example::new("^(a)?b").tnfa.nodes, nodes);
    }

    #[test]
    fn longest_wraps_the_whole_pattern_and_posix_each_part_of_varying_length() {
        let opens = |policy| {
            let nodes = Example::under(policy, "(a|ab)(c|bcd)").tnfa.nodes;
            nodes.iter().filter(|node| matches!(node, Node::Open { .. })).count()
        };
        // Under `posix`: the whole pattern, the concatenation and the two alternations.
        assert_eq!([Policy::Leftmost, Policy::Longest, Policy::Posix].map(opens), [0, 1, 4]);
    }

    #[test]
    fn each_policy_picks_its_own_match() {
        let trace = |policy, pattern| {
            let example = Example::under(policy, pattern);
            example.trace(&example.pruned(), "ab")
        };
        assert_eq!(trace(Policy::Leftmost, "^(?:a|ab)"), ["", "accept stop"]);
        assert_eq!(trace(Policy::Longest, "^(?:a|ab)"), ["", "accept", "accept stop"]);
        // The tag is the end of the group, which is before the `b` under `longest` and after it under `posix`.
        assert_eq!(trace(Policy::Longest, "^(a|ab)b?$"), ["", "r2←p", "r1←r2 accept stop"]);
        assert_eq!(trace(Policy::Posix, "^(a|ab)b?$"), ["", "r2←p", "r1←p accept stop"]);
    }
}
