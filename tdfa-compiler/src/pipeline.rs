//! Calls the stages in order.

use crate::{
    alphabet::{Alphabet, TooManyClasses},
    around::Unfolded,
    budget::{MAX_CLASSES, TABLE_BYTES},
    diagnostic::Diagnostic,
    expression::{Pattern, Patterns, symbol_bytes},
    layout::{AlphabetTables, BatchTables, Handling, Reader, StencilTables},
    lint,
    plan::{Plan, Planner, Way},
    program::{
        Automaton, Program, Tables,
        search::{Offer, Searches},
    },
    request::{Engine, Lint, Optimize, Request, Rule, Usage},
    search::{Filters, PrefilterTables, SkipperTables},
    size,
    strategy::{self, Strategy},
    support::{Gather, PushAll},
    syntax,
    tags::Goal,
    tnfa::{self, Tnfa},
};
use std::cell::OnceCell;
use tdfa_format::search::SIEVE_BYTES;

pub fn compile(request: &Request) -> Result<Program, Diagnostic> {
    build(request, &syntax::parse(request)?)
}

/// The stages after parsing. A caller may first mark the groups that it takes, and those to record.
pub fn build(request: &Request, patterns: &Patterns) -> Result<Program, Diagnostic> {
    stages(request, patterns).or_else(|error| match request.options.leaner() {
        // Tables of its own may as well be larger, and their size would then mislead.
        Some(options) if options.share != request.options.share => {
            stages(&Request { options, ..request.clone() }, patterns).or(Err(error))
        }
        Some(options) => build(&Request { options, ..request.clone() }, patterns),
        None => Err(error),
    })
}

fn stages(request: &Request, patterns: &Patterns) -> Result<Program, Diagnostic> {
    let alphabet = alphabet(request, patterns)?;
    let strategies = strategy::strategies(request, patterns, &alphabet)?;
    let (options, tnfas) = (&request.options, tnfas(request, patterns, &alphabet));
    let skips = options.optimize == Optimize::Speed
        && options.prefilter
        && matches!(request.usage, Usage::Regex | Usage::Parse);
    let filters = skips.then(|| Filters::new(request, patterns, &alphabet, strategies[0] == Strategy::Trie));
    let planner = Planner {
        request,
        patterns,
        alphabet: &alphabet,
        tnfas: &tnfas,
        filters: filters.as_ref(),
        judge: OnceCell::new(),
        unfolded: vec![OnceCell::new(); tnfas.len()],
    };
    let mut programs = strategies.into_iter().map(|strategy| program(&planner, strategy));
    let best = programs.next().expect("every request has a strategy");
    best.or_else(|error| programs.find_map(Result::ok).ok_or(error))
}

fn alphabet(request: &Request, patterns: &Patterns) -> Result<Alphabet, Diagnostic> {
    Alphabet::new(patterns, request.text, request.usage == Usage::Stream).map_err(|TooManyClasses| {
        let message = format!("the pattern tells too many characters apart; the limit is {MAX_CLASSES} classes, and fewer if its sets are large");
        Diagnostic::new(request.whole(request.rules[0].pattern), message).help("split it into several patterns")
    })
}

/// The NFA for groups, then those for other goals that it does not serve as well.
fn tnfas(request: &Request, patterns: &Patterns, alphabet: &Alphabet) -> Vec<(Goal, Tnfa)> {
    let build = |goal| (goal, tnfa::build(request, patterns, alphabet, goal));
    let mut tnfas = vec![build(Goal::Captures)];
    if request.usage == Usage::Regex && patterns.rules[0].groups.len() > 1 {
        let bounds = build(Goal::Bounds);
        if bounds.1.tags < tnfas[0].1.tags {
            tnfas.push(bounds);
        }
    }
    if request.usage != Usage::Stream && patterns.rules.iter().flat_map(|rule| &rule.groups).any(|group| group.recorded)
    {
        tnfas.push(build(Goal::History));
    }
    tnfas
}

/// The program for one strategy, unless it breaks a limit.
fn program(planner: &Planner, strategy: Strategy) -> Result<Program, Diagnostic> {
    let (request, Plan { ways, reason, warning, steps }) = (planner.request, planner.plan(strategy)?);
    let mut program = Program { fallback: reason, steps, ..lay_out(planner, ways)? };
    size::check(request, &program)?;
    program.error_on_16_bits = size::check_16_bits(request, &program).err();
    program.warnings = lint::check(request, planner.patterns, &program);
    program.warnings.push_all(warning.and_then(|warning| lint::warn(request, 0, Lint::NfaFallback, warning)));
    Ok(program)
}

/// The tables for [`Goal::FirstEnd`], if those that `find` the bounds cannot tell where the first match ends.
fn first_end(planner: &Planner, find: &Tables) -> Result<Option<Way>, Diagnostic> {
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
        planner.judge().err().unwrap_or(error.help("use smaller counts, or split it into several patterns"))
    };
    wanted.then(|| planner.backtracker(Goal::Bounds).ok_or_else(too_large)).transpose()
}

fn lay_out(planner: &Planner, mut ways: Vec<Way>) -> Result<Program, Diagnostic> {
    let &Planner { request, patterns, alphabet: classes, tnfas, filters, .. } = planner;
    if ways[0].finds && matches!(tnfas, [_, (Goal::Bounds, _)]) {
        ways.truncate(1);
    }
    let find = tnfas[..ways.len()].iter().position(|tnfa| tnfa.0 == Goal::Bounds).unwrap_or(0);
    let first_end = first_end(planner, &ways[find].tables)?.map(|way| ((Goal::FirstEnd, tnfas[find].1.clone()), way));
    let engine = match ways[0].tables {
        Tables::Dense(_) | Tables::Packed(_) => request.options.engine.unwrap_or_default(),
        Tables::Backtrack(_) => Engine::Backtrack,
        Tables::Nfa(_) => Engine::Nfa,
        Tables::Trie(_) => Engine::Trie,
    };
    let has_columns = |way: &Way| {
        matches!(way.tables, Tables::Dense(_)) && way.unfolded.as_ref().is_none_or(Unfolded::starts_by_class)
    };
    let reads_runs =
        filters.and_then(|filters| filters.prefilter.as_ref()).is_some_and(PrefilterTables::reads_characters);
    let columns = ways.iter().all(has_columns) && first_end.is_none() && !reads_runs;
    let reader = if columns { Reader::Columns } else { Reader::Alphabet };
    let alphabet = AlphabetTables::new(classes, &request.options, reader, engine == Engine::Trie);
    let earliest = ways.iter_mut().zip(tnfas).find_map(|(way, (_, tnfa))| {
        let (tables, tdfa) = way.earliest.take()?;
        let way = Way { tdfa: Some(tdfa), unfolded: way.unfolded.clone(), ..Way::without_dfa(tables) };
        Some(((Goal::Earliest, tnfa.clone()), way))
    });
    let automata = tnfas.iter().cloned().zip(ways).chain(earliest).chain(first_end);
    let automata = automata.map(|((goal, tnfa), way)| Automaton::new(goal, tnfa, way)).gather();
    let judge = if automata.iter().any(Automaton::asks_judge) { planner.judge()?.table.clone() } else { Vec::new() };
    let mut program = Program {
        engine,
        fallback: None,
        searches: Searches::new(request.usage, engine, patterns, &automata, &Offer::default()),
        automata,
        classes: classes.clone(),
        alphabet,
        prefilter: filters.and_then(|filters| filters.prefilter.clone()),
        tail: None,
        batch: None,
        skipper: None,
        sieve: Vec::new(),
        judge,
        overhangs: patterns.rules.iter().map(Pattern::overhangs).gather(),
        behind: patterns.behind(request.text).max(symbol_bytes(request.text)) as usize,
        groups: patterns.rules.iter().map(|rule| rule.groups.clone()).gather(),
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
            program.skipper = SkipperTables::new(&program, || Filters::new(request, patterns, classes, false), room);
        }
        _ => {}
    }
    Ok(program)
}

fn batch(request: &Request, program: &Program) -> Option<BatchTables> {
    let automaton = program.captures();
    let handling = |(index, rule): (usize, &Rule)| match () {
        () if rule.followed_by.is_some() || program.overhangs[index] => Handling::Again,
        () if rule.silent => Handling::Skip,
        () if automaton.tnfa.rules[index].count() > 0 => Handling::Again,
        () => Handling::Give,
    };
    let rules: Vec<Handling> = request.rules.iter().enumerate().map(handling).gather();
    BatchTables::new(automaton.tdfa.as_ref().filter(|_| automaton.contexts().is_none())?, &program.classes, &rules)
}

/// Gives the searches their filters, and of the tables that are only there for speed as many as fit.
fn add_filters(request: &Request, patterns: &Patterns, filters: &Filters, program: &mut Program) {
    let most = request.options.max_bytes.unwrap_or(usize::MAX);
    let needed = program.needed_bytes();
    let spare = TABLE_BYTES.checked_sub(needed).unwrap_or(usize::MAX);
    let mut room = most.saturating_sub(needed).min(spare);
    let take = |room: &mut usize, bytes: usize| room.checked_sub(bytes).map(|left| *room = left).is_some();

    program.tail = filters.tail.clone().filter(|tail| take(&mut room, tail.table.len()));
    let dense = program.automata.iter().any(|automaton| matches!(automaton.tables, Tables::Dense(_)));
    let sieve = dense && !filters.sieve().is_empty() && take(&mut room, filters.sieve().len());
    if sieve {
        program.sieve = filters.sieve().to_vec();
        program.prefilter.iter_mut().for_each(|prefilter| prefilter.price = SIEVE_BYTES);
    } else if program.backtracks() {
        program.sieve = filters.backtracker_sieve(room);
        room = room.saturating_sub(program.sieve.len());
    }
    let earliest = program.automata.iter().find(|automaton| automaton.goal == Goal::Earliest);
    let any = take(&mut room, earliest.map_or(0, Automaton::table_bytes));
    let searches = |automaton: &&mut Automaton| automaton.goal != Goal::History && (any || automaton.is_needed());
    for automaton in program.automata.iter_mut().filter(searches).filter(|_| request.options.stencils) {
        let tdfa = automaton.tdfa.as_ref().filter(|_| patterns.is_anchored() && automaton.contexts().is_none());
        let stencil = tdfa.and_then(|tdfa| StencilTables::new(tdfa, &program.classes, program.engine == Engine::Code));
        automaton.stencil = stencil.filter(|stencil| take(&mut room, stencil.bytes()));
    }
    let offer = Offer {
        bounds: filters.bounds,
        tail: program.tail.as_ref(),
        prefilter: program.prefilter.is_some(),
        sieve,
        any,
    };
    program.searches = Searches::new(request.usage, program.engine, patterns, &program.automata, &offer);
}
