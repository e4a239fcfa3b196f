//! The stack that searches take. It needs `--release`.

use tdfa_generated::{Methods, Searcher, searcher};

static SEARCHERS: &[Searcher] = include!(concat!(env!("OUT_DIR"), "/stack.rs"));

fn main() {
    tdfa_generated::check_stack(SEARCHERS);
}
