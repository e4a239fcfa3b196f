//! A pattern that has no tagged DFA, as one static whose methods all such patterns share.
//!
//! A search on a DFA may take a few nanoseconds, so an expansion has its own copy of the driver, folded for its plan.
//! One on the lazy DFA and the backtracker gains from that only in the first steps, which reject most lines. A program
//! may have a thousand such patterns, and a copy of the rest for each would take more bytes than its tables.

use crate::{
    captures::Outline,
    driver::{Plan, Screened},
    engine::{
        self,
        backtrack::{Backtracker, backtracking},
    },
    filter::{Filters, needle::finder},
    haystack::Haystack,
    lazy::Lazy,
    machine::registers::{self, END, Group},
};
use tdfa_format::{
    bounds::Bounds,
    filter::Exact,
    lazy::{LazyTables, Roots},
    plan::Steps,
};

/// The searches, as indices into [`Large::steps`].
const GROUPS: usize = 0;
const BOUNDS: usize = 1;
const ANY: usize = 2;

/// The backtracker needs so many `REGISTERS`, `FRAMES` and `WORDS`. The compiler rounds small numbers up, so that most
/// patterns have one of a few types.
#[doc(hidden)]
pub struct Large<const REGISTERS: usize, const FRAMES: usize, const WORDS: usize> {
    pub filters: Filters<'static>,
    pub lazy: LazyTables<&'static [u8]>,
    pub roots: &'static Roots,
    pub backtracker: Backtracker<'static>,
    pub bounds: Option<Bounds>,
    /// For the groups, for the bounds of a match, and for whether there is one.
    pub steps: [Steps; 3],
    /// For each group, the register and the distance of its start and of its end, in 16 bits each.
    pub groups: &'static [u8],
}

impl<const REGISTERS: usize, const FRAMES: usize, const WORDS: usize> Large<REGISTERS, FRAMES, WORDS> {
    #[inline(always)]
    fn lazy(&self) -> Lazy<'_> {
        Lazy { tables: &self.lazy, alphabet: &self.backtracker.alphabet, roots: self.roots }
    }

    #[inline(always)]
    fn plan<'p, const PREFILTER: bool>(
        &'p self,
        search: usize,
        lazy: &'p Lazy,
    ) -> Plan<'p, impl engine::Engine + Copy, &'p Lazy<'p>, PREFILTER, true> {
        let (filters, engine) = (&self.filters, backtracking::<FRAMES, WORDS, _>(&self.backtracker, ()));
        let alphabet = filters.exact.filter(Exact::reads_characters).map(|_| lazy.alphabet);
        Plan {
            bounds: self.bounds,
            steps: self.steps[search.min(ANY)],
            filters,
            finder: finder(filters),
            alphabet,
            lazy,
            engine,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn screen(&self, search: usize, input: &[u8], at: usize) -> Option<Screened> {
        match self.filters.prefilter {
            Some(_) => self.plan::<true>(search, &self.lazy()).screen(input, at),
            None => self.plan::<false>(search, &self.lazy()).screen(input, at),
        }
    }

    /// Finishes a search, and gives its first groups to `spans`. Returns where the match ends.
    #[inline(never)]
    fn finish(&self, search: usize, input: &[u8], screened: &Screened, spans: &mut [[usize; 2]]) -> Option<usize> {
        let registers = &mut [usize::MAX; REGISTERS];
        self.plan::<true>(search, &self.lazy()).finish(input, screened, 0, registers)?;
        for (span, &[a, b, c, d, e, f, g, h]) in spans.iter_mut().zip(self.groups.as_chunks().0) {
            let place = |register, distance| (u16::from_le_bytes(register), i16::from_le_bytes(distance));
            *span = Group([place([a, b], [c, d]), place([e, f], [g, h])]).read(registers);
        }
        Some(registers::get(registers, END))
    }

    /// The `N` groups of the leftmost match.
    #[inline(always)]
    pub fn groups<const N: usize>(&self, input: &[u8], at: usize) -> Option<[[usize; 2]; N]> {
        self.finish_groups(input, &self.screen(GROUPS, input, at)?)
    }

    #[inline(always)]
    fn finish_groups<const N: usize>(&self, input: &[u8], screened: &Screened) -> Option<[[usize; 2]; N]> {
        let mut spans = [[0; 2]; N];
        self.finish(GROUPS, input, screened, &mut spans).map(|_| spans)
    }

    /// What `new` makes of those. Patterns with as many groups share that code, if `new` is a function.
    #[inline(always)]
    pub fn captures<'h, const N: usize, H: Haystack + ?Sized, C>(
        &self,
        haystack: &'h H,
        at: usize,
        outline: &'static Outline,
        new: impl Fn(&'static Outline, &'h H, [[usize; 2]; N]) -> C,
    ) -> Option<C> {
        let screened = self.screen(GROUPS, haystack.octets(), at)?;
        self.finish_captures(haystack, &screened, outline, new)
    }

    #[inline(never)]
    fn finish_captures<'h, const N: usize, H: Haystack + ?Sized, C>(
        &self,
        haystack: &'h H,
        screened: &Screened,
        outline: &'static Outline,
        new: impl Fn(&'static Outline, &'h H, [[usize; 2]; N]) -> C,
    ) -> Option<C> {
        Some(new(outline, haystack, self.finish_groups(haystack.octets(), screened)?))
    }

    #[inline(always)]
    pub fn find(&self, input: &[u8], at: usize) -> Option<[usize; 2]> {
        match self.screen(BOUNDS, input, at)? {
            Screened::Match(span) => Some(span),
            open => {
                let mut span = [[0; 2]];
                self.finish(BOUNDS, input, &open, &mut span).map(|_| span[0])
            }
        }
    }

    /// Where any match ends.
    #[inline(always)]
    pub fn any(&self, input: &[u8], at: usize) -> Option<usize> {
        match self.screen(ANY, input, at)? {
            Screened::Match([_, end]) => Some(end),
            open => self.finish(ANY, input, &open, &mut []),
        }
    }

    /// Where the first match ends.
    #[inline(never)]
    pub fn shortest(&self, input: &[u8], at: usize) -> Option<usize> {
        let engine = backtracking::<FRAMES, WORDS, _>(&self.backtracker, ());
        engine::first_end::<REGISTERS>((|input, at| self.find(input, at), &self.lazy(), engine), input, at)
    }

    #[inline(never)]
    pub fn starts_at(&self, input: &[u8], at: usize) -> bool {
        engine::starts_at::<REGISTERS>(backtracking::<FRAMES, WORDS, _>(&self.backtracker, ()), input, at)
    }
}
