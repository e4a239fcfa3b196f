//! `explain`, `dot` and `trace`, and what all commands share.

use crate::{assert_snapshot, output, run};
use std::{
    path::Path,
    process::{Command, Stdio},
};

/// The six examples of Trofimovich 2017, with `()` for a tag.
#[test]
fn the_papers_examples_give_the_recorded_automata() {
    let examples: [&[&str]; 6] = [
        &["^a*()b*$"],
        &["^a*()a*a$"],
        &["^(?:()a)*$"],
        &["^(?:()a+()b+)+$"],
        &["^a*()a{3}"],
        &["^(a|aa)+$", "--policy", "posix"],
    ];
    for (index, example) in examples.into_iter().enumerate() {
        let mut text = example.join(" ") + "\n";
        for (name, lookahead) in [("TDFA(0)", "false"), ("TDFA(1)", "true")] {
            let flags = [example, &["--lookahead", lookahead]].concat();
            let json: serde_json::Value =
                serde_json::from_str(&output(&[&["explain", "--json"], &flags[..]].concat())).unwrap();
            let degrees: Vec<_> =
                json["groups"].as_array().unwrap()[1..].iter().map(|group| group["degree"].to_string()).collect();
            text += &format!(
                "\n{name}: {} states, {} registers, degrees {}\n",
                json["states"],
                json["registers"],
                degrees.join(" ")
            );
            for line in output(&[&["dot"], &flags[..]].concat()).lines() {
                let label = line.split('"').nth(1).unwrap_or_default();
                match line.split_once(" [") {
                    Some((edge, _)) if edge.contains("->") => {
                        text += format!("{edge:<14} {}", label.replace("\\n", " / ")).trim_end()
                    }
                    _ if line.contains("label=") => {
                        text += &format!("  {}", label.split("\\n").skip(2).collect::<Vec<_>>().join("; "))
                    }
                    _ => continue,
                }
                text += "\n";
            }
        }
        assert_snapshot(&format!("example-{}.txt", index + 1), &text);
    }
}

#[test]
fn explain_shows_sizes_and_where_the_policies_disagree() {
    assert_snapshot("explain.txt", &output(&["explain", "^(a|ab)(?<rest>c|bcd)(d*)"]));
    let json: serde_json::Value = serde_json::from_str(&output(&["explain", "--json", "a|ab"])).unwrap();
    assert_eq!(json["disagreements"][0]["input"], "ab");
    assert_eq!(json["disagreements"][0]["answers"], serde_json::json!({ "leftmost": [[0, 1]], "longest": [[0, 2]] }));
    assert!(output(&["explain", "^([0-9]+)-([a-z]+)$"]).contains("`posix` gives the same answer on every input"));
}

#[test]
fn every_command_shows_a_large_pattern() {
    let pattern = "^(.*?) (.*?) (.*?) (.*?) (.*?) (.*?) (.*?) (.*?) (.{0,90}),(.{0,90})$";
    let report: serde_json::Value = serde_json::from_str(&output(&["explain", "--json", pattern])).unwrap();
    assert!(report["engine"] == "backtrack" && report["find_engine"] == "backtrack" && report["sieve_bytes"] != 0);
    assert!(report["reason"].as_str().unwrap().starts_with("the DFA was growing large"), "{report}");
    assert!(output(&["explain", "(a)+", "--engine", "backtrack"]).contains("backtrack (it was asked for)"));
    let trace = output(&["trace", pattern, "a b c d e f g h i,j"]);
    assert!(trace.contains("threads") && trace.ends_with("group 10: 18..19 \"j\"\n"), "{trace}");
    let trace = output(&["trace", &"(.{0,300})".repeat(30), "--engine", "backtrack", "ab"]);
    assert!(trace.starts_with("The pattern is too large") && trace.contains("group 1: 0..2"), "{trace}");
    assert!(output(&["dot", pattern]).contains("ε 1st"));
}

#[test]
fn trace_shows_each_step_and_then_the_groups() {
    let trace =
        |engine| output(&["trace", r"(?:(?<n>[0-9]+)\n)+", r"é12\n3\n4", "--escapes", "--history", "--engine", engine]);
    assert_snapshot("trace.txt", &(trace("table") + "\n" + &trace("nfa")));
    assert!(output(&["trace", "^a", "-b"]).ends_with("no match\n"));
}

#[test]
fn dot_draws_each_stage() {
    assert_snapshot(
        "stages.dot",
        &["nfa", "raw", "optimized"].map(|stage| output(&["dot", r"^(a|b)*\b-", "--stage", stage, "--bytes"])).concat(),
    );
}

#[test]
fn an_error_reads_as_the_macros_does() {
    let failed = run(&["explain", "x(?&n)", "--define", r"n=(a)\1"]);
    assert_eq!(failed.status.code(), Some(1));
    let expected = "error: backreferences are not supported\nin the abbreviation `n`:\n    (a)\\1\n       ^^\nhelp: ";
    assert!(failed.stdout.is_empty() && failed.stderr.starts_with(expected.as_bytes()), "{failed:?}");
    assert!(
        String::from_utf8_lossy(&run(&["trace", "a", r"\xff", "--escapes"]).stderr).contains("not UTF-8 at byte 0")
    );
    assert!(!run(&["dot", "a", "--policy", "posx"]).status.success());
}

#[test]
fn quotes_and_control_characters_stay_text() {
    let pattern = "\"];\x1b\u{9b}\n\\\\N&lt;";
    for arguments in [
        &["explain", pattern][..],
        &["explain", "--json", pattern],
        &["dot", pattern],
        &["trace", pattern, pattern],
        &["simplify", pattern],
    ] {
        assert!(!output(arguments).contains(|c: char| c.is_control() && c != '\n'), "{arguments:?}");
    }
    assert!(output(&["dot", pattern]).contains(r#"label="\"];\\u{1b}\\u{9b}\\n\\\\N&amp;lt;\n"#));
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&output(&["explain", "--json", pattern])).unwrap()["pattern"],
        pattern
    );
    for arguments in [&["explain", "\x1b("][..], &["simplify", "a", pattern], &["dot", "a", "--policy", pattern]] {
        let errors = String::from_utf8(run(arguments).stderr).unwrap();
        assert!(errors.starts_with("error") && !errors.contains(|c: char| c.is_control() && c != '\n'), "{errors}");
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tdfa"));
    let mut child = command
        .args(["trace", "a*", &"a".repeat(20_000)])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn abbreviations_come_from_files() {
    let file = |name: &str, bytes: &[u8]| {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, bytes).unwrap();
        path.to_str().unwrap().to_owned()
    };
    let (one, other) =
        (file("one.txt", b"\xEF\xBB\xBF# c\r\nN\t[0-9]+\r\n\r\n"), file("other.txt", b"PAIR (?&N),((?&N))"));
    let trace = output(&["trace", "--define-from", &one, "--define-from", &other, "^(?&PAIR)$", "1,23"]);
    assert!(trace.ends_with("group 1: 2..4 \"23\"\n"), "{trace}");
    for (files, words) in [
        ([&one, &one], "one.txt:2"),
        ([&one, &file("bare.txt", b"\nA")], "bare.txt:2"),
        ([&one, &format!("{one}x")], "cannot read"),
    ] {
        let output = run(&["explain", "--define-from", files[0], "--define-from", files[1], "a"]);
        assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains(words), "{output:?}");
    }
}

#[test]
fn a_policy_that_refuses_the_pattern_says_so_though_the_dfa_is_too_large() {
    let text = output(&["explain", "--budget", "1", "(.*?)a[ab]{20}"]);
    assert!(text.contains("Not compared with `longest`: the pattern's DFA is too large"), "{text}");
    assert!(text.contains("Not compared with `posix`: a lazy repeat has no meaning"), "{text}");
}
