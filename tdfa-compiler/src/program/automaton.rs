//! One automaton with its tables.

use crate::{
    backtrack::BacktrackTables,
    layout::{AlphabetTables, DenseTables, NfaTables, PackedTables},
    lint::Winners,
    tags::{Base, Goal, Tag},
    tdfa::Tdfa,
    tnfa::Tnfa,
};
use tdfa_runtime::engine::{
    backtrack::Frame,
    registers::{END, Group, NIL, ORIGIN, RESERVED},
};

/// The words that the backtracker's calls take, beyond the allowance that every search has.
const BACKTRACKER_CALLS: usize = 128;

#[derive(Clone, Debug)]
pub enum Tables {
    Dense(DenseTables),
    Packed(PackedTables),
    Backtrack(Box<BacktrackTables>),
    Nfa(NfaTables),
}

impl Tables {
    pub fn bytes(&self) -> usize {
        match self {
            Self::Dense(tables) => tables.bytes(),
            Self::Packed(tables) => tables.bytes(),
            Self::Backtrack(tables) => tables.bytes(),
            Self::Nfa(tables) => tables.bytes(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub goal: Goal,
    pub tnfa: Tnfa,
    pub tdfa: Option<Tdfa>,
    pub(crate) winners: Option<Winners>,
    pub tables: Tables,
    /// Where each rule's groups are after a match.
    pub groups: Vec<Vec<Group>>,
    /// The register that then holds the history.
    pub history: Option<usize>,
    /// How many registers and words of scratch a run needs.
    pub registers: usize,
    pub scratch: usize,
}

impl Automaton {
    pub(crate) fn new(
        goal: Goal,
        tnfa: Tnfa,
        tdfa: Option<(Tdfa, Winners)>,
        tables: Tables,
        alphabet: &AlphabetTables,
    ) -> Self {
        let (tdfa, winners) = tdfa.unzip();
        let register = |tag: Tag| tdfa.as_ref().map_or(RESERVED + tag.index(), |tdfa| tdfa.finals[tag.index()].index());
        let source = |(base, distance): (Base, i16)| {
            let register = match base {
                Base::Tag(tag) => register(tag),
                Base::Origin => ORIGIN,
                Base::End => END,
                Base::Nil => NIL,
            };
            (register as u16, distance)
        };
        let most_groups = if goal == Goal::Bounds { 1 } else { usize::MAX };
        let groups = tnfa
            .rules
            .iter()
            .map(|tags| tags.boundaries.iter().take(most_groups).map(|ends| Group(ends.map(source))).collect());
        let (registers, scratch) = match &tables {
            Tables::Dense(tables) => (tables.registers, 0),
            Tables::Packed(tables) => (tables.registers, 0),
            Tables::Backtrack(tables) => (tables.registers, tables.words.div_ceil(2)),
            Tables::Nfa(tables) => (tables.view(alphabet).register_count(), tables.view(alphabet).scratch_words()),
        };
        Self {
            goal,
            groups: groups.collect(),
            history: tnfa.history.map(register),
            tnfa,
            tdfa,
            winners,
            tables,
            registers,
            scratch,
        }
    }

    /// The `usize` words that a run needs.
    pub fn words(&self) -> usize {
        let Tables::Backtrack(tables) = &self.tables else { return self.registers };
        self.registers + tables.frames * size_of::<Frame>() / size_of::<usize>() + BACKTRACKER_CALLS
    }

    pub fn table_bytes(&self) -> usize {
        self.tables.bytes() + size_of::<Group>() * self.groups.iter().map(Vec::len).sum::<usize>()
    }
}
