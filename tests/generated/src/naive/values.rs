//! What the groups of a match make of the fields.

use super::{Naive, Shown};
use crate::{
    fixtures::short,
    model::{
        Function, Rule,
        fields::{BAG, Field, Holder, Item, Shape, Variant},
    },
    support::oracle::Answer,
};
use std::{collections::BTreeSet, ops::Range};

pub fn fault(name: &str, span: &Range<usize>, reason: &str) -> String {
    format!("Field {{ name: {name:?}, span: {span:?}, reason: {reason} }}")
}

/// The fixture `Inner` from all of `text`, which starts at `start`.
fn inner(text: &str, start: usize) -> Option<Shown> {
    let head = text.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = start + head.len()..start + text.len();
    match text {
        "a" => Some(Ok("A".to_owned())),
        _ if head.contains(|c: char| c.is_ascii_digit()) => None,
        _ if digits.is_empty() => (!head.is_empty() && !head.contains(' ')).then(|| Ok("Word".to_owned())),
        _ => Some(match text[head.len()..].parse::<u8>() {
            Ok(number) => Ok(format!("Number({start}..{}, {number})", digits.start)),
            Err(_) => Err(fault("1", &digits, "TooLarge")),
        }),
    }
}

/// A variant with these fields, as `Debug` shows it.
pub fn shown(number: usize, variant: &Variant, values: Vec<String>) -> String {
    let name = |(index, value)| format!("{}: {value}", variant.name_of(index));
    match variant.shape {
        _ if values.is_empty() => format!("V{number}"),
        Shape::Named => {
            format!("V{number} {{ {} }}", values.into_iter().enumerate().map(name).collect::<Vec<_>>().join(", "))
        }
        _ => format!("V{number}({})", values.join(", ")),
    }
}

impl Naive<'_> {
    fn item(&self, rule: &Rule, item: Item, name: &str, span: &Range<usize>) -> Shown {
        let bytes = &self.bytes[span.clone()];
        let text = str::from_utf8(bytes).ok();
        let value = match item {
            Item::Cow | Item::Generic if !self.definition.text => Some(format!("{bytes:?}")),
            Item::Text | Item::Owned | Item::Cow | Item::Generic => text.map(|text| format!("{text:?}")),
            Item::Bytes | Item::Array(_) => Some(format!("{bytes:?}")),
            Item::Span => Some(format!("{span:?}")),
            Item::Number => text.and_then(|text| text.parse::<u8>().ok()).map(|number| number.to_string()),
            Item::Hex => text.and_then(|text| u8::from_str_radix(text, 16).ok()).map(|number| number.to_string()),
            Item::BigEndian => {
                let top = i64::from(bytes[0] as i8);
                Some(bytes[1..].iter().fold(top, |number, &byte| number * 256 + i64::from(byte)).to_string())
            }
            Item::With if rule.function == Some(Function::With) => short(bytes).map(|length| (length + 10).to_string()),
            Item::With => short(bytes).map(|length| length.to_string()),
            Item::Nested => text.and_then(|text| inner(text, span.start)).transpose()?,
        };
        // The group of a number has only digits.
        let reason = match item {
            Item::With => "Invalid",
            _ if text.is_none() => "NotUtf8",
            Item::Nested => "NoMatch",
            _ if bytes.is_empty() => "Empty",
            _ => "TooLarge",
        };
        value.ok_or_else(|| fault(name, span, reason))
    }

    fn default(&self, item: Item) -> String {
        let shown = match item {
            Item::Cow if !self.definition.text => "[]",
            Item::Bytes => "[]",
            Item::Number | Item::Hex | Item::BigEndian | Item::With => "0",
            Item::Array(width) => return format!("{:?}", vec![0; width]),
            Item::Nested => "A",
            _ => "\"\"",
        };
        shown.to_owned()
    }

    fn field(&self, rule: &Rule, field: &Field, name: &str, found: &Answer) -> Shown {
        let item = |span| self.item(rule, field.item, name, span);
        let is_blank = |span: &Range<usize>| span.is_empty() && matches!(field.item, Item::Number | Item::Hex);
        let room = match (field.holder, &found.groups[field.group]) {
            (Holder::Absent, _) => return Ok("7".to_owned()),
            (Holder::Flag, span) => return Ok(span.is_some().to_string()),
            (Holder::Default, None) => return Ok(self.default(field.item)),
            (Holder::Plain | Holder::Default, span) => return item(span.as_ref().unwrap()),
            (Holder::Option, Some(span)) if !is_blank(span) => return Ok(format!("Some({})", item(span)?)),
            (Holder::Option, _) => return Ok("None".to_owned()),
            (Holder::Vec, _) => usize::MAX,
            (Holder::Bag, _) => BAG,
            (Holder::List(room) | Holder::Heapless(room), _) => room,
        };
        let mut items = Vec::new();
        for span in found.with_gaps[field.group].iter().filter(|span| field.gaps || span.is_some()) {
            items.push(match span {
                Some(span) if field.gaps && is_blank(span) => "None".to_owned(),
                Some(span) if field.gaps => format!("Some({})", item(span)?),
                Some(span) => item(span)?,
                None => "None".to_owned(),
            });
            if items.len() > room {
                let span = span.as_ref().map_or("empty".to_owned(), |span| {
                    if span.is_empty() { "empty".to_owned() } else { format!("{span:?}") }
                });
                return Err(format!("Full {{ name: {name:?}, span: {span} }}"));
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
        let entries = |group: usize| match collections().any(|field| field.group == group && field.gaps) {
            true => found.with_gaps[group].len(),
            false => found.history[group].len(),
        };
        let groups: BTreeSet<usize> = collections().map(|field| field.group).collect();
        self.definition
            .history_capacity
            .or(room)
            .is_none_or(|room| groups.into_iter().map(entries).sum::<usize>() <= room)
    }

    pub(super) fn value(&self, rule: &Rule, found: &Answer) -> Shown {
        let number = rule.variant.unwrap();
        let variant = &self.definition.variants[number];
        if !self.fits_history(variant, found) {
            return Err("HistoryFull".to_owned());
        }
        let field = |(index, field)| self.field(rule, field, &variant.name_of(index), found);
        Ok(shown(number, variant, variant.fields.iter().enumerate().map(field).collect::<Result<_, _>>()?))
    }
}
