//! The regex crate and PCRE2's JIT, making the same [calls](crate::calls).

use crate::{
    calls::{Call, Haystacks},
    measure::{Contender, Tally},
};

/// A peer with the regex crate's methods. `$plain` makes the results of its searches plain values.
macro_rules! peer {
    ($regex:expr, $haystacks:expr, $call:expr, $plain:expr) => {{
        let (regex, haystacks, call) = ($regex.clone(), $haystacks, $call);
        let mut locations = regex.capture_locations();
        Box::new(move || {
            let mut tally = Tally::default();
            for &haystack in haystacks {
                match call {
                    Call::IsMatch => tally.0 += u64::from($plain(regex.is_match(haystack)) == Some(true)),
                    Call::FindAll => tally
                        .add_each(regex.find_iter(haystack).map_while($plain).map(|found| found.end() - found.start())),
                    Call::Captures | Call::CaptureAll => {
                        let mut at = 0;
                        while let Some(found) = $plain(regex.captures_read_at(&mut locations, haystack, at)).flatten() {
                            let groups = (0..locations.len()).filter_map(|group| locations.get(group));
                            tally.add_each(groups.map(|(start, end)| end - start));
                            // No workload that iterates matches the empty string.
                            if call == Call::Captures || std::mem::replace(&mut at, found.end()) == at {
                                break;
                            }
                        }
                    }
                }
            }
            tally
        }) as Contender
    }};
}

pub enum Regex {
    Text(regex::Regex),
    Bytes(regex::bytes::Regex),
}

impl Regex {
    pub fn new(pattern: &str, unicode: bool) -> Result<Self, regex::Error> {
        match unicode {
            true => regex::Regex::new(pattern).map(Self::Text),
            false => regex::bytes::RegexBuilder::new(pattern).unicode(false).build().map(Self::Bytes),
        }
    }

    pub fn contender<'h>(&self, haystacks: &'h Haystacks, call: Call) -> Contender<'h> {
        match self {
            Self::Text(regex) => peer!(regex, &haystacks.text, call, Some),
            Self::Bytes(regex) => peer!(regex, &haystacks.bytes, call, Some),
        }
    }
}

/// A pattern for PCRE2's JIT: on bytes, and if it is a text pattern then with Unicode too.
pub struct Pcre2([Option<pcre2::bytes::Regex>; 2]);

impl Pcre2 {
    pub fn new(pattern: &str, unicode: bool) -> Self {
        let build = |ucp| {
            pcre2::bytes::RegexBuilder::new().jit(true).ucp(ucp).max_jit_stack_size(Some(1 << 24)).build(pattern).ok()
        };
        Self([build(false), unicode.then(|| build(true)).flatten()])
    }

    /// It runs on bytes, which is faster, unless that does not give the `expected` matches. None if neither way does.
    pub fn contender<'h>(&self, haystacks: &'h Haystacks, call: Call, expected: Tally) -> Option<Contender<'h>> {
        let is_ascii = haystacks.bytes.iter().all(|bytes| bytes.is_ascii());
        self.0[..if is_ascii { 1 } else { 2 }].iter().flatten().find_map(|regex| {
            let mut contender = peer!(regex, &haystacks.bytes, call, Result::ok);
            (contender() == expected).then_some(contender)
        })
    }
}
