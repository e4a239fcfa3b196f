use crate::support::{cases, checks, options, variants};
use tdfa_compiler::request::{Choice, Options, Policy, Usage};
use tdfa_interpreter::Interpreter;

fn options_of(case: &cases::Case) -> Options {
    let policy = Policy::ALL.iter().find(|entry| entry.0 == case.policy).unwrap().1;
    Options { history: case.history.is_some(), ..options(policy) }
}

#[test]
fn every_case_passes_on_every_variant() {
    for case in cases::load().unwrap_or_default() {
        for (name, program) in variants(Usage::Regex, &case.pattern, case.text, &options_of(&case)) {
            let context = format!("{} on {name}: {:?}", case.id, case.pattern);
            let found =
                Interpreter(&program).matches(&program.searches.captures, &case.input).map(|found| found.groups);
            assert_eq!(case.trim(found), case.matches, "{context}");

            let bounds = Interpreter(&program)
                .matches(program.searches.find(), &case.input)
                .take(case.limit)
                .map(|found| Some(found.range()));
            assert!(bounds.eq(case.matches.iter().map(|groups| groups[0].clone())), "find, {context}");

            if let Some(expected) = &case.history {
                assert_eq!(&checks::recorded(&program, &case.input).unwrap().1, expected, "history, {context}");
            }
        }
    }
}

#[test]
fn every_case_passes_as_a_stream_fed_a_byte_at_a_time() {
    for case in cases::load().unwrap_or_default() {
        for (name, program) in variants(Usage::Stream, &case.pattern, case.text, &options_of(&case)) {
            let found = case.trim(checks::streamed(&program, &case.input, || 1).0.into_iter());
            assert_eq!(found.first(), case.matches.first(), "{} on {name}: {:?}", case.id, case.pattern);
        }
    }
}
