//! Puts the cache of the lazy DFAs into each state that a search can meet.

use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
};
use tdfa_interpreter::lazy::{clear, limit};

/// The bytes of an arena that holds nothing, of one in which a DFA soon spends its quota, and of one that a few DFAs fill.
const SMALL: [usize; 3] = [0, 3 << 10, 24 << 10];
const THREADS: usize = 8;

/// Runs `check` with the cache empty, warm, tiny and full, and then on eight threads while a ninth keeps clearing it.
pub fn in_each_state(check: impl Fn() + Sync) {
    limit(usize::MAX);
    clear();
    check();
    check();
    for bytes in SMALL {
        // At first the arena is full of what the larger one held.
        limit(bytes);
        check();
        clear();
        check();
    }
    for bytes in [SMALL[2], usize::MAX] {
        limit(bytes);
        clear();
        let is_done = AtomicBool::new(false);
        thread::scope(|scope| {
            scope.spawn(|| {
                while !is_done.load(Relaxed) {
                    thread::sleep(std::time::Duration::from_micros(50));
                    clear();
                }
            });
            let results = [(); THREADS].map(|()| scope.spawn(&check)).map(|thread| thread.join());
            is_done.store(true, Relaxed);
            assert!(results.iter().all(Result::is_ok), "a thread has failed");
        });
    }
}
