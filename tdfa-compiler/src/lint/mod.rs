//! Warnings: patterns that never match, groups that never take part, and rules that never win.

use crate::{
    alphabet::{Alphabet, Class},
    diagnostic::{Diagnostic, Warning, quoted},
    expression::Patterns,
    program::{Automaton, Program},
    request::{Choice, Lint, Request, Usage},
    tags::Base,
    tnfa::{
        Tnfa,
        explore::{Explorer, useful_nodes},
    },
};
use tdfa_format::node::Node;

/// `diagnostic` as a warning, unless the request allows it.
pub fn warn(request: &Request, rule: usize, lint: Lint, diagnostic: Diagnostic) -> Option<Warning> {
    let allowed = request.options.allowed.contains(&lint) || request.rules[rule].allowed.contains(&lint);
    let silence = format!("if that is intended, add `allow({})`", lint.name());
    (!allowed).then(|| (lint, Diagnostic { help: diagnostic.help.or(Some(silence)), ..diagnostic }))
}

/// For each rule, whether each tag lies on a path that can match.
fn reachable_tags(tnfa: &Tnfa, alphabet: &Alphabet) -> Vec<Vec<bool>> {
    let (mut rules, mut rule) = (vec![vec![false; tnfa.tags]; tnfa.rules.count()], 0);
    for (node, useful) in tnfa.nodes.iter().zip(useful_nodes(tnfa, alphabet)) {
        match *node {
            // A rule's nodes come after its mark.
            Node::Rule { rule: next, .. } => rule = next as usize,
            Node::Tag { tag, .. } => rules[rule][tag as usize] |= useful,
            _ => {}
        }
    }
    rules
}

pub fn check(request: &Request, patterns: &Patterns, program: &Program) -> Vec<Warning> {
    let Automaton { tnfa, winners, .. } = program.captures();
    let mut explorer = Explorer::new(tnfa, &program.alphabet);
    let reachable = winners.is_none().then(|| reachable_tags(tnfa, &program.alphabet));
    let mut warnings = Vec::new();
    for (rule, pattern) in patterns.rules.iter().enumerate() {
        let whole = pattern.groups[0].place;
        let winning = winners.as_ref().and_then(|winners| winners.rules[rule].as_ref());
        if winning.is_none() {
            // An example takes no account of look-around, but a rule that is alone loses to no other.
            let is_ruled_out = winners.is_some() && patterns.rules.len() == 1 && pattern.expression.looks_around();
            let Some(example) = explorer.example(rule).filter(|_| !is_ruled_out) else {
                warnings.extend(warn(
                    request,
                    rule,
                    Lint::NeverMatches,
                    Diagnostic::new(whole, "this pattern can never match"),
                ));
                continue;
            };
            if winners.is_some() {
                let remedy = match request.usage {
                    Usage::Lexer => "a higher `priority` wins among matches of one length",
                    _ => "of the variants that match all of an input, the first wins",
                };
                let example = (!pattern.expression.looks_around()).then_some(&example[..]);
                let shadowed = Diagnostic::new(whole, shadowed(request, program, rule, example))
                    .help(format!("{remedy}; if it is meant never to win, add `allow(shadowed_rule)`"));
                warnings.extend(warn(request, rule, Lint::ShadowedRule, shadowed));
                continue;
            }
        }
        let Some(set) = winning.or(reachable.as_ref().map(|reachable| &reachable[rule])) else { continue };
        for (group, boundaries) in pattern.groups.iter().zip(&tnfa.rules.of(rule).boundaries) {
            let unused = match boundaries[0].base {
                Base::Nil => true,
                Base::Tag(tag) => !set[tag.index()],
                Base::Origin | Base::End => false,
            };
            if unused && !group.negated {
                warnings.extend(warn(
                    request,
                    rule,
                    Lint::UnusedGroup,
                    Diagnostic::new(group.place, "this group can never take part in a match"),
                ));
            }
        }
    }
    warnings
}

/// The rule that the DFA takes on an input of these classes.
fn winner(program: &Program, input: &[Class], mode: usize) -> Option<usize> {
    let (automaton, edge) = (program.captures(), [program.alphabet.edge()]);
    let (tdfa, entries) = (automaton.tdfa.as_ref()?, automaton.contexts().map_or(1, |contexts| contexts.entries));
    let (mut state, mut accepted) = (mode * usize::from(entries), None);
    for &class in edge.iter().chain(input).chain(&edge) {
        let transition = tdfa.states[state].on(class);
        accepted = transition.accept.or(accepted);
        let Some(target) = transition.target else { break };
        state = target.index();
    }
    accepted.map(|rule| rule as usize)
}

fn shadowed(request: &Request, program: &Program, rule: usize, example: Option<&[Class]>) -> String {
    let (name, mode) = (&request.rules[rule].name, request.rules[rule].modes.first().copied().unwrap_or(0));
    let what = if request.usage == Usage::Lexer { "rule" } else { "variant" };
    let Some(example) = example else {
        return format!("the {what} {name} can never win: either its assertions fail, or another takes precedence");
    };
    let input: Vec<u8> = example.iter().flat_map(|&class| program.alphabet.example(class)).collect();
    let shown = quoted(&input, request.text);
    match winner(program, example, mode).filter(|&winner| winner != rule) {
        Some(winner) => {
            let winner = &request.rules[winner].name;
            format!("the {what} {name} can never win: it is shadowed by {winner}, which takes {shown}, for example")
        }
        None => {
            format!("the {what} {name} can never win: wherever it matches, as in {shown}, another takes precedence")
        }
    }
}
