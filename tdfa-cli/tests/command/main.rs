//! Runs the command.

#[allow(dead_code, reason = "the library's suites use the rest")]
#[path = "../../../tests/support/oracle.rs"]
mod oracle;
#[path = "../../../tests/support/seeded.rs"]
mod seeded;
#[path = "../../../tests/support/snapshots.rs"]
mod snapshots;
#[allow(dead_code, reason = "the library's suites use the rest")]
#[path = "../../../tests/support/tree.rs"]
mod tree;

mod compare;
mod inspect;
mod simplify;

use regex::bytes::{Regex, RegexBuilder};
use snapshots::assert_snapshot;
use std::{
    ops::Range,
    process::{Command, Output},
    sync::LazyLock,
};

type Groups = Vec<Option<Range<usize>>>;

fn run(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_tdfa")).args(arguments).output().unwrap()
}

fn output(arguments: &[&str]) -> String {
    let output = run(arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The flags for a pattern of `text` or of bytes, and then `patterns`.
fn with_kind<'a>(command: &[&'a str], text: bool, patterns: &[&'a str]) -> Vec<&'a str> {
    [command, if text { &["--"] } else { &["--bytes", "--"] }, patterns].concat()
}

/// The regex crate's reading of what the command reads.
fn reference(pattern: &str, text: bool) -> Result<Regex, regex::Error> {
    let spelled = tdfa_compiler::request::pattern_from_bytes(pattern.as_bytes());
    RegexBuilder::new(if text { pattern } else { &spelled }).unicode(text).build()
}

/// The same for whole inputs.
fn whole(pattern: &str, text: bool) -> Regex {
    reference(&format!(r"\A(?:{pattern})\z"), text).unwrap()
}

/// All strings of up to `longest` of `characters`, shortest first.
fn inputs(characters: &str, longest: usize) -> Vec<String> {
    let longer = |last: &Vec<String>| {
        Some(last.iter().flat_map(|input| characters.chars().map(move |c| format!("{input}{c}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(longest + 1).flatten().collect()
}

/// Those that tell the random patterns apart.
static INPUTS: LazyLock<Vec<String>> =
    LazyLock::new(|| [inputs("abcé☃ \n\r", 3), inputs("ab ", 5), inputs("ab", 7)].concat());
