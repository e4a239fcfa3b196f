//! The lazy DFAs in each state of their cache. That is one for the whole process, so these tests have a program of their
//! own, and take turns.

#[path = "support/seeded.rs"]
mod seeded;
#[path = "support/mod.rs"]
mod support;

use std::{
    cell::Cell,
    sync::{Mutex, MutexGuard},
};
use support::{all_matches, cache, checks::Reference, compile, large, samples::Samples, tree::Choices};
use tdfa_compiler::{
    program::Program,
    request::{Engine, Options, Shortcut, Shortcuts, Usage},
};
use tdfa_interpreter::{
    Interpreter,
    engine::code::Generated,
    lazy::{CACHE_BYTES, clear, limit, usage},
    machine::{Attempt, Outcome},
};

/// The cache, empty and whole, for one test at a time.
fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    let turn = TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    limit(usize::MAX);
    assert!(clear());
    turn
}

fn lazily(pattern: &str, text: bool) -> Program {
    compile(Usage::Regex, pattern, text, Options { engine: Some(Engine::Backtrack), ..Options::default() }).unwrap()
}

/// The same with no prefilter, so that the lazy DFA reads all of the input.
fn unfiltered(pattern: &str, text: bool) -> Program {
    let options = Options { engine: Some(Engine::Backtrack), ..Options::default() };
    compile(Usage::Regex, pattern, text, options.without(Shortcuts::of(&[Shortcut::Prefilter]))).unwrap()
}

/// The first match, and how many bytes the lazy DFAs have left to an engine. That engine finds nothing.
fn without_engine(program: &Program, input: &[u8]) -> (bool, usize) {
    let read = Cell::new(0);
    let engine = Generated(|input: &[u8], attempt: Attempt, _: &mut [usize]| {
        let end = input.len().min(attempt.idle_after.saturating_add(1));
        read.update(|read| read + end - attempt.at);
        if end < input.len() { Outcome::Idle(end) } else { Outcome::NoMatch }
    });
    let mut search = program.searches.find().clone();
    search.steps.lazy.as_mut().expect("the pattern has a lazy DFA").tries = false;
    let registers = &mut vec![usize::MAX; program.automata[search.automaton].written.registers];
    (Interpreter(program).drive(&search, engine, input, (0, 0), registers).is_some(), read.get())
}

/// Bits in which no long run repeats.
fn bits(count: u64) -> Vec<u8> {
    (1..=count).map(|at| b'0' + (at.wrapping_pow(3).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 63) as u8).collect()
}

const EXPLOSIVE: &str = "1[01]{40}[^01]";

#[test]
fn no_state_of_the_cache_changes_an_answer() {
    let _turn = alone();
    seeded::check(120, |bytes| {
        let (pattern, text) = large::pattern(&mut Choices::new(bytes));
        let programs = [("lazy", lazily(&pattern, text))];
        let reference = Reference::new(&pattern, text, programs[0].1.groups[0].len());
        let mut samples = Samples::new(&pattern, text, bytes.len() as u64).unwrap();
        let inputs = [samples.input(), samples.input(), samples.haystack()];
        cache::in_each_state(|| inputs.iter().for_each(|input| reference.check(&programs, &pattern, input)));
    });
}

#[test]
fn small_patterns_with_counts_agree_with_the_regex_crate() {
    let _turn = alone();
    seeded::check(1500, |bytes| {
        let mut choices = Choices::new(bytes);
        let mut count = || {
            let (min, more) = (choices.below(5), choices.below(5));
            let counts = [format!("{{{min},}}"), format!("{{{min},{}}}", min + more), "*".to_owned(), String::new()];
            let repeat = [choices.pick(&["a", "b", "[ab]", ".", "é"]), &counts[choices.below(4)]].concat();
            repeat + choices.pick(&["", "", "?"])
        };
        let [a, b, c] = [count(), count(), count()];
        let shapes = [
            format!("{a}{b}{c}"),
            format!("(?:{a}{b})*{c}"),
            format!("{a}(?:{b}|{c})+?b"),
            format!("(?:{a}|{b}){{2}}{c}$"),
        ];
        let pattern = &shapes[choices.below(shapes.len())];
        let (programs, reference) = ([("lazy", lazily(pattern, true))], Reference::new(pattern, true, 1));
        for _ in 0..6 {
            let input: String =
                (0..choices.below(24)).map(|_| choices.pick(&["a", "a", "a", "b", "é", "\n"])).collect();
            reference.check(&programs, pattern, input.as_bytes());
        }
    });
}

#[test]
fn a_long_count_needs_no_engine_and_memory_in_proportion_to_it() {
    let _turn = alone();
    for count in [100, 1000, 10_000] {
        let input = "é".repeat(3 * count) + "ERROR";
        for pattern in
            [format!("(?s).{{0,{count}}}[A-Z]"), format!("(?s).{{0,{count}}}?[A-Z]"), format!(r"\pL{{{count},}}")]
        {
            let (program, before) = (unfiltered(&pattern, true), usage().0);
            assert_eq!(without_engine(&program, input.as_bytes()), (true, 0), "{pattern}");
            assert!(usage().0 - before < 200 * (count + 20), "{pattern} takes {} bytes", usage().0 - before);
        }
    }
}

#[test]
fn a_warm_dfa_writes_nothing() {
    let _turn = alone();
    let (program, input) = (lazily(r"\b\w{3,20}ing\b.{0,30}é", true), "a singing ПОЁТ café, ".repeat(500));
    let first = (all_matches(&program, input.as_bytes()), usage());
    assert!(first.0.len() > 100 && first.1.0 > 0);
    assert_eq!((all_matches(&program, input.as_bytes()), usage()), first);
}

#[test]
fn input_that_never_repeats_a_state_takes_a_quota_and_linear_work() {
    let _turn = alone();
    let (program, quota) = (unfiltered(EXPLOSIVE, false), 1 << 18);
    limit(4 * quota);
    let (neighbor, line) = (unfiltered("[a-z]{1,50} [a-z]{3,50}[0-9]", false), b"some words and a number1 ".as_slice());
    assert_eq!(without_engine(&neighbor, line), (true, 0));
    for length in [50_000, 500_000] {
        let (before, (found, read)) = (usage(), without_engine(&program, &bits(length)));
        assert!(!found && read <= length as usize && read > length as usize / 2, "the engine reads {read} of {length}");
        // It has started anew at most once, and has not had the arena cleared.
        assert!(usage().0 - before.0 <= quota + 1000 && usage().1 == before.1, "{before:?} and then {:?}", usage());
    }
    let before = usage();
    assert_eq!((without_engine(&neighbor, line), usage()), ((true, 0), before));
}

#[test]
fn a_dfa_whose_quota_went_to_other_input_recovers() {
    let _turn = alone();
    limit(1 << 20);
    let (program, ordinary) = (unfiltered(EXPLOSIVE, false), b"0011 0101 11111111 ".repeat(200));
    without_engine(&program, &bits(20_000));
    let slow = (0..1000).take_while(|_| without_engine(&program, &ordinary).1 > 0).count();
    assert!((1..100).contains(&slow), "{slow} searches were left to the engine");
}

#[test]
fn a_full_arena_is_cleared_and_the_search_goes_on_without_the_engine() {
    let _turn = alone();
    limit(64 << 10);
    let (before, input) = (usage().1, "x".repeat(150) + "1");
    for _ in 0..40 {
        assert_eq!(without_engine(&unfiltered("[a-z]{140,}[0-9]", false), input.as_bytes()), (true, 0));
        assert!(usage().0 <= (64 << 10) + 1000);
    }
    assert!(usage().1 > before + 2);
}

#[test]
fn the_static_memory_is_what_the_manual_says() {
    let most = if cfg!(target_pointer_width = "64") { 19 << 20 } else { 5 << 20 };
    assert!((most - (1 << 20)..=most).contains(&CACHE_BYTES), "{CACHE_BYTES}");
}
