//! Holds look-around to PCRE2's answers: for real patterns, and for a million random cases.

use crate::{
    generate::Random,
    support::{
        guarded::Guarded,
        samples::Samples,
        tree::{Choices, LOOKS, Tree},
    },
};
use pcre2::bytes::{Regex, RegexBuilder};
use std::ops::Range;
use tdfa_compiler::request::{Engine, Options, Policy, Request, Usage};
use tdfa_interpreter::Interpreter;

type Groups = Vec<Option<Range<usize>>>;

const CASES: usize = 1_000_000;
const INPUTS: usize = 25;
const RECORDS: usize = 300;

/// PCRE2's spelling of each of the tests' `LOOKS`.
const SPELLINGS: [&str; LOOKS.len()] = [
    r"\A",
    r"\z",
    r"(?<![^\n])",
    r"(?![^\n])",
    r"(?<![^\r\n])(?!(?<=\r)\n)",
    r"(?![^\r\n])(?!(?<=\r)\n)",
    r"(?:(?<=[0-9A-Z_a-z])(?![0-9A-Z_a-z])|(?<![0-9A-Z_a-z])(?=[0-9A-Z_a-z]))",
    r"(?<=[0-9A-Z_a-z])(?![0-9A-Z_a-z])",
    r"\b",
    r"\B",
    r"\b(?=\w)",
    r"\b(?<=\w)",
    r"(?<!\w)",
    r"(?!\w)",
];

/// The first match from `at`. It fails if PCRE2 gives up.
fn first(regex: &Regex, input: &str, at: usize) -> Result<Option<Groups>, pcre2::Error> {
    let mut locations = regex.capture_locations();
    let found = regex.captures_read_at(&mut locations, input.as_bytes(), at)?;
    Ok(found.map(|_| (0..locations.len()).map(|group| locations.get(group).map(|(start, end)| start..end)).collect()))
}

/// Matches of `pattern` and near misses, on which `regex` has been found to agree. None if PCRE2 refuses it.
pub fn real(pattern: &str, regex: &tdfa::AnyRegex) -> Result<Option<Vec<String>>, String> {
    let Ok(peer) = RegexBuilder::new().ucp(true).jit(true).build(pattern) else { return Ok(None) };
    // Where there is an assertion, a sample has the text of its body or has not.
    let plain = ["(?=", "(?!", "(?<=", "(?<!"]
        .iter()
        .fold(pattern.to_owned(), |plain, opening| plain.replace(opening, "(?:|||||||"));
    let mut samples = Samples::new(&plain, true, 1)
        .or_else(|| Samples::new(&plain.replace("{(", r"\{("), true, 1))
        .ok_or_else(|| format!("no samples can be made of {pattern}"))?;
    let (mut records, mut matched) = (Vec::new(), false);
    'records: while records.len() < RECORDS {
        // The two do not quite agree on which rare characters `\w` and `\s` have.
        let common = |c: char| match c {
            _ if c != '\n' && (c.is_ascii() || "äé☃𝛃".contains(c)) => c,
            _ if c.is_whitespace() => ' ',
            _ if c.is_numeric() => '7',
            _ => 'é',
        };
        let record: String = String::from_utf8_lossy(&samples.input()).chars().map(common).collect();
        for at in [0, record.ceil_char_boundary(1), record.ceil_char_boundary(record.len() / 3)] {
            let found: Option<Groups> =
                regex.captures_at(&record, at).map(|caps| caps.iter().map(|group| Some(group?.range())).collect());
            matched |= found.is_some();
            // On a few it backtracks until it gives up.
            let Ok(expected) = first(&peer, &record, at) else { continue 'records };
            if found != expected {
                return Err(format!("{pattern} on {record:?} from {at} gives {found:?}, and PCRE2 {expected:?}"));
            }
        }
        records.push(record);
    }
    matched.then_some(Some(records)).ok_or_else(|| format!("no sample matches {pattern}"))
}

fn respell(tree: &mut Tree) {
    match tree {
        Tree::Class(_) => {}
        Tree::Look((text, _)) => {
            *text = LOOKS.iter().zip(SPELLINGS).find(|look| look.0.0 == *text).map_or(text, |look| look.1)
        }
        Tree::Concat(parts) | Tree::Alternation(parts) => parts.iter_mut().for_each(respell),
        Tree::Around { body, .. } | Tree::Repeat { body, .. } | Tree::Group(_, body) => respell(body),
    }
}

/// On an empty iteration, engines differ.
fn has_empty_loop(tree: &Tree) -> bool {
    matches!(tree, Tree::Repeat { body, max: None, .. } if body.shortest() == 0)
        || tree.children().iter().any(has_empty_loop)
}

/// A case is a pattern and an input. Each is searched from every offset, on three engines.
pub fn random() -> Result<String, String> {
    let (mut random, mut cases, mut matching, mut refused) = (Random(1), 0, 0, 0);
    while cases < CASES {
        let bytes: Vec<u8> = (0..2000).map(|_| random.below(256) as u8).collect();
        let mut choices = Choices::new(&bytes);
        let guarded = Guarded::new(&mut choices, Policy::Leftmost);
        if has_empty_loop(&guarded.tree) {
            continue;
        }
        let (pattern, mut theirs) = (guarded.pattern(), guarded.tree.clone());
        respell(&mut theirs);
        // It sees no further before an offset than its longest look-behind, however they nest, so it gets a long one.
        let Ok(peer) = RegexBuilder::new().ucp(true).build(&format!("(*LF){theirs}(?:|(?<=.{{99}}))")) else {
            refused += 1;
            continue;
        };
        let compile = |engine| {
            let request = Request::new(Usage::Regex, &pattern, guarded.text, Options { engine, ..Options::default() });
            tdfa_compiler::compile(&request).map_err(|error| request.render(&error))
        };
        let programs = [Some(compile(None)?), Some(compile(Some(Engine::Backtrack))?), compile(Some(Engine::Nfa)).ok()];
        for round in 0..INPUTS {
            let input = guarded.input(&mut choices, round == 0);
            let starts = (0..=input.len().min(40)).filter(|&at| input.is_char_boundary(at));
            let Ok(expected) =
                starts.map(|at| Ok((at, first(&peer, &input, at)?))).collect::<Result<Vec<_>, pcre2::Error>>()
            else {
                continue;
            };
            for (program, (at, expected)) in
                programs.iter().flatten().flat_map(|program| expected.iter().map(move |one| (program, one)))
            {
                let found = Interpreter(program)
                    .run(&program.searches.captures, input.as_bytes(), *at, 0)
                    .map(|found| found.groups);
                if found != *expected {
                    return Err(format!(
                        "{pattern} on {input:?} from {at} gives {found:?} on {:?}, and PCRE2 {expected:?} for {theirs}",
                        program.engine
                    ));
                }
            }
            (cases, matching) = (cases + 1, matching + expected[0].1.is_some() as usize);
        }
    }
    Ok(format!(
        "{cases} cases agree with PCRE2, and {matching} of them have a match. It refused {refused} other patterns.\n"
    ))
}
