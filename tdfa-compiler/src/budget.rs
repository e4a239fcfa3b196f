//! Limits, which keep any pattern from hurting a build. `docs/limits.md` lists them for users.
//!
//! They count steps and bytes, never seconds, so a source compiles the same on every machine.

/// The bytes of one pattern or abbreviation.
pub const MAX_PATTERN_BYTES: usize = 1 << 20;
/// The bytes of a file that patterns or abbreviations are read from.
pub const MAX_FILE_BYTES: usize = 4 << 20;
/// Groups, repeats, alternations and concatenations inside one another.
pub const MAX_NESTING: u32 = 250;
pub const MAX_REPEAT: u32 = 65_535;
pub const MAX_GROUPS: usize = 1_000;
/// The nodes of a pattern with its repeats and abbreviations written out. A list of words may have
/// two for each byte of its text.
pub const MAX_NODES: u64 = 250_000;
/// Those nodes times the groups whose gaps are recorded.
pub const MAX_GAP_NODES: u64 = 2_000_000;
pub const MAX_TRIE_NODES: usize = 2_000_000;
/// Roughly, the code points that are visited to build character classes.
pub const MAX_CLASS_WORK: u64 = 50_000_000;
/// The classes of characters that a pattern tells apart.
pub const MAX_CLASSES: usize = 8_192;
/// The distinct assertions of look-around in a pattern, and the bytes before its position that one may see.
pub const MAX_AROUNDS: usize = 1_000;
pub const MAX_BEHIND: u64 = 1_024;
/// The states and cells of their DFAs, all together.
pub const MAX_AROUND_STATES: usize = 8_192;
pub const MAX_AROUND_CELLS: usize = 500_000;
/// The places in the bodies of look-aheads that one path waits on at once.
pub const MAX_AROUND_PATHS: u32 = 1_000;
/// The steps to build the DFAs, and again to combine them with each NFA, by default and in a brief attempt.
pub const AROUND_STEPS: u64 = 30_000_000;
pub const BRIEF_AROUND_STEPS: u64 = 2_500_000;
/// For all the patterns of a set together, times `budget`: the steps, the nodes, the bytes of tables, and the
/// transitions and operations that are written as code. The last two bound the memory that rustc takes for the
/// expansion.
pub const MAX_SET_STEPS: u64 = 2_000_000_000;
pub const MAX_SET_NODES: u64 = 4_000_000;
pub const MAX_SET_BYTES: u64 = 16 << 20;
pub const MAX_SET_CODE: u64 = 100_000;
/// A pattern may have used its whole budget when it fails, so a set stops after this many.
pub const MAX_SET_ERRORS: usize = 8;
/// The words in all the clauses of a set. Past this, some of its patterns are always tried.
pub const MAX_SET_WORDS: usize = 40_000;
/// And the nodes, with repeats not written out, past which a pattern is not searched for clauses.
pub const MAX_PREFILTERED_NODES: usize = 20_000;
/// The registers and scratch of one search, on a 64-bit target.
pub const MAX_STACK_BYTES: usize = 512 << 10;
/// The tables of one pattern, and the memory of one search, on a 16-bit target. No object can be
/// larger there, and below this every index into a table fits a `usize`.
pub const MAX_BYTES_ON_16_BITS: usize = i16::MAX as usize;

/// The steps that all the automata of one pattern may take to build, by default.
pub const STEPS: u64 = 50_000_000;
/// And the memory.
pub const BYTES: u64 = 128 << 20;

/// In a brief attempt: the steps for a DFA that stays tame, and for one that does not.
const TAME_STEPS: u64 = 16_000_000;
const WILD_STEPS: u64 = 1_500_000;
/// And the cells of one DFA before it is minimized.
const BRIEF_CELLS: usize = 200_000;
/// The tables of a pattern that names no engine, where the backtracker can bring them below this.
pub const TABLE_BYTES: usize = 128 << 10;

/// The budget has run out.
#[derive(Debug)]
pub struct Spent;

#[derive(Debug)]
pub struct Budget {
    pub steps: u64,
    pub bytes: u64,
    most_steps: u64,
    most_bytes: u64,
    /// In a brief attempt, the states past which a DFA looks to be blowing up, and those that are too many.
    states: Option<[usize; 2]>,
    /// The steps for which a DFA may look so.
    wild_steps: u64,
}

impl Budget {
    pub fn new(scale: u32) -> Self {
        Self { most_bytes: BYTES * u64::from(scale), ..Self::of(STEPS * u64::from(scale)) }
    }

    pub fn of(steps: u64) -> Self {
        Self { steps: 0, bytes: 0, most_steps: steps, most_bytes: BYTES, states: None, wild_steps: WILD_STEPS }
    }

    /// For a pattern that has the backtracker to go to. A DFA that stays tame has about a state for
    /// each of the `symbols` of its NFA, or fewer, so one that has more is given up sooner.
    pub fn brief(symbols: usize, classes: usize) -> Self {
        Self { states: Some([symbols, BRIEF_CELLS / classes]), ..Self::of(TAME_STEPS) }
    }

    /// A brief attempt for a DFA that is worth so many `steps`.
    pub fn within(self, steps: u64) -> Self {
        Self { most_steps: steps.min(self.most_steps), wild_steps: self.wild_steps.max(steps / 2), ..self }
    }

    pub fn is_brief(&self) -> bool {
        self.states.is_some()
    }

    /// Checks the number of states that determinization has found so far.
    pub fn states(&self, found: usize) -> Result<(), Spent> {
        match self.states {
            Some([tame, most]) if found > most || (found > tame && self.steps > self.wild_steps) => Err(Spent),
            _ => Ok(()),
        }
    }

    pub fn work(&mut self, steps: usize) -> Result<(), Spent> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps > self.most_steps { Err(Spent) } else { Ok(()) }
    }

    pub fn memory(&mut self, bytes: usize) -> Result<(), Spent> {
        self.bytes += bytes as u64;
        if self.bytes > self.most_bytes { Err(Spent) } else { Ok(()) }
    }
}
