//! The tagged expression: a pattern with flags applied and abbreviations written out.
//!
//! It keeps the shape that its author wrote, because group numbers and POSIX results depend on it.

mod around;
pub mod look;
mod rules;
pub mod unicode;

pub use around::{Around, symbol_bytes};
pub use rules::{Group, Pattern, Patterns};

use crate::{
    expression::{look::Look, unicode::Property},
    source::Place,
    support::{ByteSet, Interner, id},
};
use std::{ops::Range, sync::Arc};

id! {
    /// A set of symbols.
    SetId
}

/// The characters that take one to four bytes.
pub const LENGTHS: [[u32; 2]; 4] = [[0, 0x7F], [0x80, 0x7FF], [0x800, 0xFFFF], [0x1_0000, 0x10_FFFF]];

/// The UTF-8 of `point`, which is empty for a surrogate. Without `unicode`, `point` is a byte.
pub fn encode(point: u32, unicode: bool) -> Vec<u8> {
    if unicode { char::from_u32(point).map(String::from).unwrap_or_default().into_bytes() } else { vec![point as u8] }
}

/// Sets of code points or bytes, each stored once as ascending `[first, last]` ranges.
#[derive(Clone, Debug, Default)]
pub struct Sets {
    ranges: Interner,
    /// The Unicode properties that the sets were made from.
    pub properties: Vec<Property>,
}

impl Sets {
    pub fn add(&mut self, ranges: &[[u32; 2]]) -> SetId {
        SetId::new(self.ranges.intern(ranges.as_flattened()))
    }

    pub fn get(&self, set: SetId) -> &[[u32; 2]] {
        self.ranges.get(set.index()).as_chunks().0
    }

    pub fn count(&self) -> usize {
        self.ranges.count()
    }

    /// How many points the ranges of `set` span.
    pub fn points(&self, set: SetId) -> u32 {
        self.get(set).iter().map(|[first, last]| last - first + 1).sum()
    }

    /// If `set` has only one symbol, the bytes of that symbol.
    pub fn only(&self, set: SetId, unicode: bool) -> Option<Vec<u8>> {
        match *self.get(set) {
            [[first, last]] if first == last => Some(encode(first, unicode)),
            _ => None,
        }
    }

    pub fn overlap(&self, one: SetId, other: SetId) -> bool {
        let (mut one, mut other) = (self.get(one), self.get(other));
        while let ([a, one_rest @ ..], [b, other_rest @ ..]) = (one, other) {
            if a[1] < b[0] {
                one = one_rest;
            } else if b[1] < a[0] {
                other = other_rest;
            } else {
                return true;
            }
        }
        false
    }
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// One character if `unicode`, else one byte.
    Symbol {
        set: SetId,
        unicode: bool,
    },
    Look(Look, Place),
    /// Look-around, and whether it is negative. Its body does not count as a child, since it is not part of the match.
    Around(Arc<Around>, bool),
    /// With no parts, the empty string.
    Concat(Vec<Expression>),
    Alternation(Vec<Expression>),
    Repeat(Box<Expression>, Repeat),
    Group(Box<Expression>, usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Repeat {
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
    pub place: Place,
}

impl Repeat {
    /// Whether there can be a second iteration.
    pub fn loops(&self) -> bool {
        self.max.is_none_or(|max| max > 1)
    }
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: Kind,
    /// Bounds on the length of a match, in bytes.
    pub shortest: u64,
    pub longest: Option<u64>,
    /// About how many NFA nodes it takes.
    pub size: u64,
    /// The groups inside, which are numbered consecutively.
    pub groups: Range<usize>,
}

/// What [`Expression::flatten`] meets.
pub enum Part<'e> {
    /// A group, and 0 for its start or 1 for its end.
    Boundary(usize, usize),
    /// Neither a group nor a concatenation.
    Piece(&'e Expression),
}

fn utf8_length(point: u32) -> u64 {
    1 + (point >= 0x80) as u64 + (point >= 0x800) as u64 + (point >= 0x1_0000) as u64
}

fn join(one: &Range<usize>, other: &Range<usize>) -> Range<usize> {
    match (one.start < one.end, other.start < other.end) {
        (true, true) => one.start.min(other.start)..one.end.max(other.end),
        (true, false) => one.clone(),
        _ => other.clone(),
    }
}

impl Expression {
    /// `text` says that symbols are characters, so that none is spelled out in bytes.
    pub fn symbol(sets: &Sets, set: SetId, unicode: bool, text: bool) -> Self {
        let ranges = sets.get(set);
        let (shortest, longest) = match (ranges.first(), ranges.last()) {
            (Some(first), Some(last)) if unicode => (utf8_length(first[0]), utf8_length(last[1])),
            _ => (1, 1),
        };
        let size = if text || longest == 1 { 1 } else { longest * ranges.len() as u64 };
        Self {
            kind: Kind::Symbol { set, unicode: unicode && longest > 1 },
            shortest,
            longest: Some(longest),
            size,
            groups: 0..0,
        }
    }

    pub fn look(look: Look, place: Place) -> Self {
        Self { kind: Kind::Look(look, place), shortest: 0, longest: Some(0), size: 1, groups: 0..0 }
    }

    pub fn around(around: Arc<Around>, negated: bool) -> Self {
        Self { kind: Kind::Around(around, negated), shortest: 0, longest: Some(0), size: 1, groups: 0..0 }
    }

    pub fn concat(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let (mut shortest, mut longest, mut size, mut groups) = (0, Some(0), 0, 0..0);
        for part in &parts {
            shortest += part.shortest;
            longest = longest.zip(part.longest).map(|(sum, length)| sum + length);
            size += part.size;
            groups = join(&groups, &part.groups);
        }
        Self { kind: Kind::Concat(parts), shortest, longest, size: size.max(1), groups }
    }

    /// There is at least one branch.
    pub fn alternation(mut branches: Vec<Self>) -> Self {
        if branches.len() == 1 {
            return branches.remove(0);
        }
        let (mut shortest, mut longest, mut size, mut groups) = (u64::MAX, Some(0), 0, 0..0);
        for branch in &branches {
            shortest = shortest.min(branch.shortest);
            longest = longest.zip(branch.longest).map(|(most, length)| length.max(most));
            size += branch.size + 1;
            groups = join(&groups, &branch.groups);
        }
        Self { kind: Kind::Alternation(branches), shortest, longest, size, groups }
    }

    pub fn repeat(body: Self, repeat: Repeat) -> Self {
        let longest = match (body.longest, repeat.max) {
            (Some(0), _) | (_, Some(0)) => Some(0),
            (length, max) => length.zip(max).map(|(length, max)| length * u64::from(max)),
        };
        let copies = u64::from(repeat.max.unwrap_or(repeat.min.max(1)));
        Self {
            shortest: body.shortest * u64::from(repeat.min),
            longest,
            size: body.size * copies + copies.saturating_sub(repeat.min.into()) + 1,
            groups: body.groups.clone(),
            kind: Kind::Repeat(Box::new(body), repeat),
        }
    }

    pub fn group(body: Self, index: usize) -> Self {
        Self {
            shortest: body.shortest,
            longest: body.longest,
            size: body.size + 2,
            groups: join(&(index..index + 1), &body.groups),
            kind: Kind::Group(Box::new(body), index),
        }
    }

    /// The length in bytes of every match, if they all have the same.
    pub fn length(&self) -> Option<u64> {
        self.longest.filter(|&longest| longest == self.shortest)
    }

    /// How many groups take part in a match, as the regex crate counts: a loop's body counts once.
    pub fn static_groups(&self) -> Option<usize> {
        let mut counts = self.children().iter().map(Self::static_groups);
        match self.kind {
            _ if self.groups.is_empty() => Some(0),
            Kind::Repeat(_, Repeat { max: Some(0), .. }) => Some(0),
            Kind::Repeat(_, Repeat { min: 0, .. }) => counts.next()?.filter(|&count| count == 0),
            Kind::Alternation(_) => counts.reduce(|one, other| one.filter(|_| one == other))?,
            Kind::Group(..) => Some(counts.next()?? + 1),
            _ => counts.sum(),
        }
    }

    fn symbols(&self) -> u64 {
        match &self.kind {
            Kind::Symbol { .. } => 1,
            Kind::Repeat(body, repeat) => body.symbols() * u64::from(repeat.max.unwrap_or(repeat.min.max(1))),
            _ => self.children().iter().map(Self::symbols).sum(),
        }
    }

    pub fn children(&self) -> &[Self] {
        match &self.kind {
            Kind::Symbol { .. } | Kind::Look(..) | Kind::Around(..) => &[],
            Kind::Concat(children) | Kind::Alternation(children) => children,
            Kind::Repeat(child, _) | Kind::Group(child, _) => std::slice::from_ref(child),
        }
    }

    /// Calls `visit` on this expression and all inside it.
    pub fn walk<'e>(&'e self, visit: &mut dyn FnMut(&'e Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// Calls `visit` on the parts of the expression from left to right, descending into groups and concatenations.
    pub fn flatten<'e>(&'e self, visit: &mut dyn FnMut(Part<'e>)) {
        match &self.kind {
            Kind::Concat(parts) => parts.iter().for_each(|part| part.flatten(visit)),
            Kind::Group(body, group) => {
                visit(Part::Boundary(*group, 0));
                body.flatten(visit);
                visit(Part::Boundary(*group, 1));
            }
            _ => visit(Part::Piece(self)),
        }
    }

    /// The parts that [`flatten`](Self::flatten) visits, without the boundaries of groups.
    pub fn pieces(&self) -> Vec<&Self> {
        let mut pieces = Vec::new();
        self.flatten(&mut |part| {
            if let Part::Piece(piece) = part {
                pieces.push(piece);
            }
        });
        pieces
    }

    /// The body of the group `index`, if the expression contains that group.
    pub fn body_of(&self, index: usize) -> Option<&Self> {
        match &self.kind {
            Kind::Group(body, own) if *own == index => Some(body),
            _ => self.children().iter().find(|child| child.groups.contains(&index))?.body_of(index),
        }
    }

    /// The parts before the group `index` and those after it, nearest first, without those that consume nothing.
    pub fn beside(&self, index: usize) -> [Vec<&Self>; 2] {
        let (mut before, mut after, mut enclosing) = (Vec::new(), Vec::new(), self);
        while !matches!(enclosing.kind, Kind::Group(_, own) if own == index)
            && let Some(at) = enclosing.children().iter().position(|child| child.groups.contains(&index))
        {
            if let Kind::Concat(parts) = &enclosing.kind {
                before.extend(&parts[..at]);
                after.extend(parts[at + 1..].iter().rev());
            }
            enclosing = &enclosing.children()[at];
        }
        [before, after].map(|side| side.into_iter().rev().filter(|part| part.longest != Some(0)).collect())
    }

    /// The symbol that the expression consists of, if it has nothing else but flags such as `(?i)`.
    pub fn only_symbol(&self) -> Option<&Self> {
        match self.pieces()[..] {
            [only] if self.groups.is_empty() && matches!(only.kind, Kind::Symbol { .. }) => Some(only),
            _ => None,
        }
    }

    /// Splits the [`pieces`](Self::pieces) into the conjunction of the leading plain assertions, the middle, and the
    /// conjunction of the trailing ones.
    pub fn split_looks(&self) -> (Look, Vec<&Self>, Look) {
        let (mut pieces, mut looks) = (self.pieces(), [Look::ALWAYS; 2]);
        for all in looks.iter_mut().rev() {
            while let Some(Kind::Look(look, _)) = pieces.last().map(|piece| &piece.kind) {
                *all = all.and(*look);
                pieces.pop();
            }
            pieces.reverse();
        }
        (looks[0], pieces, looks[1])
    }

    /// Whether the expression is or contains an assertion.
    pub fn asserts(&self) -> bool {
        matches!(self.kind, Kind::Look(..) | Kind::Around(..)) || self.children().iter().any(Self::asserts)
    }

    /// Whether a choice outside the lazy repeats may give a longer match than the one that `leftmost` prefers.
    ///
    /// A part is *rigid* if it has a fixed length or is one symbol. `is_last` says that all that follows the expression
    /// is rigid, in which case a greedy repeat of a rigid body tries the longest match first.
    pub fn may_extend(&self, mut is_last: bool) -> bool {
        let is_rigid = |part: &Self| part.length().is_some() || part.only_symbol().is_some();
        match &self.kind {
            _ if is_rigid(self) => false,
            Kind::Alternation(_) => true,
            Kind::Repeat(body, repeat) if repeat.max != Some(repeat.min) => {
                repeat.greedy && !(is_last && is_rigid(body))
            }
            Kind::Repeat(body, repeat) => body.may_extend(is_last && !repeat.loops()),
            _ => self.children().iter().rev().any(|part| {
                let extends = part.may_extend(is_last);
                is_last &= is_rigid(part);
                extends
            }),
        }
    }

    /// Whether every match passes the assertion `wanted`.
    pub fn requires(&self, wanted: Look) -> bool {
        match &self.kind {
            Kind::Look(look, _) => *look == wanted,
            Kind::Alternation(branches) => branches.iter().all(|branch| branch.requires(wanted)),
            Kind::Repeat(_, Repeat { min: 0, .. }) => false,
            _ => self.children().iter().any(|child| child.requires(wanted)),
        }
    }

    /// A superset of the bytes that can occur in a match.
    pub fn bytes(&self, sets: &Sets) -> ByteSet {
        let Kind::Symbol { set, unicode } = self.kind else {
            return self.children().iter().fold(ByteSet::EMPTY, |bytes, child| bytes.union(child.bytes(sets)));
        };
        let mut bytes = if unicode { ByteSet::NOT_ASCII } else { ByteSet::EMPTY };
        for &[first, last] in sets.get(set).iter().take_while(|range| range[0] < 256) {
            bytes = bytes.union(ByteSet::range(first as u8, last.min(255) as u8));
        }
        bytes
    }
}
