//! Finding all occurrences of the literals that the patterns of a set require, their *words*.
//!
//! Some part of each word is its key. The [`Gates`], or for a few words [`Buckets`], say where a key may
//! start, and a hash table gives the words to compare there.

use super::gates::{FOLD, Gates, LANES, Visit, load};
use crate::engine::search::{buckets::Buckets, credit::Credit};
use core::ops::{ControlFlow, Range};

/// A record has where the word's cells start, in 32 bits; its length and the bytes before its key, in
/// 8 each; and the number of its marks, in 16.
pub const RECORD_BYTES: usize = 8;
/// A candidate of the buckets costs about as much as the gates do for this many bytes.
const PRICE: u8 = 48;
/// No probe of the buckets lies further from the start of a key.
pub const REACH: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Words<'t> {
    pub gates: Gates<'t>,
    /// Finds the keys faster than the gates, while they are rare.
    pub buckets: Option<Buckets<'t>>,
    /// For each [`slot`], of which there are a power of two, and for one more: its first word, in 16 bits.
    pub slots: &'t [u8],
    pub records: &'t [u8],
    /// For each byte of a word, its value and the bits to set in the input first. Then its marks.
    pub cells: &'t [u8],
}

/// Which of `count` slots has the key of `lane` with which the little-endian `bytes` start.
#[inline(always)]
pub fn slot(bytes: u64, lane: usize, count: usize) -> usize {
    let key = (bytes & u64::from_le_bytes([FOLD; 8])) << (64 - 8 * LANES[lane % LANES.len()]);
    ((key ^ key >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as usize & count.wrapping_sub(1)
}

/// A word whose key may be at some offset.
pub struct Candidate<'t> {
    pub word: usize,
    start: usize,
    tests: &'t [[u8; 2]],
    marks: &'t [[u8; 2]],
}

impl Candidate<'_> {
    /// Where the word is, if it is there.
    #[inline(always)]
    pub fn span(&self, input: &[u8]) -> Option<[usize; 2]> {
        let bytes = input.get(self.start..)?.get(..self.tests.len())?;
        let equal = bytes.iter().zip(self.tests).all(|(byte, [value, mask])| byte | mask == *value);
        equal.then_some([self.start, self.start + bytes.len()])
    }

    /// The bits that it sets in the memory of a [`Screen`](super::Screen).
    #[inline(always)]
    pub fn marks(&self) -> impl Iterator<Item = usize> {
        self.marks.iter().map(|&mark| u16::from_le_bytes(mark).into())
    }
}

impl<'t> Words<'t> {
    #[inline(always)]
    fn candidate(&self, word: usize, key: usize) -> Option<Candidate<'t>> {
        let [a, b, c, d, length, lead, low, high] = *self.records.as_chunks::<RECORD_BYTES>().0.get(word)?;
        let cells = self.cells.as_chunks().0.get(u32::from_le_bytes([a, b, c, d]) as usize..)?;
        let (tests, rest) = cells.split_at_checked(length.into())?;
        let marks = rest.get(..u16::from_le_bytes([low, high]).into())?;
        Some(Candidate { word, start: key.checked_sub(lead.into())?, tests, marks })
    }

    /// Visits each occurrence of a word whose key starts in `keys`, and some others. It meets those of one
    /// word in order, but may go back over a few.
    #[inline(always)]
    pub fn scan(&self, input: &[u8], keys: Range<usize>, mut visit: impl FnMut(Candidate) -> ControlFlow<()>) {
        let slots = self.slots.as_chunks().0;
        let mut look_up = |key: usize, mut lanes: u8| {
            let bytes = load(input, key);
            while lanes != 0 {
                let slot = slot(bytes, lanes.trailing_zeros() as usize, slots.len().wrapping_sub(1));
                let bounds =
                    slots.get(slot..).and_then(<[_]>::first_chunk).map_or([0; 2], |pair| pair.map(u16::from_le_bytes));
                for word in bounds[0].into()..bounds[1].into() {
                    self.candidate(word, key).map_or(ControlFlow::Continue(()), &mut visit)?;
                }
                lanes &= lanes - 1;
            }
            ControlFlow::Continue(())
        };
        let _ = self.keys(input, keys, &mut look_up);
    }

    fn keys(&self, input: &[u8], Range { start: mut at, end }: Range<usize>, visit: &mut Visit) -> ControlFlow<()> {
        // Bare metal has no vectors, and saves the flash.
        let Some(buckets) = self.buckets.filter(|_| !cfg!(target_os = "none")) else {
            return self.gates.scan(input, at..end, visit);
        };
        let (stretch, mut credit) = (input.get(..end.saturating_add(REACH)).unwrap_or(input), Credit::new(PRICE));
        while let Some(key) = buckets.find(stretch, at).filter(|&key| key < end) {
            let pause = credit.pause(key - at, 0);
            at = key.saturating_add(pause + 1).min(end);
            if pause == 0 { visit(key, (1 << LANES.len()) - 1) } else { self.gates.scan(input, key..at, visit) }?;
        }
        ControlFlow::Continue(())
    }
}
