//! The shortcuts for records, streams and lexers, and the packed tables. Bit-parallel matchers exist only without debug assertions.

mod retries;

use tdfa_generated::{Make, Run, fixtures::*, subject};

static RECORDS: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/records.rs"));
static PACKED: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/packed.rs"));
static COVERED: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/covered.rs"));
static STREAMS: &[(&str, bool, [Run; 2])] = include!(concat!(env!("OUT_DIR"), "/filtered.rs"));
#[allow(dead_code, reason = "only `Debug` reads the fields")]
#[allow(clippy::duplicated_attributes, reason = "clippy takes any two byte strings for the same")]
static LANGUAGES: &[(&[&str], bool, [Run; 2])] = include!(concat!(env!("OUT_DIR"), "/languages.rs"));

fn main() {
    if cfg!(debug_assertions) {
        println!("This build has no bit_parallel: see `CONTRIBUTING.md`.");
    }
    tdfa_generated::check_records(RECORDS);
    tdfa_generated::check_packed(PACKED);
    tdfa_generated::check_covered(COVERED);
    tdfa_generated::check_filtered(STREAMS);
    tdfa_generated::check_languages(LANGUAGES);
    retries::check();
}
