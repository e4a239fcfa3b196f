//! The small table format: each row is a list of runs of classes.
//!
//! ```text
//!              row of state 0     row of state 3
//! bounds     │  1 │  2 │ edge │  4 │ edge │ …     the last class of each run
//! targets    │  0 │  3 │   0  │  3 │   0  │ …     the next state's first run; 0 stops
//! operations │  0 │  2 │   0  │  0 │   6  │ …     an index into `actions`
//! ```
//!
//! A state is named by the index of its first run. The start rows come first, one for each mode,
//! and are indexed by the symbol *before* the run. Nothing leads back to them, which frees 0.
//!
//! A row that stops on most classes lists the others instead. So a character of a literal is one entry.

use crate::machine::{Halt, Log, Machine, Run, actions, alphabet::Alphabet, ints::Ints, registers::Offset};
use tdfa_format::packed::Bound;

#[derive(Clone, Copy, Debug)]
pub struct Packed<'t> {
    pub alphabet: Alphabet<'t>,
    pub bounds: Ints<'t>,
    pub targets: Ints<'t>,
    pub operations: Ints<'t>,
    pub actions: Ints<'t>,
    /// False for TDFA(0), whose tags record the position after the symbol.
    pub lookahead: bool,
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
