//! What the compiler does for the derives alone, on any random pattern.

use crate::{
    seeded::check,
    support::{
        VARIANTS, compile, options, oracle,
        tree::{Choices, Class, LOOKS, Tree},
    },
};
use tdfa_compiler::{
    expression::Patterns,
    program::Program,
    request::{Options, Policy, Request, Usage},
};
use tdfa_interpreter::Interpreter;

/// A random pattern, and the request for it, unless it is too large for tables.
fn small(choices: &mut Choices, policy: Policy) -> Option<(Tree, Request)> {
    choices.lazy = policy != Policy::Posix;
    let tree = choices.pattern(4);
    let request = Request::new(Usage::Parse, &tree.to_string(), true, Options { history: true, ..options(policy) });
    tdfa_compiler::compile(&request)
        .is_ok_and(|program| program.steps < 200_000 && !program.backtracks())
        .then_some((tree, request))
}

/// `patterns` on each variant that can run them.
fn variants(request: &Request, patterns: &Patterns) -> Vec<(&'static str, Program)> {
    let build = |&(name, change): &(&'static str, fn(&mut Options))| {
        let mut request = request.clone();
        change(&mut request.options);
        tdfa_compiler::parse(&request).ok()?;
        Some((name, tdfa_compiler::build(&request, patterns).ok()?))
    };
    let programs: Vec<_> = VARIANTS.iter().filter_map(build).collect();
    assert!(programs.len() >= 4);
    programs
}

#[test]
fn a_history_has_a_gap_for_each_iteration_in_which_a_group_takes_no_part() {
    check(500, |bytes| {
        let mut choices = Choices::new(bytes);
        let policy = [Policy::Longest, Policy::Posix][choices.below(2)];
        let Some((tree, request)) = small(&mut choices, policy) else { return };
        let mut patterns = tdfa_compiler::parse(&request).unwrap();
        patterns.rules[0].groups.iter_mut().for_each(|group| group.gaps = group.repeated);
        if !patterns.rules[0].groups.iter().any(|group| group.gaps) {
            return;
        }
        let programs = variants(&request, &patterns);
        for _ in 0..8 {
            let input = choices.input(7);
            let Some(expected) = oracle::answer(&tree, choices.groups, policy, &input) else { continue };
            for (name, program) in &programs {
                let mut log = tdfa::GrowingHistory::new();
                Interpreter(program).record(input.as_bytes(), &mut log).unwrap().unwrap();
                let items = |group| log.spans(group).map(|span| (span.start != usize::MAX).then_some(span)).collect();
                let found: Vec<Vec<_>> = (0..choices.groups).map(items).collect();
                assert_eq!(found, expected.with_gaps, "{name}, {policy:?}: {tree} on {input:?}");
            }
        }
    });
}

#[test]
fn a_value_matches_as_its_anchored_pattern_does() {
    check(200, |bytes| {
        let mut choices = Choices::new(bytes);
        let policy = [Policy::Leftmost, Policy::Leftmost, Policy::Longest, Policy::Posix][choices.below(4)];
        let Some((tree, request)) = small(&mut choices, policy) else { return };
        let anchored = Tree::Concat(vec![Tree::Look(LOOKS[0]), tree, Tree::Look(LOOKS[1])]).to_string();
        let reference = tdfa_compiler::compile(&Request::new(Usage::Parse, &anchored, true, options(policy))).unwrap();
        let patterns = tdfa_compiler::parse(&request).unwrap();
        let program = tdfa_compiler::build(&request, &patterns.whole().unwrap_or(patterns)).unwrap();
        for _ in 0..20 {
            let input = choices.input(4);
            let [found, expected] = [&program, &reference]
                .map(|program| Interpreter(program).run(&program.searches.captures, input.as_bytes(), 0, 0));
            assert_eq!(
                found.filter(|found| found.range() == (0..input.len())),
                expected,
                "{policy:?}: {anchored} on {input:?}"
            );
        }
    });
}

#[test]
fn a_lazy_repeat_in_a_token_shortens_only_itself() {
    check(500, crate::support::around::lazy_repeats_shorten_only_themselves);
}

/// A lexer is the only place where the backtracker runs `longest`, under which each iteration unsets its groups.
#[test]
fn a_token_has_the_groups_of_its_last_iteration_on_every_engine() {
    check(200, |bytes| {
        let mut choices = Choices::new(bytes);
        let (min, max) = [(1, None), (0, None), (1, Some(3))][choices.below(3)];
        let first = Tree::Class(("(?s:.)", |_| true));
        let [a, b, c]: [Class; 3] = [("a", |c| c == 'a'), ("b", |c| c == 'b'), ("[^b]", |c| c != 'b')];
        let (other, group) = (choices.pattern(2), Tree::Group(choices.groups, Box::new(Tree::Class(a))));
        choices.groups += 1;
        // An iteration can pass a group by, and then fail.
        let body = Box::new(Tree::Concat(vec![Tree::Alternation(vec![other, group, Tree::Class(b)]), Tree::Class(c)]));
        let tree = Tree::Concat(vec![first, Tree::Repeat { body, min, max, greedy: true }]);
        let (pattern, options) = (tree.to_string(), options(Policy::Longest));
        if compile(Usage::Lexer, &pattern, true, options.clone()).unwrap().steps > 200_000 {
            return;
        }
        let programs = crate::support::variants(Usage::Lexer, &pattern, true, &options);
        for _ in 0..10 {
            let input = choices.input(9);
            let expected = oracle::answer(&tree, choices.groups, Policy::Longest, &input).map(|answer| answer.groups);
            let expected = expected.filter(|groups| groups[0].as_ref().unwrap().start == 0);
            for (name, program) in &programs {
                let found = Interpreter(program)
                    .run(&program.searches.captures, input.as_bytes(), 0, 0)
                    .map(|found| found.groups);
                assert_eq!(found, expected, "{name}: {pattern} on {input:?}");
            }
        }
    });
}
