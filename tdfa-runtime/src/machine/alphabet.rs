//! The map from symbols to classes.
//!
//! A symbol is a character in a text pattern and a byte in a byte pattern. Symbols that the
//! pattern never tells apart share a class, and automata run on classes. One more class, the
//! *edge*, stands for what lies before the input and after it.
//!
//! Large Unicode classes would take most of a pattern's bytes. So a pattern has *stretches* only for the characters that
//! it tells apart by itself, and leaves the others to *properties*, such as `\w`, whose tables a program links once.

use super::{ints::Ints, utf8};
use crate::target::BARE_METAL;
pub use tdfa_format::alphabet::BLOCK;
use tdfa_format::alphabet::has_property;

#[derive(Clone, Copy, Debug)]
pub struct Alphabet<'t> {
    /// Whether symbols are characters.
    pub text: bool,
    /// The edge class, which is the highest.
    pub edge: u16,
    /// The first symbol of each stretch of one class, ascending. They need not cover the symbols that the engine or
    /// `direct` looks up.
    pub starts: Ints<'t>,
    /// The class of each stretch, or the edge where the properties decide.
    pub classes: Ints<'t>,
    /// As [`has_property`] reads them.
    pub properties: &'t [&'t [u8]],
    /// The class of a character that has none of them.
    pub plain: u16,
    /// That of one that has some, by a bit for each with the last lowest, from 1 on.
    pub mixes: &'t [u8],
    /// A shortcut: the classes of the first symbols. May be empty.
    pub direct: &'t [u8],
    /// A shortcut: for each of the first blocks of [`BLOCK`] symbols, the number of the leaf that has their classes.
    /// Without leaves it is the class of them all, or the edge. May be empty.
    pub blocks: &'t [u8],
    pub leaves: &'t [u8],
    /// A shortcut: the stretch in which each of the first pages starts. May be empty.
    pub pages: Ints<'t>,
    /// How many symbols a page has, as a power of two.
    pub page_bits: u8,
}

impl Alphabet<'_> {
    /// For the fields that an expansion leaves out.
    pub const EMPTY: Self = Self {
        text: false,
        edge: 0,
        starts: Ints::EMPTY,
        classes: Ints::EMPTY,
        properties: &[],
        plain: 0,
        mixes: &[],
        direct: &[],
        blocks: &[],
        leaves: &[],
        pages: Ints::EMPTY,
        page_bits: 0,
    };

    #[inline]
    pub fn class(&self, symbol: u32) -> usize {
        match usize::try_from(symbol).ok().and_then(|index| self.direct.get(index)) {
            Some(&class) => class as usize,
            None => {
                self.of_block(symbol).or_else(|| self.of_page(symbol)).unwrap_or_else(|| self.look_up(symbol)) as usize
            }
        }
    }

    #[inline(always)]
    fn of_block(&self, symbol: u32) -> Option<u32> {
        let entry = *self.blocks.get((symbol / BLOCK as u32) as usize)?;
        if self.leaves.is_empty() {
            return self.own(entry.into());
        }
        Some((*self.leaves.get(entry as usize * BLOCK + symbol as usize % BLOCK)?).into())
    }

    #[inline(always)]
    fn own(&self, class: u32) -> Option<u32> {
        (class != self.edge as u32).then_some(class)
    }

    /// The class of a symbol whose page lies in one stretch, as those of most ideographs do. On bare metal
    /// flash counts for more.
    #[inline(always)]
    fn of_page(&self, symbol: u32) -> Option<u32> {
        if BARE_METAL || self.pages.width != 2 {
            return None;
        }
        let page = symbol.wrapping_shr(self.page_bits.into()) as usize;
        let &[low, high] = self.pages.bytes.as_chunks().0.get(page..)?.first_chunk()?;
        if low == high { self.own(self.classes.get(u16::from_le_bytes(low) as usize)?) } else { None }
    }

    #[inline(never)]
    fn look_up(&self, symbol: u32) -> u32 {
        self.of_stretch(symbol).and_then(|class| self.own(class)).unwrap_or_else(|| {
            let has = |table| has_property(table, symbol).unwrap_or(false) as usize;
            let mix = self.properties.iter().fold(0, |mix: usize, table| mix << 1 | has(table));
            self.mixes.get(mix.wrapping_sub(1)).map_or(self.plain.into(), |&class| class.into())
        })
    }

    #[inline(always)]
    fn of_stretch(&self, symbol: u32) -> Option<u32> {
        let page = symbol.wrapping_shr(self.page_bits.into()) as usize;
        let (mut low, mut high) = match (self.pages.get(page), self.pages.get(page + 1)) {
            (Some(low), Some(high)) => (low as usize, high as usize),
            _ => (0, self.starts.count().checked_sub(1)?),
        };
        while low < high {
            let middle = high - (high - low) / 2;
            let below = self.starts.get(middle)? <= symbol;
            low = core::hint::select_unpredictable(below, middle, low);
            high = core::hint::select_unpredictable(below, high, middle - 1);
        }
        self.classes.get(low)
    }

    /// The class of the symbol at `at`, and the offset after it.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline)]
    pub fn read(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        let (symbol, after) = if self.text { utf8::decode(input, at)? } else { (*input.get(at)? as u32, at + 1) };
        Some((self.class(symbol), after))
    }

    /// The class of the last symbol of `before`, or the edge if it has none.
    #[inline]
    pub fn last(&self, before: &[u8]) -> usize {
        let at = if self.text { utf8::last_start(before) } else { before.len().wrapping_sub(1) };
        self.read(before, at).map_or(self.edge as usize, |(class, _)| class)
    }
}
