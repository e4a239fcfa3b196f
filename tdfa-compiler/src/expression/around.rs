//! Look-around, and how far it makes an expression see beyond its match.

use super::{Expression, Kind, Repeat, look::Neighbor};
use crate::source::Place;

/// The most bytes that one symbol can have.
pub fn symbol_bytes(text: bool) -> u64 {
    if text { 4 } else { 1 }
}

/// A look-ahead or a look-behind, without its sign. Assertions that are written alike share one `Around`.
#[derive(Debug)]
pub struct Around {
    pub ahead: bool,
    /// The body has no groups, and that of a look-behind has a bounded length.
    pub body: Expression,
    /// Where the assertion is first written.
    pub place: Place,
    /// The most bytes that the assertion reads before its position, and from its position on.
    pub behind: u64,
    pub overhang: u64,
}

impl Around {
    pub fn new(ahead: bool, body: Expression, place: Place, text: bool) -> Self {
        let longest = body.longest.unwrap_or(u64::MAX);
        let [before, after] = if ahead { [0, longest] } else { [longest, 0] };
        let behind = before.saturating_add(body.behind(text));
        // An assertion at the end of the body is settled by the symbol after it.
        let overhang = after.saturating_add(body.overhang()).saturating_add(body.asserts().into());
        Self { ahead, body, place, behind, overhang }
    }

    /// Whether the assertion may have to read arbitrarily far ahead, as `(?=.*x)` does.
    pub fn is_unbounded(&self) -> bool {
        self.overhang > u64::MAX / 2
    }
}

/// How many bytes any of `parts` may read past the last part. `sees` tells how far a part reads past itself.
fn past<'e>(parts: impl Iterator<Item = &'e Expression>, sees: impl Fn(&Expression) -> u64) -> u64 {
    parts.fold(0, |seen: u64, part| seen.saturating_sub(part.shortest).max(sees(part)))
}

impl Expression {
    /// The most bytes before the start of a match that any assertion sees.
    pub fn behind(&self, text: bool) -> u64 {
        match &self.kind {
            Kind::Look(look, _) if look.looks_behind() => symbol_bytes(text),
            Kind::Around(around, _) => around.behind,
            Kind::Concat(parts) => past(parts.iter().rev(), |part| part.behind(text)),
            _ => self.children().iter().map(|child| child.behind(text)).max().unwrap_or(0),
        }
    }

    /// The most bytes after the end of a match that look-around may wait for.
    pub fn overhang(&self) -> u64 {
        match &self.kind {
            Kind::Around(around, _) => around.overhang,
            Kind::Concat(parts) => past(parts.iter(), Self::overhang),
            Kind::Repeat(_, Repeat { max: Some(0), .. }) => 0,
            _ => self.children().iter().map(Self::overhang).max().unwrap_or(0),
        }
    }

    /// Whether a character beyond ASCII can be part of a match, count as a word character at a boundary, or match in
    /// the body of a look-around.
    pub fn sees_beyond_ascii(&self) -> bool {
        match &self.kind {
            Kind::Symbol { unicode, .. } => *unicode,
            Kind::Look(look, _) => look.separates(Neighbor::UnicodeWord, Neighbor::Other),
            Kind::Around(around, _) => around.body.sees_beyond_ascii(),
            _ => self.children().iter().any(Self::sees_beyond_ascii),
        }
    }

    /// Like [`sees_beyond_ascii`](Self::sees_beyond_ascii), but only for the first character of a match and the
    /// assertions before that character.
    pub fn starts_beyond_ascii(&self) -> bool {
        match &self.kind {
            Kind::Concat(parts) => {
                let count = parts.iter().position(|part| part.shortest > 0).map_or(parts.len(), |first| first + 1);
                parts[..count].iter().any(Self::starts_beyond_ascii)
            }
            Kind::Symbol { .. } | Kind::Look(..) | Kind::Around(..) => self.sees_beyond_ascii(),
            _ => self.children().iter().any(Self::starts_beyond_ascii),
        }
    }

    /// Whether the expression contains look-around.
    pub fn looks_around(&self) -> bool {
        matches!(self.kind, Kind::Around(..)) || self.children().iter().any(Self::looks_around)
    }
}
