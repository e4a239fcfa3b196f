//! The shortcuts of the plan that take more than a few lines to decide.

use super::decisions::Decisions;
use crate::{
    engine::Tables,
    expression::Patterns,
    filter::{self, Analysis, Prefilters, Suited},
    layout::{Front, flow::Flow},
    program::{Program, search::Offer},
    request::{Engine, Shortcut},
    shortcut::bit_parallel,
    support::{ByteSet, Table, ints},
    tags::Goal,
    tdfa::StateId,
};
use tdfa_format::{
    Record,
    bounds::Bounds,
    filter::{LAZY_BYTES, UNBOUNDED},
    ints::Ints,
    plan::Filters,
    segment::MAX_RANGES,
};

/// What the length of an input and its first byte must be, if either rules anything out.
pub fn bounds(analysis: &Analysis, decisions: &mut Decisions) -> Option<Bounds> {
    let lengths =
        decisions.consider(Shortcut::Bounds, "input of the wrong length is rejected unread", || analysis.bounds());
    let first =
        decisions.consider(Shortcut::FirstByte, "input that starts with another byte is rejected at once", || {
            analysis.first_byte()
        });
    let Some(first) = first else { return lengths };
    Some(Bounds { first: first.first, ..lengths.unwrap_or(first) })
}

/// The states of a DFA in which a stream may be started anew from the symbol before. The NFA can tell that by itself.
fn idle_states(program: &Program) -> Suited<Ints<Table>> {
    let automaton = program.captures();
    match (&automaton.written.tables, &automaton.tdfa) {
        _ if !automaton.tnfa.searches => Err("a match can start only where the input does"),
        _ if !program.alphabet.arounds.is_empty() => Err("it takes a pattern with no look-around"),
        (Tables::Dense(_), Some(tdfa)) => {
            let idle = tdfa.states.iter().zip(&automaton.written.cursors).filter(|state| state.0.idle);
            let idle = ints(&idle.map(|state| *state.1).collect::<Vec<_>>());
            Some(idle)
                .filter(|idle| !idle.bytes.is_empty() || program.longest != UNBOUNDED)
                .ok_or("a match is always under way")
        }
        (Tables::Nfa(_), _) => Ok(ints(&[])),
        _ => Err("it takes dense tables or the NFA"),
    }
}

/// Gives a stream the prefilters and the lazy DFA, for the stretches in which no match is under way.
pub fn add_stream_filters(program: &mut Program, analysis: &Analysis, offer: &mut Offer, decisions: &mut Decisions) {
    let idle =
        decisions.consider(Shortcut::StreamFilters, "its automaton need not read the input between matches", || {
            idle_states(program)
        });
    let Some(idle) = idle.filter(|idle| decisions.afford(Shortcut::StreamFilters, idle.bytes())) else { return };
    let prefilters = decisions.consider(Shortcut::Prefilter, "", || analysis.prefilters(false));
    let mut prefilters = prefilters.filter(|own| decisions.afford(Shortcut::Prefilter, own.tables.bytes()));
    if let Some(prefilters) = &mut prefilters {
        // A match may go on in the next chunk, so only the automaton can give it.
        prefilters.tables.exact = None;
        decisions.describe_prefilters(prefilters);
        program.filters = Filters { text: program.filters.text, ..prefilters.tables.clone() };
    }
    add_lazy_dfas(program, analysis, prefilters.as_ref(), offer, decisions);
    match program.has_filters() || program.lazy.is_some() {
        true => program.idle = Some(idle),
        false => decisions.note(Shortcut::StreamFilters, false, "no filter suits the pattern"),
    }
}

/// Has the lines for an anchored pattern searched for a needle first. A DFA for groups is left alone: it is fast, and its
/// records mostly match.
pub fn add_late_needle(program: &mut Program, patterns: &Patterns, analysis: &Analysis, decisions: &mut Decisions) {
    let is_record = program.captures().tdfa.is_some() && patterns.rules.iter().any(|rule| rule.groups.len() > 1);
    if !patterns.is_anchored() || is_record || !program.options.allows(Shortcut::Prefilter) {
        return;
    }
    let because = "a line that lacks a part of every match is rejected unread";
    let needle = decisions.consider(Shortcut::Fallback, because, || analysis.late_needle());
    program.filters.fallback = needle.filter(|needle| decisions.afford(Shortcut::Fallback, needle.bytes()));
}

/// The bytes that the DFA takes by vectors while no match is under way. It does if few start one, as for `[0-9]+:`.
fn skipped_when_idle(program: &Program) -> Option<ByteSet> {
    let tdfa = program.captures().tdfa.as_ref().filter(|_| program.options.allows(Shortcut::Segments))?;
    let idle = (tdfa.modes..tdfa.states.len()).find(|&state| tdfa.states[state].idle)?;
    let flow = Flow::new(tdfa, &program.alphabet, Front::Lazy);
    flow.looping(StateId::new(idle)).filter(|way| way.ranges(MAX_RANGES).is_some()).map(|way| way.bytes)
}

/// Gives the program the lazy DFAs that its searches gain by, and notes in `offer` which those are.
pub fn add_lazy_dfas(
    program: &mut Program,
    analysis: &Analysis,
    prefilters: Option<&Prefilters>,
    offer: &mut Offer,
    decisions: &mut Decisions,
) {
    let runs = |wanted: fn(&Tables) -> bool| {
        program.automata.iter().any(|own| own.is_needed() && own.goal != Goal::History && wanted(&own.written.tables))
    };
    let is_slow = runs(|tables| matches!(tables, Tables::Backtrack(_) | Tables::Nfa(_)));
    let because =
        if is_slow { "it finds the matches for the engine" } else { "it rules out long input faster than the engine" };
    let skipped = prefilters.is_none().then(|| skipped_when_idle(program)).flatten();
    offer.lazy_is_faster = skipped.is_none();
    let mut before_dfa = Err("the engine is as fast");
    let forward = decisions.consider(Shortcut::LazyDfa, because, || {
        if runs(|tables| matches!(tables, Tables::Dense(_))) {
            before_dfa = match skipped {
                Some(bytes) if bytes.contains(0xFF) => Err("the DFA passes by vectors over what starts no match"),
                _ => analysis.lazy_before_dfa(prefilters),
            };
        }
        if is_slow { analysis.lazy().map(|_| ()) } else { before_dfa }
    });
    let is_wanted = forward.is_some() || offer.reverse.is_some();
    let Some(Ok(tables)) = is_wanted.then(|| analysis.lazy()) else { return };
    let reads_backwards = offer.reverse.is_some() || (forward.is_some() && offer.is_exact && tables.searches);
    let tables = filter::keeping(tables, [forward.is_some(), reads_backwards]);
    let users = [(Shortcut::LazyDfa, forward.is_some()), (Shortcut::Reverse, offer.reverse.is_some())];
    // A slow engine needs it, however large the tables are already.
    if is_slow && program.options.max_bytes.is_none() {
        decisions.room = decisions.room.max(tables.bytes());
    }
    if !decisions.afford_for(users.iter().filter(|user| user.1).map(|user| user.0), tables.bytes()) {
        offer.reverse = None;
        return;
    }
    (program.lazy, offer.lazy_before) = (Some(tables), [before_dfa.is_ok(), is_slow && forward.is_some()]);
    // The last prefilter now has a faster step to pause for.
    let Filters { prefilter, fallback, .. } = &mut program.filters;
    if let Some(last) = fallback.as_mut().or(prefilter.as_mut()).filter(|_| forward.is_some() && !offer.is_run) {
        last.price = LAZY_BYTES;
    }
}

/// Returns whether `is_match` has a search of its own, which stops before that of `find` would.
pub fn add_earliest(program: &Program, offer: &Offer, decisions: &mut Decisions) -> bool {
    let dfa = program.automata.iter().find(|automaton| automaton.goal == Goal::Earliest);
    let (because, bytes) = match dfa {
        _ if offer.is_exact && offer.reverse.is_some() => {
            ("`is_match` stops at the first start that the reverse search finds", Ok(0))
        }
        _ if offer.is_exact && offer.lazy_before[0] && offer.lazy_is_faster => {
            ("`is_match` stops where the lazy DFA first accepts", Ok(0))
        }
        Some(dfa) => {
            ("`is_match` has a DFA with no groups, which stops as soon as a match is certain", Ok(dfa.table_bytes()))
        }
        None if program.automata[program.searches.find().automaton].tdfa.is_some() => {
            ("", Err("`find` stops as soon too"))
        }
        None if offer.is_exact && offer.lazy_before[1] => ("`is_match` stops where the lazy DFA first accepts", Ok(0)),
        None => ("", Err("it takes a DFA")),
    };
    decisions
        .consider(Shortcut::Earliest, because, || bytes)
        .is_some_and(|bytes| decisions.afford(Shortcut::Earliest, bytes))
}

/// Gives each DFA that a search uses its matcher, if it can have one. With `any`, `is_match` has a search of its own.
pub fn add_bit_parallel(program: &mut Program, patterns: &Patterns, any: bool, decisions: &mut Decisions) {
    let Program { automata, alphabet, engine, .. } = program;
    let mut is_taken = false;
    for automaton in automata.iter_mut().filter(|own| own.goal != Goal::History && (any || own.is_needed())) {
        let make = || match &automaton.tdfa {
            _ if !patterns.is_anchored() => Err("a match can start anywhere"),
            Some(tdfa) if automaton.contexts().is_none() => {
                bit_parallel::write(tdfa, alphabet, *engine == Engine::Code)
                    .ok_or("the DFA is too large, or its loops nest")
            }
            _ => Err("it takes a DFA, and a pattern with no look-behind"),
        };
        let matcher = decisions.consider(Shortcut::BitParallel, "", make);
        automaton.bit_parallel = matcher.filter(|matcher| decisions.afford(Shortcut::BitParallel, matcher.bytes()));
        is_taken |= automaton.bit_parallel.is_some();
    }
    if is_taken {
        decisions.note(Shortcut::BitParallel, true, "the pattern is a row of fields that starts with `^`");
    }
}
