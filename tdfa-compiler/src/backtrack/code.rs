//! Writes the nodes of a compact NFA as instructions, in the order of the pattern.

use super::{
    graph::Graph,
    literal::Literal,
    sets::{Sets, single},
};
use crate::{
    expression::{self, Patterns, SetId},
    request::Policy,
    support::{ByteSet, Interner},
    tnfa::successors,
};
use std::collections::BTreeMap;
use tdfa_runtime::engine::{
    backtrack::{
        ALL_WIDE, NONE,
        instruction::{Choice, Instruction, MAX_SPAN},
        repeat::Repeat,
        sets::{Set, Skip},
    },
    nfa::node::Node,
};

/// The simulation numbers the digits of tags on from the instructions, in 16 bits.
const MAX_INSTRUCTIONS: usize = 56_000;
/// A repeat that can take this many symbols gets vectors, and with this many exits a memo.
const LONG: u32 = 8;
/// An alternation with this many branches gets a switch, unless that many have one already.
const MANY: usize = 6;
const MAX_SWITCHES: usize = 128;
/// The most branches that one byte may leave.
const MAX_LIST: usize = 24;
/// Past this many, repeats share the slots of the memo.
const MAX_SLOTS: usize = 48;

#[derive(Clone, Debug, Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub entries: Vec<u32>,
    pub repeats: Interner,
    pub switches: Vec<u32>,
    pub sets: Sets,
    pub slots: usize,
    /// The registers of [`Instruction::Once`].
    pub marks: usize,
}

struct Writer<'w> {
    graph: &'w Graph<'w>,
    patterns: &'w Patterns,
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
    greedy: BTreeMap<u32, u16>,
}

/// None if the pattern is too large for the format.
pub fn write(graph: &Graph, patterns: &Patterns, longest: bool) -> Option<Code> {
    let (tnfa, alphabet) = (&graph.tnfa, graph.alphabet);
    let literal = |set| Literal::of(patterns.sets.get(SetId::new(set)), alphabet.text);
    let mut hollow = vec![false; tnfa.nodes.len()];
    graph.compact.hollow.iter().for_each(|nodes| hollow[nodes.start as usize..nodes.end as usize].fill(true));
    let mut repeated = vec![vec![false; tnfa.tags]; tnfa.rules.len()];
    for ((repeated, tags), pattern) in repeated.iter_mut().zip(&tnfa.rules).zip(&patterns.rules) {
        for (placed, group) in tags.placed.iter().zip(&pattern.groups) {
            placed.iter().flatten().for_each(|tag| repeated[tag.index()] = group.repeated);
        }
    }
    let mut writer = Writer {
        graph,
        patterns,
        longest,
        code: Code::default(),
        literals: (0..patterns.sets.count()).map(literal).collect(),
        hollow,
        repeated,
        unplaced: Vec::new(),
        memoized: 0,
        greedy: BTreeMap::new(),
    };
    writer.write();
    Some(writer.code).filter(|code| code.instructions.len() <= MAX_INSTRUCTIONS && code.sets.fit())
}

impl Writer<'_> {
    /// The node that `node` comes to, past those that only rank paths for the NFA engine.
    fn resolve(&self, mut node: u32) -> u32 {
        while let Node::Open { next } | Node::Close { next } | Node::Commit { next } =
            self.graph.tnfa.nodes[node as usize]
        {
            node = next;
        }
        node
    }

    /// The node that is written after `node`. Nodes were made last first.
    fn after(&self, mut node: u32) -> Option<u32> {
        loop {
            node = node.checked_sub(1)?;
            if self.resolve(node) == node {
                return Some(node);
            }
        }
    }

    fn write(&mut self) {
        let nodes = self.graph.tnfa.nodes.len();
        // Each node's first instruction, or for one that has none, that of the next.
        let (mut places, mut current) = (vec![0; nodes + 1], self.after(nodes as u32));
        let (mut placed, mut switched, mut switches) = (nodes, u32::MAX, Vec::new());
        let mut endings = BTreeMap::new();
        let columns = self.graph.alphabet.bytes.iter().take_while(|bytes| !bytes.is_empty()).count();
        while let Some(node) = current {
            places[node as usize..placed].fill(self.code.instructions.len() as u16);
            placed = node as usize;
            if self.hollow[node as usize] && self.graph.ways_in[node as usize] > 1 {
                self.code
                    .instructions
                    .push(Instruction::Once { register: (self.graph.tnfa.tags + self.code.marks) as u16 });
                self.code.marks += 1;
            }
            if node < switched && matches!(self.graph.tnfa.nodes[node as usize], Node::Split { .. }) {
                let branches = self.branches(node);
                if branches.len() >= MANY && switches.len() < MAX_SWITCHES && !self.commits(node) {
                    self.code.instructions.push(Instruction::Switch { row: (switches.len() * columns) as u16 });
                    switched = (node + 2).saturating_sub(branches.len() as u32);
                    switches.push((branches, self.code.instructions.len() as u16));
                }
            }
            let (instruction, last, next) = self.instruction(node, &places);
            current = self.after(last);
            let jump = next.map(|next| self.resolve(next)).filter(|&next| Some(next) != current);
            // The words of a list often end alike. An ending that nothing runs into is written once.
            if let (Instruction::Literal { .. }, Some(next), Some(Instruction::Jump { .. })) =
                (instruction, jump, self.code.instructions.last())
            {
                let own = places[node as usize];
                places[node as usize] = *endings.entry((instruction.encode(), next)).or_insert(own);
                if places[node as usize] != own {
                    continue;
                }
            }
            self.code.instructions.push(instruction);
            if let Some(next) = jump {
                self.unplaced.push((self.code.instructions.len(), next));
                self.code.instructions.push(Instruction::Jump { target: 0 });
            }
        }
        switches.iter().for_each(|(branches, chain)| self.switch(branches, *chain, &places));
        for &(index, node) in &self.unplaced {
            if let Instruction::Jump { target }
            | Instruction::Branch(Choice { target, .. })
            | Instruction::Stay(Choice { target, .. }) = &mut self.code.instructions[index]
            {
                *target = places[node as usize];
            }
        }
        self.code.entries =
            self.graph.tnfa.entries.iter().map(|&entry| places[self.resolve(entry) as usize].into()).collect();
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
                    Instruction::Symbol { set, wide }
                }
            },
            Node::Split { first, second } => {
                let choice = self.choice(graph.first[first as usize], graph.first[second as usize]);
                let stays = Some(self.resolve(first)) == self.after(node);
                self.unplaced.push((self.code.instructions.len(), self.resolve(if stays { second } else { first })));
                return match stays {
                    true => (Instruction::Stay(choice), node, Some(first)),
                    false => (Instruction::Branch(choice), node, Some(second)),
                };
            }
            Node::Look { look, .. } => Instruction::Look { look: look as u16 },
            Node::Tag { tag, .. } if self.repeated[self.rule_of(node)][tag as usize] => {
                Instruction::Retag { tag: tag as u16 }
            }
            Node::Tag { tag, .. } => Instruction::Tag { tag: tag as u16 },
            Node::Clear { from, to, .. } => Instruction::Clear { from: from as u16, to: to as u16 },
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

    /// The branches of the alternation that starts at `node`.
    fn branches(&self, mut node: u32) -> Vec<u32> {
        let mut branches = Vec::new();
        while let Node::Split { first, second } = self.graph.tnfa.nodes[node as usize]
            && (branches.is_empty() || self.graph.ways_in[node as usize] == 1)
        {
            branches.push(first);
            node = second;
        }
        branches.push(node);
        branches
    }

    /// Writes the row of a switch, and for each list of `branches` that some byte leaves, a chain of choices.
    /// A list that is no great gain is left to the full `chain`.
    fn switch(&mut self, branches: &[u32], chain: u16, places: &[u16]) {
        let (graph, mut lists, mut targets) = (self.graph, Interner::default(), Vec::new());
        for byte in graph.alphabet.bytes.iter().map_while(|bytes| bytes.bytes().next()) {
            let list: Vec<u32> =
                branches.iter().copied().filter(|&branch| graph.first[branch as usize].contains(byte)).collect();
            let (number, place) = (lists.intern(&list), |branch: u32| places[self.resolve(branch) as usize]);
            if number == targets.len() && (list.len() > MAX_LIST || list.len() == branches.len()) {
                targets.push(chain);
            } else if number == targets.len() {
                let (list, all): (Vec<u16>, _) =
                    (list.into_iter().map(place).collect(), self.code.sets.add(ByteSet::ALL));
                let code = &mut self.code.instructions;
                targets.push(if let [only] = list[..] { only } else { code.len() as u16 });
                match list.split_last() {
                    None => code.push(Instruction::Fail),
                    Some((_, [])) => {}
                    Some((&target, others)) => {
                        code.extend(
                            others
                                .iter()
                                .map(|&target| Instruction::Branch(Choice { target, preferred: all, both: all })),
                        );
                        code.push(Instruction::Jump { target });
                    }
                }
            }
            self.code.switches.push(targets[number].into());
        }
    }

    fn rule_of(&self, node: u32) -> usize {
        self.graph.compact.rules.partition_point(|nodes| nodes.end <= node)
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
                let first = self.graph.compact.rules[rule].end - 1;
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
        let long = optional >= LONG;
        let passed = if wide == ALL_WIDE && counts.max.is_none() { members.union(ByteSet::NOT_ASCII) } else { members };
        let behind = match counts.greedy && optional > 0 {
            true => graph.worth_giving_back(node, set, next),
            false => ByteSet::EMPTY,
        };
        let record = Repeat {
            min: counts.min as u16,
            max: counts.max.unwrap_or(0) as u16,
            members: sets.skip(members, counts.min >= LONG),
            wide,
            follow: sets.add(follow),
            ahead: sets.skip(if counts.greedy { passed } else { passed.intersection(follow.complement()) }, long),
            behind: if behind.is_empty() {
                Skip { set: Set::EMPTY, ranges: NONE }
            } else {
                sets.skip(behind.complement(), long)
            },
        };
        let (plain, max) =
            (members.intersection(behind.complement()), counts.max.unwrap_or(u32::MAX).min(MAX_SPAN.into()));
        if counts.greedy && counts.min < MAX_SPAN.into() && !plain.is_empty() && record.ahead.ranges == NONE {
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
