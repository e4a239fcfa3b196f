//! `explain`, `dot` and `trace`, and what all commands share.

use crate::{assert_snapshot, output, run};
use serde_json::{Value, json};
use std::{
    io::Write,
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
fn explain_shows_the_plan_for_each_target() {
    let steps = |target| {
        let json: serde_json::Value =
            serde_json::from_str(&output(&["explain", "--json", "--target", target, "[0-9]+;"])).unwrap();
        let fallback =
            json["plan"]["shortcuts"].as_array().unwrap().iter().any(|own| own["name"] == "fallback_prefilter");
        (json["plan"]["searches"][0]["steps"].to_string(), fallback)
    };
    assert_eq!(
        steps("hosted"),
        (
            r#"["length_bounds","prefilter","fallback_prefilter","lazy_dfa","DFA of 3 states in dense tables"]"#
                .to_owned(),
            true
        )
    );
    assert_eq!(
        steps("bare-metal"),
        (r#"["length_bounds","prefilter","DFA of 3 states in dense tables"]"#.to_owned(), false)
    );
}

#[test]
fn every_command_shows_a_large_pattern() {
    let pattern = "^(.*?) (.*?) (.*?) (.*?) (.*?) (.*?) (.*?) (.*?) (.{0,90}),(.{0,90})$";
    let report: serde_json::Value = serde_json::from_str(&output(&["explain", "--json", pattern])).unwrap();
    assert!(
        report["engine"] == "backtrack"
            && report["find_engine"] == "backtrack"
            && report["lazy_bytes"].as_u64() > Some(0)
    );
    assert!(report["reason"].as_str().unwrap().starts_with("the DFA was growing past its worth"), "{report}");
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
    assert_eq!(serde_json::from_str::<Value>(&output(&["explain", "--json", pattern])).unwrap()["pattern"], pattern);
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

#[test]
fn abbreviations_come_from_a_pipe() {
    if cfg!(not(unix)) {
        return eprintln!("SKIPPED: there is no /dev/stdin");
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_tdfa"));
    command.args(["compare", "--define-from", "/dev/stdin", "(?&N)", "(?&N)+"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"N [0-9]+\n").unwrap();
    assert!(child.wait_with_output().unwrap().stdout.starts_with(b"A and B are equal"));
}

#[test]
fn history_takes_only_true_or_false_for_its_value() {
    let records = |arguments: &[&str]| output(&[&["trace"], arguments].concat()).contains("history [");
    assert!(records(&["--history", "(a)*", "aa"]) && records(&["(a)*", "--history", "aa"]));
    assert!(records(&["--history", "true", "(a)*", "aa"]) && records(&["--history=true", "(a)*", "aa"]));
    assert!(!records(&["--history", "false", "(a)*", "aa"]) && records(&["--history", "--", "(t)*", "true"]));
    assert_eq!(output(&["explain", "--history", "(a)*"]), output(&["explain", "(a)*", "--history"]));
}

/// Graphviz reads at most 16,384 bytes between two quotes.
#[test]
fn dot_writes_a_long_title_in_parts_that_add_up() {
    let pattern = format!("(?x)a#{}", "é&".repeat(10_000));
    let graph = output(&["dot", &pattern]);
    assert!(graph.split('"').all(|part| part.len() < 16_000));
    assert!(graph.replace("\" + \"", "").replace("\\n", "").replace("&amp;", "&").contains(&pattern));
}

#[test]
fn every_command_takes_every_flag() {
    for flags in [
        "--policy leftmost --engine table --optimize speed --lookahead true --history false",
        "--policy longest --engine code --budget 65535 --history",
        "--policy=posix --engine=nfa --optimize=size --history=true",
        "--bytes --engine auto --lookahead false --max-bytes 1000000",
        "--allow never_matches --allow unused_group --allow shadowed_rule --allow nfa_fallback",
    ] {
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
fn trace_reads_escapes_and_a_leading_hyphen() {
    let trace = output(&["trace", r"(?:(\S)\s)+", r"a\n\xff\t\\\r\0 ", "--escapes", "--bytes", "--history"]);
    assert!(trace.contains("group 0: 0..8 ") && trace.contains("history [0..1, 2..3, 4..5, 6..7]"), "{trace}");
    assert!(output(&["trace", "a", "-b"]).ends_with("no match\n"));
}

#[test]
fn the_status_tells_an_error_from_a_warning() {
    let warned = run(&["explain", "a^b"]);
    assert!(warned.status.success() && warned.stderr.starts_with(b"warning"));
    let status = |flags: [&str; 2]| run(&[&["explain", "a"][..], &flags].concat()).status.code();
    assert_eq!([["--max-bytes", "1"], ["--policy", "none"]].map(status), [Some(1), Some(2)]);
    for flag in ["--help", "-h", "help", "--version", "-V"] {
        assert!(output(&[flag]).contains("tdfa"));
    }
}
