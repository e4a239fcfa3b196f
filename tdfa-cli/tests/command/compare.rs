//! `tdfa compare`.

use crate::{
    INPUTS, assert_snapshot, reference, run,
    seeded::check,
    tree::{Choices, Tree},
    whole, with_kind,
};
use regex::bytes::Regex;
use serde_json::{Value, json};

fn compare(arguments: &[&str]) -> Value {
    let output = run(&[&["compare", "--json"], arguments].concat());
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    assert_eq!(output.status.code(), Some((report["relation"] != "equal").into()), "{arguments:?}");
    report
}

#[test]
fn each_relation_comes_with_its_shortest_inputs() {
    for (a, b, expected) in [
        ("(?:a|b)*", "(?:a*b*)*", json!(["equal", null, null, null, ""])),
        ("a*", "a+", json!(["contains", "", "", null, "a"])),
        ("[0-9]{2,4}", "[0-9]{2,}", json!(["contained", "00000", null, "00000", "00"])),
        ("ab?c?", "a[bc]?d?", json!(["overlap", "ad", "abc", "ad", "a"])),
        ("abc", "x", json!(["disjoint", "x", "abc", "x", null])),
        ("a", "^a$", json!(["equal", null, null, null, "a"])),
        ("a^", "[a&&b]", json!(["equal", null, null, null, null])),
        ("a^", "", json!(["contained", "", null, "", null])),
        (r"\d", "[0-9]", json!(["contains", "٠", "٠", null, "0"])),
        ("aé☃|b☃☃|éaa", "x{4}", json!(["disjoint", "éaa", "éaa", "xxxx", null])),
        ("(?!if$)[a-z]+", "[a-z]+", json!(["contained", "if", null, "if", "a"])),
        ("[a-z]+(?<!x)", "[a-z]*[a-wyz]", json!(["equal", null, null, null, "a"])),
        (r"[^\x{E000}-\x{10FFFF}]", r"[\x00-\x{D7FF}]", json!(["equal", null, null, null, "a"])),
    ] {
        let report = compare(&[a, b]);
        let [only_a, only_b, both] = ["only_a", "only_b", "both"].map(|key| &report[key]["input"]);
        assert_eq!(json!([report["relation"], report["input"], only_a, only_b, both]), expected, "{a} and {b}");
    }
    assert_eq!(compare(&["--bytes", ".", r"[^\n\xFE]"])["input_bytes"], json!([0xFE]));
    assert_eq!(compare(&["--define", "n=[0-9]", "(?&n)+", "[0-9](?&n)*"])["relation"], "equal");
}

#[test]
fn the_report_says_what_differs() {
    let pairs = [
        ["[a-z]+[0-9]*", r"\w{2,}"],
        ["([a-z]+)=(.*)", "([a-z][a-z]*)=(.*)"],
        ["(.*),(.*)", "(?<key>.*?),(.*)"],
        ["GET|GETALL", "GET(?:ALL)?"],
        ["\x1b", "a^"],
    ];
    let report = |[a, b]: [&str; 2]| String::from_utf8(run(&["compare", a, b]).stdout).unwrap();
    assert_snapshot("compare.txt", &pairs.map(report).join("----\n"));
}

#[test]
fn groups_are_compared_under_the_policy_however_long_the_input() {
    let (a, b) = ("(a|ab)(b?)", "(ab|a)(b?)");
    assert_eq!(compare(&[a, b])["groups"]["input"], "ab");
    assert_eq!(compare(&[a, b, "--policy", "posix"])["groups"], json!({ "same": true }));
    assert_eq!(compare(&["(a{0,90})a*", "(a{0,91})a*"])["groups"]["input"], "a".repeat(91));
    let optional = "(a)?,".repeat(40);
    assert_eq!(compare(&[&optional, &optional.replace("(a)?", "(?:(a)|)")])["groups"], json!({ "same": true }));
    assert_eq!(compare(&["(a)", "a"])["groups"]["same"], false);
}

#[test]
fn groups_with_no_dfa_are_compared_on_samples() {
    let [a, other] = ["(.*?)", "(.*)"].map(|first| format!("{first}{}", " +(.*?)".repeat(40)));
    let report = compare(&[&a, &a]);
    assert!(report["groups"]["same"].is_null() && report["groups"]["tried"].as_u64() > Some(0), "{report}");
    assert_eq!(compare(&[&a, &other])["groups"]["same"], false);
}

#[test]
fn errors_and_a_spent_budget_give_status_2() {
    let counting = |letter, other| format!("(?:(?:{other}*{letter}){{2000}})*{other}*,{letter}");
    for (arguments, words) in [
        (["a", "("], "in B: unclosed group"),
        (["[ab]*a[ab]{30}", "a"], "in A: the pattern's DFA is too large: it ran past the budget"),
        ([&counting('a', 'b'), &counting('b', 'a')], "past the budget, though only A matches \",a\""),
        (["a", "--no-such-flag"], "unexpected argument"),
    ] {
        let output = run(&[&["compare", "--json"], &arguments[..]].concat());
        assert!(output.status.code() == Some(2) && output.stdout.is_empty(), "{output:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(words), "{output:?}");
    }
}

/// Changes some priorities, which leaves the inputs as they were.
fn reorder(tree: &mut Tree, choices: &mut Choices) {
    match tree {
        Tree::Concat(parts) => parts.iter_mut().for_each(|part| reorder(part, choices)),
        Tree::Alternation(branches) => {
            branches.iter_mut().for_each(|branch| reorder(branch, choices));
            if choices.below(3) == 0 {
                branches.reverse();
            }
        }
        Tree::Repeat { body, greedy, .. } => {
            *greedy ^= choices.below(3) == 0;
            reorder(body, choices);
        }
        Tree::Group(_, body) => reorder(body, choices),
        _ => {}
    }
}

fn spans(regex: &Regex, input: &[u8]) -> Value {
    let ends = |group: Option<regex::bytes::Match>| group.map(|group| [group.start(), group.end()]);
    json!(regex.captures(input).map(|groups| groups.iter().map(ends).collect::<Vec<_>>()))
}

#[test]
fn every_claim_holds_for_the_regex_crate() {
    check(300, |bytes| {
        let (mut rest, mut changed) = (Choices::new(&bytes[300..]), bytes.to_vec());
        let text = rest.below(4) > 0;
        let pattern = |bytes| {
            let mut choices = Choices::new(bytes);
            choices.bytes_only = !text;
            choices.pattern(3)
        };
        changed[rest.below(12)] ^= rest.below(3) as u8 / 2;
        let (a, mut b) = (pattern(bytes).to_string(), pattern(&changed));
        reorder(&mut b, &mut rest);
        let b = b.to_string();
        let report = compare(&with_kind(&[], text, &[&a, &b]));
        let length = |input: &[u8]| if text { str::from_utf8(input).unwrap().chars().count() } else { input.len() };
        // What is reported has the property, and nothing shorter does. With no report, nothing does.
        let assert_shortest = |found: &Value, has: &dyn Fn(&[u8]) -> bool| {
            let input = serde_json::from_value::<Option<Vec<u8>>>(found["input_bytes"].clone()).unwrap();
            assert!(input.as_deref().is_none_or(has), "{found}: {a} and {b}");
            let least = input.as_deref().map_or(usize::MAX, length);
            let shorter = INPUTS.iter().find(|other| length(other.as_bytes()) < least && has(other.as_bytes()));
            assert_eq!(shorter, None, "{found}: {a} and {b}");
            input
        };
        let wholes = [&a, &b].map(|pattern| whole(pattern, text));
        let matches = |input: &[u8]| wholes.each_ref().map(|regex| regex.is_match(input));
        assert_shortest(&report, &|input| matches(input)[0] != matches(input)[1]);
        for (key, wanted) in [("only_a", [true, false]), ("only_b", [false, true]), ("both", [true, true])] {
            assert_shortest(&report[key], &|input| matches(input) == wanted);
        }
        let searches = [&a, &b].map(|pattern| reference(pattern, text).unwrap());
        // The regex crate drops the groups under `{0}`, and where it does, their numbers may go too.
        let is_known = |key: &str| report[key]["same"].is_boolean() && !a.contains("{0,0}") && !b.contains("{0,0}");
        for (key, regexes) in [("groups", &wholes), ("search", &searches)].into_iter().filter(|entry| is_known(entry.0))
        {
            let answers = |input: &[u8]| regexes.each_ref().map(|regex| spans(regex, input));
            let differs = |input: &[u8]| match (key, answers(input)) {
                ("groups", [a, b]) => a != b && !a.is_null() && !b.is_null(),
                (_, [a, b]) if report["groups"]["same"] == false => a[0] != b[0],
                (_, [a, b]) => a != b,
            };
            if let Some(input) = assert_shortest(&report[key], &differs) {
                assert_eq!(json!([report[key]["a"], report[key]["b"]]), json!(answers(&input)), "{a} and {b}");
            }
        }
    });
}
