//! What a search keeps on its stack besides registers.

/// The `N` of a pattern with any number of groups. Up to this many have a slot each, so a pattern with
/// exactly this many is no different.
pub const ANY: usize = 33;
/// An allowance, in words, for the call frames of a search in an optimized build.
pub const FRAMES: usize = 96;
