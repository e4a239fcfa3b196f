//! The set prefilter of a set, in process. `tests/generated` takes whole sets through the macro.

use crate::{
    seeded::check,
    support::{
        cases, members,
        sets::{self, Loop},
        tree::Choices,
    },
};
use tdfa_compiler::{
    request::{Engine, Options, Request, Rule, Usage},
    set,
    support::Table,
};
use tdfa_interpreter::{
    Record,
    format::set::{MAX_PATTERNS, SetPrefilterTables},
    set_prefilter::{locate, select},
};

fn request(patterns: &[&str], text: bool) -> Request {
    // The patterns' own tables play no part here, and these are the quickest to build.
    let options = Options { engine: Some(Engine::Nfa), ..Options::default() };
    let mut request = Request { usage: Usage::Regex, text, sources: Vec::new(), rules: Vec::new(), options };
    request.rules = patterns.iter().map(|pattern| Rule::new(request.add_source(pattern, None))).collect();
    request
}

fn prefilter(patterns: &[&str]) -> SetPrefilterTables<Table> {
    set::compile(&request(patterns, true)).unwrap().prefilter.unwrap()
}

/// The patterns that are tried on `input`, in that order.
fn tried(prefilter: &SetPrefilterTables<Table>, input: impl AsRef<[u8]>) -> Vec<usize> {
    let mut tried = Vec::new();
    select(&prefilter.lend(), input.as_ref(), &mut vec![0; prefilter.memory], &mut |pattern| {
        tried.push(pattern);
        usize::MAX
    });
    tried
}

#[test]
fn the_prefilter_rules_out_no_pattern_that_matches() {
    check(500, |bytes| {
        let mut choices = Choices::new(bytes);
        let (text, script, seed) = (choices.below(4) > 0, choices.below(8), choices.below(256) as u64);
        let patterns: Vec<String> = (0..6).map(|_| members::pattern(&mut choices, text, script)).collect();
        let patterns: Vec<&str> = patterns.iter().map(String::as_str).collect();
        let set = set::compile(&request(&patterns, text)).unwrap();
        let (Some(prefilter), reference) = (&set.prefilter, Loop::new(&patterns, text)) else { return };
        for input in sets::inputs(&patterns, text, seed, 8) {
            let context = format!("{patterns:?} on \"{}\"", input.escape_ascii());
            let tried = tried(prefilter, &input);
            for pattern in 0..patterns.len() {
                let (start, times) =
                    (reference.start(pattern, &input, 0), tried.iter().filter(|&&own| own == pattern).count());
                assert!(times <= 1 && times >= start.is_some().into(), "{pattern} is tried {times} times: {context}");
                if set.members[pattern].is_none() {
                    let located = locate(&prefilter.lend(), &input, pattern).map(|span| span[0]);
                    assert_eq!((located, times == 1), (start, start.is_some()), "{context}");
                }
            }
        }
    });
}

#[test]
fn a_pattern_is_tried_only_if_all_its_literals_are_there() {
    let prefilter =
        prefilter(&["Mozilla.*(?:iPad|iPhone).*Safari", "(?i)token=[a-z]+", r"\w+", "[0-9]Qx|Qy", r"[^\s\S]ab"]);
    assert_eq!(tried(&prefilter, ""), [2]);
    assert_eq!(tried(&prefilter, "Mozilla Safari Qx ab"), [2]);
    assert_eq!(tried(&prefilter, "Safari iPad Mozilla 7Qx"), [0, 2, 3]);
    assert_eq!(tried(&prefilter, "mozilla iPad Safari TO\u{212A}EN="), [1, 2]);
}

#[test]
fn a_pattern_with_no_word_is_tried_only_if_its_rare_bytes_are_there() {
    let prefilter = prefilter(&[r"\w+@\w+", r"\d+\s*%", "[;,]", "[a-z]"]);
    assert_eq!(["", "7 a@", "%,", "%é"].map(|input| tried(&prefilter, input)), [&[3][..], &[0, 3], &[2, 3], &[1, 3]]);
}

#[test]
fn most_real_patterns_are_ruled_out() {
    let Some(patterns) = cases::real_set("agents") else { return };
    let prefilter = prefilter(&patterns.iter().map(String::as_str).collect::<Vec<_>>());
    let agent = "Mozilla/5.0 (Linux; Android 9; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/138.0 Safari/537.36";
    assert!((1..patterns.len() / 20).contains(&tried(&prefilter, agent).len()));
}

#[test]
fn a_set_with_too_many_words_drops_its_largest_clauses() {
    let lists: Vec<String> = (0..50)
        .map(|list| (0..900 + list).map(|word| format!("Q{list}_{word}x")).collect::<Vec<_>>().join("|"))
        .collect();
    let prefilter = prefilter(&lists.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(tried(&prefilter, "Q7_899x"), [7].into_iter().chain(43..50).collect::<Vec<_>>());
}

#[test]
fn a_set_has_at_most_4096_patterns() {
    let words: Vec<String> = (0..=MAX_PATTERNS).map(|word| format!("<{word}>")).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    assert_eq!(tried(&prefilter(&words[..4096]), "<4095><0><4096>"), [0, 4095]);
    let errors = set::compile(&request(&words, true)).unwrap_err();
    assert_eq!(errors[0].message, "the set has 4097 patterns, and the limit is 4096");
}

#[test]
fn a_set_keeps_the_tables_of_its_patterns_but_not_their_automata() {
    let request = Request {
        options: Options { engine: Some(Engine::Table), ..Options::default() },
        ..request(&["[01]*1[01]{5}", "(a+)(?!b)"], true)
    };
    for automaton in set::compile(&request).unwrap().programs().map(|program| program.captures()) {
        assert!(automaton.table_bytes() > 0 && automaton.running().nodes.is_empty());
        assert!(automaton.tdfa.as_ref().is_some_and(|tdfa| tdfa.states.is_empty()));
    }
}
