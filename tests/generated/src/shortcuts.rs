//! Compares lexers and streams on long input with the same under `optimize = size`, which has no shortcut.

use crate::{Run, support::samples::Samples};

/// `compiled` has each pattern, whether it is for text, and its two streams.
pub fn check_filtered(compiled: &[(&str, bool, [Run; 2])]) {
    let mut matched = 0;
    for (seed, &(pattern, text, [fast, plain])) in (0..).zip(compiled) {
        let mut samples = Samples::new(pattern, text, seed).unwrap();
        for round in 0..12 {
            let input = [samples.haystack(), samples.input()].concat();
            let input = if round % 2 == 0 { samples.damaged(input) } else { input };
            let expected = plain(&input);
            assert_eq!(fast(&input), expected, "{pattern:?} on \"{}\"", input.escape_ascii());
            matched += expected.iter().filter(|line| line.contains("Match(")).count();
        }
    }
    assert!(matched > 20 * compiled.len(), "only {matched} matches");
    println!("filtered streams: {} passed, 0 failed", compiled.len());
}

/// `compiled` has the patterns of each lexer, whether they are for text, and its two builds.
pub fn check_languages(compiled: &[(&[&str], bool, [Run; 2])]) {
    let mut tokens = 0;
    for (seed, &(rules, text, [fast, plain])) in (0..).zip(compiled) {
        let mut samples: Vec<Samples> = rules.iter().map(|rule| Samples::new(rule, text, seed).unwrap()).collect();
        let mut dice = Samples::new("", text, seed).unwrap();
        // Keywords are many, so half of the tokens come from the other rules.
        let others =
            Vec::from_iter((0..rules.len()).filter(|&rule| rules[rule].contains(|c: char| !c.is_ascii_lowercase())));
        for round in 0..12 {
            let mut input = Vec::new();
            for _ in 0..dice.below(400) {
                let rule = if dice.below(2) == 0 { others[dice.below(others.len())] } else { dice.below(rules.len()) };
                let rule = &mut samples[rule];
                input.extend(if dice.below([1000, 50, 5][round % 3]) == 0 { rule.record() } else { rule.exact() });
                input.extend([&b" "[..], b" ", b"\n", b""][dice.below(if round % 4 == 0 { 4 } else { 3 })]);
            }
            let [found, expected] = [fast, plain].map(|run| run(&input));
            tokens += expected.iter().filter(|line| line.starts_with("(Ok(")).count();
            assert_eq!(found, expected, "{rules:?} on \"{}\"", input.escape_ascii());
        }
    }
    assert!(tokens > 1000 * compiled.len(), "only {tokens} tokens");
    println!("languages: {} passed, 0 failed", compiled.len());
}
