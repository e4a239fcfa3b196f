//! Which filter each kind of pattern gets, and that none does more than linear work.

use crate::{
    seeded::check,
    support::{all_matches, checks::Reference, compile, search, tree::Choices, variants, variants_of},
};
use std::{cell::Cell, collections::BTreeSet};
use tdfa_compiler::{
    engine::Tables,
    program::Program,
    request::{
        Choice, Engine, Optimize, Options, Request,
        Shortcut::{self, *},
        Shortcuts, Target, Usage,
    },
};
use tdfa_interpreter::{
    Interpreter, Record,
    engine::{Engine as _, code::Generated, dense::Dense},
    format::plan::Unfiltered::{Always, InRun},
    machine::{Attempt, Outcome},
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

#[test]
fn each_kind_of_pattern_has_a_filter() {
    let many = words(200, 6, ('а', 32)).join("|");
    let cases: [(&str, &[Shortcut]); 22] = [
        ("fooYbarZquux", &[Literal, ExactSpan]),
        ("Шерлок Холмс|Джон Уотсон|Ирен Адлер", &[Teddy, ExactLiterals]),
        ("约翰华生|阿德勒|雷斯垂德", &[ExactLiterals]),
        ("(?i)Шерлок Холмс|Джон Уотсон|инспектор Лестрейд", &[Teddy]),
        ("(?i)Sherlock Holmes", &[ExactLiterals]),
        ("(?i)Οδυσσέας", &[ExactLiterals]),
        (&many, &[Hashes]),
        (r"(?m)^#|\b192\.0\.2\.77\b", &[Teddy]),
        (r"^\s+|QZ", &[Literal, LineStart]),
        (r"\pL+herloc\pL+|\pL+olme\pL+", &[Teddy, InnerNeedle]),
        (r"(?m)^[A-Z][a-z]+:", &[LineStart, Fallback]),
        (r"\d+;", &[Teddy, Fallback]),
        (r"\w+=\d+", &[Teddy, Fallback]),
        (r"[0-9a-f]{8,}=", &[ClassRun, Fallback]),
        (r"[\\*_]", &[ClassRun, ExactSpan]),
        (r"\b\w{12,}\b", &[ClassRun, ExactWideRun]),
        (r"[ -~]*ABC$", &[Reverse, Literal]),
        (r"^\w{10}$", &[Bounds]),
        (r"^\s*#", &[FirstByte]),
        (r"at [a-z.]+\(", &[Literal, Fallback]),
        (r"\w{5}\s\w{6}\s\w{7}", &[LazyDfa, Glance]),
        (r"\b\w{1,3}\b", &[LazyDfa]),
    ];
    for (pattern, expected) in cases {
        let found: Vec<_> = default(pattern).shortcuts().collect();
        assert!(expected.iter().all(|name| found.contains(name)), "{pattern} has {found:?}");

        let small = Options { optimize: Optimize::Size, ..Options::default() };
        let small = compile(Usage::Regex, pattern, true, small).unwrap();
        assert!(
            small.filters_of(&small.searches.captures).count() == 0
                && small.searches.any.is_none()
                && !small.has_filters(),
            "{pattern}"
        );

        for &shortcut in expected {
            let without =
                compile(Usage::Regex, pattern, true, Options::default().without(Shortcuts::of(&[shortcut]))).unwrap();
            assert!(without.shortcuts().all(|own| own != shortcut), "{pattern} keeps {shortcut:?}");
        }
        let bare =
            compile(Usage::Regex, pattern, true, Options { target: Target::BareMetal, ..Options::default() }).unwrap();
        assert!(
            bare.shortcuts().all(|own| !Shortcuts::HOSTED_ONLY.has(own))
                && bare.lazy.is_none()
                && bare.filters.fallback.is_none(),
            "{pattern}"
        );
    }
}

#[test]
fn a_dfa_that_shifts_its_guesses_is_left_only_the_matches() {
    let goes_first = |pattern| default(pattern).searches.captures.steps.lazy.is_some_and(|lazy| lazy.head_start == 0);
    for pattern in [r".{2}\d", r"\D{8}\d+", "[^,]{10},", r"(\S{1,3})\s{2,}", "(?:..){2}e"] {
        assert!(default(pattern).captures().tdfa.is_some() && goes_first(pattern), "{pattern}");
    }
    for pattern in [".{50,}", r"(\w+)@(\w+)", r"(.+)=(.+)"] {
        assert!(!goes_first(pattern), "{pattern}");
    }
}

#[test]
fn a_short_match_at_the_end_is_read_backwards_if_its_length_varies() {
    for (pattern, backwards) in [("(.{4})$", true), (r"\.(?:jpg|jpeg)$", false), ("[0-9]{1,3}$", false)] {
        assert_eq!(default(pattern).shortcuts().any(|own| own == Reverse), backwards, "{pattern}");
    }
}

#[test]
fn is_match_does_without_the_search_for_a_common_run() {
    let cases = [(r"\S+", Some(Always)), ("(?:[a-z]+ ?){10}", Some(InRun)), (r"\d{4}\w", None), ("[😀-🙏]", None)];
    for (pattern, expected) in cases {
        let searches = default(pattern).searches;
        assert_eq!(searches.any.and_then(|any| any.steps.unfiltered), expected, "{pattern}");
        assert_eq!(searches.captures.steps.unfiltered, None, "{pattern}");
    }
}

#[test]
fn every_decision_has_a_reason() {
    check(100, |bytes| {
        let (pattern, text, _) = search::pattern(&mut Choices::new(bytes));
        for usage in [Usage::Regex, Usage::Stream] {
            for (name, program) in variants_of("backtrack", &Request::new(usage, &pattern, text, Options::default()))
                .into_iter()
                .chain([("default", compile(usage, &pattern, text, Options::default()).unwrap())])
            {
                let reasons = program
                    .decisions
                    .iter()
                    .map(|decision| &decision.reason)
                    .chain(program.automata.iter().map(|automaton| &automaton.reason));
                assert!(
                    reasons.clone().all(|reason| !reason.is_empty()),
                    "{name}: {pattern} has {:?}",
                    program.decisions
                );
            }
        }
    });
}

#[test]
fn a_reason_is_the_true_one() {
    let tight = Options { max_bytes: Some(6000), ..Options::default() };
    let [nfa, bare] = [
        Options { engine: Some(Engine::Nfa), ..Options::default() },
        Options { target: Target::BareMetal, ..Options::default() },
    ];
    let cases = [
        (r"(\w+)@(\w+)", &tight, Prefilter, "it is given up to keep to a limit on size"),
        (r"(\w+)@(\w+)", &tight, Bounds, "it is given up to keep to a limit on size"),
        (r"(\w+)@(\w+)", &nfa, SharedDfa, "the groups have no DFA"),
        (r"(\w+)@(\w+)", &bare, Segments, "bare metal leaves it out"),
        (r"^(.*),(.*),(.*);", &Options::default(), SharedDfa, "several guesses at a group would slow `find`"),
        (r"[ \t]+$", &Options::default(), Literal, "the needle is \"?\", with `?` for a choice of bytes"),
        (
            r"[ \t]+$",
            &Options::default(),
            Earliest,
            "`is_match` stops at the first start that the reverse search finds",
        ),
    ];
    let reason = |program: &Program, shortcut| {
        program.decisions.iter().find(|own| own.shortcut == shortcut).unwrap().reason.clone()
    };
    for (pattern, options, shortcut, expected) in cases {
        assert_eq!(
            reason(&compile(Usage::Regex, pattern, true, options.clone()).unwrap(), shortcut),
            expected,
            "{pattern}"
        );
    }
    assert_eq!(reason(&default(r"\d+;"), Prefilter), reason(&default(r"[0-9]?\w*;"), Prefilter));

    let recording = Options { engine: Some(Engine::Backtrack), history: true, ..Options::default() };
    let program = compile(Usage::Regex, "(?:([a-z]+),)*x", true, recording).unwrap();
    assert_eq!(
        program.automata[program.searches.history.unwrap().automaton].reason,
        "the backtracker cannot run a history"
    );
}

#[test]
fn a_plan_that_is_too_large_for_16_bits_gives_way_to_one_that_fits() {
    let small = Options { optimize: Optimize::Size, ..Options::default() };
    let [hosted, narrow] = [Target::Hosted, Target::SixteenBit]
        .map(|target| compile(Usage::Regex, "[ab]*a[ab]{13}c", true, Options { target, ..small.clone() }).unwrap());
    assert!(hosted.table_bytes() > 1 << 15 && narrow.table_bytes() < 1 << 10);
}

#[test]
fn the_random_patterns_reach_every_filter() {
    let mut reached = BTreeSet::new();
    for seed in 0..150u64 {
        let bytes: Vec<u8> = (1..400)
            .map(|at: u64| ((400 * seed + at).pow(3).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8)
            .collect();
        let (pattern, text, _) = search::pattern(&mut Choices::new(&bytes));
        reached.extend(compile(Usage::Regex, &pattern, text, Options::default()).unwrap().shortcuts());
    }
    // These have generators of their own.
    let others = Shortcuts::of(&[AroundNeedle, StreamFilters, BitParallel, SetPrefilter]);
    let is_wanted =
        |&shortcut: &Shortcut| (shortcut <= LazyDfa || Shortcuts::FILTERS.has(shortcut)) && !others.has(shortcut);
    let filters = Shortcut::ALL.iter().map(|entry| entry.1).filter(is_wanted);
    assert_eq!(Vec::from_iter(filters.filter(|shortcut| !reached.contains(shortcut))), []);
}

/// How often the filter of `pattern` calls the engine on a text of `piece`s, where it has no match. The engine
/// reads no byte twice.
fn false_positives(pattern: &str, piece: &str) -> usize {
    let program =
        compile(Usage::Regex, pattern, true, Options { engine: Some(Engine::Table), ..Options::default() }).unwrap();
    let Tables::Dense(tables) = &program.captures().written.tables else { panic!("{pattern} is small") };
    let (input, calls, read) = (piece.repeat(100_000 / piece.len()), Cell::new(0), Cell::new(0));
    let engine = Generated(|input: &[u8], attempt: Attempt, registers: &mut [usize]| {
        let outcome = (&Dense::<true> { alphabet: program.class_map.lend(), tables: tables.lend() })
            .run(input, attempt, registers);
        calls.update(|calls| calls + 1);
        read.update(|read| read + if let Outcome::Idle(at) = outcome { at } else { input.len() } - attempt.at);
        outcome
    });
    let mut search = program.searches.captures.clone();
    search.steps.answer = None;
    assert_eq!(
        Interpreter(&program).drive(&search, engine, input.as_bytes(), (0, 0), &mut [usize::MAX; 64]),
        None,
        "{pattern}"
    );
    assert!(read.get() <= input.len(), "{pattern} read {read:?} bytes");
    calls.get()
}

#[test]
fn a_filter_with_many_false_positives_steps_aside() {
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
        let calls = false_positives(&pattern, &piece);
        assert!(calls < 300, "{pattern}: {calls} calls");
    }
}

#[test]
fn the_fallback_takes_over_where_the_literal_is_common() {
    let pattern = r"(?m)^[A-Z][a-z]+:";
    assert_eq!(false_positives(pattern, "Every line starts so\n"), 0);
    // The colon is far enough apart that it would keep its fuel against the engine alone.
    let calls = false_positives(pattern, &format!("1: {}\n", "-".repeat(120)));
    assert!(calls < 100, "{calls}");
}

#[test]
fn of_two_short_literals_the_rarer_sets_the_pace() {
    let (pattern, gap) = (r"at [a-z.]+\(", "-".repeat(300));
    assert!(default(pattern).filters.has_peer());
    for common in ["that is ", "main() "] {
        assert!(false_positives(pattern, &format!("{common}{gap}")) <= 2, "{common}");
    }
    // Each piece has 10 of the one and 1 of the other, and there are 31 pieces.
    for [common, rare] in [["that is ", "main() "], ["main() ", "that is "]] {
        let calls = false_positives(pattern, &(format!("{common}{gap}").repeat(10) + rare + &gap[..150]));
        assert!(calls < 2 * 31, "{common}: {calls} calls");
    }
}

#[test]
fn a_match_is_found_wherever_two_literals_take_turns() {
    let program = default(r"at [a-zé]+\(");
    assert!(program.filters.has_peer());
    for (noise, count) in
        ["at ", "(", "at é (", "at x-"].into_iter().flat_map(|noise| (0..300).map(move |count| (noise, count)))
    {
        for gap in [0, 40, 1100].map(|length| " ".repeat(length)) {
            let before = format!("{noise}{gap}").repeat(count % if gap.is_empty() { 300 } else { 12 });
            let (input, at) = (format!("{before}at éa({gap}"), before.len());
            assert_eq!(all_matches(&program, input.as_bytes()), [[Some(at..at + 7)]], "{input}");
        }
    }
}

#[test]
fn a_match_is_found_wherever_the_fallback_takes_over_or_hands_back() {
    for (pattern, found) in
        [(r"(?m)^[A-Z][a-z]+:", "Word:"), (r"\d+:", "१२:"), (r"[0-9a-f]{30,}:", "0123456789abcdef0123456789abcde:")]
    {
        let program = default(pattern);
        assert!(program.shortcuts().any(|own| own == Fallback), "{pattern}");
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
        assert!(programs[0].1.shortcuts().any(|own| own == ExactLiterals), "{pattern}");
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
fn the_lazy_dfa_finds_a_match_at_every_place_in_its_zones() {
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
fn is_match_on_a_dfa_stops_soon_after_a_match_is_certain() {
    let input = "key=value ".repeat(100_000);
    for pattern in [r"key=.*", r"\bkey\b(?s:.*)", "k.*=", r"(\w+)=(.+)\b"] {
        for (name, program) in variants_of("table", &Request::new(Usage::Regex, pattern, true, Options::default())) {
            let end = Interpreter(&program).end(input.as_bytes(), 0, false).unwrap();
            assert!(end <= 10, "{name}: {pattern} goes on to {end}");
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
        let least = with(Options::default().without(Shortcuts::SPEED)).unwrap().table_bytes();
        assert!(within(least - 1).is_err(), "{pattern}");
        for most in [least, (least + default(pattern).table_bytes()) / 2, default(pattern).table_bytes() - 1] {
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
