//! A literal that every match has, which takes turns with a needle made of classes.
//!
//! The macro cannot know which of the two is rarer in the input. The literal is the faster to look for, so
//! it goes first. It gives way for a stretch when it fires often, unless the needle fires more often still.

use super::literal::Literal;

/// With candidates this far apart, the literal is as fast as a needle that has none.
const FAR: usize = 384;
/// The needle's first stretch. It doubles while the literal keeps firing.
const STRETCH: usize = 1024;
const LONGEST_STRETCH: usize = 32 * STRETCH;
/// What each candidate of the literal adds to the needle's gap, so that a needle that has lost is tried again.
const DRIFT: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct Rival<'t> {
    pub literal: Literal<'t>,
    /// As [`Prefilter::prefix`](super::prefilter::Prefilter::prefix).
    pub prefix: &'t [u8],
}

pub(crate) struct Turns {
    /// The bytes that a candidate skips: a running mean for the literal, and the last count for the needle.
    literal_gap: usize,
    needle_gap: usize,
    /// Where the needle's turn ends, if it has the turn.
    end: Option<usize>,
    stretch: usize,
}

impl Turns {
    #[inline(always)]
    pub fn new() -> Self {
        Self { literal_gap: FAR, needle_gap: FAR, end: None, stretch: STRETCH }
    }

    #[inline(always)]
    pub fn is_rivals(&self) -> bool {
        self.end.is_none()
    }

    /// The end of the needle's turn, if it has the turn at `at`.
    #[inline(always)]
    pub fn end(&mut self, at: usize) -> Option<usize> {
        if self.end.is_some_and(|end| at >= end) {
            *self = Self { stretch: self.stretch, ..Self::new() };
        }
        self.end
    }

    /// Accounts for a candidate at `at` that has `skipped` some bytes.
    #[inline(always)]
    pub fn note(&mut self, at: usize, skipped: usize) {
        if self.end.is_some() {
            if skipped < self.literal_gap {
                (self.needle_gap, self.end) = (skipped, None);
            }
            return;
        }
        self.literal_gap = (self.literal_gap + skipped.min(8 * FAR)) / 2;
        self.needle_gap = FAR.min(self.needle_gap + DRIFT);
        if self.literal_gap < self.needle_gap {
            self.end = Some(at.saturating_add(self.stretch));
            self.stretch = 2 * self.stretch.min(LONGEST_STRETCH / 2);
        } else if self.literal_gap >= 2 * FAR {
            self.stretch = STRETCH;
        }
    }
}
