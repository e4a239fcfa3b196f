//! Workloads from other projects, beside the regex crate, PCRE2's JIT and resharp.

use crate::{
    Settings,
    measure::{Contender, check, race},
    report::{Results, Target},
    workloads::Tally,
};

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

pub struct Wild {
    name: &'static str,
    pattern: &'static str,
    unicode: bool,
    input: &'static str,
    /// Whether each line is a haystack.
    lines: bool,
    call: Call,
    /// The published count of groups, or their summed length.
    expected: [Option<u64>; 2],
    tdfa: fn(&Haystacks) -> Tally,
}

impl Tally {
    /// Counts each of the `lengths` of some groups.
    #[inline(always)]
    fn add_each(&mut self, lengths: impl Iterator<Item = usize>) {
        lengths.for_each(|length| self.add([length].into_iter()));
    }
}

#[allow(unused_macros, reason = "the workloads may not be there")]
macro_rules! wild {
    ($pattern:literal, $kind:ident, $call:expr) => {
        |haystacks| {
            let (regex, mut tally) = (tdfa::tdfa!($pattern, allow(unused_group)), Tally::default());
            for &haystack in &haystacks.$kind {
                let mut add = |caps: &tdfa::Captures<_, _>| {
                    tally.add_each(std::hint::black_box(caps).iter().flatten().map(|group| group.len()))
                };
                match $call {
                    Call::IsMatch => tally.0 += u64::from(regex.is_match(haystack)),
                    Call::FindAll => tally.add_each(regex.find_iter(haystack).map(|found| found.len())),
                    Call::Captures => regex.captures(haystack).iter().for_each(add),
                    Call::CaptureAll => regex.captures_iter(haystack).for_each(|caps| add(&caps)),
                }
            }
            tally
        }
    };
}

/// A peer with the regex crate's methods. `$plain` makes the results of its searches plain values.
macro_rules! peer {
    ($regex:expr, $haystacks:expr, $call:expr, $plain:expr) => {{
        let (regex, haystacks, call) = ($regex, $haystacks, $call);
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

impl Haystacks {
    /// The length of the file at `path`, and all of it or its `lines`.
    pub fn load(path: &str, lines: bool, unicode: bool) -> Result<(usize, Self), String> {
        let unreadable = |error: &dyn std::error::Error| format!("cannot read {path}: {error}");
        let input: &[u8] = std::fs::read(path).map_err(|error| unreadable(&error))?.leak();
        let trim = |line: &'static [u8]| line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
        let bytes: Vec<&[u8]> =
            if lines { input.split_inclusive(|&byte| byte == b'\n').map(trim).collect() } else { vec![input] };
        let text = bytes.iter().filter(|_| unicode).map(|bytes| str::from_utf8(bytes));
        let text = text.collect::<Result<_, _>>().map_err(|error| unreadable(&error))?;
        Ok((input.len(), Self { bytes, text }))
    }
}

impl Wild {
    fn regex<'h>(&self, haystacks: &'h Haystacks) -> Result<Contender<'h>, regex::Error> {
        Ok(if self.unicode {
            peer!(regex::Regex::new(self.pattern)?, &haystacks.text, self.call, Some)
        } else {
            let regex = regex::bytes::RegexBuilder::new(self.pattern).unicode(false).build()?;
            peer!(regex, &haystacks.bytes, self.call, Some)
        })
    }

    /// PCRE2 runs on bytes, which is faster, unless it then gives other matches.
    fn pcre2<'h>(&self, haystacks: &'h Haystacks, found: Tally) -> Option<Contender<'h>> {
        let mut builder = pcre2::bytes::RegexBuilder::new();
        let unicode = self.unicode && !haystacks.bytes.iter().all(|bytes| bytes.is_ascii());
        [false, true].into_iter().filter(|&ucp| unicode || !ucp).find_map(|ucp| {
            let regex = builder.jit(true).ucp(ucp).max_jit_stack_size(Some(1 << 24)).build(self.pattern).ok()?;
            let mut contender = peer!(regex, &haystacks.bytes, self.call, Result::ok);
            (contender() == found).then_some(contender)
        })
    }

    /// resharp has no groups, and its matches are the longest.
    fn resharp<'h>(&self, haystacks: &'h Haystacks, found: Tally) -> Option<Contender<'h>> {
        let mode = if self.unicode { resharp::UnicodeMode::Full } else { resharp::UnicodeMode::Ascii };
        let options = resharp::RegexOptions::default().unicode(mode).multiline(false);
        let call = Some(self.call).filter(|call| matches!(call, Call::IsMatch | Call::FindAll))?;
        let regex = resharp::Regex::with_options(self.pattern, options).ok()?;
        let contender = move || {
            let mut tally = Tally::default();
            for &haystack in &haystacks.bytes {
                match call {
                    Call::IsMatch => tally.0 += u64::from(regex.is_match(haystack).unwrap_or(false)),
                    _ => tally.add_each(regex.find_all(haystack).iter().flatten().map(|found| found.end - found.start)),
                }
            }
            tally
        };
        (contender() == found).then(|| Box::new(contender) as Contender)
    }
}

/// The peers are those that `targets` name, in the order of the contenders.
pub fn run(
    title: &'static str,
    workloads: &[Wild],
    targets: &[Target],
    settings: &Settings,
) -> Result<Results, String> {
    let engines = ["tdfa"].into_iter().chain(targets.iter().map(|target| target.1)).collect();
    let mut results = Results { title, engines, rows: Vec::new() };
    for workload in workloads.iter().filter(|workload| settings.wants(workload.name)) {
        let (length, haystacks) = Haystacks::load(workload.input, workload.lines, workload.unicode)?;
        let found = (workload.tdfa)(&haystacks);
        if workload.expected.iter().zip([found.0, found.1]).any(|(count, own)| count.is_some_and(|count| count != own))
        {
            return Err(format!("tdfa gives {found:?} on {}, not {:?}", workload.name, workload.expected));
        }
        let regex = workload.regex(&haystacks).map_err(|error| error.to_string())?;
        let own = Box::new(|| (workload.tdfa)(std::hint::black_box(&haystacks)));
        // Where another peer gives up, or reads the pattern in another way, it has no figure.
        let mut contenders = vec![Some(own as Contender), Some(regex), workload.pcre2(&haystacks, found)];
        contenders.extend(results.engines.contains(&"resharp").then(|| workload.resharp(&haystacks, found)));
        check(workload.name, &results.engines, &mut contenders[..2], None)?;
        results.rows.push((workload.name, race(&mut contenders, length, settings.rounds.min(11))));
    }
    Ok(results)
}

include!(concat!(env!("OUT_DIR"), "/wild.rs"));
