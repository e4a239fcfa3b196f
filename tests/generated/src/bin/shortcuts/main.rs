//! The shortcuts for records, searches, streams and lexers, and the packed tables. They are worth testing in an
//! optimized build, where their steps fold into code of its own for each pattern.

mod retries;

use tdfa_generated::{Make, Run, fixtures::*, subject};

static RECORDS: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/records.rs"));
static PACKED: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/packed.rs"));
static COVERED: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/covered.rs"));
static CHAINED: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/chained.rs"));
static LAZY: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/lazy.rs"));
static STREAMS: &[(&str, bool, [Run; 2])] = include!(concat!(env!("OUT_DIR"), "/filtered.rs"));
#[allow(dead_code, reason = "only `Debug` reads the fields")]
#[allow(clippy::duplicated_attributes, reason = "clippy takes any two byte strings for the same")]
static LANGUAGES: &[(&[&str], bool, [Run; 2])] = include!(concat!(env!("OUT_DIR"), "/languages.rs"));

fn main() {
    tdfa_generated::check_records(RECORDS);
    tdfa_generated::check_packed(PACKED);
    tdfa_generated::check_covered(COVERED);
    tdfa_generated::check_search(CHAINED);
    tdfa_generated::check_lazy(LAZY);
    tdfa_generated::check_filtered(STREAMS);
    tdfa_generated::check_languages(LANGUAGES);
    retries::check();
}
