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
    driver::{LazyDfa, Query, Scan},
    machine::alphabet::Alphabet,
};
use cache::Refusal;
use core::sync::atomic;
use forward::{Run, Stop};
use states::{ACCEPT, BY_ELDER, Dfa, Direction};
use tdfa_format::lazy::{LazyTables, Roots, Want};

/// The bytes that are left to the engine after a refusal, and those that it reads in the time that it takes to start.
const PAUSE: usize = 4 << 10;
const CALL: usize = 32;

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
    /// The least offset at which a match from `at` on ends, if there is one and the cache can tell.
    pub fn first_end(&self, input: &[u8], at: usize) -> Option<usize> {
        let query = Query { want: Want::FirstEnd, idle_after: usize::MAX, tries: false, is_open: false };
        if let Scan::Match([_, end]) = self.scan(input, at, query) { Some(end) } else { None }
    }

    #[inline(always)]
    fn try_scan(&self, input: &[u8], at: usize, query: Query) -> Result<Scan, Refused> {
        let dfa = Dfa::open(self, Direction::Forward).map_err(|refusal| Refused(refusal, at, at))?;
        let (mut run, mut sure) = (Run::new(dfa, input, at), at);
        let stopped = run.first_end(query, &mut sure);
        let scan = match stopped {
            Ok(scan) => Ok(scan),
            Err(Stop::Refused(refusal)) => Err(refusal),
            Err(Stop::Cell(cell)) if cell & ACCEPT == 0 => Ok(Scan::Nothing),
            Err(Stop::Cell(cell)) => match query.want {
                Want::Candidate => Ok(Scan::Stretch { start: run.start, read: run.at }),
                Want::FirstEnd => Ok(Scan::Match([run.start, run.at])),
                Want::Start if cell & BY_ELDER != 0 => Ok(Scan::Start(run.start)),
                Want::Start | Want::Bounds => run.last_end(cell).and_then(|(end, by_elder)| {
                    let start = if by_elder { run.start } else { self.start_of(input, [run.start, end])? };
                    Ok(if query.want == Want::Start { Scan::Start(start) } else { Scan::Match([start, end]) })
                }),
            },
        };
        match (dfa.check(), scan) {
            (Ok(()), scan) => scan.map_err(|refusal| Refused(refusal, run.start, run.at)),
            (Err(stale), _) => Err(Refused(stale, sure, run.at)),
        }
    }

    /// The start of the leftmost match, which ends at the end of `span` and starts in it.
    #[inline(never)]
    fn start_of(&self, input: &[u8], span: [usize; 2]) -> Result<usize, Refusal> {
        let (start, _) = backward::first_start(Dfa::open(self, Direction::Backward)?, input, span, false)?;
        start.ok_or(Refusal::Declined)
    }

    /// Scans once more if that may help. It does so only once, and the engine then reads all that both scans have. So no
    /// byte is read more than a few times.
    #[cold]
    #[inline(never)]
    fn after_refusal(&self, input: &[u8], query: Query, Refused(refusal, start, read): Refused) -> Scan {
        let start = if self.alphabet.text { crate::machine::utf8::next_boundary(input, start) } else { start };
        let query = Query { idle_after: query.idle_after.max(read), tries: false, ..query };
        match if recover(refusal) { self.try_scan(input, start, query) } else { Err(Refused(refusal, start, read)) } {
            Ok(scan) => scan,
            Err(Refused(_, start, again)) => Scan::Stretch { start, read: read.max(again).saturating_add(PAUSE) },
        }
    }
}

impl LazyDfa for &Lazy<'_> {
    const EXISTS: bool = true;

    #[inline(never)]
    fn scan(self, input: &[u8], at: usize, query: Query) -> Scan {
        if at > input.len() {
            return Scan::Nothing;
        }
        self.try_scan(input, at, query).unwrap_or_else(|refused| self.after_refusal(input, query, refused))
    }

    #[inline(never)]
    fn read_backwards(self, input: &[u8], floor: usize, any: bool) -> Option<(Option<usize>, bool)> {
        let read = |dfa| backward::first_start(dfa, input, [floor, input.len()], any);
        Dfa::open(self, Direction::Backward).and_then(read).map_err(recover).ok()
    }
}
