//! Room for `N` spans, of which only those in use are initialized. Clearing the rest would add a fifth to the time that
//! an `AnyRegex` takes to match a short record.

use super::ANY;
use core::mem::MaybeUninit;

#[derive(Clone, Copy)]
pub(super) struct Slots<const N: usize> {
    /// This many of the first `spans` are initialized. Unless `N` is [`ANY`], all are.
    filled: usize,
    spans: [MaybeUninit<[usize; 2]>; N],
}

impl Slots<ANY> {
    /// As many of `spans` as fit.
    #[inline(always)]
    pub fn some(spans: impl Iterator<Item = [usize; 2]>) -> Self {
        let mut slots = Self { filled: 0, spans: [const { MaybeUninit::uninit() }; ANY] };
        for (slot, span) in slots.spans.iter_mut().zip(spans) {
            slot.write(span);
            slots.filled += 1;
        }
        slots
    }
}

impl<const N: usize> Slots<N> {
    #[inline(always)]
    pub fn all(spans: [[usize; 2]; N]) -> Self {
        Self { filled: N, spans: MaybeUninit::new(spans).into() }
    }

    #[inline(always)]
    pub fn get(&self) -> &[[usize; 2]] {
        let filled = self.spans.get(..if N == ANY { self.filled } else { N }).unwrap_or_default();
        // SAFETY: `all` initializes every span, and `some`, which only `ANY` has, the first `filled`.
        // Nothing else writes the fields.
        unsafe { filled.assume_init_ref() }
    }
}
