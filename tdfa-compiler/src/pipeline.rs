//! Calls the stages in order.

use crate::alphabet::TooManyClasses;
use crate::{
    alphabet::Alphabet,
    anchor,
    assemble::assemble,
    budget::MAX_CLASSES,
    diagnostic::Diagnostic,
    expression::Patterns,
    filter::Filters,
    lint,
    plan::{
        Plan, Planner,
        strategy::{self, Strategy},
    },
    program::{Program, size},
    request::{Lint, Optimize, Request, Usage},
    syntax,
    tags::Goal,
    tnfa::{self, Tnfa},
};
use std::cell::OnceCell;

pub fn compile(request: &Request) -> Result<Program, Diagnostic> {
    let patterns = syntax::parse(request)?;
    let mut program = build(request, &patterns)?;
    if request.usage == Usage::Regex {
        anchor::add(request, &patterns, &mut program)?;
    }
    Ok(program)
}

/// The stages after parsing, but for the anchor, which a pattern of a set does not need. A caller may first mark the groups to record.
pub fn build(request: &Request, patterns: &Patterns) -> Result<Program, Diagnostic> {
    let mut is_too_large = false;
    // Leaner tables cure nothing but their size, and each try may take the whole budget again.
    stages(request, patterns, &mut is_too_large).or_else(|error| {
        match request.options.leaner().filter(|_| is_too_large) {
            // Unshared Unicode tables can be larger too, so if they fail, the earlier error has the size to report.
            Some(options) if options.share != request.options.share => {
                build(&Request { options, ..request.clone() }, patterns).or(Err(error))
            }
            Some(options) => build(&Request { options, ..request.clone() }, patterns),
            None => Err(error),
        }
    })
}

/// Sets `is_too_large` if the tables of some strategy exceed `max_bytes`.
fn stages(request: &Request, patterns: &Patterns, is_too_large: &mut bool) -> Result<Program, Diagnostic> {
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
        assertion_dfas: OnceCell::new(),
        unfolded: vec![OnceCell::new(); tnfas.len()],
    };
    let mut programs = strategies.into_iter().map(|strategy| program(&planner, strategy, is_too_large));
    let best = programs.next().expect("every request has a strategy");
    best.or_else(|error| programs.find_map(Result::ok).ok_or(error))
}

pub fn alphabet(request: &Request, patterns: &Patterns) -> Result<Alphabet, Diagnostic> {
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
fn program(planner: &Planner, strategy: Strategy, is_too_large: &mut bool) -> Result<Program, Diagnostic> {
    let (request, Plan { runners, reason, warning, steps }) = (planner.request, planner.plan(strategy)?);
    let mut program = Program { fallback: reason, steps, ..assemble(planner, runners)? };
    size::check_stack(request, &program)?;
    size::check_tables(request, &program).inspect_err(|_| *is_too_large = true)?;
    program.error_on_16_bits = size::check_16_bits(request, &program).err();
    program.warnings = lint::check(request, planner.patterns, &program);
    program.warnings.extend(warning.and_then(|warning| lint::warn(request, 0, Lint::NfaFallback, warning)));
    Ok(program)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::request::{Engine, Options};

    #[test]
    fn only_tables_that_are_too_large_are_worth_another_try() {
        let is_too_large = |pattern| {
            let options = Options { engine: Some(Engine::Table), max_bytes: Some(10), ..Options::default() };
            let (request, mut is_too_large) = (Request::new(Usage::Regex, pattern, true, options), false);
            assert!(stages(&request, &syntax::parse(&request).unwrap(), &mut is_too_large).is_err());
            is_too_large
        };
        assert_eq!(["[01]*1", "[01]*1[01]{20}"].map(is_too_large), [true, false]);
    }
}
