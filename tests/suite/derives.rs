//! What the compiler does for the derives alone, on any random pattern.

use crate::{
    seeded::check,
    support::{
        VARIANTS, compile, options, oracle,
        tree::{Choices, Class, LOOKS, Tree},
    },
};
use regex_automata::{
    Anchored, Input, MatchKind,
    dfa::{Automaton, StartKind, dense},
    util::primitives::StateID,
};
use std::collections::{BTreeMap, BTreeSet};
use tdfa_compiler::{
    expression::Patterns,
    program::Program,
    request::{Options, Policy, Request, Usage},
};
use tdfa_interpreter::{Interpreter, engine::Starts};

fn any_policy(choices: &mut Choices) -> Policy {
    [Policy::Leftmost, Policy::Leftmost, Policy::Longest, Policy::Posix][choices.below(4)]
}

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
        let policy = any_policy(&mut choices);
        let Some((tree, request)) = small(&mut choices, policy) else { return };
        let anchored = Tree::Concat(vec![Tree::Look(LOOKS[0]), tree, Tree::Look(LOOKS[1])]).to_string();
        let reference = tdfa_compiler::compile(&Request::new(Usage::Parse, &anchored, true, options(policy))).unwrap();
        let patterns = tdfa_compiler::parse(&request).unwrap();
        let program = tdfa_compiler::build(&request, &patterns.whole().unwrap_or(patterns)).unwrap();
        for _ in 0..20 {
            let input = choices.input(4);
            let [found, expected] = [&program, &reference]
                .map(|program| Interpreter(program).run(&program.searches.captures, input.as_bytes(), 0, 0));
            assert_eq!(found, expected, "{policy:?}: {anchored} on {input:?}");
        }
    });
}

/// What `mismatch` must give, by the regex crate's DFA for whole inputs.
struct Prefixes {
    dfa: dense::DFA<Vec<u32>>,
    start: StateID,
    /// The states from which some input leads to a match.
    alive: BTreeSet<StateID>,
}

impl Prefixes {
    /// Its DFAs have no Unicode word boundary.
    fn new(pattern: &str) -> Option<Self> {
        let config = dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored).accelerate(false);
        let dfa = dense::Builder::new().configure(config).build(&format!(r"(?:{pattern})\z")).ok()?;
        let start = dfa.start_state_forward(&Input::new("").anchored(Anchored::Yes)).ok()?;
        let (mut sources, mut stack) = (BTreeMap::from([(start, BTreeSet::new())]), vec![start]);
        while let Some(state) = stack.pop() {
            for next in (0..=255).map(|byte| dfa.next_state(state, byte)) {
                stack.extend(Some(next).filter(|next| !sources.contains_key(next)));
                sources.entry(next).or_default().insert(state);
            }
        }
        stack.extend(sources.keys().filter(|&&state| dfa.is_match_state(dfa.next_eoi_state(state))));
        let mut alive = BTreeSet::new();
        while let Some(state) = stack.pop() {
            if alive.insert(state) {
                stack.extend(&sources[&state]);
            }
        }
        Some(Self { dfa, start, alive })
    }

    fn mismatch(&self, input: &str) -> Option<usize> {
        let mut state = self.start;
        for (at, byte) in input.bytes().enumerate() {
            state = self.dfa.next_state(state, byte);
            if !self.alive.contains(&state) {
                return Some(input.floor_char_boundary(at));
            }
        }
        (!self.dfa.is_match_state(self.dfa.next_eoi_state(state))).then_some(input.len())
    }
}

#[test]
fn mismatch_is_where_the_input_stops_being_the_start_of_a_whole_match() {
    check(400, |bytes| {
        let mut choices = Choices::new(bytes);
        let policy = any_policy(&mut choices);
        let Some((tree, request)) = small(&mut choices, policy) else { return };
        let pattern = tree.to_string();
        let Some(prefixes) = Prefixes::new(&pattern) else { return };
        let patterns = tdfa_compiler::parse(&request).unwrap();
        let has_dead_ends = patterns.rules[0].expression.asserts() || pattern.contains(r"[^\s\S]");
        let programs = variants(&request, &patterns.whole().unwrap_or(patterns));
        for input in (0..20).map(|_| choices.input(5)) {
            let expected = prefixes.mismatch(&input);
            for (name, program) in &programs {
                let found = Interpreter(program).reach(0, input.as_bytes(), 0, Starts::Here).err();
                let may_be_later = has_dead_ends && program.captures().tdfa.is_none() && expected.is_some();
                assert!(
                    found == expected || (may_be_later && found > expected),
                    "{name}, {policy:?}: {pattern} on {input:?} gives {found:?} for {expected:?}"
                );
            }
        }
    });
}

#[test]
fn look_around_makes_no_mismatch_too_early() {
    check(300, crate::support::around::no_mismatch_is_too_early);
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
