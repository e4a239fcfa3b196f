//! How the backtracker asks about look-around.

use crate::machine::alphabet::Alphabet;
pub use tdfa_format::around::AROUND;

/// A [`AssertionDfas`](super::assertion_dfa::AssertionDfas), or `()` for a pattern with no look-around, with which all
/// that an engine does for it folds away.
pub trait LookAround: Copy {
    type Scene<'s>: Answers
    where
        Self: 's;

    /// The words that a scene needs to remember its runs.
    fn words(self) -> usize;

    /// For questions about `input`, which `earlier` came before. With no room for `runs`, it remembers none.
    fn scene<'s>(self, input: &'s [u8], earlier: &'s [u8], runs: &'s mut [u16]) -> Self::Scene<'s>
    where
        Self: 's;
}

pub trait Answers {
    /// The question that the operand `look` stands for, unless it is a plain assertion.
    #[inline(always)]
    fn question(look: u16) -> Option<u16> {
        look.checked_sub(AROUND)
    }

    /// Whether an assertion holds at `at`. `question` is its number times two, plus one if it is negative.
    fn holds(&mut self, alphabet: &Alphabet, question: u16, at: usize) -> bool;

    /// The furthest offset that a run has reached, or past the end if one has asked what follows that.
    fn read(&self) -> usize;

    /// The same for the runs that have gone beyond the horizon.
    fn far(&self) -> usize;
}

impl LookAround for () {
    type Scene<'s> = ();

    #[inline(always)]
    fn words(self) -> usize {
        0
    }

    #[inline(always)]
    fn scene<'s>(self, _: &'s [u8], _: &'s [u8], _: &'s mut [u16])
    where
        Self: 's,
    {
    }
}

impl Answers for () {
    #[inline(always)]
    fn question(_: u16) -> Option<u16> {
        None
    }

    #[inline(always)]
    fn holds(&mut self, _: &Alphabet, _: u16, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn read(&self) -> usize {
        0
    }

    #[inline(always)]
    fn far(&self) -> usize {
        0
    }
}
