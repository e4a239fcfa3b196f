//! Compiles a pattern for every engine and compares its matches with the oracles.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use support::{around, checks};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((which, choices)) = data.split_first() else { return };
    let checks = [
        checks::leftmost_agrees_with_the_regex_crate,
        checks::longest_and_posix_agree_with_their_definitions,
        checks::every_variant_agrees_with_the_plain_nfa,
        checks::the_backtracker_agrees_with_the_regex_crate,
        checks::filters_agree_with_the_regex_crate,
        checks::streams_agree_with_captures_however_cut,
        checks::records_agree_with_the_regex_crate,
        checks::filtered_streams_agree_with_plain_ones,
        around::searches_agree_with_the_definition,
        around::streams_agree_with_the_definition,
        around::lexers_agree_with_the_definition,
    ];
    checks[*which as usize % checks.len()](choices);
});
