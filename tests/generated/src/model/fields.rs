//! Random variants, whose fields take the groups of a rule in each way that there is.

use super::{
    Kind, Rule,
    patterns::{Maker, body_of, has_only, optional_and_repeated, width},
};
use crate::support::tree::Tree;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Unit,
    Tuple,
    Named,
}

/// What a span converts to.
#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Text,
    Bytes,
    Cow,
    Span,
    Owned,
    /// In decimal, with `radix = 16`, and from raw bytes.
    Number,
    Hex,
    BigEndian,
    Array(usize),
    /// By the function `short`.
    With,
    /// The fixture `Inner`.
    Nested,
    /// The type parameter `S`.
    Generic,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Plain,
    Option,
    Vec,
    List(usize),
    Heapless(usize),
    /// A type of our own with `collect`, which has room for `BAG` items.
    Bag,
    /// Plain, with `default`.
    Default,
    Flag,
    /// A number with a default, and no group.
    Absent,
}

pub const BAG: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    /// By the field's position or name.
    Implicit,
    Number,
    Name,
}

pub struct Field {
    pub group: usize,
    pub choice: Choice,
    pub item: Item,
    pub holder: Holder,
    /// Whether the items of a collection are `Option`s.
    pub gaps: bool,
}

pub struct Variant {
    pub shape: Shape,
    pub fields: Vec<Field>,
    /// The groups that are called `g` and their number.
    pub named: Vec<usize>,
}

impl Field {
    fn new(maker: &mut Maker, rule: &Rule, group: usize, choice: Choice) -> Self {
        let (optional, repeated) = optional_and_repeated(&rule.tree(), group);
        let items =
            [Item::Text, Item::Text, Item::Bytes, Item::Cow, Item::Span, Item::Span, Item::Owned, Item::Generic];
        // The derive refuses a number or an array that the group does not suit.
        let body = body_of(&rule.tree(), group).filter(|_| group > 0).unwrap_or(Tree::Concat(Vec::new()));
        let width = width(&body, maker.text).filter(|width| (1..=8).contains(width));
        let mut item = match maker.below(8) {
            0..4 if has_only(&body, &["[0-9]", "1"]) => Item::Number,
            0..4 if has_only(&body, &["[0-9]", "1", "a", "b", "c", "[ab]"]) => Item::Hex,
            3 if let Some(width) = width => maker.pick(&[Item::BigEndian, Item::Array(width)]),
            4 | 5 => maker.pick(&[Item::With, Item::Nested]),
            _ => maker.pick(&items),
        };
        let capacity = 1 + maker.below(3);
        let holder = match maker.below(4) {
            0 if optional && repeated => Holder::Vec,
            roll if if repeated { roll > 0 } else { roll == 0 && maker.one_in(3) } => {
                maker.pick(&[Holder::Vec, Holder::List(capacity), Holder::Heapless(capacity), Holder::Bag])
            }
            // Group 0 is never taken by position for these, and a span's default would not move with a piece.
            1 if group > 0 && !matches!(item, Item::Span | Item::Generic) && maker.one_in(2) => Holder::Default,
            2 if optional && maker.one_in(2) => Holder::Flag,
            _ if optional || maker.one_in(10) => Holder::Option,
            _ => Holder::Plain,
        };
        // On a group that does not repeat, these mean something else in a vector.
        if !repeated && matches!(holder, Holder::Vec | Holder::List(_) | Holder::Heapless(_)) {
            item = if matches!(item, Item::Number | Item::Hex | Item::With) { Item::Span } else { item };
        }
        // The derive cannot see that the item of a `Bag` is a type parameter.
        if holder == Holder::Bag && item == Item::Generic {
            item = Item::Cow;
        }
        let field = Self { group, choice, item, holder, gaps: false };
        Self { gaps: field.is_collection() && maker.one_in(4) != (optional && repeated), ..field }
    }

    /// One that a function fills, on the field or on the rule.
    pub const MADE: Self =
        Self { group: 0, choice: Choice::Number, item: Item::With, holder: Holder::Plain, gaps: false };

    pub fn is_collection(&self) -> bool {
        matches!(self.holder, Holder::Vec | Holder::List(_) | Holder::Heapless(_) | Holder::Bag)
    }
}

impl Variant {
    /// With `only_named`, no other group captures.
    pub fn new(maker: &mut Maker, kind: Kind, rule: &Rule, only_named: bool) -> Self {
        if kind != Kind::Stream && maker.one_in(7) {
            return Self {
                shape: maker.pick(&[Shape::Tuple, Shape::Named]),
                fields: vec![Field::MADE],
                named: Vec::new(),
            };
        }
        let own = 1 + rule.token.groups().len();
        let mut some: Vec<usize> = (1..rule.groups).filter(|_| !maker.one_in(4)).collect();
        let all = |groups: &[usize], choice| groups.iter().map(|&group| (group, choice)).collect::<Vec<_>>();
        let (shape, mut named, taken) = match maker.below(if kind == Kind::Lexer { 10 } else { 6 }) {
            _ if kind == Kind::Stream => (Shape::Unit, some, Vec::new()),
            0 | 1 if own == 1 => (Shape::Tuple, Vec::new(), all(&[0], Choice::Implicit)),
            0 => (
                Shape::Tuple,
                Vec::new(),
                (1..2 + maker.below(rule.groups - 1)).map(|group| (group, Choice::Implicit)).collect(),
            ),
            1 => (Shape::Tuple, some.clone(), all(&some, Choice::Implicit)),
            2 => {
                let groups: Vec<usize> = (0..1 + maker.below(3)).map(|_| maker.below(rule.groups)).collect();
                (Shape::Tuple, Vec::new(), all(&groups, Choice::Number))
            }
            3 | 4 => {
                let turn = maker.below(some.len() + 1);
                some.rotate_left(turn);
                let choice = |maker: &mut Maker| maker.pick(&[Choice::Implicit, Choice::Implicit, Choice::Name]);
                let mut taken: Vec<_> = some.iter().map(|&group| (group, choice(maker))).collect();
                taken.extend((taken.is_empty() || maker.one_in(3)).then_some((0, Choice::Number)));
                (Shape::Named, some, taken)
            }
            _ => (
                maker.pick(&[Shape::Unit, Shape::Unit, Shape::Unit, Shape::Tuple, Shape::Named]),
                Vec::new(),
                Vec::new(),
            ),
        };
        let mut fields: Vec<_> =
            taken.into_iter().map(|(group, choice)| Field::new(maker, rule, group, choice)).collect();
        // By its position alone, a field takes only a group that is plainly meant for it.
        let is_plain = |field: &Field| match kind {
            Kind::Lexer if fields.len() < 2.max(own - 1) => false,
            _ if matches!(field.item, Item::Number | Item::Hex | Item::BigEndian | Item::With) => false,
            _ => field.is_collection() || !optional_and_repeated(&rule.tree(), field.group).1,
        };
        let is_in_doubt = |field: &Field| field.group > 0 && field.choice == Choice::Implicit && !is_plain(field);
        if only_named || (named.is_empty() && fields.iter().any(is_in_doubt)) {
            named = (1..rule.groups).filter(|&group| fields.iter().any(|field| field.group == group)).collect();
        }
        let none_left = fields.len() + 1 >= rule.groups || (only_named && fields.len() >= named.len());
        if (shape == Shape::Named || (shape == Shape::Tuple && none_left)) && maker.one_in(4) {
            fields.push(Field { choice: Choice::Implicit, holder: Holder::Absent, ..Field::MADE });
        }
        Self { shape, fields, named }
    }

    /// Whether its one field can be left to a function on a rule.
    pub fn is_made(&self) -> bool {
        matches!(self.fields[..], [Field { item: Item::With, holder: Holder::Plain, .. }])
    }

    /// What errors call a field.
    pub fn name_of(&self, index: usize) -> String {
        let field = &self.fields[index];
        match (self.shape, field.choice) {
            (Shape::Named, Choice::Implicit) if field.holder != Holder::Absent => format!("g{}", field.group),
            (Shape::Named, _) => format!("field{index}"),
            _ => index.to_string(),
        }
    }
}
