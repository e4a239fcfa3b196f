//! The stack of a lexer's modes.

/// The most places in the stack at which a mode can differ from the one below it.
pub const MAX_CHANGES: usize = 32;

/// What a rule does to the mode.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Switch {
    Push(u8),
    Pop,
    /// Replaces the current mode.
    To(u8),
}

/// A stack of modes, run-length encoded. A mode that is pushed onto itself only raises a count, so nested comments take
/// no room.
#[derive(Clone, Copy, Debug)]
pub struct Modes {
    /// The names of the modes. After `morph` or `resume`, a lexer compares these with its own to tell whether the stack
    /// is meant for it.
    names: &'static [&'static str],
    pub current: u8,
    /// How many copies of the current mode lie directly below it.
    repeats: u32,
    height: u8,
    modes: [u8; MAX_CHANGES],
    counts: [u32; MAX_CHANGES],
}

impl Modes {
    #[inline]
    pub const fn new(names: &'static [&'static str]) -> Self {
        Self { names, current: 0, repeats: 0, height: 0, modes: [0; MAX_CHANGES], counts: [0; MAX_CHANGES] }
    }

    /// The stack for a lexer whose modes have `names`: this one if the names are the same or the lexer has no modes,
    /// and otherwise a new one.
    #[inline]
    pub fn adopted(self, names: &'static [&'static str]) -> Self {
        if names.is_empty() || names == self.names { self } else { Self::new(names) }
    }

    /// How many pushes have not been popped.
    pub fn depth(&self) -> usize {
        let below = self.counts.iter().take(self.height as usize);
        below.fold(self.repeats as usize, |depth, &count| depth.saturating_add(count as usize).saturating_add(1))
    }

    fn cover(&mut self, repeats: u32, mode: u8) -> Option<()> {
        *self.modes.get_mut(self.height as usize)? = self.current;
        *self.counts.get_mut(self.height as usize)? = repeats;
        (self.current, self.repeats, self.height) = (mode, 0, self.height + 1);
        Some(())
    }

    /// Returns `None`, and changes nothing, if the stack would overflow or there is nothing to pop.
    pub fn switch(&mut self, switch: Switch) -> Option<()> {
        match switch {
            Switch::Push(mode) if mode == self.current => self.repeats = self.repeats.checked_add(1)?,
            Switch::Push(mode) => self.cover(self.repeats, mode)?,
            Switch::To(mode) if self.repeats == 0 || mode == self.current => self.current = mode,
            Switch::To(mode) => self.cover(self.repeats - 1, mode)?,
            Switch::Pop if self.repeats > 0 => self.repeats -= 1,
            Switch::Pop => {
                self.height = self.height.checked_sub(1)?;
                self.current = *self.modes.get(self.height as usize)?;
                self.repeats = *self.counts.get(self.height as usize)?;
            }
        }
        Some(())
    }
}
