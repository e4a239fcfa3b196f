//! Assertions, as truth tables over the symbols on their two sides.

use regex_syntax::hir;
use tdfa_format::assertions::KINDS;

/// All that an assertion can see of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbor {
    Other,
    /// The start or the end of the input.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    /// A word character that is not ASCII.
    UnicodeWord,
}

impl Neighbor {
    pub const ALL: [Self; KINDS] =
        [Self::Other, Self::Edge, Self::LineFeed, Self::CarriageReturn, Self::AsciiWord, Self::UnicodeWord];
}

/// A plain assertion, such as `^` or `\b`. For each neighbor before the position, it has a bit for each neighbor after
/// the position with which it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look(pub [u8; KINDS]);

impl Look {
    pub const ALWAYS: Self = Self([(1 << KINDS) - 1; KINDS]);
    pub const START: Self = Self([0, (1 << KINDS) - 1, 0, 0, 0, 0]);
    pub const END: Self = Self([1 << Neighbor::Edge as u8; KINDS]);

    pub fn new(look: hir::Look) -> Self {
        use Neighbor::*;
        use hir::Look::*;
        let unicode = hir::LookSet::singleton(look).contains_word_unicode();
        let word = |neighbor| neighbor == AsciiWord || (unicode && neighbor == UnicodeWord);
        let holds = |before, after| match look {
            Start => before == Edge,
            End => after == Edge,
            StartLF => matches!(before, Edge | LineFeed),
            EndLF => matches!(after, Edge | LineFeed),
            StartCRLF => matches!(before, Edge | LineFeed) || (before == CarriageReturn && after != LineFeed),
            EndCRLF => matches!(after, Edge | CarriageReturn) || (after == LineFeed && before != CarriageReturn),
            WordAscii | WordUnicode => word(before) != word(after),
            WordAsciiNegate | WordUnicodeNegate => word(before) == word(after),
            WordStartAscii | WordStartUnicode => !word(before) && word(after),
            WordEndAscii | WordEndUnicode => word(before) && !word(after),
            WordStartHalfAscii | WordStartHalfUnicode => !word(before),
            WordEndHalfAscii | WordEndHalfUnicode => !word(after),
        };
        Self(
            Neighbor::ALL
                .map(|before| Neighbor::ALL.iter().map(|&after| (holds(before, after) as u8) << after as u8).sum()),
        )
    }

    /// How a pattern would write the assertion.
    pub fn spelling(self) -> &'static str {
        const SPELLINGS: [&str; 18] = [
            "^",
            "$",
            "(?m:^)",
            "(?m:$)",
            "(?mR:^)",
            "(?mR:$)",
            r"\b",
            r"\B",
            r"\<",
            r"\>",
            r"\b{start-half}",
            r"\b{end-half}",
            r"(?-u:\b)",
            r"(?-u:\B)",
            r"(?-u:\<)",
            r"(?-u:\>)",
            r"(?-u:\b{start-half})",
            r"(?-u:\b{end-half})",
        ];
        let spells = |text: &&str| matches!(regex_syntax::parse(text).as_ref().map(hir::Hir::kind), Ok(hir::HirKind::Look(look)) if Self::new(*look) == self);
        SPELLINGS.into_iter().find(spells).unwrap_or_default()
    }

    #[inline(always)]
    pub fn holds(&self, before: Neighbor, after: Neighbor) -> bool {
        self.0[before as usize] >> after as u8 & 1 != 0
    }

    /// Whether it matters which of two neighbors comes before.
    pub fn separates_before(&self, one: Neighbor, other: Neighbor) -> bool {
        self.0[one as usize] != self.0[other as usize]
    }

    /// Whether it matters which of two neighbors comes after.
    pub fn separates_after(&self, one: Neighbor, other: Neighbor) -> bool {
        Neighbor::ALL.iter().any(|&before| self.holds(before, one) != self.holds(before, other))
    }

    pub fn separates(&self, one: Neighbor, other: Neighbor) -> bool {
        self.separates_before(one, other) || self.separates_after(one, other)
    }

    pub fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|before| self.0[before] & other.0[before]))
    }

    /// The same assertion for input that is read backwards.
    pub fn mirrored(&self) -> Self {
        Self(
            Neighbor::ALL.map(|after| {
                Neighbor::ALL.iter().map(|&before| (self.holds(before, after) as u8) << before as u8).sum()
            }),
        )
    }

    pub fn looks_behind(&self) -> bool {
        self.0 != [self.0[0]; KINDS]
    }

    /// Whether the assertion depends on which symbol comes next, and not only on whether the input ends.
    pub fn needs_lookahead(&self) -> bool {
        Neighbor::ALL.iter().any(|&after| after != Neighbor::Edge && self.separates_after(after, Neighbor::Other))
    }
}
