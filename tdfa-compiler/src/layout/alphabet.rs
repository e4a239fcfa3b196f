//! The map from symbols to classes.

use super::ints::IntTable;
use crate::{alphabet::Alphabet, request::Optimize};
use tdfa_runtime::engine::alphabet::{self as runtime, PAGE_BITS};

/// With more stretches than this beyond ASCII, the shortcuts cover all two-byte characters.
const FEW: usize = 2;
/// With more than this, the first plane gets an index.
const MANY: usize = 64;

#[derive(Clone, Debug)]
pub struct AlphabetTables {
    text: bool,
    edge: u16,
    starts: IntTable,
    classes: IntTable,
    direct: Vec<u8>,
    pages: IntTable,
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
        let pages =
            (0..=0x1_0000 >> PAGE_BITS).filter(|_| paged).map(|page| alphabet.stretch_of(page << PAGE_BITS) as u32);
        Self {
            text: alphabet.text,
            edge: alphabet.edge().0 as u16,
            starts: IntTable::new(&stretches.iter().map(|stretch| stretch.0).collect::<Vec<_>>()),
            classes: IntTable::new(&stretches.iter().map(|stretch| stretch.1.0).collect::<Vec<_>>()),
            direct: alphabet.first_classes(direct).iter().map_while(|class| class.0.try_into().ok()).collect(),
            pages: IntTable::new(&pages.collect::<Vec<_>>()),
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
        }
    }

    pub fn bytes(&self) -> usize {
        self.starts.bytes.len() + self.classes.bytes.len() + self.direct.len() + self.pages.bytes.len()
    }
}
