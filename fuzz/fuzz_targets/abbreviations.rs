//! Any text as a pattern and its abbreviations gives a readable error, or the answers that the
//! regex crate gives for the pattern written out. With look-around, they are the NFA engine's.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use support::{all_matches, checks::Reference};
use tdfa_compiler::request::{Engine, Options, Request, Usage};

libfuzzer_sys::fuzz_target!(|source: &str| {
    let mut parts = source.splitn(4, '~');
    let [pattern, a, b, input] = [(); 4].map(|()| parts.next().unwrap_or("a"));
    let text = !source.len().is_multiple_of(4);
    let mut request = Request::new(Usage::Regex, pattern, text, Options::default());
    request.add_source(a, Some("a"));
    request.add_source(b, Some("b"));
    let patterns = match tdfa_compiler::parse(&request) {
        Ok(patterns) if patterns.rules[0].expression.size < 300 => patterns,
        Ok(_) => return,
        Err(error) => return assert!(request.render(&error).contains('^')),
    };
    let looks_around = patterns.rules[0].expression.looks_around();
    let program = match tdfa_compiler::build(&request, &patterns) {
        Err(error) if looks_around => return assert!(request.render(&error).contains("the limit is")),
        built => built.expect("a small pattern that parses compiles"),
    };
    program.warnings.iter().for_each(|(_, warning)| assert!(request.render(warning).contains('^')));

    if looks_around {
        request.options.engine = Some(Engine::Nfa);
        let Ok(nfa) = tdfa_compiler::build(&request, &patterns) else { return };
        for input in [input, pattern].map(str::as_bytes) {
            assert_eq!(all_matches(&program, input), all_matches(&nfa, input), "{source:?}");
        }
        return;
    }
    // Plain substitution is right where no class, escape or comment can hide a reference.
    let all = [pattern, a, b].concat();
    if !all.contains("(?&") || !all.contains(['[', '\\', '#']) {
        let written = (0..3).fold(pattern.to_owned(), |text, _| {
            text.replace("(?&a)", &format!("(?:{a})")).replace("(?&b)", &format!("(?:{b})"))
        });
        let expected = Reference::new(&written, text, program.groups[0].len());
        for input in [input, pattern] {
            assert_eq!(
                all_matches(&program, input.as_bytes()),
                expected.matches(input.as_bytes()),
                "{written:?} on {input:?}"
            );
        }
    }
});
