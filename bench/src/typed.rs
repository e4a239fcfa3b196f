//! What `Parse`, histories and `AnyRegex` cost over plain `captures`.

use crate::{
    Settings,
    measure::{Contender, Tally, check, race},
    peers::compiled,
    report::Results,
    workloads::{self, WORKLOADS},
};
use std::hint::black_box;

macro_rules! reading {
    ($pattern:literal) => {
        #[derive(tdfa::Parse)]
        #[tdfa($pattern)]
        struct Reading<'a> {
            name: &'a str,
            value: i32,
            unit: Option<&'a str>,
        }

        fn from_captures(line: &str) -> Option<Reading<'_>> {
            let caps = tdfa::tdfa!($pattern).captures(line)?;
            let group = |index| caps.get(index).map(|group| group.as_str());
            Some(Reading { name: group(1)?, value: group(2)?.parse().ok()?, unit: group(3) })
        }
    };
}
reading!(r"^(?<name>[a-z]+)=(?<value>-?[0-9]+)(?: (?<unit>[a-zA-Z]+))?$");

fn over<'l>(lines: &'l [&str], parse: impl Fn(&str) -> Option<Reading<'_>> + 'l) -> Option<Contender<'l>> {
    Some(Box::new(move || {
        let mut tally = Tally::default();
        for Reading { name, value, unit } in lines.iter().filter_map(|line| parse(line)).map(black_box) {
            tally.add([name.len(), value.unsigned_abs() as usize, unit.map_or(0, str::len)].into_iter());
        }
        tally
    }))
}

pub fn run(settings: &Settings) -> Result<Results, String> {
    let mut results = Results { title: "values", engines: vec!["captures", "Parse", "history"], rows: Vec::new() };
    let mut add = |name, contenders: &mut [Option<Contender>], bytes| {
        check(name, &results.engines, contenders, None)?;
        results.rows.push((name, race(contenders, bytes, settings.rounds)));
        Ok::<(), String>(())
    };
    let text = workloads::read("readings.txt")?;
    let lines: Vec<&str> = text.lines().collect();
    add(
        "readings",
        &mut [over(&lines, from_captures), over(&lines, |line| Reading::parse(line).ok()), None],
        text.len(),
    )?;
    for workload in WORKLOADS.iter().filter(|workload| workload.history.is_some()) {
        let input = workload.load()?;
        add(
            workload.name,
            &mut [Some(workload.table), None, workload.history].map(|engine| compiled(engine, &input)),
            input.text.len(),
        )?;
    }
    Ok(results)
}

/// `regex!` beside `tdfa!` on the records.
pub fn any(settings: &Settings) -> Result<Results, String> {
    let engines = vec!["tdfa!", "regex!", "tdfa!, code", "regex!, code"];
    let mut results = Results { title: "any", engines, rows: Vec::new() };
    for workload in WORKLOADS.iter().filter(|workload| settings.wants(workload.name)) {
        let Some([table, code]) = workload.any else { continue };
        let input = workload.load()?;
        let mut contenders = [workload.table, table, workload.code, code].map(|engine| compiled(Some(engine), &input));
        check(workload.name, &results.engines, &mut contenders, None)?;
        results.rows.push((workload.name, race(&mut contenders, input.text.len(), settings.rounds)));
    }
    Ok(results)
}
