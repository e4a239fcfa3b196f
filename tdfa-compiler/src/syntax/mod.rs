//! From the text of patterns to tagged expressions.
//!
//! regex-syntax parses, and translates the leaves. Its own lowering would drop groups under `{0}`,
//! flatten `(?:…)` and merge alternatives, which changes group numbers and POSIX results.

mod factor;
mod leaves;
mod lower;
mod mistakes;
mod references;

use crate::{
    diagnostic::Diagnostic,
    expression::Patterns,
    request::{Request, SourceId},
};

pub use leaves::unicode_word;

pub fn parse(request: &Request) -> Result<Patterns, Diagnostic> {
    let mut lowering = lower::Lowering::new(request)?;
    let rules = request.rules.iter().map(|rule| lowering.rule(rule)).collect::<Result<_, _>>()?;
    // A mistake in an abbreviation is one even if nothing uses it yet.
    for (index, source) in request.sources.iter().enumerate() {
        if source.name.is_some() {
            lowering.check_if_unused(SourceId(index))?;
        }
    }
    Ok(Patterns { rules, sets: lowering.into_sets() })
}
