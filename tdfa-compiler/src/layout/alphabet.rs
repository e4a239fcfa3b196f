//! The map from symbols to classes.

use super::ints::IntTable;
use crate::{alphabet::Alphabet, request::Optimize, support::Interner};
use tdfa_runtime::engine::alphabet as runtime;

/// With more stretches than this beyond ASCII, the shortcuts cover all two-byte characters.
const FEW: usize = 2;
/// How many characters those are. Blocks are used instead if they take no more bytes.
const SHORT: usize = 0x800;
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
    blocks: Vec<u8>,
    leaves: Vec<u8>,
    pages: IntTable,
    page_bits: u8,
}

fn pages(alphabet: &Alphabet, bits: u8) -> IntTable {
    IntTable::new(&(0..=0x1_0000 >> bits).map(|page| alphabet.stretch_of(page << bits) as u32).collect::<Vec<_>>())
}

/// The blocks and leaves of the first plane, up to where its last stretch starts, if they take few bytes.
fn blocks(alphabet: &Alphabet) -> Option<(Vec<u8>, Vec<u8>)> {
    let (stretches, size) = (&alphabet.stretches, runtime::BLOCK as u32);
    let count = (stretches[alphabet.stretch_of(0xFFFF)].0.max(SHORT as u32 - 1) / size + 1) as usize;
    let (mut blocks, mut leaves) = (Vec::new(), Interner::default());
    while blocks.len() < count {
        let start = size * blocks.len() as u32;
        let (index, mut leaf) = (alphabet.stretch_of(start), [0; runtime::BLOCK]);
        for &(first, class) in stretches[index..].iter().take_while(|stretch| stretch.0 < start + size) {
            leaf[first.saturating_sub(start) as usize..].fill(class.0);
        }
        // A block that lies in one stretch is repeated up to that in which the next starts.
        let next = stretches.get(index + 1).map_or(count, |next| (next.0 / size) as usize);
        blocks.resize(next.clamp(blocks.len() + 1, count), leaves.intern(&leaf) as u8);
    }
    let leaves: Vec<u8> = (0..leaves.count()).flat_map(|leaf| leaves.get(leaf)).map(|&class| class as u8).collect();
    (0x80 + blocks.len() + leaves.len() <= SHORT).then_some((blocks, leaves))
}

impl AlphabetTables {
    /// `columns` says that the engine looks single bytes up by itself.
    pub fn new(alphabet: &Alphabet, optimize: Optimize, columns: bool) -> Self {
        let stretches = &alphabet.stretches;
        let wide = stretches.len() - alphabet.stretch_of(0x80);
        let few = optimize == Optimize::Speed && alphabet.text && (FEW + 1..=MANY).contains(&wide);
        let (blocks, leaves) = few.then(|| blocks(alphabet)).flatten().unwrap_or_default();
        let direct = match (optimize, alphabet.text) {
            (Optimize::Size, _) => 0,
            (_, true) if wide > FEW && blocks.is_empty() => SHORT,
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
            blocks,
            leaves,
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
            blocks: &self.blocks,
            leaves: &self.leaves,
            pages: self.pages.view(),
            page_bits: self.page_bits,
        }
    }

    pub fn bytes(&self) -> usize {
        [&self.starts.bytes, &self.classes.bytes, &self.direct, &self.blocks, &self.leaves, &self.pages.bytes]
            .map(Vec::len)
            .iter()
            .sum()
    }
}
