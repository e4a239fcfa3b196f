//! Where an engine may fall off a cliff: counts of many sizes, most of them too large for a full DFA, a cache that
//! is empty, and one that two threads share.

use crate::{
    Settings,
    calls::{Call, Compiled, Haystacks},
    generate::Random,
    inputs::Run,
    measure::{Contender, Tally, median, race},
    regexes::Regex,
    report::{Results, Target, table},
    sweep::{self, Pattern},
    workloads::{self, DATA},
};
use std::{hint::black_box, path::Path, time::Instant};

const TARGETS: [Target; 1] = [("tdfa", "regex", None, Some(0.6))];

macro_rules! pattern {
    ($($pattern:tt)*) => {
        Pattern { name: $($pattern)*, pattern: $($pattern)*, lines: &[], tdfa: compiled!(text, _, $($pattern)*) }
    };
}

/// A pattern for each of some counts, which stand between its two halves.
macro_rules! family {
    ($before:literal, $after:literal) => {
        family!($before, $after, "3" "10" "20" "50" "80" "200" "500" "1000")
    };
    ($before:literal, $after:literal, $($count:literal)*) => {
        (concat!($before, "n", $after), &[$(($count, pattern!(concat!($before, $count, $after)))),*])
    };
}

const COUNTS: [(&str, &[(&str, Pattern)]); 8] = [
    family!("(?s).{0,", "}ERROR"),
    family!("(?s).{0,", r"}?\S{20}"),
    family!("[A-Za-z0-9+/]{", ",}"),
    family!(".{", ",}"),
    family!("(?:[a-z]+ ?){", "}"),
    family!("[a-z].{0,", r"}ing\b"),
    family!(".{", r"}\d"),
    family!("(.{", "})$"),
];
const RANGES: [Pattern; 2] = [pattern!("[😀-🙏]"), pattern!(r"[а-я]{5}\s[а-я]{6}")];

/// The runs of the sweep, or the same calls on generated input, and then on lines of 900 bytes of Base64.
fn runs() -> Result<Vec<Run>, String> {
    let mut runs = DATA.map_or(Ok(Vec::new()), |folder| Run::common(Path::new(folder)))?;
    for name in ["syslog.txt", "prose.txt", "people-ru.txt"].into_iter().filter(|_| DATA.is_none()) {
        runs.extend(Run::calls(name, workloads::read(name)?));
    }
    let (mut random, digits) = (Random(7), b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
    let symbol = |at: usize| if at % 901 == 900 { '\n' } else { digits[random.below(64) as usize].into() };
    runs.extend(Run::calls("Base64", (0..100_000).map(symbol).collect::<String>().leak()));
    Ok(runs)
}

/// The worst run of each count against the regex crate, and all the speeds.
fn counts(runs: &[Run], settings: &Settings) -> Result<(String, Results), String> {
    let (mut results, mut rows) = (Results::against_regex("counts and ranges"), Vec::new());
    for (family, patterns) in COUNTS {
        let mut row = vec![format!("`{family}`")];
        for (_, pattern) in patterns.iter().filter(|(_, pattern)| settings.wants(pattern.name)) {
            let first = results.rows.len();
            pattern.race(runs, false, settings, &mut results)?;
            let ratios = results.rows[first..].iter().filter_map(|(_, speeds)| Some(speeds[0]? / speeds[1]?));
            row.push(format!("{:.2}", ratios.fold(f64::INFINITY, f64::min)));
        }
        rows.push(row);
    }
    for pattern in RANGES.iter().filter(|pattern| settings.wants(pattern.name)) {
        pattern.race(runs, false, settings, &mut results)?;
    }
    let header = ["Worst run against regex, for n"].into_iter().chain(COUNTS[0].1.iter().map(|count| count.0));
    Ok((table(&header.collect::<Vec<_>>(), rows), results))
}

/// One pass of each engine with an empty cache. The regex crate has been compiled, and a clone of it has a new cache.
fn cold(patterns: &[&Pattern], runs: &[Run], settings: &Settings) -> Result<Results, String> {
    let mut results = Results::against_regex("cold cache");
    for pattern in patterns.iter().filter(|pattern| settings.wants(pattern.name)) {
        let regex = Regex::new(pattern.pattern, true).map_err(|error| error.to_string())?;
        for &Run { ref name, call, ref haystacks, bytes } in runs {
            let mut speeds = [Vec::new(), Vec::new()];
            for _ in 0..settings.rounds.min(5) {
                tdfa_interpreter::lazy::clear();
                let own = Box::new(|| (pattern.tdfa)(black_box(haystacks), call));
                for (mut pass, speeds) in [own, regex.contender(haystacks, call)].into_iter().zip(&mut speeds) {
                    let start = Instant::now();
                    black_box(pass());
                    speeds.push(bytes as f64 / start.elapsed().as_secs_f64() / 1e6);
                }
            }
            results.rows.push((format!("{}, {name}", pattern.name).leak(), speeds.map(median).into()));
        }
    }
    Ok(results)
}

/// How much more two threads get done than one, when they search with one pattern.
fn threads(patterns: &[&Pattern], lines: &Run, settings: &Settings) -> String {
    let search = |tdfa: Compiled, haystacks: &Haystacks, threads: usize, passes: usize| {
        let work = || (0..passes).for_each(|_| _ = black_box(tdfa(black_box(haystacks), Call::IsMatch)));
        std::thread::scope(|scope| (0..threads).for_each(|_| _ = scope.spawn(work)));
        Tally::default()
    };
    let row = |&&Pattern { name, tdfa, .. }: &&Pattern| {
        // Starting a thread must count for little, so each has about 20 ms of work.
        let start = Instant::now();
        search(tdfa, &lines.haystacks, 1, 10);
        let passes = (0.2 / start.elapsed().as_secs_f64()) as usize + 1;
        let mut contenders =
            [1, 2].map(|threads| Some(Box::new(move || search(tdfa, &lines.haystacks, threads, passes)) as Contender));
        let speeds = race(&mut contenders, 1, settings.rounds.min(9));
        vec![
            format!("`{name}`"),
            speeds[0].zip(speeds[1]).map_or(String::new(), |(one, two)| format!("{:.2}", 2.0 * two / one)),
        ]
    };
    let wanted = patterns.iter().filter(|pattern| settings.wants(pattern.name));
    // The second core has been idle so far, and the system takes a moment to use it. So the first pattern has a trial run.
    wanted.clone().take(1).for_each(|pattern| _ = row(pattern));
    table(&[&format!("Two threads against one, {}", lines.name), "The target is 1.8"], wanted.map(row))
}

pub fn run(settings: &Settings) -> Result<(String, [Results; 2]), String> {
    let runs = runs()?;
    let (by_count, warm) = counts(&runs, settings)?;
    let counts = || COUNTS.iter().flat_map(|family| family.1);
    let own = counts().map(|count| &count.1).chain(&RANGES);
    let all: Vec<&Pattern> = own.chain(sweep::SWEEP.iter().filter(|pattern| pattern.lines.is_empty())).collect();
    let cold = cold(&all, &runs, settings)?;
    let shared: Vec<&Pattern> = counts().filter(|count| count.0 == "200").map(|count| &count.1).collect();
    let text = [by_count, warm.ratios(&TARGETS), cold.ratios(&TARGETS), threads(&shared, &runs[0], settings)].concat();
    Ok((text, [warm, cold]))
}
