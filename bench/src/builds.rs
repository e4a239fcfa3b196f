//! What patterns cost a user's build, measured on scratch crates with cargo's default profiles.

use crate::{generate::Random, report::table, wild, workloads::WORKLOADS};
use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};
use tdfa::__private::stack_bytes;
use tdfa_compiler::{
    program::Program,
    request::{Choice, Engine, Options, Request, Usage},
};

const EVERYDAY: [&str; 10] = [
    r"^(\d{4})-(\d{2})-(\d{2})$",
    r"^([\w.+-]+)@([\w-]+)\.([\w.]+)$",
    r"\b(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})\b",
    r"^\s*(\w+)\s*=\s*(.*?)\s*$",
    r"(?i)\b(error|warning|fatal):\s+(.+)",
    r"^v?(\d+)\.(\d+)\.(\d+)(?:-([0-9A-Za-z.]+))?$",
    r"https?://([^/\s]+)(/\S*)?",
    r"#([0-9a-fA-F]{6}|[0-9a-fA-F]{3})\b",
    r#""((?:[^"\\]|\\.)*)""#,
    r"[0-9a-f]{8}-(?:[0-9a-f]{4}-){3}[0-9a-f]{12}",
];

/// The most memory, in MB, that any one process takes while `command` runs and succeeds.
fn peak_memory(command: &mut Command) -> Result<i64, String> {
    let child = command.stderr(Stdio::null()).spawn().map_err(|error| error.to_string())?.id();
    // SAFETY: `rusage` is plain integers.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    // SAFETY: the child is ours and nothing else waits for it; both pointers are to locals.
    let waited = unsafe { libc::wait4(child as libc::pid_t, &mut status, 0, &mut usage) };
    if waited > 0 && status == 0 { Ok(usage.ru_maxrss / 1000) } else { Err(format!("{command:?} failed")) }
}

struct Scratch(PathBuf);

impl Scratch {
    fn new(name: &str, dependency: &str) -> Result<Self, String> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/scratch").join(name);
        let manifest =
            format!("[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependency}\n");
        fs::create_dir_all(folder.join("src"))
            .and_then(|()| fs::write(folder.join("Cargo.toml"), manifest))
            .map_err(|error| error.to_string())?;
        Ok(Self(folder))
    }

    /// Runs cargo on a program with this `body`. Gives the seconds, and its messages if it fails.
    fn cargo(&self, arguments: &[&str], body: &str) -> Result<(f64, Result<String, String>), String> {
        let source =
            format!("fn main() {{ let input = std::env::args().nth(1).unwrap_or_default(); let _ = &input; {body} }}");
        fs::write(self.0.join("src/main.rs"), source).map_err(|error| error.to_string())?;
        let start = Instant::now();
        let output = Command::new("cargo").args(arguments).current_dir(&self.0).env_remove("CARGO_TARGET_DIR").output();
        let output = output.map_err(|error| format!("cannot run cargo: {error}"))?;
        let messages = String::from_utf8_lossy(&output.stderr).into_owned();
        Ok((start.elapsed().as_secs_f64(), if output.status.success() { Ok(messages) } else { Err(messages) }))
    }

    /// The least of three times.
    fn time(&self, arguments: &[&str], body: &str) -> Result<f64, String> {
        let once = |round: usize| {
            // A change that is no comment keeps an incremental build from reusing `main`.
            let (seconds, result) = self.cargo(arguments, &format!("std::hint::black_box({round}); {body}"))?;
            result.map(|_| seconds)
        };
        (0..3).try_fold(f64::INFINITY, |least, round| once(round).map(|seconds| least.min(seconds)))
    }

    fn clean_build(&self, body: &str) -> Result<f64, String> {
        self.cargo(&["clean"], body)?.1?;
        self.cargo(&["fetch"], body)?.1?;
        let (seconds, result) = self.cargo(&["build"], body)?;
        result.map(|_| seconds)
    }

    fn release_size(&self, body: &str) -> Result<u64, String> {
        self.cargo(&["build", "--release", "--config", "profile.release.strip=true"], body)?.1?;
        fs::metadata(self.0.join("target/release/scratch")).map(|file| file.len()).map_err(|error| error.to_string())
    }
}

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

fn program(pattern: &str) -> Result<Program, String> {
    let request = Request::new(Usage::Regex, pattern, true, Options::default());
    tdfa_compiler::compile(&request).map_err(|error| request.render(&error))
}

/// What the patterns of other projects cost, set by set.
fn sets(ours: &Scratch) -> Result<String, String> {
    let empty = ours.time(&["check"], "")?;
    let Some(folder) = wild::FOLDER else { return Ok(String::new()) };
    let list = fs::read_to_string(Path::new(folder).join("patterns.jsonl")).map_err(|error| error.to_string())?;
    let entries: Vec<serde_json::Value> =
        list.lines().map(serde_json::from_str).collect::<Result<_, _>>().map_err(|error| error.to_string())?;
    let named = |name: &str| {
        let patterns = entries.iter().filter(|entry| entry["set"] == name);
        patterns.filter_map(|entry| entry["pattern"].as_str()).collect::<Vec<&str>>()
    };
    let set = |name: &str| {
        let patterns: Vec<&str> =
            named(name).into_iter().filter(|pattern| regex::Regex::new(pattern).is_ok()).collect();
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
            most(|program| stack_bytes(program.stack_words().0, program.stack_words().1)),
        ])
    };
    let rows = ["agents", "secrets", "grok"].map(set).into_iter().collect::<Result<Vec<_>, String>>()?;
    Ok(table(&["Set", "table", "backtrack", "nfa", "Mean", "Slowest", "Most tables", "Most stack"], rows)
        + &whole_sets(ours, named("agents"), named("secrets"))?)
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

pub fn run() -> Result<String, String> {
    let ours =
        Scratch::new("tdfa", &format!("tdfa = {{ path = {:?} }}", Path::new(env!("CARGO_MANIFEST_DIR")).join("..")))?;
    let theirs = Scratch::new("regex", "regex = \"1\"")?;
    let with_regex =
        format!("println!(\"{{:?}}\", regex::Regex::new({:?}).unwrap().captures(&input).is_some());", EVERYDAY[0]);
    let (clean, peer) = (ours.clean_build(&uses(EVERYDAY[0], ""))?, theirs.clean_build(&with_regex)?);
    let mut rows = vec![row("Clean debug build, one pattern", format!("{clean:.1} s"), &format!("regex: {peer:.1} s"))];

    // Five copies make the difference from an empty program stand clear of the noise.
    let empty = ours.time(&["check"], "")?;
    let expansion = |pattern| Ok::<f64, String>((ours.time(&["check"], &uses(pattern, "").repeat(5))? - empty) * 200.0);
    let times = EVERYDAY.map(expansion).into_iter().collect::<Result<Vec<f64>, _>>()?;
    let (mean, most) =
        (times.iter().sum::<f64>() / times.len() as f64, times.iter().fold(0.0, |most: f64, &time| most.max(time)));
    rows.push(row("Expand and check an everyday pattern", format!("{mean:.0} ms, at most {most:.0}"), "50 ms"));
    if let Some(largest) = WORKLOADS.iter().max_by_key(|workload| workload.pattern.len()) {
        rows.push(row(
            &format!("Expand and check `{}`", largest.name),
            format!("{:.0} ms", expansion(largest.pattern)?),
            "1 s",
        ));
    }
    let hundred: String = (0..100).map(|index| uses(&format!("{}(?:{index})?", EVERYDAY[index % 10]), "")).collect();
    rows.push(row("Rebuild 100 everyday patterns", format!("{:.1} s", ours.time(&["build"], &hundred)?), "5 s"));

    for (name, pattern, input) in hard_patterns() {
        let body = format!(
            "assert_eq!(tdfa::tdfa!({pattern:?}).captures({input:?}).unwrap().get_match().len(), {});",
            input.len()
        );
        let seconds = ours.cargo(&["run"], &body).and_then(|(seconds, result)| result.map(|_| seconds))?;
        let engine = program(&pattern)?.engine.name();
        ours.cargo(&["clean", "-p", "scratch"], &body)?.1?;
        let memory =
            peak_memory(Command::new("cargo").arg("build").current_dir(&ours.0).env_remove("CARGO_TARGET_DIR"))?;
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

    for pattern in [r"^(\w+)@(\w+)\.(\w+)$", r"^(\w{3,32})$"] {
        let extra = ours
            .release_size(&uses(pattern, ""))?
            .saturating_sub(ours.release_size(&uses(&format!("(?-u){pattern}"), ""))?);
        rows.push(row(
            &format!("Size of `{pattern}` over `(?-u)`"),
            format!("{:.1} KiB", extra as f64 / 1024.0),
            "16 KiB",
        ));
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
