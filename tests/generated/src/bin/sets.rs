use tdfa_generated::check_sets;

static CHECKS: &[fn()] = include!(concat!(env!("OUT_DIR"), "/sets.rs"));

fn main() {
    CHECKS.iter().for_each(|check| check());
    println!("sets: {} passed, 0 failed", CHECKS.len());
}
