//! Writes the [tables](tdfa_format::backtrack) of the backtracker, which runs a pattern whose DFA would be too large.
//!
//! It starts from a *compact* NFA, in which a repeat of one symbol such as `.{1,200}` is one node. `graph` works out
//! the bytes with which each path can start, `code` turns the nodes into instructions, and `memory` bounds what a
//! search needs.

mod code;
mod graph;
mod listing;
mod literal;
mod memory;
mod sets;
mod switches;

use super::{Tables, Written};
use crate::{
    alphabet::Alphabet,
    around::AssertionTables,
    expression::Patterns,
    layout::assertions,
    request::{Optimize, Request, Shortcut, Usage},
    support::{ByteSet, ints, little_endian},
    tags::Goal,
    tnfa,
};
use graph::Graph;
use tdfa_format::{backtrack::BacktrackTables, registers::RESERVED};

/// The steps that a byte of input pays for should cost about as much as the Pike VM does for it. So there is
/// one for every few threads that the Pike VM can have, within these bounds.
const THREADS_IN_A_STEP: usize = 4;
const FUEL: [usize; 2] = [3, 16];
/// The code that sets memory aside is compiled for each size. So where stack is plentiful, the registers, the frames and
/// the words of a pattern are rounded up to the first of these that holds them.
const COMMON_SIZES: [[usize; 3]; 3] = [[8, 8, 512], [16, 24, 1024], [32, 48, 4096]];

/// None if the pattern is too large for the format.
pub fn write(
    request: &Request,
    patterns: &Patterns,
    alphabet: &Alphabet,
    assertion_dfas: &AssertionTables,
    goal: Goal,
) -> Option<Written> {
    let graph = Graph::new(alphabet, assertion_dfas, tnfa::build_compact(request, patterns, alphabet, goal));
    let (tnfa, options, longest) = (&graph.tnfa, &request.options, request.usage == Usage::Lexer);
    let mut code = code::write(&graph, patterns, options, longest)?;
    let starts = tnfa.entries.iter().fold(ByteSet::EMPTY, |all, &entry| all.union(graph.first[entry as usize]));
    // A lazy DFA mostly leaves it no input between matches to pass over.
    let is_alone = tnfa.searches && !options.allows(Shortcut::LazyDfa);
    let accelerates = is_alone && starts.frequency() < 0.1 && options.allows(Shortcut::AcceleratedRepeats);
    let idle = code.sets.accelerated(starts.complement(), accelerates);
    let (frames, threads) = (memory::frames(&graph), memory::threads(&graph));
    let words = memory::words(&graph, &code, options.fuel.is_some() || options.optimize == Optimize::Size);
    let tables = BacktrackTables {
        depth: memory::depth(&code, tnfa.tags).try_into().ok()?,
        code: code.instructions.iter().flat_map(|instruction| instruction.encode()).collect(),
        entries: ints(code.entries.strip_suffix(&[0]).unwrap_or(&code.entries)),
        repeats: little_endian(code.repeats.words(), 2).into(),
        switches: little_endian(&code.switches, 2).into(),
        sets: code.sets.pages.into(),
        wide: code.sets.wide.into(),
        // Most patterns have the same ones, those of `.*`, and rustc merges equal tables only if they are not aligned.
        ranges: code.sets.ranges.into(),
        assertions: assertions(alphabet),
        idle,
        tags: tnfa.tags.try_into().ok()?,
        slots: code.slots.try_into().ok()?,
        fuel_per_byte: options.fuel.unwrap_or((threads / THREADS_IN_A_STEP).clamp(FUEL[0], FUEL[1]) as u8),
        searches: tnfa.searches,
        longest,
    };
    let sizes = [
        RESERVED + tnfa.tags * (1 + longest as usize) + code.marks,
        code.slots + options.frames.map_or(frames, |most| frames.min(most.into())),
        assertion_dfas.words + words,
    ];
    let is_roomy = options.allows(Shortcut::LazyDfa) && !longest && options.fuel.or(options.frames).is_none();
    let fitting =
        COMMON_SIZES.into_iter().find(|common| is_roomy && sizes.iter().zip(common).all(|(own, most)| own <= most));
    let [registers, frames, scratch] = fitting.unwrap_or(sizes);
    Some(Written { frames, scratch, ..Written::new(Tables::Backtrack(Box::new(tables)), registers) })
}
