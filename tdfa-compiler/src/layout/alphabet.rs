//! Lays out [the map from symbols to classes](tdfa_format::alphabet), and the kinds that assertions know them by.

use super::sharing::Sharing;
use crate::{
    alphabet::{Alphabet, Class},
    expression::unicode::Property,
    request::{Optimize, Options, Shortcut},
    support::{Interner, Table, ints},
};
use std::fmt;
use tdfa_format::{
    Record,
    alphabet::{AlphabetTables, BLOCK},
    assertions::Assertions,
    utf8::INVALID,
};

/// How many characters have up to two bytes. Blocks are used in place of their classes if they take no more room.
const SHORT: usize = 0x800;
/// With more stretches than this beyond ASCII, blocks would be too many.
const MANY: usize = 64;
/// Properties are shared if that saves this many stretches: for speed, and for size, where a program may have no other
/// pattern to share them with.
const WORTH_SHARING: [usize; 2] = [8, MANY];
/// The starts of stretches that are worth no index: the long s and the Kelvin sign, which come with `(?i)`, and
/// bytes that are not UTF-8.
const STRAYS: [u32; 3] = [0x17F, 0x212A, INVALID];
/// As the leaf of a block, none.
const NO_LEAF: u8 = u8::MAX;

type Stretch = (u32, Class);

/// What looks up the symbols of one byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    /// The engine, always: by the columns of a dense table, or by the backtracker's sets of bytes.
    Engine,
    Alphabet,
}

pub type ClassMap = AlphabetTables<Table, Properties>;

/// The Unicode properties that a pattern shares with others. An expansion names their tables.
#[derive(Clone, Debug)]
pub struct Properties {
    pub names: Vec<Property>,
    tables: Vec<&'static [u8]>,
}

impl Record for Properties {
    type Lent<'r> = &'r [&'r [u8]];

    fn lend_with<'r>(&'r self, _: &mut impl FnMut(&'r [u8]) -> &'r [u8]) -> Self::Lent<'r> {
        &self.tables
    }

    fn emit(&self, source: &mut dyn fmt::Write) -> fmt::Result {
        source.write_str("&[")?;
        self.names.iter().try_for_each(|property| write!(source, "&__unicode::{},", property.name()))?;
        source.write_str("]")
    }

    /// The record around them does not count these, as they are not its own.
    fn bytes(&self) -> usize {
        self.tables.iter().map(|table| table.len()).sum()
    }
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
    let shared = (options.allows(Shortcut::SharedProperties) && wide.len() > gain)
        .then(|| Sharing::new(&wide, &alphabet.properties, alphabet.edge()));
    let shared = shared.filter(|shared| !shared.properties.is_empty() && shared.own.len() + gain <= wide.len());
    shared.unwrap_or(Sharing { properties: Vec::new(), mixes: Vec::new(), own: wide })
}

fn one_byte_symbols(alphabet: &Alphabet) -> usize {
    if alphabet.text { 0x80 } else { 0x100 }
}

fn first_classes(alphabet: &Alphabet, count: usize) -> Vec<u8> {
    alphabet.first_classes(count).iter().map_while(|class| class.0.try_into().ok()).collect()
}

pub fn class_map(alphabet: &Alphabet, options: &Options, reader: Reader) -> ClassMap {
    let fast = options.optimize == Optimize::Speed;
    let mut direct = if fast && reader == Reader::Alphabet { one_byte_symbols(alphabet) } else { 0 };
    let mut stretches = if fast { Vec::new() } else { alphabet.stretches.clone() };
    let (mut names, mut mixed, mut plain, mut index) = (Vec::new(), Vec::new(), 0, (Vec::new(), Vec::new()));
    if alphabet.text {
        let Sharing { properties, mixes, own } = share(alphabet, options);
        let named = own.iter().filter(|stretch| stretch.1 != alphabet.edge() && !STRAYS.contains(&stretch.0));
        // Unless properties decide, the stretches between the strays have classes too, and are no sign of a script.
        let between = if properties.is_empty() {
            own.iter().filter(|stretch| STRAYS.contains(&stretch.0)).count() + 1
        } else {
            0
        };
        match named.count() > between {
            _ if !options.allows(Shortcut::ClassIndex) => {}
            true if let Some(both) = (own.len() <= MANY).then(|| blocks(alphabet, &own)).flatten() => index = both,
            true => direct = SHORT,
            false if own.len() > 1 || !properties.is_empty() => index.0 = uniform_blocks(alphabet),
            false => {}
        }
        plain = mixes.first().unwrap_or(&own[0].1).0 as u16;
        if !fast && !properties.is_empty() {
            stretches.truncate(alphabet.stretch_of(0x7F) + 1);
            stretches.extend(own);
        } else if fast && own.len() > 1 {
            stretches = own;
        }
        (names, mixed) = (properties, mixes.iter().skip(1).map(|class| class.0 as u8).collect());
    }
    ClassMap {
        text: alphabet.text,
        edge: alphabet.edge().0 as u16,
        starts: ints(&stretches.iter().map(|stretch| stretch.0).collect::<Vec<_>>()),
        classes: ints(&stretches.iter().map(|stretch| stretch.1.0).collect::<Vec<_>>()),
        properties: Properties { tables: names.iter().map(|property| property.table()).collect(), names },
        plain,
        mixes: mixed.into(),
        direct: first_classes(alphabet, direct).into(),
        blocks: index.0.into(),
        leaves: index.1.into(),
    }
}

/// Makes a map that was laid out for [`Reader::Engine`] serve any engine.
pub fn serve_any_engine(map: &mut ClassMap, alphabet: &Alphabet, options: &Options) {
    if options.optimize == Optimize::Speed && map.direct.is_empty() {
        map.direct = first_classes(alphabet, one_byte_symbols(alphabet)).into();
    }
}

/// The plain assertions, for the engines that settle them as they run.
pub fn assertions(alphabet: &Alphabet) -> Assertions<Table> {
    let neighbors = alphabet.neighbors.iter().filter(|_| !alphabet.looks.is_empty());
    Assertions {
        kinds: neighbors.map(|&neighbor| neighbor as u8).collect(),
        looks: alphabet.looks.iter().flat_map(|look| look.0).collect(),
    }
}
