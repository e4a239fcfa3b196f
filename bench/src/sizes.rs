//! What patterns add to a stripped release binary that calls `captures`, code included.

use crate::{
    Settings,
    corpus::{self, Wild},
    report::table,
    scratch::{Scratch, calls},
};
use tdfa_compiler::program::Program;
use tdfa_interpreter::Record;

const EVERYDAY_MEAN: u64 = 3072;
const WILD_MEDIAN: u64 = 2560;
/// For Unicode's `\w` in place of ASCII's: in a program's first pattern, and in each later one.
const WORD: [u64; 2] = [8192, 384];
/// How many patterns in the middle of a set stand for its median.
const MIDDLE: usize = 21;
/// How many on either side of them link the runtime.
const NEIGHBORS: usize = 32;

struct Figure {
    what: String,
    bytes: u64,
    budget: Option<u64>,
}

/// The tables that `captures` links for this pattern alone.
fn own_tables(program: &Program) -> usize {
    program.captures().table_bytes() + program.class_map.bytes() + program.filters.bytes() + program.lazy.bytes()
}

/// What each of `patterns` adds on average to a program that has the `others`.
fn added(scratch: &Scratch, patterns: &[&str], others: &[&str]) -> Result<u64, String> {
    let with = scratch.release_size(&calls(&[others, patterns].concat()))?;
    Ok(with.saturating_sub(scratch.release_size(&calls(others))?) / patterns.len() as u64)
}

/// Ranks `patterns` by their tables. Gives what those in the middle add to a program with their neighbors, which have
/// linked the runtime, and what the last adds.
fn median_and_most(scratch: &Scratch, patterns: &[&str]) -> Result<[u64; 2], String> {
    let rank = |&pattern| corpus::program(pattern).map(|program| (own_tables(&program), pattern));
    let mut ranked = patterns.iter().map(rank).collect::<Result<Vec<_>, _>>()?;
    ranked.sort_unstable();
    let ranked: Vec<&str> = ranked.into_iter().map(|entry| entry.1).collect();
    let (before, rest) = ranked.split_at((ranked.len() - MIDDLE) / 2);
    let (middle, after) = rest.split_at(MIDDLE);
    let neighbors = [&before[before.len() - NEIGHBORS..], &after[..NEIGHBORS]].concat();
    Ok([added(scratch, middle, &neighbors)?, added(scratch, &after[after.len() - 1..], &[neighbors[0]])?])
}

fn unicode(scratch: &Scratch) -> Result<[Figure; 2], String> {
    let patterns: Vec<String> = (0..11).map(|index| format!(r"^(\w+)@(\w+)\.(\w+){index}$")).collect();
    let extra = |count: usize| {
        let size = |flags: &str| {
            let patterns: Vec<String> = patterns[..count].iter().map(|pattern| flags.to_owned() + pattern).collect();
            scratch.release_size(&calls(&patterns.iter().map(String::as_str).collect::<Vec<_>>()))
        };
        Ok::<u64, String>(size("")?.saturating_sub(size("(?-u)")?))
    };
    let (first, all) = (extra(1)?, extra(patterns.len())?);
    let later = all.saturating_sub(first) / (patterns.len() as u64 - 1);
    Ok([
        Figure { what: r"`\w` over `(?-u:\w)`, in the first pattern".to_owned(), bytes: first, budget: Some(WORD[0]) },
        Figure { what: "The same in each later one".to_owned(), bytes: later, budget: Some(WORD[1]) },
    ])
}

/// An error if a figure is past its budget. A quick run leaves out the means that have none.
pub fn run(settings: &Settings) -> Result<String, String> {
    let (scratch, wild, mut figures) = (Scratch::with_tdfa("tdfa", "")?, Wild::read("patterns.jsonl")?, Vec::new());
    let mut sets = vec![("everyday", corpus::everyday(), Some(EVERYDAY_MEAN), None)];
    if let Some(wild) = &wild {
        sets.extend(["agents", "grok"].map(|name| (name, wild.valid(name), None, Some(WILD_MEDIAN))));
    }
    for (name, patterns, mean_budget, median_budget) in sets {
        let mut note = |what: &str, bytes, budget| {
            figures.push(Figure { what: format!("{} of `{name}`, {what}", patterns.len()), bytes, budget });
        };
        if settings.rounds > 1 || median_budget.is_some() {
            let [median, most] = median_and_most(&scratch, &patterns)?;
            note("median", median, median_budget);
            note("largest", most, None);
        }
        if settings.rounds > 1 || mean_budget.is_some() {
            note("mean, runtime included", added(&scratch, &patterns, &[])?, mean_budget);
        }
    }
    figures.extend(unicode(&scratch)?);
    let row = |Figure { what, bytes, budget }: &Figure| {
        vec![what.clone(), bytes.to_string(), budget.map_or(String::new(), |budget| budget.to_string())]
    };
    let shown = table(&["Bytes for a pattern", "Measured", "Budget"], figures.iter().map(row));
    match figures.iter().find(|figure| figure.budget.is_some_and(|budget| figure.bytes > budget)) {
        Some(figure) => Err(format!("past its budget: {}\n\n{shown}", figure.what)),
        None => Ok(shown),
    }
}
