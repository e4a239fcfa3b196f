//! Patterns whose DFA would be too large.

use crate::{
    seeded::check,
    support::{all_matches, backtrackers, cases, checks, compile, options, samples::Samples},
};
use tdfa_compiler::{
    engine::Tables,
    program::Program,
    request::{Engine, Optimize, Options, Policy, Target, Usage},
};
use tdfa_interpreter::{
    Record,
    engine::backtrack::{Backtracker, Loops},
    machine::{Attempt, Outcome, Surroundings},
};

const FIELDS: &str = r"^(.*?)\s+(.*?)\s+(.*?)\s+(.*?)\s+(.*?)\s+(.*?)\s+(.*?)\s+(.*?)\s+(.*?);$";
const BITS: &str = "[01]*1[01]{20}";

fn with(pattern: &str, options: Options) -> Program {
    compile(Usage::Regex, pattern, true, options).unwrap()
}

fn backtracking(pattern: &str) -> Program {
    with(pattern, Options { engine: Some(Engine::Backtrack), ..Options::default() })
}

#[test]
fn the_backtracker_agrees_with_the_regex_crate() {
    check(500, checks::the_backtracker_agrees_with_the_regex_crate);
}

#[test]
fn real_patterns_are_small_and_agree_with_the_regex_crate() {
    let Some(patterns) = cases::real_patterns() else { return };
    let (mut inputs, mut matching) = (0, 0);
    for (seed, pattern) in (0..).zip(&patterns) {
        let Some(mut samples) = Samples::new(pattern, true, seed) else { continue };
        let program = with(pattern, Options::default());
        assert!(
            program.engine != Engine::Nfa && program.warnings.iter().all(|warning| !warning.1.message.contains("NFA"))
        );
        assert!(program.table_bytes() <= 128 << 10 && program.stack_bytes() <= 63 << 10, "{pattern}");
        let mut programs = backtrackers(pattern, true);
        programs.push(("default", program));
        let reference = checks::Reference::new(pattern, true, programs[0].1.groups[0].len());
        for round in 0..12 {
            let input = samples.input();
            let expected = reference.matches(&input);
            (inputs, matching) = (inputs + 1, matching + !expected.is_empty() as usize);
            checks::assert_all_agree(&programs, pattern, &input, &expected);
            if round < 3 {
                reference.check_ends(&programs, pattern, &input);
            }
        }
    }
    assert!(3 * matching > inputs && 5 * matching < 4 * inputs, "{matching} of {inputs} inputs match");
}

#[test]
fn a_blow_up_is_seen_early() {
    for pattern in [FIELDS, BITS, "Mozilla.{1,200}Mobile.{1,100}(Safari)", r"(?i)[\w.-]{0,50}?key[\w ]{0,20}=(\w{32})"]
    {
        let program = with(pattern, Options::default());
        assert_eq!((program.engine, program.warnings.len()), (Engine::Backtrack, 0), "{pattern}");
        assert!(program.steps < 2_000_000, "{pattern} takes {} steps", program.steps);
    }
}

#[test]
fn no_dfa_is_tried_for_that_would_cost_more_than_it_gains() {
    let message = r"\[instance: (.*)\] Attempting claim: memory (.*) MB";
    for pattern in [message, "^([^ ]{1,512}) ready$", "(?s).{0,500}ERROR", "[A-Za-z0-9+/]{5000,}"] {
        let program = with(pattern, Options::default());
        assert!(program.is_lazy() && program.steps == 0 && program.table_bytes() < 2500, "{pattern}");
    }
    for pattern in
        [r"^(\S+) (\S+) \[([^\]]+)\] (\d{3}) (\d+|-)$", r"Firefox/(\d+)\.(\d+)", "^[0-9a-f]{40}$", r"\w+ \w+"]
    {
        assert!(with(pattern, Options::default()).has_only_dfas(), "{pattern}");
    }
    for target in [Target::Embedded, Target::BareMetal] {
        let program = with(message, Options { target, ..Options::default() });
        assert!(program.lazy.is_none() && program.has_only_dfas());
    }
}

#[test]
fn a_long_list_of_words_keeps_its_dfa() {
    let word = |number: u32| (0..7).map(|digit| (b'a' + (number >> (4 * digit)) as u8 % 26) as char).collect();
    let words: Vec<String> = (1..=600u32).map(|number| word(number.wrapping_mul(0x9E37_79B9))).collect();
    let list = words.join("|");
    for pattern in [format!("(?i)({list})s?"), format!(r"\b(?:{list})\b")] {
        let program = with(&pattern, Options::default());
        let states = program.captures().tdfa.as_ref().map_or(0, |tdfa| tdfa.states.len());
        assert!(program.engine == Engine::Table && states > 2000, "{states}");
    }
    assert_eq!(with(&format!("({list}).{{0,50}};"), Options::default()).engine, Engine::Backtrack);
}

#[test]
fn only_what_cannot_backtrack_warns_of_the_nfa() {
    let outcome = |usage, pattern, options| {
        let program = compile(usage, pattern, true, options).unwrap();
        (program.engine, program.warnings.len())
    };
    for policy in [Policy::Longest, Policy::Posix] {
        assert_eq!(outcome(Usage::Regex, BITS, options(policy)), (Engine::Nfa, 1));
    }
    assert_eq!(outcome(Usage::Stream, BITS, Options::default()), (Engine::Nfa, 1));
    let history = Options { history: true, ..Options::default() };
    assert_eq!(outcome(Usage::Regex, "([01])*1[01]{20}", history), (Engine::Backtrack, 1));
    assert_eq!(outcome(Usage::Parse, BITS, Options::default()), (Engine::Backtrack, 0));
    assert_eq!(outcome(Usage::Lexer, BITS, Options::default()), (Engine::Backtrack, 0));
    let small = Options { optimize: Optimize::Size, ..Options::default() };
    assert_eq!(outcome(Usage::Regex, BITS, small), (Engine::Nfa, 0));
}

#[test]
fn a_limit_that_one_way_breaks_is_met_by_another() {
    let small = Options { optimize: Optimize::Size, ..Options::default() };
    let many = BITS.to_owned() + &"(.{0,300})".repeat(30);
    assert!(compile(Usage::Regex, &many, true, Options { engine: Some(Engine::Nfa), ..small.clone() }).is_err());
    assert_eq!(with(&many, small).engine, Engine::Backtrack);
    // With an assertion, both engines need the same map of classes, and the NFA has the smaller tables.
    let ended = BITS.to_owned() + r"(?-u:\b)";
    let nfa = with(&ended, Options { engine: Some(Engine::Nfa), ..Options::default() }).table_bytes();
    assert_eq!(with(&ended, Options { max_bytes: Some(nfa), ..Options::default() }).engine, Engine::Nfa);
}

#[test]
fn patterns_at_the_limits_of_the_backtracker_compile_and_match() {
    let nested = "(?:b?".repeat(60) + "a" + &"c?)*".repeat(60);
    let cases = [
        ("(?:a*b?){9000}", "aab"),
        ("(?:(?:[ab]+c?){0,90}d?){0,90}", "abcd"),
        (&nested, "bbacac"),
        ("a{0,65535}", "aa"),
    ];
    for (pattern, input) in cases {
        assert_eq!(all_matches(&backtracking(pattern), input.as_bytes())[0][0], Some(0..input.len()), "{pattern}");
    }
    let long = "(?:[ab][bc]){30000}";
    let named = compile(Usage::Regex, long, true, Options { engine: Some(Engine::Backtrack), ..Options::default() });
    assert!(named.unwrap_err().contains("too large for `engine = backtrack`"));
}

#[test]
fn with_no_cache_find_keeps_its_dfa_where_only_the_groups_make_it_large() {
    let program =
        with("; ?(Name|Label)_?([^;/]{1,100}) Build", Options { target: Target::Embedded, ..Options::default() });
    let kinds = [program.searches.find(), &program.searches.captures]
        .map(|search| program.automata[search.automaton].tdfa.is_some());
    assert_eq!(kinds, [true, false]);
}

/// The outcome of a search, and how many bytes the Pike VM was given to settle it.
fn with_pike_vm(program: &Program, input: &str) -> (Outcome, usize) {
    let written = &program.captures().written;
    let Tables::Backtrack(tables) = &written.tables else { panic!("the engine was named") };
    let (alphabet, mut read) = (program.class_map.lend(), 0);
    let tables = &Backtracker { alphabet, tables: tables.lend() };
    let mut pike_vm = |input: &[u8], attempt: Attempt, registers: &mut [usize]| {
        let memory = (registers, &mut vec![0; written.scratch][..]);
        let outcome = ().passes(tables, (input, Surroundings::NONE), attempt, memory, false).unwrap();
        read += if let Outcome::Idle(at) = outcome { at } else { input.len() } - attempt.at;
        outcome
    };
    let (input, registers, frames) =
        (input.as_bytes(), &mut vec![usize::MAX; written.registers], &mut vec![[0; 3]; written.frames]);
    (
        ().search(tables, input, frames, &mut pike_vm, &mut |attempts| attempts(input, Attempt::new(0, 0), registers)),
        read,
    )
}

#[test]
fn the_memo_keeps_a_row_of_fields_from_the_pike_vm() {
    let line = "word ".repeat(2000) + "; x";
    // Each field reads the line once. Without the memo no fuel would do.
    let options = Options { engine: Some(Engine::Backtrack), fuel: Some(16), ..Options::default() };
    for pattern in [FIELDS, &FIELDS.replace("*?", "*")] {
        assert_eq!(with_pike_vm(&with(pattern, options.clone()), &line), (Outcome::NoMatch, 0), "{pattern}");
    }
}

#[test]
fn the_lazy_dfa_knows_where_the_input_ends() {
    assert_eq!(all_matches(&backtracking("[a-z]*$"), b"1 ab 2"), [[Some(6..6)]]);
    assert_eq!(all_matches(&backtracking("[a-z]+$"), b"1 ab 2 cd"), [[Some(7..9)]]);
}

#[test]
fn a_prefilter_finds_each_of_many_words() {
    for (count, firsts) in
        (2..=64u8).flat_map(|count| ["AM", "AQi", "!7AQiz", "\t\x1B!7AQizÀ☃"].map(|set| (count, set)))
    {
        let word = |(index, first): (u8, char)| format!("{first}{}{}X", (b'A' + index % 26) as char, index / 26);
        let words: Vec<String> = (0..count).zip(firsts.chars().cycle()).map(word).collect();
        let program = with(&words.join("|"), Options::default());
        assert!(program.filters.prefilter.is_some(), "{words:?}");
        assert_eq!(all_matches(&program, words.join(&" ".repeat(40)).as_bytes()).len(), words.len(), "{words:?}");
    }
}

#[test]
fn a_long_loop_that_succeeds_needs_no_more_frames() {
    assert_eq!(with_pike_vm(&backtracking("^(a|ab|b)*b$"), &"ab".repeat(50_000)).0, Outcome::Match(0));
    assert_eq!(with_pike_vm(&backtracking("^(?:.|\n)*b$"), &"ab".repeat(50_000)), (Outcome::Match(0), 0));
}

#[test]
fn the_pike_vm_takes_a_bad_stretch_and_hands_back() {
    let input = ["a".repeat(60), "b ac".to_owned(), " xy".repeat(10_000), " aabc".to_owned()].concat();
    let (outcome, read) = with_pike_vm(&backtracking(r"(?:a|aa|a\B)+b(?:c|$)"), &input);
    assert!(outcome == Outcome::Match(0) && (60..100).contains(&read), "{outcome:?} after {read} bytes");
}

#[test]
fn the_pike_vm_finds_groups_far_into_an_input_with_one_digit_at_a_time() {
    let starved = Options { engine: Some(Engine::Backtrack), fuel: Some(0), ..Options::default() };
    let (program, input) = (with("^(a*)(a{0,9})(b*)(c)?(b{5})", starved), "a".repeat(65_535) + &"b".repeat(70_000));
    let ends = [0..135_535, 0..65_535, 65_535..65_535, 65_535..135_530, 0..0, 135_530..135_535];
    let mut expected = ends.map(Some).to_vec();
    expected[4] = None;
    assert_eq!(all_matches(&program, input.as_bytes()), [expected]);
}
