//! Finds all occurrences of the literals that the patterns of a set require, their *words*.
//!
//! A few bytes of each word are its *key*, such as `Safari` of `Mobile Safari/`. [`ShiftOr`], or Teddy if the words are
//! few, says where a key may start. A hash table then gives the words that have that key, and each is compared in full.

use super::shift_or::ShiftOr;
use crate::filter::{fuel::Fuel, load, needle::Find};
use core::ops::{ControlFlow, Range};
use tdfa_format::set::{KEY_LENGTHS, PIECE, REACH, WordRecord, WordTables, slot};

/// A candidate of Teddy costs about as much as shift-or does for this many bytes.
const PRICE: u16 = 48;

type Words<'t> = WordTables<&'t [u8]>;

/// A word in the input.
pub struct Occurrence<'t> {
    pub word: usize,
    pub span: [usize; 2],

    marks: &'t [[u8; 2]],
}

impl Occurrence<'_> {
    /// The bits that it sets in the memory of the prefilter.
    #[inline(always)]
    pub fn marks(&self) -> impl Iterator<Item = usize> {
        self.marks.iter().map(|&mark| u16::from_le_bytes(mark).into())
    }
}

/// What a scan reports to.
pub trait Listener {
    /// Whether it is worth comparing this word.
    fn wants(&self, word: usize) -> bool;
    fn take(&mut self, occurrence: Occurrence) -> ControlFlow<()>;
}

/// `word`, if it is there with its key at `key` and in `lane`. Lanes can share a slot.
#[inline(always)]
fn occurrence<'t>(words: &Words<'t>, input: &[u8], word: usize, key: usize, lane: usize) -> Option<Occurrence<'t>> {
    let record = WordRecord::decode(*words.records.as_chunks().0.get(word)?);
    let start = key.checked_sub(record.lead).filter(|_| record.lane == lane)?;
    let (mut cells, end) = (words.cells.get(record.cells..)?, start + record.length);
    for at in (start..end).step_by(PIECE) {
        let (values, rest) = cells.split_first_chunk::<PIECE>()?;
        let (masks, rest) = rest.split_first_chunk::<PIECE>()?;
        if load(input, at) | u64::from_le_bytes(*masks) != u64::from_le_bytes(*values) {
            return None;
        }
        cells = rest;
    }
    let marks = cells.as_chunks().0.get(..record.marks)?;
    (end <= input.len()).then_some(Occurrence { word, span: [start, end], marks })
}

/// Reports the words that have a key at `key` in one of `lanes`.
#[inline(never)]
fn look_up(words: &Words, input: &[u8], key: usize, mut lanes: u8, listener: &mut impl Listener) -> ControlFlow<()> {
    let (slots, bytes) = (words.slots.as_chunks().0, load(input, key));
    while lanes != 0 {
        let lane = lanes.trailing_zeros() as usize;
        let slot = slot(bytes, lane, slots.len().wrapping_sub(2));
        let Some(&[first, end]) = slots.get(slot..).and_then(<[_]>::first_chunk) else { break };
        for word in u16::from_le_bytes(first).into()..u16::from_le_bytes(end).into() {
            if listener.wants(word)
                && let Some(occurrence) = occurrence(words, input, word, key, lane)
            {
                listener.take(occurrence)?;
            }
        }
        lanes &= lanes - 1;
    }
    ControlFlow::Continue(())
}

/// Reports each occurrence whose key starts in `keys`, and some others, in the order of their keys. It
/// may go back over a few.
#[inline(always)]
pub fn scan(words: &Words, input: &[u8], keys: Range<usize>, listener: &mut impl Listener) -> ControlFlow<()> {
    let Range { start: mut at, end } = keys;
    let (stretch, mut fuel) = (input.get(..end.saturating_add(REACH)).unwrap_or(input), Fuel::new(PRICE));
    while at < end && !words.records.is_empty() {
        let mut pause = end;
        if let Some(teddy) = &words.teddy {
            let Some(key) = teddy.find(stretch, at).filter(|&key| key < end) else { break };
            (pause, at) = (fuel.pause(key - at, 0), key);
        }
        let next = at.saturating_add(pause.max(1)).min(end);
        match pause {
            0 => look_up(words, input, at, (1 << KEY_LENGTHS.len()) - 1, listener)?,
            _ => ShiftOr(words.shift_or)
                .scan(input, at..next, |key, lanes| look_up(words, input, key, lanes, listener))?,
        }
        at = next;
    }
    ControlFlow::Continue(())
}
