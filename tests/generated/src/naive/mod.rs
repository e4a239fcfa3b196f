//! What a definition must give, from the manual and the brute-force matchers alone. The lines are
//! those that `runs` reports.

mod tokens;
mod values;

use crate::{
    model::{Definition, Kind, Rule},
    runs::{CHUNKS, MISMATCH},
    support::{
        oracle::{self, Answer},
        tree::{LOOKS, Tree},
    },
};
use tdfa_compiler::request::Policy;

pub struct Naive<'d> {
    definition: &'d Definition,
    characters: &'d [char],
    bytes: Vec<u8>,
    /// The offset of each character, and of the end.
    offsets: Vec<usize>,
}

/// A value, or an error, as `Debug` shows it.
type Shown = Result<String, String>;

fn asserts(tree: &Tree) -> bool {
    matches!(tree, Tree::Look(_) | Tree::Around { .. }) || tree.children().iter().any(asserts)
}

fn show(result: &Shown) -> String {
    result.as_ref().map_or_else(|error| format!("Err({error})"), |value| format!("Ok({value})"))
}

impl<'d> Naive<'d> {
    pub fn new(definition: &'d Definition, characters: &'d [char]) -> Self {
        let offsets = (0..=characters.len()).map(|at| definition.encode(&characters[..at]).len()).collect();
        Self { definition, characters, bytes: definition.encode(characters), offsets }
    }

    /// Nothing if the manual does not say.
    pub fn lines(&self) -> Option<Vec<String>> {
        Some(match self.definition.kind {
            Kind::Lexer => self.tokens()?,
            Kind::Parse => self.values(),
            Kind::Stream => self.matches(),
        })
    }

    /// The character that starts at `offset`, if one does or the input ends there.
    fn position(&self, offset: usize) -> Option<usize> {
        self.offsets.binary_search(&offset).ok()
    }

    /// The rule that wins at the character `at`. With `to_end`, only matches up to the end count.
    fn winner(&self, at: usize, mode: usize, to_end: bool) -> Option<(&'d Rule, Answer)> {
        let definition = self.definition;
        let found = definition.rules.iter().filter(|rule| rule.modes.contains(&mode)).filter_map(|rule| {
            let tree = Tree::Concat([rule.tree()].into_iter().chain(to_end.then_some(Tree::Look(LOOKS[1]))).collect());
            let (is_lexer, policy) = (definition.kind == Kind::Lexer, definition.policy.unwrap_or_default());
            let (end, answer) = match is_lexer {
                true => oracle::token_at(&tree, rule.groups, definition.policy, self.characters, at)?,
                false => oracle::match_at(&tree, rule.groups, policy, self.characters, at)?,
            };
            let length = if is_lexer || policy != Policy::Leftmost { end } else { 0 };
            Some(((length, rule.priority, rule.literal.is_some()), rule, answer))
        });
        let (_, rule, answer) = found.reduce(|best, next| if next.0 > best.0 { next } else { best })?;
        Some((rule, answer.map(|at| self.offsets[at])))
    }

    fn search(&self, from: usize) -> Option<(&'d Rule, Answer)> {
        (from..=self.characters.len()).find_map(|at| self.winner(at, 0, false))
    }

    fn all(&self) -> Vec<(&'d Rule, Answer)> {
        let (mut all, mut from, mut last_end) = (Vec::new(), 0, None);
        while let Some((rule, found)) = self.search(from) {
            let end = found.groups[0].as_ref().unwrap().end;
            from = self.position(end).unwrap();
            // An empty match may not touch the one before.
            if last_end.replace(end) == Some(end) {
                from += 1;
            } else {
                all.push((rule, found));
            }
        }
        all
    }

    /// For input that is no whole match. With no assertion but at the ends of a rule, each path that is left can lead to one.
    fn mismatch(&self) -> String {
        let rules = &self.definition.rules;
        let is_plain = |rule: &Rule| match &rule.token {
            Tree::Concat(parts) if !asserts(&parts[1]) => true,
            token => !asserts(token),
        };
        if !rules.iter().all(is_plain) {
            return "Some".to_owned();
        }
        let is_start = |length: &usize| {
            let whole = |rule: &Rule| Tree::Concat(vec![rule.tree(), Tree::Look(LOOKS[1])]);
            rules.iter().any(|rule| oracle::reads_past_end(&whole(rule), &self.characters[..*length], 0))
        };
        format!("Some({})", self.offsets[(0..=self.characters.len()).rfind(is_start).unwrap_or(0)])
    }

    fn values(&self) -> Vec<String> {
        let first = self.search(0).map(|(rule, found)| self.value(rule, &found));
        // It is nested after one byte, as the field `0`.
        let outer = Self {
            bytes: [b"#", &self.bytes[..]].concat(),
            offsets: self.offsets.iter().map(|at| at + 1).collect(),
            ..*self
        };
        let nested = outer.winner(0, 0, true).map(|(rule, found)| outer.value(rule, &found));
        let nested = nested.unwrap_or_else(|| Err(values::fault("0", &(1..outer.bytes.len()), "NoMatch")));
        let is_match = format!("is_match {}", first.is_some());
        let whole = self.winner(0, 0, true).map(|(rule, found)| self.value(rule, &found));
        let mismatch = format!("{MISMATCH}{}", if whole.is_some() { "None".to_owned() } else { self.mismatch() });
        let [whole, first] = [whole, first].map(|value| show(&value.unwrap_or(Err("NoMatch".to_owned()))));
        let mut lines = vec![format!("whole {whole}"), first, is_match, format!("nested {}", show(&nested)), mismatch];
        for (rule, found) in self.all() {
            lines.push(format!("{} at {:?}", show(&self.value(rule, &found)), found.groups[0].as_ref().unwrap()));
        }
        lines
    }

    fn matches(&self) -> Vec<String> {
        let first = self.search(0).map_or("NoMatch".to_owned(), |(_, found)| {
            let is_named = |group| self.definition.variants[0].named.contains(&group);
            let named: Vec<_> =
                found.groups.iter().enumerate().map(|(group, span)| span.clone().filter(|_| is_named(group))).collect();
            format!("Match({:?}, named {named:?})", found.groups)
        });
        let all = self.all().into_iter().map(|(_, found)| format!("Ok({:?})", found.groups));
        vec![first; CHUNKS.len()].into_iter().chain(all).collect()
    }
}
