//! One automaton with its tables.

use crate::{
    around::{ContextTables, Unfolded},
    determinize::Winners,
    engine::{Runner, Tables},
    shortcut::bit_parallel::BitParallelTables,
    tags::{Base, Boundary, ByRule, Goal, Tag},
    tdfa::Tdfa,
    tnfa::Tnfa,
};
use tdfa_format::{
    backtrack::Frame,
    memory, nfa,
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
    pub tables: Tables,
    /// What a search tries before those. It is only there for speed.
    pub bit_parallel: Option<BitParallelTables>,
    /// Where each rule's groups are after a match.
    pub groups: ByRule<Vec<Group>>,
    /// The register that then holds the history.
    pub history: Option<usize>,
    /// How many registers and words of scratch a run needs.
    pub registers: usize,
    pub scratch: usize,
}

impl Automaton {
    pub(crate) fn new(goal: Goal, tnfa: Tnfa, runner: Runner) -> Self {
        let Runner { tdfa, winners, tables, unfolded, .. } = runner;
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
        let (registers, scratch) = match &tables {
            Tables::Dense(tables) => (tables.registers, 0),
            Tables::Packed(tables) => (tables.registers, 0),
            Tables::Backtrack(tables) => (tables.registers, tables.words.div_ceil(2)),
            Tables::Nfa(tables) => {
                (nfa::registers(tables.tags, tables.threads), nfa::scratch_words(&tables.shape, tables.threads))
            }
            Tables::Trie(_) => (RESERVED + tnfa.tags, 0),
        };
        Self {
            goal,
            groups: ByRule::new(groups.collect()),
            history: tnfa.history.map(register),
            tnfa,
            unfolded,
            tdfa,
            winners,
            tables,
            bit_parallel: None,
            registers,
            scratch,
        }
    }

    /// Frees the nodes and the states from which the tables were made. They can take twenty times as much memory.
    pub(crate) fn keep_only_tables(&mut self) {
        let unfolded = self.unfolded.as_mut().map(|unfolded| &mut unfolded.tnfa);
        unfolded.into_iter().chain([&mut self.tnfa]).for_each(|tnfa| tnfa.nodes = Vec::new());
        self.tdfa.iter_mut().for_each(|tdfa| tdfa.states = Vec::new());
    }

    /// The NFA whose nodes the engine has.
    pub fn running(&self) -> &Tnfa {
        self.unfolded.as_ref().map_or(&self.tnfa, |unfolded| &unfolded.tnfa)
    }

    /// The table that gives a run its mode, if look-behind makes one needed.
    pub fn contexts(&self) -> Option<&ContextTables> {
        self.unfolded.as_ref().filter(|unfolded| self.tdfa.is_none() || !unfolded.starts_by_class())?.contexts.as_ref()
    }

    /// Whether it leaves look-around to the program's judge.
    pub fn runs_assertion_dfas(&self) -> bool {
        matches!(self.tables, Tables::Backtrack(_) | Tables::Trie(_))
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

    /// The `usize` words that a run needs, with the allowance for its engine's calls.
    pub fn words(&self) -> usize {
        self.registers
            + match &self.tables {
                Tables::Backtrack(tables) => {
                    let frames = if self.is_needed() { tables.frames } else { 0 };
                    frames * size_of::<Frame>() / size_of::<usize>() + memory::BACKTRACKER
                }
                Tables::Nfa(_) => memory::NFA,
                _ => 0,
            }
    }

    pub fn table_bytes(&self) -> usize {
        self.tables.bytes()
            + self.contexts().map_or(0, ContextTables::bytes)
            + size_of::<Group>() * self.groups.iter().map(Vec::len).sum::<usize>()
    }
}
