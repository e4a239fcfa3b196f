//! From the text of patterns to tagged expressions.
//!
//! regex-syntax parses the text and translates the leaves, but the tree is lowered here. Its own translator would drop
//! groups under `{0}`, flatten `(?:…)` and merge alternatives, which changes group numbers and POSIX results.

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

/// The sources and the work that parsing the rules took.
pub struct Tally {
    /// The sources that have been written out.
    pub used: Vec<SourceId>,
    /// The nodes, as counted for [`MAX_NODES`](crate::budget::MAX_NODES), and an estimate of the steps.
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

/// Reports mistakes in the abbreviations that no rule uses. Those from a file are not checked, because a file serves
/// many patterns, of text and of bytes, and a line that is wrong for one pattern may be right for another.
pub fn check_unused(request: &Request, used: &[SourceId]) -> Result<(), Diagnostic> {
    let mut lowering = lower::Lowering::new(request)?;
    for (id, source) in (0..).map(SourceId).zip(&request.sources) {
        if source.name.is_some() && source.origin.is_none() && !used.contains(&id) {
            lowering.check_if_unused(id)?;
        }
    }
    Ok(())
}
