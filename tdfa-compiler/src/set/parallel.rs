//! Spreads independent work over the processors. The results do not depend on how many there are.

use crate::support::{Arrange, Gather, PushAll};
use std::{
    sync::atomic::{AtomicUsize, Ordering},
    thread,
};

/// A thread is not worth starting for fewer items, and a build has other things to do with more cores.
const ITEMS_FOR_THREAD: usize = 8;
const MAX_THREADS: usize = 8;
/// As much as rustc's own, on which the limit on nesting relies.
const STACK_BYTES: usize = 16 << 20;

/// The result of `work` for each index below `count`, in order.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.take_while(|&index| index < count).map(|index| (index, work(index))).gather()
    };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS).min(count / ITEMS_FOR_THREAD);
    let mut results = thread::scope(|scope| {
        // What a thread that cannot start would have done is left to the others.
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, take_turns).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).gather();
        let mut results = take_turns();
        for other in others {
            results.push_all(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.arrange_by(|result| result.0);
    results.into_iter().map(|result| result.1).gather()
}
