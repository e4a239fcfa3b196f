//! Possessive repeats, such as `[a-z]++`, which take all that they can and give nothing back.
//!
//! regex-syntax reads one as a repeat of a repeat. For one symbol `x` it is shorthand for look-ahead: `x++` is `x+(?!x)`, and
//! `x{1,3}+` is `(?:x{3}|x{1,2}(?!x))`.

use crate::expression::{Expression, Repeat};
use regex_syntax::ast::{Ast, Repetition, RepetitionKind, RepetitionRange};

/// The repeat that `outer` makes possessive, if it is the `+` after one.
pub fn marked(outer: &Repetition) -> Option<&Repetition> {
    let Ast::Repetition(inner) = &*outer.ast else { return None };
    (outer.op.kind == RepetitionKind::OneOrMore && outer.greedy && inner.greedy).then_some(inner)
}

/// The fewest iterations, and the most.
pub fn counts(repetition: &Repetition) -> (u32, Option<u32>) {
    match repetition.op.kind {
        RepetitionKind::ZeroOrOne => (0, Some(1)),
        RepetitionKind::ZeroOrMore => (0, None),
        RepetitionKind::OneOrMore => (1, None),
        RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
        RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
        RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
    }
}

/// `repeat` of `symbol`, possessive. `no_more` asserts that no such symbol follows.
pub fn lower(symbol: Expression, no_more: Expression, repeat: Repeat) -> Expression {
    let times = |min, max| Expression::repeat(symbol.clone(), Repeat { min, max, greedy: true, ..repeat });
    let fewer = Expression::concat(vec![times(repeat.min, repeat.max.map(|max| max - 1)), no_more]);
    match repeat.max {
        Some(max) => Expression::alternation(vec![times(max, Some(max)), fewer]),
        None => fewer,
    }
}

/// The same as a pattern, for a `body` that is one symbol.
pub fn spelled_out(repetition: &Repetition, body: &str) -> String {
    match counts(repetition) {
        (min, None) => format!("{body}{{{min},}}(?!{body})"),
        (min, Some(max)) if min == max => format!("{body}{{{max}}}"),
        (min, Some(max)) => format!("(?:{body}{{{max}}}|{body}{{{min},{}}}(?!{body}))", max - 1),
    }
}
