//! Runs generated calls of `set!` against a loop over their patterns.

use crate::{
    FromBytes,
    support::sets::{Loop, inputs},
};
use tdfa::RegexSet;
use tdfa_interpreter::machine::utf8::next_boundary;

/// `sets` have the same patterns. They are tried on `count` inputs.
pub fn check_sets<H: FromBytes + ?Sized>(sets: &[RegexSet<H>], text: bool, count: usize) {
    let patterns = sets[0].patterns();
    let (reference, seed) = (Loop::new(patterns, text), patterns.concat().len() as u64);
    let mut matched = 0;
    for input in inputs(patterns, text, seed, count) {
        let (haystack, middle) = (H::from_bytes(&input), input.len() / 3);
        let (all, later) = (
            reference.matches(&input, 0),
            reference.matches(&input, if text { next_boundary(&input, middle) } else { middle }),
        );
        matched += all.len();
        for (index, set) in sets.iter().enumerate() {
            let context = || format!("call {index} of {:.9000} on \"{}\"", format!("{set:?}"), input.escape_ascii());
            assert_eq!(set.matches(haystack).iter().collect::<Vec<_>>(), all, "{}", context());
            assert_eq!(set.matches_at(haystack, middle).iter().collect::<Vec<_>>(), later, "{}", context());
            let any = [set.is_match(haystack), set.is_match_at(haystack, middle)];
            assert_eq!(any, [!all.is_empty(), !later.is_empty()], "{}", context());
            let first = set.first(haystack);
            assert_eq!(first.as_ref().map(|first| first.0), all.first().copied(), "{}", context());
            if let Some((pattern, caps)) = first {
                let groups: Vec<_> = caps.iter().map(|group| group.map(|group| group.range())).collect();
                assert_eq!(groups, reference.groups(pattern, &input, caps.len()), "{}", context());
            }
        }
    }
    assert!(matched > 0, "no input matches {patterns:?}");
}
