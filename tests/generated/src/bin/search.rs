use tdfa_generated::{Make, subject};

static COMPILED: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/search.rs"));

fn main() {
    tdfa_generated::check_search(COMPILED);
}
