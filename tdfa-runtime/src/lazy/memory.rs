//! The one static [`Cache`] of a program. It is all zeros, so it takes no room in the binary, and the operating system
//! provides a page of it only when that is first used.

use super::{
    atomic::{AtomicBool, AtomicU16, AtomicU32, Ordering::Relaxed},
    cache::Cache,
};
use core::mem::MaybeUninit;

const IS_LARGE: bool = cfg!(target_pointer_width = "64");
/// The words of the arena, and the share of them that one DFA may take.
pub(super) const WORDS: usize = if IS_LARGE { 4 << 20 } else { 1 << 20 };
const SHARE: usize = 4;
const BENCHES: usize = if IS_LARGE { 8 } else { 2 };
/// The columns that a byte can have. So many words at the start of the arena are a row that leads nowhere.
const ROW: u32 = 256;
/// The most words for the threads of one state.
const THREADS: usize = 1 << 14;

/// The scratch memory for one step of determinization. Only the writer that has claimed it uses it, but atomics let
/// safe code do that, and their loads and stores are plain ones.
#[repr(C)]
pub(super) struct Bench {
    /// The number of the last step, which is what `visited` has for each op that the step has reached.
    pub stamp: AtomicU16,
    pub visited: [AtomicU16; 1 << 16],
    pub stack: [AtomicU16; 1 << 16],
    pub threads: [AtomicU32; THREADS],
}

/// Keeps what writers change off the cache lines that every search reads.
#[repr(align(128))]
struct Apart<T>(T);

#[repr(C)]
struct Memory {
    generation: Apart<AtomicU32>,
    used: AtomicU32,
    /// The words of the arena that a test has taken away.
    withheld: AtomicU32,
    taken: [AtomicBool; BENCHES],
    /// The arena, and then zeros. With those, no column of a byte lies outside, whatever the row.
    words: Apart<[AtomicU32; WORDS + 256]>,
    benches: [Bench; BENCHES],
}

#[inline(always)]
fn memory() -> &'static Memory {
    // rustc would check each of the millions of atomics in a plain static, at every build of this crate.
    static MEMORY: MaybeUninit<Memory> = MaybeUninit::zeroed();
    // SAFETY: it consists of atomic integers and booleans, for which zero is a value.
    unsafe { MEMORY.assume_init_ref() }
}

/// The bytes of static memory that all lazy DFAs of a program share.
pub const CACHE_BYTES: usize = size_of::<Memory>();

#[inline(always)]
pub(super) fn words() -> &'static [AtomicU32; WORDS + 256] {
    &memory().words.0
}

pub(super) fn bench(index: usize) -> Option<&'static Bench> {
    memory().benches.get(index)
}

/// The cache for a reader, which need not know how large the arena is.
#[inline(always)]
pub(super) fn reader() -> Cache<'static> {
    Cache {
        generation: &memory().generation.0,
        used: &memory().used,
        benches: &memory().taken,
        arena: &[],
        zeros: ROW,
        quota: 0,
    }
}

pub(super) fn cache() -> Cache<'static> {
    let room = WORDS.saturating_sub(memory().withheld.load(Relaxed) as usize);
    Cache { arena: words().get(..room).unwrap_or_default(), quota: (room / SHARE) as u32, ..reader() }
}

/// Drops all DFAs, unless one is growing at this moment.
pub fn clear() -> bool {
    Cache { arena: words(), ..reader() }.clear()
}

/// For tests: from now on the arena has no more than so many `bytes`.
pub fn limit(bytes: usize) {
    memory().withheld.store(WORDS.saturating_sub(bytes / 4) as u32, Relaxed);
}

/// For tests: the bytes of the arena that are in use, and how often it has been cleared.
pub fn usage() -> (usize, u32) {
    (4 * WORDS.min(memory().used.load(Relaxed) as usize), memory().generation.0.load(Relaxed))
}
