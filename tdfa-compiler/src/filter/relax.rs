//! Relaxes a pattern into a byte pattern that matches at least as much, and has a smaller DFA.
//!
//! An approximate DFA only has to rule input out, so it may accept too much. Groups and assertions are dropped, large
//! counts become loops, and a large set of characters is recognized by its first bytes alone. If counts are kept up to
//! 4, `\b([a-z]{2,40})=` becomes `[a-z]{2,}=`.

use super::spelling::{Spelling, Spellings};
use crate::{
    expression::{Expression, Kind, Pattern, Patterns, Repeat, SetId, Sets, look::Look},
    support::ByteSet,
};
use std::collections::HashMap;

pub struct Relaxed {
    pub patterns: Patterns,
    /// Whether the relaxed pattern matches no more than the original would without its assertions.
    pub exact: bool,
}

struct Relaxer<'r> {
    spellings: &'r Spellings<'r>,
    text: bool,
    count: u32,
    reversed: bool,
    /// A `*`, for the loops that are added here. Its place in the source is arbitrary.
    any_number: Repeat,
    sets: Sets,
    symbols: HashMap<(SetId, bool), Expression>,
    exact: bool,
}

/// A repeat of one symbol keeps its counts up to `count`, and any other repeat up to an eighth of that. With
/// `reversed`, the result reads its input backwards. Otherwise it keeps `$`.
pub fn relax(patterns: &Patterns, text: bool, spellings: &Spellings, count: u32, reversed: bool) -> Relaxed {
    let any_number = Repeat { min: 0, max: None, greedy: true, place: patterns.rules[0].groups[0].place };
    let (sets, symbols) = Default::default();
    let mut relaxer = Relaxer { spellings, text, count, reversed, any_number, sets, symbols, exact: true };
    let rule =
        |rule: &Pattern| Pattern { expression: relaxer.relax(&rule.expression), groups: rule.groups.clone(), ..*rule };
    let rules = patterns.rules.iter().map(rule).collect::<Vec<_>>();
    Relaxed { patterns: Patterns { rules, sets: relaxer.sets }, exact: relaxer.exact }
}

impl Relaxer<'_> {
    fn concat(&self, mut parts: Vec<Expression>) -> Expression {
        if self.reversed {
            parts.reverse();
        }
        Expression::concat(parts)
    }

    fn byte(&mut self, bytes: ByteSet) -> Expression {
        let ranges: Vec<[u32; 2]> =
            bytes.ranges().into_iter().map(|(first, last)| [first.into(), last.into()]).collect();
        let set = self.sets.add(&ranges);
        Expression::symbol(&self.sets, set, false, false)
    }

    fn symbol(&mut self, set: SetId, unicode: bool) -> Expression {
        let spellings = self.spellings.of(set, unicode);
        if spellings.is_empty() || spellings.iter().any(|spelling| spelling.vague) {
            // A first byte and a loop on continuation bytes cover all encoded lengths, and leave the DFA in the same
            // state after each.
            self.exact &= self.text && self.spellings.has_all_wide(set);
            let first =
                self.byte(spellings.iter().fold(ByteSet::EMPTY, |all, spelling| all.union(spelling.bytes[0].0)));
            let rest = Expression::repeat(self.byte(ByteSet::CONTINUATIONS), self.any_number);
            return self.concat(vec![first, rest]);
        }
        let spell = |spelling: &Spelling| {
            self.exact &= spelling.exact;
            let bytes = spelling.bytes.iter().map(|byte| self.byte(byte.0)).collect::<Vec<_>>();
            self.concat(bytes)
        };
        Expression::alternation(spellings.iter().map(spell).collect())
    }

    fn relax(&mut self, expression: &Expression) -> Expression {
        let mut children: Vec<Expression> = expression.children().iter().map(|child| self.relax(child)).collect();
        match &expression.kind {
            &Kind::Symbol { set, unicode } => self.symbols.get(&(set, unicode)).cloned().unwrap_or_else(|| {
                let symbol = self.symbol(set, unicode);
                self.symbols.insert((set, unicode), symbol.clone());
                symbol
            }),
            Kind::Look(Look::END, _) if !self.reversed => expression.clone(),
            Kind::Look(..) | Kind::Around(..) | Kind::Concat(_) | Kind::Group(..) => self.concat(children),
            Kind::Alternation(_) => Expression::alternation(children),
            Kind::Repeat(body, repeat) => {
                let most = if matches!(body.kind, Kind::Symbol { .. }) { self.count } else { self.count.div_ceil(8) };
                let (min, max) = (repeat.min.min(most), repeat.max.filter(|&max| max <= most));
                self.exact &= (min, max) == (repeat.min, repeat.max);
                Expression::repeat(children.remove(0), Repeat { min, max, ..*repeat })
            }
        }
    }
}
