//! Puts a program together: the engines that were chosen, and the filters and shortcuts for which there is room.

use crate::{
    around::Unfolded,
    budget::TABLE_BYTES,
    diagnostic::Diagnostic,
    engine::{Runner, Tables},
    expression::{Expression, Pattern, Patterns, symbol_bytes},
    filter::{Filters, PrefilterTables, SkipperTables},
    layout::{AlphabetTables, Reader},
    plan::Planner,
    program::{
        Automaton, Program,
        search::{Offer, Searches},
    },
    request::{Engine, Optimize, Request, Rule, Usage},
    shortcut::{
        batch::{BatchTables, Handling},
        bit_parallel::BitParallelTables,
    },
    tags::Goal,
};
use tdfa_format::filter::APPROXIMATE_BYTES;

/// The tables for [`Goal::FirstEnd`], if those that `find` the bounds cannot tell where the first match ends.
fn first_end(planner: &Planner, find: &Tables) -> Result<Option<Runner>, Diagnostic> {
    let (request, patterns) = (planner.request, planner.patterns);
    let wanted = request.usage == Usage::Regex
        && patterns.may_end_later()
        && match find {
            Tables::Dense(_) | Tables::Packed(_) => patterns.rules[0].overhangs(),
            Tables::Nfa(_) => !planner.alphabet.arounds.is_empty(),
            Tables::Backtrack(_) | Tables::Trie(_) => false,
        };
    let too_large = || {
        let error =
            Diagnostic::new(request.whole(request.rules[0].pattern), "the pattern is too large to have look-around");
        planner.assertion_dfas().err().unwrap_or(error.help("use smaller counts, or split it into several patterns"))
    };
    wanted.then(|| planner.backtracker(Goal::Bounds).ok_or_else(too_large)).transpose()
}

pub fn assemble(planner: &Planner, mut runners: Vec<Runner>) -> Result<Program, Diagnostic> {
    let &Planner { request, patterns, alphabet: classes, tnfas, filters, .. } = planner;
    if runners[0].finds && matches!(tnfas, [_, (Goal::Bounds, _)]) {
        runners.truncate(1);
    }
    let find = tnfas[..runners.len()].iter().position(|tnfa| tnfa.0 == Goal::Bounds).unwrap_or(0);
    let first_end =
        first_end(planner, &runners[find].tables)?.map(|runner| ((Goal::FirstEnd, tnfas[find].1.clone()), runner));
    let engine = match runners[0].tables {
        Tables::Dense(_) | Tables::Packed(_) => request.options.engine.unwrap_or_default(),
        Tables::Backtrack(_) => Engine::Backtrack,
        Tables::Nfa(_) => Engine::Nfa,
        Tables::Trie(_) => Engine::Trie,
    };
    let has_columns = |runner: &Runner| {
        matches!(runner.tables, Tables::Dense(_)) && runner.unfolded.as_ref().is_none_or(Unfolded::starts_by_class)
    };
    let reads_runs =
        filters.and_then(|filters| filters.prefilter.as_ref()).is_some_and(PrefilterTables::reads_characters);
    let columns = runners.iter().all(has_columns) && first_end.is_none() && !reads_runs;
    let reader = if columns { Reader::Columns } else { Reader::Alphabet };
    let alphabet = AlphabetTables::new(classes, &request.options, reader, engine == Engine::Trie);
    let earliest = runners.iter_mut().zip(tnfas).find_map(|(runner, (_, tnfa))| {
        let (tables, tdfa) = runner.earliest.take()?;
        let runner = Runner { tdfa: Some(tdfa), unfolded: runner.unfolded.clone(), ..Runner::without_dfa(tables) };
        Some(((Goal::Earliest, tnfa.clone()), runner))
    });
    let automata = tnfas.iter().cloned().zip(runners).chain(earliest).chain(first_end);
    let automata = automata.map(|((goal, tnfa), runner)| Automaton::new(goal, tnfa, runner)).collect::<Vec<_>>();
    let assertion_dfas = if automata.iter().any(Automaton::runs_assertion_dfas) {
        planner.assertion_dfas()?.table.clone()
    } else {
        Vec::new()
    };
    let mut program = Program {
        engine,
        optimize: request.options.optimize,
        fallback: None,
        searches: Searches::new(request.usage, engine, patterns, &automata, &Offer::default()),
        automata,
        classes: classes.clone(),
        alphabet,
        prefilter: filters.and_then(|filters| filters.prefilter.clone()),
        reverse: None,
        batch: None,
        skipper: None,
        approximate: Vec::new(),
        assertion_dfas,
        overhangs: patterns.rules.iter().map(Pattern::overhangs).collect(),
        behind: patterns.behind(request.text).max(symbol_bytes(request.text)) as usize,
        beyond_ascii: [Expression::starts_beyond_ascii, Expression::sees_beyond_ascii]
            .map(|has| has(&patterns.rules[0].expression)),
        groups: patterns.rules.iter().map(|rule| rule.groups.clone()).collect(),
        static_groups: patterns.rules[0].expression.static_groups(),
        warnings: Vec::new(),
        error_on_16_bits: None,
        steps: 0,
    };
    if let Some(filters) = filters {
        add_filters(request, patterns, filters, &mut program);
    }
    let (options, bytes) = (&request.options, program.table_bytes());
    let room = options.max_bytes.map_or(usize::MAX, |most| most.saturating_sub(bytes));
    match request.usage {
        _ if options.optimize == Optimize::Size => {}
        Usage::Lexer if options.accelerate => {
            program.batch = batch(request, &program).filter(|batch| batch.bytes() <= room)
        }
        Usage::Stream if options.prefilter => {
            program.skipper = idle_states(&program)
                .and_then(|idle| SkipperTables::new(idle, &Filters::new(request, patterns, classes, false), room));
        }
        _ => {}
    }
    Ok(program)
}

/// The states in which a stream may be started anew from the symbol before, if it has any.
fn idle_states(program: &Program) -> Option<Vec<u32>> {
    let (Tables::Dense(tables), Some(tdfa)) = (&program.captures().tables, &program.captures().tdfa) else {
        return None;
    };
    let idle = tdfa.states.iter().zip(&tables.cursors).filter(|state| state.0.idle).map(|state| *state.1);
    Some(idle.collect::<Vec<_>>()).filter(|idle| !idle.is_empty() && program.classes.arounds.is_empty())
}

fn batch(request: &Request, program: &Program) -> Option<BatchTables> {
    let automaton = program.captures();
    let handling = |(index, rule): (usize, &Rule)| match () {
        () if rule.followed_by.is_some() || program.overhangs[index] => Handling::Again,
        () if rule.silent => Handling::Skip,
        () if automaton.tnfa.rules.of(index).count() > 0 => Handling::Again,
        () => Handling::Give,
    };
    let rules: Vec<Handling> = request.rules.iter().enumerate().map(handling).collect();
    BatchTables::new(automaton.tdfa.as_ref().filter(|_| automaton.contexts().is_none())?, &program.classes, &rules)
}

/// Gives the searches their filters, and of the tables that are only there for speed as many as fit.
fn add_filters(request: &Request, patterns: &Patterns, filters: &Filters, program: &mut Program) {
    let most = request.options.max_bytes.unwrap_or(usize::MAX);
    let needed = program.needed_bytes();
    let spare = TABLE_BYTES.checked_sub(needed).unwrap_or(usize::MAX);
    let mut room = most.saturating_sub(needed).min(spare);
    let take = |room: &mut usize, bytes: usize| room.checked_sub(bytes).map(|left| *room = left).is_some();

    program.reverse = filters.reverse.clone().filter(|reverse| take(&mut room, reverse.table.len()));
    let dense = program.automata.iter().any(|automaton| matches!(automaton.tables, Tables::Dense(_)));
    let approximate = dense && !filters.approximate().is_empty() && take(&mut room, filters.approximate().len());
    if approximate {
        program.approximate = filters.approximate().to_vec();
        program.prefilter.iter_mut().for_each(|prefilter| prefilter.price = APPROXIMATE_BYTES);
    } else if program.backtracks() {
        program.approximate = filters.backtracker_approximate(room);
        room = room.saturating_sub(program.approximate.len());
    }
    let earliest = program.automata.iter().find(|automaton| automaton.goal == Goal::Earliest);
    let any = take(&mut room, earliest.map_or(0, Automaton::table_bytes));
    let searches = |automaton: &&mut Automaton| automaton.goal != Goal::History && (any || automaton.is_needed());
    for automaton in program.automata.iter_mut().filter(searches).filter(|_| request.options.bit_parallel) {
        let tdfa = automaton.tdfa.as_ref().filter(|_| patterns.is_anchored() && automaton.contexts().is_none());
        let bit_parallel =
            tdfa.and_then(|tdfa| BitParallelTables::new(tdfa, &program.classes, program.engine == Engine::Code));
        automaton.bit_parallel = bit_parallel.filter(|bit_parallel| take(&mut room, bit_parallel.bytes()));
    }
    let offer = Offer {
        bounds: filters.bounds,
        reverse: program.reverse.as_ref(),
        prefilter: program.prefilter.is_some(),
        approximate,
        any,
    };
    program.searches = Searches::new(request.usage, program.engine, patterns, &program.automata, &offer);
}
