//! Runs generated calls of `captures!` against the regex crate.

use crate::support::{Groups, checks::Reference, samples::Samples};
use std::ops::Range;

/// A member of the tuple. A group that took no part can be told only if its member is an `Option`.
pub trait Member {
    fn place(self, input: &[u8]) -> Option<Range<usize>>;
}

impl<H: AsRef<[u8]> + ?Sized> Member for &H {
    fn place(self, input: &[u8]) -> Option<Range<usize>> {
        let start = self.as_ref().as_ptr().addr().wrapping_sub(input.as_ptr().addr());
        Some(start..start.wrapping_add(self.as_ref().len()))
    }
}

impl<H: AsRef<[u8]> + ?Sized> Member for Option<&H> {
    fn place(self, input: &[u8]) -> Option<Range<usize>> {
        self?.place(input)
    }
}

#[macro_export]
macro_rules! places {
    ($input:ident, $($member:ident,)*) => {
        vec![$($crate::Member::place($member, $input)),*]
    };
}

/// A pattern, whether it is for text, and its call.
pub type Tuple = (&'static str, bool, fn(&[u8]) -> Option<Groups>);

pub fn check_tuples(compiled: &[Tuple]) {
    let mut absent = 0;
    for (seed, &(pattern, text, call)) in (0..).zip(compiled) {
        let mut samples = Samples::new(pattern, text, seed).unwrap();
        let found: Vec<_> = (0..30).map(|_| samples.input()).map(|input| (call(&input), input)).collect();
        let count = found.iter().find_map(|found| found.0.as_ref()).map_or(0, Vec::len);
        let reference = Reference::new(pattern, text, count);
        for (found, input) in found {
            assert_eq!(
                found.as_ref(),
                reference.matches(&input).first(),
                "{pattern:?} on \"{}\"",
                input.escape_ascii()
            );
            absent += found.iter().flatten().filter(|group| group.is_none()).count();
        }
    }
    assert!(absent > 0, "every group took part");
    println!("tuples: {} passed, 0 failed", compiled.len());
}
