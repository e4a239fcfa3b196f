use tdfa_generated::{Make, subject};

static COMPILED: &[(&str, &str, Make)] = include!(concat!(env!("OUT_DIR"), "/random.rs"));

fn main() {
    tdfa_generated::check_random(COMPILED);
}
