//! The calls that are timed on patterns from other projects.

use crate::measure::Tally;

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
            use $crate::{calls::Call, measure::Tally};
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
