//! Small loops around a repeat, on every word of up to four `a`s and `b`s. The backtracker's memory
//! is worked out for each pattern, and only where a pattern is small does one path use all of it.

use crate::support::{backtrackers, checks};

const COUNTS: [&str; 12] = ["?", "*", "+", "{2}", "{2,}", "{1,3}", "??", "*?", "+?", "{2,}?", "{0,2}?", "{1,3}?"];

/// Checks `shape` with each pair of counts for its `%` and `#`.
fn check(shape: &str) {
    let word = |bits: u32| (0..bits.ilog2()).map(|bit| b'a' + (bits >> bit & 1) as u8).collect();
    let inputs: Vec<Vec<u8>> = (1..32).map(word).collect();
    for (inner, outer) in COUNTS.into_iter().flat_map(|inner| COUNTS.map(|outer| (inner, outer))) {
        for end in ["$", "b", ".(a)"] {
            let pattern = shape.replace('%', inner).replace('#', outer) + end;
            let programs = backtrackers(&pattern, true);
            let reference = checks::Reference::new(&pattern, true, programs[0].1.groups[0].len());
            inputs.iter().for_each(|input| reference.check(&programs, &pattern, input));
        }
    }
}

#[test]
fn a_repeat_alone_in_a_loop() {
    ["(?:a%)#", "^(?:[ab]%)#", "(a%)#"].into_iter().for_each(check);
}

#[test]
fn a_repeat_with_company_in_a_loop() {
    ["(?:a%b??)#", "^(?:a%|b+?)#", "(?:.*?a%)#"].into_iter().for_each(check);
}
