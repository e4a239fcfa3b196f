//! What look-around needs at run time. A program without it links none of this.
//!
//! The tables of a DFA or an NFA have it built in, and need only be told at which entry to start: that is the job of
//! [`Contexts`]. The backtracker and the trie run an [`assertion_dfa`] wherever a path meets an assertion.

pub mod ask;
pub mod assertion_dfa;

use crate::{
    engine::{Earliest, Engine, Starts, derefs_to_tables},
    machine::{Attempt, Outcome, Reach, alphabet::Alphabet, utf8},
};
use tdfa_format::around::ContextTables;
pub use tdfa_format::around::LEXER_BEHIND;

/// Takes `state` over the last `reach` bytes of `earlier` and `before`, which follow one another.
#[inline(always)]
fn approach<S>(
    alphabet: &Alphabet,
    [earlier, before]: [&[u8]; 2],
    reach: usize,
    state: S,
    step: impl Fn(S, usize) -> S,
) -> S {
    let over = |mut state, part: &[u8], reach: usize| {
        let cut = part.len().saturating_sub(reach);
        let mut at = if alphabet.text { utf8::next_boundary(part, cut) } else { cut };
        while let Some((class, after)) = alphabet.read(part, at) {
            (state, at) = (step(state, class), after);
        }
        state
    };
    let missing = reach.saturating_sub(before.len());
    over(if missing > 0 && !earlier.is_empty() { over(state, earlier, missing) } else { state }, before, reach)
}

/// Tells the entry of a run from the input before it.
#[derive(Clone, Copy, Debug)]
pub struct Contexts<'t> {
    pub alphabet: Alphabet<'t>,
    pub tables: ContextTables<&'t [u8]>,
}

derefs_to_tables!(['t] Contexts<'t> => ContextTables<&'t [u8]>);

/// An engine that starts each attempt at the entry for what came before it.
#[derive(Clone, Copy)]
pub struct InContext<'t, E>(pub &'t Contexts<'t>, pub E);

impl<E: Engine> Engine for InContext<'_, E> {
    #[inline(always)]
    fn run(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        self.1.run(input, self.0.enter(attempt, &[], input), registers)
    }
}

impl<E: Earliest> Earliest for InContext<'_, E> {
    #[inline(always)]
    fn reach(&self, input: &[u8], attempt: Attempt, starts: Starts, registers: &mut [usize]) -> Reach {
        self.1.reach(input, self.0.enter(attempt, &[], input), starts, registers)
    }
}

impl Contexts<'_> {
    /// The automaton's mode for a run in the lexer's `mode` that comes after `earlier` and `before`.
    #[inline(always)]
    pub fn mode(&self, mode: usize, earlier: &[u8], before: &[u8]) -> usize {
        let edge = self.alphabet.edge as usize;
        let cell = |row: usize, class: usize| {
            self.rows.get(row.wrapping_mul(edge + 1).wrapping_add(class)).unwrap_or(0) as usize
        };
        let row = approach(&self.alphabet, [earlier, before], self.reach.into(), 0, cell);
        mode.wrapping_mul(self.entries.into()).wrapping_add(cell(row, edge))
    }

    /// `attempt` on `input`, which `earlier` came before, with the automaton's mode.
    #[inline(always)]
    pub fn enter(&self, attempt: Attempt, earlier: &[u8], input: &[u8]) -> Attempt {
        Attempt { mode: self.mode(attempt.mode, earlier, input.get(..attempt.at).unwrap_or_default()), ..attempt }
    }

    /// The mode for a stream, in which `before` need not be UTF-8. `text` is a constant, so that bytes link no
    /// validation.
    #[inline]
    pub fn stream_mode(&self, text: bool, before: &[u8]) -> usize {
        let near = before.get(before.len().saturating_sub(self.reach.into())..).unwrap_or_default();
        if !text {
            return self.mode(0, &[], near);
        }
        // No body matches across such bytes, so it is enough to know that there were some.
        let parts = near.utf8_chunks().fold([&[][..]; 2], |[earlier, _], chunk| match chunk.invalid() {
            [] => [earlier, chunk.valid().as_bytes()],
            _ => [utf8::INVALID_BYTES, &[]],
        });
        self.mode(0, parts[0], parts[1])
    }
}
