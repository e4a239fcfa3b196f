//! What a lexer may know of its input before it comes to it.

use crate::shortcut::batch::Batch;

/// What comes next in the input.
pub enum Next {
    /// A token of this rule, with its start and end.
    Token(usize, [usize; 2]),
    /// Skipped text up to this offset, and then what the engine must find.
    Unknown(usize),
}

/// What a lexer keeps of the input ahead: [`Batched`](super::Batched), or nothing.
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

    /// Forgets all that it has found.
    #[inline(always)]
    fn discard(&mut self) {}
}

impl Foresight for () {
    const NEW: Self = ();
}
