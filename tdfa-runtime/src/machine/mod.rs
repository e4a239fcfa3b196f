//! What every table-driven engine offers: a run that can be started, fed and finished.
//!
//! A search over a slice and a stream over many chunks are both built on these steps, so they
//! cannot disagree. The modules here are the parts that the tables of all engines share.

pub mod actions;

pub mod barrier;

pub use tdfa_format::{alphabet, ints, registers, utf8};

use crate::engine::Starts;
use alphabet::Alphabet;
use registers::{END, Group, ORIGIN, Offset};

/// Where a run records the iterations of repeated groups, as a prefix tree.
pub trait Log {
    /// False for [`NoLog`], which lets recording compile to nothing.
    const RECORDS: bool = true;

    /// Adds a span of `group` after the entry `parent`, and returns the new entry.
    fn append(&mut self, parent: usize, group: u32, span: [usize; 2]) -> usize;
}

pub struct NoLog;

impl Log for NoLog {
    const RECORDS: bool = false;

    fn append(&mut self, parent: usize, _: u32, _: [usize; 2]) -> usize {
        parent
    }
}

/// The part of a run that is neither registers nor scratch.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// The engine's own notion of where it is.
    pub state: u32,
    /// The rule of the last accepted match plus one, or zero.
    pub accepted: u32,
}

impl Cursor {
    pub const NEW: Self = Self { state: 0, accepted: 0 };

    #[inline(always)]
    pub fn outcome(self) -> Outcome {
        match self.accepted.checked_sub(1) {
            Some(rule) => Outcome::Match(rule as usize),
            None => Outcome::NoMatch,
        }
    }
}

/// Everything that a run changes.
pub struct Run<'m, P, L> {
    pub cursor: Cursor,
    pub registers: &'m mut [P],
    /// Used by the NFA alone.
    pub scratch: &'m mut [u32],
    pub log: L,
}

impl<'m, P: Offset, L: Log> Run<'m, P, L> {
    #[inline(always)]
    pub fn new(registers: &'m mut [P], scratch: &'m mut [u32], log: L) -> Self {
        Self { cursor: Cursor::NEW, registers, scratch, log }
    }

    /// Notes a match that ends at `end`, unless `accept`, the rule plus one, is zero.
    #[inline(always)]
    pub fn accept(&mut self, accept: u32, end: P) {
        if accept != 0 {
            self.cursor.accepted = accept;
            registers::set(self.registers, END, end);
        }
    }
}

/// Why [`Machine::advance`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The input ran out.
    Hungry,
    /// Nothing from this offset on can change the answer.
    Stopped(usize),
    /// No match starts before this offset and none is under way, so a filter may take over.
    Idle(usize),
}

/// The result of an [`Attempt`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// This rule matched, and the registers hold its groups.
    Match(usize),
    NoMatch,
    /// As [`Halt::Idle`].
    Idle(usize),
}

impl Outcome {
    /// A match at `span` of the first rule, whose group 0 is read from `whole`.
    #[inline(always)]
    pub fn found(whole: Group, registers: &mut [usize], span: [usize; 2]) -> Self {
        whole.write(registers, span);
        Self::Match(0)
    }

    /// The rule that matched.
    #[inline(always)]
    pub fn rule(self) -> Option<usize> {
        if let Self::Match(rule) = self { Some(rule) } else { None }
    }
}

/// How far a run gets: to where it first accepts, or else to the symbol, or the end of the input, that no path can
/// take.
pub type Reach = Result<usize, usize>;

/// One run over a slice.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    pub at: usize,
    /// The lexer's mode; zero for everything else.
    pub mode: usize,
    /// The run may go idle past this offset, and not before.
    pub idle_after: usize,
    /// Whether it may give up if the input proves hard, by going idle where it began. Only the backtracker does.
    pub is_tentative: bool,
}

impl Attempt {
    /// An attempt that runs until it has the answer.
    #[inline(always)]
    pub const fn new(at: usize, mode: usize) -> Self {
        Self { at, mode, idle_after: usize::MAX, is_tentative: false }
    }
}

/// What lies around a slice that is one chunk of the input.
#[derive(Clone, Copy, Debug)]
pub struct Surroundings<'s> {
    /// Ends with all that assertions can see before the chunk.
    pub before: &'s [u8],
    /// Whether more may come after it.
    pub open: bool,
}

impl Surroundings<'_> {
    /// Those of a slice that is all the input.
    pub const NONE: Self = Self { before: &[], open: false };
}

pub trait Machine {
    /// The state of a run that has stopped.
    const STOPPED: u32 = 0;

    /// Enters the start state for `mode` at `position`, where `before` ends.
    fn start<P: Offset, L: Log>(&self, run: &mut Run<P, L>, mode: usize, before: &[u8], position: P);

    /// Consumes `input` from `at` on. It holds whole symbols, and its first byte is at `base`.
    fn advance<P: Offset, L: Log>(
        &self,
        run: &mut Run<P, L>,
        input: &[u8],
        at: usize,
        base: P,
        idle_after: usize,
    ) -> Halt;

    fn alphabet(&self) -> &Alphabet<'_>;

    /// The class of a `byte` that is a whole symbol.
    #[inline(always)]
    fn class_of(&self, byte: u8) -> usize {
        self.alphabet().class(byte.into())
    }

    /// The class of the symbol at `at`, and the offset after it.
    #[inline(always)]
    fn read(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        match *input.get(at)? {
            0x80.. if self.alphabet().text => self.alphabet().read(input, at),
            byte => Some((self.class_of(byte), at + 1)),
        }
    }

    /// Consumes one symbol of `class` that lies between `from` and `to`. False if the run stops.
    fn consume<P: Offset, L: Log>(&self, run: &mut Run<P, L>, class: usize, from: P, to: P) -> bool;

    /// Takes the end of input, at `position`.
    #[inline(always)]
    fn finish<P: Offset, L: Log>(&self, run: &mut Run<P, L>, position: P) {
        self.consume(run, self.alphabet().edge as usize, position, position);
    }

    /// Whether finishing now gives the answer that any further input would.
    fn is_certain<P: Offset, L: Log>(&self, run: &mut Run<P, L>) -> bool;

    /// Whether no match is under way. Only the NFA can tell; the idle states of a DFA are in a list.
    #[inline(always)]
    fn is_idle<P: Offset, L: Log>(&self, _: &mut Run<P, L>) -> bool {
        false
    }

    /// Runs over a slice. The registers must be unset.
    #[inline(never)]
    fn attempt<L: Log>(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        scratch: &mut [u32],
        log: L,
    ) -> Outcome {
        let Attempt { at, mode, idle_after, .. } = attempt;
        let Some(before) = input.get(..at) else {
            return Outcome::NoMatch;
        };
        registers::set(registers, ORIGIN, at);
        let mut run = Run::new(registers, scratch, log);
        self.start(&mut run, mode, before, at);
        conclude(self, run, input, at, idle_after)
    }

    /// Runs over a chunk of the input. Gives nothing if what comes after it could change the outcome.
    #[inline(always)]
    fn attempt_chunk(
        &self,
        input: &[u8],
        Attempt { at, mode, .. }: Attempt,
        around: Surroundings,
        registers: &mut [usize],
        scratch: &mut [u32],
        log: impl Log,
    ) -> Option<Outcome> {
        registers::set(registers, ORIGIN, at);
        let mut run = Run::new(registers, scratch, log);
        self.start(&mut run, mode, if at == 0 { around.before } else { input.get(..at)? }, at);
        if self.advance(&mut run, input, at, 0, usize::MAX) == Halt::Hungry {
            if around.open && !self.is_certain(&mut run) {
                return None;
            }
            self.finish(&mut run, input.len());
        }
        Some(run.cursor.outcome())
    }

    /// Takes the later starts out of a run that has just started. Only the NFA can; a DFA must have been built without
    /// them.
    #[inline(always)]
    fn anchor<P: Offset, L: Log>(&self, _: &mut Run<P, L>) {}

    /// As [`Earliest::reach`](crate::engine::Earliest::reach). It takes a symbol at a time.
    #[inline(never)]
    fn first_accept(
        &self,
        input: &[u8],
        attempt: Attempt,
        starts: Starts,
        registers: &mut [usize],
        scratch: &mut [u32],
    ) -> Reach {
        let (mut run, mut at) = (Run::new(registers, scratch, NoLog), attempt.at);
        self.start(&mut run, attempt.mode, input.get(..at).ok_or(at)?, at);
        if starts == Starts::Here {
            self.anchor(&mut run);
        }
        while run.cursor.state != Self::STOPPED {
            let Some((class, after)) = self.read(input, at) else {
                self.finish(&mut run, at);
                break;
            };
            if !self.consume(&mut run, class, at, after) || run.cursor.accepted != 0 {
                break;
            }
            at = after;
        }
        if run.cursor.accepted != 0 { Ok(at) } else { Err(at) }
    }

    /// Finishes an attempt that generated code or a hot loop has brought to `cursor` and `at`.
    #[inline(never)]
    fn resume(&self, input: &[u8], at: usize, idle_after: usize, cursor: Cursor, registers: &mut [usize]) -> Outcome {
        conclude(self, Run { cursor, registers, scratch: &mut [], log: NoLog }, input, at, idle_after)
    }
}

/// Takes a started run from `at` to its outcome.
#[inline(always)]
fn conclude<M: Machine + ?Sized, L: Log>(
    machine: &M,
    mut run: Run<usize, L>,
    input: &[u8],
    at: usize,
    idle_after: usize,
) -> Outcome {
    match machine.advance(&mut run, input, at, 0, idle_after) {
        Halt::Hungry => machine.finish(&mut run, input.len()),
        Halt::Stopped(_) => {}
        Halt::Idle(at) => return Outcome::Idle(at),
    }
    run.cursor.outcome()
}
