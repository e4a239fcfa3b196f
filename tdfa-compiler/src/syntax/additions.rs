//! Parsing one source, with `(?&name)` and look-around added to the syntax.
//!
//! regex-syntax knows neither, so each is replaced by a stand-in of the same length, and every span still fits the
//! original text. A reference becomes the property `\p{name}`, which is valid in a class too. The opening of an
//! assertion becomes that of a non-capturing group.
//!
//! Text such as `(?=` may also be in a class, in a comment or after a backslash. So a trial parse replaces every
//! occurrence, and the real parse replaces only those that the trial parsed as groups.

use super::{
    dialect::{self, Dialect},
    mistakes,
};
use crate::{
    budget::{MAX_NESTING, MAX_PATTERN_BYTES},
    diagnostic::Diagnostic,
    source::{Place, SourceId, is_name, is_name_character},
};
use regex_syntax::ast::{Ast, Error, ErrorKind, parse::ParserBuilder};

pub struct Parsed {
    pub ast: Ast,
    /// The offsets of the stand-ins, ascending: properties for references, groups for assertions, and `}` for `{`.
    pub additions: Vec<usize>,
    pub looks_around: bool,
    pub dialect: Dialect,
}

/// How each assertion opens, and the group that stands in for it.
const OPENINGS: [(&str, &str); 4] = [("(?=", "(?:"), ("(?!", "(?:"), ("(?<=", "(?i:"), ("(?<!", "(?i:")];

/// The stand-in for the assertion that seems to open at `offset`.
fn stand_in_at(text: &str, offset: usize) -> Option<&'static str> {
    OPENINGS.into_iter().find(|opening| text[offset..].starts_with(opening.0)).map(|opening| opening.1)
}

/// `text` with stand-ins at `offsets`. In a `trial`, the dashes right after a stand-in become `\x01`. Otherwise the
/// valid class `[(?!-0]` would turn into `[(?:-0]`, whose range runs backwards.
fn disguise(text: &str, offsets: &[usize], trial: bool) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for (&offset, stand_in) in offsets.iter().filter_map(|offset| Some(offset).zip(stand_in_at(text, *offset))) {
        let (opening, rest) = bytes[offset..].split_at_mut(stand_in.len());
        opening.copy_from_slice(stand_in.as_bytes());
        let near = rest.iter_mut().take_while(|byte| trial && (**byte == b'-' || byte.is_ascii_whitespace()));
        near.filter(|byte| **byte == b'-').for_each(|dash| *dash = 1);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// `text` with a property in place of each reference, and their offsets.
fn disguise_references(text: &str) -> (String, Vec<usize>) {
    let (mut disguised, mut offsets) = (text.to_owned(), Vec::new());
    for (offset, _) in text.match_indices("(?&") {
        let backslashes = offset - text[..offset].trim_end_matches('\\').len();
        if let Some(name) = name_at(text, offset).filter(|_| backslashes.is_multiple_of(2)) {
            let property = format!("\\p{{{name}}}");
            disguised.replace_range(offset..offset + property.len(), &property);
            offsets.push(offset);
        }
    }
    (disguised, offsets)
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

/// Each literal brace costs another parse, and `spare` is how many bytes may still be parsed again. Unless the request
/// has `abbreviations`, `[(?&a)]` is a class of those five characters, as it is in the regex crate.
pub fn parse(
    text: &str,
    source: SourceId,
    ignore_whitespace: bool,
    abbreviations: bool,
    spare: &mut usize,
) -> Result<Parsed, Diagnostic> {
    if text.len() > MAX_PATTERN_BYTES {
        let place = Place { source, start: MAX_PATTERN_BYTES, end: text.len() };
        let message = format!("the pattern is {} bytes long, and the limit is {MAX_PATTERN_BYTES}", text.len());
        return Err(Diagnostic::new(place, message).help("split it into several patterns"));
    }
    let (disguised, references) = disguise_references(text);
    let plain = (!abbreviations && !references.is_empty()).then(|| read(text, ignore_whitespace, spare).ok());
    let parsed = match plain.flatten() {
        Some(parsed) => parsed,
        None => {
            let mut parsed = read(&disguised, ignore_whitespace, spare)
                .map_err(|error| mistakes::in_syntax(text, source, &error))?;
            parsed.additions.extend(references);
            parsed.additions.sort();
            parsed
        }
    };
    dialect::check(text, source, &parsed, ignore_whitespace).map(|dialect| Parsed { dialect, ..parsed })
}

fn read(text: &str, ignore_whitespace: bool, spare: &mut usize) -> Result<Parsed, Box<Error>> {
    let openings =
        text.match_indices("(?").map(|found| found.0).filter(|&at| stand_in_at(text, at).is_some()).collect::<Vec<_>>();
    let mut reader = Reader { text, ignore_whitespace, foreign: false, braces: Vec::new(), spare };
    // Most patterns have no look-around, so the text is first parsed as it is. That fails at the first assertion.
    reader.read(Vec::new()).or_else(|error| {
        let is_for_brace = !openings.is_empty() && reader.plain_brace(&error).is_some();
        reader.foreign = is_for_brace || *error.kind() == ErrorKind::UnsupportedLookAround;
        reader.foreign.then(|| reader.read(openings)).transpose()?.filter(|parsed| parsed.looks_around).ok_or(error)
    })
}

struct Reader<'t> {
    text: &'t str,
    ignore_whitespace: bool,
    /// Whether the pattern has look-around, and so was written for an engine such as PCRE2 and not for the regex crate.
    /// As in PCRE2, a brace that does not start a count is then a literal.
    foreign: bool,
    braces: Vec<usize>,
    spare: &'t mut usize,
}

impl Reader<'_> {
    /// The brace that `error` is about, unless a count may have been meant.
    fn plain_brace(&self, error: &Error) -> Option<usize> {
        let at = match error.kind() {
            ErrorKind::RepetitionMissing => error.span().start.offset,
            ErrorKind::RepetitionCountDecimalEmpty => error.span().start.offset.checked_sub(1)?,
            _ => return None,
        };
        let next = self.text.get(at..)?.strip_prefix('{')?.chars().next()?;
        (!next.is_ascii_digit() && next != ',' && !next.is_whitespace()).then_some(at)
    }

    fn attempt(&mut self, openings: &[usize], trial: bool) -> Result<Ast, Box<Error>> {
        let mut text = disguise(self.text, openings, trial);
        loop {
            self.braces.iter().for_each(|&brace| text.replace_range(brace..=brace, "}"));
            let mut parser =
                ParserBuilder::new().nest_limit(MAX_NESTING).ignore_whitespace(self.ignore_whitespace).build();
            let error = match parser.parse(&text) {
                Ok(ast) => return Ok(ast),
                Err(error) => error,
            };
            // Each brace costs a parse, so there is a limit. Past it, a literal brace needs a backslash.
            let spare = self.spare.checked_sub(text.len()).filter(|_| self.foreign);
            let (brace, spare) = self.plain_brace(&error).zip(spare).ok_or(error)?;
            self.braces.push(brace);
            *self.spare = spare;
        }
    }

    /// `additions` are where assertions seem to open.
    fn read(&mut self, mut additions: Vec<usize>) -> Result<Parsed, Box<Error>> {
        let mut ast = self.attempt(&additions, true)?;
        if !additions.is_empty() {
            let mut starts = Vec::new();
            group_starts(&ast, &mut starts);
            additions.retain(|offset| starts.binary_search(offset).is_ok());
            ast = self.attempt(&additions, false)?;
        }
        let looks_around = !additions.is_empty();
        additions.append(&mut self.braces);
        additions.sort();
        Ok(Parsed { ast, additions, looks_around, dialect: Dialect::default() })
    }
}
