//! `tdfa simplify`.
//!
//! State elimination can give a pattern that is exponentially longer than need be, and no order of the states is best
//! for all automata. So it is tried in a few ways, and the pattern as it was written, `ungrouped`, is the one to beat.

mod classes;
mod eliminate;
mod graph;
mod print;
mod ranges;
mod terms;
mod ungrouped;

use crate::{
    exact::dfa::{Dfa, raise},
    show,
};
use eliminate::{Failure, Order, eliminate};
use graph::Graph;
use tdfa_compiler::{
    budget::{Budget, MAX_PATTERN_BYTES, STEPS},
    request::Request,
};
use terms::Terms;

/// The shortest pattern that elimination gives for `dfa`, if one has about `most` bytes or fewer.
fn shortest(request: &Request, dfa: &Dfa, most: usize) -> Result<String, Failure> {
    let Some(forward) = Graph::new(dfa) else { return Ok(print::NOTHING.to_owned()) };
    let (speller, mut results) = (classes::Speller::new(request), Vec::new());
    // Each try has a share of the budget, so that a hopeless one leaves the others theirs.
    let share = || Budget::of(STEPS / 4 * u64::from(request.options.budget));
    for graph in std::iter::once(&forward).chain(&forward.backward(&mut share())) {
        for order in [Order::Cheapest, Order::Farthest] {
            let mut terms = Terms::new(&speller);
            let term = eliminate(graph, &dfa.alphabet, order, &mut terms, most, &mut share());
            results.push(term.map(|term| print::print(&terms, term)));
        }
    }
    let failure = results.iter().filter_map(|result| result.as_ref().err()).max().copied().unwrap_or(Failure::TooLong);
    results.into_iter().flatten().min_by_key(String::len).ok_or(failure)
}

/// With `plain`, the result has no look-around, however long that makes it.
pub fn simplify(request: &Request, plain: bool) -> Result<String, String> {
    let patterns = tdfa_compiler::parse(request).map_err(|error| request.render(&error))?;
    let dfa = Dfa::of_inputs(request, &patterns).map_err(|error| request.render(&error))?;
    let written = ungrouped::ungrouped(request).filter(|written| !(plain && written.looks_around));
    // On the way a term can be longer than it ends up.
    let most = written.as_ref().map_or(MAX_PATTERN_BYTES, |written| 4 * written.text.len() + 100);
    let fits = |text: &String| match &written {
        Some(written) => text.len() <= written.text.len() && text.chars().count() <= written.text.chars().count(),
        None => text.len() <= MAX_PATTERN_BYTES,
    };
    let spent = || format!("eliminating the DFA's states ran past the budget\nhelp: {}", raise(request));
    let failure = match shortest(request, &dfa, most) {
        Ok(text) if fits(&text) => return Ok(text),
        result => result.err(),
    };
    match (written, failure) {
        (None, Some(Failure::Spent)) => Err(spent()),
        (None, _) => Err("the pattern for the DFA would be too long, or too deeply nested, to be compiled".to_owned()),
        (Some(written), _) => {
            if failure == Some(Failure::Spent) {
                show::complain("warning", &format!("only the groups were dropped, since {}", spent()));
            }
            if written.looks_around {
                let help = "the regex crate cannot read that; `--plain` takes it out all the same";
                show::complain(
                    "warning",
                    &format!("the look-around stays, since no pattern as short was found without\nhelp: {help}"),
                );
            }
            Ok(written.text)
        }
    }
}
