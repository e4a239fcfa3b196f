//! Matches a short record with no branch that depends on its fields.
//!
//! A *bit-parallel matcher* stands for an anchored automaton whose only cycles are states that loop on themselves. Its
//! *head*, the fixed sequence that it starts with, is checked by segments. The rest of the input is loaded
//! once, into a *window*, and each set of bytes becomes a mask with a bit for each offset. So does each
//! state: its mask has the one offset at which the run is in it, or none. A transition is then an `and` and a
//! shift, and a loop is an addition, whose carry runs to the end of the field:
//!
//! ```text
//! input            1 9 2 . 0 . 2
//! digits           1 1 1 0 1 0 1
//! state            0 1 0 0 0 0 0     after the first digit
//! state + digits   1 0 0 1 1 0 1
//! … & !digits      0 0 0 1 0 0 0     at the dot
//! ```
//!
//! All states are worked out in order, whichever the run takes. The idea is that of Parabix (Cameron and
//! others 2014, *Bitwise data parallelism in regular expression matching*).
//!
//! A bit-parallel matcher is a constant, which the optimizer folds into its [`steps`]. Input that is too long for it, or that it
//! cannot judge, goes to the engine, as all input does on a processor without vectors.

pub mod steps;
mod window;

use crate::{
    engine::dense::segment::is_run,
    lanes::{self, Lanes, Native, WideJob},
    machine::{
        Outcome,
        registers::{self, ORIGIN},
    },
    target::BARE_METAL,
};
use core::marker::PhantomData;
use steps::{Masks, Operation};
pub use tdfa_format::bit_parallel::{CAPACITIES, HALVES, Trust};
use window::Window;

/// The windows whose code is inlined.
const IN_PLACE: u8 = 0b11;

#[derive(Clone, Copy, Debug)]
pub struct BitParallel<'t> {
    /// Ranges that hold the bytes with which a match can start, each as its first and its last. Empty if the head sees
    /// to that.
    pub first: &'t [u8],
    /// The segments of the head. The `offset` of each is where it stands in the input.
    pub head: &'t [u8],
    pub head_length: u8,
    pub steps: &'t [u8],
    /// A bit for each of the [`CAPACITIES`] that it may use.
    pub windows: u8,
    /// Whether a match is likely to end inside the largest window, even if the input does not.
    pub open: bool,
    pub trust: Trust,
}

/// A bit-parallel matcher that is known when its user is compiled.
pub trait Known {
    const MATCHER: BitParallel<'static>;
}

/// Where the code gets a bit-parallel matcher from.
trait Source: Copy {
    /// The windows that code is needed for.
    const WINDOWS: u8;

    fn bit_parallel(&self) -> BitParallel<'_>;

    /// Takes all steps, unless one fails.
    fn evaluate<V: Lanes, const P: usize>(self, masks: &mut Masks<V, P>, registers: &mut [usize]) -> bool;
}

impl Source for &BitParallel<'_> {
    const WINDOWS: u8 = u8::MAX;

    #[inline(always)]
    fn bit_parallel(&self) -> BitParallel<'_> {
        **self
    }

    #[inline(always)]
    fn evaluate<V: Lanes, const P: usize>(self, masks: &mut Masks<V, P>, registers: &mut [usize]) -> bool {
        for &step in self.steps.as_chunks().0 {
            if !masks.take(Operation(u32::from_le_bytes(step)), registers) {
                return false;
            }
        }
        true
    }
}

struct Folded<K>(PhantomData<K>);

impl<K> Clone for Folded<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Folded<K> {}

impl<K: Known> Source for Folded<K> {
    const WINDOWS: u8 = K::MATCHER.windows;

    #[inline(always)]
    fn bit_parallel(&self) -> BitParallel<'_> {
        K::MATCHER
    }

    /// A loop would not be unrolled this far.
    #[inline(always)]
    fn evaluate<V: Lanes, const P: usize>(self, masks: &mut Masks<V, P>, registers: &mut [usize]) -> bool {
        macro_rules! unrolled {
            ($($eighth:literal)*) => {
                const { assert!(8 * [$($eighth),*].len() == steps::MAX_STEPS) };
                $(if const { K::MATCHER.steps.len() > 4 * 8 * $eighth } {
                    let [a, b, c, d, e, f, g, h] = const { Operation::eight(K::MATCHER.steps, 8 * $eighth) };
                    unrolled!(@take a b c d e f g h);
                })*
            };
            (@take $($step:ident)*) => {
                $(if !masks.take($step, registers) {
                    return false;
                })*
            };
        }
        unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23);
        true
    }
}

/// The rule that matches in a window of two halves of `P` vectors, or with `SINGLE` of one.
#[inline(always)]
fn lay<V: Lanes, const P: usize, const SINGLE: bool>(
    source: impl Source,
    input: &[u8],
    registers: &mut [usize],
) -> Option<usize> {
    let bit_parallel = source.bit_parallel();
    let mut masks =
        Masks::new(Window::<V, P>::new::<SINGLE>(input, bit_parallel.head_length.into(), bit_parallel.open));
    source.evaluate(&mut masks, registers).then(|| masks.rule())
}

/// The window of 63 bytes, which is worth the widest lanes.
struct Wide<'r, S, R: ?Sized>(S, &'r mut R);

impl<S: Source, R: Registers + ?Sized> WideJob for Wide<'_, S, R> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<V: Lanes>(self, input: &[u8]) -> Option<usize> {
        let (source, registers) = (self.0, self.1.as_mut());
        // Bytes that fill no more than half of it need only that half.
        let is_short =
            const { S::WINDOWS & HALVES != 0 } && source.bit_parallel().windows & HALVES != 0 && input.len() <= 32;
        match (const { V::WIDTH == 32 }, is_short) {
            (true, true) => lay::<V, 1, true>(source, input, registers),
            (true, false) => lay::<V, 1, false>(source, input, registers),
            (false, _) => lay::<V, 2, false>(source, input, registers),
        }
    }
}

/// The registers, as the interpreter has them and as an expansion does.
trait Registers: AsMut<[usize]> {
    /// Lets `work`, which is not inlined, have them. With `copy` they can stay out of memory for all else.
    fn lend<T>(&mut self, _copy: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        work(self)
    }
}

impl Registers for [usize] {}

impl<const N: usize> Registers for [usize; N] {
    #[inline(always)]
    fn lend<T>(&mut self, copy: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut lent = *self;
        let result = work(if copy { &mut lent } else { self });
        if copy {
            *self = lent;
        }
        // The groups that are measured from it become constants.
        registers::set(self, ORIGIN, 0);
        result
    }
}

impl BitParallel<'_> {
    #[inline(always)]
    fn starts(&self, input: &[u8]) -> bool {
        let mut passes = self.first.is_empty()
            || input.first().is_none_or(|&byte| {
                self.first
                    .as_chunks()
                    .0
                    .iter()
                    .fold(false, |found, &[first, last]| found | (first..=last).contains(&byte))
            });
        for record in self.head.as_chunks().0 {
            passes &= is_run(record, input, 0);
        }
        passes
    }

    #[inline(always)]
    fn failure(&self, seen: &[u8]) -> Option<Outcome> {
        (self.trust == Trust::Always || (self.trust == Trust::OnAscii && is_ascii(seen))).then_some(Outcome::NoMatch)
    }

    /// The outcome of a search from the start of `input`, unless the engine must decide. The registers must be unset,
    /// and stay so without a match.
    #[inline(never)]
    pub fn interpret(&self, input: &[u8], registers: &mut [usize]) -> Option<Outcome> {
        decide(self, input, registers)
    }
}

#[inline(never)]
fn is_ascii(bytes: &[u8]) -> bool {
    bytes.is_ascii()
}

#[inline(always)]
fn decide<S: Source, R: Registers + ?Sized>(source: S, input: &[u8], registers: &mut R) -> Option<Outcome> {
    let bit_parallel = source.bit_parallel();
    let (head, largest) =
        (bit_parallel.head_length as usize, (bit_parallel.windows & !HALVES).checked_ilog2()? as usize);
    let (rest, capacity) = (input.len().checked_sub(head)?, *CAPACITIES.get(largest)?);
    if Native::WIDTH < 16 || (rest > capacity && !bit_parallel.open) {
        return None;
    }
    if !bit_parallel.starts(input) {
        return bit_parallel.failure(input.get(..head + capacity).unwrap_or(input));
    }
    let takes =
        |window: usize| bit_parallel.windows >> window & 1 != 0 && (window == largest || rest <= CAPACITIES[window]);
    let rule = if const { S::WINDOWS & 1 != 0 } && takes(0) {
        lay::<Native, 1, true>(source, input, registers.as_mut())
    } else if const { S::WINDOWS & 2 != 0 } && takes(1) {
        lay::<Native, 1, false>(source, input, registers.as_mut())
    } else if const { S::WINDOWS & 4 != 0 } && takes(2) {
        registers.lend(
            S::WINDOWS & IN_PLACE != 0,
            #[inline(always)]
            |lent| lanes::widest(Wide(source, lent), input).ok(),
        )?
    } else {
        return None;
    };
    match rule {
        Some(rule) => Some(Outcome::Match(rule)),
        None if rest > capacity => None,
        None => bit_parallel.failure(input),
    }
}

/// Searches from `at` with the bit-parallel matcher of `K`, or else with the `engine`. The registers must be unset.
#[inline(always)]
pub fn with_bit_parallel<K: Known, const N: usize>(
    input: &[u8],
    at: usize,
    registers: &mut [usize; N],
    engine: impl FnOnce(&mut [usize; N]) -> Outcome,
) -> Outcome {
    if BARE_METAL || const { Native::WIDTH < 16 } {
        return engine(registers);
    }
    let outcome = if at == 0 { decide(Folded::<K>(PhantomData), input, registers) } else { None };
    match outcome {
        Some(outcome) => outcome,
        None => registers.lend(K::MATCHER.windows & IN_PLACE != 0, engine),
    }
}
