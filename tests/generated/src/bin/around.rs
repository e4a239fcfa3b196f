use tdfa::{RegexSet, bytes};
use tdfa_generated::{Make, Recipe, check_guarded, check_guarded_set, subject};

type Calls = &'static [(Recipe, [Make; 2])];
type Set<S> = (&'static [Recipe], S);

static COMPILED: (Calls, Set<bytes::RegexSet>, Set<RegexSet>) = include!(concat!(env!("OUT_DIR"), "/around.rs"));

fn main() {
    let (calls, bytes, text) = &COMPILED;
    check_guarded(calls);
    check_guarded_set(bytes.0, &bytes.1);
    check_guarded_set(text.0, &text.1);
}
