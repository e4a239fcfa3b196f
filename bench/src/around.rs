//! Patterns with look-around, beside PCRE2's JIT, fancy-regex and resharp.

use crate::{
    Settings, agreement, generate,
    measure::{Contender, Tally, check, race},
    report::{self, Results, Target},
};
use std::hint::black_box;

const TARGETS: [Target; 3] =
    [("tdfa", "PCRE2", Some(1.5), None), ("tdfa", "fancy-regex", Some(5.0), None), ("tdfa", "resharp", None, None)];

/// Finds all matches in each haystack, with their groups.
pub type Engine = fn(&[&str]) -> Tally;

struct Workload {
    name: &'static str,
    pattern: &'static str,
    input: &'static str,
    /// Whether each line is a haystack, in which only the first match counts.
    lines: bool,
    tdfa: Engine,
}

#[inline(always)]
fn tally<const N: usize>(regex: &tdfa::Regex<N>, haystacks: &[&str], lines: bool) -> Tally {
    let mut tally = Tally::default();
    let mut add = |caps: tdfa::Captures<N>| tally.add(black_box(&caps).iter().flatten().map(|group| group.len()));
    for haystack in haystacks {
        if lines {
            regex.captures(haystack).into_iter().for_each(&mut add)
        } else {
            regex.captures_iter(haystack).for_each(&mut add)
        }
    }
    tally
}

/// Drives a peer whose `search` from an offset adds a match and gives its end.
fn drive<'h>(
    haystacks: &'h [&str],
    lines: bool,
    mut search: impl FnMut(&str, usize, &mut Tally) -> Option<usize> + 'h,
) -> Contender<'h> {
    Box::new(move || {
        let mut tally = Tally::default();
        for haystack in haystacks {
            // No workload that iterates matches the empty string.
            let mut at = 0;
            while let Some(end) = search(haystack, at, &mut tally).filter(|&end| !lines && end > at) {
                at = end;
            }
        }
        tally
    })
}

fn pcre2<'h>(regex: pcre2::bytes::Regex, haystacks: &'h [&str], lines: bool) -> Contender<'h> {
    let mut locations = regex.capture_locations();
    drive(haystacks, lines, move |text, at, tally| {
        let end = regex.captures_read_at(&mut locations, text.as_bytes(), at).ok()??.end();
        tally.add((0..locations.len()).filter_map(|group| locations.get(group)).map(|(start, end)| end - start));
        Some(end)
    })
}

/// On bytes, which is faster, since the inputs are ASCII.
fn jit(pattern: &str) -> Result<pcre2::bytes::Regex, String> {
    pcre2::bytes::RegexBuilder::new()
        .jit(true)
        .max_jit_stack_size(Some(1 << 24))
        .build(pattern)
        .map_err(|error| error.to_string())
}

fn fancy<'h>(workload: &Workload, haystacks: &'h [&str]) -> Result<Contender<'h>, String> {
    let regex = fancy_regex::RegexBuilder::new(workload.pattern)
        .backtrack_limit(usize::MAX)
        .build()
        .map_err(|error| error.to_string())?;
    Ok(drive(haystacks, workload.lines, move |text, at, tally| {
        if regex.captures_len() == 1 {
            return regex
                .find_from_pos(text, at)
                .ok()?
                .inspect(|found| tally.add([found.range().len()].into_iter()))
                .map(|found| found.end());
        }
        let caps = regex.captures_from_pos(text, at).ok()??;
        tally.add(caps.iter().flatten().map(|group| group.range().len()));
        Some(caps.get(0)?.end())
    }))
}

/// It has no groups and its matches are the longest, so it has a figure only where that makes no difference.
fn resharp<'h>(workload: &Workload, haystacks: &'h [&str], expected: Tally) -> Option<Contender<'h>> {
    let regex = resharp::Regex::new(workload.pattern).ok()?;
    let contender = move || {
        let mut tally = Tally::default();
        for found in haystacks.iter().flat_map(|haystack| regex.find_all(haystack.as_bytes())).flatten() {
            tally.add([found.end - found.start].into_iter());
        }
        tally
    };
    (contender() == expected).then(|| Box::new(contender) as Contender)
}

fn workloads(settings: &Settings) -> Result<Results, String> {
    let mut results =
        Results { title: "look-around", engines: vec!["tdfa", "PCRE2", "fancy-regex", "resharp"], rows: Vec::new() };
    for workload in AROUND.iter().filter(|workload| settings.wants(workload.name)) {
        let text = generate::input(workload.input).ok_or("a workload has no input")?;
        let haystacks: &[&str] = &if workload.lines { text.lines().collect() } else { vec![text.as_str()] };
        let mut contenders = [
            Some(Box::new(|| (workload.tdfa)(black_box(haystacks))) as Contender),
            Some(pcre2(jit(workload.pattern)?, haystacks, workload.lines)),
            Some(fancy(workload, haystacks)?),
            resharp(workload, haystacks, (workload.tdfa)(haystacks)),
        ];
        check(workload.name, &results.engines, &mut contenders, None)?;
        results.rows.push((workload.name, race(&mut contenders, text.len(), settings.rounds.min(11))));
    }
    Ok(results)
}

/// Logstash's patterns, on records that are made from each. They are first held to PCRE2's every span.
fn logstash(settings: &Settings) -> Result<String, String> {
    let mut results = Results { title: "Logstash", engines: vec!["tdfa", "PCRE2"], rows: Vec::new() };
    for (number, (pattern, regex)) in LOGSTASH.iter().enumerate() {
        let name: &str = format!("Logstash's pattern {}", number + 1).leak();
        let Some(records) = settings.wants(name).then(|| agreement::real(pattern, regex)).transpose()?.flatten() else {
            continue;
        };
        let records = Vec::from_iter(records.iter().map(String::as_str).filter(|record| record.is_ascii()));
        let own = Box::new(|| tally(regex, black_box(&records), true));
        let mut contenders = [Some(own as Contender), Some(pcre2(jit(pattern)?, &records, true))];
        check(name, &results.engines, &mut contenders, None)?;
        results.rows.push((name, race(&mut contenders, records.concat().len(), settings.rounds.min(5))));
    }
    let agreed = format!(
        "{} of Logstash's {} patterns with look-around were compared with PCRE2, and agree.\n\n",
        results.rows.len(),
        LOGSTASH.len()
    );
    let speeds = if settings.only.is_some() { results.speeds() } else { String::new() };
    Ok(agreed + &speeds + &results.ratios(&[("tdfa", "PCRE2", None, None)]))
}

/// How much longer one search takes on ten times a `$piece` repeated, and then `$end`.
macro_rules! growth {
    ($pattern:literal, $piece:literal, $end:literal, $settings:expr) => {{
        let engines =
            [tdfa::regex!($pattern), tdfa::regex!($pattern, engine = backtrack), tdfa::regex!($pattern, engine = nfa)];
        let inputs = [20_000, 200_000].map(|length| $piece.repeat(length / $piece.len()) + $end);
        let ratio = |regex: &tdfa::AnyRegex| {
            let contender =
                |input| Some(Box::new(move || Tally(regex.captures(input).is_some().into(), 0)) as Contender);
            let speeds = race(&mut [contender(&inputs[0]), contender(&inputs[1])], 1, $settings.rounds.min(9));
            speeds[0].zip(speeds[1]).map_or(String::new(), |(short, long)| format!("{:.1}", short / long))
        };
        let name = format!("`{}` on `{}…{}`", $pattern, $piece, $end).replace('|', "\\|");
        [name].into_iter().chain(engines.iter().map(ratio)).collect()
    }};
}

pub fn run(settings: &Settings) -> Result<String, String> {
    let results = workloads(settings)?;
    let growth = [
        growth!(r"(?:(?=.*z)a)*", "a", "z", settings),
        growth!(r"(?=.*z)ab\b", "abc", "z", settings),
        growth!(r"(a)(?!.*z)", "a", "z", settings),
        growth!(r"(?:(?=(?:...)*z)a|(?!(?:..)*z)a|a)+", "a", "z", settings),
        growth!(r"(?<=a(?=[^;]*(?<!b);))a", "a", "b;", settings),
    ];
    let growth = report::table(&["Time on ten times the input", "table", "backtrack", "nfa"], growth);
    Ok(results.speeds() + &results.ratios(&TARGETS) + &logstash(settings)? + &growth)
}

include!(concat!(env!("OUT_DIR"), "/around.rs"));
