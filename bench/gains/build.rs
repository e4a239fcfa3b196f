//! Writes each workload once as it is, and once without each shortcut that its plan has.

use serde_json::Value;
use std::{
    collections::BTreeSet,
    env, fs,
    path::{Path, PathBuf},
};
use tdfa_compiler::request::{Choice, Options, Request, Rule, Shortcut, Shortcuts, Usage, pattern_from_bytes};

/// The searches that are also run as streams.
const STREAMS: [&str; 3] = [r"serial=(\w+);", r"(\w+)@(\w+)\.(\w+)", "([0-9]{4})-([0-9]{2})-([0-9]{2})"];

/// A set that is small enough for Teddy.
const ALERTS: [&str; 3] = [r"panicked at (\S+)", r"\bOutOfMemory\w*", r"SIG(?:SEGV|KILL)"];

/// A file of JSON lines, or of one list. Empty if it is not there.
fn read(path: &Path) -> Vec<Value> {
    println!("cargo::rerun-if-changed={}", path.display());
    let text = fs::read_to_string(path).unwrap_or_default();
    let values = serde_json::Deserializer::from_str(&text).into_iter::<Value>().map(|value| value.expect("it is JSON"));
    values.flat_map(|value| value.as_array().cloned().unwrap_or_else(|| vec![value])).collect()
}

fn text<'j>(json: &'j Value, key: &str) -> &'j str {
    json[key].as_str().unwrap_or_else(|| panic!("a workload has no `{key}`: {json}"))
}

fn texts<'j>(json: &'j Value, key: &str) -> Vec<&'j str> {
    json[key].as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

#[derive(Clone, Copy)]
enum Kind<'k> {
    /// With the calls that are made, as a pattern of Rust.
    Regex(&'k str),
    Set,
    Stream,
}

struct Workloads {
    source: String,
    /// The shortcuts that are asked for, or none for all.
    only: Vec<String>,
}

impl Workloads {
    /// A pattern that tdfa refuses is left out.
    fn add(&mut self, name: &str, kind: Kind, patterns: &[&str], unicode: bool, input: &str) {
        let usage = if matches!(kind, Kind::Stream) { Usage::Stream } else { Usage::Regex };
        let mut request =
            Request { usage, text: unicode, sources: Vec::new(), rules: Vec::new(), options: Options::default() };
        let mut literals = String::new();
        for pattern in patterns {
            let source = request
                .add_source(&if unicode { pattern.to_string() } else { pattern_from_bytes(pattern.as_bytes()) }, None);
            request.rules.push(Rule::new(source));
            literals +=
                &if unicode { format!("{pattern:?},") } else { format!("b\"{}\",", pattern.as_bytes().escape_ascii()) };
        }
        // The shortcuts of the plan, and the bytes of its tables.
        let compile = |without| {
            let request = Request { options: Options::default().without(without), ..request.clone() };
            match kind {
                Kind::Set => tdfa_compiler::set::compile(&request).ok().map(|set| (set.shortcuts(), set.table_bytes())),
                _ => tdfa_compiler::compile(&request)
                    .ok()
                    .map(|program| (program.shortcuts().collect(), program.table_bytes())),
            }
        };
        let Some((mut shortcuts, bytes)) = compile(Shortcuts::NONE) else { return };
        shortcuts.retain(|shortcut| self.only.is_empty() || self.only.iter().any(|only| only == shortcut.name()));
        let haystacks = if unicode { "text" } else { "bytes" };
        let variant = |without: &str, bytes: usize| {
            let compiled = match kind {
                Kind::Regex(calls) => format!("compiled!({haystacks}, {calls}, {literals} __without({without}))"),
                Kind::Set => format!("set!({haystacks}, [{literals}], __without({without}))"),
                Kind::Stream => format!("stream!({literals} __without({without}))"),
            };
            format!("({without:?}, Some({bytes}), {compiled}),")
        };
        if !shortcuts.is_empty() {
            let lacking = |shortcut: Shortcut| Some(variant(shortcut.name(), compile(Shortcuts::of(&[shortcut]))?.1));
            let variants = variant("", bytes) + &shortcuts.into_iter().filter_map(lacking).collect::<String>();
            self.source += &format!("Workload {{ name: {name:?}, input: Input::{input}, variants: &[{variants}] }},\n");
        }
    }

    /// One pattern with one call on the file `name` or the generated input, in parts that `separator` ends.
    fn add_call(
        &mut self,
        name: &str,
        (pattern, unicode): (&str, bool),
        call: &str,
        file: &Path,
        separator: Option<&str>,
    ) {
        let (call, input) =
            (format!("Call::{call}"), format!("File({file:?}, {separator:?}, {unicode}, Call::{call})"));
        self.add(name, Kind::Regex(&call), &[pattern], unicode, &input);
    }
}

fn main() {
    println!("cargo::rerun-if-env-changed=TDFA_SHARED\ncargo::rerun-if-env-changed=TDFA_SHORTCUTS");
    let shared = env::var_os("TDFA_SHARED").map_or_else(|| PathBuf::from("../../../shared"), PathBuf::from);
    let shared = fs::canonicalize(&shared).unwrap_or(shared);
    let (wild, data) = (shared.join("wild"), shared.join("bench/data"));
    let only = env::var("TDFA_SHORTCUTS").unwrap_or_default().split_terminator(',').map(str::to_owned).collect();
    let mut workloads = Workloads { source: String::new(), only };

    for json in read(&wild.join("sweep/patterns.jsonl")) {
        let calls = Kind::Regex("Call::IsMatch | Call::Captures | Call::FindAll");
        workloads.add(text(&json, "name"), calls, &[text(&json, "pattern")], true, &format!("Common({data:?})"));
    }
    for json in read(&wild.join("sweep/records.jsonl")) {
        let input = format!("Records(&{:?})", texts(&json, "lines"));
        workloads.add(text(&json, "name"), Kind::Regex("Call::Captures"), &[text(&json, "pattern")], true, &input);
    }
    for json in [read(&shared.join("bench/workloads.json")), read(Path::new("../own.json"))].concat() {
        let (pattern, separator) = (text(&json, "pattern"), json["separator"].as_str());
        let has_groups = pattern.matches('(').count() > pattern.matches("(?").count();
        let call = if separator.is_some() {
            "Captures"
        } else if has_groups {
            "CaptureAll"
        } else {
            "FindAll"
        };
        workloads.add_call(text(&json, "name"), (pattern, true), call, &data.join(text(&json, "input")), separator);
    }
    for json in read(Path::new("../around.json")) {
        let (call, separator) = if json["lines"] == true { ("Captures", Some("\n")) } else { ("CaptureAll", None) };
        workloads.add_call(
            text(&json, "name"),
            (text(&json, "pattern"), true),
            call,
            Path::new(text(&json, "input")),
            separator,
        );
    }
    for json in read(&wild.join("workloads.jsonl")) {
        let (name, patterns, unicode) = (text(&json, "name"), texts(&json, "patterns"), json["unicode"] == true);
        let file = wild.join(text(&json, "input"));
        if json["group"] == "sets" {
            workloads.add(name, Kind::Set, &patterns, unicode, &format!("WholeAndLines({file:?}, {unicode})"));
            continue;
        }
        let (call, separator) = match text(&json, "model") {
            "count" | "count-spans" => ("FindAll", None),
            "count-captures" => ("CaptureAll", None),
            "grep" => ("IsMatch", Some("\n")),
            "grep-captures" => ("CaptureAll", Some("\n")),
            _ => ("Captures", Some("\n")),
        };
        workloads.add_call(name, (patterns[0], unicode), call, &file, separator);
    }
    for json in read(&wild.join("sweep/sets.jsonl")) {
        let lines = texts(&json, "lines");
        let input = if lines.is_empty() { format!("Common({data:?})") } else { format!("Records(&{lines:?})") };
        workloads.add(text(&json, "name"), Kind::Set, &texts(&json, "patterns"), true, &input);
    }
    let rules = read(&wild.join("patterns.jsonl"));
    let secrets: Vec<&str> =
        rules.iter().filter(|json| json["set"] == "secrets").map(|json| text(json, "pattern")).collect();
    workloads.add("secrets", Kind::Set, &secrets, true, &format!("Common({data:?})"));
    if data.is_dir() {
        workloads.add("three alerts", Kind::Set, &ALERTS, true, &format!("Common({data:?})"));
    }
    // Lists of words that the input has, as a search for names or terms does.
    let novel = fs::read_to_string(data.join("sherlock.txt")).unwrap_or_default();
    let words: BTreeSet<&str> = novel.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| word.len() > 4).collect();
    for count in [300, 3000].into_iter().filter(|&count| words.len() >= count) {
        let list: Vec<&str> = words.iter().copied().step_by(words.len() / count).take(count).collect();
        let pattern = format!(r"\b(?:{})\b", list.join("|"));
        workloads.add_call(&format!("{count} words"), (&pattern, true), "FindAll", &data.join("sherlock.txt"), None);
    }
    for pattern in STREAMS {
        workloads.add(pattern, Kind::Stream, &[pattern], true, r#"File("prose.txt", None, true, Call::Captures)"#);
    }

    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("workloads.rs"), format!("static WORKLOADS: &[Workload] = &[{}];", workloads.source))
        .expect("the output folder is writable");
}
