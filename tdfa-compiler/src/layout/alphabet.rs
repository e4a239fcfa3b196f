//! The map from symbols to classes.

use super::ints::IntTable;
use crate::{alphabet::Alphabet, request::Optimize};
use tdfa_runtime::engine::alphabet as runtime;

/// With more stretches than this beyond ASCII, the shortcuts cover all two-byte characters.
const FEW: usize = 2;
/// With more than this, the first plane gets an index.
const MANY: usize = 64;
/// The symbols of a page, as a power of two: as a rule, and where most ideographs have a class of their own.
const PAGE_BITS: u8 = 8;
const SMALL_PAGE_BITS: u8 = 2;

#[derive(Clone, Debug)]
pub struct AlphabetTables {
    text: bool,
    edge: u16,
    starts: IntTable,
    classes: IntTable,
    direct: Vec<u8>,
    pages: IntTable,
    page_bits: u8,
}

fn pages(alphabet: &Alphabet, bits: u8) -> IntTable {
    IntTable::new(&(0..=0x1_0000 >> bits).map(|page| alphabet.stretch_of(page << bits) as u32).collect::<Vec<_>>())
}

impl AlphabetTables {
    /// `columns` says that the engine looks single bytes up by itself.
    pub fn new(alphabet: &Alphabet, optimize: Optimize, columns: bool) -> Self {
        let stretches = &alphabet.stretches;
        let wide = stretches.len() - alphabet.stretch_of(0x80);
        let direct = match (optimize, alphabet.text) {
            (Optimize::Size, _) => 0,
            (_, true) if wide > FEW => 0x800,
            _ if columns => 0,
            (_, true) => 0x80,
            (_, false) => 0x100,
        };
        let paged = optimize == Optimize::Speed && alphabet.text && wide > MANY;
        Self {
            text: alphabet.text,
            edge: alphabet.edge().0 as u16,
            starts: IntTable::new(&stretches.iter().map(|stretch| stretch.0).collect::<Vec<_>>()),
            classes: IntTable::new(&stretches.iter().map(|stretch| stretch.1.0).collect::<Vec<_>>()),
            direct: alphabet.first_classes(direct).iter().map_while(|class| class.0.try_into().ok()).collect(),
            pages: if paged { pages(alphabet, PAGE_BITS) } else { IntTable::new(&[]) },
            page_bits: PAGE_BITS,
        }
    }

    /// For a list of words, spends 32 KiB on finding ideographs quickly, if it has many.
    pub fn favor_ideographs(&mut self, alphabet: &Alphabet) {
        if !self.pages.bytes.is_empty() && alphabet.stretch_of(0xFFFF) - alphabet.stretch_of(0x3400) > 4 * MANY {
            (self.pages, self.page_bits) = (pages(alphabet, SMALL_PAGE_BITS), SMALL_PAGE_BITS);
        }
    }

    pub fn view(&self) -> runtime::Alphabet<'_> {
        runtime::Alphabet {
            text: self.text,
            edge: self.edge,
            starts: self.starts.view(),
            classes: self.classes.view(),
            direct: &self.direct,
            pages: self.pages.view(),
            page_bits: self.page_bits,
        }
    }

    pub fn bytes(&self) -> usize {
        self.starts.bytes.len() + self.classes.bytes.len() + self.direct.len() + self.pages.bytes.len()
    }
}
