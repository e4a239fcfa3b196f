//! Which filter each kind of pattern gets, and that none does more than linear work.

use crate::support::{all_matches, checks::Reference, compile, search, tree::Choices, variants};
use std::collections::BTreeSet;
use tdfa_compiler::{
    engine::Tables,
    filter::{ExactTables, NeedleTables},
    program::{Program, search::Filter},
    request::{Engine, Optimize, Options, Request, Usage},
};
use tdfa_interpreter::{
    Interpreter,
    filter::approximate::ApproximateDfa,
    machine::{Attempt, Outcome},
    view,
};

fn default(pattern: &str) -> Program {
    compile(Usage::Regex, pattern, true, Options::default()).unwrap()
}

/// Distinct words of `length` of the `count` letters from `first` on.
fn words(number: u64, length: u32, (first, count): (char, u64)) -> Vec<String> {
    let letter = |digits: u64| char::from_u32(first as u32 + (digits % count) as u32).unwrap();
    let word = |index: u64| {
        let digits = index.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 1;
        (0..length).map(|place| letter(digits / count.pow(place))).collect()
    };
    (1..=number).map(word).collect()
}

/// The steps of `find` that are there to pass over input.
fn filters(program: &Program) -> Vec<&'static str> {
    let prefilter = program.prefilter.as_ref();
    let names = |filter: &Filter| match (*filter, prefilter) {
        (Filter::Bounds(bounds), _) => [bounds.from_end.map(|_| "longest"), None, None, None],
        (Filter::ReverseDfa(reading), _) => [Some("reverse"), reading.answer.map(|_| "answer"), None, None],
        (Filter::ApproximateDfa { .. }, _) => [Some("approximate"), None, None, None],
        (Filter::Prefilter(_), None) => unreachable!(),
        (Filter::Prefilter(answer), Some(prefilter)) => {
            let needle = match prefilter.needle.tables {
                NeedleTables::Literal { .. } => "literal",
                NeedleTables::Teddy { .. } => "buckets",
                NeedleTables::Hashes { .. } => "hashes",
                NeedleTables::Run { .. } => "run",
            };
            let whole = answer.and(prefilter.whole.as_ref()).map(|whole| match whole {
                ExactTables::Span { pages, .. } if pages.is_empty() => "span",
                ExactTables::Span { .. } => "characters",
                ExactTables::Words(_) => "words",
                ExactTables::Cases(_) => "cases",
            });
            [Some(needle), whole, prefilter.lines.then_some("lines"), prefilter.rival.as_ref().map(|_| "rival")]
        }
    };
    program.searches.find().filters.iter().flat_map(names).flatten().collect()
}

#[test]
fn each_kind_of_pattern_has_a_filter() {
    let many = words(200, 6, ('а', 32)).join("|");
    let cases: [(&str, &[&str]); 19] = [
        ("fooYbarZquux", &["literal", "span"]),
        ("Шерлок Холмс|Джон Уотсон|Ирен Адлер", &["buckets", "words"]),
        ("约翰华生|阿德勒|雷斯垂德", &["words"]),
        ("(?i)Шерлок Холмс|Джон Уотсон|инспектор Лестрейд", &["buckets"]),
        ("(?i)Sherlock Holmes", &["cases"]),
        ("(?i)Οδυσσέας", &["cases"]),
        (&many, &["hashes"]),
        (r"(?m)^#|\b192\.0\.2\.77\b", &["buckets"]),
        (r"^\s+|QZ", &["literal", "lines"]),
        (r"\pL+herloc\pL+|\pL+olme\pL+", &["buckets"]),
        (r"(?m)^[A-Z][a-z]+:", &["lines", "rival"]),
        (r"\d+;", &["buckets", "rival"]),
        (r"\w+=\d+", &["buckets", "rival"]),
        (r"[0-9a-f]{8,}=", &["run", "rival"]),
        (r"[\\*_]", &["run", "span"]),
        (r"\b\w{12,}\b", &["run", "characters"]),
        (r"[ -~]*ABC$", &["reverse", "answer", "literal"]),
        (r"^\w{10}$", &["longest"]),
        (r"\w{5}\s\w{6}\s\w{7}", &["approximate"]),
    ];
    for (pattern, expected) in cases {
        let found = filters(&default(pattern));
        assert!(expected.iter().all(|name| found.contains(name)), "{pattern} has {found:?}");
        let small = Options { optimize: Optimize::Size, ..Options::default() };
        let small = compile(Usage::Regex, pattern, true, small).unwrap();
        assert!(small.searches.captures.filters.is_empty() && small.searches.any.is_none(), "{pattern}");
        assert_eq!(small.table_bytes(), small.needed_bytes(), "{pattern}");
    }
}

#[test]
fn the_random_patterns_reach_every_filter() {
    let mut reached = BTreeSet::new();
    for seed in 0..150u64 {
        let bytes: Vec<u8> = (1..400)
            .map(|at: u64| ((400 * seed + at).pow(3).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8)
            .collect();
        let (pattern, text, _) = search::pattern(&mut Choices::new(&bytes));
        reached.extend(filters(&compile(Usage::Regex, &pattern, text, Options::default()).unwrap()));
    }
    let all = "answer buckets cases characters hashes lines literal longest rival run approximate span reverse words";
    assert_eq!(Vec::from_iter(reached).join(" "), all);
}

/// How often the filter of `pattern` calls the engine on a text of `piece`s, where it has no match. The engine
/// reads no byte twice.
fn calls_in_vain(pattern: &str, piece: &str) -> usize {
    let program = default(pattern);
    let Tables::Dense(tables) = &program.captures().tables else { panic!("{pattern} is small") };
    let (input, mut calls, mut read) = (piece.repeat(100_000 / piece.len()), 0, 0);
    let mut engine = |input: &[u8], attempt: Attempt, registers: &mut [usize]| {
        let outcome = view::dense(tables, &program.alphabet).search(input, attempt, registers);
        calls += 1;
        read += if let Outcome::Idle(at) = outcome { at } else { input.len() } - attempt.at;
        outcome
    };
    let (input, registers) = (input.as_bytes(), &mut [usize::MAX; 64]);
    let outcome = view::with_prefilter(program.prefilter.as_ref(), &program.alphabet, |prefilter| match prefilter {
        Some(prefilter) => prefilter.search(input, 0, registers, None, &mut engine),
        None => ApproximateDfa(&program.approximate).search(
            (input, true),
            false,
            Attempt::new(0, 0),
            registers,
            &mut engine,
        ),
    });
    assert_eq!(outcome, Outcome::NoMatch, "{pattern}");
    assert!(read <= input.len(), "{pattern} read {read} bytes");
    calls
}

#[test]
fn a_filter_that_keeps_firing_in_vain_steps_aside() {
    let many = words(100, 6, ('a', 26));
    let cases = [
        ("[a-z]*QZ[0-9]".to_owned(), "aQZ ".to_owned()),
        (r"\w+QZ\b|\w+ZXQ\b".to_owned(), "aQZa aZXQa ".to_owned()),
        ("QZabcdefg|ZXQabcdefg".to_owned(), "QZabcdefx".to_owned()),
        (r"(?m)^[A-Z]+\B:".to_owned() + "|^[0-9]+x", "AB \n".to_owned()),
        (r"\b[a-z]{12,}\b".to_owned(), "a".repeat(12) + "1 "),
        (format!(r"(?:{})\b", many.join("|")), many[0].clone() + "x "),
        (r"\w{5}\s\w{6}\s\w{7}\b".to_owned(), "abcde abcdef abcdefgh, ".to_owned()),
    ];
    for (pattern, piece) in cases {
        let calls = calls_in_vain(&pattern, &piece);
        assert!(calls < 300, "{pattern}: {calls} calls");
    }
}

/// Bare metal has no rival.
#[cfg(not(tdfa_bare_metal))]
#[test]
fn the_rarer_of_a_needle_and_its_rival_does_the_search() {
    let pattern = r"(?m)^[A-Z][a-z]+:";
    assert_eq!(calls_in_vain(pattern, "Every line starts so\n"), 0);
    // Both kinds of candidate are far enough apart to keep their fuel.
    let line = format!("Word {}\n", "-".repeat(120));
    let calls = [line.replace("Word", "1:"), line.repeat(20) + "1:\n"].map(|piece| calls_in_vain(pattern, &piece));
    assert!(calls[0] < 30 && calls[1] < 50, "{calls:?}");
}

#[test]
fn a_match_is_found_on_either_side_of_the_end_of_a_turn() {
    for (pattern, found) in
        [(r"(?m)^[A-Z][a-z]+:", "Word:"), (r"\d+:", "१२:"), (r"[0-9a-f]{30,}:", "0123456789abcdef0123456789abcde:")]
    {
        let program = default(pattern);
        assert!(filters(&program).contains(&"rival"), "{pattern}");
        for at in 900..3300 {
            let input = [":", &"é".repeat(at / 2), &":".repeat(at % 2), "\n", found, &" ".repeat(400)].concat();
            assert_eq!(all_matches(&program, input.as_bytes()), [[Some(at + 2..at + 2 + found.len())]], "{pattern}");
        }
    }
}

#[test]
fn a_literal_that_ignores_case_takes_no_mixture_of_its_spellings() {
    let cases: [(&str, bool, &[u8]); 4] = [
        ("(?i)шРяЁσⰀ𐐀ks", true, "шРяЁσⰀ𐐀kS".as_bytes()),
        ("(?i)шРяЁσⰀ𐐀ks", true, "ШрЯёΣⰰ𐐨Ks".as_bytes()),
        ("(?i)İß[Àà]ǅя", true, "İßàǆЯ".as_bytes()),
        (r"(?i)[\xC9\xE9][a\xE1]x[\xC0\xFF]", false, b"\xE9AX\xC0"),
    ];
    for (pattern, text, found) in cases {
        let programs = variants(Usage::Regex, pattern, text, &Options::default());
        assert!(filters(&programs[0].1).contains(&"cases"), "{pattern}");
        let reference = Reference::new(pattern, text, 1);
        for bit in 0..8 * (found.len() + 1) {
            let mut input = [found, &[b' '; 8]].concat();
            input[bit / 8] ^= 1 << (bit % 8);
            if !text || str::from_utf8(&input).is_ok() {
                reference.check(&programs, pattern, &input);
            }
        }
    }
}

#[test]
fn the_approximate_finds_a_match_at_every_place_in_its_zones() {
    let program = default(r"\w{5}\s\w{6}\s\w{7}");
    for filler in ["ab, ", "abcdefghij "] {
        let text = filler.repeat(9000 / filler.len());
        for at in (0..text.len()).step_by(7) {
            let input = [&text[..at], ".abcde abcdef abcdefg.", &text[at..]].concat();
            assert_eq!(all_matches(&program, input.as_bytes()), [[Some(at + 1..at + 21)]]);
        }
    }
}

#[test]
fn is_match_stops_soon_after_a_match_is_certain() {
    let input = "key=value ".repeat(100_000);
    for pattern in [r"key=.*", r"\bkey\b(?s:.*)", "k.*=", r"(\w+)=(.+)\b"] {
        for (name, program) in variants(Usage::Regex, pattern, true, &Options::default()) {
            let small = ["size", "small", "unaccelerated", "unfiltered"].iter().any(|word| name.starts_with(word));
            let end = Interpreter(&program).end(input.as_bytes(), 0, small).unwrap();
            assert!(end <= 1024, "{name}: {pattern} goes on to {end}");
        }
    }
}

#[test]
fn the_first_end_is_found_on_either_side_of_a_window() {
    for pattern in [r"a[ab]*\b", "a.*b|c", r"(?m)ab*$"] {
        let (programs, reference) =
            (variants(Usage::Regex, pattern, true, &Options::default()), Reference::new(pattern, true, 1));
        for at in 1018..1028 {
            let input = [" ".repeat(at), "abbé".to_owned(), " ".repeat(4000), "c ab".to_owned()].concat();
            reference.check_ends(&programs, pattern, input.as_bytes());
        }
    }
}

#[test]
fn forty_thousand_words_run_on_the_trie() {
    let list = words(40_000, 13, ('a', 26));
    let input = [&list[0], "x", &list[39_999], " ", &list[777][..12], " ", &list[777].to_uppercase()].concat();
    let starts = |pattern: String| {
        let program = default(&pattern);
        assert!(program.engine == Engine::Trie && program.warnings.is_empty() && program.table_bytes() < 3 << 20);
        all_matches(&program, input.as_bytes())
            .iter()
            .map(|groups| groups[0].clone().unwrap().start)
            .collect::<Vec<_>>()
    };
    assert_eq!(starts(list.join("|")), [0, 14]);
    assert_eq!(starts(format!(r"(?i)\b({})\b", list.join("|"))), [41]);
    let error = compile(Usage::Regex, &format!("(?:{}).*", list.join("|")), true, Options::default()).unwrap_err();
    assert!(error.contains("the limit is 250000") && error.contains("a list of words"), "{error}");
}

#[test]
fn a_list_of_thousands_of_ideographs_agrees_with_the_regex_crate() {
    let list = [words(600, 2, ('一', 5000)), words(600, 3, ('一', 5000))].concat();
    let (pattern, input) =
        (list.join("|"), list.iter().step_by(13).map(|word| format!("{word}一，")).collect::<String>());
    let program = default(&pattern);
    assert_eq!(program.engine, Engine::Trie);
    Reference::new(&pattern, true, 1).check(&[("default", program)], "the list", input.as_bytes());
}

#[test]
fn max_bytes_drops_what_is_there_for_speed_before_it_refuses_a_pattern() {
    for pattern in ["[a-z]+@[a-z]+", r"\w{5}\s\w{6}\s\w{7}.*", r"[ \t]+$"] {
        let with = |options| compile(Usage::Regex, pattern, true, options);
        let within = |most| with(Options { max_bytes: Some(most), ..Options::default() });
        let least = with(Options { accelerate: false, prefilter: false, ..Options::default() }).unwrap().table_bytes();
        assert!(within(least - 1).is_err(), "{pattern}");
        for most in [least, default(pattern).needed_bytes(), default(pattern).table_bytes() - 1] {
            let tight = within(most).unwrap();
            assert!(tight.table_bytes() <= most, "{pattern}");
            Reference::new(pattern, true, 1).check(&[("tight", tight)], pattern, b"a@b abcde abcdef abcdefgh \t");
        }
    }
}

#[test]
fn masks_never_pass_for_a_class_that_spans_the_surrogates() {
    for pattern in [r"id=(?u:[\u{8000}-\u{FFFF}])", r"id=(?u:[\u{C000}-\u{FFFF}])", r"(?u:[\u{D7FF}-\u{E000}])+"] {
        let programs = variants(Usage::Regex, pattern, false, &Options::default());
        for input in [b"id=\xED\xA0\x80", b"id=\xED\x9F\xBF", b"id=\xEE\x80\x80"] {
            Reference::new(pattern, false, 1).check(&programs, pattern, input);
        }
    }
}

#[test]
fn a_list_whose_group_is_recorded_stays_off_the_trie() {
    let request =
        Request::new(Usage::Parse, &format!("({})", words(800, 7, ('a', 26)).join("|")), true, Options::default());
    let mut patterns = tdfa_compiler::parse(&request).unwrap();
    assert_eq!(tdfa_compiler::build(&request, &patterns).unwrap().engine, Engine::Trie);
    patterns.rules[0].groups[1].recorded = true;
    assert_eq!(tdfa_compiler::build(&request, &patterns).unwrap().engine, Engine::Table);
}
