//! Ordered lists of configurations, and the two things done to them: closure and step.

use crate::{
    alphabet::Alphabet,
    budget::{Budget, Spent},
    expression::look::{Look, Neighbor},
    support::Interner,
    tdfa::{Operation, Register},
    tnfa::{Tnfa, liveness::Liveness},
};
use tdfa_format::{
    assertions,
    closure::{self, Closure, Graph, Leaf, Thread, nesting},
    node::Node,
};

/// The value of a tag in a configuration: a register's number, [`DEAD`], or [`APPENDED`] plus an index into
/// [`Closer::appends`]. The current position and nil are reserved registers.
pub type Value = u32;
pub const DEAD: Value = u32::MAX;
pub const APPENDED: Value = 1 << 31;

/// A configuration of a closure waits for a set of symbols, unless it accepts. It then has one of these in place of the
/// set, and its thread is `[rule, 0]`.
pub const ACCEPTS: u32 = u32::MAX;
pub const ACCEPTS_AT_END: u32 = u32::MAX - 1;

/// A list of configurations, in order of precedence.
#[derive(Clone, Default)]
pub struct Configurations {
    /// The thread of each configuration. In a closure, its node is the one after the symbol that it waits for.
    pub threads: Vec<Thread>,
    /// In a closure, the set that each configuration waits for, or [`ACCEPTS`] or [`ACCEPTS_AT_END`]. Empty in a
    /// kernel.
    pub awaited: Vec<u32>,
    /// For each configuration, a row with the value of every tag.
    pub values: Vec<Value>,
}

struct Between<'t> {
    nodes: &'t [Node],
    looks: &'t [Look],
    before: Neighbor,
    after: Neighbor,
    looked_ahead: bool,
}

impl Graph for Between<'_> {
    const QUEUES: bool = true;

    #[inline(always)]
    fn node(&self, index: u32) -> Node {
        self.nodes[index as usize]
    }

    fn holds(&mut self, look: u32) -> bool {
        let look = &self.looks[look as usize];
        self.looked_ahead |= assertions::looks_ahead(look.0[self.before as usize]);
        look.holds(self.before, self.after)
    }
}

pub struct Closer<'t> {
    tnfa: &'t Tnfa,
    alphabet: &'t Alphabet,
    pub liveness: Liveness,
    scratch: Vec<u32>,
    /// Histories that are not in a register yet. Each is an earlier history, a group to append, and that group's start.
    appends: Interner,
    /// For each node, the last step that reached it.
    reached: Vec<u32>,
    steps: u32,
}

impl<'t> Closer<'t> {
    pub fn new(tnfa: &'t Tnfa, alphabet: &'t Alphabet, budget: &mut Budget) -> Result<Self, Spent> {
        let liveness = Liveness::new(tnfa, alphabet, budget)?;
        let (scratch, reached) = (vec![0; tnfa.shape.words()], vec![0; tnfa.nodes.len()]);
        Ok(Self { tnfa, alphabet, liveness, scratch, appends: Interner::default(), reached, steps: 0 })
    }

    /// The closure of `kernel` between two neighbors, and whether any assertion depended on `after`. If a configuration
    /// accepts, it is the last.
    pub fn close(
        &mut self,
        kernel: &Configurations,
        before: Neighbor,
        after: Neighbor,
        budget: &mut Budget,
    ) -> Result<(Configurations, bool), Spent> {
        let (tnfa, tags) = (self.tnfa, self.tnfa.tags);
        let between = Between { nodes: &tnfa.nodes, looks: &self.alphabet.looks, before, after, looked_ahead: false };
        let mut closure = Closure::new(between, &tnfa.shape, &kernel.threads, &mut self.scratch).ok_or(Spent)?;
        let mut out = Configurations::default();
        while let Some(leaf) = closure.next_leaf() {
            let (Leaf::Symbol { path, .. } | Leaf::Accept(path)) = leaf;
            let (start, mut rule, mut work) = (out.values.len(), 0, 6 + tags / 2);
            if tags > 0 || tnfa.rules.count() > 1 {
                let (origin, marks) = closure.unwind(path).ok_or(Spent)?;
                out.values.extend_from_slice(&kernel.values[origin * tags..][..tags]);
                let values = &mut out.values[start..];
                for mark in marks {
                    work += 2;
                    match mark {
                        Node::Tag { tag, .. } => values[tag as usize] = Register::POSITION.0,
                        Node::Clear { from, to, .. } => {
                            work += (to - from) as usize / 2;
                            values[from as usize..to as usize].fill(Register::NIL.0);
                        }
                        Node::Record { group, start, .. } => {
                            let start = values.get(start as usize).copied().unwrap_or(Register::NIL.0);
                            values[tags - 1] = APPENDED + self.appends.intern(&[values[tags - 1], group, start]) as u32;
                        }
                        Node::Rule { rule: matched, .. } => rule = matched,
                        _ => {}
                    }
                }
            }
            budget.work(work)?;
            let values = &mut out.values[start..];
            if let Leaf::Symbol { set, next, .. } = leaf {
                out.threads.push([next, closure.keep()]);
                out.awaited.push(set);
                let (live, mut tag) = (self.liveness.tags(next), 0);
                while tag < tags {
                    if live[tag / 64] >> (tag % 64) & 1 == 0 {
                        values[tag] = DEAD;
                    }
                    tag += 1;
                }
            } else {
                out.threads.push([rule, 0]);
                out.awaited.push(ACCEPTS);
                values[tnfa.rules.of(rule as usize).count()..tags - tnfa.history.is_some() as usize].fill(DEAD);
            }
        }
        budget.work(20 + 2 * closure.work + 2 * kernel.threads.len() + tnfa.nodes.len() / 256 + tnfa.shape.depth)?;
        Ok((out, closure.graph.looked_ahead))
    }

    /// Fills `kernel` with the configurations of `closure` that consume a symbol. `chosen` has their indices,
    /// ascending. Of several that reach the same node, only the first is kept.
    pub fn step(&mut self, closure: &Configurations, chosen: &[u32], kernel: &mut Configurations) {
        let (tags, threads) = (self.tnfa.tags, closure.threads.as_slice());
        kernel.threads.clear();
        kernel.values.clear();
        self.steps += 1;
        let (mut passed, mut shared) = (0, 0);
        for &index in chosen {
            let index = index as usize;
            let [node, nested] = threads[index];
            if self.reached[node as usize] == self.steps {
                continue;
            }
            self.reached[node as usize] = self.steps;
            // Two threads share the instances that all the threads between them share.
            while passed <= index && shared > 0 {
                shared = shared.min(closure::shared(threads[passed][1]));
                passed += 1;
            }
            kernel.threads.push([node, nesting(closure::depth(nested), shared)]);
            kernel.values.extend_from_slice(&closure.values[index * tags..][..tags]);
            (passed, shared) = (index + 1, closure::depth(nested));
        }
        if !self.tnfa.ordered {
            kernel.threads.sort();
        }
    }

    /// The operation that gives `target` a value.
    pub fn assign(&self, target: Register, mut value: Value) -> Operation {
        let mut appends = Vec::new();
        while value >= APPENDED {
            let entry = self.appends.get((value - APPENDED) as usize);
            appends.push((entry[1], Register(entry[2])));
            value = entry[0];
        }
        appends.reverse();
        Operation { target, source: Register(value), appends }
    }
}
