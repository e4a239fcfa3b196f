//! The tables of the backtracker, which runs a pattern whose DFA would be too large.

mod code;
mod graph;
mod listing;
mod literal;
mod memory;
mod sets;
mod switches;

use crate::{
    alphabet::Alphabet,
    around::AssertionTables,
    expression::Patterns,
    filter,
    layout::Assertions,
    request::{Optimize, Request, Usage},
    support::{ByteSet, IntTable, little_endian},
    tags::Goal,
    tnfa,
};
use graph::Graph;
use sets::Sets;
use tdfa_format::{backtrack::AcceleratedSet, instruction, registers::RESERVED};

/// The steps that a byte of input pays for should cost about as much as simulating it. So there is
/// one for every few threads that the Pike VM can have, within these bounds.
const THREADS_IN_A_STEP: usize = 4;
const FUEL: [usize; 2] = [3, 16];

#[derive(Clone, Debug)]
pub struct BacktrackTables {
    pub code: Vec<u8>,
    pub entries: IntTable,
    pub repeats: Vec<u8>,
    pub switches: Vec<u8>,
    pub sets: Sets,
    pub assertions: Assertions,
    pub idle: AcceleratedSet,
    pub required: Vec<u8>,
    pub tags: usize,
    pub slots: usize,
    pub depth: usize,
    pub fuel_per_byte: u8,
    pub searches: bool,
    pub longest: bool,
    pub registers: usize,
    /// The frames of a search, its memo included.
    pub frames: usize,
    /// The 16-bit words of the Pike VM.
    pub words: usize,
}

impl BacktrackTables {
    /// None if the pattern is too large for the format.
    pub fn new(
        request: &Request,
        patterns: &Patterns,
        alphabet: &Alphabet,
        assertion_dfas: &AssertionTables,
        goal: Goal,
    ) -> Option<Self> {
        let graph = Graph::new(alphabet, assertion_dfas, tnfa::build_compact(request, patterns, alphabet, goal));
        let (tnfa, options, longest) = (&graph.tnfa, &request.options, request.usage == Usage::Lexer);
        let mut code = code::write(&graph, patterns, longest)?;
        let starts = tnfa.entries.iter().fold(ByteSet::EMPTY, |all, &entry| all.union(graph.first[entry as usize]));
        let repeats: Vec<u32> = (0..code.repeats.count()).flat_map(|index| code.repeats.get(index)).copied().collect();
        let (frames, threads) = (memory::frames(&graph), memory::threads(&graph));
        Some(Self {
            code: code.instructions.iter().map(|instruction| instruction.encode()).collect::<Vec<_>>().into_flattened(),
            entries: IntTable::new(&code.entries),
            repeats: little_endian(&repeats, 2),
            switches: little_endian(&code.switches, 2),
            assertions: Assertions::new(alphabet),
            idle: code.sets.skip(starts.complement(), tnfa.searches && starts.frequency() < 0.1),
            // A lexer would read all its input for each token.
            required: if tnfa.searches || longest { Vec::new() } else { filter::required(patterns) },
            tags: tnfa.tags,
            slots: code.slots,
            depth: memory::depth(&code, tnfa.tags),
            fuel_per_byte: options.fuel.unwrap_or((threads / THREADS_IN_A_STEP).clamp(FUEL[0], FUEL[1]) as u8),
            searches: tnfa.searches,
            longest,
            registers: RESERVED + tnfa.tags * (1 + longest as usize) + code.marks,
            frames: code.slots + options.frames.map_or(frames, |most| frames.min(most.into())),
            words: assertion_dfas.words
                + memory::words(&graph, &code, options.fuel.is_some() || options.optimize == Optimize::Size),
            sets: code.sets,
        })
    }

    pub fn instructions(&self) -> usize {
        self.code.len() / instruction::BYTES
    }

    pub fn bytes(&self) -> usize {
        let Sets { pages, wide, ranges, .. } = &self.sets;
        [&self.code, &self.entries.bytes, &self.repeats, &self.switches, &self.required, pages, wide, ranges]
            .map(Vec::len)
            .iter()
            .sum::<usize>()
            + self.assertions.bytes()
    }
}
