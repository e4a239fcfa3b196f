//! The workloads, with the engines that are compiled for each.

use crate::{generate, measure::Tally};
use std::{ffi::CString, hint::black_box, path::Path};

pub struct Input {
    pub text: &'static str,
    pub records: Vec<&'static str>,
    /// The records again, for re2c.
    pub terminated: Vec<CString>,
}

pub type Engine = fn(&Input) -> Tally;

pub struct Workload {
    pub name: &'static str,
    input: &'static str,
    pub pattern: &'static str,
    /// Present for the `records` model.
    pub separator: Option<&'static str>,
    pub expected: Option<(u64, u64)>,
    pub table: Engine,
    pub code: Engine,
    /// The same two as `AnyRegex`, for the `records` model.
    pub any: Option<[Engine; 2]>,
    pub re2c: Option<Engine>,
    pub ere: Option<Engine>,
    /// The table engine, recording every iteration.
    pub history: Option<Engine>,
}

/// The input with this file name.
pub fn read(name: &str) -> Result<&'static str, String> {
    let stored = DATA.map(|folder| Path::new(folder).join(name)).filter(|path| path.exists());
    let text = match stored {
        Some(path) => {
            std::fs::read_to_string(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))?
        }
        None => generate::input(name).ok_or_else(|| format!("there is no input called {name}"))?,
    };
    Ok(text.leak())
}

impl Workload {
    pub fn load(&self) -> Result<Input, String> {
        let text = read(self.input)?;
        let records: Vec<&str> =
            self.separator.map_or(Vec::new(), |separator| text.split_terminator(separator).collect());
        let terminated = records.iter().map(|&record| CString::new(record).unwrap_or_default()).collect();
        Ok(Input { text, records, terminated })
    }
}

/// Keeps the groups from being folded into their sum.
#[inline(always)]
pub fn lengths<const N: usize>(caps: &tdfa::Captures<N>) -> impl Iterator<Item = usize> {
    black_box(caps).iter().flatten().map(|group| group.len())
}

macro_rules! records {
    ($pattern:literal $($options:tt)*) => {
        records!(tdfa, $pattern $($options)*)
    };
    ($compile:ident, $($arguments:tt)*) => {
        |input| {
            let mut tally = Tally::default();
            for record in &input.records {
                if let Some(caps) = &tdfa::$compile!($($arguments)*).captures(record) {
                    tally.add(lengths(caps));
                }
            }
            tally
        }
    };
}

macro_rules! scan {
    ($($arguments:tt)*) => {
        |input| {
            let (regex, mut tally) = (tdfa::tdfa!($($arguments)*), Tally::default());
            if regex.captures_len() == 1 {
                regex.find_iter(input.text).for_each(|found| tally.add([found.len()].into_iter()));
            } else {
                regex.captures_iter(input.text).for_each(|caps| tally.add(lengths(&caps)));
            }
            tally
        }
    };
}

macro_rules! history {
    ($pattern:literal) => {
        |input| {
            let (mut tally, mut log) = (Tally::default(), tdfa::History::<256>::new());
            for record in &input.records {
                if let Ok(Some(caps)) = &tdfa::tdfa!($pattern, history = true).captures_with_history(record, &mut log) {
                    tally.add(lengths(caps));
                    black_box(
                        (caps.len() - 2..caps.len())
                            .flat_map(|group| log.spans(group))
                            .map(|span| span.len())
                            .sum::<usize>(),
                    );
                }
            }
            tally
        }
    };
}

#[allow(unused_macros, reason = "re2c may not be installed")]
macro_rules! re2c {
    ($function:ident, $groups:tt) => {
        |input| {
            unsafe extern "C" {
                fn $function(record: *const std::ffi::c_char, groups: *mut [usize; 2]) -> std::ffi::c_int;
            }
            let (mut tally, mut groups) = (Tally::default(), [[0; 2]; $groups]);
            for record in &input.terminated {
                // SAFETY: the function reads up to the NUL that ends the record, and stores a pair
                // of pointers for each of the pattern's groups.
                if unsafe { $function(record.as_ptr(), groups.as_mut_ptr()) } != 0 {
                    tally.add(groups.iter().filter(|group| group[0] != 0).map(|[start, end]| end - start));
                }
            }
            tally
        }
    };
}

#[allow(unused_macros, reason = "ere may accept no pattern")]
macro_rules! ere {
    ($pattern:tt, $groups:tt) => {
        |input| {
            const REGEX: ere::Regex<$groups> = ere::compile_regex!($pattern);
            let mut tally = Tally::default();
            for groups in input.records.iter().filter_map(|record| REGEX.exec(record)) {
                tally.add(black_box(&groups).iter().flatten().map(|group| group.len()));
            }
            tally
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/workloads.rs"));
