//! The `records` and `scan` workloads, beside the regex crate, PCRE2's JIT, re2c and ere.

use crate::{
    Settings,
    measure::{Contender, Tally, check, race},
    report::Results,
    workloads::{Engine, Input, WORKLOADS, Workload},
};

const ENGINES: [&str; 6] = ["table", "code", "regex", "PCRE2", "re2c", "ere"];

/// Drives a peer whose `search` fills reused locations from an offset and gives the match's end.
fn drive<'i>(input: &'i Input, mut search: impl FnMut(&str, usize, &mut Tally) -> Option<usize> + 'i) -> Contender<'i> {
    Box::new(move || {
        let (mut tally, mut at) = (Tally::default(), 0);
        for record in &input.records {
            search(record, 0, &mut tally);
        }
        // No scan workload matches the empty string.
        while input.records.is_empty()
            && let Some(end) = search(input.text, at, &mut tally).filter(|&end| end > at)
        {
            at = end;
        }
        tally
    })
}

fn regex<'i>(workload: &Workload, input: &'i Input) -> Result<Contender<'i>, String> {
    let regex = regex::Regex::new(workload.pattern).map_err(|error| error.to_string())?;
    let mut locations = regex.capture_locations();
    if locations.len() == 1 && input.records.is_empty() {
        return Ok(Box::new(move || {
            let mut tally = Tally::default();
            regex.find_iter(input.text).for_each(|found| tally.add([found.len()].into_iter()));
            tally
        }));
    }
    Ok(drive(input, move |text, at, tally| {
        let end = regex.captures_read_at(&mut locations, text, at)?.end();
        tally.add((0..locations.len()).filter_map(|group| locations.get(group)).map(|(start, end)| end - start));
        Some(end)
    }))
}

/// PCRE2 runs on bytes, which is faster, unless the pattern needs Unicode.
fn pcre2<'i>(workload: &Workload, input: &'i Input) -> Result<Contender<'i>, String> {
    let pattern = workload.pattern.replace(r"(?-u:\b)", r"\b");
    let unicode = !pattern.is_ascii() || pattern.contains(r"\w") || (pattern.contains("|.") && !input.text.is_ascii());
    // `$` would also match before a last line feed.
    let pattern = pattern.strip_suffix('$').map_or(pattern.clone(), |rest| format!(r"{rest}\z"));
    let regex =
        pcre2::bytes::RegexBuilder::new().jit(true).ucp(unicode).build(&pattern).map_err(|error| error.to_string())?;
    let mut locations = regex.capture_locations();
    Ok(drive(input, move |text, at, tally| {
        let end = regex.captures_read_at(&mut locations, text.as_bytes(), at).ok()??.end();
        tally.add((0..locations.len()).filter_map(|group| locations.get(group)).map(|(start, end)| end - start));
        Some(end)
    }))
}

pub fn compiled(engine: Option<Engine>, input: &Input) -> Option<Contender<'_>> {
    engine.map(|engine| Box::new(move || engine(input)) as Contender)
}

/// The results for one model.
pub fn run(records: bool, settings: &Settings) -> Result<Results, String> {
    let engines = &ENGINES[..if records { 6 } else { 4 }];
    let mut results =
        Results { title: if records { "records" } else { "scan" }, engines: engines.to_vec(), rows: Vec::new() };
    for workload in
        WORKLOADS.iter().filter(|workload| workload.separator.is_some() == records && settings.wants(workload.name))
    {
        let input = workload.load()?;
        // ere reads some brackets in its own way, and then has not accepted this pattern.
        let ere = workload.ere.filter(|ere| ere(&input) == (workload.table)(&input));
        let [table, code, re2c, ere] =
            [Some(workload.table), Some(workload.code), workload.re2c, ere].map(|engine| compiled(engine, &input));
        let mut contenders = [table, code, Some(regex(workload, &input)?), Some(pcre2(workload, &input)?), re2c, ere];
        let contenders = &mut contenders[..engines.len()];
        check(workload.name, engines, contenders, workload.expected.map(|(matches, bytes)| Tally(matches, bytes)))?;
        results.rows.push((workload.name, race(contenders, input.text.len(), settings.rounds)));
    }
    Ok(results)
}
