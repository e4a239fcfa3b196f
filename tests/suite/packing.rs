//! The ways in which tables are made small.

use crate::{
    seeded::check,
    support::{checks::Reference, compile, everyday, samples::Samples, tree::Choices, variants_of},
};
use tdfa_compiler::{
    program::Program,
    request::{Engine, Optimize, Options, Request, Shortcut, Shortcuts, Usage},
    tags::Goal,
};
use tdfa_interpreter::Record;

const UNSHARED: Shortcuts = Shortcuts::of(&[Shortcut::SharedProperties]);

fn with(pattern: &str, options: Options) -> Program {
    compile(Usage::Regex, pattern, true, options).unwrap()
}

fn small() -> Options {
    Options { optimize: Optimize::Size, ..Options::default() }
}

#[test]
fn shared_and_packed_tables_agree_with_the_regex_crate() {
    check(150, |bytes| {
        let mut choices = Choices::new(bytes);
        let (seed, pattern) = (choices.below(256) as u64, everyday::pattern(&mut choices));
        let program = with(&pattern, Options::default());
        let (groups, is_small) = (program.groups[0].len(), program.has_only_dfas() && program.steps < 300_000);
        let mut programs = vec![("default", program), ("size", with(&pattern, small()))];
        if is_small {
            programs.extend(variants_of("table", &Request::new(Usage::Regex, &pattern, true, Options::default())));
        }
        let (reference, mut samples) =
            (Reference::new(&pattern, true, groups), Samples::new(&pattern, true, seed).unwrap());
        for _ in 0..10 {
            reference.check(&programs, &pattern, &samples.input());
            reference.check(&programs, &pattern, &samples.record());
        }
    });
}

#[test]
fn every_character_keeps_its_class_whatever_is_shared() {
    check(100, |bytes| {
        let pattern = everyday::pattern(&mut Choices::new(bytes));
        for (optimize, without) in
            [Optimize::Speed, Optimize::Size].into_iter().flat_map(|one| [(one, Shortcuts::NONE), (one, UNSHARED)])
        {
            let program =
                with(&pattern, Options { engine: Some(Engine::Nfa), optimize, without, ..Options::default() });
            let (stretches, tables) = (&program.alphabet.stretches, program.class_map.lend());
            let ends = stretches.iter().skip(1).map(|next| next.0).chain([0x11_0000]);
            for (&(start, class), end) in stretches.iter().zip(ends) {
                for point in (start..end).step_by(61).chain([end - 1]).filter(|&point| char::from_u32(point).is_some())
                {
                    assert_eq!(
                        tables.class(point),
                        class.index(),
                        "{pattern:?} at {point:X}, {optimize:?}, {without:?}"
                    );
                }
            }
        }
    });
}

#[test]
fn a_pattern_names_only_the_properties_that_it_needs() {
    let cases: [(&str, &[&str]); 8] = [
        (r"[a-z]+=[^;]*", &[]),
        (r"(?-u:\w+\b)", &[]),
        (r"\w+", &["WORD"]),
        (r"\bfn\b", &["WORD"]),
        (r"[^\W_]+-[\w.]+", &["WORD"]),
        (r"\d+\s\S+", &["DIGIT", "SPACE"]),
        (r"\p{Lu}\p{Ll}+", &["LOWERCASE_LETTER", "UPPERCASE_LETTER"]),
        (r"\p{Letter}+é", &["LETTER"]),
    ];
    for (pattern, expected) in cases {
        let alphabet = with(pattern, Options::default()).class_map;
        let mut names = Vec::from_iter(alphabet.properties.names.iter().map(|property| property.name()));
        names.sort_unstable();
        assert_eq!(names, expected, "{pattern}");
        assert!(alphabet.bytes() < 512, "{pattern}");
    }
}

#[test]
fn a_character_of_a_literal_takes_far_less_than_a_row() {
    let literal = "The quick brown fox jumps over the lazy dog, 0123456789 times";
    for (options, each) in [(Options { engine: Some(Engine::Table), ..Options::default() }, 24), (small(), 4)] {
        for anchor in ["^", ""].into_iter().take(if options.optimize == Optimize::Size { 1 } else { 2 }) {
            let bytes = |text: &str| with(&format!("{anchor}{text}([0-9]+)"), options.clone()).captures().table_bytes();
            let added = bytes(&format!("{literal}{}", &literal[1..])) - bytes(literal);
            assert!(added <= each * literal.len(), "{added} bytes after {anchor:?}, {:?}", options.optimize);
        }
    }
}

#[test]
fn the_bounds_have_an_automaton_only_where_groups_would_slow_it() {
    let has_bounds = |pattern| with(pattern, Options::default()).automata.iter().any(|one| one.goal == Goal::Bounds);
    assert!(!has_bounds("^([a-z]+)=([0-9]+);([a-z]+)$"));
    assert!(has_bounds("^(.*),(.*),(.*);"));
}

#[test]
fn a_pattern_that_fits_only_with_a_table_of_its_own_gets_one() {
    let (pattern, input) = (r"^[\pL\pN\pM]+", "naïve пример".as_bytes());
    let own = with(pattern, Options { without: UNSHARED, ..small() }).table_bytes();
    assert!(own < with(pattern, small()).table_bytes());
    let tight = with(pattern, Options { max_bytes: Some(own), ..small() });
    Reference::new(pattern, true, 1).check(&[("tight", tight)], pattern, input);
}
