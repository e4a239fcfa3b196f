//! Writes the nodes of a compact NFA as instructions, in the order of the pattern.

use super::{graph::Graph, listing::Code, literal::Literal, sets::single, switches::Switches};
use crate::{
    expression::{self, Patterns, SetId},
    request::{Options, Policy, Shortcut},
    support::ByteSet,
    tnfa::successors,
};
use std::collections::HashMap;
use tdfa_format::{
    around::AROUND,
    backtrack::{ALL_WIDE, AcceleratedSet, NONE, Repeat, Set},
    instruction::{Choice, Instruction, MAX_SPAN},
    node::Node,
};

/// The Pike VM numbers the digits of tags on from the instructions, in 16 bits.
const MAX_INSTRUCTIONS: usize = 56_000;
/// A repeat that can take this many symbols gets vectors, and with this many exits a memo.
const LONG: u32 = 8;
/// Past this many, repeats share the slots of the memo.
const MAX_SLOTS: usize = 48;

struct Writer<'w> {
    graph: &'w Graph<'w>,
    patterns: &'w Patterns,
    options: &'w Options,
    longest: bool,
    code: Code,
    /// For each set of the pattern, the literal that it is.
    literals: Vec<Option<Literal>>,
    /// Whether each node lies in a loop that can be gone round without consuming.
    hollow: Vec<bool>,
    /// For each rule and tag, whether it is set in a loop.
    repeated: Vec<Vec<bool>>,
    /// The instructions that name a node, whose place is not yet known.
    unplaced: Vec<(usize, u32)>,
    memoized: usize,
    /// The instruction of each greedy repeat so far.
    greedy: HashMap<u32, u16>,
}

/// None if the pattern is too large for the format.
pub fn write(graph: &Graph, patterns: &Patterns, options: &Options, longest: bool) -> Option<Code> {
    let (tnfa, alphabet) = (&graph.tnfa, graph.alphabet);
    let literal = |set| Literal::of(patterns.sets.get(SetId::new(set)), alphabet.text);
    let mut hollow = vec![false; tnfa.nodes.len()];
    tnfa.hollow.iter().for_each(|nodes| hollow[nodes.start as usize..nodes.end as usize].fill(true));
    let mut repeated = vec![vec![false; tnfa.tags]; tnfa.rules.count()];
    for ((repeated, tags), pattern) in repeated.iter_mut().zip(tnfa.rules.iter()).zip(&patterns.rules) {
        for (placed, group) in tags.placed.iter().zip(&pattern.groups) {
            placed.iter().flatten().for_each(|tag| repeated[tag.index()] = group.repeated);
        }
    }
    let mut writer = Writer {
        graph,
        patterns,
        options,
        longest,
        code: Code::default(),
        literals: (0..patterns.sets.count()).map(literal).collect(),
        hollow,
        repeated,
        unplaced: Vec::new(),
        memoized: 0,
        greedy: HashMap::new(),
    };
    writer.write();
    Some(writer.code).filter(|code| code.instructions.len() <= MAX_INSTRUCTIONS && code.sets.fit())
}

impl Writer<'_> {
    /// The node that is written after `node`. Nodes were made last first.
    fn after(&self, mut node: u32) -> Option<u32> {
        loop {
            node = node.checked_sub(1)?;
            if self.graph.resolve(node) == node {
                return Some(node);
            }
        }
    }

    fn write(&mut self) {
        let (graph, nodes) = (self.graph, self.graph.tnfa.nodes.len());
        // Each node's first instruction, or for one that has none, that of the next.
        let (mut places, mut placed, mut current) = (vec![0; nodes], nodes, self.after(nodes as u32));
        let (mut switches, mut endings, mut jumped) = (Switches::new(graph), HashMap::new(), false);
        while let Some(node) = current {
            let place = self.code.instructions.len() as u16;
            places[node as usize..placed].fill(place);
            placed = node as usize;
            if self.hollow[node as usize] && graph.ways_in[node as usize] > 1 {
                self.code.instructions.push(Instruction::Once { register: (graph.tnfa.tags + self.code.marks) as u16 });
                (self.code.marks, jumped) = (self.code.marks + 1, false);
            }
            if matches!(graph.tnfa.nodes[node as usize], Node::Split { .. })
                && !self.commits(node)
                && self.options.allows(Shortcut::Switches)
            {
                switches.consider(node, &mut self.code);
            }
            let (instruction, last, next) = self.instruction(node, &places);
            current = self.after(last);
            let jump = next.map(|next| graph.resolve(next)).filter(|&next| Some(next) != current);
            let consumes = matches!(instruction, Instruction::Literal { .. } | Instruction::Symbol { .. });
            // The words of a list often end alike. An ending that nothing runs into is written once.
            if let Some(next) = jump.filter(|_| consumes && jumped) {
                places[node as usize] = *endings.entry((instruction.encode(), next)).or_insert(place);
                if places[node as usize] != place {
                    continue;
                }
            }
            self.code.instructions.push(instruction);
            if let Some(next) = jump {
                self.code.instructions.extend((!consumes).then_some(Instruction::Jump { target: 0 }));
                self.unplaced.push((self.code.instructions.len() - 1, next));
            }
            jumped = jump.is_some();
        }
        for &(index, node) in &self.unplaced {
            self.code.instructions[index].target().into_iter().for_each(|target| *target = places[node as usize]);
        }
        let place = |node| places[graph.resolve(node) as usize];
        switches.write(place, &mut self.code);
        self.code.entries = graph.tnfa.entries.iter().map(|&entry| place(entry).into()).collect();
        self.code.slots = self.memoized.min(MAX_SLOTS);
    }

    /// The instruction for `node`, the last node that it covers, and the node that it goes on to.
    fn instruction(&mut self, node: u32, places: &[u16]) -> (Instruction, u32, Option<u32>) {
        let graph = self.graph;
        let plain = graph.tnfa.nodes[node as usize];
        let instruction = match plain {
            Node::Symbol { set, next } => match graph.counts[node as usize] {
                Some(repeat) => self.repeat(node, set, next, repeat),
                None if let Some((literal, next)) = self.literal(node) => {
                    return self.literals_from(literal, node, next);
                }
                None => {
                    let (set, wide) = self.code.sets.symbol(graph.alphabet, set, graph.leads[set as usize]);
                    Instruction::Symbol { set, wide, jump: NONE }
                }
            },
            Node::Split { first, second } => {
                let choice = self.choice(graph.first[first as usize], graph.first[second as usize]);
                let stays = Some(self.graph.resolve(first)) == self.after(node);
                self.unplaced
                    .push((self.code.instructions.len(), self.graph.resolve(if stays { second } else { first })));
                return match stays {
                    true => (Instruction::Stay(choice), node, Some(first)),
                    false => (Instruction::Branch(choice), node, Some(second)),
                };
            }
            Node::Look { look, .. } => match (look as usize).checked_sub(graph.alphabet.looks.len()) {
                Some(question) => Instruction::Look { look: AROUND + question as u16 },
                None => Instruction::Look { look: look as u16 },
            },
            Node::Tag { tag, .. } if self.repeated[self.rule_of(node)][tag as usize] => {
                Instruction::Retag { tag: tag as u16 }
            }
            Node::Tag { tag, .. } => Instruction::Tag { tag: tag as u16 },
            Node::Clear { from, to, .. } => {
                // Under `leftmost` nothing is cleared inside a loop.
                let rule = self.rule_of(node);
                let undo = self.patterns.rules[rule].policy != Policy::Leftmost
                    && self.repeated[rule][from as usize..to as usize].contains(&true);
                Instruction::Clear { from: from as u16, to: to as u16, undo }
            }
            Node::Rule { rule, .. } => return (self.accept(rule as usize, places), node, None),
            Node::Accept => self.accept(0, places),
            Node::Record { .. } | Node::Open { .. } | Node::Close { .. } | Node::Commit { .. } | Node::Fail => {
                Instruction::Fail
            }
        };
        (instruction, node, successors(plain).next())
    }

    fn choice(&mut self, preferred: ByteSet, other: ByteSet) -> Choice {
        let sets = &mut self.code.sets;
        Choice { target: 0, preferred: sets.guard(preferred), both: sets.guard(preferred.intersection(other)) }
    }

    fn rule_of(&self, node: u32) -> usize {
        self.graph.tnfa.rule_nodes.partition_point(|nodes| nodes.end <= node)
    }

    /// Whether `node` lies in a lexer's rule that stops at its first match. The instructions of such
    /// a rule must stay together.
    fn commits(&self, node: u32) -> bool {
        self.longest && self.patterns.rules.get(self.rule_of(node)).is_some_and(|rule| rule.policy == Policy::Leftmost)
    }

    fn accept(&self, rule: usize, places: &[u16]) -> Instruction {
        let (from, to) = match self.patterns.rules[rule].policy {
            _ if !self.longest => (0, u16::MAX),
            Policy::Leftmost => {
                let first = self.graph.tnfa.rule_nodes[rule].end - 1;
                (places[first as usize], (self.code.instructions.len() + 1) as u16)
            }
            _ => (0, 0),
        };
        Instruction::Accept { rule: rule as u16, from, to }
    }

    /// If `node` consumes a literal, that and the next node.
    fn literal(&self, node: u32) -> Option<(Literal, u32)> {
        match (self.graph.tnfa.nodes[node as usize], self.graph.counts[node as usize]) {
            (Node::Symbol { set, next }, None) => self.literals.get(set as usize)?.map(|literal| (literal, next)),
            _ => None,
        }
    }

    /// Adds to `literal`, which leads from `last` to `node`, those that only it leads to.
    fn literals_from(&self, mut literal: Literal, mut last: u32, mut node: u32) -> (Instruction, u32, Option<u32>) {
        while let Some((more, next)) = self.literal(node)
            && node + 1 == last
            && self.graph.ways_in[node as usize] == 1
            && let Some(longer) = literal.then(more)
        {
            (literal, last, node) = (longer, node, next);
        }
        (literal.instruction(), last, Some(node))
    }

    fn repeat(&mut self, node: u32, set: u32, next: u32, counts: expression::Repeat) -> Instruction {
        let (graph, sets) = (self.graph, &mut self.code.sets);
        let (leads, follow) = (graph.leads[set as usize], graph.first[next as usize]);
        let (members, wide) = (single(graph.alphabet, leads), sets.symbol(graph.alphabet, set, leads).1);
        let optional = counts.max.map_or(u32::MAX, |max| max - counts.min);
        let (long, vectors) = (optional >= LONG, self.options.allows(Shortcut::AcceleratedRepeats));
        let passed = if wide == ALL_WIDE && counts.max.is_none() { members.union(ByteSet::NOT_ASCII) } else { members };
        let behind = match counts.greedy && optional > 0 {
            true => graph.worth_giving_back(node, set, next),
            false => ByteSet::EMPTY,
        };
        let record = Repeat {
            min: counts.min as u16,
            max: counts.max.unwrap_or(0) as u16,
            members: sets.accelerated(members, counts.min >= LONG && vectors),
            wide,
            follow: sets.add(follow),
            ahead: sets.accelerated(
                if counts.greedy { passed } else { passed.intersection(follow.complement()) },
                long && vectors,
            ),
            behind: if behind.is_empty() {
                AcceleratedSet { set: Set::EMPTY, ranges: NONE }
            } else {
                sets.accelerated(behind.complement(), long && vectors)
            },
        };
        let (plain, max) =
            (members.intersection(behind.complement()), counts.max.unwrap_or(u32::MAX).min(MAX_SPAN.into()));
        // A repeat that is mostly short is tried first by a plain loop, which needs neither a frame nor the memo.
        let is_short =
            counts.greedy && counts.min < MAX_SPAN.into() && !plain.is_empty() && record.ahead.ranges == NONE;
        if is_short && self.options.allows(Shortcut::ShortRepeats) {
            let (plain, stop) = (sets.add(plain), sets.add(leads.complement()));
            self.code.instructions.push(Instruction::Span { min: counts.min as u8, max: max as u16, plain, stop });
        }
        let repeat = self.code.repeats.intern(&record.encode().map(u32::from)) as u16;
        let slot = if long { (self.memoized % MAX_SLOTS) as u16 } else { NONE };
        self.memoized += long as usize;
        if !counts.greedy {
            return Instruction::Lazy { repeat, slot };
        }
        // An exit at the very offset where this repeat is entered may be the one that led here.
        let elder = graph.in_copy_before(node).filter(|_| counts.min > 0 && counts.max.is_none());
        let elder = elder.and_then(|elder| self.greedy.get(&elder)).copied().unwrap_or(NONE);
        self.greedy.insert(node, self.code.instructions.len() as u16);
        Instruction::Greedy { repeat, slot, elder }
    }
}
