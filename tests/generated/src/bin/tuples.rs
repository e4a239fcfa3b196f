use tdfa_generated::{FromBytes, Tuple, places};

static COMPILED: &[Tuple] = include!(concat!(env!("OUT_DIR"), "/tuples.rs"));

fn main() {
    tdfa_generated::check_tuples(COMPILED);
}
