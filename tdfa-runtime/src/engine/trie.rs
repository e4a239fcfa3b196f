//! The engine for a long list of words, whose DFA would be mostly empty cells.
//!
//! The words form a tree, which is followed from each offset at which one may start. So a search takes no
//! more steps for a byte than the longest word has symbols. A table of hashes of the words' first symbols
//! rules out most offsets, with no step that waits for another.
//!
//! ```text
//!          31            8 7      0
//!         ┌───────────────┬────────┐
//! node    │  first child  │  rank  │
//!         └───────────────┴────────┘
//! ```
//!
//! Nodes are numbered breadth first from the root, so a node's children end where those of the next begin.
//! The rank is 0 unless a word ends there. Of the words that match at one offset the lowest rank wins, and
//! then the longest.

use super::{
    alphabet::Alphabet,
    lanes::{Lanes, Native},
    machine::{Attempt, Outcome},
    nfa::KINDS,
    registers::{self, Group, ORIGIN},
    utf8,
};

/// A class below this is one label. Any other is two: this plus its high byte, and its low byte.
pub const LONG_LABELS: usize = 0xD0;
/// The labels go on for this many bytes after the last, so that a vector can be loaded at any.
pub const PADDING: usize = 16;
/// The most symbols that are hashed.
pub const MAX_KEY: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Trie<'t> {
    pub alphabet: Alphabet<'t>,
    /// 32 bits each, and one more than there are.
    pub nodes: &'t [u8],
    /// For each node, what leads to it.
    pub labels: &'t [u8],
    /// A byte for each [`hash`], as many as a power of two. Bit 0 is for the first `keys[0]` symbols of the
    /// words that have that many, and bit 1 for the first `keys[1]`, which are no more, of the others.
    pub hashes: &'t [u8],
    pub keys: [u8; 2],
    /// As in the [`Nfa`](super::nfa::Nfa).
    pub kinds: &'t [u8],
    /// What is asserted before each word and after it.
    pub looks: [[u8; KINDS]; 2],
    /// Whether a match may start later than the search does.
    pub searches: bool,
}

/// Adds a symbol to a key.
#[inline(always)]
pub const fn roll(key: u64, class: usize) -> u64 {
    key << 8 | (class ^ class >> 8) as u8 as u64
}

/// The index for a key in a table of `count` hashes.
#[inline(always)]
pub const fn hash(key: u64, count: usize) -> usize {
    (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize & count.wrapping_sub(1)
}

impl Trie<'_> {
    #[inline(always)]
    fn node(&self, index: usize) -> Option<u32> {
        self.nodes.as_chunks().0.get(index).copied().map(u32::from_le_bytes)
    }

    #[inline(always)]
    fn child(&self, node: usize, label: u8) -> Option<usize> {
        let (mut first, end) = ((self.node(node)? >> 8) as usize, (self.node(node + 1)? >> 8) as usize);
        while first < end {
            match Native::load(self.labels, first)?.equal(Native::splat(label)).bits() {
                0 => first += Native::WIDTH,
                bits => return Some(first + bits.trailing_zeros() as usize).filter(|&child| child < end),
            }
        }
        None
    }

    #[inline(always)]
    fn holds(&self, side: usize, input: &[u8], at: usize) -> bool {
        if self.kinds.is_empty() {
            return true;
        }
        let kind = |class: usize| self.kinds.get(class).copied().unwrap_or(0);
        let before = kind(self.alphabet.last(input.get(..at).unwrap_or_default()));
        let after = kind(self.alphabet.read(input, at).map_or(self.alphabet.edge as usize, |(class, _)| class));
        self.looks[side].get(before as usize).is_some_and(|kinds| kinds.wrapping_shr(after as u32) & 1 != 0)
    }

    /// Where the word that wins at `at` ends, or with `first` the shortest.
    #[inline(never)]
    fn word(&self, input: &[u8], mut at: usize, first: bool) -> Option<usize> {
        let (mut node, mut best, mut end) = (self.holds(0, input, at).then_some(0), u8::MAX, None);
        while let (Some(parent), Some((class, after))) = (node, self.alphabet.read(input, at)) {
            node = match class {
                ..LONG_LABELS => self.child(parent, class as u8),
                _ => {
                    self.child(parent, (LONG_LABELS + class / 256) as u8).and_then(|node| self.child(node, class as u8))
                }
            };
            at = after;
            let rank = node.and_then(|node| self.node(node)).unwrap_or(0) as u8;
            if rank != 0 && rank <= best && self.holds(1, input, at) {
                (best, end, node) = (rank, Some(at), node.filter(|_| !first));
            }
        }
        end
    }

    /// The leftmost match from `from` on, unless it starts after `last`; else the first offset after that.
    #[inline(never)]
    fn leftmost(&self, input: &[u8], from: usize, last: usize) -> Result<[usize; 2], usize> {
        let long = (self.keys[0] as usize).clamp(1, MAX_KEY);
        let (mask, shift) = (u64::MAX >> (64 - 8 * long), 8 * long.saturating_sub(self.keys[1] as usize) as u32);
        let has = |key, bit| self.hashes.get(hash(key, self.hashes.len())).map_or(0, |bits| bits & bit);
        // Where each of the last symbols starts. Past the end there are edges, which no word has.
        let (mut starts, mut key, mut count, mut at) = ([from; MAX_KEY], 0, 0usize, from);
        loop {
            starts[count % MAX_KEY] = at;
            let (class, after) = self.alphabet.read(input, at).unwrap_or((self.alphabet.edge as usize, at));
            (key, count, at) = (roll(key, class) & mask, count + 1, after);
            let Some(start) = count.checked_sub(long).map(|first| starts[first % MAX_KEY]) else { continue };
            if start > last || start >= input.len() {
                return Err(start);
            }
            if has(key, 1) | has(key.wrapping_shr(shift), 2) != 0
                && let Some(end) = self.word(input, start, false)
            {
                return Ok([start, end]);
            }
        }
    }

    /// As [`Machine::attempt`](super::machine::Machine::attempt). Group 0 is read from `whole`.
    #[inline(always)]
    pub fn search(&self, input: &[u8], attempt: Attempt, registers: &mut [usize], whole: Group) -> Outcome {
        let Attempt { at, idle_after, .. } = attempt;
        registers::set(registers, ORIGIN, at);
        let found = match self.searches {
            true => self.leftmost(input, at, idle_after),
            false => self.word(input, at, false).map(|end| [at, end]).ok_or(usize::MAX),
        };
        match found {
            Ok(span) => Outcome::found(whole, registers, span),
            Err(idle) if idle < input.len() => Outcome::Idle(idle),
            Err(_) => Outcome::NoMatch,
        }
    }

    /// Where the first match to end does, given that one starts at `at`.
    pub fn first_end(&self, input: &[u8], mut at: usize) -> Option<usize> {
        let mut end = self.word(input, at, true)?;
        while at < end {
            at = if self.alphabet.text { utf8::next_boundary(input, at + 1) } else { at + 1 };
            end = self.word(input, at, true).map_or(end, |other| other.min(end));
        }
        Some(end)
    }
}
