//! Model-checks the protocol of the lazy DFAs' cache: the runtime's own source, on loom's atomics.
//!
//! A DFA here has a start word, which leads to one state of one word. That word is the number of the DFA, so a thread
//! can tell when it has read what another DFA left in the same place, or a word that is not filled yet.

#![cfg(test)]

#[path = "../../../tdfa-runtime/src/lazy/cache.rs"]
#[allow(dead_code, reason = "the runtime uses the rest")]
mod cache;

use atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use cache::{Cache, Refusal, Root};
use loom::sync::{Arc, atomic};
use std::sync::atomic::AtomicUsize;

/// The words that a DFA takes: its count, its start word and its state.
const WORDS: usize = 3;

struct Memory {
    generation: AtomicU32,
    used: AtomicU32,
    benches: Vec<AtomicBool>,
    arena: Vec<AtomicU32>,
    roots: [Root; 2],
}

impl Memory {
    fn new(benches: usize, words: usize) -> Arc<Self> {
        Arc::new(Self {
            generation: AtomicU32::new(0),
            used: AtomicU32::new(0),
            benches: (0..benches).map(|_| AtomicBool::new(false)).collect(),
            arena: (0..1 + words).map(|_| AtomicU32::new(0)).collect(),
            roots: [(); 2].map(|()| [(); 4].map(|()| AtomicU32::new(0))),
        })
    }

    fn cache(&self) -> Cache<'_> {
        let Self { generation, used, benches, arena, .. } = self;
        Cache { generation, used, benches, arena, zeros: 1, quota: u32::MAX }
    }

    /// Runs a DFA as the runtime does, and checks all that it may rely on.
    fn search(&self, dfa: usize) -> Result<(), Refusal> {
        let (cache, root, number) = (self.cache(), &self.roots[dfa], 100 + dfa as u32);
        let lease = cache.lease(root).map_or_else(|| cache.start(root, 1, |_, _| {}), Ok)?;
        let load = |index: u32| self.arena.get(index as usize).map_or(0, |word| word.load(Relaxed));
        let mut row = load(lease.first + 1);
        if row == 0 {
            let writer = cache.write(lease)?;
            row = writer.allocate(lease, 1)?;
            assert_eq!(writer.get(row), 0, "a new word is not zero");
            writer.set(row, number);
            writer.publish(lease.first + 1, row);
        }
        let read = load(row);
        if !cache.holds(lease) {
            return Err(Refusal::Stale);
        }
        assert!(read == number || read == 0, "a reader took {read} for a word of its own DFA");
        // A reader takes zero for a missing cell, and then reads the whole state as a writer.
        if read == 0 {
            assert_eq!(cache.write(lease)?.get(row), number, "a writer does not see all of a state");
        }
        Ok(())
    }
}

type Thread = fn(&Memory) -> Result<(), Refusal>;

/// Runs `threads` in every interleaving, after the first DFA has been built if the cache is to be `warm`. Returns how
/// often each refusal came up.
fn model(benches: usize, words: usize, warm: bool, threads: &'static [Thread]) -> [usize; 3] {
    let counts = std::sync::Arc::new([const { AtomicUsize::new(0) }; 3]);
    let (mut builder, seen) = (loom::model::Builder::new(), counts.clone());
    builder.preemption_bound = (threads.len() > 2).then_some(2);
    builder.check(move || {
        let memory = Memory::new(benches, words);
        if warm {
            memory.search(0).unwrap();
        }
        let spawn = |&work: &fn(&Memory) -> Result<(), Refusal>| {
            let memory = memory.clone();
            loom::thread::spawn(move || work(&memory))
        };
        for thread in threads.iter().map(spawn).collect::<Vec<_>>() {
            if let Err(refusal) = thread.join().unwrap() {
                seen[refusal as usize].fetch_add(1, Relaxed);
            }
        }
        // Whatever has happened, no bench stays taken, and the cache serves again.
        assert!(memory.cache().clear());
        assert_eq!(memory.search(1), Ok(()));
    });
    counts.each_ref().map(|count| count.load(Relaxed))
}

fn clear_and_search(memory: &Memory) -> Result<(), Refusal> {
    memory.cache().clear();
    memory.search(1)
}

#[test]
fn two_writers_build_one_dfa_at_once_and_neither_is_refused() {
    assert_eq!(model(2, 2 * WORDS, false, &[|memory| memory.search(0), |memory| memory.search(0)]), [0; 3]);
}

#[test]
fn a_writer_that_finds_no_bench_is_declined() {
    let [stale, full, declined] = model(1, 2 * WORDS, false, &[|memory| memory.search(0), |memory| memory.search(1)]);
    assert!(stale == 0 && full == 0 && declined > 0);
}

#[test]
fn writers_never_share_the_last_words() {
    let [stale, full, _] = model(2, WORDS + 2, false, &[|memory| memory.search(0), |memory| memory.search(1)]);
    assert!(stale == 0 && full > 0);
}

#[test]
fn a_reader_notices_that_another_dfa_has_taken_its_words() {
    let [stale, ..] = model(2, 2 * WORDS, true, &[|memory| memory.search(0), clear_and_search]);
    assert!(stale > 0);
}

#[test]
fn the_arena_is_never_cleared_under_a_writer() {
    let [stale, _, declined] = model(2, 2 * WORDS, false, &[|memory| memory.search(0), clear_and_search]);
    assert!(stale > 0 && declined > 0);
}

#[test]
fn a_dfa_may_start_anew_while_others_read_it_and_the_arena_is_cleared() {
    let renew = |memory: &Memory| {
        memory.cache().complain(&memory.roots[0], u32::MAX);
        memory.search(0)
    };
    let [stale, ..] =
        model(1, 3 * WORDS, true, Vec::leak(vec![|memory: &Memory| memory.search(0), renew, clear_and_search]));
    assert!(stale > 0);
}
