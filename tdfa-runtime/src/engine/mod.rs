//! The engines, which read the input that the filters leave. Each runs what the compiler's module of its name writes.
//!
//! | Module | Runs | Streams and histories |
//! |---|---|---|
//! | [`dense`] | A DFA with a cell for each state and class | Yes |
//! | [`packed`] | A DFA whose rows are lists | Yes |
//! | [`code`] | A DFA that was written out as Rust | By its tables |
//! | [`backtrack`] | Instructions, one path at a time | No |
//! | [`trie`] | A tree of words | No |
//! | [`nfa`] | All paths of the NFA at once | Yes |
//!
//! The [driver](crate::driver) sees each as an [`Engine`]. Those that say yes are also a
//! [`Machine`](crate::machine::Machine), which can be fed a symbol at a time. [`anchor`] is the small DFA behind
//! `find_anchored`.

/// Lets an engine read the fields of its tables as its own.
macro_rules! derefs_to_tables {
    ([$($parameters:tt)*] $engine:ty => $tables:ty) => {
        impl<$($parameters)*> core::ops::Deref for $engine {
            type Target = $tables;

            #[inline(always)]
            fn deref(&self) -> &$tables {
                &self.tables
            }
        }
    };
}
pub(crate) use derefs_to_tables;

pub mod anchor;
pub mod backtrack;
pub mod code;
pub mod dense;
pub mod nfa;
pub mod packed;
pub mod trie;

use crate::{
    driver::{LazyDfa, Query, Scan},
    machine::{Attempt, Outcome, Reach},
};
use tdfa_format::lazy::Want;

/// Makes one attempt after another on the same input, as [`Engine::run`] does.
pub type Attempts<'a> = dyn FnMut(&[u8], Attempt, &mut [usize]) -> Outcome + 'a;

/// Makes the attempts of one search.
pub type Drive<'d> = dyn FnMut(&mut Attempts) -> Outcome + 'd;

pub trait Engine {
    /// Searches from `attempt.at` until it has the answer, or may go idle. The `registers` must be unset.
    fn run(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome;

    /// Lets `drive` make the attempts of one search. The backtracker overrides this to keep its memo and its fuel from
    /// one attempt to the next.
    #[inline(always)]
    fn with_attempts(&self, _input: &[u8], mut drive: impl FnMut(&mut Attempts) -> Outcome) -> Outcome {
        drive(&mut |input, attempt, registers| self.run(input, attempt, registers))
    }
}

/// Which of the paths that start at an offset or later are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Starts {
    Here,
    All,
}

/// An engine that can stop at the first accept of any path, for `shortest_match`, `find_anchored` and `mismatch`.
pub trait Earliest {
    /// Follows the paths until one accepts or all have failed. The `registers` must be unset.
    fn reach(&self, input: &[u8], attempt: Attempt, starts: Starts, registers: &mut [usize]) -> Reach;
}

/// How far the paths of an `engine` with so many `REGISTERS` get from `at`.
#[inline(always)]
pub fn reach<const REGISTERS: usize>(engine: impl Earliest, input: &[u8], at: usize, starts: Starts) -> Reach {
    engine.reach(input, Attempt::new(at, 0), starts, &mut [usize::MAX; REGISTERS])
}

/// Whether a match starts at `at`. It is not inlined, so that its memory is not on the stack during the search.
#[inline(never)]
pub fn starts_at<const REGISTERS: usize>(engine: impl Earliest, input: &[u8], at: usize) -> bool {
    reach::<REGISTERS>(engine, input, at, Starts::Here).is_ok()
}

/// The least offset at which a match ends, from where `find` has the leftmost. The `lazy` DFA tells that if it can, and
/// else the `engine` follows all paths.
#[inline]
pub fn first_end<const REGISTERS: usize>(
    (find, lazy, engine): (impl Fn(&[u8], usize) -> Option<[usize; 2]>, impl LazyDfa, impl Earliest),
    input: &[u8],
    at: usize,
) -> Option<usize> {
    // Neither of these is inlined, so their memory is not on the stack at once.
    #[inline(never)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    let [at, _] = apart(|| find(input, at))?;
    match lazy.scan(input, at, usize::MAX, Query { want: Want::FirstEnd, tries: false, is_open: false }) {
        Scan::Match([_, end]) => Some(end),
        _ => apart(|| reach::<REGISTERS>(engine, input, at, Starts::All).ok()),
    }
}

/// Where an engine gets memory whose size depends on the pattern.
pub trait Room: Copy {
    fn lend<T: Copy, R>(self, zero: T, work: impl FnOnce(&mut [T]) -> R) -> R;
}

/// `N` items on the stack. The interpreter, which knows no `N`, has a room on the heap.
#[derive(Clone, Copy)]
pub struct Stack<const N: usize>;

impl<const N: usize> Room for Stack<N> {
    #[inline(always)]
    fn lend<T: Copy, R>(self, zero: T, work: impl FnOnce(&mut [T]) -> R) -> R {
        work(&mut [zero; N])
    }
}
