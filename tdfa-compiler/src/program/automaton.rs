//! One automaton with its tables.

use crate::{
    around::Unfolded,
    determinize::Winners,
    engine::{Tables, Written},
    request::{Engine, Options},
    support::Table,
    tags::{Base, Boundary, ByRule, Goal, Tag},
    tdfa::Tdfa,
    tnfa::Tnfa,
};
use tdfa_format::{
    Record,
    around::ContextTables,
    backtrack::Frame,
    bit_parallel::BitParallelTables,
    memory,
    registers::{END, Group, NIL, ORIGIN, RESERVED},
};

#[derive(Clone, Debug)]
pub struct Automaton {
    pub goal: Goal,
    pub tnfa: Tnfa,
    /// What a DFA or the NFA engine runs in its place, if it has look-around.
    pub unfolded: Option<Unfolded>,
    pub tdfa: Option<Tdfa>,
    pub(crate) winners: Option<Winners>,
    pub written: Written,
    /// Why it has that engine.
    pub reason: String,
    /// What a search tries before the engine. It is only there for speed.
    pub bit_parallel: Option<BitParallelTables<Table>>,
    /// Where each rule's groups are after a match.
    pub groups: ByRule<Vec<Group>>,
    /// The register that then holds the history.
    pub history: Option<usize>,
}

impl Automaton {
    pub(crate) fn new(goal: Goal, tnfa: Tnfa, tdfa: Option<Tdfa>, mut written: Written, reason: String) -> Self {
        let register = |tag: Tag| tdfa.as_ref().map_or(RESERVED + tag.index(), |tdfa| tdfa.finals[tag.index()].index());
        let source = |Boundary { base, distance }| {
            let register = match base {
                Base::Tag(tag) => register(tag),
                Base::Origin => ORIGIN,
                Base::End => END,
                Base::Nil => NIL,
            };
            (register as u16, distance)
        };
        let most_groups = match goal {
            Goal::Earliest | Goal::FirstEnd | Goal::Anchor => 0,
            Goal::Bounds => 1,
            Goal::Captures | Goal::History => usize::MAX,
        };
        let groups = tnfa
            .rules
            .iter()
            .map(|tags| tags.boundaries.iter().take(most_groups).map(|ends| Group(ends.map(source))).collect());
        let groups: ByRule<Vec<Group>> = ByRule::new(groups.collect());
        if let Tables::Trie(trie) = &mut written.tables {
            trie.whole = groups.only()[0];
        }
        let history = tnfa.history.map(register);
        Self { goal, tnfa, unfolded: None, tdfa, winners: None, written, reason, bit_parallel: None, groups, history }
    }

    /// Frees the nodes and the states from which the tables were made. They can take twenty times as much memory.
    pub(crate) fn keep_only_tables(&mut self) {
        let unfolded = self.unfolded.as_mut().map(|unfolded| &mut unfolded.tnfa);
        unfolded.into_iter().chain([&mut self.tnfa]).for_each(|tnfa| tnfa.nodes = Vec::new());
        self.tdfa.iter_mut().for_each(|tdfa| tdfa.states = Vec::new());
    }

    pub fn engine(&self, options: &Options) -> Engine {
        match self.written.tables {
            Tables::Dense(_) | Tables::Packed(_) => options.engine.unwrap_or_default(),
            Tables::Backtrack(_) => Engine::Backtrack,
            Tables::Nfa(_) => Engine::Nfa,
            Tables::Trie(_) => Engine::Trie,
        }
    }

    /// The NFA whose nodes the engine has.
    pub fn running(&self) -> &Tnfa {
        self.unfolded.as_ref().map_or(&self.tnfa, |unfolded| &unfolded.tnfa)
    }

    /// The table that gives a run its mode, if look-behind makes one needed.
    pub fn contexts(&self) -> Option<&ContextTables<Table>> {
        self.unfolded.as_ref().filter(|unfolded| self.tdfa.is_none() || !unfolded.starts_by_class())?.contexts.as_ref()
    }

    /// Whether it leaves look-around to the program's assertion DFAs.
    pub fn runs_assertion_dfas(&self) -> bool {
        matches!(self.written.tables, Tables::Backtrack(_) | Tables::Trie(_))
    }

    /// Whether `find` or `captures` may run it.
    pub fn is_needed(&self) -> bool {
        !matches!(self.goal, Goal::Earliest | Goal::FirstEnd | Goal::Anchor)
    }

    /// Where group 0 is read from, if the bounds of a match are all that its groups need.
    pub fn answer(&self) -> Option<Group> {
        let [groups] = self.groups.iter().as_slice() else { return None };
        let untagged = self.tnfa.tags == 0;
        groups.first().copied().filter(|whole| untagged || groups.iter().all(|group| group == whole))
    }

    /// The `usize` words that a run needs, with the allowance for its engine's calls, and the 32-bit words.
    pub fn words(&self) -> (usize, usize) {
        let Written { ref tables, registers, scratch, frames, .. } = self.written;
        match tables {
            Tables::Backtrack(_) => {
                let frames = if self.is_needed() { frames * size_of::<Frame>() / size_of::<usize>() } else { 0 };
                (registers + frames + memory::BACKTRACKER, scratch.div_ceil(2))
            }
            Tables::Nfa(_) => (registers + memory::NFA, scratch),
            _ => (registers, scratch),
        }
    }

    pub fn table_bytes(&self) -> usize {
        self.written.tables.bytes()
            + self.contexts().map_or(0, Record::bytes)
            + size_of::<Group>() * self.groups.iter().map(Vec::len).sum::<usize>()
    }
}
