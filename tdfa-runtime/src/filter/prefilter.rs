//! Searching for a part that every match has.
//!
//! Every match is a *prefix* followed by a *needle* and anything. The search finds the first needle and
//! walks back over all that could be a prefix. No match starts earlier, even one whose own needle comes
//! later.

use super::{
    Answer, Engine, UNBOUNDED,
    exact::{Exact, cased_end, has, is_in_doubt, word_end},
    fuel::Fuel,
    length,
    needle::{Finder, Needle},
    rival::{Rival, Turns},
    run::{IN_DOUBT, NO_SPAN},
};
use crate::{
    machine::{Attempt, Outcome, registers::Group, utf8},
    target::BARE_METAL,
};
pub use tdfa_format::filter::{LONGEST_NEEDLE, PART_BYTES};

/// Text beyond ASCII makes runs of any class that has some of it, so the engine keeps this much.
const WIDE_PAUSE: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct Prefilter<'t> {
    pub text: bool,
    pub needle: Needle<'t>,
    /// The parts of the prefix, last first.
    pub prefix: &'t [u8],
    /// Whether the needle may be the line break before a match, and a match at offset 0 have none.
    pub lines: bool,
    /// The most bytes by which it may start before a match: one for that line break, and those of a look-behind.
    pub behind: u8,
    /// What a false candidate costs, in bytes for the steps after this one.
    pub price: u8,
    /// Present if a match can be told without the engine.
    pub whole: Option<&'t Exact<'t>>,
    /// Never present together with `whole`.
    pub rival: Option<&'t Rival<'t>>,
}

/// A prefilter, as the code that all patterns share has it.
#[derive(Clone, Copy)]
pub struct Candidates<'p>(&'p Prefilter<'p>, Finder);

impl Prefilter<'_> {
    #[inline(always)]
    pub fn candidates(&self) -> Candidates<'_> {
        Candidates(self, self.needle.finder())
    }

    /// Bare metal saves the flash.
    #[inline(always)]
    fn rival(&self) -> Option<&Rival<'_>> {
        self.rival.filter(|_| !BARE_METAL)
    }

    /// The earliest offset, not before `floor`, from which a `prefix` can reach `needle`.
    #[inline]
    fn walk_back(&self, prefix: &[u8], input: &[u8], floor: usize, needle: usize) -> usize {
        let mut at = needle.max(floor);
        for part in prefix.as_chunks::<PART_BYTES>().0 {
            let [.., a, b, c, d] = *part;
            let limit = match u32::from_le_bytes([a, b, c, d]) {
                UNBOUNDED => floor,
                most => at.saturating_sub(length(most)).max(floor),
            };
            at -= input.get(limit..at).unwrap_or_default().iter().rev().take_while(|&&byte| has(part, byte)).count();
        }
        if self.text { utf8::next_boundary(input, at) } else { at }
    }

    /// Searches from `at`. The outcome is never idle.
    ///
    /// Most lines have no candidate, and those are done with before anything is set up.
    #[inline(always)]
    pub fn search(
        &self,
        input: &[u8],
        at: usize,
        registers: &mut [usize],
        answer: Answer,
        engine: &mut Engine,
    ) -> Outcome {
        let needle = if let Some(rival) = self.rival() {
            rival.literal.find(input, at)
        } else if self.lines && at == 0 {
            return self.candidates().take(input, at, None, registers, None, engine);
        } else if let (Some(Exact::Span { doubtful, wide }), Some(group)) = (self.whole, answer) {
            let Some(mut span) = self.needle.span(input, at) else { return Outcome::NoMatch };
            let mut sure = !is_in_doubt(doubtful, input, span);
            if let (false, Some(wide), Needle::Run(run)) = (sure, wide, &self.needle) {
                let (start, end) = wide.find(run, input, span[0]);
                if (start, end) == NO_SPAN {
                    return Outcome::NoMatch;
                }
                (span, sure) = ([start, end], end != IN_DOUBT);
            }
            if sure {
                return Outcome::found(group, registers, span);
            }
            Some(span[0])
        } else {
            self.needle.find(input, at.saturating_sub(self.behind.into()))
        };
        if needle.is_none() {
            return Outcome::NoMatch;
        }
        self.candidates().take(input, at, needle, registers, answer.as_ref(), engine)
    }
}

impl Candidates<'_> {
    /// The first needle that a match from `at` on can have, or its rival. The end of the needle's turn
    /// stands in for any later one.
    #[inline(always)]
    fn next(self, input: &[u8], at: usize, turns: &mut Turns) -> Option<usize> {
        let find = |input| self.1(&self.0.needle, input, at.saturating_sub(self.0.behind.into()));
        let Some(rival) = self.0.rival() else { return find(input) };
        let Some(end) = turns.end(at) else { return rival.literal.find(input, at) };
        match input.get(..end.saturating_add(LONGEST_NEEDLE)) {
            Some(stretch) => Some(find(stretch).map_or(end, |needle| needle.min(end))),
            None => find(input),
        }
    }

    /// For input that may go on, the first offset from `at` on at which a match can start, and where its needle ends.
    #[inline(always)]
    pub(crate) fn pass(self, input: &[u8], at: usize, turns: &mut Turns) -> (usize, usize) {
        let (prefilter, found) = (self.0, self.next(input, at, turns));
        let (prefix, sought) = match prefilter.rival().filter(|_| turns.is_rivals()) {
            Some(rival) => (rival.prefix, &Needle::Literal(rival.literal)),
            None => (prefilter.prefix, &prefilter.needle),
        };
        let needle = found.unwrap_or(usize::MAX).min(sought.first_cut(input));
        let start = prefilter.walk_back(prefix, input, at, needle);
        if prefilter.rival().is_some() {
            turns.note(needle, start - at);
        }
        (start, needle + sought.reach())
    }

    /// Goes on with a search whose engine has gone idle at `at`.
    #[inline(always)]
    pub(crate) fn resume(self, input: &[u8], at: usize, registers: &mut [usize], engine: &mut Engine) -> Outcome {
        self.next(input, at, &mut Turns::new())
            .map_or(Outcome::NoMatch, |needle| self.take(input, at, Some(needle), registers, None, engine))
    }

    /// Starts with the needle that has been `found`, or with none at the start of the input.
    #[inline(never)]
    fn take(
        self,
        input: &[u8],
        mut at: usize,
        mut found: Option<usize>,
        registers: &mut [usize],
        answer: Option<&Group>,
        engine: &mut Engine,
    ) -> Outcome {
        let (prefilter, mut fuel, mut turns) = (self.0, Fuel::new(self.0.price), Turns::new());
        loop {
            let (mut attempt, mut ruled_out) = (Attempt { at, mode: 0, idle_after: 0 }, false);
            if let Some(needle) = found {
                if let (Some(Exact::Words(words)), Some(&group)) = (prefilter.whole, answer) {
                    match word_end(words, input, needle) {
                        Some(end) => return Outcome::found(group, registers, [needle, end]),
                        None => ruled_out = true,
                    }
                }
                let rival = prefilter.rival().filter(|_| turns.is_rivals());
                attempt.at =
                    prefilter.walk_back(rival.map_or(prefilter.prefix, |rival| rival.prefix), input, at, needle);
                if let (Some(Exact::Cases(pieces)), Some(&group)) = (prefilter.whole, answer)
                    && !BARE_METAL
                    && let Some(end) = cased_end(pieces, input, attempt.at)
                {
                    return Outcome::found(group, registers, [attempt.at, end]);
                }
                if prefilter.rival().is_some() {
                    turns.note(needle, attempt.at - at);
                }
                let run = rival.is_none() && matches!(prefilter.needle, Needle::Run(_));
                let wide = run && input.get(needle).is_some_and(|&byte| byte >= 0x80);
                let pause = fuel.pause(attempt.at - at, 0).max(wide as usize * WIDE_PAUSE);
                attempt.idle_after = needle.saturating_add(prefilter.behind as usize + pause);
                ruled_out &= pause == 0;
            }
            match if ruled_out { Outcome::Idle(attempt.idle_after + 1) } else { engine(input, attempt, registers) } {
                Outcome::Idle(idle) => at = idle,
                outcome => return outcome,
            }
            registers.fill(usize::MAX);
            found = self.next(input, at, &mut turns);
            if found.is_none() {
                return Outcome::NoMatch;
            }
        }
    }
}
