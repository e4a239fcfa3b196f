//! Finds where any of thousands of short *keys* may start, by shift-or, at one load for each byte.
//!
//! The key `Safari` is the trigrams `Saf`, `afa`, `far` and `ari`. Every three bytes of input are hashed to a
//! [mask](tdfa_format::set::WordTables::shift_or), in which a clear bit says that they may be the first, second, third
//! or fourth trigram of some key. The state is shifted by one trigram and ORed with each mask. So a bit is still clear
//! after four steps only if all four trigrams passed in turn, and a key may have started three offsets back.
//!
//! Keys of each length have a bit of their own, their *lane*, so that short keys do not let long ones through. No load
//! waits for another. The input is taken to go on with zeros.

use crate::{filter::load, target::BARE_METAL};
use core::ops::{ControlFlow, Range};
use tdfa_format::set::{MOST_MASKS, TRIGRAMS, mask_index};

/// The offsets whose masks are joined at a time, and the blocks that are taken before any is visited.
const BLOCK: usize = 8;
const BATCH: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct ShiftOr<'t>(pub &'t [u8]);

impl ShiftOr<'_> {
    /// Takes a block, whose trigrams are at the start of `bytes`. Returns a nibble of open lanes for each
    /// of its offsets, of which the first is the highest.
    #[inline(always)]
    fn advance(self, state: &mut u64, bytes: impl Fn(usize) -> u32) -> u32 {
        let masks @ [_, ..] = self.0.as_chunks().0 else { return 0 };
        let mut block = 0;
        for step in 0..BLOCK {
            let mask = masks.get(mask_index(bytes(step), masks.len() - 1));
            block |= u64::from(mask.map_or(0, |&mask| u16::from_le_bytes(mask))) << (4 * (BLOCK - 1 - step));
        }
        *state = *state << (4 * BLOCK) | block;
        !(*state >> (4 * (TRIGRAMS - 1))) as u32
    }

    /// Fills `open` for the blocks from `at` on, and returns a bit for each that is not zero. No branch
    /// depends on what it finds.
    #[inline(never)]
    fn fill(self, input: &[u8], at: usize, state: &mut u64, open: &mut [u32]) -> u32 {
        // Where the number of masks is a constant, an index needs neither a mask nor a check.
        match self.0.get(..2 * MOST_MASKS).filter(|_| !BARE_METAL) {
            Some(most) => ShiftOr(most).fill_inline(input, at, state, open),
            None => self.fill_inline(input, at, state, open),
        }
    }

    #[inline(always)]
    fn fill_inline(self, input: &[u8], at: usize, state: &mut u64, open: &mut [u32]) -> u32 {
        let blocks = |at: usize| input.get(at..).unwrap_or_default().as_chunks::<BLOCK>().0;
        let (mut own, mut busy, mut done) = (*state, 0, 0);
        let word =
            |block: &[u8; BLOCK], at: usize| block[at..].first_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes));
        for ((open, low), high) in open.iter_mut().zip(blocks(at)).zip(blocks(at + BLOCK / 2)) {
            *open = self.advance(&mut own, |step| word(if step < BLOCK / 2 { low } else { high }, step % (BLOCK / 2)));
            (busy, done) = (busy | u32::from(*open != 0) << (done % BATCH), done + 1);
        }
        for (block, open) in open.iter_mut().enumerate().skip(done) {
            let halves = [0, BLOCK / 2].map(|half| load(input, at + block * BLOCK + half));
            *open = self.advance(&mut own, |step| (halves[step / (BLOCK / 2)] >> (8 * (step % (BLOCK / 2)))) as u32);
            busy |= u32::from(*open != 0) << (block % BATCH);
        }
        *state = own;
        busy
    }

    /// Visits the `starts` at which a key may, in order, and perhaps a few after them. With each comes a
    /// bit for each lane that is open.
    #[inline(always)]
    pub fn scan(
        self,
        input: &[u8],
        starts: Range<usize>,
        mut visit: impl FnMut(usize, u8) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (mut at, end, mut state) = (starts.start, starts.end.min(input.len()) + TRIGRAMS - 1, u64::MAX);
        while at < end {
            let (mut open, blocks) = ([0; BATCH], (end - at).div_ceil(BLOCK).min(BATCH));
            let mut busy = self.fill(input, at, &mut state, &mut open[..blocks]);
            while busy != 0 {
                let block = busy.trailing_zeros() as usize % BATCH;
                let step = (open[block] | 1).leading_zeros() as usize / 4;
                let shift = 4 * (BLOCK - 1 - step);
                visit((at + block * BLOCK + step).wrapping_sub(TRIGRAMS - 1), (open[block] >> shift) as u8)?;
                open[block] &= !(0xF << shift);
                busy &= !(u32::from(open[block] == 0) << block);
            }
            at += blocks * BLOCK;
        }
        ControlFlow::Continue(())
    }
}
