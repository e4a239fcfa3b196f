//! One symbol for each way in which two alphabets can class it.

use std::collections::BTreeMap;
use tdfa_compiler::{
    alphabet::{Alphabet, Class},
    expression::encode,
};

/// How many points of a stretch are looked at for one that reads well. All of ASCII is.
const GLANCE: usize = 0x100;

pub struct Symbol {
    pub classes: [Class; 2],
    pub bytes: Vec<u8>,
}

/// Short ones come first, and then those that read well.
fn rank(c: char, text: bool) -> impl Ord {
    let length = if text { c.len_utf8() } else { 1 + !c.is_ascii() as usize };
    (length, !c.is_ascii_lowercase(), !c.is_alphanumeric(), c.is_control(), c.is_whitespace(), c)
}

/// In the order in which examples should use them.
pub fn symbols(alphabets: [&Alphabet; 2]) -> Vec<Symbol> {
    let text = alphabets[0].text;
    let mut cuts: Vec<u32> = alphabets.iter().flat_map(|one| &one.stretches).map(|stretch| stretch.0).collect();
    cuts.push(if text { 0x11_0000 } else { 0x100 });
    cuts.sort_unstable();
    cuts.dedup();
    let mut best = BTreeMap::new();
    for &[first, end] in cuts.array_windows() {
        let classes = alphabets.map(|alphabet| alphabet.stretches[alphabet.stretch_of(first)].1);
        for c in (first..end).filter_map(char::from_u32).take(GLANCE) {
            let known = best.entry(classes).or_insert(c);
            if rank(c, text) < rank(*known, text) {
                *known = c;
            }
        }
    }
    let mut best = Vec::from_iter(best);
    best.sort_by_key(|entry| rank(entry.1, text));
    best.into_iter().map(|(classes, c)| Symbol { classes, bytes: encode(c.into(), text) }).collect()
}

/// A link in a tree of inputs: the index of the input before, and that of the symbol after it.
pub type Link = Option<(usize, usize)>;

/// The symbols met by following `link` from `index`, in that order.
pub fn follow(symbols: &[Symbol], index: usize, link: impl Fn(usize) -> Link) -> Vec<&[u8]> {
    std::iter::successors(link(index), |&(index, _)| link(index))
        .map(|(_, symbol)| &symbols[symbol].bytes[..])
        .collect()
}

/// The input that leads to `index`.
pub fn input(symbols: &[Symbol], index: usize, link: impl Fn(usize) -> Link) -> Vec<u8> {
    follow(symbols, index, link).into_iter().rev().flatten().copied().collect()
}
