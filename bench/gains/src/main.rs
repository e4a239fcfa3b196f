//! What each shortcut gains: every workload whose plan has it races against itself compiled without it.
//!
//! `docs/internals.md` has the figures. With `TDFA_SHORTCUTS=teddy,hashes` in the environment, only those are built.

#[path = "../../src"]
#[allow(dead_code, reason = "the benchmark uses the rest")]
#[macro_use]
mod bench {
    #[macro_use]
    pub mod calls;
    pub mod generate;
    pub mod inputs;
    pub mod measure;
}

use bench::{
    calls::{self, Call, Compiled, Haystacks},
    generate,
    inputs::Run,
    measure::{self, Contender, Tally, check, sprint},
};
use std::{collections::BTreeMap, fs, hint::black_box, path::Path};

/// Without the shortcut, such a run loses a fifth of its speed.
const PAYS: f64 = 1.25;

#[allow(dead_code, reason = "the workloads may not be there")]
enum Input {
    /// The sweep's, which are in this folder.
    Common(&'static str),
    Records(&'static [&'static str]),
    /// A file or else a generated input, what ends each haystack, whether it is text, and the call.
    File(&'static str, Option<&'static str>, bool, Call),
    WholeAndLines(&'static str, bool),
}

impl Input {
    fn runs(&self) -> Result<Vec<Run>, String> {
        let file = |path: &str, separator: Option<&str>, unicode, call| {
            let generated = || generate::input(path.rsplit('/').next()?).map(String::into_bytes);
            let input = fs::read(path).ok().or_else(generated).ok_or_else(|| format!("cannot read {path}"))?.leak();
            let mut haystacks =
                Haystacks::new(input, separator == Some("\n"), unicode).map_err(|error| error.to_string())?;
            if let Some(separator) = separator.filter(|&separator| separator != "\n") {
                haystacks.text = haystacks.text[0].split_terminator(separator).collect();
            }
            let name = if separator.is_some() { "by record" } else { "whole" }.to_owned();
            Ok::<Run, String>(Run { name, call, haystacks, bytes: input.len() })
        };
        match *self {
            Self::Common(folder) => Run::common(Path::new(folder)),
            Self::Records(lines) => Ok(vec![Run::of_records(lines)]),
            Self::File(path, separator, unicode, call) => Ok(vec![file(path, separator, unicode, call)?]),
            Self::WholeAndLines(path, unicode) => {
                [None, Some("\n")].into_iter().map(|separator| file(path, separator, unicode, Call::FindAll)).collect()
            }
        }
    }
}

/// The shortcut that it lacks, the bytes of its tables if they are known, and its code.
type Variant = (&'static str, Option<isize>, Compiled);

struct Workload {
    name: &'static str,
    input: Input,
    /// The first lacks no shortcut.
    variants: &'static [Variant],
}

#[allow(unused_macros, reason = "the workloads may not be there")]
macro_rules! set {
    ($kind:ident, $($arguments:tt)*) => {
        |haystacks, call| {
            let (set, mut tally) = (tdfa::set!($($arguments)*, allow(unused_group)), Tally::default());
            for haystack in &haystacks.$kind {
                match call {
                    Call::IsMatch => tally.0 += u64::from(set.is_match(haystack)),
                    _ => tally.add_each(set.matches(haystack).iter()),
                }
            }
            tally
        }
    };
}

#[allow(unused_macros, reason = "other shortcuts may have been asked for")]
macro_rules! stream {
    ($($arguments:tt)*) => {
        |haystacks, _| {
            let mut stream = tdfa::stream!($($arguments)*);
            haystacks.bytes[0].chunks(4096).for_each(|chunk| _ = stream.feed(chunk));
            Tally(stream.position(), 0)
        }
    };
}

macro_rules! lexer {
    ($module:ident, skip $skip:tt, literals { $($word:ident $literal:tt)* }, patterns { $($name:ident $pattern:tt)* }) => {
        mod $module {
            lexer!(@ With () $skip { $($word $literal)* } { $($name $pattern)* });
            lexer!(@ Unbatched (batch) $skip { $($word $literal)* } { $($name $pattern)* });
            pub const VARIANTS: &[super::Variant] = &[("", None, With::RUN), ("batch", None, Unbatched::RUN)];
        }
    };
    (@ $type:ident $without:tt $skip:tt { $($word:ident $literal:tt)* } { $($name:ident $pattern:tt)* }) => {
        #[derive(Clone, Copy, tdfa::Lexer)]
        #[tdfa(skip = $skip, __without $without)]
        enum $type { $(#[tdfa(literal = $literal)] $word,)* $(#[tdfa($pattern)] $name,)* }

        impl $type {
            const RUN: super::Compiled = |haystacks, _| {
                let mut tally = super::Tally::default();
                let tokens = Self::lex(haystacks.text[0]);
                tally.add_each(tokens.map(|(token, span)| token.map_or(0, |token| token as usize) + span.len()));
                tally
            };
        }
    };
}

include!("../../src/languages.rs");
include!(concat!(env!("OUT_DIR"), "/workloads.rs"));

static LEXERS: [Workload; 3] = [
    Workload { name: "json", input: Input::File("values.json", None, true, Call::FindAll), variants: json::VARIANTS },
    Workload { name: "veryl", input: Input::File("veryl.vl", None, true, Call::FindAll), variants: veryl::VARIANTS },
    Workload { name: "c-like", input: Input::File("source.c", None, true, Call::FindAll), variants: c::VARIANTS },
];

fn main() -> Result<(), String> {
    // For each shortcut, its gain on each run, with the workload and the name of the run.
    let mut gains = BTreeMap::<&str, Vec<(f64, &str, String)>>::new();
    // And the bytes that it adds to the tables of each workload.
    let mut added = BTreeMap::<&str, Vec<isize>>::new();
    for Workload { name, input, variants } in WORKLOADS.iter().chain(&LEXERS) {
        for &(shortcut, without, _) in &variants[1..] {
            added.entry(shortcut).or_default().extend(variants[0].1.zip(without).map(|(with, without)| with - without));
        }
        for Run { name: run, call, haystacks, bytes } in &input.runs()? {
            let contender =
                |&(.., variant): &Variant| Some(Box::new(move || variant(black_box(haystacks), *call)) as Contender);
            let (mut contenders, lacking): (Vec<_>, Vec<&str>) =
                variants.iter().map(|variant| (contender(variant), variant.0)).unzip();
            check(name, &lacking, &mut contenders, None)?;
            let speeds: Vec<f64> = sprint(&mut contenders, *bytes, usize::MAX).into_iter().flatten().collect();
            for (shortcut, without) in lacking.into_iter().zip(&speeds).skip(1) {
                gains.entry(shortcut).or_default().push((speeds[0] / without, name, run.clone()));
            }
        }
    }
    println!(
        "| Shortcut | Runs | Geometric mean | Runs that lose a fifth without it | Most | Least | Bytes, mean |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    let mut all = String::new();
    for (shortcut, mut runs) in gains {
        runs.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mean = (runs.iter().map(|run| run.0.ln()).sum::<f64>() / runs.len() as f64).exp();
        let [most, least] = [&runs[0], &runs[runs.len() - 1]].map(|(gain, name, _)| format!("{gain:.2} ({name})"));
        let paying = runs.partition_point(|run| run.0 >= PAYS);
        let bytes = added[shortcut].iter().sum::<isize>().checked_div(added[shortcut].len() as isize);
        let bytes = bytes.map_or("–".to_owned(), |bytes| bytes.to_string());
        println!("| `{shortcut}` | {} | {mean:.2} | {paying} | {most} | {least} | {bytes} |", runs.len());
        all.extend(runs.iter().map(|(gain, name, run)| format!("{shortcut}\t{name}\t{run}\t{gain:.3}\n")));
    }
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/gains.tsv");
    fs::create_dir_all(path.with_file_name("")).and_then(|()| fs::write(&path, all)).map_err(|error| error.to_string())
}
