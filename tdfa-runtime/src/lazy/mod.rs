//! A DFA without tags whose states are built when the input first needs them.
//!
//! The full DFA of `Mozilla.{1,200}Mobile.{1,100}Safari` is far too large to build, yet real input visits only a few
//! hundred of its states. So the compiler writes just [an NFA](tdfa_format::lazy), and a search that meets a missing
//! cell works it out and leaves it in a cache for the next. From then on that step is one load.
//!
//! The forward DFA finds where a match ends. Mostly it knows the start as well, since the thread that accepts began
//! where the DFA was last idle. Otherwise a second DFA reads backwards from the end. That answers `is_match` and
//! `find`, and an engine with tags runs only for the groups, from the start of the match.
//!
//! No answer depends on the cache. Where that cannot serve a search, the [driver](crate::driver) gives the same input
//! to the engine.
//!
//! | File | Has |
//! |---|---|
//! | This one | What the driver asks |
//! | `forward`, `backward` | The loops over the input |
//! | `states` | The layout of a DFA, and the making of a state |
//! | `step` | The threads that follow from a state and a symbol |
//! | `cache`, `memory` | How threads share the memory, and the static that holds it |

mod backward;
mod cache;
mod forward;
mod memory;
mod states;
mod step;

pub use memory::{CACHE_BYTES, clear, limit, usage};

use crate::{
    driver::{Glance, LazyDfa, Query, Scan},
    machine::{alphabet::Alphabet, utf8},
};
use cache::Refusal;
use core::sync::atomic;
use forward::{PROMISING, Run, Stop};
use states::{ACCEPT, BY_ELDER, DEAD, Dfa, Direction, is_plain};
use tdfa_format::lazy::{LazyTables, Roots, Want};

/// The bytes that are left to the engine after a refusal, and those that it reads in the time that it takes to start.
const PAUSE: usize = 4 << 10;
const CALL: usize = 32;
/// The most bytes that are read to dismiss a false positive.
const FEW: usize = 64;

/// The two lazy DFAs of a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Lazy<'t> {
    pub tables: &'t LazyTables<&'t [u8]>,
    pub alphabet: &'t Alphabet<'t>,
    pub roots: &'t Roots,
}

/// A scan that was refused, with the first offset at which a match may start and the offset up to which it had read.
struct Refused(Refusal, usize, usize);

/// Whether a second try may do better.
#[cold]
fn recover(refusal: Refusal) -> bool {
    refusal == Refusal::Stale || (refusal == Refusal::Full && clear())
}

impl Lazy<'_> {
    #[inline(always)]
    fn try_scan(&self, input: &[u8], at: usize, idle_after: usize, query: Query) -> Result<Scan, Refused> {
        let dfa = Dfa::<false>::open(self, Direction::Forward).map_err(|refusal| Refused(refusal, at, at))?;
        let (mut run, mut sure) = (Run::new(dfa, input, at), at);
        let scan = match run.first_end(idle_after, query, &mut sure) {
            Ok(scan) => Ok(scan),
            Err(Stop::Refused(refusal)) => {
                run.start = run.earliest_start();
                Err(refusal)
            }
            Err(Stop::Cell(cell)) => self.conclude(&mut run, input, cell, query.want),
        };
        match (dfa.check(), scan) {
            (Ok(()), Ok(scan)) => Ok(scan),
            (Ok(()), Err(refusal)) => Err(Refused(refusal, run.start, run.at)),
            (Err(stale), _) => Err(Refused(stale, sure, run.at)),
        }
    }

    /// What is wanted of a `run` that has stopped at a `cell` which accepts or is dead.
    #[inline(always)]
    fn conclude<const QUICK: bool>(
        &self,
        run: &mut Run<QUICK>,
        input: &[u8],
        cell: u32,
        want: Want,
    ) -> Result<Scan, Refusal> {
        match want {
            _ if cell & ACCEPT == 0 => Ok(Scan::Nothing),
            Want::FirstEnd => Ok(Scan::Match([run.start, run.at])),
            Want::Candidate => Ok(Scan::Stretch { start: run.earliest_start(), read: run.at }),
            Want::Start if cell & BY_ELDER != 0 => Ok(Scan::Start(run.start)),
            Want::Start | Want::Bounds => match run.last_end(cell)? {
                (end, true) => Ok(found(want, [run.start, end])),
                (end, false) => self.start_of(input, run.start, end).map(|start| found(want, [start, end])),
            },
        }
    }

    /// The start of the leftmost match, which ends at `end` and starts no earlier than `floor`.
    #[inline(never)]
    fn start_of(&self, input: &[u8], floor: usize, end: usize) -> Result<usize, Refusal> {
        let (start, _) = self.read_fully(input, [floor, end], false)?;
        start.ok_or(Refusal::Declined)
    }

    #[inline(never)]
    fn read_fully(&self, input: &[u8], span: [usize; 2], any: bool) -> Result<(Option<usize>, bool), Refusal> {
        backward::first_start(Dfa::<false>::open(self, Direction::Backward)?, input, span, any)
    }

    /// After a refusal it scans again if that may help, but only once, and the engine then reads all that both scans
    /// have. So no byte is read more than a few times.
    #[inline(never)]
    fn scan_fully(&self, input: &[u8], mut at: usize, mut idle_after: usize, query: Query) -> Scan {
        let (mut furthest, mut may_retry) = (at, true);
        loop {
            at = if self.alphabet.text { utf8::next_boundary(input, at) } else { at };
            match self.try_scan(input, at, idle_after, query) {
                Ok(scan) => return scan,
                Err(Refused(refusal, start, read)) => {
                    (at, furthest, idle_after) = (start, furthest.max(read), idle_after.max(read));
                    if !(core::mem::take(&mut may_retry) && recover(refusal)) {
                        return Scan::Stretch { start, read: furthest.saturating_add(PAUSE) };
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn found(want: Want, [start, end]: [usize; 2]) -> Scan {
    if want == Want::Start { Scan::Start(start) } else { Scan::Match([start, end]) }
}

impl LazyDfa for &Lazy<'_> {
    const EXISTS: bool = true;

    #[inline(never)]
    fn scan(self, input: &[u8], at: usize, idle_after: usize, query: Query) -> Scan {
        let (mut start, mut tries) = (at, query.tries);
        if at > input.len() {
            return Scan::Nothing;
        }
        // Most lines and most candidates of a prefilter are settled in a few bytes, by cells that are there already. This
        // loop makes no call, so that it has next to nothing to set up.
        if let Ok(dfa) = Dfa::<true>::open(self, Direction::Forward) {
            let mut run = Run::new(dfa, input, at);
            let scan = match run.first_end_nearby(idle_after, query) {
                Ok(scan) => scan,
                Err(Stop::Refused(_)) => None,
                Err(Stop::Cell(cell)) => self.conclude(&mut run, input, cell, query.want).ok(),
            };
            if dfa.check().is_ok() {
                if let Some(scan) = scan {
                    return scan;
                }
                (start, tries) = (run.start, tries && run.at - at < PROMISING);
            }
        }
        self.scan_fully(input, start, idle_after, Query { tries, ..query })
    }

    #[inline(always)]
    fn glance<const LINE: bool>(self, input: &[u8], mut at: usize, end: usize) -> Glance {
        let near = if LINE { input } else { input.get(..at.wrapping_add(FEW)).unwrap_or(input) };
        if at > input.len() || (!LINE && end > near.len()) {
            return Glance::Unknown;
        }
        let Ok(dfa) = Dfa::<true>::open(self, Direction::Forward) else { return Glance::Unknown };
        let mut row = dfa.start_beside(input, at.wrapping_sub(1));
        // With no end to stop at, the optimizer can drop the test for an idle row.
        let busy = if end == usize::MAX { 0 } else { dfa.past_starts() };
        let found = 'found: loop {
            let mut cell = 0;
            while let Some(&byte) = near.get(at) {
                let next = dfa.peek(row, byte);
                if !is_plain(next) {
                    cell = next;
                    break;
                }
                (row, at) = (next as usize, at + 1);
                if at >= end && row < busy {
                    break 'found Glance::Idle(at);
                }
            }
            if !LINE {
                return Glance::Unknown;
            }
            if cell == 0 {
                cell = dfa.cell(row, input, at).unwrap_or(0);
            }
            match cell {
                _ if cell & ACCEPT != 0 => break Glance::End(at),
                _ if cell & DEAD != 0 => break Glance::Nothing,
                _ if is_plain(cell) && at < input.len() => (row, at) = (cell as usize, at + 1),
                _ => return Glance::Unknown,
            }
        };
        dfa.check().map_or(Glance::Unknown, |()| found)
    }

    #[inline(never)]
    fn read_backwards(self, input: &[u8], floor: usize, any: bool) -> Option<(Option<usize>, bool)> {
        let span = [floor, input.len()];
        if let Ok(dfa) = Dfa::<true>::open(self, Direction::Backward)
            && let Ok(found) = backward::first_start(dfa, input, span, any)
        {
            return Some(found);
        }
        self.read_fully(input, span, any).map_err(recover).ok()
    }
}
