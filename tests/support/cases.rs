//! Reads the public conformance suites and the patterns of other projects, which lie outside the repository.

#![allow(dead_code, reason = "each program that includes this file uses a part")]

use serde_json::Value;
use std::{io::Write, ops::Range, path::PathBuf};

pub type Groups = Vec<Option<Range<usize>>>;

pub struct Case {
    pub id: String,
    pub policy: String,
    pub pattern: String,
    pub text: bool,
    pub input: Vec<u8>,
    pub matches: Vec<Groups>,
    pub limit: usize,
    pub history: Option<Vec<Vec<Range<usize>>>>,
}

impl Case {
    fn literal(&self, bytes: &[u8]) -> String {
        if self.text {
            format!("{:?}", String::from_utf8_lossy(bytes))
        } else {
            format!("b\"{}\"", bytes.escape_ascii())
        }
    }

    /// The arguments of the macro, as source.
    pub fn arguments(&self) -> String {
        format!(
            "{}, policy = {}, allow(never_matches, unused_group)",
            self.literal(self.pattern.as_bytes()),
            self.policy
        )
    }

    pub fn input_literal(&self) -> String {
        self.literal(&self.input)
    }

    /// Cuts `found` down to what the case checks.
    pub fn trim(&self, found: impl Iterator<Item = Groups>) -> Vec<Groups> {
        let mut found: Vec<Groups> = found.take(self.limit).collect();
        found.iter_mut().zip(&self.matches).for_each(|(found, expected)| found.truncate(expected.len()));
        found
    }
}

fn list<T>(value: &Value, item: impl Fn(&Value) -> T) -> Vec<T> {
    value.as_array().unwrap().iter().map(item).collect()
}

fn span(value: &Value) -> Option<Range<usize>> {
    Some(value.get(0)?.as_u64()? as usize..value.get(1)?.as_u64()? as usize)
}

fn case(line: &str) -> Case {
    let json: Value = serde_json::from_str(line).unwrap();
    let string = |key: &str| json[key].as_str().unwrap().to_owned();
    let unhex =
        |hex: &str| (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect();
    Case {
        id: string("id"),
        policy: string("policy"),
        pattern: string("pattern"),
        text: json["text"].is_string(),
        input: json["bytes"].as_str().map_or_else(|| string("text").into_bytes(), unhex),
        matches: list(&json["matches"], |groups| list(groups, span)),
        limit: json["limit"].as_u64().map_or(usize::MAX, |limit| limit as usize),
        history: json.get("history").map(|groups| list(groups, |spans| list(spans, |value| span(value).unwrap()))),
    }
}

/// A folder of the shared material. Without it, it says that the caller skips, or fails if
/// `TDFA_REQUIRE_SHARED` is set.
fn shared(name: &str, what: &str) -> Option<PathBuf> {
    let manifest = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
    let root = manifest.ancestors().find(|folder| folder.join("tdfa-runtime").is_dir()).unwrap_or(&manifest);
    let folder = std::env::var_os("TDFA_SHARED").map_or_else(|| root.join("../shared"), PathBuf::from).join(name);
    if !folder.is_dir() {
        assert!(std::env::var_os("TDFA_REQUIRE_SHARED").is_none(), "there are no {what} in {}", folder.display());
        // Written directly, because the test harness hides what a passing test prints.
        let notice = format!("SKIPPED: no {what} in {}; set TDFA_SHARED\n", folder.display());
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
        return None;
    }
    Some(folder)
}

/// Text patterns from other projects. Some are not valid.
pub fn real_patterns() -> Option<Vec<String>> {
    real_where(|_| true)
}

/// Those of one project.
pub fn real_set(name: &str) -> Option<Vec<String>> {
    real_where(|entry| entry["set"] == name)
}

fn real_where(wanted: impl Fn(&Value) -> bool) -> Option<Vec<String>> {
    let list = std::fs::read_to_string(shared("wild", "patterns from other projects")?.join("patterns.jsonl")).unwrap();
    let entries = list.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    Some(entries.filter(wanted).map(|entry| entry["pattern"].as_str().unwrap().to_owned()).collect())
}

/// All cases.
pub fn load() -> Option<Vec<Case>> {
    let folder = shared("conformance", "conformance suites")?;
    let mut files: Vec<PathBuf> = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "jsonl"));
    files.sort();
    let cases: Vec<Case> = files
        .iter()
        .flat_map(|file| std::fs::read_to_string(file).unwrap().lines().map(case).collect::<Vec<_>>())
        .collect();
    assert!(!cases.is_empty(), "{} holds no case", folder.display());
    Some(cases)
}
