//! Runs generated calls of `tdfa!` against the conformance cases, the NFA and the regex crate.

use crate::{
    FromBytes,
    support::{
        Groups, all_matches, cache, cases, checks::Reference, compile, cover::Cover, options, samples::Samples,
        tree::Choices, unoptimized,
    },
};
use std::ops::Range;
use tdfa::{GrowingHistory, Regex};
use tdfa_compiler::{
    program::Program,
    request::{Choice, Engine, Options, Policy, Shortcuts, Usage},
};

/// A `Regex` of any type.
pub trait Subject {
    /// All matches, on which `find_iter` and `captures_iter` must agree, as must the anchored searches around their
    /// ends.
    fn matches(&self, input: &[u8]) -> Vec<Groups>;
    /// That of `shortest_match_at`, with which `is_match_at` must agree.
    fn first_end(&self, input: &[u8], at: usize) -> Option<usize>;
    fn history(&self, input: &[u8]) -> Vec<Vec<Range<usize>>>;
    fn groups(&self) -> usize;
}

impl<const N: usize, H: FromBytes + ?Sized> Subject for Regex<N, H> {
    fn matches(&self, input: &[u8]) -> Vec<Groups> {
        let all = self
            .captures_iter(H::from_bytes(input))
            .map(|caps| caps.iter().map(|group| group.map(|group| group.range())).collect());
        let all: Vec<Groups> = all.collect();
        assert!(
            self.find_iter(H::from_bytes(input))
                .map(|found| Some(found.range()))
                .eq(all.iter().map(|groups| groups[0].clone())),
            "{self}"
        );
        let (input, end) =
            (H::from_bytes(input), all.first().and_then(|groups| groups[0].clone()).map(|span| span.end));
        assert!(self.is_match(input) == end.is_some() && self.shortest_match(input) <= end, "{self}");
        let ends = all.iter().take(2).flat_map(|groups| groups[0].clone()).flat_map(|span| [span.start, span.end]);
        for at in ends.chain([1]).flat_map(|at| at.saturating_sub(1)..=at + 1) {
            let expected = self.captures_at(input, at).filter(|caps| caps.get_match().start() == at);
            let groups = |caps: tdfa::Captures<N, H>| caps.iter().map(|group| Some(group?.range())).collect::<Groups>();
            let whole = expected.as_ref().map(tdfa::Captures::get_match);
            let found = (self.find_anchored(input, at), self.captures_anchored(input, at).map(groups));
            assert_eq!(found, (whole, expected.map(groups)), "{self} at {at} of {input:?}");
        }
        all
    }

    fn first_end(&self, input: &[u8], at: usize) -> Option<usize> {
        let end = self.shortest_match_at(H::from_bytes(input), at);
        assert_eq!(self.is_match_at(H::from_bytes(input), at), end.is_some(), "{self}");
        end
    }

    fn history(&self, input: &[u8]) -> Vec<Vec<Range<usize>>> {
        let mut log = GrowingHistory::new();
        self.captures_with_history(H::from_bytes(input), &mut log).unwrap();
        (0..N).map(|group| log.spans(group).collect()).collect()
    }

    fn groups(&self) -> usize {
        N
    }
}

pub type Make = fn() -> Box<dyn Subject>;

pub fn subject(regex: impl Subject + 'static) -> Box<dyn Subject> {
    Box::new(regex)
}

/// `compiled` has each pattern's arguments and whether it records, in order.
pub fn check_cases(variant: &str, compiled: &[(&str, bool, Make)]) {
    let Some(cases) = cases::load() else { return };
    for case in &cases {
        let index = compiled
            .binary_search_by_key(&(case.arguments().as_str(), case.history.is_some()), |entry| (entry.0, entry.1));
        let regex = compiled[index.expect("the suites changed after the build")].2();
        assert_eq!(case.trim(regex.matches(&case.input).into_iter()), case.matches, "{}: {:?}", case.id, case.pattern);
        if let Some(expected) = &case.history {
            assert_eq!(&regex.history(&case.input), expected, "history of {}: {:?}", case.id, case.pattern);
        }
    }
    println!("{variant}: {} passed, 0 failed", cases.len());
}

/// The NFA with no filter.
fn plain(pattern: &str, text: bool, policy: &str) -> Program {
    let policy = Policy::ALL.iter().find(|entry| entry.0 == policy).unwrap().1;
    compile(
        Usage::Regex,
        pattern,
        text,
        Options { engine: Some(Engine::Nfa), without: Shortcuts::FILTERS, ..options(policy) },
    )
    .unwrap()
}

/// `compiled` has each pattern and its policy.
pub fn check_random(compiled: &[(&str, &str, Make)]) {
    for (index, &(pattern, policy, make)) in compiled.iter().enumerate() {
        let (plain, regex) = (plain(pattern, true, policy), make());
        let bytes: Vec<u8> = (0..4000u64)
            .map(|at| ((at + 1).pow(3).wrapping_mul(0x9E37_79B9_7F4A_7C15 + 2 * index as u64) >> 56) as u8)
            .collect();
        let mut choices = Choices::new(&bytes);
        for round in 0..80 {
            let input = if round % 4 == 0 { choices.long_input() } else { choices.input(20) };
            assert_eq!(
                regex.matches(input.as_bytes()),
                all_matches(&plain, input.as_bytes()),
                "{policy}: {pattern:?} on {input:?}"
            );
        }
    }
    println!("random: {} passed, 0 failed", compiled.len());
}

/// `compiled` has each pattern and whether it is for text. The calls for one pattern stand together.
fn check_samples(name: &str, compiled: &[(&str, bool, Make)], inputs: fn(&mut Samples) -> Vec<Vec<u8>>) {
    for (seed, calls) in (0..).zip(compiled.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1))) {
        let (pattern, text, make) = calls[0];
        let reference = Reference::new(pattern, text, make().groups());
        for input in inputs(&mut Samples::new(pattern, text, seed).unwrap()) {
            let (matches, ends) = (reference.matches(&input), reference.first_ends(&input));
            for (index, regex) in calls.iter().map(|call| call.2()).enumerate() {
                let context = || format!("call {index} of {pattern:?} on \"{}\"", input.escape_ascii());
                assert_eq!(regex.matches(&input), matches, "{}", context());
                assert_eq!(ends.map(|(at, _)| (at, regex.first_end(&input, at))), ends, "{}", context());
            }
        }
    }
    println!("{name}: {} passed, 0 failed", compiled.len());
}

pub fn check_large(compiled: &[(&str, bool, Make)]) {
    check_samples("large", compiled, |samples| (0..20).map(|_| samples.input()).collect());
}

/// Each call with the cache in each of its states, and on many threads.
pub fn check_lazy(compiled: &[(&str, bool, Make)]) {
    let clearings = tdfa_interpreter::lazy::usage().1;
    for (seed, &(pattern, text, make)) in (0..).zip(compiled) {
        let (reference, mut samples) =
            (Reference::new(pattern, text, make().groups()), Samples::new(pattern, text, seed).unwrap());
        let inputs = [samples.input(), samples.input(), samples.record(), samples.haystack()];
        let expected = inputs.each_ref().map(|input| (reference.matches(input), reference.first_ends(input)));
        cache::in_each_state(|| {
            for (input, (matches, ends)) in inputs.iter().zip(&expected) {
                let found = (&make().matches(input), &ends.map(|(at, _)| (at, make().first_end(input, at))));
                assert_eq!(found, (matches, ends), "call {seed}, {pattern:?} on \"{}\"", input.escape_ascii());
            }
        });
    }
    println!(
        "lazy: {} passed, 0 failed, with {} clearings",
        compiled.len(),
        tdfa_interpreter::lazy::usage().1 - clearings
    );
}

pub fn check_records(compiled: &[(&str, bool, Make)]) {
    check_samples("records", compiled, |samples| (0..150).map(|_| samples.record()).collect());
}

pub fn check_packed(compiled: &[(&str, bool, Make)]) {
    check_samples("packed", compiled, |samples| (0..30).flat_map(|_| [samples.input(), samples.record()]).collect());
}

/// Each call against the unoptimized automaton of its pattern, on inputs that take all the transitions of that.
pub fn check_covered(compiled: &[(&str, bool, Make)]) {
    let mut count = 0;
    for calls in compiled.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
        let (pattern, text, _) = calls[0];
        let (raw, regexes) =
            (unoptimized(pattern, text, &Options::default()), Vec::from_iter(calls.iter().map(|call| call.2())));
        let cover = Cover::new(&raw);
        for input in cover.inputs().into_iter().chain(cover.stretched()) {
            let expected = all_matches(&raw, &input);
            for (index, regex) in regexes.iter().enumerate() {
                assert_eq!(
                    regex.matches(&input),
                    expected,
                    "call {index} of {pattern:?} on \"{}\"",
                    input.escape_ascii()
                );
            }
            count += 1;
        }
    }
    println!("covered: {} passed, 0 failed, on {count} inputs", compiled.len());
}

pub fn check_search(compiled: &[(&str, bool, Make)]) {
    check_samples("search", compiled, |samples| (0..5).flat_map(|_| [samples.input(), samples.haystack()]).collect());
}

/// `compiled` has each policy, with a pattern and whether it is for text.
pub fn check_lists(compiled: &[(&str, (&str, bool, Make))]) {
    assert!(!compiled.is_empty());
    for (seed, &(policy, (pattern, text, make))) in (0..).zip(compiled) {
        let (plain, regex, mut samples) =
            (plain(pattern, text, policy), make(), Samples::new(pattern, text, seed).unwrap());
        for input in (0..10).map(|round| if round < 8 { samples.input() } else { samples.haystack() }) {
            let expected = all_matches(&plain, &input);
            assert_eq!(regex.matches(&input), expected, "{policy}: {pattern:?} on \"{}\"", input.escape_ascii());
        }
    }
    println!("lists: {} passed, 0 failed", compiled.len());
}
