//! A search as a chain of constants.
//!
//! A single pattern gets its steps written out as code, which is faster to enter. For thousands that
//! would take minutes to compile, so the patterns of a set share the code here. A program links only
//! the kinds of step that it has.

use crate::{
    engine::dense::Dense,
    filter::{
        Answer,
        approximate::ApproximateDfa,
        bounds::Bounds,
        prefilter::Prefilter,
        reverse::{ReverseDfa, ReverseSearch},
    },
    machine::{Attempt, Outcome},
};

/// An engine, or a filter with the steps after it.
pub trait Step: Sync + core::panic::RefUnwindSafe {
    fn take(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome;

    /// The engine, if it can be probed: it goes idle, reads nothing beyond that, and has no filter that
    /// starts from the end of the input.
    fn idler(&self) -> Option<&dyn Step> {
        None
    }
}

/// An engine whose way in is generated, because it is code or needs memory of its own size.
pub struct Entered(pub fn(&[u8], Attempt, &mut [usize]) -> Outcome);
/// A filter, and then the rest.
pub struct Then<F>(pub F, pub &'static dyn Step);

impl Step for Entered {
    fn take(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        self.0(input, attempt, registers)
    }
}

impl Step for Dense<'_> {
    fn take(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        self.search(input, attempt, registers)
    }

    fn idler(&self) -> Option<&dyn Step> {
        self.watched.then_some(self)
    }
}

impl Step for Then<Bounds> {
    fn take(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        let Some(at) = self.0.first_start(input, attempt.at) else { return Outcome::NoMatch };
        self.1.take(input, Attempt { at, ..attempt }, registers)
    }

    fn idler(&self) -> Option<&dyn Step> {
        self.1.idler().filter(|_| self.0.from_end.is_none())
    }
}

impl Step for Then<(&ReverseDfa<'_>, ReverseSearch)> {
    fn take(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        let Self((reverse, reading), rest) = *self;
        match reverse.search(reading, input, attempt.at, registers) {
            Ok(at) => rest.take(input, Attempt { at, ..attempt }, registers),
            Err(outcome) => outcome,
        }
    }
}

impl Step for Then<(&Prefilter<'_>, Answer)> {
    fn take(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        let Self((prefilter, answer), rest) = *self;
        let mut rest = |input: &[u8], attempt, registers: &mut [usize]| rest.take(input, attempt, registers);
        prefilter.search(input, attempt.at, registers, answer, &mut rest)
    }

    fn idler(&self) -> Option<&dyn Step> {
        self.1.idler()
    }
}

/// With whether the input is text, and whether the engine is slow.
impl Step for Then<(&ApproximateDfa<'_>, bool, bool)> {
    fn take(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        let Self((approximate, text, slow), rest) = *self;
        let mut rest = |input: &[u8], attempt, registers: &mut [usize]| rest.take(input, attempt, registers);
        approximate.search((input, text), slow, attempt, registers, &mut rest)
    }

    fn idler(&self) -> Option<&dyn Step> {
        self.1.idler()
    }
}

/// The first step of a search, and how many registers it has.
#[derive(Clone, Copy)]
pub struct Chain(pub &'static dyn Step, pub usize);

impl Chain {
    /// Takes its registers from the start of `room`. With `idle_after` it is a probe, and gives none if it
    /// cannot be one.
    #[inline(always)]
    pub fn run(self, input: &[u8], at: usize, idle_after: Option<usize>, room: &mut [usize]) -> Option<Outcome> {
        let step = if idle_after.is_some() { self.0.idler()? } else { self.0 };
        let registers = room.get_mut(..self.1)?;
        registers.fill(usize::MAX);
        Some(step.take(input, Attempt { at, mode: 0, idle_after: idle_after.unwrap_or(usize::MAX) }, registers))
    }
}
