//! How much longer one search takes on ten times the input, where other designs turn quadratic.

use crate::{
    Settings,
    measure::{Contender, race},
    report,
    workloads::Tally,
};

const SHORT: usize = 50_000;

/// Searches that fail only at the end, over a piece repeated.
macro_rules! row {
    ($pattern:literal, $piece:literal, $settings:expr) => {{
        let engines = [
            tdfa::tdfa!($pattern),
            tdfa::tdfa!($pattern, optimize = size),
            tdfa::tdfa!($pattern, engine = code),
            tdfa::tdfa!($pattern, engine = nfa),
        ];
        let inputs = [SHORT, 10 * SHORT].map(|length| $piece.repeat(length / $piece.len()));
        let ratio = |regex: &tdfa::Regex<2>| {
            let contender =
                |input| Some(Box::new(move || Tally(regex.captures(input).is_some().into(), 0)) as Contender);
            let speeds = race(&mut [contender(&inputs[0]), contender(&inputs[1])], 1, $settings.rounds.min(9));
            speeds[0].zip(speeds[1]).map_or(String::new(), |(short, long)| format!("{:.1}", short / long))
        };
        let name = format!("`{}` on `{}…`", $pattern, $piece).replace('|', "\\|");
        [name].into_iter().chain(engines.iter().map(ratio)).collect()
    }};
}

pub fn run(settings: &Settings) -> String {
    let rows = [
        row!(r"(a|aa)*a\b!", "a", settings),
        row!(r"(\w+)ing\b", "ingx", settings),
        row!(r"([a-z ]*)QZ[0-9]", "aQZ ", settings),
    ];
    report::table(&["Time on ten times the input", "table", "size", "code", "nfa"], rows)
}
