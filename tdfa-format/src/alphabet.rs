//! The map from symbols to classes.
//!
//! A symbol is a character in a text pattern and a byte in a byte pattern. Symbols that the pattern never tells apart
//! share a class, and automata run on classes: `\w+@` has three, for `\w`, for `@` and for all the rest. One more
//! class, the *edge*, stands for what lies before the input and after it.
//!
//! A list of the ranges of `\w` would take most of that pattern's bytes. So a pattern lists ranges, or *stretches*,
//! only for the characters that it tells apart by itself. It leaves the others to *properties* such as `\w`, whose
//! tables a program links once for all its patterns. To classify `é`, the map finds no stretch of its own, sees that
//! `é` has the property `\w`, and takes the class for that mix of properties.

use crate::{ints::Ints, record::record, utf8};

record! {
    /// `P` is a list of byte strings.
    pub struct AlphabetTables<B, P> {
        /// Whether symbols are characters.
        pub text: bool,
        /// The edge class, which is the highest.
        pub edge: u16,
        /// The first symbol of each stretch of one class, ascending. They need not cover the symbols that the engine or
        /// `direct` looks up.
        pub starts: Ints<B>,
        /// The class of each stretch, or the edge where the properties decide.
        pub classes: Ints<B>,
        /// As [`has_property`] reads them.
        pub properties: P,
        /// The class of a character that has none of the properties.
        pub plain: u16,
        /// The class of one that has some. The index is a bit for each property, with the last lowest, less one.
        pub mixes: B,
        /// An index for speed: the classes of the first symbols. May be empty.
        pub direct: B,
        /// A second index: for each of the first blocks of [`BLOCK`] symbols, the number of the leaf that has their
        /// classes. Without leaves it is the class of them all, or the edge if they differ. May be empty.
        pub blocks: B,
        pub leaves: B,
    }
}

pub type Alphabet<'t> = AlphabetTables<&'t [u8], &'t [&'t [u8]]>;

pub const BLOCK: usize = 64;

/// The characters of a page of a shared property, as a power of two.
pub const PROPERTY_PAGE_BITS: u32 = 10;

/// Whether `point` has the Unicode property of this `table`.
///
/// ```text
/// 16-bit words:  offset of the pages │ lists of 16 leaves, each by its index │ leaves of 64 bits
/// then bytes:    for each page up to the last that has any, the number of its list
/// ```
#[inline(always)]
pub fn has_property(table: &[u8], point: u32) -> Option<bool> {
    let word = |index: usize| table.as_chunks().0.get(index).map(|&word| u16::from_le_bytes(word) as usize);
    let list = *table.get(word(0)?.wrapping_add((point >> PROPERTY_PAGE_BITS) as usize))? as usize;
    let leaf = word(1 + 16 * list + point as usize / BLOCK % 16)?;
    Some(word(leaf.wrapping_add(point as usize / 16 % 4))? >> (point % 16) & 1 != 0)
}

/// In a table of sets of so many `classes`, the bit that says whether `set` has `class`. A 16-bit `usize` can count a
/// table's bytes, but not its bits.
#[inline(always)]
pub const fn class_bit(set: u32, classes: u32, class: usize) -> u32 {
    set.wrapping_mul(classes).wrapping_add(class as u32)
}

impl Alphabet<'_> {
    #[inline]
    pub fn class(&self, symbol: u32) -> usize {
        match usize::try_from(symbol).ok().and_then(|index| self.direct.get(index)) {
            Some(&class) => class as usize,
            None => self.of_block(symbol).unwrap_or_else(|| self.look_up(symbol)) as usize,
        }
    }

    /// The class of a `symbol` beyond ASCII, if that takes no search.
    #[inline(always)]
    pub fn of_block(&self, symbol: u32) -> Option<u32> {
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
        let (mut low, mut high) = (0, self.starts.count().checked_sub(1)?);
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
