//! Spreads independent work over the processors. The results do not depend on how many there are.

use std::{
    sync::{Mutex, PoisonError},
    thread,
};

/// A thread is not worth starting for fewer items. The threads are capped because a build has other uses for the cores.
const ITEMS_FOR_THREAD: usize = 8;
const MAX_THREADS: usize = 8;
/// The size of rustc's own stack, which the limit on nesting assumes.
const STACK_BYTES: usize = 16 << 20;

/// The results so far, and the function that decides whether to go on.
struct Progress<T, F> {
    results: Vec<Option<T>>,
    /// How many indices have been handed out, and how many results `goes_on` has seen.
    started: usize,
    seen: usize,
    goes_on: F,
    stopped: bool,
}

impl<T, F: FnMut(&T) -> bool> Progress<T, F> {
    /// Takes a result, and gives the next index to work on.
    fn exchange(&mut self, done: Option<(usize, T)>) -> Option<usize> {
        if let Some((index, result)) = done {
            self.results[index] = Some(result);
        }
        while !self.stopped
            && let Some(Some(result)) = self.results.get(self.seen)
        {
            (self.stopped, self.seen) = (!(self.goes_on)(result), self.seen + 1);
        }
        self.started += 1;
        (!self.stopped && self.started <= self.results.len()).then_some(self.started - 1)
    }
}

/// Calls `work` on as many threads at once as `count` items are worth.
fn on_threads(count: usize, work: &(dyn Fn() + Sync)) {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS).min(count / ITEMS_FOR_THREAD);
    thread::scope(|scope| {
        // If a thread cannot be started, the others do its share.
        (1..threads).for_each(|_| _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work));
        work();
    });
}

/// The result of `work` for each index below `count`, in order.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    map_while(count, work, |_| true)
}

/// The same, up to and including the first result for which `goes_on` is false. `goes_on` sees the results in order.
pub fn map_while<T: Send>(
    count: usize,
    work: impl Fn(usize) -> T + Sync,
    goes_on: impl FnMut(&T) -> bool + Send,
) -> Vec<T> {
    let results = (0..count).map(|_| None).collect::<Vec<_>>();
    let progress = Mutex::new(Progress { results, started: 0, seen: 0, goes_on, stopped: false });
    let exchange = |done| progress.lock().unwrap_or_else(PoisonError::into_inner).exchange(done);
    let take_turns = || {
        let mut done = None;
        while let Some(index) = exchange(done) {
            done = Some((index, work(index)));
        }
    };
    on_threads(count, &take_turns);
    let Progress { results, seen, .. } = progress.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.into_iter().take(seen).flatten().collect()
}
