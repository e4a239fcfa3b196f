//! The interface to the tokens that a lexer has found ahead of its caller.

use crate::shortcut::batch::Batch;

/// What comes next in the input.
pub enum Next {
    /// A token of this rule, with its start and end.
    Token(usize, [usize; 2]),
    /// The text up to this offset is skipped, and the engine must find the token there.
    Unknown(usize),
}

/// A store of the tokens found ahead: [`Batched`](super::Batched), or `()` for a lexer without batches.
pub trait Foresight: Copy + Send + Sync + Unpin + 'static {
    const NEW: Self;

    #[inline(always)]
    fn next(&mut self, _: &Batch, _: &[u8], at: usize) -> Next {
        Next::Unknown(at)
    }

    /// The rule, the start and the end of the next token, if it has been found already and its rule is `wanted`.
    #[inline(always)]
    fn take(&mut self, _at: usize, _wanted: impl FnOnce(usize) -> bool) -> Option<(usize, [usize; 2])> {
        None
    }

    /// Forgets the tokens that have been found ahead.
    #[inline(always)]
    fn discard(&mut self) {}
}

impl Foresight for () {
    const NEW: Self = ();
}
