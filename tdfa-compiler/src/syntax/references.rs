//! Parsing one source, with `(?&name)` added to the syntax.
//!
//! regex-syntax is given `(?:name)` in its place, which has the same length, so every span still
//! fits the original. Which of those became groups shows which were references, and not text in a
//! class, a comment or after a backslash.

use super::mistakes;
use crate::{
    budget::{MAX_NESTING, MAX_PATTERN_BYTES},
    diagnostic::{Diagnostic, Place},
    request::SourceId,
};
use regex_syntax::ast::{Ast, parse::ParserBuilder};

pub struct Parsed {
    pub ast: Ast,
    /// The offsets of the groups that stand for references, ascending.
    pub references: Vec<usize>,
}

pub fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_name_character)
}

fn is_name_character(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

/// The name in the reference at `offset`.
pub fn name_at(text: &str, offset: usize) -> Option<&str> {
    let rest = text.get(offset..)?.strip_prefix("(?&")?;
    let (name, rest) = rest.split_at(rest.find(|c| !is_name_character(c))?);
    (is_name(name) && rest.starts_with(')')).then_some(name)
}

fn group_starts(ast: &Ast, starts: &mut Vec<usize>) {
    match ast {
        Ast::Group(group) => {
            starts.push(group.span.start.offset);
            group_starts(&group.ast, starts);
        }
        Ast::Repetition(repetition) => group_starts(&repetition.ast, starts),
        Ast::Alternation(alternation) => alternation.asts.iter().for_each(|ast| group_starts(ast, starts)),
        Ast::Concat(concat) => concat.asts.iter().for_each(|ast| group_starts(ast, starts)),
        _ => {}
    }
}

pub fn parse(text: &str, source: SourceId, ignore_whitespace: bool) -> Result<Parsed, Diagnostic> {
    if text.len() > MAX_PATTERN_BYTES {
        let place = Place { source, start: MAX_PATTERN_BYTES, end: text.len() };
        let message = format!("the pattern is {} bytes long, and the limit is {MAX_PATTERN_BYTES}", text.len());
        return Err(Diagnostic::new(place, message).help("split it into several patterns"));
    }
    let attempt = |references: &[usize]| {
        let mut stand_in = text.to_owned();
        for offset in references {
            stand_in.replace_range(offset + 2..offset + 3, ":");
        }
        let mut parser = ParserBuilder::new().nest_limit(MAX_NESTING).ignore_whitespace(ignore_whitespace).build();
        parser.parse(&stand_in).map_err(|error| mistakes::in_syntax(text, source, &error))
    };
    let mut references: Vec<usize> =
        text.match_indices("(?&").map(|(offset, _)| offset).filter(|&offset| name_at(text, offset).is_some()).collect();
    let mut ast = attempt(&references)?;
    if !references.is_empty() {
        let (mut starts, candidates) = (Vec::new(), references.len());
        group_starts(&ast, &mut starts);
        references.retain(|offset| starts.binary_search(offset).is_ok());
        if references.len() < candidates {
            ast = attempt(&references)?;
        }
    }
    Ok(Parsed { ast, references })
}
