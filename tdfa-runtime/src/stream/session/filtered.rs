//! How a stream with filters reads a chunk.
//!
//! While no match is under way, a stream for `serial=(\w+);` need not give its automaton every byte. It asks the
//! driver's [`Candidates`] for the next stretch, and starts the automaton anew there. The filters cannot see the next
//! chunk, so they leave to the automaton whatever a match could start with at the end of this one, such as `ser`.
//!
//! A stream for `(?s).{0,500}ERROR` always has a match under way. But none that began before the chunk outlives the longest
//! match, so from there on the filters can rule on all that is left.
//!
//! Most chunks thus need the automaton only for a few symbols at either end. A call would cost as much as those, so
//! this is compiled for each pattern.

use super::{LARGEST_BLOCK, Lent, Phase, Session};
use crate::{
    driver::{Candidates, LazyDfa, Next, Stretch},
    filter::{Filters, Prefilter, needle},
    machine::{Machine, NoLog, Run, ints::Ints, registers::Offset, utf8},
    stream::validate::is_character,
};
use tdfa_format::{
    filter::{UNBOUNDED, length},
    lazy::LazySearch,
};

/// A shorter chunk is not worth filtering. It is also how many bytes are taken singly in the hope of coming to an idle
/// state.
const FEW: usize = 32;

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct StreamFilters<'t> {
    /// The states of a DFA in which no match is under way.
    pub idle: Ints<&'t [u8]>,
    pub filters: &'t Filters<'t>,
    pub search: Option<LazySearch>,
    /// The bytes of the longest match, or [`UNBOUNDED`].
    pub longest: u32,
}

/// The next part of `chunk` from `at` on that the automaton is to read. It starts with a symbol, is not empty, and may
/// go past the end.
#[inline(always)]
fn next_part(
    candidates: &mut Candidates<impl LazyDfa, true, true>,
    chunk: &[u8],
    at: usize,
    text: bool,
) -> (usize, usize) {
    let Stretch { start, last } = match candidates.next::<true>(chunk, at) {
        Next::Stretch(stretch) => stretch,
        _ => Stretch { start: at, last: chunk.len() },
    };
    // The last character may be cut, so it is passed over only if it is ASCII.
    let is_whole = chunk.get(start).or(chunk.last()).is_some_and(u8::is_ascii);
    let start = match chunk.get(at..=start.min(chunk.len().saturating_sub(1))) {
        Some(known) if text && !is_whole => at + utf8::last_start(known),
        _ => start,
    };
    (start, last.max(start).saturating_add(1))
}

/// The class of the symbol at `at` and the offset after it, unless it is cut or is not UTF-8.
#[inline(always)]
fn symbol_at(machine: &impl Machine, chunk: &[u8], at: usize) -> Option<(usize, usize)> {
    #[inline(never)]
    fn wide(machine: &impl Machine, rest: &[u8], lead: u8) -> Option<(usize, usize)> {
        let bytes = rest.get(..lead.leading_ones() as usize).filter(|bytes| utf8::last_start(bytes) == 0)?;
        machine.alphabet().read(bytes, 0).filter(|_| is_character(bytes))
    }

    match *chunk.get(at)? {
        byte if byte.is_ascii() || !machine.alphabet().text => Some((machine.class_of(byte), at + 1)),
        lead => wide(machine, chunk.get(at..)?, lead).map(|(class, length)| (class, at + length)),
    }
}

impl Session {
    /// As [`feed`](Self::feed), but the filters pass over what they can while the run is idle. That input need not be
    /// validated.
    #[inline(always)]
    pub fn feed_filtered<const TEXT: bool>(
        &mut self,
        machine: &impl Machine,
        (registers, scratch): Lent,
        chunk: &[u8],
        (&StreamFilters { idle, filters, search, longest }, lazy): (&StreamFilters, impl LazyDfa),
    ) {
        if chunk.len() < FEW || self.phase == Phase::Decided {
            return self.feed::<TEXT>(machine, (registers, scratch), chunk);
        }
        if self.phase == Phase::Fresh {
            self.start(machine, (registers, scratch), 0, 0, &[]);
        }
        let mut candidates = Candidates::new(filters, needle::finder(filters), lazy, search);
        // The automaton must read up to `due`, even if it is idle. At first that covers the starts whose needle is in
        // the chunk before.
        let behind =
            |prefilter: &Option<Prefilter>| prefilter.as_ref().map_or(0, |prefilter| usize::from(prefilter.behind));
        let (mut at, mut due, mut block) = (0, behind(&filters.prefilter).max(behind(&filters.fallback)), FEW);
        let is_ready = |run: &mut Run<u64, NoLog>, at: usize, due: usize| {
            at >= due && (idle.from(0).any(|state| state == run.cursor.state) || machine.is_idle(run))
        };
        let lifetime = if longest == UNBOUNDED { usize::MAX } else { length(longest).saturating_add(1) };
        while at < chunk.len() && self.phase == Phase::Running {
            if self.held == 0 && due.saturating_sub(at) <= FEW {
                at = self
                    .crawl(machine, Run::new(registers, scratch, NoLog), chunk, at, |run, at| is_ready(run, at, due));
            }
            if at >= chunk.len() || self.phase != Phase::Running {
                break;
            }
            let mut run = Run { cursor: self.cursor, registers, scratch, log: NoLog };
            // No match that is under way starts before this offset. The filters have not ruled on those from `due` on.
            let oldest = match is_ready(&mut run, at, due) {
                true => Some(at),
                false => at.checked_sub(lifetime).filter(|&oldest| oldest >= due && self.cursor.accepted == 0),
            };
            if let Some(oldest) = oldest.filter(|_| self.held == 0) {
                let start;
                ((start, due), block) = (next_part(&mut candidates, chunk, oldest, TEXT), FEW);
                if start > at {
                    let (position, before) = (self.position.wrapping_add((start - at) as u64), chunk.get(..start));
                    self.start_in_place(machine, (registers, scratch), 0, position, before.unwrap_or_default());
                    at = start;
                }
                // The filters do not go back over the same input again and again.
                due = due.max(at);
                continue;
            }
            // A block ends where the filters may take over though the automaton is not idle.
            let outlived = Some(due.saturating_add(lifetime)).filter(|&outlived| outlived > at);
            let end = due.max(at.saturating_add(block).min(outlived.unwrap_or(usize::MAX)));
            let end = chunk.len().min(if TEXT { utf8::next_boundary(chunk, end) } else { end });
            self.read::<TEXT>(machine, (registers, scratch), chunk.get(at..end).unwrap_or_default());
            (at, block) = (end, LARGEST_BLOCK.min(2 * block));
        }
        if machine.is_certain(&mut Run { cursor: self.cursor, registers, scratch, log: NoLog }) {
            self.feed::<TEXT>(machine, (registers, scratch), &[]);
        }
    }

    /// Takes a few symbols from `at` on singly, until the run `is_ready`. Returns the offset after them.
    #[inline(always)]
    fn crawl(
        &mut self,
        machine: &impl Machine,
        mut run: Run<u64, NoLog>,
        chunk: &[u8],
        mut at: usize,
        is_ready: impl Fn(&mut Run<u64, NoLog>, usize) -> bool,
    ) -> usize {
        let (base, end) = (self.position.wrapping_sub(at as u64), chunk.len().min(at + FEW));
        run.cursor = self.cursor;
        while at < end
            && !is_ready(&mut run, at)
            && let Some((class, after)) = symbol_at(machine, chunk, at)
        {
            let from = core::mem::replace(&mut at, after);
            if !machine.consume(&mut run, class, base.plus(from), base.plus(after)) {
                self.phase = Phase::Decided;
                break;
            }
        }
        (self.cursor, self.position) = (run.cursor, base.plus(at));
        at
    }

    /// Gives the automaton a `part` of a chunk. Whether the answer is certain is asked only after all of it.
    #[inline(never)]
    fn read<const TEXT: bool>(&mut self, machine: &impl Machine, memory: Lent, part: &[u8]) {
        self.drive(machine, memory, |this, run| {
            if TEXT { this.text(machine, run, part) } else { this.symbols(machine, run, part) }
        });
    }
}
