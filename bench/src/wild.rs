//! Workloads from other projects, beside the regex crate, PCRE2's JIT and resharp.

use crate::{
    Settings,
    calls::{Call, Compiled, Haystacks},
    measure::{Contender, Tally, check, race},
    regexes::{Pcre2, Regex},
    report::{Results, Target},
};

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
    tdfa: Compiled,
}

impl Wild {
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
        let found = (workload.tdfa)(&haystacks, workload.call);
        if workload.expected.iter().zip([found.0, found.1]).any(|(count, own)| count.is_some_and(|count| count != own))
        {
            return Err(format!("tdfa gives {found:?} on {}, not {:?}", workload.name, workload.expected));
        }
        let regex = Regex::new(workload.pattern, workload.unicode).map_err(|error| error.to_string())?;
        let own = Box::new(|| (workload.tdfa)(std::hint::black_box(&haystacks), workload.call));
        // Where another peer gives up, or reads the pattern in another way, it has no figure.
        let pcre2 = Pcre2::new(workload.pattern, workload.unicode).contender(&haystacks, workload.call, found);
        let mut contenders = vec![Some(own as Contender), Some(regex.contender(&haystacks, workload.call)), pcre2];
        contenders.extend(results.engines.contains(&"resharp").then(|| workload.resharp(&haystacks, found)));
        check(workload.name, &results.engines, &mut contenders[..2], None)?;
        results.rows.push((workload.name, race(&mut contenders, length, settings.rounds.min(11))));
    }
    Ok(results)
}

include!(concat!(env!("OUT_DIR"), "/wild.rs"));
