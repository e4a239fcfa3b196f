//! Passes the symbols on which a state stays where it is, a vector at a time.
//!
//! A set is given by the ranges of the bytes that *stop* it, or for lanes with shuffles by [`Nibbles`] of those
//! that pass. Text beyond ASCII is not decoded. The later bytes of a character always pass, and its first byte
//! passes if all characters that start with it are in the set, or all that start with it and the next byte:
//!
//! ```text
//! │ bytes that pass │ first bytes of pairs │ second bytes, in the same buckets │
//! ```
//!
//! A skip may pass less than the automaton would. The ordinary steps that follow are always right.

use super::{Lanes, Nibbles};
use core::marker::PhantomData;
pub use tdfa_format::lanes::{NARROW_BYTES, WIDE_BYTES};

/// The input, in a form from which a vector can be loaded that ends anywhere in it.
pub struct Accelerator<'t, V> {
    /// The address of offset 0. The bytes from there to `length` can be read, and so can a vector that ends at `length`.
    origin: *const u8,
    length: usize,
    /// An offset that was reached some time ago.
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

    /// The offset of a vector at `at`, and that vector. Near the end it starts early. No branch tells that case, as none
    /// could be predicted.
    #[inline(always)]
    fn load(&self, at: usize) -> (usize, V) {
        let from = ((at & isize::MAX as usize) as isize).min(self.length as isize - V::WIDTH as isize);
        // SAFETY: the vector starts at an offset of the input and ends in it, or else it ends at `length`.
        (from as usize, unsafe { V::read(self.origin.wrapping_offset(from)) })
    }

    /// The offset of the first byte from `at` on that `stops` flags. It can judge only `reach` lanes of a vector.
    #[inline(always)]
    fn scan(&mut self, mut at: usize, reach: usize, ahead: bool, stops: impl Fn(V) -> V) -> usize {
        // Loads from where the last skip began need not wait for its end, and mostly cover this one too.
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

    /// Skips by constant `stops`, or by `tables` of [`NARROW_BYTES`] if there are any and the lanes can use them.
    /// With `ahead` it starts its loads early, which is worth it unless it follows a branch that is hard to predict.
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

    /// Skips by `tables` of [`WIDE_BYTES`]. Lanes without shuffles leave it all to the steps.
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
