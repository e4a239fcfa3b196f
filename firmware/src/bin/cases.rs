//! A sample of the conformance cases on every engine, where faults of word size and alignment show.

#![no_std]
#![no_main]

use core::fmt::Write;
use tdfa::{Captures, Haystack};
use tdfa_firmware::{Uart, exit};

type Groups = &'static [Option<(usize, usize)>];

#[allow(dead_code, reason = "there are no cases without the suites")]
#[inline(never)]
fn check<'h, const N: usize, H: Haystack + ?Sized>(
    id: &'static str,
    mut found: impl Iterator<Item = Captures<'h, N, H>>,
    expected: &[Groups],
) -> Result<(), &'static str> {
    let agrees = |groups: &Groups| {
        let spans = |caps: Captures<N, H>| {
            caps.iter()
                .map(|group| group.map(|group| (group.start(), group.end())))
                .zip(*groups)
                .all(|(one, other)| one == *other)
        };
        found.next().is_some_and(spans)
    };
    if expected.iter().all(agrees) && found.next().is_none() { Ok(()) } else { Err(id) }
}

type Case = fn() -> Result<(), &'static str>;
static CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

#[cortex_m_rt::entry]
fn main() -> ! {
    let (mut uart, mut failed) = (Uart::open(), 0);
    for id in CASES.iter().filter_map(|case| case().err()) {
        failed += 1;
        let _ = writeln!(uart, "failed: {id}");
    }
    let written = writeln!(uart, "{} passed, {failed} failed", CASES.len() - failed);
    exit(failed == 0 && written.is_ok())
}
