//! Compares each random definition, on every engine, with its naive meaning.

use crate::{
    model::{self, Definition, Kind, Rule, patterns::Maker},
    naive::Naive,
    runs::{DECIDED, MISMATCH},
    support::tree::Choices,
};

/// A definition for one engine. It gives a line for each result on an input.
pub type Run = fn(&[u8]) -> Vec<String>;

const INPUTS: u64 = 40;

/// What the inputs must bring about between them, lest the comparison pass for want of matches.
fn outcomes(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Lexer => &[
            "Ok(",
            "NoMatch",
            "Field(Field",
            "Field(Full",
            "HistoryFull",
            "Rejected",
            "Unopened",
            "Unclosed",
            "in type",
            "odd",
            "with 2",
            "[None",
            "Number(",
        ],
        Kind::Parse => &[
            "Ok(",
            "Some(",
            "None",
            "NoMatch",
            "Err(Field",
            "Err(Full",
            "HistoryFull",
            "whole Ok",
            "mismatch Some(2)",
            "TooLarge",
            "nested Ok",
            "nested Err",
            "[None, Some(",
            "true",
            "Number(",
            "Word",
        ],
        Kind::Stream => &["Match([", "NoMatch", "named [None, Some(", "Ok(["],
    }
}

/// The manual does not say where the empty span of a `Full` lies.
fn without_empty_place(line: String) -> String {
    let respelled = || {
        let (before, after) = line.split_once("span: ").filter(|parts| parts.0.contains("Full {"))?;
        let (span, rest) = after.split_once(' ')?;
        span.split_once("..").filter(|(start, end)| start == end).map(|_| format!("{before}span: empty {rest}"))
    };
    respelled().unwrap_or(line)
}

/// Adds the results to `seen`. An error shows the first that is wrong, with the source.
fn check(definition: &Definition, seed: [u64; 2], runs: &[Run], seen: &mut Vec<String>) -> Result<(), String> {
    assert_eq!(runs.len(), definition.engines().count());
    let trees: Vec<_> = definition.rules.iter().map(Rule::tree).collect();
    let mut long = Vec::new();
    for round in 0..INPUTS {
        let bytes = model::choices([seed[0], seed[1], !round]);
        let mut maker =
            Maker { choices: Choices::new(&bytes), text: definition.text, looks_ahead: false, looks_around: false };
        let characters = maker.input(&trees, if definition.kind == Kind::Lexer { 10 } else { 3 });
        if long.len() < 600 {
            long.extend(definition.encode(&characters));
        }
        let Some(expected) = Naive::new(definition, &characters).lines() else { continue };
        let input = definition.encode(&characters);
        for (engine, run) in definition.engines().zip(runs) {
            let mut found: Vec<String> = run(&input).into_iter().map(without_empty_place).collect();
            let decided = |lines: &[String]| lines.last()?.strip_prefix(DECIDED)?.parse::<usize>().ok();
            if decided(&found) > decided(&expected) {
                found.splice(found.len() - 1.., expected.last().cloned());
            }
            for (found, expected) in found.iter_mut().zip(&expected) {
                if *expected == format!("{MISMATCH}Some") && found.starts_with(expected) {
                    found.clone_from(expected);
                }
            }
            if found != expected {
                let (source, input) = (definition.source(engine), input.escape_ascii());
                return Err(format!("{source}\non b\"{input}\" gives {found:#?}\nin place of {expected:#?}"));
            }
        }
        seen.extend(expected);
    }
    // Only a long input is lexed in batches. It is too long for the naive meaning, but some engine has no batches.
    let lines = |run: &Run| Vec::from_iter(run(&long).into_iter().filter(|line| !line.starts_with(DECIDED)));
    if definition.kind == Kind::Lexer
        && let [first, others @ ..] = &Vec::from_iter(runs.iter().map(lines))[..]
        && let Some((engine, other)) = definition.engines().skip(1).zip(others).find(|other| other.1 != first)
    {
        let (source, input, lines) =
            (definition.source(engine), long.escape_ascii(), other.iter().zip(first).find(|pair| pair.0 != pair.1));
        return Err(format!("{source}\non b\"{input}\" differs from the default engine: {lines:#?}"));
    }
    Ok(())
}

/// `compiled` has the definitions that `seed` gives, in order, each for all its engines.
pub fn check_definitions(kind: Kind, seed: u64, compiled: &[&[Run]]) {
    let mut seen = Vec::new();
    let failure = |(index, runs): (usize, &&[Run])| {
        check(&Definition::new(kind, seed, index), [seed, index as u64], runs, &mut seen).err()
    };
    let failures: Vec<String> = compiled.iter().enumerate().filter_map(failure).collect();
    let (passed, builds) = (compiled.len() - failures.len(), compiled.iter().map(|runs| runs.len()).sum::<usize>());
    println!("{kind:?}: {passed} passed, {} failed, in {builds} builds with {} results", failures.len(), seen.len());
    if let Some(shortest) = failures.iter().min_by_key(|failure| failure.len()) {
        panic!("the shortest failure with TDFA_SEED={seed}:\n{shortest}");
    }
    for outcome in outcomes(kind) {
        assert!(seen.iter().any(|line| line.contains(outcome)), "no input gave `{outcome}`");
    }
}
