// No pattern may warn of the NFA.
#![deny(deprecated)]

use tdfa_generated::{Make, subject};

static COMPILED: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/large.rs"));

fn main() {
    tdfa_generated::check_large(COMPILED);
}
