//! The calls that are timed on patterns from other projects, for tdfa and for peers with the regex crate's methods.

use crate::measure::{Contender, Tally};

/// What is asked of each haystack.
#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "the workloads may not be there")]
pub enum Call {
    IsMatch,
    FindAll,
    Captures,
    CaptureAll,
}

#[derive(Default)]
pub struct Haystacks {
    pub bytes: Vec<&'static [u8]>,
    /// The same, for a text pattern.
    pub text: Vec<&'static str>,
}

impl Haystacks {
    /// All of `input`, or its `lines`.
    pub fn new(input: &'static [u8], lines: bool, unicode: bool) -> Result<Self, std::str::Utf8Error> {
        let trim = |line: &'static [u8]| line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
        let bytes: Vec<&[u8]> =
            if lines { input.split_inclusive(|&byte| byte == b'\n').map(trim).collect() } else { vec![input] };
        let text = bytes.iter().filter(|_| unicode).map(|bytes| str::from_utf8(bytes)).collect::<Result<_, _>>()?;
        Ok(Self { bytes, text })
    }

    /// The length of the file at `path`, and its haystacks.
    pub fn load(path: &str, lines: bool, unicode: bool) -> Result<(usize, Self), String> {
        let unreadable = |error: &dyn std::error::Error| format!("cannot read {path}: {error}");
        let input: &[u8] = std::fs::read(path).map_err(|error| unreadable(&error))?.leak();
        Ok((input.len(), Self::new(input, lines, unicode).map_err(|error| unreadable(&error))?))
    }
}

/// A pattern that the macro has compiled.
pub type Compiled = fn(&Haystacks, Call) -> Tally;

/// A [`Compiled`] for the `$kind` of haystacks. It makes only the `$calls`, so that no other is linked.
#[allow(unused_macros, reason = "the workloads may not be there")]
macro_rules! compiled {
    ($kind:ident, $calls:pat, $($arguments:tt)*) => {
        |haystacks, call| {
            let (regex, mut tally) = (tdfa::tdfa!($($arguments)*, allow(unused_group)), Tally::default());
            let (haystacks, mut add) = (&haystacks.$kind, |caps: &tdfa::Captures<_, _>| {
                tally.add_each(std::hint::black_box(caps).iter().flatten().map(|group| group.len()))
            });
            match call {
                Call::IsMatch if matches!(Call::IsMatch, $calls) => {
                    tally.0 = haystacks.iter().filter(|haystack| regex.is_match(haystack)).count() as u64
                }
                Call::FindAll if matches!(Call::FindAll, $calls) => {
                    for haystack in haystacks {
                        tally.add_each(regex.find_iter(haystack).map(|found| found.len()));
                    }
                }
                Call::Captures if matches!(Call::Captures, $calls) => {
                    for haystack in haystacks {
                        regex.captures(haystack).iter().for_each(&mut add);
                    }
                }
                Call::CaptureAll if matches!(Call::CaptureAll, $calls) => {
                    for haystack in haystacks {
                        regex.captures_iter(haystack).for_each(|caps| add(&caps));
                    }
                }
                _ => unreachable!("the pattern is not compiled for this call"),
            }
            tally
        }
    };
}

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
