//! What patterns cost a user's build, measured on scratch crates with cargo's default profiles.

use crate::{
    corpus::{self, Wild, program},
    generate::Random,
    measure::median,
    report::table,
    scratch::{self, Cost, Scratch, calls},
    workloads::WORKLOADS,
};
use std::time::Instant;
use tdfa_compiler::{
    program::Program,
    request::{Choice, Engine},
};

/// What the manual suggests for a crate with many patterns.
const OPTIMIZED_MACROS: &str = "[profile.dev.build-override]\nopt-level = 2";
/// Cargo builds a dependency incrementally only if it is given by a path.
const AS_FROM_GIT: &str = "[profile.dev.package.\"*\"]\nincremental = false";
const CLEAN_ROUNDS: usize = 5;

fn uses(pattern: &str, options: &str) -> String {
    format!(
        "println!(\"{{:?}}\", tdfa::tdfa!({pattern:?}{options}).captures(&input).map(|caps| caps.get_match().range()));"
    )
}

fn row(what: &str, measured: String, target: &str) -> Vec<String> {
    vec![what.replace('|', "\\|"), measured, target.to_owned()]
}

/// Patterns that make other tools hang, each with an input that it matches whole.
fn hard_patterns() -> Vec<(String, String, String)> {
    let mut random = Random(7);
    let words: Vec<String> = (0..2000).map(|_| random.word() + "x").collect();
    let phrases: Vec<String> = (0..40_000).map(|_| random.word() + &random.word() + "_").collect();
    let shown = |pattern: &str, input: String| (format!("`{pattern}`"), pattern.to_owned(), input);
    vec![
        shown("[01]*1[01]{20}", "10".repeat(20) + "1"),
        shown("(a)*a{300}", "a".repeat(400)),
        shown("[^;]*key[^;]{0,300}", "a key and a key".to_owned()),
        shown(r"\p{L}{1,64}", "Шерлок".to_owned()),
        shown("((a|)+)+", "aaa".to_owned()),
        ("20 optional characters".to_owned(), ('a'..='t').map(|c| format!("{c}?")).collect(), "act".to_owned()),
        (r"10 copies of `[ \t]*([0-9]+)`".to_owned(), r"[ \t]*([0-9]+)".repeat(10), "1 2 3 4 5 6 7 8 9 10".to_owned()),
        ("2,000 words".to_owned(), words.join("|"), words[1234].clone()),
        ("40,000 words".to_owned(), phrases.join("|"), phrases[12_345].clone()),
    ]
}

/// What the patterns of other projects cost, set by set.
fn sets(ours: &Scratch) -> Result<String, String> {
    let empty = ours.time(&["check"], "")?;
    let Some(wild) = Wild::read("patterns.jsonl")? else { return Ok(String::new()) };
    let set = |name: &str| {
        let patterns = wild.valid(name);
        let (mut programs, mut by_time) = (Vec::new(), Vec::new());
        for &pattern in &patterns {
            let start = Instant::now();
            programs.push(program(pattern)?);
            by_time.push((start.elapsed(), pattern));
        }
        let expand = |patterns: &[&str]| {
            let calls = patterns
                .iter()
                .map(|pattern| format!("let _ = tdfa::tdfa!({pattern:?}, allow(never_matches, unused_group));"));
            ours.time(&["check"], &calls.collect::<String>()).map(|seconds| 1000.0 * (seconds - empty))
        };
        by_time.sort();
        let slowest = by_time
            .iter()
            .rev()
            .take(5)
            .try_fold(0.0, |most: f64, entry| expand(&[entry.1]).map(|time| most.max(time)))?;
        let on = |engine| programs.iter().filter(|program| program.engine == engine).count().to_string();
        let most = |bytes: fn(&Program) -> usize| {
            format!("{:.1} KiB", programs.iter().map(bytes).max().unwrap_or(0) as f64 / 1024.0)
        };
        Ok(vec![
            name.to_owned(),
            on(Engine::Table),
            on(Engine::Backtrack),
            on(Engine::Nfa),
            format!("{:.0} ms", expand(&patterns)? / patterns.len() as f64),
            format!("{slowest:.0} ms"),
            most(Program::table_bytes),
            most(Program::stack_bytes),
        ])
    };
    let mut rows = ["agents", "secrets", "grok"].map(set).into_iter().collect::<Result<Vec<_>, String>>()?;
    rows.push(["Target", "", "", "", "60 ms", "1 s", "128 KiB", "64 KiB"].map(str::to_owned).into());
    Ok(table(&["Set", "table", "backtrack", "nfa", "Mean", "Slowest", "Most tables", "Most stack"], rows)
        + &whole_sets(ours, wild.set("agents"), wild.set("secrets"))?)
}

/// What one `set!` costs a program that calls `matches` and `first`.
fn whole_sets(ours: &Scratch, agents: Vec<&str>, secrets: Vec<&str>) -> Result<String, String> {
    let mut random = Random(7);
    let words: Vec<String> = (0..2000).map(|_| random.word() + &random.word()).collect();
    let routes: Vec<String> = words.iter().map(|word| format!("^/{word}/([0-9]+)(?:/([a-z]+))?$")).collect();
    let [words, routes] = [&words, &routes].map(|patterns| patterns.iter().map(String::as_str).collect());
    let (empty, mut rows) = (ours.release_size("")?, Vec::new());
    for (name, patterns, target) in
        [("agents", agents, "40 s"), ("secrets", secrets, ""), ("Routes", routes, ""), ("Words", words, "")]
    {
        let body = format!(
            "static SET: tdfa::RegexSet = tdfa::set!({patterns:?}, allow(unused_group));
            println!(\"{{:?}} {{:?}}\", SET.matches(&input), SET.first(&input));"
        );
        let (debug, result) = ours.cargo(&["build"], &body)?;
        let start = Instant::now();
        let bytes = result.and_then(|_| ours.release_size(&body))?.saturating_sub(empty);
        let times = [debug, start.elapsed().as_secs_f64()].map(|seconds| format!("{seconds:.1} s"));
        let head = [name.to_owned(), patterns.len().to_string()];
        rows.push([&head[..], &times, &[format!("{:.1} MB", bytes as f64 / 1e6), target.to_owned()]].concat());
    }
    Ok(table(&["One `set!`", "Patterns", "Debug build", "Release build", "Added to the binary", "Target"], rows))
}

/// A clean debug build of a program with one pattern, against the same on the regex crate. They take turns.
fn clean_builds(ours: &Scratch, pattern: &str) -> Result<Vec<Vec<String>>, String> {
    let theirs = Scratch::new("regex", "regex = \"1\"")?;
    let with_regex =
        format!("println!(\"{{:?}}\", regex::Regex::new({pattern:?}).unwrap().captures(&input).is_some());");
    let (from_git, body) = (Scratch::with_tdfa("git", AS_FROM_GIT)?, uses(pattern, ""));
    let builds = [(ours, &body), (&from_git, &body), (&theirs, &with_regex)];
    let round = |_| builds.iter().map(|(scratch, body)| scratch.clean(&["build"], body)).collect();
    let rounds = (0..CLEAN_ROUNDS).map(round).collect::<Result<Vec<Vec<Cost>>, String>>()?;
    let compare = |what: &str, side: usize, seconds: fn(&Cost) -> f64, target: &str| {
        let [own, peer] = [side, 2]
            .map(|side| median(rounds.iter().map(|round| seconds(&round[side])).collect()).expect("there are rounds"));
        row(what, format!("{own:.1} s, {:.2} times the regex crate's {peer:.1}", own / peer), target)
    };
    Ok(vec![
        compare("Clean debug build with one pattern, CPU", 0, |cost| cost.cpu, ""),
        compare("The same, wall", 0, |cost| cost.wall, ""),
        compare("With tdfa built as from a git URL, CPU", 1, |cost| cost.cpu, "2 times"),
        compare("The same, wall", 1, |cost| cost.wall, ""),
    ])
}

/// The README's first command, with nothing built.
fn first_command() -> Result<Vec<String>, String> {
    let target = scratch::folder("readme");
    let cargo = |arguments: &[&str]| {
        let mut command = scratch::cargo_in(&scratch::root(), arguments);
        command.env("CARGO_TARGET_DIR", &target);
        Cost::of(command)
    };
    cargo(&["clean"]).and_then(|_| cargo(&["fetch"]))?;
    let cost = cargo(&["run", "--release", "--example", "access_log"])?;
    Ok(row("The README's first command", format!("{:.1} s", cost.wall), "25 s"))
}

/// What all the everyday patterns cost each edit of their crate.
fn edits(ours: &Scratch) -> Result<Vec<Vec<String>>, String> {
    let (patterns, optimized) = (corpus::everyday(), Scratch::with_tdfa("optimized", OPTIMIZED_MACROS)?);
    let (body, seconds) = (calls(&patterns), |seconds: f64| format!("{seconds:.1} s"));
    let (check, build) = (ours.time(&["check"], &body)?, ours.time(&["build"], &body)?);
    ours.cargo(&["clean", "-p", "scratch"], &body)?.1?;
    let (first, clean) = (Cost::of(ours.command(&["check"]))?, optimized.clean(&["build"], &uses(patterns[0], ""))?);
    Ok(vec![
        row(&format!("`cargo check` of {} everyday patterns, after an edit", patterns.len()), seconds(check), "2 s"),
        row("The same with nothing cached for their crate", seconds(first.wall), "2 s"),
        row("`cargo build` of them, after an edit", seconds(build), "10 s"),
        row("With `build-override`, `cargo check` after an edit", seconds(optimized.time(&["check"], &body)?), ""),
        row("With `build-override`, the clean build", seconds(clean.wall), ""),
    ])
}

pub fn run() -> Result<String, String> {
    let (ours, everyday) = (Scratch::with_tdfa("tdfa", "")?, corpus::everyday());
    let mut rows = clean_builds(&ours, everyday[0])?;
    rows.push(first_command()?);
    rows.extend(edits(&ours)?);

    // Five copies make the difference from an empty program stand clear of the noise.
    let empty = ours.time(&["check"], "")?;
    let expansion = |pattern| Ok::<f64, String>((ours.time(&["check"], &uses(pattern, "").repeat(5))? - empty) * 200.0);
    let steps = |pattern: &&str| program(pattern).map_or(0, |program| program.steps);
    if let Some(hardest) = everyday.iter().copied().max_by_key(steps) {
        rows.push(row("Expand and check the hardest of them", format!("{:.0} ms", expansion(hardest)?), "50 ms"));
    }
    if let Some(largest) = WORKLOADS.iter().max_by_key(|workload| workload.pattern.len()) {
        rows.push(row(
            &format!("Expand and check `{}`", largest.name),
            format!("{:.0} ms", expansion(largest.pattern)?),
            "1 s",
        ));
    }

    for (name, pattern, input) in hard_patterns() {
        let body = format!(
            "assert_eq!(tdfa::tdfa!({pattern:?}).captures({input:?}).unwrap().get_match().len(), {});",
            input.len()
        );
        let seconds = ours.cargo(&["run"], &body).and_then(|(seconds, result)| result.map(|_| seconds))?;
        let engine = program(&pattern)?.engine.name();
        ours.cargo(&["clean", "-p", "scratch"], &body)?.1?;
        let memory = Cost::of(ours.command(&["build"]))?.memory;
        rows.push(row(
            &format!("Build and run {name}"),
            format!("{seconds:.1} s, {memory} MB, {engine}"),
            "5 s, 500 MB",
        ));
    }
    for (name, pattern) in [
        ("`((a{999}){999}){999}`", "((a{999}){999}){999}".to_owned()),
        ("10,000 nested groups", "(".repeat(10_000) + &")".repeat(10_000)),
    ] {
        let (seconds, result) = ours.cargo(&["build"], &uses(&pattern, ""))?;
        result
            .err()
            .filter(|messages| messages.contains("limit"))
            .ok_or_else(|| format!("{name} is not refused by a limit"))?;
        rows.push(row(&format!("Refuse {name}"), format!("{seconds:.1} s"), "1 s"));
    }

    let release =
        |body: &str| ours.cargo(&["build", "--release"], body).and_then(|(seconds, result)| result.map(|_| seconds));
    release("")?;
    let (empty, mut slowest) = (release("let _ = 0;")?, (0.0, ""));
    for workload in WORKLOADS {
        let seconds = release(&uses(workload.pattern, ", engine = code"))? - empty;
        slowest = if seconds > slowest.0 { (seconds, workload.name) } else { slowest };
    }
    rows.push(row(
        "Most that `engine = code` adds to a release build",
        format!("{:.1} s ({})", slowest.0, slowest.1),
        "3 s",
    ));
    Ok(table(&["Build cost", "Measured", "Target"], rows) + &sets(&ours)?)
}
