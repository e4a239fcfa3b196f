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
    set::{self, SetPrefilterTables},
};
use tdfa_interpreter::{
    set_prefilter::{MAX_PATTERNS, Verdict},
    view,
};

fn request(patterns: &[&str], text: bool) -> Request {
    // The patterns' own tables play no part here, and these are the quickest to build.
    let options = Options { engine: Some(Engine::Nfa), ..Options::default() };
    let mut request = Request { usage: Usage::Regex, text, sources: Vec::new(), rules: Vec::new(), options };
    request.rules = patterns.iter().map(|pattern| Rule::new(request.add_source(pattern, None))).collect();
    request
}

fn prefilter(patterns: &[&str]) -> SetPrefilterTables {
    set::compile(&request(patterns, true)).unwrap().prefilter.unwrap()
}

/// The patterns that are tried on all of `input`, and the number of probes, none of which settles anything.
fn work(prefilter: &SetPrefilterTables, input: &str) -> (Vec<usize>, usize) {
    let (mut tried, mut probes) = (Vec::new(), 0);
    view::prefilter(prefilter).select(input.as_bytes(), &mut vec![0; prefilter.memory], &mut |pattern, starts| {
        probes += starts.is_some() as usize;
        tried.extend(starts.is_none().then_some(pattern));
        starts.map_or(Verdict::Settled(usize::MAX), |starts| Verdict::Idle(starts.end() + 1))
    });
    (tried, probes)
}

#[test]
fn the_prefilter_leads_to_the_leftmost_match_of_every_pattern() {
    check(500, |bytes| {
        let mut choices = Choices::new(bytes);
        let (text, script, seed) = (choices.below(4) > 0, choices.below(8), choices.below(256) as u64);
        let patterns: Vec<String> = (0..6).map(|_| members::pattern(&mut choices, text, script)).collect();
        let patterns: Vec<&str> = patterns.iter().map(String::as_str).collect();
        let set = set::compile(&request(&patterns, text)).unwrap();
        let (Some(prefilter), reference) = (&set.prefilter, Loop::new(&patterns, text)) else { return };
        for input in sets::inputs(&patterns, text, seed, 8) {
            let context = format!("{patterns:?} on \"{}\"", input.escape_ascii());
            let leftmost: Vec<_> = (0..patterns.len()).map(|pattern| reference.start(pattern, &input, 0)).collect();
            let mut settled = vec![false; patterns.len()];
            view::prefilter(prefilter).select(&input, &mut vec![0; prefilter.memory], &mut |pattern, starts| {
                assert!(!settled[pattern], "{pattern} is asked again: {context}");
                let start = leftmost[pattern];
                assert!(start.is_some() || set.members[pattern].is_some(), "{pattern} is no word: {context}");
                if let Some(starts) = starts {
                    assert!(start.is_none_or(|start| start >= *starts.start()), "{pattern} is passed: {context}");
                    if start.is_none_or(|start| start > *starts.end()) {
                        return Verdict::Idle(starts.end() + 1);
                    }
                }
                settled[pattern] = true;
                Verdict::Settled(usize::MAX)
            });
            for (pattern, start) in leftmost.into_iter().enumerate() {
                assert!(settled[pattern] || start.is_none(), "{pattern} is ruled out: {context}");
                if set.members[pattern].is_none() {
                    assert_eq!(
                        view::prefilter(prefilter).locate(&input, pattern).map(|span| span[0]),
                        start,
                        "{context}"
                    );
                }
            }
        }
    });
}

#[test]
fn a_pattern_is_tried_only_if_all_its_literals_are_there() {
    let prefilter =
        prefilter(&["Mozilla.*(?:iPad|iPhone).*Safari", "(?i)token=[a-z]+", r"\w+", "[0-9]Qx|Qy", r"[^\s\S]ab"]);
    assert_eq!(work(&prefilter, "").0, [2]);
    assert_eq!(work(&prefilter, "Mozilla Safari Qx ab").0, [2]);
    assert_eq!(work(&prefilter, "Safari iPad Mozilla 7Qx").0, [0, 2, 3]);
    assert_eq!(work(&prefilter, "mozilla iPad Safari TO\u{212A}EN=").0, [1, 2]);
}

#[test]
fn a_pattern_with_no_word_is_tried_only_if_its_rare_bytes_are_there() {
    let prefilter = prefilter(&[r"\w+@\w+", r"\d+\s*%", "[;,]", "[a-z]"]);
    assert_eq!(["", "7 a@", "%,", "%é"].map(|input| work(&prefilter, input).0), [&[3][..], &[0, 3], &[2, 3], &[1, 3]]);
}

#[test]
fn probes_in_vain_give_way_to_one_search() {
    let prefilter = prefilter(&[r"\bcat\b", r"\bdog\b", r"\bowl\b"]);
    assert_eq!(work(&prefilter, &format!("{:1000}", "cats").repeat(100)), (vec![], 100));
    let (tried, probes) = work(&prefilter, &"cats".repeat(25_000));
    assert!(tried == [0] && probes < 100, "{probes}");
}

#[test]
fn most_real_patterns_are_ruled_out() {
    let Some(patterns) = cases::real_set("agents") else { return };
    let prefilter = prefilter(&patterns.iter().map(String::as_str).collect::<Vec<_>>());
    let agent = "Mozilla/5.0 (Linux; Android 9; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/138.0 Safari/537.36";
    assert!((1..patterns.len() / 20).contains(&work(&prefilter, agent).0.len()));
}

#[test]
fn a_set_with_too_many_words_drops_its_largest_clauses() {
    let lists: Vec<String> = (0..50)
        .map(|list| (0..900 + list).map(|word| format!("Q{list}_{word}x")).collect::<Vec<_>>().join("|"))
        .collect();
    let prefilter = prefilter(&lists.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(work(&prefilter, "Q7_899x").0, [7].into_iter().chain(43..50).collect::<Vec<_>>());
}

#[test]
fn a_set_has_at_most_4096_patterns() {
    let words: Vec<String> = (0..=MAX_PATTERNS).map(|word| format!("<{word}>")).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    assert_eq!(work(&prefilter(&words[..4096]), "<4095><0><4096>").0, [0, 4095]);
    let errors = set::compile(&request(&words, true)).unwrap_err();
    assert_eq!(errors[0].message, "the set has 4097 patterns, and the limit is 4096");
}

#[test]
fn a_set_keeps_the_tables_of_its_patterns_but_not_their_automata() {
    let request = Request { options: Options::default(), ..request(&["[01]*1[01]{5}", "(a+)(?!b)"], true) };
    for automaton in set::compile(&request).unwrap().programs().map(|program| program.captures()) {
        assert!(automaton.table_bytes() > 0 && automaton.running().nodes.is_empty());
        assert!(automaton.tdfa.as_ref().is_some_and(|tdfa| tdfa.states.is_empty()));
    }
}
