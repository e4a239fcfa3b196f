//! From the text of patterns to tagged expressions.
//!
//! regex-syntax parses, and translates the leaves. Its own lowering would drop groups under `{0}`,
//! flatten `(?:…)` and merge alternatives, which changes group numbers and POSIX results.

pub mod additions;
mod around;
mod boundaries;
mod classes;
mod dialect;
mod factor;
mod leaves;
mod lower;
mod mistakes;
pub mod possessive;
mod properties;

use crate::{diagnostic::Diagnostic, expression::Patterns, request::Request, source::SourceId};

pub fn parse(request: &Request) -> Result<Patterns, Diagnostic> {
    let (patterns, Tally { used, .. }) = parse_used(request)?;
    check_unused(request, &used).map(|()| patterns)
}

/// What went into the rules.
pub struct Tally {
    /// The sources that have been written out.
    pub used: Vec<SourceId>,
    /// As counted for [`MAX_NODES`](crate::budget::MAX_NODES), and about the steps that it took.
    pub nodes: u64,
    pub steps: u64,
}

/// The rules, with no check of the abbreviations that they do not use.
pub fn parse_used(request: &Request) -> Result<(Patterns, Tally), Diagnostic> {
    let mut lowering = lower::Lowering::new(request)?;
    let rules = request.rules.iter().map(|rule| lowering.rule(rule)).collect::<Result<_, _>>()?;
    let tally = lowering.tally();
    Ok((Patterns { rules, sets: lowering.into_sets() }, tally))
}

/// A mistake in an abbreviation is one even if nothing uses it yet. But a file serves many patterns, of text
/// and of bytes and perhaps in other programs, so none of them answers for all its lines.
pub fn check_unused(request: &Request, used: &[SourceId]) -> Result<(), Diagnostic> {
    let mut lowering = lower::Lowering::new(request)?;
    for (id, source) in (0..).map(SourceId).zip(&request.sources) {
        if source.name.is_some() && source.origin.is_none() && !used.contains(&id) {
            lowering.check_if_unused(id)?;
        }
    }
    Ok(())
}
