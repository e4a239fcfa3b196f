//! What differs between targets.

/// On bare metal flash and stack count for more than speed, so there are no vectors and no second copy of a loop.
///
/// `--cfg tdfa_bare_metal` takes those paths on any machine, so that the tests can run them.
pub const BARE_METAL: bool = cfg!(any(target_os = "none", tdfa_bare_metal));
