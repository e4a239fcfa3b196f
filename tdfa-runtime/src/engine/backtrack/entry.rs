//! How the driver enters the backtracker, and where that gets its memory.

use super::{Backtracker, search::Frame};
use crate::{
    around::{ask::LookAround, assertion_dfa::AssertionDfas},
    engine::{Attempts, Drive, Earliest, Engine, Room, Stack, Starts},
    machine::{
        Attempt, Outcome, Reach, Surroundings,
        registers::{self, END, ORIGIN},
    },
};

/// The two loops of the backtracker, for one way of deciding look-around. They are large, so this is not a generic
/// function: those without look-around are then compiled with this crate, and not again by each crate that has a large
/// pattern.
pub trait Loops: LookAround {
    /// Backtracks in `frames` for each attempt that `drive` makes, and leaves to `pike_vm` what it runs out of fuel
    /// for.
    fn search(
        self,
        tables: &Backtracker,
        input: &[u8],
        frames: &mut [Frame],
        pike_vm: &mut Attempts,
        drive: &mut Drive,
    ) -> Outcome;

    /// Runs the Pike VM. With `first`, it stops at the first match to end.
    fn passes(
        self,
        tables: &Backtracker,
        input: (&[u8], Surroundings),
        attempt: Attempt,
        memory: (&mut [usize], &mut [u16]),
        first: bool,
    ) -> Option<Outcome>;
}

macro_rules! loops {
    ($(#[$inline:meta] $look_around:ty),*) => {$(
        impl Loops for $look_around {
            #[$inline]
            fn search(
                self,
                tables: &Backtracker,
                input: &[u8],
                frames: &mut [Frame],
                pike_vm: &mut Attempts,
                drive: &mut Drive,
            ) -> Outcome {
                tables.search(self, input, frames, pike_vm, drive)
            }

            #[$inline]
            fn passes(
                self,
                tables: &Backtracker,
                input: (&[u8], Surroundings),
                attempt: Attempt,
                memory: (&mut [usize], &mut [u16]),
                first: bool,
            ) -> Option<Outcome> {
                tables.passes(self, input, attempt, memory, first)
            }
        }
    )*};
}

loops!(#[inline(never)] (), #[inline] AssertionDfas<'_>);

/// The backtracker with all that it needs to run.
#[derive(Clone, Copy)]
pub struct Backtracking<'t, L, F, W> {
    pub tables: &'t Backtracker<'t>,
    pub look_around: L,
    /// The room for the frames of a search, its memo included, and that for the 16-bit words of the Pike VM.
    pub frames: F,
    pub words: W,
}

/// The backtracker with its rooms on the stack, as an expansion writes it.
#[inline(always)]
pub const fn backtracking<'t, const FRAMES: usize, const WORDS: usize, L>(
    tables: &'t Backtracker<'t>,
    look_around: L,
) -> Backtracking<'t, L, Stack<FRAMES>, Stack<WORDS>> {
    Backtracking { tables, look_around, frames: Stack, words: Stack }
}

impl<L: Loops, F: Room, W: Room> Backtracking<'_, L, F, W> {
    /// As [`Machine::attempt_chunk`](crate::machine::Machine::attempt_chunk), on the Pike VM.
    #[inline(always)]
    pub fn attempt_chunk(
        &self,
        input: &[u8],
        attempt: Attempt,
        around: Surroundings,
        registers: &mut [usize],
    ) -> Option<Outcome> {
        registers::set(registers, ORIGIN, attempt.at);
        self.words
            .lend(0, |words| self.look_around.passes(self.tables, (input, around), attempt, (registers, words), false))
    }

    /// It is a function of its own, so that a search which a filter settles sets no frames aside.
    #[inline(never)]
    fn search(self, input: &[u8], drive: &mut Drive) -> Outcome {
        let pike_vm = &mut |input: &[u8], attempt, registers: &mut [usize]| self.pike_vm(input, attempt, registers);
        self.frames.lend([0; 3], |frames| self.look_around.search(self.tables, input, frames, pike_vm, drive))
    }

    /// It is a function of its own, so that the Pike VM's memory takes no stack until it is needed.
    #[inline(never)]
    fn pike_vm(self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        let (input, tables) = ((input, Surroundings::NONE), self.tables);
        let outcome =
            self.words.lend(0, |words| self.look_around.passes(tables, input, attempt, (registers, words), false));
        outcome.unwrap_or(Outcome::NoMatch)
    }
}

impl<L: Loops, F: Room, W: Room> Engine for Backtracking<'_, L, F, W> {
    #[inline(always)]
    fn run(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        // Asking first spares filling the frames.
        if !self.tables.may_start(input, attempt.at) {
            return Outcome::NoMatch;
        }
        self.with_attempts(input, |attempts| attempts(input, attempt, registers))
    }

    /// An attempt may read far past the next candidate, so only fuel that all of them share keeps a search linear.
    #[inline(always)]
    fn with_attempts(&self, input: &[u8], mut drive: impl FnMut(&mut Attempts) -> Outcome) -> Outcome {
        self.search(input, &mut drive)
    }
}

impl<L: Loops, F: Room, W: Room> Earliest for Backtracking<'_, L, F, W> {
    #[inline(always)]
    fn reach(&self, input: &[u8], attempt: Attempt, starts: Starts, registers: &mut [usize]) -> Reach {
        let mut backtracker = *self.tables;
        backtracker.tables.searches &= starts == Starts::All;
        if !backtracker.may_start(input, attempt.at) {
            return Err(attempt.at);
        }
        let input = (input, Surroundings::NONE);
        let outcome =
            self.words.lend(0, |words| self.look_around.passes(&backtracker, input, attempt, (registers, words), true));
        let end = registers::get(registers, END);
        outcome.and_then(Outcome::rule).map(|_| end).ok_or(end)
    }
}
