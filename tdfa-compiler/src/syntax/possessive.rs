//! Possessive repeats, such as `[a-z]++`, which take all that they can and give nothing back.
//!
//! regex-syntax parses a possessive repeat as a repeat of a repeat. An automaton has no backtracking to forbid, so a
//! possessive repeat of one symbol `x` is rewritten with look-ahead: `x++` is `x+(?!x)`, and `x{1,3}+` is
//! `(?:x{3}|x{1,2}(?!x))`.

use crate::expression::{Expression, Repeat};
use regex_syntax::ast::{Ast, Repetition, RepetitionKind, RepetitionRange};

/// If `outer` is the `+` that makes a repeat possessive, that repeat.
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

/// The possessive `repeat` of `symbol`. `no_more` is the assertion that no such symbol follows.
pub fn lower(symbol: Expression, no_more: Expression, repeat: Repeat) -> Expression {
    let times = |min, max| Expression::repeat(symbol.clone(), Repeat { min, max, greedy: true, ..repeat });
    let fewer = Expression::concat(vec![times(repeat.min, repeat.max.map(|max| max - 1)), no_more]);
    match repeat.max {
        Some(max) => Expression::alternation(vec![times(max, Some(max)), fewer]),
        None => fewer,
    }
}

/// What [`lower`] makes, as the text of a pattern for an error's help. `body` is one symbol.
pub fn spelled_out(repetition: &Repetition, body: &str) -> String {
    match counts(repetition) {
        (min, None) => format!("{body}{{{min},}}(?!{body})"),
        (min, Some(max)) if min == max => format!("{body}{{{max}}}"),
        (min, Some(max)) => format!("(?:{body}{{{max}}}|{body}{{{min},{}}}(?!{body}))", max - 1),
    }
}

#[cfg(test)]
mod tests {
    use crate::tnfa::testing::{lowered, parse};

    #[test]
    fn an_unbounded_repeat_asserts_that_its_symbol_does_not_follow() {
        assert_eq!(lowered("x++"), "x+(?!x)");
        assert_eq!(lowered("[xy]*+z"), "[xy]*(?![xy])z");
    }

    #[test]
    fn a_bounded_repeat_needs_no_assertion_at_its_limit() {
        // Without the look-ahead, a `+` after a count would be refused as ambiguous.
        assert_eq!(lowered("x{1,3}+(?=y)"), "(?:x{3}|x{1,2}(?!x))(?=y)");
        assert_eq!(lowered("x{3}+(?=y)"), "x{3}(?=y)");
    }

    #[test]
    fn a_body_of_several_symbols_is_refused() {
        assert!(parse("(?:ab)++").unwrap_err().message.contains("only one character or class"));
    }
}
