//! Turns the list of workloads into macro calls, and builds the re2c peer if it can.

use serde_json::Value;
use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use tdfa_compiler::request::{Options, Request, Usage};

const GRAMMARS: &str = "re2c/records.re";
/// The workloads that run beside the stored ones or the built-in ones, on generated inputs.
const OWN: &str = "own.json";

/// Whether re2c and gcc are installed. If they are, they must succeed.
fn build_re2c(out: &Path) -> bool {
    if ["re2c", "gcc"].iter().any(|tool| Command::new(tool).arg("--version").output().is_err()) {
        return false;
    }
    let grammars = fs::canonicalize(GRAMMARS).expect("the grammars are in the repository");
    let steps: [&[&str]; 3] = [
        &["re2c", "-b", "-i", "-o", "records.c", &grammars.to_string_lossy()],
        &["gcc", "-O2", "-fPIC", "-c", "records.c"],
        &["ar", "crs", "librecords.a", "records.o"],
    ];
    for step in steps {
        assert!(
            Command::new(step[0]).args(&step[1..]).current_dir(out).status().is_ok_and(|status| status.success()),
            "{step:?} failed"
        );
    }
    println!("cargo::rustc-link-search={}\ncargo::rustc-link-lib=static=records", out.display());
    true
}

/// A `Workload`, as source. Those of [`OWN`] go without `ere`, whose macro runs for more than ten minutes on them.
fn workload(json: &Value, grammars: Option<&str>, own: bool) -> String {
    let text = |key: &str| json[key].as_str().unwrap_or_else(|| panic!("a workload has no `{key}`: {json}"));
    let (name, input, pattern, separator) = (text("name"), text("input"), text("pattern"), json["separator"].as_str());
    let groups = regex::Regex::new(pattern).expect("the pattern is valid").captures_len();
    let expected = json["matches"].as_u64().zip(json["group_bytes"].as_u64());
    let function = format!("re2c_{}", name.replace('-', "_"));
    let re2c = match grammars {
        Some(grammars) if separator.is_some() && grammars.contains(&format!("{function}(")) => {
            format!("Some(re2c!({function}, {groups}))")
        }
        _ => "None".to_owned(),
    };
    let ere = match ere_core::parse_tree::ERE::parse_str(pattern) {
        Ok(_) if separator.is_some() && !own => format!("Some(ere!({pattern:?}, {groups}))"),
        _ => "None".to_owned(),
    };
    let model = if separator.is_some() { "records" } else { "scan" };
    let any = match separator {
        Some(_) => format!("Some([records!(regex, {pattern:?}), records!(regex, {pattern:?}, engine = code)])"),
        None => "None".to_owned(),
    };
    let history = match name {
        "http-head" => format!("Some(history!({pattern:?}))"),
        _ => "None".to_owned(),
    };
    format!(
        "Workload {{ name: {name:?}, input: {input:?}, pattern: {pattern:?}, separator: {separator:?}, expected: {expected:?},
            table: {model}!({pattern:?}), code: {model}!({pattern:?}, engine = code), any: {any}, re2c: {re2c}, ere: {ere}, history: {history} }},\n"
    )
}

fn literal(pattern: &str, unicode: bool) -> String {
    if unicode { format!("{pattern:?}") } else { format!("b\"{}\"", pattern.as_bytes().escape_ascii()) }
}

fn json_lines(path: &Path) -> Vec<Value> {
    println!("cargo::rerun-if-changed={}", path.display());
    let list = fs::read_to_string(path).expect("the list is readable");
    list.lines().map(|line| serde_json::from_str(line).expect("each line is JSON")).collect()
}

/// The workloads for sets, if they are in `folder`.
fn set_workloads(folder: &Path) -> String {
    let (mut statics, mut rules, mut sets) = (Vec::new(), String::new(), String::new());
    let mut compile = |patterns: Vec<&Value>, unicode| {
        let patterns =
            patterns.iter().map(|pattern| literal(pattern.as_str().expect("a pattern is text"), unicode) + ",");
        let (name, kind) = (format!("SET_{}", statics.len()), if unicode { "Text" } else { "Bytes" });
        let list: String = patterns.collect();
        statics
            .push(format!("static {name}: Compiled = Compiled::{kind}(tdfa::set!([{list}], allow(unused_group)));\n"));
        name
    };
    if let Ok(folder) = fs::canonicalize(folder) {
        let workload = |name: &str, set: &str, input: &str, lines: bool, first: bool| {
            let input = folder.join(input);
            format!("Workload {{ name: {name:?}, set: {set}, input: {input:?}, lines: {lines}, first: {first} }},\n")
        };
        let (patterns, workloads) =
            (json_lines(&folder.join("patterns.jsonl")), json_lines(&folder.join("workloads.jsonl")));
        let [agents, secrets] = ["agents", "secrets"].map(|name| {
            compile(patterns.iter().filter(|json| json["set"] == name).map(|json| &json["pattern"]).collect(), true)
        });
        let is_secret = |json: &&Value| json["name"].as_str().is_some_and(|name| name.starts_with("secret/"));
        let log = workloads
            .iter()
            .find(is_secret)
            .and_then(|json| json["input"].as_str())
            .expect("the secrets have an input");
        rules += &workload("agents, `first` by line", &agents, "data/user-agents.txt", true, true);
        rules += &workload("secrets, a log", &secrets, log, false, false);
        rules += &workload("secrets, the log by line", &secrets, log, true, false);
        rules += &workload("secrets, source code", &secrets, "../bench/data/veryl.vl", false, false);
        for json in workloads.iter().filter(|json| json["group"] == "sets") {
            let set = compile(
                json["patterns"].as_array().expect("a set has patterns").iter().collect(),
                json["unicode"] == true,
            );
            let [name, input] =
                ["name", "input"].map(|key| json[key].as_str().expect("a workload has a name and an input"));
            sets.extend([false, true].map(|lines| workload(name, &set, input, lines, false)));
        }
    }
    format!("{}static RULE_SETS: &[Workload] = &[{rules}];\nstatic SETS: &[Workload] = &[{sets}];", statics.concat())
}

/// A `Wild`, as source.
fn wild(json: &Value, folder: &Path) -> String {
    let text = |key: &str| json[key].as_str().unwrap_or_else(|| panic!("a workload has no `{key}`: {json}"));
    let (name, input, unicode) = (text("name"), folder.join(text("input")), json["unicode"] == true);
    let (pattern, count) = (json["patterns"][0].as_str().expect("a workload has a pattern"), json["count"].as_u64());
    let (lines, call, expected) = match text("model") {
        "count" => (false, "FindAll", [count, None]),
        "count-spans" => (false, "FindAll", [None, count]),
        "count-captures" => (false, "CaptureAll", [count, None]),
        "grep" => (true, "IsMatch", [count, None]),
        "grep-captures" => (true, "CaptureAll", [count, None]),
        "records" => (true, "Captures", [None, count]),
        model => panic!("{name} has the unknown model {model}"),
    };
    let (literal, kind) = (literal(pattern, unicode), if unicode { "text" } else { "bytes" });
    format!(
        "Wild {{ name: {name:?}, pattern: {pattern:?}, unicode: {unicode}, input: {input:?}, lines: {lines},
            call: Call::{call}, expected: {expected:?}, tdfa: compiled!({kind}, Call::{call}, {literal}) }},\n"
    )
}

/// The workloads from other projects, if they are in `folder`.
fn wild_workloads(folder: &Path) -> String {
    let folder = fs::canonicalize(folder).ok();
    let (mut large, mut search) = (String::new(), String::new());
    if let Some(folder) = &folder {
        for json in json_lines(&folder.join("workloads.jsonl")) {
            large.extend((json["group"] == "large").then(|| wild(&json, folder)));
            search.extend((json["group"] == "search").then(|| wild(&json, folder)));
        }
    }
    format!(
        "pub const FOLDER: Option<&str> = {folder:?};
        pub static LARGE: &[Wild] = &[{large}];
        pub static SEARCH: &[Wild] = &[{search}];"
    )
}

/// The patterns and the log formats of the sweep, if they are in `folder`.
fn sweep(folder: &Path) -> String {
    let (mut patterns, mut refused) = (String::new(), Vec::new());
    let lists =
        [("patterns.jsonl", "Call::IsMatch | Call::Captures | Call::FindAll"), ("records.jsonl", "Call::Captures")];
    for (file, calls) in lists.into_iter().filter(|_| folder.is_dir()) {
        for json in json_lines(&folder.join(file)) {
            let [name, pattern] = ["name", "pattern"].map(|key| json[key].as_str().expect("a pattern has a name"));
            // The syntax of the log formats is PCRE2's.
            if file == "records.jsonl"
                && tdfa_compiler::parse(&Request::new(Usage::Regex, pattern, true, Options::default())).is_err()
            {
                refused.push(name.to_owned());
                continue;
            }
            let lines: Vec<&str> = json["lines"].as_array().into_iter().flatten().filter_map(Value::as_str).collect();
            patterns += &format!(
                "Pattern {{ name: {name:?}, pattern: {pattern:?}, lines: &{lines:?}, tdfa: compiled!(text, {calls}, {pattern:?}) }},\n"
            );
        }
    }
    format!("pub static SWEEP: &[Pattern] = &[{patterns}];\npub const REFUSED: &[&str] = &{refused:?};")
}

fn json_list(path: &Path) -> Vec<Value> {
    println!("cargo::rerun-if-changed={}", path.display());
    serde_json::from_slice(&fs::read(path).expect("the list is readable")).expect("the list is JSON")
}

/// The project's own workloads with look-around.
fn around() -> String {
    let workload = |json: &Value| {
        let [name, input, pattern] =
            ["name", "input", "pattern"].map(|key| json[key].as_str().expect("a workload has it"));
        let lines = json["lines"] == true;
        format!(
            "Workload {{ name: {name:?}, pattern: {pattern:?}, input: {input:?}, lines: {lines},
                tdfa: |haystacks| tally(&tdfa::tdfa!({pattern:?}), haystacks, {lines}) }},\n"
        )
    };
    format!(
        "static AROUND: &[Workload] = &[{}];",
        json_list(Path::new("around.json")).iter().map(workload).collect::<String>()
    )
}

/// Logstash's patterns with look-around, if they are in `folder`.
fn logstash(folder: &Path) -> String {
    let all = if folder.is_dir() { json_lines(&folder.join("patterns.jsonl")) } else { Vec::new() };
    let patterns =
        all.iter().filter(|json| json["set"] == "grok-lookaround").filter_map(|json| json["pattern"].as_str());
    let calls: String =
        patterns.map(|pattern| format!("({pattern:?}, tdfa::regex!({pattern:?}, allow(unused_group))),\n")).collect();
    format!("static LOGSTASH: &[(&str, tdfa::AnyRegex)] = &[{calls}];")
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let shared = env::var_os("TDFA_SHARED").map_or_else(|| PathBuf::from("../../shared"), PathBuf::from);
    fs::write(out.join("wild.rs"), wild_workloads(&shared.join("wild"))).expect("the output folder is writable");
    fs::write(out.join("sweep.rs"), sweep(&shared.join("wild/sweep"))).expect("the output folder is writable");
    fs::write(out.join("around.rs"), around() + &logstash(&shared.join("wild")))
        .expect("the output folder is writable");
    fs::write(out.join("sets.rs"), set_workloads(&shared.join("wild"))).expect("the output folder is writable");
    let shared = fs::canonicalize(shared.join("bench")).ok().filter(|folder| folder.join("workloads.json").is_file());
    let list = shared.as_ref().map_or_else(|| PathBuf::from("builtin.json"), |folder| folder.join("workloads.json"));
    println!("cargo::rerun-if-env-changed=TDFA_SHARED\ncargo::rerun-if-changed={GRAMMARS}");

    let grammars = build_re2c(&out).then(|| fs::read_to_string(GRAMMARS).expect("the grammars are text"));
    let mut workloads = String::new();
    for (list, own) in [(list.as_path(), false), (Path::new(OWN), true)] {
        workloads.extend(json_list(list).iter().map(|json| workload(json, grammars.as_deref(), own)));
    }
    let source = format!(
        "/// The folder of the inputs. Without one they are generated.
        pub const DATA: Option<&str> = {:?};
        pub const HAS_RE2C: bool = {};
        pub static WORKLOADS: &[Workload] = &[{workloads}];",
        shared.map(|folder| folder.join("data")),
        grammars.is_some(),
    );
    fs::write(out.join("workloads.rs"), source).expect("the output folder is writable");
}
