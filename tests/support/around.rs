//! The properties of look-around, each a function of a string of choices.

use super::{
    checks::{POLICIES, assert_all_agree, recorded, streamed},
    guarded::Guarded,
    options,
    oracle::{self, Searches},
    tree::{Choices, Tree},
    variants_of,
};
use tdfa_compiler::{
    program::Program,
    request::{Options, Policy, Request, Rule, Usage},
};
use tdfa_interpreter::{Interpreter, engine::Starts};

/// Every variant, or if the DFA is large only the backtracker's, which may be none.
fn programs(request: &Request) -> Vec<(&'static str, Program)> {
    let mut modest = request.clone();
    modest.options.policy = modest.options.policy.map(|_| Policy::Leftmost);
    modest.usage = if modest.usage == Usage::Stream { Usage::Regex } else { modest.usage };
    let size = |program: Program| program.has_only_dfas() && program.steps < 200_000;
    match tdfa_compiler::compile(&modest).map(size) {
        Ok(true) => variants_of("", request),
        _ if request.options.history => Vec::new(),
        _ => variants_of("backtrack", request),
    }
}

pub fn searches_agree_with_the_definition(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let policy = POLICIES[choices.below(4) % 3];
    let (history, guarded) = (choices.below(3) == 2, Guarded::new(&mut choices, policy));
    let pattern = guarded.pattern();
    let programs =
        programs(&Request::new(Usage::Regex, &pattern, guarded.text, Options { history, ..options(policy) }));
    for round in 0..6 {
        let input = guarded.input(&mut choices, round == 5 && policy != Policy::Posix);
        let (expected, input) = (Searches::new(&guarded.tree, guarded.groups, policy, &input), input.as_bytes());
        assert_all_agree(&programs, &pattern, input, &expected.all());
        for (name, program) in &programs {
            let context = || format!("{name}, {policy:?}: {pattern:?} on \"{}\"", input.escape_ascii());
            for at in expected.offsets().step_by(1 + input.len() / 12) {
                let found =
                    Interpreter(program).run(&program.searches.captures, input, at, 0).map(|found| found.groups);
                assert_eq!(found.as_ref(), expected.first(at).map(|first| &first.groups), "at {at}, {}", context());
                let (ends, end) = (
                    (Interpreter(program).end(input, at, true), Interpreter(program).end(input, at, false).is_some()),
                    expected.first_end(at),
                );
                assert_eq!(ends, (end, end.is_some()), "ends at {at}, {}", context());
                let starts_here = found.is_some_and(|groups| groups[0].as_ref().is_some_and(|span| span.start == at));
                assert_eq!(Interpreter(program).matches_at(input, at), starts_here, "anchored at {at}, {}", context());
            }
            if history {
                let first = expected.first(0).map(|first| (first.groups.clone(), first.history.clone()));
                assert_eq!(recorded(program, input), first, "history, {}", context());
            }
        }
    }
}

pub fn streams_agree_with_the_definition(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let policy = POLICIES[choices.below(3)];
    let guarded = Guarded::new(&mut choices, policy);
    let pattern = guarded.pattern();
    let programs = programs(&Request::new(Usage::Stream, &pattern, guarded.text, options(policy)));
    for _ in 0..5 {
        let (input, size) = (guarded.input(&mut choices, false), 1 + choices.below(3));
        let (expected, input) = (Searches::new(&guarded.tree, guarded.groups, policy, &input), input.as_bytes());
        let first = |at| expected.first(at).map(|first| first.groups.clone());
        for (name, program) in &programs {
            let context = || format!("{name}, {policy:?}: {pattern:?} on \"{}\"", input.escape_ascii());
            assert_eq!(streamed(program, input, || size).0, first(0), "{}", context());
            for at in expected.offsets() {
                let mut stream = Interpreter(program).stream();
                stream.restart_at(at as u64, &input[at.saturating_sub(program.behind)..at]);
                let answer = input[at..].chunks(size).map(Some).chain([None]).find_map(|chunk| stream.feed(chunk));
                assert_eq!(answer.unwrap().map(|found| found.groups), first(at), "from {at}, {}", context());
            }
        }
    }
}

/// The longest token wins, whatever its assertions read.
pub fn lexers_agree_with_the_definition(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let policy = [None, Some(Policy::Leftmost), Some(Policy::Posix)][choices.below(4) % 3];
    (choices.lazy, choices.nesting) = (policy != Some(Policy::Posix), 2);
    check_lexer(choices, policy, |choices| vec![choices.pattern(2), choices.around()]);
}

/// Each rule has a lazy repeat among other choices, and no look-around.
pub fn lazy_repeats_shorten_only_themselves(bytes: &[u8]) {
    check_lexer(Choices::new(bytes), None, |choices| {
        let before = choices.tree(1);
        let body = if choices.below(2) == 0 { Tree::Class(("(?s:.)", |_| true)) } else { choices.tree(2) };
        let [after, other] = [2; 2].map(|depth| choices.tree(depth));
        let (min, max) = [(0, None), (1, None), (0, Some(2))][choices.below(3)];
        let lazy = Tree::Concat(vec![before, Tree::Repeat { body: Box::new(body), min, max, greedy: false }, after]);
        match choices.below(4) {
            0 => vec![lazy, other],
            1 => vec![Tree::Repeat {
                body: Box::new(Tree::Alternation(vec![lazy, other])),
                min: 1,
                max: None,
                greedy: true,
            }],
            _ => vec![Tree::Alternation(vec![lazy, other])],
        }
    });
}

/// `parts` makes those of a rule.
fn check_lexer(mut choices: Choices, policy: Option<Policy>, parts: fn(&mut Choices) -> Vec<Tree>) {
    let options = Options { policy, ..Options::default() };
    let (mut request, mut rules) =
        (Request { usage: Usage::Lexer, text: true, sources: Vec::new(), rules: Vec::new(), options }, Vec::new());
    for _ in 0..1 + choices.below(3) {
        choices.groups = 1;
        let mut parts = parts(&mut choices);
        if parts[0].shortest() == 0 {
            parts.insert(choices.below(2), Tree::Class(("[ab]", |c| matches!(c, 'a' | 'b'))));
        }
        let tree = Tree::Concat(parts);
        let source = request.add_source(&tree.to_string(), None);
        request.rules.push(Rule::new(source));
        rules.push((Tree::Group(0, Box::new(tree)), choices.groups, policy));
    }
    if tdfa_compiler::parse(&request).is_err_and(|error| error.message.contains("bytes behind")) {
        return;
    }
    let programs = programs(&request);
    for _ in 0..8 {
        let input = choices.input(8);
        let (characters, offsets): (Vec<char>, Vec<usize>) =
            (input.chars().collect(), input.char_indices().map(|entry| entry.0).chain([input.len()]).collect());
        for (start, &at) in offsets.iter().enumerate() {
            let matches = rules.iter().enumerate().filter_map(|(rule, (tree, groups, policy))| {
                oracle::token_at(tree, *groups, *policy, &characters, start).map(|(end, answer)| (end, rule, answer))
            });
            let best = matches.reduce(|best, next| if next.0 > best.0 { next } else { best });
            let expected = best.map(|(_, rule, answer)| (rule, answer.map(|at| offsets[at]).groups));
            for (name, program) in &programs {
                let found = Interpreter(program)
                    .run(&program.searches.captures, input.as_bytes(), at, 0)
                    .map(|found| (found.rule, found.groups));
                assert_eq!(found, expected, "{name}, {policy:?}: {:?} on {input:?} at {at}", request.sources);
            }
        }
    }
}

/// If an input is a whole match, no input that starts with a part of it goes wrong inside that part.
pub fn no_mismatch_is_too_early(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let guarded = Guarded::new(&mut choices, Policy::Leftmost);
    let pattern = format!("^(?:{})(?s:.*)$", guarded.pattern());
    let programs = programs(&Request::new(Usage::Parse, &pattern, guarded.text, options(Policy::Leftmost)));
    for _ in 0..8 {
        let input = guarded.input(&mut choices, false);
        let searches = Searches::new(&guarded.tree, guarded.groups, Policy::Leftmost, &input);
        let is_whole =
            searches.first(0).is_some_and(|first| first.groups[0].as_ref().is_some_and(|span| span.start == 0));
        for (name, program) in &programs {
            let mismatch = |input: &str| Interpreter(program).reach(0, input.as_bytes(), 0, Starts::Here).err();
            assert_eq!(mismatch(&input).is_none(), is_whole, "{name}: {pattern:?} on {input:?}");
            for (cut, other) in
                input.char_indices().filter(|_| is_whole).flat_map(|(cut, _)| [(cut, ""), (cut, "#"), (cut, "a")])
            {
                let changed = input[..cut].to_owned() + other;
                assert!(
                    mismatch(&changed).is_none_or(|at| at >= cut),
                    "{name}: {pattern:?} on {changed:?}, from {input:?}"
                );
            }
        }
    }
}
