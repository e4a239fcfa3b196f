//! `tdfa explain`.

use crate::{
    exact::{
        answers::{self, Difference, Question},
        dfa::Dfa,
    },
    flags, plan, show,
};
use serde_json::{Value, json};
use tdfa_compiler::{
    budget::Budget,
    diagnostic::printable,
    engine::Tables,
    expression::Group,
    program::Program,
    request::{Choice, Engine, Options, Policy, Request},
    tags::{Base, Boundary},
};
use tdfa_interpreter::Record;
use tdfa_interpreter::format::{instruction, trie};

/// Another policy, and where it gives another answer, or else why there is no telling.
type Comparison = (Policy, Result<Option<Difference>, String>);

fn compare_policies(request: &Request) -> Vec<Comparison> {
    let own = request.options.policy.unwrap_or_default();
    let under = |policy| {
        let options = Options { policy: Some(policy), budget: request.options.budget, ..Options::default() };
        let request = Request { options, ..request.clone() };
        tdfa_compiler::parse(&request).map(|patterns| (request, patterns)).map_err(|error| error.message)
    };
    let dfa = |(request, patterns)| Dfa::of_groups(&request, &patterns).map_err(|error| error.message);
    let own_dfa = under(own).and_then(dfa);
    let against = |other| {
        // That the other policy refuses the pattern says more than that a DFA is too large.
        let other = under(other)?;
        let dfas = [own_dfa.as_ref().map_err(String::clone)?, &dfa(other)?];
        let question = Question { groups: usize::MAX, one_sided: true };
        answers::difference(dfas, question, &mut Budget::new(request.options.budget))
    };
    Policy::ALL.iter().map(|entry| entry.1).filter(|&other| other != own).map(|other| (other, against(other))).collect()
}

struct Report {
    program: Program,
    /// Each count's key in JSON, and its value.
    counts: [(&'static str, usize); 6],
    /// The most registers that either end of each group needs in one state.
    degrees: Vec<Option<usize>>,
    comparisons: Vec<Comparison>,
}

impl Report {
    fn new(request: &Request) -> Result<Self, String> {
        let program = flags::compile(request)?;
        let automaton = program.captures();
        let (states, registers, operations) = match (&automaton.tdfa, &automaton.written.tables) {
            (Some(tdfa), _) => (
                tdfa.states.len() - tdfa.modes,
                tdfa.allocated(),
                tdfa.transitions().map(|transition| transition.operations.len()).sum(),
            ),
            (None, Tables::Backtrack(tables)) => {
                (tables.code.len() / instruction::BYTES, automaton.written.registers, automaton.tnfa.shape.marks)
            }
            (None, Tables::Trie(tables)) => (tables.labels.len() - trie::PADDING, automaton.written.registers, 0),
            (None, _) => (automaton.running().nodes.len(), automaton.written.registers, automaton.tnfa.shape.marks),
        };
        let counts = [
            ("states", states),
            ("classes", program.alphabet.edge().index()),
            ("registers", registers),
            ("operations", operations),
            ("table_bytes", program.table_bytes()),
            ("stack_bytes", program.stack_bytes()),
        ];
        let degree = |ends: &[Boundary; 2]| {
            let degrees = &automaton.tdfa.as_ref()?.degrees;
            ends.iter().map(|end| if let Base::Tag(tag) = end.base { degrees[tag.index()].max(1) } else { 1 }).max()
        };
        let degrees = automaton.tnfa.rules.only().boundaries.iter().map(degree).collect();
        Ok(Self { program, counts, degrees, comparisons: compare_policies(request) })
    }

    /// What runs `find` and `is_match`, which may have a DFA though `captures` has none.
    fn find_engine(&self) -> &'static str {
        let (program, dfa) =
            (&self.program, self.program.automata[self.program.searches.find().automaton].tdfa.is_some());
        if dfa && program.engine == Engine::Backtrack { Engine::Table } else { program.engine }.name()
    }

    fn text(&self, request: &Request) -> String {
        let policy = request.options.policy.unwrap_or_default();
        let mut lines = vec![
            ("pattern".to_owned(), printable(&request.sources[0].text)),
            ("policy".to_owned(), policy.name().to_owned()),
            ("engine".to_owned(), format!("{} ({})", self.program.engine.name(), self.program.captures().reason)),
        ];
        lines.extend(self.counts.iter().map(|(key, count)| (key.replace('_', " "), count.to_string())));
        let mut text: String = lines.iter().map(|(label, value)| format!("{label:<12} {value}\n")).collect();

        text += &plan::text(&self.program);
        text += "\nDegree of nondeterminism (the most registers that one end needs at a time):\n";
        for (index, degree) in self.degrees.iter().enumerate() {
            text += &format!(
                "  {}: {}\n",
                show::group(&self.program, index),
                degree.map_or("unknown without a DFA".to_owned(), |degree| degree.to_string())
            );
        }
        for (other, outcome) in &self.comparisons {
            text += &match outcome {
                Err(reason) => format!("\nNot compared with `{}`: {}.\n", other.name(), printable(reason)),
                Ok(None) => format!("\n`{}` gives the same answer on every input.\n", other.name()),
                Ok(Some(Difference { input, answers })) => {
                    let line = |(policy, answer): (Policy, _)| {
                        format!("  {:<9} {}\n", policy.name(), show::answer(answer, input, request.text))
                    };
                    let lines: String = [policy, *other].into_iter().zip(answers).map(line).collect();
                    format!("\nThe policies disagree on {}:\n{lines}", show::quoted(input, request.text))
                }
            };
        }
        text
    }

    fn json(&self, request: &Request) -> Value {
        let policy = request.options.policy.unwrap_or_default().name();
        let group = |(group, degree): (&Group, &Option<usize>)| json!({ "name": group.name, "degree": degree });
        let disagreements = self.comparisons.iter().filter_map(|(other, outcome)| {
            let Difference { input, answers: [own, theirs] } = outcome.as_ref().ok()?.as_ref()?;
            let answers = json!({ policy: show::spans(own), other.name(): show::spans(theirs) });
            Some(show::with_input(Some(input), json!({ "answers": answers })))
        });
        let skipped = self
            .comparisons
            .iter()
            .filter_map(|(other, outcome)| Some((other.name(), outcome.as_ref().err()?.as_str())));
        let mut json = json!({
            "pattern": request.sources[0].text,
            "policy": policy,
            "engine": self.program.engine.name(),
            "find_engine": self.find_engine(),
            "lazy_bytes": self.program.lazy.bytes(),
            "reason": self.program.captures().reason,
            "plan": plan::json(&self.program),
            "prefilter": self.program.filters.prefilter.is_some(),
            "groups": self.program.groups[0].iter().zip(&self.degrees).map(group).collect::<Value>(),
            "disagreements": disagreements.collect::<Value>(),
            "not_compared": skipped.collect::<Value>(),
            "warnings": self.program.warnings.iter().map(|warning| warning.1.message.as_str()).collect::<Value>(),
        });
        self.counts.iter().for_each(|&(key, count)| json[key] = count.into());
        json
    }
}

pub fn explain(request: &Request, json: bool) -> Result<String, String> {
    let report = Report::new(request)?;
    Ok(if json { show::json(&report.json(request)) } else { report.text(request) })
}
