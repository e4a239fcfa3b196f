//! Finding all occurrences of the literals that the patterns of a set require, their *words*.
//!
//! Some part of each word is its key. The [`ShiftOr`], or for a few words [`Teddy`], say where a key may
//! start, and a hash table gives the words to compare there.

use super::shift_or::{KEY_LENGTHS, ShiftOr, load};
use crate::{
    filter::{fuel::Fuel, teddy::Teddy},
    target::BARE_METAL,
};
use core::ops::{ControlFlow, Range};
pub use tdfa_format::set::{PIECE, REACH, WordRecord, slot};

/// A candidate of the buckets costs about as much as the gates do for this many bytes.
const PRICE: u8 = 48;

#[derive(Clone, Copy, Debug)]
pub struct Words<'t> {
    pub shift_or: ShiftOr<'t>,
    /// Finds the keys faster than the gates, while they are rare.
    pub buckets: Option<Teddy<'t>>,
    /// For each [`slot`], of which there are a power of two, and for one more: its first word, in 16 bits.
    pub slots: &'t [u8],
    /// A [`WordRecord`] for each word.
    pub records: &'t [u8],
    /// For each piece of a word, its bytes and then the bits to set in the input first, both filled up
    /// with ones. Then its marks, in 16 bits each.
    pub cells: &'t [u8],
}

/// A word in the input.
pub struct Occurrence<'t> {
    pub word: usize,
    pub span: [usize; 2],
    /// Where its key starts.
    pub key: usize,
    marks: &'t [[u8; 2]],
}

impl Occurrence<'_> {
    /// The bits that it sets in the memory of a [`SetPrefilter`](super::SetPrefilter).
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

impl<'t> Words<'t> {
    /// `word`, if it is there with its key at `key` and in `lane`. Lanes can share a slot.
    #[inline(always)]
    fn occurrence(&self, input: &[u8], word: usize, key: usize, lane: usize) -> Option<Occurrence<'t>> {
        let record = WordRecord::decode(*self.records.as_chunks().0.get(word)?);
        let start = key.checked_sub(record.lead).filter(|_| record.lane == lane)?;
        let (mut cells, end) = (self.cells.get(record.cells..)?, start + record.length);
        for at in (start..end).step_by(PIECE) {
            let (values, rest) = cells.split_first_chunk::<PIECE>()?;
            let (masks, rest) = rest.split_first_chunk::<PIECE>()?;
            if load(input, at) | u64::from_le_bytes(*masks) != u64::from_le_bytes(*values) {
                return None;
            }
            cells = rest;
        }
        let marks = cells.as_chunks().0.get(..record.marks)?;
        (end <= input.len()).then_some(Occurrence { word, span: [start, end], key, marks })
    }

    /// Reports the words that have a key at `key` in one of `lanes`.
    #[inline(never)]
    fn look_up(&self, input: &[u8], key: usize, mut lanes: u8, listener: &mut impl Listener) -> ControlFlow<()> {
        let (slots, bytes) = (self.slots.as_chunks().0, load(input, key));
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            let slot = slot(bytes, lane, slots.len().wrapping_sub(2));
            let Some(&[first, end]) = slots.get(slot..).and_then(<[_]>::first_chunk) else { break };
            for word in u16::from_le_bytes(first).into()..u16::from_le_bytes(end).into() {
                if listener.wants(word)
                    && let Some(occurrence) = self.occurrence(input, word, key, lane)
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
    pub fn scan(&self, input: &[u8], keys: Range<usize>, listener: &mut impl Listener) -> ControlFlow<()> {
        // Bare metal has no vectors, and saves the flash.
        let (buckets, Range { start: mut at, end }) = (self.buckets.as_ref().filter(|_| !BARE_METAL), keys);
        let (stretch, mut fuel) = (input.get(..end.saturating_add(REACH)).unwrap_or(input), Fuel::new(PRICE));
        while at < end && !self.records.is_empty() {
            let mut pause = end;
            if let Some(buckets) = buckets {
                let Some(key) = buckets.find(stretch, at).filter(|&key| key < end) else { break };
                (pause, at) = (fuel.pause(key - at, 0), key);
            }
            let next = at.saturating_add(pause.max(1)).min(end);
            match pause {
                0 => self.look_up(input, at, (1 << KEY_LENGTHS.len()) - 1, listener)?,
                _ => self.shift_or.scan(input, at..next, |key, lanes| self.look_up(input, key, lanes, listener))?,
            }
            at = next;
        }
        ControlFlow::Continue(())
    }
}
