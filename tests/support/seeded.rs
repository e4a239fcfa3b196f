//! Runs a property on seeded choices, and shrinks a failure.

use proptest::{
    collection::vec,
    prelude::any,
    test_runner::{Config, RngSeed, TestRunner},
};

/// Runs `property` on seeded choices. `TDFA_SEED` and `TDFA_EFFORT` give other and more of them.
pub fn check(cases: u32, property: fn(&[u8])) {
    // The oracle recurses for each step of a path, so a long input needs more stack than a test's thread has.
    let thread = std::thread::Builder::new().stack_size(64 << 20);
    thread.spawn(move || run(cases, property)).unwrap().join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

fn run(cases: u32, property: fn(&[u8])) {
    let setting = |name| std::env::var(name).map_or(1, |value| value.parse::<u32>().unwrap());
    let rng_seed = RngSeed::Fixed(setting("TDFA_SEED").into());
    let config = Config {
        cases: cases * setting("TDFA_EFFORT"),
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 2000,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&vec(any::<u8>(), 400), |choices| {
        property(&choices);
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(reason, _) | proptest::test_runner::TestError::Abort(reason)) =
        result
    {
        panic!("smallest failure: {reason}");
    }
}
