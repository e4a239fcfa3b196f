//! `tdfa compare`.

mod report;

use crate::{
    exact::{
        answers::{self, Difference, Question},
        dfa::{Dfa, raise},
        product::Product,
    },
    show,
};
use tdfa_compiler::{
    budget::Budget,
    diagnostic::Diagnostic,
    expression::Patterns,
    request::{Engine, Options, Request, Shortcuts},
};
use tdfa_interpreter::Interpreter;

const SIDES: [&str; 2] = ["A", "B"];
/// The bytes of all the samples that are tried where the groups have no DFA, times the nodes of the patterns.
const SAMPLE_STEPS: u64 = 50_000_000;

/// Whether the two give the same groups.
enum Verdict {
    Same,
    Different(Difference),
    /// There is no telling, for this reason, but they agree on this many inputs.
    Unknown(String, usize),
}

pub struct Comparison {
    text: bool,
    /// The shortest inputs that only one side matches, and which of those is the shorter.
    only: [Option<Vec<u8>>; 2],
    first: Option<usize>,
    both: Option<Vec<u8>>,
    /// Each side's groups, from group 1.
    names: [Vec<Option<String>>; 2],
    /// On the whole inputs that both match, if there are any such and any groups.
    groups: Option<Verdict>,
    /// On all inputs, in a search. Only equal patterns are asked that.
    search: Option<Verdict>,
}

/// Runs both patterns on inputs that they match, with an engine that needs no DFA.
fn sample(sides: [(&Request, &Patterns); 2], question: Question, product: &Product) -> Result<usize, Difference> {
    let compile = |(request, patterns): (&Request, &Patterns)| {
        [Engine::Backtrack, Engine::Nfa].into_iter().find_map(|engine| {
            let options = Options { engine: Some(engine), without: Shortcuts::FILTERS, ..request.options.clone() };
            tdfa_compiler::build(&Request { options, ..request.clone() }, patterns).ok()
        })
    };
    let [Some(one), Some(other)] = sides.map(compile) else { return Ok(0) };
    let (mut budget, nodes, mut count) =
        (Budget::of(SAMPLE_STEPS * u64::from(sides[0].0.options.budget)), sides[0].1.size() + sides[1].1.size(), 0);
    for input in product.samples() {
        if budget.work((input.len() + 16) * nodes as usize).is_err() {
            break;
        }
        let answers = [&one, &other].map(|program| {
            Interpreter(program).run(&program.searches.captures, &input, 0, 0).map(|found| found.groups)
        });
        if question.differ(&answers) {
            return Err(Difference { input, answers });
        }
        count += 1;
    }
    Ok(count)
}

fn verdict(requests: &[Request; 2], patterns: &[Patterns; 2], question: Question, product: &Product) -> Verdict {
    let sides = [0, 1].map(|side| (&requests[side], &patterns[side]));
    let dfa = |(request, patterns)| Dfa::of_groups(request, patterns).map_err(|error| error.message);
    let budget = &mut Budget::new(requests[0].options.budget);
    match dfa(sides[0]).and_then(|first| answers::difference([&first, &dfa(sides[1])?], question, budget)) {
        Ok(difference) => difference.map_or(Verdict::Same, Verdict::Different),
        Err(reason) => {
            sample(sides, question, product).map_or_else(Verdict::Different, |count| Verdict::Unknown(reason, count))
        }
    }
}

/// `make` of each side, or its error with the side's name.
fn each<T>(requests: &[Request; 2], make: impl Fn(usize) -> Result<T, Diagnostic>) -> Result<[T; 2], String> {
    let one =
        |side: usize| make(side).map_err(|error| format!("in {}: {}", SIDES[side], requests[side].render(&error)));
    Ok([one(0)?, one(1)?])
}

impl Comparison {
    pub fn new(requests: &[Request; 2]) -> Result<Self, String> {
        let patterns = each(requests, |side| tdfa_compiler::parse(&requests[side]))?;
        let dfas = each(requests, |side| Dfa::of_inputs(&requests[side], &patterns[side]))?;
        let (product, text) =
            (Product::new(dfas.each_ref(), &mut Budget::new(requests[0].options.budget)), requests[0].text);
        let (only, first, both) = ([0, 1].map(|side| product.only(side)), product.first_to_differ(), product.both());
        if !product.complete {
            let known = first.and_then(|side| {
                Some(format!(", though only {} matches {}", SIDES[side], show::quoted(only[side].as_ref()?, text)))
            });
            let (known, help) = (known.unwrap_or_default(), raise(&requests[0]));
            return Err(format!("the two DFAs together are too large: they ran past the budget{known}\nhelp: {help}"));
        }
        let names = patterns
            .each_ref()
            .map(|patterns| patterns.rules[0].groups[1..].iter().map(|group| group.name.clone()).collect::<Vec<_>>());
        let groups = (both.is_some() && names.iter().any(|names| !names.is_empty())).then(|| {
            let question = Question { groups: usize::MAX, one_sided: false };
            verdict(requests, &patterns.each_ref().map(Patterns::anchored), question, &product)
        });
        let search = first.is_none().then(|| {
            // A difference in the groups has been told already.
            let groups = if matches!(groups, Some(Verdict::Different(_))) { 1 } else { usize::MAX };
            verdict(requests, &patterns, Question { groups, one_sided: true }, &product)
        });
        Ok(Self { text, only, first, both, names, groups, search })
    }

    pub fn is_equal(&self) -> bool {
        self.first.is_none()
    }
}
