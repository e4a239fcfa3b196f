//! The map from symbols to classes.

use super::sharing::Sharing;
use crate::{
    alphabet::{Alphabet, Class},
    expression::unicode::Property,
    request::{Optimize, Options},
    support::{IntTable, Interner},
};
use tdfa_format::{alphabet::BLOCK, utf8::INVALID};

/// How many characters have up to two bytes. Blocks are used in place of their classes if they take no more room.
const SHORT: usize = 0x800;
/// With more stretches than this beyond ASCII, the first plane gets an index.
const MANY: usize = 64;
/// The symbols of a page, as a power of two: as a rule, and where most ideographs have a class of their own.
const PAGE_BITS: u8 = 8;
const SMALL_PAGE_BITS: u8 = 2;
/// Properties are shared if that saves this many stretches: for speed, and for size, where a program may have no other
/// pattern to share them with.
const WORTH_SHARING: [usize; 2] = [8, MANY];
/// The starts of stretches that are worth no shortcut: the long s and the Kelvin sign, which come with `(?i)`, and
/// bytes that are not UTF-8.
const STRAYS: [u32; 3] = [0x17F, 0x212A, INVALID];
/// As the leaf of a block, none.
const NO_LEAF: u8 = u8::MAX;

type Stretch = (u32, Class);

/// What looks up the symbols of one byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    /// The columns of a dense table, always.
    Columns,
    Alphabet,
}

#[derive(Clone, Debug)]
pub struct AlphabetTables {
    pub text: bool,
    pub edge: u16,
    pub starts: IntTable,
    pub classes: IntTable,
    /// The shared properties, and the table of each.
    pub names: Vec<Property>,
    pub properties: Vec<&'static [u8]>,
    pub plain: u16,
    pub mixes: Vec<u8>,
    pub direct: Vec<u8>,
    pub blocks: Vec<u8>,
    pub leaves: Vec<u8>,
    pub pages: IntTable,
    pub page_bits: u8,
}

/// The stretch that has `symbol`, or the first.
fn stretch_of(stretches: &[Stretch], symbol: u32) -> usize {
    stretches.partition_point(|stretch| stretch.0 <= symbol).saturating_sub(1)
}

/// The stretches that meet a block.
fn in_block(stretches: &[Stretch], block: usize) -> &[Stretch] {
    let start = (block * BLOCK) as u32;
    &stretches[stretch_of(stretches, start)..=stretch_of(stretches, start + BLOCK as u32 - 1)]
}

fn pages(stretches: &[Stretch], bits: u8) -> IntTable {
    IntTable::new(&(0..=0x1_0000 >> bits).map(|page| stretch_of(stretches, page << bits) as u32).collect::<Vec<_>>())
}

/// The class of each block of two-byte characters, or the edge if it has several.
fn uniform_blocks(alphabet: &Alphabet) -> Vec<u8> {
    let class = |block| if let [only] = in_block(&alphabet.stretches, block) { only.1 } else { alphabet.edge() };
    (0..SHORT / BLOCK).map_while(|block| class(block).0.try_into().ok()).collect()
}

/// The blocks and leaves of the first plane, up to where its last `own` stretch starts, if they take few bytes. A block
/// that only properties divide has no leaf.
fn blocks(alphabet: &Alphabet, own: &[Stretch]) -> Option<(Vec<u8>, Vec<u8>)> {
    let count = (own[stretch_of(own, 0xFFFF)].0 as usize).max(SHORT - 1) / BLOCK + 1;
    let (mut blocks, mut leaves) = (Vec::new(), Interner::default());
    while blocks.len() < count {
        let (start, stretches) = ((BLOCK * blocks.len()) as u32, in_block(&alphabet.stretches, blocks.len()));
        if stretches.len() > 1
            && matches!(in_block(own, blocks.len()), [only] if only.1 == alphabet.edge())
            && start >= 0x80
        {
            blocks.push(NO_LEAF);
            continue;
        }
        let mut leaf = [0; BLOCK];
        stretches.iter().for_each(|&(first, class)| leaf[first.saturating_sub(start) as usize..].fill(class.0));
        // A block that lies in one stretch is repeated up to that in which the next starts.
        let next = alphabet.stretches.get(alphabet.stretch_of(start) + 1).map_or(count, |next| next.0 as usize / BLOCK);
        blocks.resize(next.clamp(blocks.len() + 1, count), leaves.intern(&leaf) as u8);
    }
    let leaves: Vec<u8> = leaves.words().iter().map(|&class| class.try_into().ok()).collect::<Option<_>>()?;
    (0x80 + blocks.len() + leaves.len() <= SHORT).then_some((blocks, leaves))
}

/// The stretches beyond ASCII, with the properties that take the place of others.
fn share(alphabet: &Alphabet, options: &Options) -> Sharing {
    let mut wide = alphabet.stretches[alphabet.stretch_of(0x80)..].to_vec();
    wide[0].0 = 0x80;
    let gain = WORTH_SHARING[(options.optimize == Optimize::Size) as usize];
    let shared =
        (options.share && wide.len() > gain).then(|| Sharing::new(&wide, &alphabet.properties, alphabet.edge()));
    let shared = shared.filter(|shared| !shared.properties.is_empty() && shared.own.len() + gain <= wide.len());
    shared.unwrap_or(Sharing { properties: Vec::new(), mixes: Vec::new(), own: wide })
}

fn one_byte_symbols(alphabet: &Alphabet) -> usize {
    if alphabet.text { 0x80 } else { 0x100 }
}

fn first_classes(alphabet: &Alphabet, count: usize) -> Vec<u8> {
    alphabet.first_classes(count).iter().map_while(|class| class.0.try_into().ok()).collect()
}

impl AlphabetTables {
    /// With `ideographs` it is for a list of words, and spends 32 KiB on finding those quickly if it has many.
    pub fn new(alphabet: &Alphabet, options: &Options, reader: Reader, ideographs: bool) -> Self {
        let empty = || IntTable::new(&[]);
        let mut tables = Self {
            text: alphabet.text,
            edge: alphabet.edge().0 as u16,
            starts: empty(),
            classes: empty(),
            names: Vec::new(),
            properties: Vec::new(),
            plain: 0,
            mixes: Vec::new(),
            direct: Vec::new(),
            blocks: Vec::new(),
            leaves: Vec::new(),
            pages: empty(),
            page_bits: PAGE_BITS,
        };
        let (fast, mut direct) = (options.optimize == Optimize::Speed, one_byte_symbols(alphabet));
        let mut stretches = if fast { Vec::new() } else { alphabet.stretches.clone() };
        direct *= (fast && reader == Reader::Alphabet) as usize;
        if alphabet.text {
            let Sharing { properties, mixes, own } = share(alphabet, options);
            let named = own.iter().filter(|stretch| stretch.1 != alphabet.edge() && !STRAYS.contains(&stretch.0));
            // Unless properties decide, the stretches between the strays count too.
            let has_own = named.count()
                > if properties.is_empty() {
                    own.iter().filter(|stretch| STRAYS.contains(&stretch.0)).count() + 1
                } else {
                    0
                };
            match (fast, has_own) {
                (false, _) if properties.is_empty() => {}
                (false, _) => stretches.truncate(alphabet.stretch_of(0x7F) + 1),
                (true, true) if let Some(both) = (own.len() <= MANY).then(|| blocks(alphabet, &own)).flatten() => {
                    (tables.blocks, tables.leaves) = both;
                }
                (true, true) => direct = SHORT,
                (true, false) if own.len() > 1 || !properties.is_empty() => tables.blocks = uniform_blocks(alphabet),
                (true, false) => {}
            }
            tables.plain = mixes.first().unwrap_or(&own[0].1).0 as u16;
            if (fast && own.len() > 1) || (!fast && !properties.is_empty()) {
                stretches.extend(own);
            }
            tables.mixes = mixes.iter().skip(1).map(|class| class.0 as u8).collect();
            tables.properties = properties.iter().map(|property| property.table()).collect();
            tables.names = properties;
        }
        if fast && stretches.len() > MANY {
            let small = ideographs && stretch_of(&stretches, 0xFFFF) - stretch_of(&stretches, 0x3400) > 4 * MANY;
            tables.page_bits = if small { SMALL_PAGE_BITS } else { PAGE_BITS };
            tables.pages = pages(&stretches, tables.page_bits);
        }
        tables.starts = IntTable::new(&stretches.iter().map(|stretch| stretch.0).collect::<Vec<_>>());
        tables.classes = IntTable::new(&stretches.iter().map(|stretch| stretch.1.0).collect::<Vec<_>>());
        tables.direct = first_classes(alphabet, direct);
        tables
    }

    /// Makes tables that were laid out for [`Reader::Columns`] serve any engine.
    pub fn serve_without_columns(&mut self, alphabet: &Alphabet, options: &Options) {
        if options.optimize == Optimize::Speed && self.direct.is_empty() {
            self.direct = first_classes(alphabet, one_byte_symbols(alphabet));
        }
    }

    /// Those of its bytes that other patterns may share.
    pub fn shared_bytes(&self) -> usize {
        self.properties.iter().map(|table| table.len()).sum()
    }

    pub fn bytes(&self) -> usize {
        let Self { starts, classes, mixes, direct, blocks, leaves, pages, .. } = self;
        let tables = [&starts.bytes, &classes.bytes, mixes, direct, blocks, leaves, &pages.bytes];
        tables.iter().map(|table| table.len()).sum::<usize>() + self.shared_bytes()
    }
}
