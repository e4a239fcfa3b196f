use tdfa_generated::{Make, subject};

static COMPILED: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/search.rs"));
static LISTS: &[(&str, (&str, bool, Make))] = include!(concat!(env!("OUT_DIR"), "/lists.rs"));

fn main() {
    tdfa_generated::check_search(COMPILED);
    tdfa_generated::check_lists(LISTS);
}
