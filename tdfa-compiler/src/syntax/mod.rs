//! From the text of patterns to tagged expressions.
//!
//! regex-syntax parses, and translates the leaves. Its own lowering would drop groups under `{0}`,
//! flatten `(?:…)` and merge alternatives, which changes group numbers and POSIX results.

pub mod additions;
mod around;
mod boundaries;
mod factor;
mod leaves;
mod lower;
mod mistakes;
mod properties;

use crate::{diagnostic::Diagnostic, expression::Patterns, request::Request, source::SourceId};

pub fn parse(request: &Request) -> Result<Patterns, Diagnostic> {
    let (patterns, used) = parse_used(request)?;
    check_unused(request, &used).map(|()| patterns)
}

/// The rules, and the sources that they use.
pub fn parse_used(request: &Request) -> Result<(Patterns, Vec<SourceId>), Diagnostic> {
    let mut lowering = lower::Lowering::new(request)?;
    let rules = request.rules.iter().map(|rule| lowering.rule(rule)).collect::<Result<_, _>>()?;
    let used = lowering.used();
    Ok((Patterns { rules, sets: lowering.into_sets() }, used))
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
