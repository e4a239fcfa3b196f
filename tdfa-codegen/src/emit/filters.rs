//! The filters of a program's searches: their tables, and their steps.

use super::{
    aligned, bytes, list, nibbles, option,
    tables::group,
    targets::{BARE_METAL, NARROW, SMALL, optional},
};
use tdfa_compiler::{
    engine::Tables,
    filter::{ExactTables, NeedleTables, PrefilterTables, Probes, SkipperTables},
    program::{Program, search::Filter},
};
use tdfa_format::{
    bounds::Bounds,
    filter::{Answer, LITERAL_PROBES, ReverseSearch, TEDDY_PROBES},
    lanes::Nibbles,
};

fn answer(answer: Answer) -> String {
    option(answer.map(|whole| format!("rt::{}", group(&whole))))
}

fn probes<const N: usize>(Probes { distances, coarse, shortest }: &Probes<N>) -> String {
    format!("rt::Probes::new({distances:?}, {coarse}, {shortest})")
}

fn literal(places: &Probes<LITERAL_PROBES>, masks: &[u8], values: &[u8]) -> String {
    let (probes, tests, masks, values) = (probes(places), places.tests(masks, values), bytes(masks), bytes(values));
    format!(
        "rt::Literal {{ masked: rt::Masked {{ probes: {probes}, tests: {tests:?} }}, masks: {masks}, values: {values} }}"
    )
}

fn rival(prefilter: &PrefilterTables) -> Option<String> {
    let (prefix, needle) = prefilter.rival.as_ref()?;
    let NeedleTables::Literal { probes, masks, values } = &needle.tables else { return None };
    let (literal, prefix) = (literal(probes, masks, values), bytes(prefix));
    Some(format!(
        "if ::core::cfg!({BARE_METAL}) {{ None }} else {{ Some(&const {{ rt::Rival {{ literal: {literal}, prefix: {prefix} }} }}) }}"
    ))
}

pub fn buckets(places: &Probes<TEDDY_PROBES>, tables: &[Nibbles]) -> String {
    format!("rt::Teddy {{ probes: {}, tables: &{} }}", probes(places), list(tables.iter().map(nibbles)))
}

fn needle(needle: &NeedleTables) -> String {
    match needle {
        NeedleTables::Literal { probes, masks, values } => format!("Literal({})", literal(probes, masks, values)),
        NeedleTables::Teddy { probes, tables } => format!("Teddy({})", buckets(probes, &**tables)),
        NeedleTables::Hashes { bits, keys, fold } => {
            format!("Hashes(rt::Hashes {{ bits: {}, keys: {keys:?}, fold: {fold} }})", optional(bits, SMALL))
        }
        NeedleTables::Run { class, shortest, longest, ascii } => {
            // A count fits the smallest `usize`.
            let (class, longest) =
                (nibbles(class), if *longest == usize::MAX { "!0".to_owned() } else { longest.to_string() });
            format!("Run(rt::Run {{ class: &{class}, shortest: {shortest}, longest: {longest}, ascii: {ascii} }})")
        }
    }
}

fn whole(whole: &ExactTables) -> String {
    match whole {
        ExactTables::Span { doubtful, classes, pages } => {
            let wide =
                || format!("rt::Wide {{ alphabet: ALPHABET, classes: {}, pages: {} }}", bytes(classes), bytes(pages));
            format!(
                "&rt::Exact::Span {{ doubtful: {}, wide: {} }}",
                bytes(doubtful),
                option((!pages.is_empty()).then(wide))
            )
        }
        ExactTables::Words(words) => format!("&rt::Exact::Words({})", bytes(words)),
        ExactTables::Cases(pieces) => format!("&rt::Exact::Cases({})", optional(pieces, BARE_METAL)),
    }
}

pub fn tables(program: &Program) -> String {
    let mut items = String::new();
    if let Some(reverse) = &program.reverse {
        items +=
            &format!("static REVERSE: rt::ReverseDfa<'static> = rt::ReverseDfa({});", optional(&reverse.table, NARROW));
    }
    if program.automata.iter().any(|automaton| matches!(automaton.tables, Tables::Backtrack(_)))
        || !program.approximate.is_empty()
    {
        items += &format!(
            "static APPROXIMATE: rt::ApproximateDfa<'static> = rt::ApproximateDfa({});",
            optional(&program.approximate, NARROW)
        );
    }
    if let Some(tables) = &program.prefilter {
        items += &prefilter(tables);
    }
    items
}

/// The static `PREFILTER`.
fn prefilter(tables @ PrefilterTables { text, prefix, lines, behind, price, .. }: &PrefilterTables) -> String {
    let (needle, prefix) = (needle(&tables.needle.tables), bytes(prefix));
    let (whole, rival) = (option(tables.whole.as_ref().map(whole)), rival(tables).unwrap_or("None".to_owned()));
    format!(
        "static PREFILTER: rt::Prefilter<'static> = rt::Prefilter {{
            text: {text}, needle: rt::Needle::{needle}, prefix: {prefix}, lines: {lines}, behind: {behind}, price: {price},
            whole: {whole}, rival: {rival},
        }};"
    )
}

/// The constant `SKIPPER`, of a stream. On small targets flash counts for more.
pub fn skipper(SkipperTables { idle, prefilter: tables, approximate }: &SkipperTables) -> String {
    let (item, prefilter) =
        (tables.as_ref().map_or(String::new(), prefilter), option(tables.as_ref().map(|_| "PREFILTER")));
    format!(
        "#[cfg(not({SMALL}))]
        pub(super) const SKIPPER: Option<&rt::Skipper<'static>> = {{
            {item}
            static FILTERS: rt::Skipper<'static> = rt::Skipper {{ idle: &{idle:?}, prefilter: {prefilter}, approximate: rt::ApproximateDfa({}) }};
            Some(&FILTERS)
        }};
        #[cfg({SMALL})]
        pub(super) const SKIPPER: Option<&rt::Skipper<'static>> = None;",
        aligned(approximate)
    )
}

fn bounds(Bounds { text, shortest, from_end, anchored }: Bounds) -> String {
    format!("rt::Bounds {{ text: {text}, shortest: {shortest}, from_end: {from_end:?}, anchored: {anchored} }}")
}

fn reading(ReverseSearch { glance, answer: whole, any }: ReverseSearch) -> String {
    format!("rt::ReverseSearch {{ glance: {glance}, answer: {}, any: {any} }}", answer(whole))
}

/// `filter` as a constant, for a link of a set's chain.
pub fn link(program: &Program, filter: &Filter) -> String {
    match *filter {
        Filter::Bounds(lengths) => bounds(lengths),
        Filter::ReverseDfa(how) => format!("(&REVERSE, {})", reading(how)),
        Filter::Prefilter(whole) => format!("(&PREFILTER, {})", answer(whole)),
        Filter::ApproximateDfa { slow } => format!("(&APPROXIMATE, {}, {slow})", program.classes.text),
    }
}

/// Some steps of a search.
pub struct Steps {
    /// Their `Outcome` for `input`, `attempt` and `registers`.
    pub outcome: String,
    /// A function of those three that gives it, of a type that all patterns share. Otherwise each would have code and a
    /// table of methods for a closure of its own.
    pub function: Option<String>,
}

/// `filter`, and then the `rest`.
pub fn step(program: &Program, filter: &Filter, Steps { outcome: rest, function }: Steps) -> Steps {
    let (text, function) =
        (program.classes.text, function.unwrap_or_else(|| format!("|input, attempt, registers| {rest}")));
    let from_there = format!("{{ let attempt = rt::Attempt {{ at, ..attempt }}; {rest} }}");
    let outcome = match *filter {
        Filter::Bounds(lengths) => format!(
            "match ({}).first_start(input, attempt.at) {{ Some(at) => {from_there} None => rt::Outcome::NoMatch }}",
            bounds(lengths)
        ),
        Filter::ReverseDfa(how) => format!(
            "match REVERSE.search({}, input, attempt.at, registers) {{ rt::Ok(at) => {from_there} rt::Err(outcome) => outcome }}",
            reading(how)
        ),
        Filter::Prefilter(whole) => {
            format!("PREFILTER.search(input, attempt.at, registers, {}, &mut {function})", answer(whole))
        }
        Filter::ApproximateDfa { slow } => {
            let outcome = format!("APPROXIMATE.search((input, {text}), {slow}, attempt, registers, &mut {function})");
            return Steps { outcome, function: Some(format!("APPROXIMATE.then({text}, {slow}, &mut {function})")) };
        }
    };
    Steps { outcome, function: None }
}
