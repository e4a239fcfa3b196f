//! Calls the stages in order.

use crate::{
    alphabet::{Alphabet, TooManyClasses},
    anchor,
    budget::MAX_CLASSES,
    diagnostic::Diagnostic,
    expression::Patterns,
    lint, plan,
    program::Program,
    request::{Request, Usage},
    syntax,
};

pub fn compile(request: &Request) -> Result<Program, Diagnostic> {
    let patterns = syntax::parse(request)?;
    let mut program = build(request, &patterns)?;
    if request.usage == Usage::Regex {
        anchor::add(request, &patterns, &mut program)?;
    }
    Ok(program)
}

/// The stages after parsing, but for the anchor, which a pattern of a set does not need. A caller may first mark the
/// groups to record.
pub fn build(request: &Request, patterns: &Patterns) -> Result<Program, Diagnostic> {
    let mut program = plan::first_that_fits(request, patterns, &alphabet(request, patterns)?)?;
    let warnings = lint::check(request, patterns, &program);
    program.warnings.splice(..0, warnings);
    Ok(program)
}

pub fn alphabet(request: &Request, patterns: &Patterns) -> Result<Alphabet, Diagnostic> {
    Alphabet::new(patterns, request.text, request.usage == Usage::Stream).map_err(|TooManyClasses| {
        let limit = format!("the limit is {MAX_CLASSES} classes, and fewer if its sets are large");
        let message = format!("the pattern tells too many characters apart; {limit}");
        Diagnostic::new(request.whole(request.rules[0].pattern), message).help("split it into several patterns")
    })
}
