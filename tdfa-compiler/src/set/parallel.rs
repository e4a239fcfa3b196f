//! Spreads independent work over the processors. The results do not depend on how many there are.

use std::{
    sync::{Mutex, PoisonError},
    thread,
};

/// A thread is not worth starting for fewer items, and a build has other things to do with more cores.
const ITEMS_FOR_THREAD: usize = 8;
const MAX_THREADS: usize = 8;
/// As much as rustc's own, on which the limit on nesting relies.
const STACK_BYTES: usize = 16 << 20;

/// The results so far, and who judges them.
struct Progress<T, F> {
    results: Vec<Option<T>>,
    /// How many have been handed out, and how many `goes_on` has seen.
    started: usize,
    judged: usize,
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
            && let Some(Some(result)) = self.results.get(self.judged)
        {
            (self.stopped, self.judged) = (!(self.goes_on)(result), self.judged + 1);
        }
        self.started += 1;
        (!self.stopped && self.started <= self.results.len()).then_some(self.started - 1)
    }
}

/// The result of `work` for each index below `count`, in order.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    map_while(count, work, |_| true)
}

/// The same up to the first result for which `goes_on` is false, which sees them in order.
pub fn map_while<T: Send>(
    count: usize,
    work: impl Fn(usize) -> T + Sync,
    goes_on: impl FnMut(&T) -> bool + Send,
) -> Vec<T> {
    let results = (0..count).map(|_| None).collect::<Vec<_>>();
    let progress = Mutex::new(Progress { results, started: 0, judged: 0, goes_on, stopped: false });
    let exchange = |done| progress.lock().unwrap_or_else(PoisonError::into_inner).exchange(done);
    let take_turns = || {
        let mut done = None;
        while let Some(index) = exchange(done) {
            done = Some((index, work(index)));
        }
    };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MAX_THREADS).min(count / ITEMS_FOR_THREAD);
    thread::scope(|scope| {
        // What a thread that cannot start would have done is left to the others.
        (1..threads).for_each(|_| _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, take_turns));
        take_turns();
    });
    let Progress { results, judged, .. } = progress.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.into_iter().take(judged).flatten().collect()
}
