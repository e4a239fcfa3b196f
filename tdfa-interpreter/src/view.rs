//! Lends the compiler's tables to the runtime's types, as an expansion's constants do.

use tdfa_compiler::{
    around::ContextTables,
    engine::{
        backtrack::BacktrackTables,
        dense::{Body, DenseTables},
        nfa::NfaTables,
        packed::PackedTables,
        trie::TrieTables,
    },
    filter::{self, ExactTables, NeedleTables, PrefilterTables, SkipperTables},
    layout::AlphabetTables,
    set::{SetPrefilterTables, WordTables},
    shortcut::{batch::BatchTables, bit_parallel::BitParallelTables},
    support::IntTable,
};
use tdfa_runtime::__private::{
    Alphabet, ApproximateDfa, Backtracker, Batch, BitParallel, Contexts, Dense, Exact, Glushkov, Hashes, Ints, Literal,
    Masked, Needle, Nfa, Packed, Prefilter, Probes, Rival, Run, SetPrefilter, ShiftOr, Skipper, Teddy, Trie, Wide,
    Words,
};

fn ints(table: &IntTable) -> Ints<'_> {
    Ints { bytes: &table.bytes, width: table.width }
}

pub fn alphabet(tables: &AlphabetTables) -> Alphabet<'_> {
    let AlphabetTables {
        text,
        edge,
        starts,
        classes,
        properties,
        plain,
        mixes,
        direct,
        blocks,
        leaves,
        pages,
        page_bits,
        names: _,
    } = tables;
    let [starts, classes, pages] = [starts, classes, pages].map(ints);
    Alphabet {
        text: *text,
        edge: *edge,
        starts,
        classes,
        properties,
        plain: *plain,
        mixes,
        direct,
        blocks,
        leaves,
        pages,
        page_bits: *page_bits,
    }
}

pub fn dense<'t>(tables: &'t DenseTables, classes: &'t AlphabetTables) -> Dense<'t> {
    let Body { ref table, ref detours, first_row, start } = tables.body;
    let DenseTables { ref actions, ref skips, stride, lookahead, segments, watched, wide, .. } = *tables;
    let (alphabet, actions) = (alphabet(classes), ints(actions));
    Dense { alphabet, table, stride, first_row, detours, actions, skips, start, lookahead, segments, watched, wide }
}

pub fn packed<'t>(tables: &'t PackedTables, classes: &'t AlphabetTables) -> Packed<'t> {
    let [bounds, targets, operations, actions] =
        [&tables.bounds, &tables.targets, &tables.operations, &tables.actions].map(ints);
    Packed { alphabet: alphabet(classes), bounds, targets, operations, actions, lookahead: tables.lookahead }
}

pub fn nfa<'t, const QUEUES: bool>(tables: &'t NfaTables, classes: &'t AlphabetTables) -> Nfa<'t, QUEUES> {
    let NfaTables { ref nodes, ref entries, ref sets, ref assertions, shape, threads, tags, searches, .. } = *tables;
    let (nodes, entries, kinds, looks) = (ints(nodes), ints(entries), &assertions.kinds, &assertions.looks);
    Nfa { alphabet: alphabet(classes), nodes, entries, sets, kinds, looks, shape, threads, tags, searches }
}

/// The NFA behind a bit-parallel scan, if it has one.
pub fn glushkov<'t>(tables: &'t NfaTables, classes: &'t AlphabetTables) -> Option<Glushkov<'t>> {
    tables.scan.as_ref().map(|(words, rows)| Glushkov { nfa: nfa(tables, classes), words: *words, rows })
}

pub fn backtracker<'t>(
    tables: &'t BacktrackTables,
    classes: &'t AlphabetTables,
    approximate: &'t [u8],
) -> Backtracker<'t> {
    let BacktrackTables { code, entries, repeats, switches, sets, assertions, required, .. } = tables;
    let BacktrackTables { idle, tags, slots, depth, fuel_per_byte, searches, longest, .. } = *tables;
    Backtracker {
        alphabet: alphabet(classes),
        code,
        entries: ints(entries),
        repeats,
        switches,
        sets: &sets.pages,
        wide: &sets.wide,
        ranges: &sets.ranges,
        kinds: &assertions.kinds,
        looks: &assertions.looks,
        idle,
        required,
        approximate: ApproximateDfa(approximate),
        tags,
        slots,
        depth,
        fuel_per_byte,
        searches,
        longest,
    }
}

pub fn trie<'t>(tables: &'t TrieTables, classes: &'t AlphabetTables) -> Trie<'t> {
    let TrieTables { ref nodes, ref labels, ref kinds, looks, searches, .. } = *tables;
    Trie { alphabet: alphabet(classes), nodes, labels, kinds, looks: looks.map(|look| look.0), searches }
}

pub fn contexts<'t>(tables: &'t ContextTables, classes: &'t AlphabetTables) -> Contexts<'t> {
    Contexts { alphabet: alphabet(classes), rows: ints(&tables.rows), reach: tables.reach, entries: tables.entries }
}

pub fn batch<'t>(tables: &'t BatchTables, classes: &'t AlphabetTables) -> Batch<'t> {
    let BatchTables { ref columns, ref cells, ref mixed, ref stand_ins, start, firsts, skipped } = *tables;
    Batch { alphabet: alphabet(classes), columns, cells, mixed, stand_ins, start, firsts, skipped }
}

pub fn bit_parallel(tables: &BitParallelTables) -> BitParallel<'_> {
    let BitParallelTables { ref first, ref head, head_length, ref steps, windows, open, trust } = *tables;
    BitParallel { first, head, head_length, steps, windows, open, trust }
}

fn probes<const N: usize>(filter::Probes { distances, coarse, shortest }: filter::Probes<N>) -> Probes<N> {
    Probes::new(distances, coarse, shortest)
}

fn needle(tables: &NeedleTables) -> Needle<'_> {
    match *tables {
        NeedleTables::Literal { probes: places, ref masks, ref values } => {
            let masked = Masked { probes: probes(places), tests: places.tests(masks, values) };
            Needle::Literal(Literal { masked, masks, values })
        }
        NeedleTables::Teddy { probes: places, ref tables } => Needle::Teddy(Teddy { probes: probes(places), tables }),
        NeedleTables::Hashes { ref bits, keys, fold } => Needle::Hashes(Hashes { bits, keys, fold }),
        NeedleTables::Run { ref class, shortest, longest, ascii } => {
            Needle::Run(Run { class, shortest, longest, ascii })
        }
    }
}

fn whole<'t>(tables: &'t ExactTables, alphabet: Alphabet<'t>) -> Exact<'t> {
    match tables {
        ExactTables::Span { doubtful, classes, pages } => {
            Exact::Span { doubtful, wide: pages.first_chunk().map(|pages| Wide { alphabet, classes, pages }) }
        }
        ExactTables::Words(words) => Exact::Words(words),
        ExactTables::Cases(pieces) => Exact::Cases(pieces),
    }
}

/// A prefilter refers to its rarer parts, so it lives only as long as `work` takes.
pub fn with_prefilter<T>(
    tables: Option<&PrefilterTables>,
    classes: &AlphabetTables,
    work: impl FnOnce(Option<Prefilter>) -> T,
) -> T {
    let Some(tables @ &PrefilterTables { text, ref prefix, lines, behind, price, .. }) = tables else {
        return work(None);
    };
    let whole = tables.whole.as_ref().map(|tables| whole(tables, alphabet(classes)));
    let rival = tables.rival.as_ref().and_then(|(prefix, choice)| match needle(&choice.tables) {
        Needle::Literal(literal) => Some(Rival { literal, prefix }),
        _ => None,
    });
    let (needle, whole, rival) = (needle(&tables.needle.tables), whole.as_ref(), rival.as_ref());
    work(Some(Prefilter { text, needle, prefix, lines, behind, price, whole, rival }))
}

pub fn with_skipper<T>(
    tables: Option<&SkipperTables>,
    classes: &AlphabetTables,
    work: impl FnOnce(Option<Skipper>) -> T,
) -> T {
    let Some(SkipperTables { idle, prefilter, approximate }) = tables else { return work(None) };
    with_prefilter(prefilter.as_ref(), classes, |prefilter| {
        work(Some(Skipper { idle, prefilter, approximate: ApproximateDfa(approximate) }))
    })
}

pub fn prefilter(tables: &SetPrefilterTables) -> SetPrefilter<'_> {
    let SetPrefilterTables {
        ref words, patterns, ref unconditional, ref clauses, ref leads, ref sets, first_word, ..
    } = *tables;
    let WordTables { shift_or, buckets, slots, records, cells } = words;
    let buckets = match buckets.as_ref().map(|choice| needle(&choice.tables)) {
        Some(Needle::Teddy(buckets)) => Some(buckets),
        _ => None,
    };
    let words = Words { shift_or: ShiftOr(shift_or), buckets, slots, records, cells };
    SetPrefilter { words, patterns, unconditional, clauses, leads, sets, first_word }
}
