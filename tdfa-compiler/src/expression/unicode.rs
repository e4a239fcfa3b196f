//! The Unicode properties whose tables all the patterns of a program share.
//!
//! The `tdfa` crate has a static for each property, which a macro fills from this module. So patterns and tables always
//! use the same version of Unicode, that of regex-syntax.

use crate::support::{Interner, little_endian};
use regex_syntax::hir::{Class, Hir, HirKind};
use std::sync::OnceLock;
use tdfa_format::alphabet::{BLOCK, PROPERTY_PAGE_BITS};

/// The name of each static, and its class.
const ALL: [(&str, &str); 24] = [
    ("WORD", r"\w"),
    ("DIGIT", r"\d"),
    ("SPACE", r"\s"),
    ("LETTER", r"\pL"),
    ("UPPERCASE_LETTER", r"\p{Lu}"),
    ("LOWERCASE_LETTER", r"\p{Ll}"),
    ("MODIFIER_LETTER", r"\p{Lm}"),
    ("OTHER_LETTER", r"\p{Lo}"),
    ("MARK", r"\pM"),
    ("NONSPACING_MARK", r"\p{Mn}"),
    ("SPACING_MARK", r"\p{Mc}"),
    ("NUMBER", r"\pN"),
    ("OTHER_NUMBER", r"\p{No}"),
    ("PUNCTUATION", r"\pP"),
    ("OTHER_PUNCTUATION", r"\p{Po}"),
    ("SYMBOL", r"\pS"),
    ("MATH_SYMBOL", r"\p{Sm}"),
    ("OTHER_SYMBOL", r"\p{So}"),
    ("OTHER", r"\pC"),
    ("ALPHABETIC", r"\p{Alphabetic}"),
    ("UPPERCASE", r"\p{Uppercase}"),
    ("LOWERCASE", r"\p{Lowercase}"),
    ("XID_START", r"\p{XID_Start}"),
    ("XID_CONTINUE", r"\p{XID_Continue}"),
];

/// A shared property. Its ranges and its table are computed once for all the patterns of a crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Property(usize);

/// The symbols of a class, as ascending `[first, last]` ranges.
pub fn ranges(class: &Class) -> Vec<[u32; 2]> {
    match class {
        Class::Unicode(class) => class.iter().map(|range| [range.start().into(), range.end().into()]).collect(),
        Class::Bytes(class) => class.iter().map(|range| [range.start().into(), range.end().into()]).collect(),
    }
}

impl Property {
    pub const WORD: Self = Self(0);
    pub const DIGIT: Self = Self(1);
    pub const SPACE: Self = Self(2);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..ALL.len()).map(Self)
    }

    pub fn name(self) -> &'static str {
        ALL[self.0].0
    }

    pub fn ranges(self) -> &'static [[u32; 2]] {
        static RANGES: [OnceLock<Vec<[u32; 2]>>; ALL.len()] = [const { OnceLock::new() }; ALL.len()];
        RANGES[self.0].get_or_init(|| match regex_syntax::parse(ALL[self.0].1).as_ref().map(Hir::kind) {
            Ok(HirKind::Class(class)) => ranges(class),
            _ => Vec::new(),
        })
    }

    /// The property's table, in the layout that `has_property` in `tdfa-format` reads.
    pub fn table(self) -> &'static [u8] {
        static TABLES: [OnceLock<Vec<u8>>; ALL.len()] = [const { OnceLock::new() }; ALL.len()];
        TABLES[self.0].get_or_init(|| table(self.ranges()))
    }
}

fn table(ranges: &[[u32; 2]]) -> Vec<u8> {
    const PAGE: u32 = 1 << PROPERTY_PAGE_BITS;
    let (mut pages, mut lists, mut leaves) = (Vec::new(), Interner::default(), Interner::default());
    let mut rest = ranges;
    while let [[first, last], ..] = *rest {
        let start = PAGE * pages.len() as u32;
        let (mut words, mut list) = ([0; PAGE as usize / 16], [0; PAGE as usize / BLOCK]);
        while let [[first, last], ..] = *rest
            && first < start + PAGE
        {
            let (mut from, to) = (first.max(start) - start, last.min(start + PAGE - 1) - start + 1);
            while from < to {
                let count = (to - from).min(16 - from % 16);
                words[from as usize / 16] |= ((1 << count) - 1) << (from % 16);
                from += count;
            }
            if last >= start + PAGE {
                break;
            }
            rest = &rest[1..];
        }
        for (entry, leaf) in list.iter_mut().zip(words.chunks(BLOCK / 16)) {
            *entry = leaves.intern(leaf) as u32;
        }
        // A page that lies wholly in a gap or in a range is repeated up to the page in which the gap or range ends.
        let end = if first <= start { last } else { first } / PAGE;
        pages.resize((pages.len() + 1).max(end as usize), lists.intern(&list) as u8);
    }
    let first_leaf = 1 + lists.words().len();
    let mut words = vec![2 * (first_leaf + leaves.words().len()) as u32];
    words.extend(lists.words().iter().map(|leaf| first_leaf as u32 + leaf * BLOCK as u32 / 16));
    words.extend_from_slice(leaves.words());
    [little_endian(&words, 2), pages].concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use tdfa_format::alphabet::has_property;

    #[test]
    fn each_table_has_just_the_characters_of_its_class() {
        for property in Property::all() {
            let ranges = property.ranges();
            assert!(!ranges.is_empty(), "{}", property.name());
            for point in 0..=0x10_FFFF {
                let range = ranges.get(ranges.partition_point(|range| range[1] < point));
                let has = has_property(property.table(), point).unwrap_or(false);
                assert_eq!(has, range.is_some_and(|range| range[0] <= point), "{} at {point:X}", property.name());
            }
        }
    }
}
