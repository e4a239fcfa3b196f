//! The part of a stream that does not depend on its pattern.

mod filtered;

pub use filtered::StreamFilters;

use super::validate::{Front, is_character};
use crate::machine::{
    Cursor, Halt, Machine, NoLog, Run,
    registers::{self, ORIGIN},
    utf8,
};

/// A run's registers and scratch.
pub type Lent<'m> = (&'m mut [u64], &'m mut [u32]);

/// Text is validated this much at a time, so that an early answer leaves the rest unread. Blocks grow with what
/// a search has read.
const BLOCK: usize = 512;
const LARGEST_BLOCK: usize = 8 * BLOCK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// A constant cannot run the tables, so the start waits for the first call.
    Fresh,
    Running,
    Decided,
}

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Session {
    cursor: Cursor,
    /// The offset of the next symbol.
    position: u64,
    phase: Phase,
    /// The bytes so far of a character that a chunk cut in two.
    partial: [u8; 4],
    held: u8,
}

impl Session {
    pub const NEW: Self = Self { cursor: Cursor::NEW, position: 0, phase: Phase::Fresh, partial: [0; 4], held: 0 };

    pub const fn position(&self) -> u64 {
        self.position.wrapping_add(self.held as u64)
    }

    /// Whether there is a match, once that is certain.
    pub fn answer(&self) -> Option<bool> {
        (self.phase == Phase::Decided).then_some(self.cursor.accepted != 0)
    }

    #[inline(never)]
    pub fn start(&mut self, machine: &impl Machine, memory: Lent, mode: usize, position: u64, before: &[u8]) {
        self.start_in_place(machine, memory, mode, position, before);
    }

    #[inline(always)]
    fn start_in_place(
        &mut self,
        machine: &impl Machine,
        (registers, scratch): Lent,
        mode: usize,
        position: u64,
        mut before: &[u8],
    ) {
        if machine.alphabet().text && before.last().is_some_and(|byte| !byte.is_ascii()) {
            let near = before.get(before.len().saturating_sub(4)..).unwrap_or_default();
            let last = near.get(utf8::last_start(near)..).unwrap_or_default();
            before = if is_character(last) { last } else { utf8::INVALID_BYTES };
        }
        registers.fill(u64::MAX);
        registers::set(registers, ORIGIN, position);
        let mut run = Run::new(registers, scratch, NoLog);
        machine.start(&mut run, mode, before, position);
        *self = Self { cursor: run.cursor, position, phase: Phase::Running, ..Self::NEW };
    }

    /// Lets `work` drive the run, which goes on if it returns true.
    #[inline(always)]
    fn drive<M: Machine>(
        &mut self,
        machine: &M,
        (registers, scratch): Lent,
        work: impl FnOnce(&mut Self, &mut Run<u64, NoLog>) -> bool,
    ) {
        if self.phase == Phase::Fresh {
            self.start(machine, (registers, scratch), 0, 0, &[]);
        }
        if self.phase == Phase::Running {
            let mut run = Run { cursor: self.cursor, registers, scratch, log: NoLog };
            if !work(self, &mut run) {
                self.phase = Phase::Decided;
            }
            self.cursor = run.cursor;
        }
    }

    /// Consumes whole symbols.
    #[inline(never)]
    fn symbols(&mut self, machine: &impl Machine, run: &mut Run<u64, NoLog>, input: &[u8]) -> bool {
        let halt = machine.advance(run, input, 0, self.position, usize::MAX);
        let read = match halt {
            // The first byte of a character may be enough to stop a run.
            Halt::Stopped(at) if machine.alphabet().text => utf8::next_boundary(input, at),
            Halt::Stopped(at) => at,
            _ => input.len(),
        };
        self.position = self.position.wrapping_add(read as u64);
        halt == Halt::Hungry
    }

    /// Consumes one symbol of `class` and `length` bytes.
    #[inline(never)]
    fn symbol(&mut self, machine: &impl Machine, run: &mut Run<u64, NoLog>, class: usize, length: usize) -> bool {
        let from = self.position;
        self.position = from.wrapping_add(length as u64);
        machine.consume(run, class, from, self.position)
    }

    fn invalid(&mut self, machine: &impl Machine, run: &mut Run<u64, NoLog>, length: usize) -> bool {
        self.symbol(machine, run, machine.alphabet().class(utf8::INVALID), length)
    }

    fn end(&mut self, machine: &impl Machine, run: &mut Run<u64, NoLog>) -> bool {
        self.symbol(machine, run, machine.alphabet().edge as usize, 0);
        false
    }

    fn text(&mut self, machine: &impl Machine, run: &mut Run<u64, NoLog>, mut chunk: &[u8]) -> bool {
        while let Some(&byte) = chunk.first() {
            // A held character is completed a byte at a time, in a buffer of its own.
            let held = core::mem::take(&mut self.held) as usize % 4;
            self.partial[held] = byte;
            let (partial, read) = (self.partial, self.position.wrapping_sub(registers::get(run.registers, ORIGIN)));
            let block = read.clamp(BLOCK as u64, LARGEST_BLOCK as u64) as usize;
            let bytes = if held > 0 { &partial[..held + 1] } else { chunk.get(..block).unwrap_or(chunk) };
            let (length, alive) = match Front::of(bytes) {
                Front::Valid(length) => (length, self.symbols(machine, run, bytes.get(..length).unwrap_or(bytes))),
                Front::Invalid(length) => (length, self.invalid(machine, run, length)),
                Front::Partial => {
                    self.held = held as u8 + 1;
                    (held + 1, true)
                }
            };
            if !alive {
                return false;
            }
            chunk = chunk.get(length.saturating_sub(held)..).unwrap_or_default();
        }
        true
    }

    /// `TEXT` is a constant so that a stream of bytes links no UTF-8 validation.
    #[inline(never)]
    pub fn feed<const TEXT: bool>(&mut self, machine: &impl Machine, memory: Lent, chunk: &[u8]) {
        self.drive(machine, memory, |this, run| {
            // With an empty chunk, this notices a start state that is dead already.
            let alive = if TEXT && !chunk.is_empty() {
                this.text(machine, run, chunk)
            } else {
                this.symbols(machine, run, chunk)
            };
            alive && (!machine.is_certain(run) || this.end(machine, run))
        });
    }

    #[inline(never)]
    pub fn finish(&mut self, machine: &impl Machine, memory: Lent) {
        self.drive(machine, memory, |this, run| {
            let held = core::mem::take(&mut this.held) as usize;
            this.symbols(machine, run, &[]) && (held == 0 || this.invalid(machine, run, held)) && this.end(machine, run)
        });
    }
}
