//! The way into a DFA that the macro has written out as Rust, for `engine = code`.
//!
//! Such code has a block for each state, so `[a-z]+=` becomes a loop over letters and a test for `=`. States that loop
//! for long are accelerated by vectors. To use the widest, the code is compiled inside a function that has AVX2
//! enabled.

use super::Engine;
use crate::{
    lanes::{self, Lanes, WideJob},
    machine::{Attempt, Outcome},
};
use core::marker::PhantomData;

/// The function that an expansion has written.
#[derive(Clone, Copy)]
pub struct Generated<F>(pub F);

impl<F: Fn(&[u8], Attempt, &mut [usize]) -> Outcome> Engine for Generated<F> {
    #[inline(always)]
    fn run(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        self.0(input, attempt, registers)
    }
}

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
