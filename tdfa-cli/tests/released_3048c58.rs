//! Scripts written against release 3048c58, with each of its commands and flags.
//!
//! They stand for users' code, so they are never edited: a change that breaks one is wrong.

use serde_json::{Value, json};
use std::process::Command;

/// The exit status, the output and the errors.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_tdfa")).args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn output(arguments: &[&str]) -> String {
    let (status, output, errors) = run(arguments);
    assert_eq!((status, errors.as_str()), (0, ""), "{arguments:?}");
    output
}

const FLAGS: [&str; 7] = [
    "--policy leftmost --engine table --optimize speed --lookahead true --history false",
    "--policy longest --engine code --budget 65535 --history",
    "--policy=posix --engine=nfa --optimize=size --history=true",
    "--bytes --lookahead false --max-bytes 1000000",
    "--allow never_matches --allow unused_group --allow shadowed_rule --allow nfa_fallback",
    "--define unused=x",
    "--budget 1",
];

#[test]
fn every_command_takes_every_flag() {
    for flags in FLAGS {
        let with = |command: &[&str]| {
            output(&[command, &["--define", "n=[0-9]"], &flags.split(' ').collect::<Vec<_>>()].concat())
        };
        assert!(with(&["explain", "((?&n))+"]).contains("((?&n))+"));
        assert!(with(&["dot", "((?&n))+"]).starts_with("digraph"));
        assert!(with(&["trace", "((?&n))+", "x12"]).contains("\ngroup 1: 2..3 "));
    }
}

#[test]
fn explain_writes_json() {
    let report: Value = serde_json::from_str(&output(&["explain", "--json", "(?<first>a|ab)"])).unwrap();
    assert_eq!((&report["pattern"], &report["policy"]), (&json!("(?<first>a|ab)"), &json!("leftmost")));
    assert_eq!((&report["engine"], &report["warnings"]), (&json!("table"), &json!([])));
    for key in ["states", "classes", "registers", "operations", "table_bytes", "stack_bytes"] {
        assert!(report[key].is_u64(), "{key}");
    }
    assert!(report["reason"].is_string() && report["prefilter"].is_boolean() && report["not_compared"].is_object());
    assert!(report["groups"][1]["name"] == "first" && report["groups"][1]["degree"].is_u64());
    let found = &report["disagreements"][0];
    assert_eq!((&found["input"], &found["input_bytes"]), (&json!("ab"), &json!([97, 98])));
    assert_eq!(found["answers"], json!({ "leftmost": [[0, 1], [0, 1]], "longest": [[0, 2], [0, 2]] }));
}

#[test]
fn dot_draws_each_stage() {
    for stage in ["nfa", "raw", "optimized"] {
        assert!(output(&["dot", "--stage", stage, "--", "-(a)"]).contains("->"));
    }
}

#[test]
fn trace_reads_escapes_and_shows_histories() {
    let trace = output(&["trace", r"(?:(\S)\s)+", r"a\n\xff\t\\\r\0 ", "--escapes", "--bytes", "--history"]);
    assert!(trace.contains("group 0: 0..8 ") && trace.contains("history [0..1, 2..3, 4..5, 6..7]"), "{trace}");
    assert!(output(&["trace", "a", "-b"]).ends_with("no match\n"));
}

#[test]
fn the_status_tells_an_error_from_a_warning() {
    assert!(matches!(run(&["explain", "("]), (1, output, errors) if output.is_empty() && errors.starts_with("error")));
    assert!(matches!(run(&["explain", "a^b"]), (0, _, errors) if errors.starts_with("warning")));
    assert_eq!(run(&["explain", "a", "--max-bytes", "1"]).0, 1);
    assert_eq!(run(&["explain", "a", "--policy", "none"]).0, 2);
    for flag in ["--help", "-h", "help", "--version", "-V"] {
        assert!(output(&[flag]).contains("tdfa"));
    }
}
