//! The map from symbols to classes.
//!
//! A symbol is a character in a text pattern and a byte in a byte pattern. Symbols that the
//! pattern never tells apart share a class, and automata run on classes. One more class, the
//! *edge*, stands for what lies before the input and after it.

use super::{ints::Ints, utf8};

pub const BLOCK: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct Alphabet<'t> {
    /// Whether symbols are characters.
    pub text: bool,
    /// The edge class, which is the highest.
    pub edge: u16,
    /// The first symbol of each stretch of one class, ascending from 0.
    pub starts: Ints<'t>,
    /// The class of each stretch.
    pub classes: Ints<'t>,
    /// A shortcut: the classes of the first symbols. May be empty.
    pub direct: &'t [u8],
    /// A shortcut: for each of the first blocks of [`BLOCK`] symbols, the number of the leaf that has their classes.
    /// May be empty.
    pub blocks: &'t [u8],
    pub leaves: &'t [u8],
    /// A shortcut: the stretch in which each of the first pages starts. May be empty.
    pub pages: Ints<'t>,
    /// How many symbols a page has, as a power of two.
    pub page_bits: u8,
}

impl Alphabet<'_> {
    #[inline]
    pub fn class(&self, symbol: u32) -> usize {
        match usize::try_from(symbol).ok().and_then(|index| self.direct.get(index)) {
            Some(&class) => class as usize,
            None => {
                self.of_block(symbol).or_else(|| self.of_page(symbol)).or_else(|| self.look_up(symbol)).unwrap_or(0)
                    as usize
            }
        }
    }

    #[inline(always)]
    fn of_block(&self, symbol: u32) -> Option<u32> {
        let leaf = *self.blocks.get((symbol / BLOCK as u32) as usize)? as usize;
        Some((*self.leaves.get(leaf * BLOCK + symbol as usize % BLOCK)?).into())
    }

    /// The class of a symbol whose page lies in one stretch, as those of most ideographs do. On bare metal
    /// flash counts for more.
    #[inline(always)]
    fn of_page(&self, symbol: u32) -> Option<u32> {
        if cfg!(target_os = "none") || self.pages.width != 2 {
            return None;
        }
        let page = symbol.wrapping_shr(self.page_bits.into()) as usize;
        let &[low, high] = self.pages.bytes.as_chunks().0.get(page..)?.first_chunk()?;
        if low == high { self.classes.get(u16::from_le_bytes(low) as usize) } else { None }
    }

    #[inline(never)]
    fn look_up(&self, symbol: u32) -> Option<u32> {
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
