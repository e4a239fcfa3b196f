//! Filters, which decide where an engine need run at all. The [driver](crate::driver) takes them in this order:
//!
//! | Filter | Example | Rules out |
//! |---|---|---|
//! | [Bounds](tdfa_format::bounds) | `^\w{10}$` | Input that is too short or too long, or starts with another byte |
//! | [`reverse`] | `[ \t]+$` | All but the end of the input |
//! | [`prefilter`] | `\w+@\w+` | Input without a [`needle`] that every match has |
//! | The [lazy DFA](crate::lazy) | `\w{5}\s\w{6}` | Input that a DFA without tags rejects |
//!
//! A filter only ever moves the start of a search past offsets at which no match starts. From there the engine searches
//! as it would have without it, so a filter cannot change an answer. Where what a filter finds is known to be the
//! match, as for a literal, it gives the answer itself: see [`exact`].

pub mod exact;
pub mod fuel;
pub mod hashes;
pub mod literal;
pub mod needle;
pub mod prefilter;
pub mod probes;
pub mod reverse;
pub mod run;
pub mod teddy;

pub type Filters<'t> = tdfa_format::plan::Filters<&'t [u8]>;
pub type Prefilter<'t> = tdfa_format::filter::Prefilter<&'t [u8]>;

/// Whether a set of bytes, as 256 bits, has `byte`.
#[inline(always)]
fn has(set: &[u8], byte: u8) -> bool {
    set.get(byte as usize / 8).is_some_and(|bits| bits >> (byte % 8) & 1 != 0)
}

/// The eight bytes from `at` on, little-endian, with zeros after the input.
#[inline(always)]
pub(crate) fn load(input: &[u8], at: usize) -> u64 {
    let rest = input.get(at..).unwrap_or_default();
    match (rest.first_chunk(), input.last_chunk()) {
        (Some(&bytes), _) => u64::from_le_bytes(bytes),
        (None, Some(&last)) => u64::from_le_bytes(last).unbounded_shr(64 - 8 * rest.len() as u32),
        (None, None) => rest.iter().rev().fold(0, |word, &byte| word << 8 | byte as u64),
    }
}
