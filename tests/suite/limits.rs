use crate::support::{all_matches, compile, options};
use tdfa_compiler::{
    program::Program,
    request::{Engine, Options, Policy, Request, Rule, Usage},
};

fn default(pattern: &str) -> Result<Program, String> {
    compile(Usage::Regex, pattern, true, Options::default())
}

fn assert_refused(result: Result<Program, String>, words: &str) {
    let error = result.err().unwrap_or_else(|| panic!("expected an error with {words:?}"));
    assert!(error.contains(words) && error.len() < 1000, "{error}");
}

#[test]
fn patterns_that_make_other_tools_hang_compile_and_match() {
    let words: Vec<String> = (1..=2000u64)
        .map(|index| {
            (0..7).map(|place| (b'a' + (index * 2_654_435_761 / 26u64.pow(place) % 26) as u8) as char).collect()
        })
        .collect();
    let cases = [
        ("[01]*1[01]{20}".to_owned(), "10".repeat(20) + "1"),
        ("(a)*a{300}".to_owned(), "a".repeat(400)),
        ("[^;]*key[^;]{0,300}".to_owned(), "a key and a key".to_owned()),
        (r"\p{L}{1,64}".to_owned(), "Шерлок".to_owned()),
        ("((a|)+)+".to_owned(), "aaa".to_owned()),
        ("(a?)".repeat(20), "aaaaa".to_owned()),
        (r"[ \t]*([0-9]+)".repeat(10), "1 2 3 4 5 6 7 8 9 10".to_owned()),
        ((0..=127u8).map(|byte| format!(r"\x{byte:02X}\x{byte:02X}")).collect::<Vec<_>>().join("|"), "~~".to_owned()),
        (words.join("|"), words[1234].clone()),
    ];
    for (pattern, input) in cases {
        for policy in [Policy::Leftmost, Policy::Posix] {
            let program = compile(Usage::Regex, &pattern, true, options(policy)).unwrap();
            assert_eq!(all_matches(&program, input.as_bytes())[0][0], Some(0..input.len()), "{pattern}");
            assert_eq!(program.warnings.len(), (program.engine == Engine::Nfa) as usize, "{pattern}");
        }
    }
}

#[test]
fn each_limit_refuses_by_name() {
    assert_refused(default("((a{999}){999}){999}"), "the limit is 250000");
    assert_refused(default(&("(".repeat(10_000) + &")".repeat(10_000))), "limit of 250 levels");
    assert_refused(default(&format!("a{}", "*".repeat(10_000))), "limit of 250 levels");
    assert_refused(default(&"[".repeat(10_000)), "unclosed character class");
    assert_refused(default("a{65536}"), "limit of 65535");
    assert_refused(default("a{99999999999}"), "limit of 65535");
    assert_refused(default(&"a".repeat(1_100_000)), "the limit is 1048576");
    assert_refused(default(&"a".repeat(300_000)), "the limit is 250000");
    assert_refused(default(&"(a)".repeat(1001)), "limit of 1000 groups");
    assert_refused(default(&format!("(?i)[{}]", r"\p{Any}".repeat(100))), "limit of 50000000 steps");
    assert_refused(default(&('\u{4e00}'..).take(9000).collect::<String>()), "the limit is 8192 classes");
    assert_refused(
        compile(Usage::Regex, "(?:(.)(.)){9000}", true, Options { engine: Some(Engine::Nfa), ..Options::default() }),
        "the limit is 524288",
    );
}

#[test]
fn abbreviations_that_double_each_other_are_refused() {
    for leaf in ["a", "", "a{0}"] {
        let mut request = Request::new(Usage::Regex, "(?&n60)", true, Options::default());
        request.add_source(leaf, Some("n0"));
        for level in 1..=60 {
            request.add_source(&format!("(?&n{0})(?&n{0})", level - 1), Some(&format!("n{level}")));
        }
        assert!(tdfa_compiler::compile(&request).unwrap_err().message.contains("the limit is 250000"));
    }
}

#[test]
fn a_larger_budget_keeps_a_pattern_on_tables() {
    let with =
        |budget| compile(Usage::Regex, "[01]*1[01]{16}", true, Options { budget, ..Options::default() }).unwrap();
    let (small, large) = (with(1), with(8));
    assert_eq!((small.engine, large.engine), (Engine::Backtrack, Engine::Table));
    let input = b"0010110111010001010110100001";
    assert_eq!(all_matches(&small, input), all_matches(&large, input));
}

#[test]
fn the_same_source_gives_the_same_tables() {
    let tables =
        || format!("{:?}", compile(Usage::Regex, r"(?u)(\d+|[α-ω]x)+\.(y*)", false, Options::default()).unwrap());
    assert_eq!(tables(), tables());
}

#[test]
fn numbers_in_tables_are_little_endian_on_every_build_machine() {
    let program = default("[é-\u{1F600}]").unwrap();
    let starts = &program.class_map.starts;
    assert_eq!((starts.width, &starts.bytes[..]), (4, &[0x80, 0, 0, 0, 0xE9, 0, 0, 0, 0x01, 0xF6, 0x01, 0][..]));
}

#[test]
fn a_standalone_tag_costs_one_register_and_a_fixed_one_none() {
    let registers = |pattern| default(pattern).unwrap().captures().tdfa.as_ref().unwrap().allocated();
    assert_eq!(registers("^a*(?<here>)b*"), 1);
    assert_eq!(registers("([0-9]{4})-([0-9]{2})"), 0);
    assert_eq!(registers("^([^,]*),([^,]*),([^,]*)$"), 2);
}

/// The errors for a set of `count` patterns, in which `N` stands for each one's number.
fn set_errors(pattern: &str, count: usize, options: Options) -> Vec<String> {
    let mut request = Request { usage: Usage::Regex, text: true, sources: Vec::new(), rules: Vec::new(), options };
    for number in 0..count {
        let source = request.add_source(&pattern.replace('N', &number.to_string()), None);
        request.rules.push(Rule::new(source));
    }
    tdfa_compiler::set::compile(&request).err().unwrap_or_default().into_iter().map(|error| error.message).collect()
}

#[test]
fn a_set_of_many_large_patterns_is_refused_after_a_few_of_them() {
    let limits = [
        ("[a-z]{60000}N", None, "4000000 nodes"),
        (r"\w{900}N", Some(Engine::Table), "2000000000 steps"),
        ("[01]*1[01]{9}N", Some(Engine::Table), "16777216 bytes"),
        ("(?=.*a.{12})N", None, "16777216 bytes"),
        ("[01]*1[01]{9}N", Some(Engine::Code), "100000 transitions"),
    ];
    for (pattern, engine, limit) in limits {
        let options = || Options { engine, ..Options::default() };
        let errors = set_errors(pattern, 4000, options());
        assert_eq!(errors, set_errors(pattern, 4000, options()));
        let taken = errors[0].split_once(", and ").and_then(|parts| parts.1.split(' ').next()?.parse::<usize>().ok());
        assert!(errors.len() == 1 && errors[0].contains(limit) && taken.is_some_and(|taken| taken < 100), "{errors:?}");
        assert_eq!(set_errors(pattern, 20, options()), [""; 0]);
    }
    assert_eq!(set_errors("(N", 4000, Options::default()).len(), 8);
}
