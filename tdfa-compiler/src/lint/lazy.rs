//! The warning for a lexer rule in which a lazy repeat spoils another branch.
//!
//! Such a repeat puts its whole rule under `leftmost`, where the first branch that matches wins,
//! however short. That can be just what is meant, as in `/\*.*?\*/|/\*.*`. It is not where a branch
//! can then never win, or where choices that have nothing to do with the lazy repeat cut one another
//! short. Both are settled with small automata that have no tags.

use crate::{
    alphabet::Alphabet,
    budget::{Budget, Spent},
    determinize::determinize,
    diagnostic::{Diagnostic, quoted},
    expression::{Expression, Kind, Pattern, Patterns, Sets, look::Look},
    request::{Options, Policy, Request, Rule, Usage},
    source::{Place, SourceId},
    support::{Arrange, Gather, PushAll},
    tags::Goal,
    tdfa::Tdfa,
    tnfa,
};
use std::collections::VecDeque;

/// The steps that this may take for a whole lexer. Past them, rules go unchecked.
pub const STEPS: u64 = 5_000_000;
/// The steps for copying one node.
const COPY: usize = 20;

fn first_lazy(expression: &Expression) -> Option<Place> {
    match &expression.kind {
        Kind::Repeat(_, repeat) if !repeat.greedy => Some(repeat.place),
        _ => expression.children().iter().find_map(first_lazy),
    }
}

/// The rules that `expression` could be split into, in order. A choice after a lazy repeat is not
/// split, since it only lists the ways in which that repeat ends.
fn branches(expression: &Expression, budget: &mut Budget) -> Result<Vec<Expression>, Spent> {
    budget.work(COPY * expression.size as usize)?;
    match &expression.kind {
        Kind::Group(body, _) => branches(body, budget),
        Kind::Alternation(all) => {
            let mut split = Vec::new();
            for branch in all {
                split.push_all(if first_lazy(branch).is_some() {
                    branches(branch, budget)?
                } else {
                    vec![branch.clone()]
                });
            }
            Ok(split)
        }
        Kind::Concat(parts) => {
            let lazy = parts.iter().position(|part| first_lazy(part).is_some());
            let (head, tail) = parts.split_at(lazy.map_or(0, |lazy| lazy + 1));
            let mut sequences = vec![Vec::new()];
            for part in head {
                match &branches(part, budget)?[..] {
                    [_] => sequences.iter_mut().for_each(|sequence| sequence.push(part.clone())),
                    ends => {
                        budget.work((COPY * expression.size as usize).saturating_mul(sequences.len() * ends.len()))?;
                        let extended = |start: &Vec<Expression>, end| [start, std::slice::from_ref(end)].concat();
                        sequences =
                            sequences.iter().flat_map(|start| ends.iter().map(|end| extended(start, end))).gather();
                    }
                }
            }
            Ok(sequences.iter().map(|head| Expression::concat([head, tail].concat())).gather())
        }
        _ => Ok(vec![expression.clone()]),
    }
}

/// The ways through `expression` that pass no lazy repeat, if there are any.
fn greedy(expression: &Expression) -> Option<Expression> {
    let children = expression.children().iter().map(greedy);
    match &expression.kind {
        Kind::Symbol { .. } | Kind::Look(..) | Kind::Around(..) => Some(expression.clone()),
        Kind::Concat(_) | Kind::Group(..) => children.collect::<Option<_>>().map(Expression::concat),
        Kind::Alternation(_) => {
            Some(children.flatten().gather()).filter(|kept| !kept.is_empty()).map(Expression::alternation)
        }
        Kind::Repeat(body, repeat) if repeat.greedy => Some(Expression::repeat(greedy(body)?, *repeat)),
        Kind::Repeat(..) => None,
    }
}

/// The parts of a sequence that follow its last lazy repeat, if it has one.
fn tail(expression: &Expression) -> Option<Vec<Expression>> {
    match expression.kind {
        Kind::Concat(_) | Kind::Group(..) => {
            let parts = expression.children();
            let (index, inner) = parts.iter().enumerate().rev().find_map(|(index, part)| Some((index, tail(part)?)))?;
            Some([&inner, &parts[index + 1..]].concat())
        }
        _ => first_lazy(expression).map(|_| Vec::new()),
    }
}

fn has_branches(expression: &Expression) -> bool {
    matches!(expression.kind, Kind::Alternation(_)) || expression.children().iter().any(has_branches)
}

/// Builds automata from parts of one rule.
struct Trial<'t> {
    text: bool,
    pattern: &'t Pattern,
    sets: &'t Sets,
    budget: &'t mut Budget,
}

impl Trial<'_> {
    fn automaton(&mut self, usage: Usage, rules: Vec<(Expression, Policy)>) -> Option<(Tdfa, Alphabet)> {
        let Pattern { groups, own_groups, .. } = self.pattern;
        self.budget.work(COPY * (self.sets.count() + rules.len() * groups.len())).ok()?;
        let rule =
            |(expression, policy)| Pattern { expression, policy, groups: groups.clone(), own_groups: *own_groups };
        let patterns = Patterns { rules: rules.into_iter().map(rule).gather(), sets: self.sets.clone() };
        let rules = vec![Rule::new(SourceId(0)); patterns.rules.len()];
        let request = Request { usage, text: self.text, sources: Vec::new(), rules, options: Options::default() };
        let alphabet = Alphabet::new(&patterns, self.text, false).ok()?;
        self.budget.work(COPY * alphabet.stretches.len()).ok()?;
        let tnfa = tnfa::build(&request, &patterns, &alphabet, Goal::Bounds);
        Some((determinize(&tnfa, &alphabet, true, self.budget).ok()?, alphabet))
    }

    /// The `branches` that never win, when the first that matches does.
    fn dead(&mut self, branches: &[Expression]) -> Option<Vec<Expression>> {
        if branches.len() == 1 {
            return Some(Vec::new());
        }
        let start = Expression::look(Look::START, self.pattern.groups[0].place);
        let anchored =
            |branch: &Expression| (Expression::concat(vec![start.clone(), branch.clone()]), Policy::Leftmost);
        let (tdfa, _) = self.automaton(Usage::Parse, branches.iter().map(anchored).gather())?;
        let mut wins = vec![false; branches.len()];
        tdfa.transitions().filter_map(|transition| transition.accept).for_each(|rule| wins[rule as usize] = true);
        Some(branches.iter().zip(wins).filter(|entry| !entry.1).map(|entry| entry.0.clone()).gather())
    }

    /// A shortest input that one of `losers` matches whole, and none of `winners` does.
    fn lost(&mut self, winners: Vec<Expression>, losers: Vec<Expression>) -> Option<Vec<u8>> {
        let count = (!losers.is_empty()).then_some(winners.len() as u32)?;
        let alone = |loser| {
            let policy = if first_lazy(&loser).is_some() { Policy::Leftmost } else { Policy::Longest };
            (loser, policy)
        };
        let rules = winners.into_iter().map(|winner| (winner, Policy::Leftmost)).chain(losers.into_iter().map(alone));
        let (tdfa, alphabet) = self.automaton(Usage::Lexer, rules.gather())?;

        let mut queue = VecDeque::from([(tdfa.states[0].on(alphabet.edge()).target?, Vec::new())]);
        let mut seen = vec![false; tdfa.states.len()];
        let mut symbols = alphabet.examples();
        symbols.arrange_by(|symbol| !symbol.1.iter().all(u8::is_ascii_graphic));
        while let Some((state, input)) = queue.pop_front() {
            let state = &tdfa.states[state.index()];
            if state.on(alphabet.edge()).accept.is_some_and(|rule| rule >= count) {
                return Some(input);
            }
            for (class, symbol) in &symbols {
                let target =
                    state.on(*class).target.filter(|target| !std::mem::replace(&mut seen[target.index()], true));
                queue.extend(target.map(|target| (target, [&input[..], symbol].concat())));
            }
        }
        None
    }
}

/// For a rule whose policy was left to the lexer. With look-around, which branch wins is a matter of context.
pub fn check(pattern: &Pattern, sets: &Sets, text: bool, budget: &mut Budget) -> Option<Diagnostic> {
    let place = first_lazy(&pattern.expression)
        .filter(|_| has_branches(&pattern.expression) && !pattern.expression.looks_around())?;
    let branches = branches(&pattern.expression, budget).ok()?;
    let mut trial = Trial { text, pattern, sets, budget };
    let (mut winners, mut losers) = (vec![pattern.expression.clone()], trial.dead(&branches)?);
    if let Some(greedy) = greedy(&pattern.expression) {
        winners.push(greedy.clone());
        losers.push(greedy);
    }
    let lost = trial.lost(winners, losers).or_else(|| {
        let mut tails = branches.iter().filter_map(tail).map(Expression::concat).filter(has_branches);
        tails.find_map(|tail| trial.lost(vec![tail.clone()], vec![tail]))
    })?;
    let message = format!(
        "this lazy repeat puts the whole rule under `leftmost`, so a branch loses to a shorter match of an earlier one, as in {}",
        quoted(&lost, text)
    );
    Some(Diagnostic::new(place, message).help(
        "split the rule, with an attribute for each branch, so that the longest wins; if the order is intended, add `allow(shadowed_branch)`",
    ))
}
