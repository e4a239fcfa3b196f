//! Turns a parsed pattern into a [`Program`], with a reason for each choice. `tdfa explain` prints them.
//!
//! The function `plan` decides which filters, engines and shortcuts a pattern gets, in the order in which they depend
//! on one another. The module of each then works out its details, such as which bytes of a needle to probe.
//!
//! For `(\w+)@(\w+)`, step 1 finds the needle `@` with the prefix `\w+`. In step 2 the DFA for the groups proves small,
//! and serves `find` too. Step 3 adds a lazy DFA, since some input is full of any one byte. It dismisses the false
//! positives there, and answers `is_match` at the first character after the `@`.

mod decisions;
mod engines;
mod extras;
mod ladder;
mod worth;

pub use decisions::Decision;

use crate::{
    alphabet::Alphabet,
    budget::TABLE_BYTES,
    diagnostic::Diagnostic,
    expression::Patterns,
    filter::Analysis,
    layout::Front,
    lint,
    program::{
        Program,
        search::{Offer, Searches},
        size,
    },
    request::{Engine, Lint, Policy, Request, Shortcut, Shortcuts, Usage},
    shortcut::batch,
};
use decisions::Decisions;
use engines::{Builder, Filtered};
use ladder::Rung;
use tdfa_format::{Record, plan::Filters};

/// Why a plan cannot be used.
enum Misfit {
    /// Its engines cannot run the pattern. There is no error if a later rung of the ladder is to say more.
    Engine(Option<Diagnostic>),
    /// It breaks a limit on size, with so many bytes of tables.
    Size(usize, Diagnostic),
}

/// The first plan that is within the limits. That is nearly always the very first, on the best rung of the ladder and
/// with no shortcut given up.
pub fn first_that_fits(request: &Request, patterns: &Patterns, alphabet: &Alphabet) -> Result<Program, Diagnostic> {
    let mut first_error = None;
    for rung in ladder::ladder(request, patterns, alphabet)? {
        // An error names the fewest bytes that would do.
        let (mut error, mut fewest) = (None, usize::MAX);
        for given_up in Shortcuts::RETREATS {
            match plan(&request.giving_up(given_up), patterns, alphabet, rung) {
                Ok(program) => return Ok(program),
                Err(Misfit::Size(bytes, own)) if bytes < fewest => (error, fewest) = (Some(own), bytes),
                Err(Misfit::Size(..)) => {}
                Err(Misfit::Engine(own)) => {
                    error = error.or(own);
                    break;
                }
            }
        }
        first_error = first_error.or(error);
    }
    Err(first_error.expect("the last rung of a ladder says why it fails"))
}

fn plan(request: &Request, patterns: &Patterns, alphabet: &Alphabet, rung: Rung) -> Result<Program, Misfit> {
    let (analysis, mut decisions) = (Analysis::new(request, patterns, alphabet), Decisions::new(&request.options));
    // A lexer matches only where it stands, and a stream does not know where its input ends.
    let searches_whole_input = matches!(request.usage, Usage::Regex | Usage::Parse);

    // 1. The filters that the automata must know of.
    let (mut bounds, mut reverse, mut prefilters) = (None, None, None);
    if searches_whole_input {
        let is_trie = rung.otherwise == Some(Engine::Trie);
        bounds = extras::bounds(&analysis, &mut decisions);
        reverse = decisions.consider(Shortcut::Reverse, "every match ends where the input does", || analysis.reverse());
        prefilters = decisions.consider(Shortcut::Prefilter, "", || analysis.prefilters(is_trie));
        prefilters.iter().for_each(|prefilters| decisions.describe_prefilters(prefilters));
    }
    let filters =
        Filters { text: request.text, ..prefilters.as_ref().map(|own| own.tables.clone()).unwrap_or_default() };

    // 2. The engines. A DFA with a filter in front needs cells at which it hands back to that filter. And if a filter can give the
    // bounds of a match by itself, `find` needs an automaton with no groups, whose registers the filter can fill.
    let front = || match &prefilters {
        Some(prefilters) if prefilters.sharp => Front::SharpFilter,
        Some(_) => Front::Filter,
        None if searches_whole_input
            && request.options.allows(Shortcut::LazyDfa)
            && analysis.lazy_before_dfa(None).is_ok() =>
        {
            Front::Lazy
        }
        None => Front::Nothing,
    };
    let (is_exact, is_leftmost) = (analysis.is_lazy_exact(), patterns.rules[0].policy == Policy::Leftmost);
    let gives_bounds = filters.exact.is_some() || (reverse.is_some() && is_exact);
    let finds_lazily = searches_whole_input
        && is_exact
        && is_leftmost
        && request.options.allows(Shortcut::LazyDfa)
        && analysis.fits_lazy();
    let worth = finds_lazily.then(|| worth::steps(patterns, alphabet, &analysis, prefilters.as_ref()));
    let filtered = Filtered { front: &front, gives_bounds, worth, bytes: filters.bytes() };
    let builder = Builder::new(request, patterns, alphabet, filtered);
    let automata = builder.automata(rung).map_err(Misfit::Engine)?;
    let mut program = Program::new(request, patterns, alphabet, automata.list, filters);
    (program.bounds, program.assertion_dfas, program.steps) = (bounds, automata.assertion_dfas, automata.steps);
    program.warnings.extend(automata.warning.and_then(|warning| lint::warn(request, 0, Lint::NfaFallback, warning)));
    size::check_stack(request, &program).map_err(|error| Misfit::Engine(Some(error)))?;
    if let Some(shared) = automata.shared {
        decisions.consider(Shortcut::SharedDfa, "the groups cost `find` next to nothing", || shared);
    }
    decisions.describe_tables(&program);

    // 3. The tables that are only there for speed, the most valuable first, as long as there is room. A pattern that is past
    // the usual size anyway is not held to it.
    let (needed, most) = (program.table_bytes(), request.options.max_bytes.unwrap_or(usize::MAX));
    let usual = TABLE_BYTES.checked_sub(needed).filter(|_| searches_whole_input).unwrap_or(usize::MAX);
    decisions.room = most.saturating_sub(needed).min(usual);
    let expects_matches = prefilters.as_ref().is_some_and(|own| own.sharp) || patterns.rules[0].groups.len() > 3;
    let (is_run, unfiltered) = prefilters.as_ref().map_or((false, None), |own| (own.is_run, own.unfiltered));
    let mut offer = Offer { reverse, is_exact, is_leftmost, expects_matches, is_run, unfiltered, ..Offer::default() };
    match request.usage {
        Usage::Regex | Usage::Parse => {
            extras::add_lazy_dfas(&mut program, &analysis, prefilters.as_ref(), &mut offer, &mut decisions);
            extras::add_late_needle(&mut program, patterns, &analysis, &mut decisions);
            offer.any = request.usage == Usage::Regex && extras::add_earliest(&program, &offer, &mut decisions);
            extras::add_bit_parallel(&mut program, patterns, offer.any, &mut decisions);
        }
        Usage::Stream => extras::add_stream_filters(&mut program, &analysis, &mut offer, &mut decisions),
        Usage::Lexer => {
            let make =
                || batch::write(request, &program).ok_or("the automaton is too large, or does more than find tokens");
            let batch = decisions.consider(Shortcut::Batch, "the tokens of a block can be found at once", make);
            program.batch = batch.filter(|batch| decisions.afford(Shortcut::Batch, batch.bytes()));
        }
    }

    // 4. The steps of each search, and the limits on the whole.
    program.searches = Searches::new(request.usage, patterns, &program, &offer);
    if program.searches.ends_lazily() {
        decisions.consider(Shortcut::Glance, "`is_match` takes a leaner loop of the lazy DFA for a line", || Ok(()));
    }
    program.decisions = decisions.finish();
    size::check_all(request, &program).map_err(|error| Misfit::Size(program.table_bytes(), error))?;
    Ok(program)
}
