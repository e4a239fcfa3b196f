//! How expansions enter generated code that has skips, which are worth the widest lanes.

use crate::{
    lanes::{self, Lanes, WideJob},
    machine::{Attempt, Outcome},
};
use core::marker::PhantomData;

/// The code of an automaton with `N` registers. What it calls must be `inline(always)`, as for a [`WideJob`].
pub trait Code<const N: usize> {
    fn run<V: Lanes>(input: &[u8], attempt: Attempt, registers: &mut [usize; N]) -> Outcome;
}

struct Call<'r, C, const N: usize>(Attempt, &'r mut [usize; N], PhantomData<C>);

impl<C: Code<N>, const N: usize> WideJob for Call<'_, C, N> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Lanes>(self, input: &[u8]) -> Outcome {
        C::run::<V>(input, self.0, self.1)
    }
}

/// Runs the code, unless the processor lacks the lanes that it is compiled for.
#[inline(always)]
pub fn with_vectors<C: Code<N>, const N: usize>(
    input: &[u8],
    attempt: Attempt,
    registers: &mut [usize; N],
) -> Option<Outcome> {
    lanes::widest(Call(attempt, registers, PhantomData::<C>), input).ok()
}
