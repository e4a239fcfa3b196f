//! Runs the [packed](tdfa_format::packed) tables of a DFA, which `optimize = size` asks for.
//!
//! A step searches the row of its state for the class of the next symbol. For `[a-z]+=`, the row after a letter has two
//! entries, for the letters and for `=`, and any other class stops the run. That is several times slower than a
//! [dense](super::dense) table, and the loop takes a few hundred bytes of flash.

use super::{Earliest, Engine, Starts};
use crate::machine::{
    Attempt, Halt, Log, Machine, NoLog, Outcome, Reach, Run, actions, alphabet::Alphabet, registers::Offset,
};
use tdfa_format::packed::{Bound, PackedTables};

#[derive(Clone, Copy, Debug)]
pub struct Packed<'t> {
    pub alphabet: Alphabet<'t>,
    pub tables: PackedTables<&'t [u8]>,
}

derefs_to_tables!(['t] Packed<'t> => PackedTables<&'t [u8]>);

impl Engine for &Packed<'_> {
    #[inline(always)]
    fn run(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        self.attempt(input, attempt, registers, &mut [], NoLog)
    }
}

impl Earliest for &Packed<'_> {
    #[inline(always)]
    fn reach(&self, input: &[u8], attempt: Attempt, starts: Starts, registers: &mut [usize]) -> Reach {
        self.first_accept(input, attempt, starts, registers, &mut [])
    }
}

/// The index of the run that has `class`, in the row that starts at `index`.
#[inline(always)]
pub(crate) fn run_of(
    bound: impl Fn(usize) -> Option<u32>,
    mut index: usize,
    class: usize,
    edge: usize,
) -> Option<usize> {
    loop {
        match Bound::decode(bound(index)?, edge + 1) {
            Bound::Run(last) if class <= last => return Some(index),
            Bound::Listed(listed, _) if class == listed => return Some(index),
            Bound::Listed(_, true) => return None,
            _ => index += 1,
        }
    }
}

impl Packed<'_> {
    /// Takes the transition on `class` of the symbol that lies between `from` and `to`.
    #[inline(never)]
    fn step<P: Offset, L: Log>(&self, run: &mut Run<P, L>, class: usize, from: P, to: P) -> Option<()> {
        let row = core::mem::take(&mut run.cursor.state) as usize;
        let index = run_of(|index| self.bounds.get(index), row, class, self.alphabet.edge as usize)?;
        run.cursor.state = self.targets.get(index)?;
        let stamp = if self.lookahead { from } else { to };
        let action = self.actions.from(self.operations.get(index)? as usize);
        let accept = actions::operate(action, run.registers, &mut run.log, stamp)?;
        run.accept(accept, from);
        Some(())
    }
}

impl Machine for Packed<'_> {
    #[inline]
    fn start<P: Offset, L: Log>(&self, run: &mut Run<P, L>, mut mode: usize, before: &[u8], position: P) {
        let mut row = 0;
        while mode > 0 {
            let Some(bound) = self.bounds.get(row) else { break };
            mode -= (bound == self.alphabet.edge as u32) as usize;
            row += 1;
        }
        run.cursor.state = row as u32;
        self.step(run, self.alphabet.last(before), position, position);
    }

    #[inline]
    fn advance<P: Offset, L: Log>(&self, run: &mut Run<P, L>, input: &[u8], mut at: usize, base: P, _: usize) -> Halt {
        while run.cursor.state != 0 {
            let Some((class, after)) = self.alphabet.read(input, at) else {
                return Halt::Hungry;
            };
            self.step(run, class, base.plus(at), base.plus(after));
            at = after;
        }
        Halt::Stopped(at)
    }

    #[inline(always)]
    fn alphabet(&self) -> &Alphabet<'_> {
        &self.alphabet
    }

    #[inline(always)]
    fn consume<P: Offset, L: Log>(&self, run: &mut Run<P, L>, class: usize, from: P, to: P) -> bool {
        self.step(run, class, from, to);
        run.cursor.state != 0
    }

    fn is_certain<P: Offset, L: Log>(&self, run: &mut Run<P, L>) -> bool {
        self.bounds.get(run.cursor.state as usize) == Some(self.alphabet.edge as u32)
    }
}
