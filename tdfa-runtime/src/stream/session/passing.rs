//! How a stream with filters reads a chunk. It is compiled for each pattern, since most chunks need the automaton
//! only for a few symbols at either end, and a call would cost as much as those.

use super::{LARGEST_BLOCK, Lent, Phase, Session};
use crate::{
    machine::{Cursor, Machine, NoLog, Run, registers::Offset, utf8},
    stream::{skipper::Skipper, validate::is_character},
};

/// A shorter chunk is not worth filtering. So many bytes are taken singly in the hope of coming to an idle state.
const FEW: usize = 32;

/// The class of the symbol at `at` and the offset after it, unless it is cut or is not UTF-8.
#[inline(always)]
fn symbol_at(machine: &impl Machine, chunk: &[u8], at: usize) -> Option<(usize, usize)> {
    #[inline(never)]
    fn wide(machine: &impl Machine, rest: &[u8], lead: u8) -> Option<(usize, usize)> {
        let bytes = rest.get(..lead.leading_ones() as usize).filter(|bytes| utf8::last_start(bytes) == 0)?;
        machine.alphabet().read(bytes, 0).filter(|_| is_character(bytes))
    }

    match *chunk.get(at)? {
        byte if byte.is_ascii() || !machine.alphabet().text => Some((machine.class_of(byte), at + 1)),
        lead => wide(machine, chunk.get(at..)?, lead).map(|(class, length)| (class, at + length)),
    }
}

impl Session {
    /// As [`feed`](Self::feed), where `skipper` passes what it can while the run is idle. That need not be validated.
    #[inline(always)]
    pub fn feed_passing<const TEXT: bool>(
        &mut self,
        machine: &impl Machine,
        (registers, scratch): Lent,
        chunk: &[u8],
        skipper: &Skipper,
    ) {
        if chunk.len() < FEW || self.phase == Phase::Decided {
            return self.feed::<TEXT>(machine, (registers, scratch), chunk);
        }
        if self.phase == Phase::Fresh {
            self.start(machine, (registers, scratch), 0, 0, &[]);
        }
        // The automaton must read up to `due`, even if it is idle.
        let (mut passes, mut at, mut due, mut block) = (skipper.passes(), 0, skipper.behind(), FEW);
        while at < chunk.len() && self.phase == Phase::Running {
            let is_ready = |cursor, at| at >= due && skipper.is_idle(cursor);
            if self.held == 0 && due.saturating_sub(at) <= FEW {
                at = self.crawl(machine, Run::new(registers, scratch, NoLog), chunk, at, is_ready);
            }
            if at >= chunk.len() || self.phase != Phase::Running {
                break;
            }
            if self.held == 0 && is_ready(self.cursor, at) {
                let start;
                ((start, due), block) = (passes.pass(chunk, at, TEXT), FEW);
                if start > at {
                    let (position, before) = (self.position.wrapping_add((start - at) as u64), chunk.get(..start));
                    self.start_in_place(machine, (registers, scratch), 0, position, before.unwrap_or_default());
                    at = start;
                }
                continue;
            }
            let end = due.max(at.saturating_add(block));
            let end = chunk.len().min(if TEXT { utf8::next_boundary(chunk, end) } else { end });
            self.read::<TEXT>(machine, (registers, scratch), chunk.get(at..end).unwrap_or_default());
            (at, block) = (end, LARGEST_BLOCK.min(2 * block));
        }
        if machine.is_certain(&mut Run { cursor: self.cursor, registers, scratch, log: NoLog }) {
            self.feed::<TEXT>(machine, (registers, scratch), &[]);
        }
    }

    /// Takes a few symbols from `at` on singly, until the run `is_ready`. Returns the offset after them.
    #[inline(always)]
    fn crawl(
        &mut self,
        machine: &impl Machine,
        mut run: Run<u64, NoLog>,
        chunk: &[u8],
        mut at: usize,
        is_ready: impl Fn(Cursor, usize) -> bool,
    ) -> usize {
        let (base, end) = (self.position.wrapping_sub(at as u64), chunk.len().min(at + FEW));
        run.cursor = self.cursor;
        while at < end
            && !is_ready(run.cursor, at)
            && let Some((class, after)) = symbol_at(machine, chunk, at)
        {
            let from = core::mem::replace(&mut at, after);
            if !machine.consume(&mut run, class, base.plus(from), base.plus(after)) {
                self.phase = Phase::Decided;
                break;
            }
        }
        (self.cursor, self.position) = (run.cursor, base.plus(at));
        at
    }

    /// Gives the automaton a `part` of a chunk. Whether the answer is certain is asked only after all of it.
    #[inline(never)]
    fn read<const TEXT: bool>(&mut self, machine: &impl Machine, memory: Lent, part: &[u8]) {
        self.drive(machine, memory, |this, run| {
            if TEXT { this.text(machine, run, part) } else { this.symbols(machine, run, part) }
        });
    }
}
