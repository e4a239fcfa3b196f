//! Runs generated patterns with look-around against their definition.

use crate::{
    FromBytes, Make,
    model::choices,
    support::{Groups, guarded::Guarded, oracle::Searches, tree::Choices},
};
use tdfa::RegexSet;
use tdfa_compiler::request::{Choice, Policy};

/// The seed of a pattern's choices, and its policy.
pub type Recipe = ([u64; 3], &'static str);

fn remake(&(seed, policy): &Recipe) -> Guarded {
    Guarded::new(&mut Choices::new(&choices(seed)), Policy::ALL.iter().find(|entry| entry.0 == policy).unwrap().1)
}

fn define(guarded: &Guarded, input: &str) -> Searches {
    Searches::new(&guarded.tree, guarded.groups, guarded.policy, input)
}

pub fn check_guarded(compiled: &[(Recipe, [Make; 2])]) {
    for (recipe, calls) in compiled {
        let (guarded, bytes) = (remake(recipe), choices([recipe.0[1], 0, 0]));
        let mut choices = Choices::new(&bytes);
        for round in 0..24 {
            let input = guarded.input(&mut choices, round % 12 == 0 && guarded.policy != Policy::Posix);
            let (expected, input) = (define(&guarded, &input), input.as_bytes());
            for (index, regex) in calls.iter().map(|make| make()).enumerate() {
                let context = || {
                    format!("call {index} of {:?}, {}, on \"{}\"", guarded.pattern(), recipe.1, input.escape_ascii())
                };
                assert_eq!(regex.matches(input), expected.all(), "{}", context());
                for at in expected.offsets().take(12) {
                    assert_eq!(regex.first_end(input, at), expected.first_end(at), "at {at}, {}", context());
                }
            }
        }
    }
    println!("around: {} passed, 0 failed", compiled.len());
}

pub fn check_guarded_set<H: FromBytes + ?Sized>(recipes: &[Recipe], set: &RegexSet<H>) {
    let members: Vec<Guarded> = recipes.iter().map(remake).collect();
    for (seed, member) in (0..).zip(members.iter().cycle().take(60)) {
        let mut input = member.input(&mut Choices::new(&choices([seed, 0, 0])), false);
        input.retain(|c| c.is_ascii() || member.text);
        let first = |member| define(member, &input).first(0).map(|first| first.groups.clone());
        let expected: Vec<(usize, Groups)> =
            members.iter().map(first).enumerate().filter_map(|(index, found)| Some((index, found?))).collect();
        let haystack = H::from_bytes(input.as_bytes());
        assert!(set.matches(haystack).iter().eq(expected.iter().map(|found| found.0)), "{input:?}");
        let found =
            set.first(haystack).map(|(index, caps)| (index, caps.iter().map(|group| Some(group?.range())).collect()));
        assert_eq!(found.as_ref(), expected.first(), "{input:?}");
    }
    println!("around: a set of {} passed, 0 failed", members.len());
}
