//! Limits, which keep any pattern from hurting a build. `docs/limits.md` lists them for users.
//!
//! They count steps and bytes, never seconds, so a source compiles the same on every machine.

/// The bytes of one pattern or abbreviation.
pub const MAX_PATTERN_BYTES: usize = 131_072;
/// Groups, repeats, alternations and concatenations inside one another.
pub const MAX_NESTING: u32 = 250;
pub const MAX_REPEAT: u32 = 65_535;
pub const MAX_GROUPS: usize = 1_000;
/// The nodes of a pattern with its repeats and abbreviations written out.
pub const MAX_NODES: u64 = 250_000;
/// Roughly, the code points that are visited to build character classes.
pub const MAX_CLASS_WORK: u64 = 50_000_000;
/// The classes of characters that a pattern tells apart.
pub const MAX_CLASSES: usize = 8_192;
/// The registers and scratch of one search, on a 64-bit target.
pub const MAX_STACK_BYTES: usize = 512 << 10;
/// The tables of one pattern, and the memory of one search, on a 16-bit target. No object can be
/// larger there, and below this every index into a table fits a `usize`.
pub const MAX_BYTES_ON_16_BITS: usize = i16::MAX as usize;

/// The steps that all the automata of one pattern may take to build, by default.
pub const STEPS: u64 = 50_000_000;
/// And the memory.
pub const BYTES: u64 = 128 << 20;

/// The budget has run out.
#[derive(Debug)]
pub struct Spent;

#[derive(Debug)]
pub struct Budget {
    pub scale: u64,
    pub steps: u64,
    pub bytes: u64,
}

impl Budget {
    pub fn new(scale: u32) -> Self {
        Self { scale: scale.into(), steps: 0, bytes: 0 }
    }

    /// A budget of which only `steps` are left.
    pub fn of(steps: u64) -> Self {
        Self { steps: STEPS - steps, ..Self::new(1) }
    }

    pub fn work(&mut self, steps: usize) -> Result<(), Spent> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps > STEPS * self.scale { Err(Spent) } else { Ok(()) }
    }

    pub fn memory(&mut self, bytes: usize) -> Result<(), Spent> {
        self.bytes += bytes as u64;
        if self.bytes > BYTES * self.scale { Err(Spent) } else { Ok(()) }
    }
}
