//! Takes many transitions of a dense table with one vector test.
//!
//! A DFA reads `,M,([0-9]+)` a byte at a time, though every match takes the same path. A *segment* is such a fixed
//! sequence together with the loop that it ends in, if any. Its first lanes hold the bytes of the sequence, here `,M,`
//! and a digit, and the other lanes those of the loop. On `,M,47,` five lanes pass, so the run goes on after the `7`,
//! in the state of the loop. Each segment names the one that is likely to follow, which needs no look-up because it
//! checks its own first byte.
//!
//! A segment may pass less than the automaton would. The ordinary steps that follow are always right.
//! [`tdfa_format::segment`] defines the record.

use crate::{
    lanes::{Lanes, Native, Ranges},
    machine::{
        barrier::opaque,
        registers::{self, Offset},
    },
};
use tdfa_format::segment::{HEADER_BYTES, Header, LANES, NO_SEGMENT, RANGE_BYTES, VIEW_BYTES, View};

#[derive(Clone, Copy)]
pub struct Segment<'t>(&'t View);

/// Performs a detour on the registers with a position, or returns false to decline the segment.
pub trait Act<P>: FnMut(u32, &mut [P], P) -> bool {}
impl<P, F: FnMut(u32, &mut [P], P) -> bool> Act<P> for F {}

/// The input, with its [`Lanes::tail`] at hand.
#[derive(Clone, Copy)]
pub struct Input<'i>(pub &'i [u8], Native);

impl<'i> Input<'i> {
    #[inline(always)]
    pub fn new(bytes: &'i [u8]) -> Self {
        Self(bytes, Native::tail(bytes))
    }
}

impl<'t> Segment<'t> {
    #[inline(always)]
    pub fn at(table: &'t [[u8; 4]], index: usize) -> Option<Self> {
        Some(Self(table.get(index..index.wrapping_add(VIEW_BYTES / 4))?.as_flattened().try_into().ok()?))
    }

    // A debug build would copy this, `passing` and `scan` into every hot loop, many times over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn header(self) -> Header {
        Header::read(self.0)
    }

    /// Flags what lies in its ranges, with their first lane `lane` bytes into the record, which has `four` or fewer.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn inside(self, block: Native, lane: usize, four: bool) -> Native {
        let (mut flags, mut range) = (Native::splat(0), 0);
        while range < if four { 4 } else { 2 } {
            let bias = lane + if four { RANGE_BYTES * range } else { range * self.header().form.to_second_range() };
            if let (Some(bias), Some(limit)) = (Native::load(self.0, bias), Native::load(self.0, bias + LANES)) {
                flags = flags.or(block.inside(bias, limit));
            }
            range += 1;
        }
        flags
    }

    /// How many bytes from `at` on pass, up to 16.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn passing(self, Input(input, tail): Input, at: usize, four: bool) -> usize {
        let mut done = 0;
        while let Some(block) = Native::load(input, at + done) {
            let passed = self.inside(block, HEADER_BYTES + done, four).leading(0);
            done += passed;
            if Native::WIDTH == LANES || passed < Native::WIDTH || done >= LANES {
                return done;
            }
        }
        if at + done >= input.len() {
            return done;
        }
        // Near the end of the input the load starts early, and the ranges shift with it.
        let shift = (at + done).wrapping_sub(input.len()) % Native::WIDTH;
        done + self.inside(tail, HEADER_BYTES + done - shift, four).leading(shift)
    }

    /// Takes the segment at `at`, if it fits, and returns the offset after it.
    #[inline(always)]
    fn take<P: Offset>(
        self,
        table: &[[u8; 4]],
        input: Input,
        at: usize,
        (registers, stamp, act): (&mut [P], P, &mut impl Act<P>),
        four: bool,
    ) -> Option<usize> {
        let passed = self.passing(input, at, four);
        if passed < self.header().length {
            return None;
        }
        if four && self.header().form.acts() && !act(self.header().step, registers, stamp.plus(at)) {
            return None;
        }
        let position = stamp.plus(at + self.header().offset as usize);
        registers::set(registers, self.header().register as usize, position);
        // Where there is no loop or it is empty, a predicted branch gives the end, and the next
        // load need not wait for this test.
        let mut end = at + opaque(self.header().length);
        if passed > self.header().length && self.header().more != NO_SEGMENT {
            end = at + passed;
            if passed == LANES
                && let Some(looping) = Segment::at(table, self.header().more as usize)
            {
                end = scan(input.0, at + LANES, input.1, looping.loop_test());
            }
        }
        if four {
            registers::set(registers, self.header().second as usize, position);
        }
        Some(end)
    }

    #[inline(always)]
    fn loop_test(self) -> impl Fn(Native) -> Native {
        let later = if self.header().form.has_four_ranges() { 2 * RANGE_BYTES } else { 0 };
        move |block| self.inside(block, HEADER_BYTES, false).or(self.inside(block, HEADER_BYTES + later, false))
    }

    /// Takes this segment and those that follow it. Returns the offset and row after them, unless
    /// not even the first fits. Tags record `stamp` plus the offset in the input. `retreat` gives the row to which the
    /// byte before an offset leads from a row.
    #[inline(always)]
    pub fn follow<P: Offset>(
        mut self,
        table: &'t [[u8; 4]],
        input: Input,
        mut at: usize,
        (registers, stamp, act): (&mut [P], P, &mut impl Act<P>),
        retreat: impl Fn(usize, usize) -> usize,
    ) -> Option<(usize, usize)> {
        let mut last = None;
        while at < input.0.len() {
            let end = match self.header().form.has_four_ranges() {
                // A copy for each case is faster.
                false => self.take(table, input, at, (registers, stamp, act), false),
                true => self.take(table, input, at, (registers, stamp, act), true),
            };
            let Some(end) = end else { break };
            if self.header().form.retreats() && end - at > self.header().length {
                return Some((end, retreat(self.header().row as usize, end)));
            }
            (at, last) = (end, Some(self));
            match Self::at(table, self.header().next as usize) {
                Some(next) if self.header().next != NO_SEGMENT => self = next,
                _ => break,
            }
        }
        Some((at, last?.header().row as usize))
    }
}

/// The offset of the first byte from `at` on that `inside` does not flag.
#[cfg_attr(not(debug_assertions), inline(always))]
fn scan(input: &[u8], mut at: usize, tail: Native, inside: impl Fn(Native) -> Native) -> usize {
    while let Some(block) = Native::load(input, at) {
        let flags = inside(block);
        if !flags.all() {
            return at + flags.leading(0);
        }
        at += Native::WIDTH;
    }
    if at >= input.len() {
        return at;
    }
    at + inside(tail).leading(at.wrapping_sub(input.len()) % Native::WIDTH)
}

/// Whether the bytes that lie its `offset` after `at` pass a constant segment. For generated code and bit-parallel
/// matchers.
#[inline(always)]
pub fn is_run(record: &View, input: &[u8], at: usize) -> bool {
    let header @ Header { offset, length, .. } = Segment(record).header();
    let at = at.wrapping_add(offset as usize);
    match Native::load(input, at) {
        Some(block) if Native::WIDTH == LANES => {
            !Segment(record).inside(block, HEADER_BYTES, header.form.has_four_ranges()).bits()
                << (32 - length.min(LANES))
                == 0
        }
        _ => Segment(record).passing(Input::new(input), at, header.form.has_four_ranges()) >= length,
    }
}
