//! Patterns of other projects on input that nobody chose for them, and log formats on their own lines, beside the regex
//! crate and PCRE2's JIT. A pass takes about a minute, so this is the part to tune against.

use crate::{
    Settings,
    calls::{Compiled, Haystacks},
    inputs::Run,
    measure::{Contender, sprint},
    regexes::{Pcre2, Regex},
    report::Results,
    workloads::DATA,
};
use std::{hint::black_box, path::Path};

pub struct Pattern {
    pub name: &'static str,
    pub pattern: &'static str,
    /// Those of a log format.
    pub lines: &'static [&'static str],
    pub tdfa: Compiled,
}

impl Pattern {
    /// Races it on each of `runs`, once its results have been checked. PCRE2 may take too long for some patterns.
    pub fn race(
        &self,
        runs: &[Run],
        with_pcre2: bool,
        settings: &Settings,
        results: &mut Results,
    ) -> Result<(), String> {
        let (regex, pcre2) = (Regex::new(self.pattern, true).ok(), Pcre2::new(self.pattern, true));
        for &Run { ref name, call, ref haystacks, bytes } in runs {
            let name = format!("{}, {name}", self.name).leak();
            let own = move || (self.tdfa)(black_box::<&Haystacks>(haystacks), call);
            let found = own();
            let mut regex = regex.as_ref().map(|regex| regex.contender(haystacks, call));
            regex.take_if(|regex| regex() != found);
            let pcre2 = with_pcre2.then(|| pcre2.contender(haystacks, call, found)).flatten();
            // The log formats are written for PCRE2, and the other patterns for the regex crate.
            if if self.lines.is_empty() { regex.is_none() } else { pcre2.is_none() } {
                return Err(format!("tdfa gives {found:?} on {name}, and its peer does not"));
            }
            results
                .rows
                .push((name, sprint(&mut [Some(Box::new(own) as Contender), regex, pcre2], bytes, settings.rounds)));
        }
        Ok(())
    }
}

/// The results of the patterns, and those of the log formats.
pub fn run(settings: &Settings) -> Result<[Results; 2], String> {
    let [mut patterns, mut records] = ["sweep", "sweep of records"].map(|title| Results {
        title,
        engines: vec!["tdfa", "regex", "PCRE2"],
        rows: Vec::new(),
    });
    let common = DATA.map_or(Ok(Vec::new()), |folder| Run::common(Path::new(folder)))?;
    for pattern in SWEEP.iter().filter(|pattern| settings.wants(pattern.name)) {
        match pattern.lines {
            [] => pattern.race(&common, true, settings, &mut patterns)?,
            lines => pattern.race(&[Run::of_records(lines)], true, settings, &mut records)?,
        }
    }
    Ok([patterns, records])
}

include!(concat!(env!("OUT_DIR"), "/sweep.rs"));
