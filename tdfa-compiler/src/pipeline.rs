//! Calls the stages in order.

use crate::{
    alphabet::{Alphabet, TooManyClasses},
    backtrack,
    budget::{MAX_CLASSES, TABLE_BYTES},
    diagnostic::Diagnostic,
    expression::Patterns,
    layout::AlphabetTables,
    lint,
    plan::{self, Plan, Planner, Strategy, Way},
    program::{
        Automaton, Program, Tables,
        search::{Filter, Searches},
    },
    request::{Engine, Lint, Optimize, Request, Usage},
    search::{self, PrefilterTables},
    size, syntax,
    tags::Goal,
    tnfa::{self, Tnfa},
};

pub fn compile(request: &Request) -> Result<Program, Diagnostic> {
    build(request, &syntax::parse(request)?)
}

/// The stages after parsing. A caller may first mark the groups that it takes, and those to record.
pub fn build(request: &Request, patterns: &Patterns) -> Result<Program, Diagnostic> {
    let alphabet = alphabet(request, patterns)?;
    let tnfas = tnfas(request, patterns, &alphabet);
    let (options, tnfa) = (&request.options, &tnfas[0].1);
    let skips = options.optimize == Optimize::Speed
        && options.prefilter
        && matches!(request.usage, Usage::Regex | Usage::Parse);
    let prefilter =
        (skips && tnfa.searches).then(|| PrefilterTables::new(patterns, request.text, tnfa.tags == 0)).flatten();
    let planner =
        Planner { request, patterns, alphabet: &alphabet, tnfas: &tnfas, skips, prefilter: prefilter.as_ref() };
    let mut programs = plan::strategies(request, patterns).iter().map(|&strategy| program(&planner, strategy));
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
    let mut program = Program { fallback: reason, steps, ..lay_out(planner, ways) };
    size::check(request, &program)?;
    program.error_on_16_bits = size::check_16_bits(request, &program).err();
    program.warnings = lint::check(request, planner.patterns, &program);
    program.warnings.extend(warning.and_then(|warning| lint::warn(request, 0, Lint::NfaFallback, warning)));
    Ok(program)
}

fn lay_out(
    &Planner { request, patterns, alphabet: classes, tnfas, skips, prefilter }: &Planner,
    ways: Vec<Way>,
) -> Program {
    let engine = match ways[0].tables {
        Tables::Dense(_) | Tables::Packed(_) => request.options.engine.unwrap_or_default(),
        Tables::Backtrack(_) => Engine::Backtrack,
        Tables::Nfa(_) => Engine::Nfa,
    };
    let columns = ways.iter().all(|way| matches!(way.tables, Tables::Dense(_)));
    let alphabet = AlphabetTables::new(classes, request.options.optimize, columns);
    let automaton = |((goal, tnfa), Way { tdfa, tables })| Automaton::new(goal, tnfa, tdfa, tables, &alphabet);
    let automata: Vec<Automaton> = tnfas.iter().cloned().zip(ways).map(automaton).collect();
    let bounds = search::bounds(patterns, request.text).filter(|_| skips).map(Filter::Bounds);
    let filters: Vec<Filter> = bounds.into_iter().chain(prefilter.map(|_| Filter::Prefilter)).collect();
    let mut program = Program {
        engine,
        fallback: None,
        searches: Searches::new(request.usage, engine, patterns, &automata, &filters),
        automata,
        classes: classes.clone(),
        alphabet,
        prefilter: prefilter.cloned(),
        sieve: Vec::new(),
        groups: patterns.rules.iter().map(|rule| rule.groups.clone()).collect(),
        warnings: Vec::new(),
        error_on_16_bits: None,
        steps: 0,
    };
    if program.backtracks() && skips && !prefilter.is_some_and(PrefilterTables::is_sharp) {
        let room = request.options.max_bytes.unwrap_or(usize::MAX).saturating_sub(program.table_bytes());
        let spare = TABLE_BYTES.checked_sub(program.table_bytes()).unwrap_or(usize::MAX);
        program.sieve = backtrack::sieve(request, patterns, classes, room.min(spare));
    }
    program
}
