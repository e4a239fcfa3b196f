//! Matches a short record with no branch that depends on its fields.
//!
//! A DFA for `^([0-9]+)\.([0-9]+)` mispredicts the end of each number. A *bit-parallel matcher* stands in for such an
//! anchored automaton, whose only cycles are states that loop on themselves. Its *head*, the fixed sequence that it
//! starts with, is checked by segments. The rest of the input is loaded once, into a *window*, and each set of bytes
//! becomes a mask with a bit for each offset. So does each state: its mask has the one offset at which the run is in
//! it, or none. A transition is then an `and` and a shift, and a loop is an addition, whose carry runs to the end of
//! the field:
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
//! The matcher is a constant list of [`steps`], which the optimizer folds into code. A debug build and the interpreter
//! take the same steps in a loop. Input that is too long for the window, or that the matcher cannot decide, goes to the
//! engine, as all input does on a processor without vectors.

pub mod steps;
mod window;

use crate::{
    engine::{Engine, dense::segment::is_run},
    lanes::{self, Lanes, Native, WideJob},
    machine::{
        Attempt, Outcome,
        registers::{self, ORIGIN},
    },
};
use core::marker::PhantomData;
use steps::{Masks, Operation};
use tdfa_format::bit_parallel::{BitParallelTables, CAPACITIES, HALVES, Trust};
use window::Window;

/// The windows whose code is inlined.
const IN_PLACE: u8 = 0b11;

pub type BitParallel<'t> = BitParallelTables<&'t [u8]>;

/// A matcher that is known when its user is compiled.
pub trait Known {
    const MATCHER: BitParallel<'static>;
    /// Whether that crate is optimized. Otherwise nothing would fold, and code for each step would be slow to compile.
    const FOLDS: bool;
}

/// Where the code gets a bit-parallel matcher from.
trait Source: Copy {
    /// The windows that code is needed for.
    const WINDOWS: u8;

    fn matcher(&self) -> BitParallel<'_>;

    /// Takes all steps, unless one fails.
    fn evaluate<V: Lanes, const P: usize>(self, masks: &mut Masks<V, P>, registers: &mut [usize]) -> bool;
}

impl Source for &BitParallel<'_> {
    const WINDOWS: u8 = u8::MAX;

    #[inline(always)]
    fn matcher(&self) -> BitParallel<'_> {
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
    fn matcher(&self) -> BitParallel<'_> {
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
    let matcher = source.matcher();
    let mut masks = Masks::new(Window::<V, P>::new::<SINGLE>(input, matcher.head_length.into(), matcher.open));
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
            const { S::WINDOWS & HALVES != 0 } && source.matcher().windows & HALVES != 0 && input.len() <= 32;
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

/// Whether `input` passes the head.
#[inline(always)]
fn starts(matcher: &BitParallel, input: &[u8]) -> bool {
    let mut passes = true;
    for record in matcher.head.as_chunks().0 {
        passes &= is_run(record, input, 0);
    }
    passes
}

/// What it shows that the matcher has failed on the bytes that it has `seen`.
#[inline(always)]
fn failure(matcher: &BitParallel, seen: &[u8]) -> Option<Outcome> {
    (matcher.trust == Trust::Always || (matcher.trust == Trust::OnAscii && is_ascii(seen))).then_some(Outcome::NoMatch)
}

/// Takes the steps of `matcher` in a loop. It gives no outcome if the engine must decide, and then leaves the registers
/// unset.
#[inline(never)]
pub fn interpret(matcher: &BitParallel, input: &[u8], at: usize, registers: &mut [usize]) -> Option<Outcome> {
    if at == 0 { decide(matcher, input, registers) } else { None }
}

#[inline(never)]
fn is_ascii(bytes: &[u8]) -> bool {
    bytes.is_ascii()
}

#[inline(always)]
fn decide<S: Source, R: Registers + ?Sized>(source: S, input: &[u8], registers: &mut R) -> Option<Outcome> {
    let matcher = source.matcher();
    let (head, largest) = (matcher.head_length as usize, (matcher.windows & !HALVES).checked_ilog2()? as usize);
    let (rest, capacity) = (input.len().checked_sub(head)?, *CAPACITIES.get(largest)?);
    if Native::WIDTH < 16 || (rest > capacity && !matcher.open) {
        return None;
    }
    if !starts(&matcher, input) {
        return failure(&matcher, input.get(..head + capacity).unwrap_or(input));
    }
    let takes = |window: usize| matcher.windows >> window & 1 != 0 && (window == largest || rest <= CAPACITIES[window]);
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
        None => failure(&matcher, input),
    }
}

/// The matcher of `K`, and the engine with `N` registers to which it leaves what it cannot decide.
pub struct BitParallelFirst<K, E, const N: usize>(pub PhantomData<K>, pub E);

// A derive would have each expansion implement these for `K`.
impl<K, E: Copy, const N: usize> Copy for BitParallelFirst<K, E, N> {}
impl<K, E: Copy, const N: usize> Clone for BitParallelFirst<K, E, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Known, E: Engine, const N: usize> Engine for BitParallelFirst<K, E, N> {
    #[inline(always)]
    fn run(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        if const { Native::WIDTH < 16 } {
            return self.1.run(input, attempt, registers);
        }
        if const { !K::FOLDS } {
            let outcome = interpret(&K::MATCHER, input, attempt.at, registers);
            return outcome.unwrap_or_else(|| self.1.run(input, attempt, registers));
        }
        let Some(registers) = registers.first_chunk_mut::<N>() else { return Outcome::NoMatch };
        match if attempt.at == 0 { decide(Folded::<K>(PhantomData), input, registers) } else { None } {
            Some(outcome) => outcome,
            None => registers.lend(
                K::MATCHER.windows & IN_PLACE != 0,
                #[inline(always)]
                |registers| self.1.run(input, attempt, registers),
            ),
        }
    }
}
