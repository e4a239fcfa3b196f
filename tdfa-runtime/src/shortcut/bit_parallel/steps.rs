//! Executes the steps of a bit-parallel matcher. Each is four bytes: a code and its operands.
//!
//! The steps work on *slots*, each a mask with a bit for each offset in the window. The mask of a set of bytes has the
//! offsets of its members. That of a state has the one offset at which the run is in it, and that of a register the
//! offset that it holds. Either is zero if there is no such offset.
//!
//! For `^a[0-9]*;` on `a12;`, `TAKE` finds the start state's bit 0 in the mask of `a`. `ENTER` shifts it to bit 1 and
//! adds the mask of the digits, whose carry leaves the next state at bit 3.

use super::window::Window;
use crate::{
    lanes::Lanes,
    machine::{
        barrier::opaque,
        registers::{self, ORIGIN},
    },
};
use core::hint::select_unpredictable;
pub use tdfa_format::bit_parallel::{MAX_STEPS, SLOTS, code, slot};

#[derive(Clone, Copy)]
pub struct Operation(pub u32);

impl Operation {
    /// The eight steps from number `first` on, padded with steps that do nothing.
    pub(super) const fn eight(steps: &[u8], first: usize) -> [Self; 8] {
        let (steps, mut eight, mut index) = (steps.as_chunks().0, [Self(0); 8], first);
        while index < steps.len() && index < first + 8 {
            eight[index - first] = Self(u32::from_le_bytes(steps[index]));
            index += 1;
        }
        eight
    }
}

pub(super) struct Masks<V, const P: usize> {
    window: Window<V, P>,
    flags: [[V; P]; 2],
    slots: [u64; SLOTS],
    /// The rule that has matched plus one, or zero.
    accepted: usize,
}

impl<V: Lanes, const P: usize> Masks<V, P> {
    #[inline(always)]
    pub fn new(window: Window<V, P>) -> Self {
        let mut slots = [0; SLOTS];
        (slots[slot::EDGE as usize], slots[slot::START as usize]) = (window.end, window.start);
        Self { window, flags: [[V::splat(0); P]; 2], slots, accepted: 0 }
    }

    #[inline(always)]
    pub fn rule(&self) -> usize {
        self.accepted.wrapping_sub(1)
    }

    #[inline(always)]
    fn flag(&mut self, first: u8, last: u8) {
        for index in 0..2 * P {
            let (block, flags) = (self.window.halves[index / P][index % P], &mut self.flags[index / P][index % P]);
            *flags = flags.or(block.between((first, last)));
        }
    }

    /// Executes one step. Returns false if the step is `CHECK` and no rule has matched.
    #[inline(always)]
    pub fn take(&mut self, Operation(step): Operation, registers: &mut [usize]) -> bool {
        const TAKEN: usize = slot::TAKEN as usize;
        let (a, b, c) = ((step >> 8) as u8, (step >> 16) as u8, step >> 24 != 0);
        let (first, second) = (a as usize % SLOTS, b as usize % SLOTS);
        match step as u8 {
            code::RANGE => self.flag(a, b),
            code::SET => {
                let mask = self.window.mask(&self.flags);
                self.slots[first] = if b != 0 { !mask & self.window.all } else { mask };
                self.flags = [[V::splat(0); P]; 2];
            }
            code::TAKE => self.slots[TAKEN] |= self.slots[first] & self.slots[second],
            code::COPY if c => self.slots[first] |= self.slots[TAKEN],
            code::COPY => {
                let is_taken = self.slots[TAKEN] != 0;
                self.slots[first] = select_unpredictable(is_taken, self.slots[second], self.slots[first]);
            }
            code::ENTER => {
                let (entered, looping) = (self.slots[first] | self.slots[TAKEN] << 1, self.slots[second]);
                (self.slots[first], self.slots[TAKEN]) = (entered.wrapping_add(looping) & !looping, 0);
            }
            code::ACCEPT => {
                self.accepted = select_unpredictable(self.slots[TAKEN] != 0, a as usize + 1, self.accepted);
                self.slots[TAKEN] = 0;
            }
            code::CHECK if self.accepted == 0 => return false,
            code::CHECK => registers::set(registers, ORIGIN, 0),
            code::STORE => {
                let mask = self.slots[second];
                let offset = self.window.base.wrapping_add(opaque(mask.trailing_zeros() as usize));
                registers::set(registers, a as usize, select_unpredictable(c && mask == 0, usize::MAX, offset));
            }
            _ => {}
        }
        true
    }
}
