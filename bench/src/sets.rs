//! Sets of patterns, beside a loop over the regex crate, its `RegexSet` and regex-filtered.

use crate::{
    Settings,
    calls::Haystacks,
    measure::{Contender, Tally, check, race},
    report::{Results, Target, table},
};
use std::time::Instant;

/// The regex crate's limits are raised this far, so that no set is refused and its DFA has room.
const ROOM: usize = 256 << 20;

const QUICK_LINES: usize = 50;

const RULES: [Target; 1] = [("tdfa", "fastest", None, Some(2.0))];
const WILD: [Target; 1] = [("tdfa", "RegexSet", None, Some(0.8))];
const LINES: [Target; 1] = [("tdfa", "RegexSet", None, None)];

#[derive(Clone, Copy)]
#[allow(dead_code, reason = "the workloads may not be there")]
pub enum Compiled {
    Text(tdfa::RegexSet),
    Bytes(tdfa::bytes::RegexSet),
}

pub struct Workload {
    name: &'static str,
    set: Compiled,
    input: &'static str,
    /// Whether each line is a haystack.
    lines: bool,
    /// Whether it asks for the first pattern and its groups, and not for all that match.
    first: bool,
}

impl Tally {
    /// Counts a pattern that matched, and the `lengths` of its groups.
    #[inline(always)]
    fn add_pattern(&mut self, pattern: usize, lengths: impl Iterator<Item = usize>) {
        self.add(lengths.chain([pattern * 1000]));
    }
}

fn ours<H: tdfa::Haystack + ?Sized>(set: tdfa::RegexSet<H>, haystacks: &[&H], first: bool) -> Tally {
    let mut tally = Tally::default();
    for &haystack in haystacks {
        if !first {
            set.matches(haystack).iter().for_each(|pattern| tally.add_pattern(pattern, [].into_iter()));
        } else if let Some((pattern, caps)) = &set.first(haystack) {
            tally.add_pattern(*pattern, caps.iter().flatten().map(|group| group.len()));
        }
    }
    tally
}

/// A peer for text. `matching` gives it the patterns that match, in order and as they are asked for.
fn peer<'h>(
    regexes: Vec<regex::Regex>,
    haystacks: &'h [&str],
    first: bool,
    matching: impl Fn(&[regex::Regex], &str, &mut dyn FnMut(usize) -> bool) + 'h,
) -> Contender<'h> {
    let mut locations: Vec<_> = regexes.iter().map(regex::Regex::capture_locations).collect();
    Box::new(move || {
        let mut tally = Tally::default();
        for haystack in haystacks {
            matching(&regexes, haystack, &mut |pattern| {
                let groups = locations.get_mut(pattern).filter(|_| first).and_then(|groups| {
                    regexes[pattern].captures_read(groups, haystack)?;
                    Some((0..groups.len()).filter_map(|group| groups.get(group)))
                });
                tally.add_pattern(pattern, groups.into_iter().flatten().map(|(start, end)| end - start));
                first
            });
        }
        tally
    })
}

/// The bytes that the heap has given out, where the allocator tells.
fn heap() -> Option<usize> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: it takes no arguments, and only reads the allocator's counts.
        let counts = unsafe { libc::mallinfo2() };
        Some(counts.uordblks + counts.hblkhd)
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    None
}

fn large_regex(pattern: &str) -> Result<regex::Regex, String> {
    regex::RegexBuilder::new(pattern).size_limit(ROOM).build().map_err(|error| error.to_string())
}

fn megabytes(bytes: usize) -> String {
    format!("{:.1} MB", bytes as f64 / 1e6)
}

impl Workload {
    fn patterns(&self) -> &'static [&'static str] {
        match self.set {
            Compiled::Text(set) => set.patterns(),
            Compiled::Bytes(set) => set.patterns(),
        }
    }

    fn load(&self) -> Result<(usize, Haystacks), String> {
        Haystacks::load(self.input, self.lines, matches!(self.set, Compiled::Text(_)))
    }

    fn own<'h>(&'h self, haystacks: &'h Haystacks) -> Contender<'h> {
        Box::new(move || match self.set {
            Compiled::Text(set) => ours(set, &haystacks.text, self.first),
            Compiled::Bytes(set) => ours(set, &haystacks.bytes, self.first),
        })
    }

    fn regexes(&self) -> Result<Vec<regex::Regex>, String> {
        self.patterns().iter().copied().map(large_regex).collect()
    }

    fn looping<'h>(&self, haystacks: &'h Haystacks) -> Result<Contender<'h>, String> {
        Ok(peer(self.regexes()?, &haystacks.text, self.first, |regexes, haystack, take| {
            _ = regexes.iter().enumerate().any(|(pattern, regex)| regex.is_match(haystack) && take(pattern));
        }))
    }

    fn regex_set<'h>(&self, haystacks: &'h Haystacks) -> Result<Contender<'h>, String> {
        if let Compiled::Bytes(_) = self.set {
            let mut builder = regex::bytes::RegexSetBuilder::new(self.patterns());
            let set = builder
                .unicode(false)
                .size_limit(ROOM)
                .dfa_size_limit(ROOM)
                .build()
                .map_err(|error| error.to_string())?;
            return Ok(Box::new(move || {
                let mut tally = Tally::default();
                for haystack in &haystacks.bytes {
                    set.matches(haystack).iter().for_each(|pattern| tally.add_pattern(pattern, [].into_iter()));
                }
                tally
            }));
        }
        let set = regex::RegexSetBuilder::new(self.patterns()).size_limit(ROOM).dfa_size_limit(ROOM).build();
        let (set, regexes) =
            (set.map_err(|error| error.to_string())?, if self.first { self.regexes()? } else { Vec::new() });
        Ok(peer(regexes, &haystacks.text, self.first, move |_, haystack, take| {
            _ = set.matches(haystack).iter().any(take)
        }))
    }

    /// Its size limit cannot be raised. A pattern that it has `refused` is empty there, and is tried by the regex
    /// crate.
    fn filtered<'h>(&self, haystacks: &'h Haystacks, refused: &'h [usize]) -> Result<Contender<'h>, String> {
        let patterns = self.patterns().iter().zip(0..);
        let taken = patterns.map(|(&pattern, index)| if refused.contains(&index) { "" } else { pattern });
        let builder = regex_filtered::Builder::new().push_all(taken).map_err(|error| error.to_string())?;
        let set = builder.build().map_err(|error| error.to_string())?;
        // The clones share what has been compiled.
        let mut regexes = set.regexes().to_vec();
        for &pattern in refused {
            regexes[pattern] = large_regex(self.patterns()[pattern])?;
        }
        Ok(peer(regexes, &haystacks.text, self.first, move |regexes, haystack, take| {
            let matches = |&pattern: &usize| !refused.contains(&pattern) || regexes[pattern].is_match(haystack);
            _ = set.matching(haystack).map(|(pattern, _)| pattern).filter(matches).any(take);
        }))
    }
}

/// The workloads that have all three peers, and what each takes to start.
fn rules(settings: &Settings) -> Result<String, String> {
    let engines = vec!["tdfa", "loop", "RegexSet", "regex-filtered", "fastest"];
    let (mut results, mut costs) = (Results { title: "rules", engines, rows: Vec::new() }, Vec::new());
    // The peers take minutes over these, so a quick run has only the first lines.
    let quick = settings.rounds == 1;
    for workload in RULE_SETS.iter().filter(|workload| settings.wants(workload.name) && (workload.lines || !quick)) {
        let (mut length, mut haystacks) = workload.load()?;
        if quick {
            haystacks.text.truncate(QUICK_LINES);
            length = haystacks.text.iter().map(|line| line.len() + 1).sum();
        }
        let Compiled::Text(set) = workload.set else { return Err(format!("{} is not for text", workload.name)) };
        let refused: Vec<usize> = (0..set.len()).filter(|&at| regex::Regex::new(set.patterns()[at]).is_err()).collect();
        let mut contenders = vec![Some(workload.own(&haystacks))];
        let mut cost = vec![workload.name.to_owned(), format!("none; {} of tables", megabytes(set.table_bytes()))];
        let found = ours(set, &haystacks.text, workload.first);
        let peers: [&dyn Fn() -> _; 3] =
            [&|| workload.looping(&haystacks), &|| workload.regex_set(&haystacks), &|| {
                workload.filtered(&haystacks, &refused)
            }];
        for (start, name) in peers.into_iter().zip(&results.engines[1..]) {
            let (before, clock) = (heap(), Instant::now());
            let mut contender = [Some(start()?)];
            let milliseconds = clock.elapsed().as_millis();
            // A first pass fills its caches.
            check(workload.name, &[name], &mut contender, Some(found))?;
            let memory =
                heap().zip(before).map_or("unknown".to_owned(), |(now, before)| megabytes(now.saturating_sub(before)));
            cost.push(format!("{milliseconds} ms; {memory}"));
            contenders.extend(contender);
        }
        let mut speeds = race(&mut contenders, length, settings.rounds.min(11));
        speeds.push(speeds[1..].iter().flatten().copied().reduce(f64::max));
        results.rows.push((workload.name, speeds));
        costs.push(cost);
    }
    let header = ["Start-up; heap", "tdfa", "loop", "RegexSet", "regex-filtered"];
    Ok(results.speeds() + &results.ratios(&RULES) + &table(&header, costs))
}

fn beside_regex_set(
    title: &'static str,
    lines: bool,
    targets: &[Target],
    settings: &Settings,
) -> Result<String, String> {
    let mut results = Results { title, engines: vec!["tdfa", "RegexSet"], rows: Vec::new() };
    for workload in SETS.iter().filter(|workload| workload.lines == lines && settings.wants(workload.name)) {
        let (length, haystacks) = workload.load()?;
        let mut contenders = [Some(workload.own(&haystacks)), Some(workload.regex_set(&haystacks)?)];
        check(workload.name, &results.engines, &mut contenders, None)?;
        results.rows.push((workload.name, race(&mut contenders, length, settings.rounds.min(11))));
    }
    Ok(results.speeds() + &results.ratios(targets))
}

pub fn run(settings: &Settings) -> Result<String, String> {
    Ok(rules(settings)?
        + &beside_regex_set("sets", false, &WILD, settings)?
        + &beside_regex_set("sets, by line", true, &LINES, settings)?)
}

include!(concat!(env!("OUT_DIR"), "/sets.rs"));
