//! Writes a macro call for each conformance pattern and engine, for random and real patterns and sets, and
//! for random lexers, `Parse` types and streams.

#[path = "src/model/mod.rs"]
mod model;
#[path = "build/shortcuts.rs"]
mod shortcuts;
#[path = "build/stack.rs"]
mod stack;
#[path = "build/tuples.rs"]
mod tuples;
#[path = "../support"]
mod support {
    pub mod cases;
    pub mod everyday;
    #[allow(dead_code)]
    pub mod guarded;
    pub mod languages;
    pub mod large;
    pub mod members;
    pub mod mixed;
    pub mod records;
    pub mod search;
    #[allow(dead_code)]
    pub mod tree;
}

use model::{Definition, Kind};
use std::{collections::BTreeSet, env, fs, io, path::PathBuf};
use support::{cases, guarded::Guarded, large, members, search, tree};
use tdfa_compiler::request::{Choice, Engine, Options, Policy, Request, Shortcut, Usage};

/// Each has a program of its name under `src/bin`.
const VARIANTS: [(&str, &str); 4] =
    [("table", ""), ("size", "optimize = size"), ("nfa", "engine = nfa"), ("code", "engine = code")];
const RANDOM_PATTERNS: usize = 400;
const LARGE_PATTERNS: usize = 150;
/// With the default, some of those patterns get tables and a prefilter. The others make the
/// backtracker run behind a lazy DFA and alone, and hand over at once, often, and for want of frames.
const LARGE_VARIANTS: [&str; 6] = [
    "",
    "engine = backtrack",
    "engine = backtrack, __without(lazy_dfa)",
    "engine = backtrack, __without(lazy_dfa), __fuel = 0",
    "engine = backtrack, __without(lazy_dfa), __fuel = 1",
    "engine = backtrack, __without(lazy_dfa), __frames = 2",
];
const GUARDED_PATTERNS: u64 = 160;
/// Each has the default options too. The last three are for `leftmost` alone.
const GUARDED_VARIANTS: [&str; 8] = [
    "engine = code",
    "engine = nfa",
    "optimize = size",
    "engine = code, optimize = size",
    "history = true",
    "engine = backtrack",
    "engine = backtrack, __fuel = 0",
    "engine = backtrack, __fuel = 1",
];
const SEARCH_PATTERNS: usize = 220;
/// The sizes of the random sets. A small one has Teddy, and a large one only shift-or.
const SET_SIZES: [u64; 6] = [3, 5, 5, 8, 12, 40];
const SETS: u64 = 48;
/// Each set has the default options too.
const SET_VARIANTS: [&str; 5] =
    ["optimize = size", "engine = backtrack", "engine = nfa", "__without(filters)", "engine = backtrack, __fuel = 0"];
const IDEOGRAPH_LISTS: u64 = 3;
/// Each has a program of its name too, and this many definitions.
const KINDS: [(&str, Kind, usize); 3] =
    [("lexers", Kind::Lexer, 160), ("values", Kind::Parse, 100), ("streams", Kind::Stream, 60)];

fn seed() -> u64 {
    env::var("TDFA_SEED").map_or(1, |seed| seed.parse().expect("TDFA_SEED is a number"))
}

/// `count`, or a fifth of it in a build that is only there to be linted.
fn wanted(count: u64) -> u64 {
    if env::var_os("TDFA_SAMPLE").is_some() { count / 5 } else { count }
}

fn literal(pattern: &str, text: bool) -> String {
    if text { format!("{pattern:?}") } else { format!("b\"{}\"", pattern.as_bytes().escape_ascii()) }
}

/// An entry for `check_large` or `check_search`.
fn large_call(pattern: &str, text: bool, options: &str) -> String {
    let literal = literal(pattern, text);
    format!(
        "({pattern:?}, {text}, || subject(tdfa::tdfa!({literal}, allow(never_matches, unused_group), {options}))),\n"
    )
}

/// Random patterns of the shapes that make a DFA large, and the valid ones of other projects.
fn large_patterns() -> String {
    let mut calls = String::new();
    for index in 0..wanted(LARGE_PATTERNS as u64) {
        let (pattern, text) = large::pattern(&mut tree::Choices::new(&model::choices([seed(), index, 0])));
        calls.extend(LARGE_VARIANTS.map(|options| large_call(&pattern, text, options)));
    }
    let real = cases::real_patterns().unwrap_or_default();
    calls.extend(
        real.iter().filter(|pattern| regex_syntax::parse(pattern).is_ok()).map(|pattern| large_call(pattern, true, "")),
    );
    format!("&[{calls}]")
}

/// Random words of two ideographs, so many that the trie has two labels for most of them.
fn ideograph_list(index: u64) -> String {
    let ideograph = |&pair| char::from_u32('一' as u32 + u32::from(u16::from_le_bytes(pair)) % 3000).unwrap();
    let bytes = model::choices([seed(), index, 3]);
    let words: Vec<String> = bytes.as_chunks().0.chunks(2).map(|word| word.iter().map(ideograph).collect()).collect();
    let (pattern, options) = (words.join("|"), Options { engine: Some(Engine::Trie), ..Options::default() });
    let program = tdfa_compiler::compile(&Request::new(Usage::Regex, &pattern, true, options));
    assert!(program.is_ok_and(|program| program.alphabet.count() > 128), "the list has few classes");
    pattern
}

/// Random patterns of the shapes that have filters: with those and without, and on some other engine.
fn search_patterns() -> String {
    let mut calls = String::new();
    for index in 0..wanted(SEARCH_PATTERNS as u64) {
        let (pattern, text, list) = search::pattern(&mut tree::Choices::new(&model::choices([seed(), index, 1])));
        let request = Request::new(Usage::Regex, &pattern, text, Options::default());
        let small = tdfa_compiler::compile(&request).is_ok_and(|program| program.has_only_dfas());
        let others = ["engine = backtrack", "engine = nfa", "engine = code", "optimize = size"];
        let other = if list { "engine = trie" } else { others[index as usize % if small { 4 } else { 1 }] };
        calls.extend(["", "__without(filters)", other].map(|options| large_call(&pattern, text, options)));
    }
    for pattern in (0..IDEOGRAPH_LISTS).map(ideograph_list) {
        let variants = ["engine = trie", "engine = trie, __without(filters)"];
        calls.extend(variants.map(|options| large_call(&pattern, true, options)));
    }
    format!("&[{calls}]")
}

/// The lists among such patterns, under the policies that the regex crate lacks.
fn list_patterns() -> String {
    let mut calls = String::new();
    for index in 0..wanted(3 * SEARCH_PATTERNS as u64) {
        let (pattern, text, list) = search::pattern(&mut tree::Choices::new(&model::choices([seed(), index, 2])));
        if !list && pattern.contains(['[', '\\', '.']) {
            continue;
        }
        let (name, policy) = [("longest", Policy::Longest), ("posix", Policy::Posix)][index as usize % 2];
        let request =
            Request::new(Usage::Regex, &pattern, text, Options { policy: Some(policy), ..Options::default() });
        let Ok(program) = tdfa_compiler::compile(&request) else { continue };
        let whole = program.shortcuts().any(|own| own == Shortcut::ExactLiterals);
        for (engine, _) in [("", whole), ("engine = trie", list)].iter().filter(|variant| variant.1) {
            calls += &format!("({name:?}, {}),", large_call(&pattern, text, &format!("policy = {name}, {engine}")));
        }
    }
    format!("&[{calls}]")
}

/// Random patterns with look-around, each with the choices that it is made of, and all of each kind as a set.
fn guarded_patterns() -> String {
    let (mut calls, mut members) = (String::new(), [Vec::new(), Vec::new()]);
    for index in 0..wanted(GUARDED_PATTERNS) {
        let (key, policy) = ([seed(), index, 5], Policy::ALL[index as usize % 5 % 3]);
        let guarded = Guarded::new(&mut tree::Choices::new(&model::choices(key)), policy.1);
        let (pattern, leftmost) = (guarded.pattern(), policy.1 == Policy::Leftmost);
        let compile = |policy, engine| {
            let options = Options { policy: Some(policy), engine, ..Options::default() };
            tdfa_compiler::compile(&Request::new(Usage::Regex, &pattern, guarded.text, options)).ok()
        };
        let small =
            compile(Policy::Leftmost, None).is_some_and(|program| program.has_only_dfas() && program.steps < 200_000);
        let other = match compile(policy.1, Some(Engine::Trie)) {
            Some(_) => "engine = trie",
            None if small => GUARDED_VARIANTS[index as usize / 5 % if leftmost { 8 } else { 5 }],
            None if leftmost => GUARDED_VARIANTS[5 + index as usize % 3],
            None => continue,
        };
        let (literal, name) = (literal(&pattern, guarded.text), policy.0);
        let call = |name, options| {
            format!(
                "|| subject(tdfa::{name}!({literal}, policy = {}, allow(never_matches, unused_group), {options}))",
                policy.0
            )
        };
        let entry = format!("({key:?}, {name:?})");
        calls += &format!("({entry}, [{}, {}]),\n", call("regex", ""), call("tdfa", other));
        members[guarded.text as usize].extend((leftmost && index % 2 == 0).then_some((entry, literal)));
    }
    let set = |members: Vec<(String, String)>| {
        let (entries, literals): (Vec<_>, Vec<_>) = members.into_iter().unzip();
        format!("(&[{}], tdfa::set!([{}], allow(never_matches, unused_group)))", entries.join(","), literals.join(","))
    };
    format!("(&[{calls}], {})", members.map(set).join(","))
}

/// A closure that checks the set with each of the `variants` on `inputs` inputs.
fn set_check(patterns: &[String], text: bool, variants: &[&str], inputs: usize) -> String {
    let list: String = patterns.iter().map(|pattern| literal(pattern, text) + ",").collect();
    let call = |options| format!("tdfa::set!([{list}], allow(never_matches, unused_group), {options}),");
    format!("|| check_sets(&[{}], {text}, {inputs}),\n", variants.iter().map(call).collect::<String>())
}

/// Random sets, one of 2,000 patterns, and those of other projects.
fn sets() -> String {
    let member = |set: u64, index: u64, text| {
        members::pattern(
            &mut tree::Choices::new(&model::choices([seed(), set << 16 | index, 4])),
            text,
            set as usize / 3,
        )
    };
    let mut checks = String::new();
    for set in 0..wanted(SETS) {
        let (size, text) = (SET_SIZES[set as usize % SET_SIZES.len()], set % 4 > 0);
        let patterns: Vec<String> = (0..size).map(|index| member(set, index, text)).collect();
        let other = SET_VARIANTS[set as usize % SET_VARIANTS.len()];
        checks += &set_check(&patterns, text, &["", other][..if size < 12 { 2 } else { 1 }], 40);
    }
    // Most are words, which are the quickest to build.
    let many = (0..wanted(2000)).map(|index| match (index * 7919 % 10_000, index % 20) {
        (number, 0) => format!("^/v{number}/([0-9]+)(?:/([a-z]+))?$"),
        (number, 1) => format!(r"(?i)\bv{number}\b"),
        (number, _) => format!("/v{number}"),
    });
    checks += &set_check(&many.collect::<Vec<_>>(), false, &[""], 60);
    // More sets of bytes than there are bits for.
    let pairs = (b'!'..=b'Z').map(|byte| format!(r"\x{byte:02X}\w*[\x{:02X}~]", byte + 1));
    checks += &set_check(&pairs.collect::<Vec<_>>(), false, &[""], 100);
    for (name, inputs) in [("agents", 120), ("secrets", 40)] {
        checks.extend(cases::real_set(name).map(|patterns| set_check(&patterns, true, &[""], inputs)));
    }
    format!("&[{checks}]")
}

fn definitions(kind: Kind, count: usize) -> String {
    let seed = seed();
    let sources = |index| {
        let definition = Definition::new(kind, seed, index);
        format!("&[{}],\n", definition.engines().map(|engine| definition.source(engine) + ",\n").collect::<String>())
    };
    format!("({seed}, &[{}])", (0..count).map(sources).collect::<String>())
}

/// The code engine exists only as an expansion, so its property test is generated too.
fn random() -> String {
    let mut seed = 1u64;
    let mut call = |index: usize| {
        let bytes = [(); 200].map(|()| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 56) as u8
        });
        let (policy, mut choices) = (["leftmost", "longest", "posix"][index % 3], tree::Choices::new(&bytes));
        choices.lazy = policy != "posix";
        let (before, after) = [("", ""), ("^", "$"), ("", "☃"), ("^[ab]{7}", "([^ ]*)"), ("(.*) ", "")][index % 5];
        let pattern = format!("{before}{}{after}", choices.pattern(3));
        let plain = ["\\b", "\\B", "m:$", "mR:"].iter().all(|assertion| !pattern.contains(assertion));
        let options = if plain && index.is_multiple_of(4) {
            "lookahead = false"
        } else if index.is_multiple_of(7) {
            "optimize = size"
        } else {
            ""
        };
        let policy_value = Policy::ALL.iter().find(|entry| entry.0 == policy).map(|entry| entry.1);
        let request =
            Request::new(Usage::Regex, &pattern, true, Options { policy: policy_value, ..Options::default() });
        // A few random patterns are too large for a DFA.
        if !tdfa_compiler::compile(&request).is_ok_and(|program| program.steps < 1_000_000) {
            return String::new();
        }
        format!(
            "({pattern:?}, {policy:?}, || subject(tdfa::tdfa!({pattern:?}, policy = {policy}, engine = code, allow(never_matches, unused_group), {options}))),\n"
        )
    };
    format!("&[{}]", (0..wanted(RANDOM_PATTERNS as u64) as usize).map(&mut call).collect::<String>())
}

fn main() -> io::Result<()> {
    for name in ["TDFA_SHARED", "TDFA_REQUIRE_SHARED", "TDFA_SAMPLE", "TDFA_SEED"] {
        println!("cargo::rerun-if-env-changed={name}");
    }
    let (out, cases) =
        (PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")), cases::load().unwrap_or_default());
    let patterns: BTreeSet<(String, bool)> =
        cases.iter().map(|case| (case.arguments(), case.history.is_some())).collect();
    for (name, options) in VARIANTS {
        let call = |(arguments, history): &(String, bool)| {
            format!(
                "({arguments:?}, {history}, || subject(tdfa::tdfa!({arguments}, history = {history}, {options}))),\n"
            )
        };
        fs::write(out.join(format!("{name}.rs")), format!("&[{}]", patterns.iter().map(call).collect::<String>()))?;
    }
    for (name, kind, count) in KINDS {
        fs::write(out.join(format!("{name}.rs")), definitions(kind, wanted(count as u64) as usize))?;
    }
    fs::write(out.join("records.rs"), shortcuts::records())?;
    fs::write(out.join("packed.rs"), shortcuts::packed())?;
    fs::write(out.join("chained.rs"), shortcuts::chained())?;
    fs::write(out.join("lazy.rs"), shortcuts::lazy())?;
    fs::write(out.join("covered.rs"), shortcuts::covered())?;
    fs::write(out.join("stack.rs"), stack::searchers())?;
    fs::write(out.join("languages.rs"), shortcuts::languages())?;
    fs::write(out.join("filtered.rs"), shortcuts::streams())?;
    fs::write(out.join("large.rs"), large_patterns())?;
    fs::write(out.join("search.rs"), search_patterns())?;
    fs::write(out.join("around.rs"), guarded_patterns())?;
    fs::write(out.join("sets.rs"), sets())?;
    fs::write(out.join("tuples.rs"), tuples::calls())?;
    fs::write(out.join("lists.rs"), list_patterns())?;
    fs::write(out.join("random.rs"), random())
}
