use crate::seeded::check;
use crate::support::{
    all_matches, around, backtrackers,
    checks::{Reference, streamed},
    compile, options,
};
use tdfa_compiler::{
    program::Program,
    request::{Engine, Options, Policy, Shortcuts, Usage},
};
use tdfa_interpreter::Interpreter;

#[test]
fn searches_agree_with_the_definition() {
    check(500, around::searches_agree_with_the_definition);
}

#[test]
fn streams_agree_with_the_definition_from_every_restart() {
    check(200, around::streams_agree_with_the_definition);
}

#[test]
fn lexers_agree_with_the_definition() {
    check(500, around::lexers_agree_with_the_definition);
}

fn default(pattern: &str) -> Result<Program, String> {
    compile(Usage::Regex, pattern, true, Options::default())
}

fn first(pattern: &str, input: &str) -> Option<String> {
    all_matches(&default(pattern).unwrap(), input.as_bytes())
        .first()
        .map(|groups| input[groups[0].clone().unwrap()].to_owned())
}

#[test]
fn an_opening_in_a_class_a_comment_or_after_a_backslash_is_text() {
    assert_eq!(first(r"(?=.)[(?!-9]+", "z(?!\"9:").unwrap(), "(?!\"9");
    assert_eq!(first(r"(?<!x)[(?<=]+", "i:(?<=").unwrap(), "(?<=");
    assert_eq!(first(r"\(?=(?!-)", "(=- (=").unwrap(), "(=");
    assert_eq!(first("(?x) a # (?=b \n (?!c)", "ac ad").unwrap(), "a");
}

#[test]
fn flags_reach_into_an_assertion_and_not_out_of_it() {
    assert_eq!(first("(?<=a)b", "AB Ab aB"), None);
    assert_eq!(first("(?i:(?<=a))b(?=(?i)c)c", "AbC ABc Abc").unwrap(), "bc");
    assert_eq!(first("(?<=a)b|(?i)(?<=a)c", "Ab Ac").unwrap(), "c");
}

#[test]
fn beside_look_around_a_brace_that_starts_no_count_is_text() {
    assert_eq!(first(r"(?i)(?<!x){a}: {(\p{L}{2})}", "{A}: {éé}").unwrap(), "{A}: {éé}");
    assert_eq!(first("a{b}(?=c)", "a{b}c").unwrap(), "a{b}");
    for pattern in ["a{b}", "a{b}[(?=]", "(?=a)a{,2}", "(?=a)a{2", "(?=a)a{"] {
        assert!(default(pattern).is_err(), "{pattern}");
    }
}

#[test]
fn assertions_with_large_counts_go_to_the_backtracker() {
    let mail = r"^(?=.{1,254}$)(?=.{1,64}@)[a-z.]+@(?:[a-z](?:[a-z-]{0,61}[a-z])?\.)+[a-z]{2,63}$";
    let address = |length| "a".repeat(length) + "@b.cd";
    assert_eq!([64, 65].map(|length| first(mail, &address(length)).is_some()), [true, false]);
    let secret = "(?<=key.{0,40})[0-9]+";
    assert_eq!([40, 41].map(|gap| first(secret, &format!("key{}7", "é".repeat(gap))).is_some()), [true, false]);
    assert_eq!([mail, secret].map(|pattern| default(pattern).unwrap().engine), [Engine::Backtrack; 2]);
}

#[test]
fn each_limit_refuses_by_name() {
    let many: String = (0..1001).map(|number| format!("(?!{number})")).collect();
    let several = |count, each: fn(usize) -> String| (0..count).map(each).collect::<String>();
    let backtracking = |pattern: String| {
        compile(Usage::Regex, &pattern, true, Options { engine: Some(Engine::Backtrack), ..Options::default() })
    };
    let refusals = [
        (
            backtracking(several(3, |count| format!("(?<=a[ab]{{11}}(?=x{{{count}}}){{0}})x|"))),
            "the limit is 8192 states",
        ),
        (backtracking(several(200, |count| format!("(?<!x[ab]{{14}}a[ab]{{0,14}}(?:){{{count}}})"))), "30000000 steps"),
        (default(&("(?=.)".to_owned() + &"{a".repeat(1000))), "to match a brace"),
        (default(&many), "limit of 1000 different"),
        (default("(?<=a{1025})"), "the limit is 1024"),
        (default("(?<=(?<=a{600})a{600})"), "1200 bytes behind"),
        (default("(?=.*a.{20})"), "the limit is 8192 states"),
        (default("(?=(?:a?){9000}b)"), "the limit is 8192 states"),
        (default("(?=(a{999}){999})"), "cannot capture"),
        (default("(?!(a{999}){999})"), "the limit is 250000"),
        (default(&("(?=".repeat(300) + &")".repeat(300))), "limit of 250 levels"),
        (compile(Usage::Stream, "(?<=a.{20})b", true, Options::default()), "the limit is 250000 nodes"),
        (compile(Usage::Regex, "(?<=a.{20})b", true, options(Policy::Posix)), "the limit is 250000 nodes"),
    ];
    for (result, words) in refusals {
        let error = result.err().unwrap_or_else(|| panic!("expected an error with {words:?}"));
        assert!(error.contains(words), "{error}");
    }
    assert_eq!(first(&format!("{}a{}a", "(?=(?<!b".repeat(40), "))".repeat(40)), "aa").unwrap(), "a");
}

/// Were these quadratic, they would take hours.
#[test]
fn an_assertion_that_reads_far_is_not_read_again_at_each_step() {
    let run = "a".repeat(1_000_000) + "z";
    let cases = [
        ("(?:(?=.*z)a)*", Some(1_000_000)),
        (r"(?=.*z)a\b", None),
        ("a(?!.*z)", None),
        ("(?:(?=(?:aaa)*z)a|(?!(?:aa)*z)a|a)+", Some(1_000_000)),
    ];
    for (pattern, end) in cases {
        let mut programs = backtrackers(pattern, true);
        programs.truncate(1);
        programs.push(("table", default(pattern).unwrap()));
        for (name, program) in programs {
            let found = Interpreter(&program).run(&program.searches.captures, run.as_bytes(), 0, 0);
            assert_eq!(found.map(|found| found.range().end), end, "{name}: {pattern}");
        }
    }
}

#[test]
fn what_an_assertion_has_read_is_not_forgiven_at_a_start_that_does_not_ask() {
    let options = Options { engine: Some(Engine::Backtrack), without: Shortcuts::FILTERS, ..Options::default() };
    let program = compile(Usage::Regex, "a(?=.*z)b|cd", true, options).unwrap();
    let input = "ab c      ".repeat(200_000) + "\nabz";
    assert_eq!(all_matches(&program, input.as_bytes()), [[Some(2_000_001..2_000_003)]]);
}

#[test]
fn unicode_word_boundaries_in_bytes_agree_with_the_regex_crate_on_any_bytes() {
    let pieces: [&[u8]; 10] = [
        b"a",
        b" ",
        b"\x80",
        b"\xFF",
        b"\xC3",
        b"\xE2\x98",
        b"\xED\xA0\x80",
        "é".as_bytes(),
        "☃".as_bytes(),
        "𝛃".as_bytes(),
    ];
    let spell =
        |number: usize| number.to_string().bytes().flat_map(|digit| pieces[(digit - b'0') as usize]).copied().collect();
    let inputs: Vec<Vec<u8>> = (1000..2000)
        .chain([20_222, 202_222, 17_222, 18_222, 1_922])
        .map(spell)
        .flat_map(|input: Vec<u8>| [input[1..].to_vec(), input])
        .collect();
    for look in [r"\b", r"\B", r"\<", r"\>", r"\b{start-half}", r"\b{end-half}"] {
        let pattern = format!("(?u:{look})(?s:.)?");
        let with = |usage, engine| compile(usage, &pattern, false, Options { engine, ..Options::default() }).unwrap();
        let programs = [("default", with(Usage::Regex, None)), ("nfa", with(Usage::Regex, Some(Engine::Nfa)))];
        let (reference, stream) = (Reference::new(&pattern, false, 1), with(Usage::Stream, None));
        for input in &inputs {
            reference.check(&programs, &pattern, input);
            assert_eq!(
                streamed(&stream, input, || 1).0,
                reference.matches(input).into_iter().next(),
                "{pattern} on {input:?}"
            );
        }
    }
}
