//! The benchmark. `docs/performance.md` has the method and the figures.

mod agreement;
mod around;
mod builds;
#[macro_use]
mod calls;
mod cliffs;
mod corpus;
mod generate;
mod inputs;
mod lexers;
mod measure;
mod messages;
mod paper;
mod peers;
mod regexes;
mod report;
mod scaling;
mod scratch;
mod sets;
mod sizes;
mod streams;
#[path = "../../tests/support"]
#[allow(dead_code, reason = "the tests use the rest")]
mod support {
    pub mod guarded;
    pub mod samples;
    pub mod tree;
}
mod sweep;
mod typed;
mod wild;
mod workloads;

use report::{Results, Target};
use std::{path::Path, process::ExitCode};

const USAGE: &str =
    "usage: tdfa-bench [--quick] [--only WORKLOAD] [sweep] [cliffs] [records] [scan] [search] [large] [around] [sets] [lexers] [values] [streams] [any] [scaling] [paper] [sizes] [builds] [messages] [agreement]
With no part named, all but `sizes`, `builds`, `messages` and `agreement` run. `--quick` checks the results and times one round.";
const PARTS: [&str; 18] = [
    "sweep",
    "cliffs",
    "records",
    "scan",
    "search",
    "large",
    "around",
    "sets",
    "lexers",
    "values",
    "streams",
    "any",
    "scaling",
    "paper",
    "sizes",
    "builds",
    "messages",
    "agreement",
];

const SWEEP: [Target; 2] = [("tdfa", "regex", Some(2.5), Some(0.6)), ("tdfa", "PCRE2", None, None)];
const RECORDS: [Target; 7] = [
    ("table", "regex", Some(5.0), Some(1.5)),
    ("table", "PCRE2", Some(1.25), None),
    ("table", "re2c", Some(1.15), Some(0.8)),
    ("table", "ere", None, None),
    ("code", "regex", None, None),
    ("code", "PCRE2", Some(2.0), Some(1.0)),
    ("code", "re2c", Some(1.9), Some(1.2)),
];
const SCAN: [Target; 3] =
    [("table", "regex", Some(4.0), Some(0.8)), ("table", "PCRE2", None, None), ("code", "regex", None, None)];
const SEARCH: [Target; 3] =
    [("tdfa", "regex", Some(2.3), Some(0.8)), ("tdfa", "PCRE2", None, None), ("tdfa", "resharp", None, None)];
const LARGE: [Target; 2] = [("tdfa", "regex", Some(3.0), Some(0.8)), ("tdfa", "PCRE2", None, None)];
const LOGS: [Target; 1] = [("tdfa", "regex", None, Some(6.0))];
const LEXERS: [Target; 3] = [
    ("table", "logos", Some(1.0), Some(0.9)),
    ("code", "logos", Some(1.4), Some(1.2)),
    ("chunks", "table", None, None),
];
const VALUES: [Target; 2] = [("Parse", "captures", None, Some(0.91)), ("history", "captures", None, Some(0.7))];
const STREAMS: [Target; 1] = [("stream", "captures", Some(0.7), None)];
const LARGE_STREAMS: [Target; 1] = [("stream", "captures", None, None)];
const ANY: [Target; 2] = [("regex!", "tdfa!", None, Some(0.85)), ("regex!, code", "tdfa!, code", None, Some(0.85))];

pub struct Settings {
    pub rounds: usize,
    only: Option<String>,
    parts: Vec<String>,
}

impl Settings {
    fn from_arguments() -> Result<Self, String> {
        let (mut settings, mut arguments) =
            (Self { rounds: 31, only: None, parts: Vec::new() }, std::env::args().skip(1));
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--quick" => settings.rounds = 1,
                "--only" => settings.only = Some(arguments.next().ok_or(USAGE)?),
                part if PARTS.contains(&part) => settings.parts.push(argument),
                _ => return Err(format!("unknown argument `{argument}`\n{USAGE}")),
            }
        }
        if settings.parts.is_empty() {
            settings.parts = PARTS[..PARTS.len() - 4].iter().map(|&part| part.to_owned()).collect();
        }
        // A child's peak of memory starts from that of this process, which the other parts raise.
        settings.parts.sort_by_key(|part| part != "builds");
        Ok(settings)
    }

    pub fn wants(&self, workload: &str) -> bool {
        self.only.as_ref().is_none_or(|only| workload.contains(only))
    }
}

fn run() -> Result<(), String> {
    let settings = Settings::from_arguments()?;
    if workloads::DATA.is_none() {
        println!("No stored workloads were found at build time (see TDFA_SHARED), so the inputs are generated.\n");
    }
    if wild::FOLDER.is_none() {
        println!(
            "No workloads from other projects were found at build time, so `sweep`, `search`, `large` and `sets` have none.\n"
        );
    }
    if !workloads::HAS_RE2C {
        println!("re2c is missing: install it and gcc, then run `cargo clean` here.\n");
    }
    let (mut text, mut all) = (String::new(), Vec::new());
    for part in &settings.parts {
        let mut show = |results: Results, targets: &[Target]| {
            let shown = results.speeds() + &results.ratios(targets);
            all.push(results);
            shown
        };
        let shown = match part.as_str() {
            "sweep" => {
                let [patterns, records] = sweep::run(&settings)?;
                // Thousands of rows are for `runs.tsv`, unless few are asked for.
                let speeds = |results: &Results| if settings.only.is_some() { results.speeds() } else { String::new() };
                let shown = [&patterns, &records].map(|results| speeds(results) + &results.ratios(&SWEEP)).concat();
                all.extend([patterns, records]);
                shown
                    + &sweep::REFUSED
                        .iter()
                        .map(|name| format!("tdfa refuses the syntax of {name}.\n\n"))
                        .collect::<String>()
            }
            "cliffs" => {
                let (shown, results) = cliffs::run(&settings)?;
                all.extend(results);
                shown
            }
            "messages" => messages::run()?,
            "records" => show(peers::run(true, &settings)?, &RECORDS),
            "scan" => show(peers::run(false, &settings)?, &SCAN),
            "search" => show(wild::run("search", wild::SEARCH, &SEARCH, &settings)?, &SEARCH),
            "large" => {
                let results = wild::run("large", wild::LARGE, &LARGE, &settings)?;
                let logs = results
                    .only(|name| (name.starts_with("log/") || name.starts_with("grok/")) && !name.ends_with("-miss"));
                show(results, &LARGE) + "The log formats that match:\n\n" + &logs.ratios(&LOGS)
            }
            "around" => around::run(&settings)?,
            "agreement" => agreement::random()?,
            "sets" => sets::run(&settings)?,
            "any" => show(typed::any(&settings)?, &ANY),
            "lexers" => show(lexers::run(&settings)?, &LEXERS),
            "values" => show(typed::run(&settings)?, &VALUES),
            "streams" => {
                let [small, large] = streams::run(&settings)?;
                show(small, &STREAMS) + &show(large, &LARGE_STREAMS)
            }
            "scaling" => scaling::run(&settings),
            "paper" => paper::run(&settings)?,
            "sizes" => sizes::run(&settings)?,
            _ => builds::run()?,
        };
        print!("{shown}");
        text += &shown;
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
    let write = |name: &str, text: &str| {
        let written = std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(folder.join(name), text));
        written.map(|()| println!("Wrote bench/target/{name}")).map_err(|error| format!("cannot write {name}: {error}"))
    };
    write("report.md", &text)?;
    write("runs.tsv", &all.iter().map(Results::runs).collect::<String>())?;
    all.retain(|results| results.engines[0] == "table");
    if all.is_empty() { Ok(()) } else { write("chart.svg", &report::chart(&all)) }
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
