//! Calls the stages in order, and decides what to do when a pattern is too large.

use crate::{
    alphabet::{Alphabet, TooManyClasses},
    budget::{Budget, MAX_CLASSES, Spent},
    determinize::{Blowup, determinize, largest_repeat},
    diagnostic::Diagnostic,
    expression::Patterns,
    layout::{AlphabetTables, DenseTables, NfaTables, PackedTables},
    lint::{self, Winners},
    optimize,
    program::{
        Automaton, Program, Tables,
        search::{Filter, Searches},
    },
    request::{Engine, Lint, Optimize, Request, Usage},
    search::{self, PrefilterTables},
    size, syntax,
    tags::Goal,
    tdfa::Tdfa,
    tnfa::{self, Tnfa},
};

pub fn compile(request: &Request) -> Result<Program, Diagnostic> {
    build(request, &syntax::parse(request)?)
}

/// The stages after parsing. A caller may first mark the groups that it takes, and those to record.
pub fn build(request: &Request, patterns: &Patterns) -> Result<Program, Diagnostic> {
    let alphabet = alphabet(request, patterns)?;
    let tnfas = tnfas(request, patterns, &alphabet);
    let mut budget = Budget::new(request.options.budget);
    let tdfas = match request.options.engine {
        Some(Engine::Nfa) => Ok(Vec::new()),
        _ => tnfas.iter().map(|(_, tnfa)| tdfa(request, tnfa, &alphabet, &mut budget)).collect(),
    };
    let (tdfas, fallback) = match tdfas {
        Ok(tdfas) => (tdfas, None),
        Err(blowup) => (Vec::new(), Some(over_budget(request, patterns, &blowup, &budget)?)),
    };
    let mut program = lay_out(request, patterns, alphabet, tnfas, tdfas);
    program.steps = budget.steps;
    size::check(request, &program)?;
    program.error_on_16_bits = size::check_16_bits(request, &program).err();
    program.warnings = lint::check(request, patterns, &program);
    if let Some((reason, warning)) = fallback {
        program.fallback = Some(reason);
        program.warnings.extend(lint::warn(request, 0, Lint::NfaFallback, warning));
    }
    Ok(program)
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

fn tdfa(request: &Request, tnfa: &Tnfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<(Tdfa, Winners), Blowup> {
    let mut tdfa = optimize::prune(determinize(tnfa, alphabet, request.options.lookahead, budget)?);
    let winners = Winners::new(&tdfa);
    let blowup = Blowup { states: tdfa.states.len(), repeat: largest_repeat(tnfa) };
    if request.options.optimize_automaton {
        tdfa = match optimize::optimize(tdfa, budget) {
            Ok(tdfa) => tdfa,
            Err(Spent) => return Err(blowup),
        };
    }
    // Groups name their registers in 16 bits.
    if tdfa.finals.iter().any(|register| register.0 > u16::MAX.into()) { Err(blowup) } else { Ok((tdfa, winners)) }
}

/// The reason and the warning for moving to the NFA, or the error if another engine was named.
fn over_budget(
    request: &Request,
    patterns: &Patterns,
    blowup: &Blowup,
    budget: &Budget,
) -> Result<(String, Diagnostic), Diagnostic> {
    let place = blowup.repeat.unwrap_or(patterns.rules[0].groups[0].place);
    let (states, kibibytes) = (blowup.states, budget.bytes >> 10);
    let reason = format!("determinization ran past its budget at {states} states and {kibibytes} KiB");
    let culprit = if blowup.repeat.is_some() { "this repeat makes the pattern" } else { "the pattern is" };
    let raise = format!("`budget = {}`", budget.scale * 4);
    if request.options.engine.is_some() {
        return Err(Diagnostic::new(place, format!("{culprit} too large for a DFA: {reason}"))
            .help(format!("use `engine = nfa`, or allow a longer build with {raise}")));
    }
    let warning =
        Diagnostic::new(place, format!("{culprit} too large for a DFA, so it runs on the slower NFA engine: {reason}"))
            .help(format!("accept that with `engine = nfa`, or allow a longer build with {raise}"));
    Ok((reason, warning))
}

fn lay_out(
    request: &Request,
    patterns: &Patterns,
    classes: Alphabet,
    tnfas: Vec<(Goal, Tnfa)>,
    tdfas: Vec<(Tdfa, Winners)>,
) -> Program {
    let options = &request.options;
    let engine = if tdfas.is_empty() { Engine::Nfa } else { options.engine.unwrap_or_default() };
    let speed = options.optimize == Optimize::Speed;
    let searches = speed && options.prefilter && matches!(request.usage, Usage::Regex | Usage::Parse);
    let anchored = !tnfas[0].1.searches;
    let prefilter =
        if searches && !anchored { PrefilterTables::new(patterns, request.text, tnfas[0].1.tags == 0) } else { None };

    let mut tdfas = tdfas.into_iter();
    let tables = |(goal, tnfa): (Goal, Tnfa)| {
        let tdfa = tdfas.next();
        let tables = match &tdfa {
            None => Tables::Nfa(NfaTables::new(&tnfa, &classes, searches && goal != Goal::History)),
            Some((tdfa, _)) => speed
                .then(|| DenseTables::new(tdfa, &classes, options.accelerate, prefilter.is_some()))
                .flatten()
                .map_or_else(|| Tables::Packed(PackedTables::new(tdfa)), Tables::Dense),
        };
        (goal, tnfa, tdfa, tables)
    };
    let parts: Vec<_> = tnfas.into_iter().map(tables).collect();
    let alphabet =
        AlphabetTables::new(&classes, options.optimize, parts.iter().all(|part| matches!(part.3, Tables::Dense(_))));
    let automaton = |(goal, tnfa, tdfa, tables)| Automaton::new(goal, tnfa, tdfa, tables, &alphabet);
    let automata: Vec<Automaton> = parts.into_iter().map(automaton).collect();
    let bounds = search::bounds(patterns, request.text).filter(|_| searches).map(Filter::Bounds);
    let filters: Vec<Filter> = bounds.into_iter().chain(prefilter.as_ref().map(|_| Filter::Prefilter)).collect();
    Program {
        engine,
        fallback: None,
        searches: Searches::new(request.usage, engine, patterns, &automata, &filters),
        automata,
        classes,
        alphabet,
        prefilter,
        groups: patterns.rules.iter().map(|rule| rule.groups.clone()).collect(),
        warnings: Vec::new(),
        error_on_16_bits: None,
        steps: 0,
    }
}
