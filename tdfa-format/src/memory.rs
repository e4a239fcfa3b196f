//! What a search keeps on its stack besides registers.

/// The `N` of a pattern with any number of groups. Up to this many have a slot each, so a pattern with
/// exactly this many is no different.
pub const ANY: usize = 33;

// Allowances, in words, for the call frames of a search at any `opt-level` but 0. Only rustc knows the frames, so these are
// measured, with room to spare, and the program `stack` of `tests/generated` holds them.

/// For any search.
pub const FRAMES: usize = 96;
/// For each group that the result has room for. It takes two, and is copied from frame to frame.
pub const GROUP: usize = 12;
/// More for tables that are laid out for speed, where vectors may be spilled. Bare metal has none.
pub const VECTORS: usize = 256;
/// More for a search that has filters, for a lazy DFA, for the NFA, for the backtracker, and for a set with its result.
pub const FILTERS: usize = 128;
pub const LAZY: usize = 224;
pub const NFA: usize = 160;
pub const BACKTRACKER: usize = 224;
pub const SET: usize = 320;
