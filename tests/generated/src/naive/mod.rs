//! What a definition must give, from the manual and the brute-force matchers alone. The lines are
//! those that `fixtures` reports.

use crate::{
    fixtures::{CHUNKS, short},
    model::{
        Callback, Definition, Kind, MODES, Rule, Switch,
        fields::{BAG, Field, Holder, Item, Shape, Variant},
    },
    support::oracle::{self, Answer},
};
use std::{collections::BTreeSet, ops::Range};
use tdfa_compiler::request::Policy;

/// Past this depth the stack of modes may be full, which depends on how it is stored.
const DEPTH: usize = 32;

pub struct Naive<'d> {
    definition: &'d Definition,
    characters: &'d [char],
    bytes: Vec<u8>,
    /// The offset of each character, and of the end.
    offsets: Vec<usize>,
}

/// A value, or an error, as `Debug` shows it.
type Shown = Result<String, String>;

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
            Kind::Parse => {
                vec![show(&self.search(0).map_or(Err("NoMatch".to_owned()), |(rule, found)| self.value(rule, &found)))]
            }
            Kind::Stream => self.matches(),
        })
    }

    /// The character that starts at `offset`, if one does or the input ends there.
    fn position(&self, offset: usize) -> Option<usize> {
        self.offsets.binary_search(&offset).ok()
    }

    /// The rule that wins at the character `at`.
    fn winner(&self, at: usize, mode: usize) -> Option<(&'d Rule, Answer)> {
        let definition = self.definition;
        let found = definition.rules.iter().filter(|rule| rule.modes.contains(&mode)).filter_map(|rule| {
            let (end, answer) =
                oracle::match_at(&rule.tree(), rule.groups, definition.policy_of(rule), self.characters, at)?;
            let by_length = definition.kind == Kind::Lexer || definition.policy_of(rule) != Policy::Leftmost;
            Some((if by_length { end } else { 0 }, rule, answer))
        });
        let (_, rule, answer) = found.reduce(|best, next| if next.0 > best.0 { next } else { best })?;
        Some((rule, answer.map(|at| self.offsets[at])))
    }

    fn search(&self, from: usize) -> Option<(&'d Rule, Answer)> {
        (from..=self.characters.len()).find_map(|at| self.winner(at, 0))
    }

    fn item(&self, item: Item, name: &str, span: &Range<usize>) -> Shown {
        let bytes = &self.bytes[span.clone()];
        let text = str::from_utf8(bytes).ok();
        let value = match item {
            Item::Cow if !self.definition.text => Some(format!("{bytes:?}")),
            Item::Text | Item::Owned | Item::Cow => text.map(|text| format!("{text:?}")),
            Item::Bytes => Some(format!("{bytes:?}")),
            Item::Span => Some(format!("{span:?}")),
            Item::Number => text.and_then(|text| text.parse::<u8>().ok()).map(|number| number.to_string()),
            Item::With => short(bytes).map(|length| length.to_string()),
        };
        value.ok_or_else(|| format!("Field {{ name: {name:?}, span: {span:?} }}"))
    }

    fn field(&self, field: &Field, name: &str, found: &Answer) -> Shown {
        let room = match (field.holder, &found.groups[field.group]) {
            (Holder::Plain, span) => return self.item(field.item, name, span.as_ref().unwrap()),
            (Holder::Option, Some(span)) => return Ok(format!("Some({})", self.item(field.item, name, span)?)),
            (Holder::Option, None) => return Ok("None".to_owned()),
            (Holder::Vec, _) => usize::MAX,
            (Holder::Bag, _) => BAG,
            (Holder::List(room) | Holder::Heapless(room), _) => room,
        };
        let mut items = Vec::new();
        for span in &found.history[field.group] {
            items.push(self.item(field.item, name, span)?);
            if items.len() > room {
                return Err(format!("Full {{ name: {name:?}, span: {span:?} }}"));
            }
        }
        Ok(format!("[{}]", items.join(", ")))
    }

    fn fits_history(&self, variant: &Variant, found: &Answer) -> bool {
        let collections = || variant.fields.iter().filter(|field| field.is_collection());
        let fixed = |field: &Field| match field.holder {
            Holder::List(room) | Holder::Heapless(room) => Some(room),
            _ => None,
        };
        let room = collections().map(fixed).sum::<Option<usize>>().map(|room| 2 * room + 4);
        let groups: BTreeSet<usize> = collections().map(|field| field.group).collect();
        let spans: usize = groups.iter().map(|&group| found.history[group].len()).sum();
        self.definition.history_capacity.or(room).is_none_or(|room| spans <= room)
    }

    fn value(&self, rule: &Rule, found: &Answer) -> Shown {
        let number = rule.variant.unwrap();
        let variant = &self.definition.variants[number];
        if !self.fits_history(variant, found) {
            return Err("HistoryFull".to_owned());
        }
        let mut fields = Vec::new();
        for (index, field) in variant.fields.iter().enumerate() {
            let name = variant.name_of(index);
            let value = self.field(field, &name, found)?;
            fields.push(if variant.shape == Shape::Named { format!("{name}: {value}") } else { value });
        }
        Ok(match variant.shape {
            _ if fields.is_empty() => format!("V{number}"),
            Shape::Named => format!("V{number} {{ {} }}", fields.join(", ")),
            _ => format!("V{number}({})", fields.join(", ")),
        })
    }

    /// What `rule` yields, if anything. It moves `end` and changes `modes` as the rule does.
    fn apply(&self, rule: &Rule, found: &Answer, end: &mut usize, modes: &mut Vec<usize>) -> Option<Shown> {
        let mut token = rule.variant.map(|_| self.value(rule, found).map_err(|error| format!("Field({error})")));
        match rule.callback.filter(|_| matches!(token, Some(Ok(_)))) {
            Some(Callback::Judge) if end.is_multiple_of(3) => token = None,
            Some(Callback::Judge) if *end % 3 == 1 => return Some(Err(r#"Rejected("judged")"#.to_owned())),
            Some(Callback::Extend) if self.position(*end + 1).is_some() => *end += 1,
            Some(Callback::Extend) => return Some(Err(r#"Rejected("no room")"#.to_owned())),
            Some(Callback::Judge) | None => {}
        }
        match rule.switch {
            Some(Switch::Push(mode)) => modes.push(mode),
            Some(Switch::To(mode)) => *modes.last_mut().unwrap() = mode,
            Some(Switch::Pop) if modes.len() == 1 => return Some(Err("Unopened".to_owned())),
            Some(Switch::Pop) => _ = modes.pop(),
            None => {}
        }
        token
    }

    fn tokens(&self) -> Option<Vec<String>> {
        let (mut lines, mut start, mut modes) = (Vec::new(), 0, vec![0]);
        while start < self.bytes.len() {
            let at = self.position(start).unwrap();
            let mut end = self.offsets[at + 1];
            let token = match self.winner(at, modes[modes.len() - 1]) {
                Some((rule, found)) => {
                    end = found.groups[0].as_ref().unwrap().end;
                    self.apply(rule, &found, &mut end, &mut modes)
                }
                None => Some(Err("NoMatch".to_owned())),
            };
            let (mode, depth) = (MODES[modes[modes.len() - 1]], modes.len() - 1);
            lines.extend(
                token.map(|token| format!("{} at {start}..{end}, then in {mode} at depth {depth}", show(&token))),
            );
            start = (depth < DEPTH).then_some(end)?;
        }
        if let [_, .., last] = modes[..] {
            lines.push(format!("Err(Unclosed({:?})) at {start}..{start}, then in main at depth 0", MODES[last]));
        }
        Some(lines)
    }

    fn matches(&self) -> Vec<String> {
        let first = self.search(0).map_or("NoMatch".to_owned(), |(_, found)| {
            let is_named = |group| self.definition.variants[0].named.contains(&group);
            let named: Vec<_> =
                found.groups.iter().enumerate().map(|(group, span)| span.clone().filter(|_| is_named(group))).collect();
            format!("Match({:?}, named {named:?})", found.groups)
        });
        let (mut lines, mut from, mut last_end) = (vec![first; CHUNKS.len()], 0, None);
        while let Some((_, found)) = self.search(from) {
            let end = found.groups[0].as_ref().unwrap().end;
            from = self.position(end).unwrap();
            // An empty match may not touch the one before.
            if last_end.replace(end) == Some(end) {
                from += 1;
            } else {
                lines.push(format!("Ok({:?})", found.groups));
            }
        }
        lines
    }
}
