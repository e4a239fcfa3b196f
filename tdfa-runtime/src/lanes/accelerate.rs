//! The scan of an accelerated state, which passes over the symbols that the state loops on, a vector at a time.
//!
//! Inside the quotes of `"[^"]*"`, every byte but `"` leads back to the same state. So instead of stepping, the scan
//! compares a whole vector of bytes with `"`, and returns the offset of the first hit.
//!
//! A set is given by the ranges of the bytes that *stop* the scan or, for vectors with shuffles, by [`Nibbles`] of the
//! bytes that pass. Text beyond ASCII is not decoded. Continuation bytes always pass. A lead byte passes if the set has
//! every character that starts with it, or every character that starts with it and the next byte. That takes three
//! tables:
//!
//! ```text
//! │ bytes that pass │ first bytes of pairs │ second bytes, in the same buckets │
//! ```
//!
//! The scan may stop before the automaton would leave the loop. That is harmless, since ordinary steps carry on from
//! there.

use super::{Lanes, Nibbles};
use core::marker::PhantomData;
pub use tdfa_format::lanes::{NARROW_BYTES, WIDE_BYTES};

/// The input, in a form from which a whole vector can be loaded even if the input is shorter than that.
pub struct Accelerator<'t, V> {
    /// The address of offset 0. The bytes from there to `length` can be read, and so can a vector that ends at
    /// `length`.
    origin: *const u8,
    length: usize,
    /// An offset that an earlier scan reached. A load from there need not wait for the current offset to be computed.
    anchor: usize,
    borrows: PhantomData<(&'t [u8], V)>,
}

#[inline(always)]
fn nibbles(tables: &[u8], index: usize) -> Option<&Nibbles> {
    tables.as_chunks().0.get(2 * index..)?.first_chunk()
}

impl<'t, V: Lanes> Accelerator<'t, V> {
    /// An input that is shorter than a vector is copied to `spare`.
    #[inline(always)]
    pub fn new(input: &'t [u8], at: usize, spare: &'t mut Option<[u8; 32]>) -> Self {
        const { assert!(V::WIDTH <= 32) };
        let mut origin = input.as_ptr();
        if input.len() < V::WIDTH {
            let copy = spare.insert([0; 32]);
            V::tail(input).store(copy);
            origin = copy.as_ptr().wrapping_add(V::WIDTH - input.len());
        }
        Self { origin, length: input.len(), anchor: at, borrows: PhantomData }
    }

    /// Loads a vector at `at`, and also returns the offset at which it really starts. Near the end of the input that is
    /// before `at`, and for a short input it wraps below zero. A `min` handles these cases, since a branch would be
    /// unpredictable.
    #[inline(always)]
    fn load(&self, at: usize) -> (usize, V) {
        let from = ((at & isize::MAX as usize) as isize).min(self.length as isize - V::WIDTH as isize);
        // SAFETY: the vector starts at an offset of the input and ends in it, or else it ends at `length`.
        (from as usize, unsafe { V::read(self.origin.wrapping_offset(from)) })
    }

    /// The offset of the first byte from `at` on that `stops` flags. The answer of `stops` is valid only for the first
    /// `reach` lanes of a vector.
    #[inline(always)]
    fn scan(&mut self, mut at: usize, reach: usize, ahead: bool, stops: impl Fn(V) -> V) -> usize {
        // Loads 64 bytes from `anchor`. These loads need not wait for the result of the scan before, and where fields
        // are short they mostly cover this scan too.
        if ahead && reach == 32 {
            let ((from, first), (later, second)) = (self.load(self.anchor), self.load(self.anchor.wrapping_add(32)));
            let bits = u64::from(stops(first).bits())
                | u64::from(stops(second).bits()).wrapping_shl(later.wrapping_sub(from) as u32);
            let (early, rest) = (at.wrapping_sub(from), bits.wrapping_shr(at.wrapping_sub(from) as u32));
            self.anchor = at;
            if early < 64 {
                if rest != 0 {
                    return at + rest.trailing_zeros() as usize;
                }
                at = at.max(later.wrapping_add(32));
            }
        }
        while at < self.length {
            let (from, block) = self.load(at);
            let passed = stops(block).until(at.wrapping_sub(from));
            self.anchor = at;
            if passed < reach {
                return at + passed;
            }
            at += reach;
        }
        at
    }

    /// The offset of the first byte from `at` on that lies in the constant ranges `stops`. If there are `tables` of
    /// [`NARROW_BYTES`] and the vector has shuffles, those are used instead. With `ahead` the loads start early, which
    /// pays unless the call follows a branch that is hard to predict.
    #[inline(always)]
    pub fn skip<const K: usize>(&mut self, stops: [(u8, u8); K], tables: &[u8], at: usize, ahead: bool) -> usize {
        if K == 0 {
            return self.length;
        }
        let tables = nibbles(tables, 0).filter(|_| V::SHUFFLES);
        self.scan(
            at,
            V::WIDTH,
            ahead,
            #[inline(always)]
            |block| {
                if let Some(passing) = tables {
                    return block.buckets(passing).equal(V::splat(0));
                }
                let (mut flags, mut index) = (V::splat(0), 0);
                while index < K {
                    (flags, index) = (flags.or(block.between(stops[index])), index + 1);
                }
                flags
            },
        )
    }

    /// The same for text beyond ASCII, by `tables` of [`WIDE_BYTES`]. Without shuffles it returns `at`, and leaves
    /// everything to ordinary steps.
    #[inline(always)]
    pub fn skip_wide(&mut self, tables: &[u8], at: usize) -> usize {
        let (true, Some(passing), Some(firsts), Some(seconds)) =
            (V::SHUFFLES, nibbles(tables, 0), nibbles(tables, 1), nibbles(tables, 2))
        else {
            return at;
        };
        self.scan(
            at,
            V::WIDTH - 1,
            false,
            #[inline(always)]
            |block| {
                let pairs = block.buckets(firsts).and(block.buckets(seconds).following());
                block.buckets(passing).or(pairs).equal(V::splat(0))
            },
        )
    }
}
