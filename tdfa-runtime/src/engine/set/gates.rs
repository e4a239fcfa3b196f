//! Finding where any of thousands of short *keys* may start, at one load for each byte.
//!
//! A key has one of four lengths, its *lane*. Every three bytes of input are hashed to a *gate*, which
//! says in which lanes they are not the first, second, third or fourth trigram of a key:
//!
//! ```text
//!  15    12 11     8 7      4 3      0
//! ┌────────┬────────┬────────┬────────┐
//! │ fourth │ third  │ second │ first  │    a bit for each lane
//! └────────┴────────┴────────┴────────┘
//! ```
//!
//! Successive gates are joined by shift-or, so a clear bit in the top nibble is a key that may have
//! started three offsets back. No load waits for another. The input is taken to go on with zeros.

use core::ops::{ControlFlow, Range};

/// The bytes of a key in each lane.
pub const LANES: [usize; 4] = [2, 3, 4, 6];
pub const TRIGRAMS: usize = 4;
/// How many values of a trigram's last byte are told apart. A key of two bytes opens a gate for each.
pub const LAST_BYTES: u8 = 32;
/// The bits of a byte that both cases of a letter share.
pub const FOLD: u8 = !0x20;
/// The offsets that are taken at a time.
const BLOCK: usize = 8;

/// Takes an offset, and a bit for each lane in which a key may start there.
pub type Visit<'v> = dyn FnMut(usize, u8) -> ControlFlow<()> + 'v;

/// As many gates as a power of two, each in 16 bits.
#[derive(Clone, Copy, Debug)]
pub struct Gates<'t>(pub &'t [u8]);

/// The bytes from `at` on, little-endian, with zeros after the input.
#[inline(always)]
pub(super) fn load(input: &[u8], at: usize) -> u64 {
    let rest = input.get(at..).unwrap_or_default();
    match (rest.first_chunk(), input.last_chunk()) {
        (Some(&bytes), _) => u64::from_le_bytes(bytes),
        (None, Some(&last)) => u64::from_le_bytes(last).unbounded_shr(64 - 8 * rest.len() as u32),
        (None, None) => rest.iter().rev().fold(0, |word, &byte| word << 8 | byte as u64),
    }
}

impl Gates<'_> {
    /// Which of `count` gates belongs to the first three of the little-endian `bytes`.
    #[inline(always)]
    pub fn index(bytes: u32, count: usize) -> usize {
        let trigram = bytes & u32::from_le_bytes([FOLD, FOLD, LAST_BYTES - 1, 0]);
        (trigram.wrapping_mul(0x9E37_79B1) >> 18) as usize & count.wrapping_sub(1)
    }

    /// Visits the `starts` at which a key may, in order, and perhaps a few after them.
    #[inline(never)]
    pub fn scan(self, input: &[u8], starts: Range<usize>, visit: &mut Visit) -> ControlFlow<()> {
        let gates @ [_, ..] = self.0.as_chunks().0 else { return ControlFlow::Continue(()) };
        let gate = |bytes: u32| gates.get(Self::index(bytes, gates.len())).map_or(0, |&gate| u16::from_le_bytes(gate));
        let (mut at, end, mut state) = (starts.start, starts.end.min(input.len()) + TRIGRAMS - 1, u64::MAX);
        while at < end {
            let mut open = 0;
            // This loop calls nothing, so its values stay in registers.
            let whole = input.get(at..input.len().min(end + BLOCK)).unwrap_or_default();
            for window in whole.array_windows::<{ BLOCK + 3 }>().step_by(BLOCK) {
                open = advance(&mut state, |step| {
                    gate(u32::from_le_bytes(core::array::from_fn(|byte| window[step + byte])))
                });
                at += BLOCK;
                if open != 0 {
                    break;
                }
            }
            if open == 0 && at < end {
                let halves = [load(input, at), load(input, at + 4)];
                open = advance(&mut state, |step| gate((halves[step / 4] >> (8 * (step % 4))) as u32));
                at += BLOCK;
            }
            while open != 0 {
                let step = open.leading_zeros() as usize / 4;
                let shift = 4 * (BLOCK - 1 - step);
                visit((at + step).wrapping_sub(BLOCK + TRIGRAMS - 1), (open >> shift) as u8)?;
                open &= !(0xF << shift);
            }
        }
        ControlFlow::Continue(())
    }
}

/// Takes the gates of a block. Returns a nibble of open lanes for each, of which the first is the highest.
#[inline(always)]
fn advance(state: &mut u64, gate: impl Fn(usize) -> u16) -> u32 {
    let mut block = 0;
    for step in 0..BLOCK {
        block = block << 4 | gate(step) as u64;
    }
    *state = *state << (4 * BLOCK) | block;
    !(*state >> (4 * (TRIGRAMS - 1))) as u32
}
